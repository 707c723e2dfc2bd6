"""Chooses the aims and the shape for a user who gave none."""

from dataclasses import replace

import numpy as np

from seqdiv_gui.engine.problem import Goal
from seqdiv_gui.model.library.columns import Dimension, Kind, NumberColumn, Role, is_identifier
from seqdiv_gui.model.library.domain import MUSIC, TASKS
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.library.overrides import is_stand_in
from seqdiv_gui.model.recipe.objectives import LARGEST_NUMBER
from seqdiv_gui.model.recipe.presets import PRESETS
from seqdiv_gui.model.recipe.recipe import OFF, Recipe
from seqdiv_gui.model.recipe.shape import default_shape
from seqdiv_gui.model.rules.catalogue import RULES
from seqdiv_gui.util.arrays import Mask

# Best first. Sessions that are alike within and contrast between are the easiest to recognise.
_WITHIN = {
    MUSIC: [Role.GENRE, Role.DECADE, Role.ARTIST, Role.ALBUM, Role.YEAR, Role.TEMPO],
    TASKS: [Role.SKILL, Role.DURATION],
}
_BETWEEN = {
    MUSIC: [Role.TEMPO, Role.ENERGY, Role.LOUDNESS, Role.POPULARITY, Role.DURATION],
    TASKS: [Role.REWARD, Role.DURATION],
}
# The share of items that a column may cost before any complete one is preferred.
_MAY_SKIP = {MUSIC: 0.35, TASKS: 0.05}
_NEARLY_ALL = 0.8
_AN_HOUR = 1 / 24


def suggest_recipe(library: Library) -> Recipe:
    """Return a recipe that can always be met. An aim for which no column serves is off."""
    rows = np.ones(len(library), bool)
    if len(library.non_songs) < len(library):
        rows[list(library.non_songs)] = False
    candidates = [column for column in library.dimensions if _is_meaningful(column)]
    aims = []
    for goal, roles in ((Goal.MIN, _WITHIN), (Goal.MAX, _BETWEEN)):
        column = _best(candidates, roles[library.domain], rows, _MAY_SKIP[library.domain])
        aims.append(f"{goal}:{column.name}" if column else OFF)
        if column:
            candidates.remove(column)
            rows &= ~column.missing
    length = f"{library.caption.name} length"
    if aims == [OFF, OFF] and library.domain is TASKS:
        # Varied within makes the batches alike, so that each is about as much work.
        lengths = [other for other in library.dimensions if other.name == length]
        if column := _best(lengths, [], rows, 0):
            aims[0] = f"{Goal.MAX}:{column.name}"
            rows &= ~column.missing
    k, l = default_shape(library.domain, int(rows.sum()))
    return Recipe(intra=aims[0], inter=aims[1], k=k, l=l)


def with_aims(recipe: Recipe, library: Library) -> Recipe:
    """Return the recipe with its preset's aims, or with suggested ones if it gives none."""
    if recipe.preset:
        preset = PRESETS[recipe.preset]
        intra = recipe.intra or preset.aim(library, "intra")
        inter = recipe.inter or preset.aim(library, "inter")
        return replace(recipe, preset=None, intra=intra, inter=inter)
    if recipe.intra is None and recipe.inter is None:
        rules = (rule for rule in RULES if rule.needs_search and recipe.texts_of(rule))
        if library.domain is TASKS and any(rules):  # the rules say what the requester wants
            return replace(recipe, intra=OFF, inter=OFF)
        suggested = suggest_recipe(library)
        return replace(recipe, intra=suggested.intra, inter=suggested.inter)
    return recipe


def _is_meaningful(column: Dimension) -> bool:
    if isinstance(column, NumberColumn) and (np.abs(column.numbers) > LARGEST_NUMBER).any():
        return False
    if isinstance(column, NumberColumn) and column.kind is Kind.DATE and column.spread < _AN_HOUR:
        return False  # it tells only when the table was made
    if is_stand_in(column):  # the column that it copies is a candidate itself
        return False
    if column.kind is Kind.VECTOR:
        return False
    is_derived = column.header is None
    return column.role is not None or not (is_derived or is_identifier(column.name))


def _best(
    columns: list[Dimension], roles: list[Role], rows: Mask, may_skip: float
) -> Dimension | None:
    """Return the best column for an aim on these rows, preferring the earlier roles."""
    count = int(rows.sum())

    def faults(column: Dimension) -> tuple[bool, bool, int, int]:
        known = column.identities[rows & ~column.missing]
        lost = count - len(known)
        counts = np.unique(known, return_counts=True)[1]
        # Nearly all alike, or labels that nearly all differ.
        most = max(int(counts.max()), 0 if isinstance(column, NumberColumn) else len(counts))
        is_dull = most > _NEARLY_ALL * len(known)
        preference = roles.index(column.role) if column.role in roles else len(roles)
        return lost > may_skip * count, is_dull, preference, lost

    def serves(column: Dimension) -> bool:
        known = np.flatnonzero(rows & ~column.missing)
        different = len(np.unique(column.identities[known]))
        comparable = isinstance(column, NumberColumn) or different < len(known)
        return 2 * len(known) >= count and different > 1 and comparable

    return min(filter(serves, columns), key=faults, default=None)
