"""What a recipe makes of a library before anything is composed: the pool and the two criteria."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from seqdiv_gui.engine.problem import Goal
from seqdiv_gui.errors import RecipeError, RecipePart
from seqdiv_gui.model.composition.composition import Skipped
from seqdiv_gui.model.library.columns import Column, Dimension, NumberColumn
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.recipe.defaults import suggest_recipe
from seqdiv_gui.model.recipe.filters import Filter, parse_filter
from seqdiv_gui.model.recipe.objectives import (
    ColumnObjective,
    Terms,
    find_dimension,
    find_terms,
    make_objective,
)
from seqdiv_gui.model.recipe.presets import PRESETS
from seqdiv_gui.model.recipe.recipe import Recipe, parse_aim
from seqdiv_gui.util.arrays import Ints, Mask


class Aims:
    """The columns that Intra and Inter name."""

    def __init__(self, library: Library, recipe: Recipe) -> None:
        self._library, self._recipe = library, recipe
        self._aims = self._aim("intra"), self._aim("inter")
        self.columns = [column for aim in self._aims if aim for column, _ in aim[1]]

    def criteria(self, pool: Ints) -> tuple[ColumnObjective | None, ColumnObjective | None]:
        within, between = (make_objective(*aim, pool) if aim else None for aim in self._aims)
        return within, between

    def _aim(self, part: RecipePart) -> tuple[Goal, Terms] | None:
        if (aim := parse_aim(getattr(self._recipe, part), part)) is None:
            return None
        terms = find_terms(self._library, aim.columns, part)
        return aim.goal, [(_complete(column, self._recipe), weight) for column, weight in terms]


class Scope:
    def __init__(
        self, library: Library, recipe: Recipe, held: Collection[int], *, strict: bool = True
    ) -> None:
        """No filter removes a `held` row. One that lacks a value is refused, or else skipped."""
        self.recipe = recipe = with_aims(library, recipe)
        aims, self.top = Aims(library, recipe), _top_column(library, recipe)
        needed = [*aims.columns, *filter(None, [self.top])]
        conditions = [parse_filter(library, text) for text in recipe.where]
        self.pool, self.skipped = find_pool(library, conditions, needed, held, strict=strict)
        self.within, self.between = aims.criteria(self.pool)

        used = [*needed, *(condition.column for condition in conditions)]
        self.notes = tuple(dict.fromkeys(column.caveat for column in used if column.caveat))
        self.notes += _non_songs_note(library, self.skipped)
        self.notes += tuple(
            f"The filter '{condition.text}' leaves out no {library.domain.item}."
            for condition in conditions
            if condition.passes.all()
        )
        self.notes += tuple(
            f"Every {library.domain.item} has the same {column.name}, so it makes no difference."
            for column in dict.fromkeys(aims.columns)
            if len(self.pool) > 1 and np.ptp(column.identities[self.pool]) == 0
        )


def with_aims(library: Library, recipe: Recipe) -> Recipe:
    """With the aims that its preset gives, or that SeqDiv chooses where it has none."""
    if recipe.preset:
        preset = PRESETS[recipe.preset]
        intra = recipe.intra or preset.aim(library, "intra")
        inter = recipe.inter or preset.aim(library, "inter")
        return replace(recipe, preset=None, intra=intra, inter=inter)
    if recipe.intra is None and recipe.inter is None:
        suggested = suggest_recipe(library)
        return replace(recipe, intra=suggested.intra, inter=suggested.inter)
    return recipe


def _non_songs_note(library: Library, skipped: Iterable[Skipped]) -> tuple[str, ...]:
    groups = [group for group in skipped if group.reason in library.non_songs_by_reason]
    counts = ", ".join(f"{len(group.rows):,} as {group.reason}" for group in groups)
    return (f"Skipped what the source marks as not for a playlist: {counts}.",) if groups else ()


def _complete(column: Dimension, recipe: Recipe) -> Dimension:
    return column.filled() if recipe.missing == "fill" and column.missing.any() else column


def _top_column(library: Library, recipe: Recipe) -> Dimension | None:
    if recipe.pick in (None, "best", "sample"):
        return None
    word, _, name = str(recipe.pick).partition(":")
    if word != "top" or not name:
        message = f"The pick is '{recipe.pick}'. Write best, sample or top:COLUMN."
        raise RecipeError(message, "options")
    column = find_dimension(library, name, "options")
    if not isinstance(column, NumberColumn):
        raise RecipeError(f"'{column.name}' has no highest values. Choose numbers.", "options")
    return _complete(column, recipe)


class Pool(NamedTuple):
    rows: Ints
    skipped: tuple[Skipped, ...]


def find_pool(
    library: Library,
    conditions: Iterable[Filter],
    needed: Iterable[Column],
    held: Collection[int],
    *,
    strict: bool,
) -> Pool:
    """An item is skipped for the first reason that applies. No filter removes one that is held."""
    has_pins_or_locks = np.zeros(len(library), bool)
    has_pins_or_locks[list(held)] = True
    reasons: list[tuple[str, Mask]] = []
    for condition in conditions:
        fails = ~condition.passes & ~has_pins_or_locks
        reasons.append((f"no {condition.column.name}", fails & condition.column.missing))
        reasons.append((f"not {condition.text}", fails))
    for column in needed:
        if strict and (stuck := column.missing & has_pins_or_locks).any():
            raise RecipeError(
                f"'{library.caption.shown(int(stuck.argmax()))}' is pinned or locked, but"
                f" has no {column.name}. Release it, or fill missing values.",
                "options",
            )
        reasons.append((f"no {column.name}", column.missing))

    non_songs = [
        (reason, np.isin(np.arange(len(library)), rows) & ~has_pins_or_locks)
        for reason, rows in library.non_songs_by_reason.items()
    ]
    pool = _without(len(library), non_songs + reasons)
    # Whoever opens only podcasts, or filters for them, wants them.
    if non_songs and np.isin(pool.rows, list(library.non_songs)).all():
        pool = _without(len(library), reasons)
    if not len(pool.rows):
        counts = ", ".join(f"{len(group.rows):,} for '{group.reason}'" for group in pool.skipped)
        raise RecipeError(
            f"Every {library.domain.item} would be skipped: {counts}."
            " Choose another column, or loosen the filters.",
            "options",
        )
    return pool


def _without(count: int, reasons: Iterable[tuple[str, Mask]]) -> Pool:
    rows, skipped = np.arange(count), dict[str, list[int]]()
    for reason, applies in reasons:
        if applies.any() and (out := applies[rows]).any():
            skipped.setdefault(reason, []).extend(rows[out].tolist())
            rows = rows[~out]
    return Pool(rows, tuple(Skipped(reason, tuple(sorted(own))) for reason, own in skipped.items()))
