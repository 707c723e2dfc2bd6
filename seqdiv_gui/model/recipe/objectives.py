"""From an aim's words to the columns that it names and the points that they give."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from seqdiv_gui.engine.bounds import sample_variance
from seqdiv_gui.engine.features import Points
from seqdiv_gui.engine.problem import Goal
from seqdiv_gui.errors import ColumnError, RecipeError, RecipePart
from seqdiv_gui.model.library.columns import Column, Dimension, NumberColumn
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.parsing.numbers import number
from seqdiv_gui.util.arrays import Ints

LARGEST_NUMBER = 1e140  # whose squares can still be summed
_HEAVIEST = 1_000_000

Terms = list[tuple[Dimension, float | None]]
"""Columns with their weights. A column that stands alone has none, and keeps its own units."""


@dataclass(frozen=True, eq=False)
class ColumnObjective:
    """An aim as it applies to one library."""

    goal: Goal
    columns: tuple[Dimension, ...]
    is_blend: bool
    points: Points
    """One for every row of the library."""
    pool: Ints
    """The rows that are placed or unused."""

    @cached_property
    def variance(self) -> float:
        return sample_variance(self.points.take(self.pool))

    @property
    def name(self) -> str:
        return " + ".join(column.name for column in self.columns)


def find(library: Library, name: str, part: RecipePart) -> Column:
    try:
        return library.column(name)
    except ColumnError as error:
        raise RecipeError(str(error), part) from None


def find_dimension(library: Library, name: str, part: RecipePart) -> Dimension:
    column = find(library, name, part)
    if column.missing.all():
        fault = f"No {library.domain.item} has a value for '{column.name}'. Choose another column."
    elif not isinstance(column, Dimension):
        fault = (
            f"'{column.name}' is text, which cannot be compared. Choose another column,"
            f" such as its length, or read it as a category (--kind '{column.name}=category')."
        )
    elif isinstance(column, NumberColumn) and (np.abs(column.numbers) > LARGEST_NUMBER).any():
        fault = f"'{column.name}' has numbers beyond {LARGEST_NUMBER:g}. Scale them down."
    else:
        return column
    raise RecipeError(fault, part)


def find_terms(library: Library, text: str, part: RecipePart) -> Terms:
    # A header may itself hold a comma or an equals sign, so the whole text is tried first.
    if library.has_column(text) or not {",", "="} & set(text):
        return [(find_dimension(library, text, part), None)]
    terms: Terms = []
    for term in _split(library, text):
        name, _, weight = term.rpartition("=") if "=" in term else (term, "", "1")
        if not 0 < number(weight.strip()) <= _HEAVIEST:
            raise RecipeError(
                f"The weight in '{term}' must be a number above 0, up to {_HEAVIEST:,}.", part
            )
        terms.append((find_dimension(library, name, part), number(weight.strip())))
    return terms


def term_names(library: Library, text: str) -> list[str]:
    """Whether or not the library has such columns."""
    if library.has_column(text):
        return [text]
    return [term.rpartition("=")[0] or term for term in _split(library, text)]


def _split(library: Library, text: str) -> list[str]:
    """At the commas, except those in a header that has a weight."""

    def is_term(joined: str) -> bool:
        name, _, weight = joined.rpartition("=")
        return "," not in weight and library.has_column(name)

    pieces, terms = text.split(","), []
    while pieces:
        longer = (",".join(pieces[:count]) for count in range(len(pieces), 1, -1))
        terms.append(next(filter(is_term, longer), pieces[0]))
        del pieces[: terms[-1].count(",") + 1]
    return terms


def make_objective(goal: Goal, terms: Terms, pool: Ints) -> ColumnObjective:
    """In a blend, each column is scaled to a variance over the pool that equals its weight."""
    columns = tuple(column for column, _ in terms)
    if terms[0][1] is None:
        return ColumnObjective(goal, columns, False, columns[0].points, pool)

    from seqdiv_gui.engine.sparse_features import Vectors

    parts = []
    for column, weight in terms:
        points = column.points.scaled(column.points.take(pool).factor_to_one())
        variance = points.take(pool).variance()
        parts.append(points.scaled(math.sqrt((weight or 1) / variance) if variance else 0))
    return ColumnObjective(goal, columns, True, Vectors.side_by_side(parts), pool)
