"""Chooses the aims and the shape for a user who gave none."""

from dataclasses import replace

import numpy as np

from seqdiv_gui.engine.problem import Goal, Trend
from seqdiv_gui.model.library.columns import Dimension, Role, numbers_of
from seqdiv_gui.model.library.domain import MUSIC, TASKS
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.recipe.presets import (
    AIM_PARTS,
    FAIR_BATCHES,
    OFF,
    PRESETS,
    Preset,
    first_usable,
)
from seqdiv_gui.model.recipe.recipe import Recipe
from seqdiv_gui.model.recipe.shape import DEFAULT_LENGTH, SESSIONS_FOR_A_PEAK, default_shape
from seqdiv_gui.model.rules.catalogue import RULES
from seqdiv_gui.model.rules.house import FEW_SONGS, Duplicates, Oddities, playable
from seqdiv_gui.util.arrays import Mask

# Best first.
_WITHIN_A_CHANNEL = Role.STYLE, Role.GENRE, Role.SOUND, Role.DECADE, Role.ENERGY
_BETWEEN_CHANNELS = Role.ENERGY, Role.TEMPO
_LAST_RESORT = 0.3
"""The factor on the required share of values, for a second try if no column has enough."""


def suggest_recipe(library: Library, method: str = Recipe.method) -> Recipe:
    """Return a recipe that can always be met. An aim without a suitable column is off."""
    if library.domain is TASKS:
        return Recipe(**FAIR_BATCHES.fields(library), l=DEFAULT_LENGTH)
    # Contrast would alternate calm and loud. Only `best` follows a curve at no extra cost.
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

    Also return a note for each aim of the preset that is off because no column suits it.
    """
    if recipe.preset:
        return _with_preset(recipe, PRESETS[recipe.preset], library)
    if recipe.intra is None and recipe.inter is None:
        rules = (rule for rule in RULES if rule.needs_search and recipe.texts_of(rule))
        if library.domain is TASKS and any(rules):  # the rules say what the requester wants
            preset = None if recipe.balance else FAIR_BATCHES.name
            return replace(recipe, preset=preset, intra=OFF, inter=OFF), ()
        chosen = suggest_recipe(library, recipe.method)
        return replace(recipe, preset=chosen.preset, intra=chosen.intra, inter=chosen.inter), ()
    return recipe, ()


def _with_preset(
    recipe: Recipe, preset: Preset, library: Library
) -> tuple[Recipe, tuple[str, ...]]:
    intra = recipe.intra or preset.aim(library, "intra")
    inter = recipe.inter or preset.aim(library, "inter")
    if not recipe.inter and _most_sessions(recipe, library) < SESSIONS_FOR_A_PEAK:
        inter = inter.replace(f"{Trend.PEAK}:", f"{Trend.RISE}:", 1)
    notes = preset.notes(library, [p for p in AIM_PARTS if not getattr(recipe, p)])
    prefer = (*recipe.prefer, *preset.preferences(library))
    name = preset.name if preset.implies_rules else None
    return replace(recipe, preset=name, intra=intra, inter=inter, prefer=prefer), tuple(notes)


def _most_sessions(recipe: Recipe, library: Library) -> float:
    """Return the recipe's number of sessions, or else about how many it has items for."""
    items, durations = float(len(library)), numbers_of(library.columns, Role.DURATION)
    if recipe.minutes and (durations > 0).any():
        items = min(items, 60 * recipe.minutes / float(np.median(durations[durations > 0])))
    return recipe.k or len(recipe.lengths or ()) or items / (recipe.l or 2)


def _for_music(
    library: Library, leniency: float
) -> tuple[Dimension | None, Dimension | None, Mask]:
    """Return the columns for Intra and Inter, and the rows that have both."""
    rows = library.is_song
    within = first_usable(library, _WITHIN_A_CHANNEL, rows, leniency)
    rows = rows & ~within.missing if within else rows
    across = first_usable(library, _BETWEEN_CHANNELS, rows, leniency)
    return within, across, rows & ~across.missing if across else rows
