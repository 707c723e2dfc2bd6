"""Parses an aim such as `min:tempo=2,loudness`, and turns it into an objective for the engine."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from seqdiv_gui.engine.bounds import sample_variance
from seqdiv_gui.engine.problem import Curve, Goal, Objective, Trend
from seqdiv_gui.errors import RecipeError
from seqdiv_gui.model.library.columns import LARGEST_NUMBER, Dimension, NumberColumn
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.library.overrides import roles_without_a_column
from seqdiv_gui.model.library.topics import topic_of
from seqdiv_gui.model.parsing.numbers import number
from seqdiv_gui.model.recipe.presets import OFF
from seqdiv_gui.util.arrays import Floats, Ints, Mask

_LARGEST_WEIGHT = 1_000_000
_ENDS_OF_A_CURVE = 15, 85  # percentiles


@dataclass(frozen=True, eq=False)
class ColumnObjective(Objective):
    """An objective with a point for every row of a library, and the columns that they come from."""

    columns: tuple[Dimension, ...]
    is_blend: bool
    pool: Ints
    """The rows that are placed or unused."""

    @cached_property
    def variance(self) -> float:
        """The sample variance of the pool."""
        return sample_variance(self.points.take(self.pool))

    def in_units(self, coordinates: Floats) -> Floats:
        """Convert the engine's centred coordinates back to the units of its number column."""
        row = int(np.argmin(self.columns[0].missing))
        return np.asarray(coordinates + self.columns[0].identities[row] - self.points.line()[row])

    @property
    def name(self) -> str:
        return " + ".join(column.name for column in self.columns)

    @property
    def spoken_name(self) -> str:
        return " + ".join(column.spoken_name for column in self.columns)


class Aim(NamedTuple):
    """Intra or Inter as a recipe asks for it. It becomes an objective once the pool is known."""

    goal: Goal
    columns: tuple[Dimension, ...]
    weights: tuple[float, ...] = ()
    """A blend's weights. A single column has none, and keeps its units."""
    trend: Trend | None = None

    def filled(self, rows: Mask) -> "Aim":
        """Return the aim with its columns' missing values in these rows filled in."""
        columns = (c.filled(rows) if c.missing[rows].any() else c for c in self.columns)
        return self._replace(columns=tuple(columns))

    def objective(self, pool: Ints, preferred: Ints | None = None) -> ColumnObjective:
        """Return the objective for this pool.

        In a blend, each column is scaled so that its variance over the pool equals its weight. A
        curve spans the values of the `preferred` rows, by default the whole pool.
        """
        if not self.weights:
            points, curve = self.columns[0].points, None
            if self.trend:
                rows = pool if preferred is None else preferred
                values = points.line()[rows] if len(rows) else np.zeros(1)
                curve = Curve(self.trend, *np.percentile(values, _ENDS_OF_A_CURVE).tolist())
            return ColumnObjective(points, self.goal, self.columns, False, pool, curve=curve)
        from seqdiv_gui.engine.sparse_features import Vectors  # scipy loads only when it is needed

        parts = []
        for column, weight in zip(self.columns, self.weights, strict=True):
            points = column.points.scaled(column.points.take(pool).factor_to_one())
            variance = points.take(pool).variance()
            parts.append(points.scaled(math.sqrt(weight / variance) if variance else 0))
        return ColumnObjective(Vectors.side_by_side(parts), self.goal, self.columns, True, pool)


def split_aim(text: str | None, name: str = "The aim") -> tuple[Goal | Trend, str] | None:
    """Split an aim into its goal and the text that names its columns. Return None if it is off."""
    word, _, columns = (OFF if text is None else text).partition(":")
    word = word.strip().lower()
    if word == OFF and not columns:
        return None
    goal = next((goal for goal in (*Goal, *Trend) if goal == word), None)
    if not (goal and columns):
        curves = ", rise:COLUMN, fall:COLUMN, peak:COLUMN" * (name == "Inter")
        raise RecipeError(f"{name} is '{text}'. Write min:COLUMN, max:COLUMN{curves} or off.")
    return goal, columns


def parse_aim(goal: Goal | Trend, columns: str, library: Library, *, fill: bool = False) -> Aim:
    """Find an aim's column, or the columns and weights of its blend. `fill` fills their gaps."""
    if isinstance(goal, Trend):
        aim = parse_aim(Goal.MIN, columns, library, fill=fill)
        if aim.weights or not isinstance(aim.columns[0], NumberColumn):
            raise RecipeError(
                f"A curve follows one column of numbers, and '{columns}' is not that."
            )
        return aim._replace(trend=goal)
    # A header may itself hold a comma or an equals sign, so the whole text is tried first.
    if library.has_column(columns) or not {",", "="} & set(columns):
        return Aim(goal, (find_dimension(library, columns, fill=fill),))
    dimensions, weights = [], []
    for term in _split_blend(library, columns):
        name, _, weight = term.rpartition("=") if "=" in term else (term, "", "1")
        weights.append(number(weight.strip()))
        if not 0 < weights[-1] <= _LARGEST_WEIGHT:
            raise RecipeError(
                f"The weight in '{term}' must be a number above 0, up to {_LARGEST_WEIGHT:,}."
            )
        dimensions.append(find_dimension(library, name, fill=fill))
    return Aim(goal, tuple(dimensions), tuple(weights))


def find_dimension(library: Library, name: str, *, fill: bool) -> Dimension:
    """Return the named column if items can be compared on it. `fill` fills its gaps."""
    if not library.has_column(name) and name in roles_without_a_column(library):
        raise RecipeError(f"The songs' {name} is not measured yet.")
    column = library.column(name)
    if column.missing.all():
        fault = f"No {library.domain.item} has a value for '{column.name}'. Choose another column."
    elif not isinstance(column, Dimension):
        topic = topic_of(library.columns, column)
        other = f"'{topic.name}' or its length" if topic else "its length"
        fault = (
            f"'{column.name}' is text, which cannot be compared. Choose another column,"
            f" such as {other}, or read it as a category (--kind '{column.name}=category')."
        )
    elif isinstance(column, NumberColumn) and column.is_too_large:
        fault = f"'{column.name}' has numbers beyond {LARGEST_NUMBER:g}. Scale them down."
    else:
        # Most songs have no rating or no plays, and are none the worse for it.
        fill |= column.is_stand_in
        return column.filled() if fill and column.missing.any() else column
    raise RecipeError(fault)


def aim_column_names(library: Library, columns: str) -> list[str]:
    """Return the column names in an aim's text, whether or not the library has such columns."""
    if library.has_column(columns):
        return [columns]
    return [term.rpartition("=")[0] or term for term in _split_blend(library, columns)]


def _split_blend(library: Library, text: str) -> list[str]:
    """Split a blend at its commas, except those within a header that is given a weight."""

    def is_term(joined: str) -> bool:
        name, _, weight = joined.rpartition("=")
        return "," not in weight and library.has_column(name)

    pieces, terms = text.split(","), []
    while pieces:
        longer = (",".join(pieces[:count]) for count in range(len(pieces), 1, -1))
        terms.append(next(filter(is_term, longer), pieces[0]))
        del pieces[: terms[-1].count(",") + 1]
    return terms
