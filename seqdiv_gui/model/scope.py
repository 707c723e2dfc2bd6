"""What a recipe makes of a library before anything is composed: the pool and the two criteria."""

from collections.abc import Collection, Iterable
from dataclasses import replace

import numpy as np

from seqdiv_gui.engine.arrays import Ints
from seqdiv_gui.engine.problem import Goal
from seqdiv_gui.errors import RecipeError, RecipePart
from seqdiv_gui.model.columns import Dimension, NumberColumn
from seqdiv_gui.model.composition import Skipped
from seqdiv_gui.model.conditions import parse_condition
from seqdiv_gui.model.criteria import Criterion, Terms, criterion, find_dimension, find_terms
from seqdiv_gui.model.library import Library
from seqdiv_gui.model.pool import find_pool
from seqdiv_gui.model.presets import PRESETS
from seqdiv_gui.model.recipe import Recipe, parse_aim
from seqdiv_gui.model.suggest import suggest_recipe


class Aims:
    """The columns that Intra and Inter name."""

    def __init__(self, library: Library, recipe: Recipe) -> None:
        self._library, self._recipe = library, recipe
        self._aims = self._aim("intra"), self._aim("inter")
        self.columns = [column for aim in self._aims if aim for column, _ in aim[1]]

    def criteria(self, pool: Ints) -> tuple[Criterion | None, Criterion | None]:
        within, between = (criterion(*aim, pool) if aim else None for aim in self._aims)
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
        conditions = [parse_condition(library, text) for text in recipe.where]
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
