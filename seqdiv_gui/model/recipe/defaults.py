"""Chooses the aims and the shape for a user who gave none."""

from dataclasses import replace

import numpy as np

from seqdiv_gui.engine.problem import Goal, Trend
from seqdiv_gui.model.library.columns import Dimension, Kind, NumberColumn, Role, is_identifier
from seqdiv_gui.model.library.domain import MUSIC, TASKS
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.recipe.presets import OFF, PRESETS, Preset, first_full
from seqdiv_gui.model.recipe.recipe import Recipe
from seqdiv_gui.model.recipe.shape import DEFAULT_LENGTH, SESSIONS_FOR_A_PEAK, default_shape
from seqdiv_gui.model.rules.catalogue import RULES
from seqdiv_gui.model.rules.house import FEW_SONGS, Duplicates, Oddities, playable
from seqdiv_gui.util.arrays import Mask

# Best first. Batches that are alike within and contrast between are the easiest to recognise.
_WITHIN_A_BATCH, _BETWEEN_BATCHES = [Role.SKILL, Role.DURATION], [Role.REWARD, Role.DURATION]
_WITHIN_A_CHANNEL = Role.STYLE, Role.GENRE, Role.SOUND, Role.DECADE, Role.ENERGY
_BETWEEN_CHANNELS = Role.ENERGY, Role.TEMPO
_LAST_RESORT = 0.3
"""Where no column is full enough, one that is this much as full will do, if it fills the shape."""
_MAY_SKIP = 0.05  # the share of tasks that a column may cost before any complete one is preferred
_NEARLY_ALL = 0.8
_AN_HOUR = 1 / 24


def suggest_recipe(library: Library, method: str = Recipe.method) -> Recipe:
    """Return a recipe that can always be met. An aim for which no column serves is off."""
    if library.domain is TASKS:
        return _for_tasks(library)
    # Contrast see-saws between calm and loud. Only `best` follows a curve at no extra cost.
    between = Trend.RISE if method == Recipe.method else Goal.MIN
    within, across, rows = _for_music(library, 1)
    if not (within or across):
        within, across, rows = _for_music(library, _LAST_RESORT)
        if rows.sum() < FEW_SONGS:
            within, across, rows = None, None, library.is_song
    rules = Duplicates(library), Oddities(library)
    k, l = default_shape(MUSIC, len(playable(rules, np.zeros(0, np.intp), np.flatnonzero(rows))))
    return Recipe(
        intra=f"{Goal.MIN}:{within.name}" if within else OFF,
        inter=f"{between}:{across.name}" if across else OFF,
        k=k,
        l=k and l,  # a length alone would use every song, duplicates too
    )


def with_aims(recipe: Recipe, library: Library) -> tuple[Recipe, tuple[str, ...]]:
    """Return the recipe with its preset's aims, or with suggested ones if it gives none.

    A note comes with it for an aim that the library gives nothing for.
    """
    if recipe.preset:
        return _with_preset(recipe, PRESETS[recipe.preset], library)
    if recipe.intra is None and recipe.inter is None:
        rules = (rule for rule in RULES if rule.needs_search and recipe.texts_of(rule))
        if library.domain is TASKS and any(rules):  # the rules say what the requester wants
            return replace(recipe, intra=OFF, inter=OFF), ()
        suggested = suggest_recipe(library, recipe.method)
        return replace(recipe, intra=suggested.intra, inter=suggested.inter), ()
    return recipe, ()


def _with_preset(
    recipe: Recipe, preset: Preset, library: Library
) -> tuple[Recipe, tuple[str, ...]]:
    intra = recipe.intra or preset.aim(library, "intra")
    inter = recipe.inter or preset.aim(library, "inter")
    sessions = recipe.k or len(recipe.lengths or ()) or len(library) / (recipe.l or 2)
    if not recipe.inter and sessions < SESSIONS_FOR_A_PEAK:
        inter = inter.replace(f"{Trend.PEAK}:", f"{Trend.RISE}:", 1)
    notes = preset.notes(library, [p for p in ("intra", "inter") if not getattr(recipe, p)])
    prefer = (*recipe.prefer, *preset.preferences(library))
    return replace(recipe, preset=None, intra=intra, inter=inter, prefer=prefer), tuple(notes)


def _for_music(
    library: Library, leniency: float
) -> tuple[Dimension | None, Dimension | None, Mask]:
    """Return the columns for Intra and Inter, and the rows that have both."""
    rows = library.is_song
    within = first_full(library, _WITHIN_A_CHANNEL, rows, leniency)
    rows = rows & ~within.missing if within else rows
    across = first_full(library, _BETWEEN_CHANNELS, rows, leniency)
    return within, across, rows & ~across.missing if across else rows


def _for_tasks(library: Library) -> Recipe:
    rows, aims = np.ones(len(library), bool), []
    candidates = [column for column in library.dimensions if _is_meaningful(column)]
    for goal, roles in ((Goal.MIN, _WITHIN_A_BATCH), (Goal.MAX, _BETWEEN_BATCHES)):
        column = _best(candidates, roles, rows, _MAY_SKIP)
        aims.append(f"{goal}:{column.name}" if column else OFF)
        if column:
            candidates.remove(column)
            rows &= ~column.missing
    if aims == [OFF, OFF]:
        # Varied within makes the batches alike, so that each is about as much work.
        lengths = [c for c in library.dimensions if c.name == f"{library.caption.name} length"]
        if column := _best(lengths, [], rows, 0):
            aims[0] = f"{Goal.MAX}:{column.name}"
    return Recipe(intra=aims[0], inter=aims[1], l=DEFAULT_LENGTH)


def _is_meaningful(column: Dimension) -> bool:
    if isinstance(column, NumberColumn) and column.is_too_large:
        return False
    if isinstance(column, NumberColumn) and column.kind is Kind.DATE and column.spread < _AN_HOUR:
        return False  # it tells only when the table was made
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
