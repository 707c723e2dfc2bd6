"""Composes again, by a changed recipe or as a shuffle, around what the user pinned and locked."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from seqdiv_gui.engine.methods import METHODS
from seqdiv_gui.engine.problem import Goal, Trend
from seqdiv_gui.model.composing.compose import Preview, compose, no_preview
from seqdiv_gui.model.composing.opener import with_opener
from seqdiv_gui.model.composing.pool import Pool
from seqdiv_gui.model.composition.composition import Composition
from seqdiv_gui.model.composition.ordering import with_order
from seqdiv_gui.model.composition.places import Place, Places, Rows
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.recipe.objectives import split_aim
from seqdiv_gui.model.recipe.parsed import Order, parse_recipe
from seqdiv_gui.model.recipe.presets import PRESETS
from seqdiv_gui.model.recipe.recipe import Recipe
from seqdiv_gui.model.recipe.shape import default_shape
from seqdiv_gui.model.rules.first import First
from seqdiv_gui.model.rules.rule import Counts
from seqdiv_gui.progress import Progress, silent

_SHUFFLE_ATTEMPTS = 4


def recompose(
    old: Composition, recipe: Recipe, progress: Progress = silent, preview: Preview = no_preview
) -> Composition:
    """Compose around the old pins and locks. If only the order changed, just reorder."""
    if only_reorders(old.recipe, recipe):
        return reordered(old, recipe)

    def preview_restored(make: Callable[[], Composition]) -> None:
        preview(lambda: restore_names_and_pins(old, make()))

    on_better = preview if preview is no_preview else preview_restored
    new = compose(old.library, with_pins_and_locks(old, recipe), progress, on_better)
    return restore_names_and_pins(old, new)


def only_reorders(old: Recipe, new: Recipe) -> bool:
    """Return whether two recipes differ, but only in the order within sessions."""
    return new != old == replace(new, order=old.order, spacing=old.spacing)


def reordered(old: Composition, recipe: Recipe) -> Composition:
    """Apply a recipe's order and spacing. An order made by hand stays unless `order` changed."""
    parsed = old.parsed.with_shape_and_order(recipe)
    if not old.edited or recipe.order != old.recipe.order:
        return replace(with_order(old, parsed.order), parsed=parsed)
    if recipe.spacing and not old.recipe.spacing:
        as_it_stands = replace(old, composed=old.place_keys)
        old = replace(
            old, sessions=with_order(as_it_stands, Order(openers=parsed.order.openers)).sessions
        )
    return replace(old, parsed=parsed)


def reshuffle(
    old: Composition, recipe: Recipe, progress: Progress = silent, preview: Preview = no_preview
) -> Composition:
    """Return another good answer, or the same one if a few attempts find no other."""
    for attempt in range(1, _SHUFFLE_ATTEMPTS + 1):
        shuffled = replace(recipe, shuffle=old.recipe.shuffle + attempt)
        if not (new := recompose(old, shuffled, progress, preview)).has_same_sessions(old):
            break
    return new


def usable_count(old: Composition, recipe: Recipe, progress: Progress = silent) -> int:
    """Return how many items `recompose` would not skip, or raise `RecipeError`."""
    parsed, _ = with_opener(parse_recipe(with_pins_and_locks(old, recipe), old.library))
    return len(Pool(parsed, parsed.shape.fixed, progress).rows)


def amended_recipe(saved: Composition, given: dict[str, Any]) -> Recipe:
    """Return a saved recipe with the given keywords set, and whatever contradicts them cleared."""
    recipe, library = saved.recipe, saved.library
    if given.get("minutes"):
        given = {"k": None, "l": None, "lengths": None} | given
    elif recipe.minutes and given.keys() & {"l", "lengths"}:
        # Without a k, a length would put the whole library into the playlist.
        given = {"minutes": None, "k": None if "lengths" in given else len(saved.filled)} | given
        given = {"lengths": None} | given
    elif given.keys() & {"k", "l"}:
        k, l = recipe.k, recipe.l
        has_free_counts = any(rule.counts is not Counts.AS_GIVEN for rule in saved.parsed.rules)
        if not (k or l or recipe.lengths or has_free_counts):
            k, l = default_shape(library.domain, len(library) - saved.skipped_count)
        # If only one of k and l was set, the recipe used every item, and must still do so.
        given = {"lengths": None, "k": l and k, "l": k and l} | given
    if "lengths" in given:
        given = {"k": None, "l": None} | given
    if "preset" in given:
        given = {"intra": None, "inter": None, "prefer": own_preferences(recipe, library)} | given
    return replace(recipe, **given | method_changes(recipe, given))


def own_preferences(recipe: Recipe, library: Library) -> tuple[str, ...]:
    """Return the recipe's preferences that the user gave, and no preset."""
    of_presets = {text for preset in PRESETS.values() for text in preset.preferences(library)}
    return tuple(text for text in recipe.prefer if text not in of_presets)


def method_changes(recipe: Recipe, given: Mapping[str, Any]) -> dict[str, Any]:
    """Return the change of Inter to Smooth, if a newly given method cannot follow its curve.

    The curve may be SeqDiv's own choice, which must not stand in the way of trying a method.
    """
    method, aim = METHODS.get(given.get("method", "")), split_aim(recipe.inter, "Inter")
    if not method or method.keeps_rules or given.keys() & {"inter", "preset"}:
        return {}
    return {"inter": f"{Goal.MIN}:{aim[1]}"} if aim and isinstance(aim[0], Trend) else {}


def pins_and_locks(composition: Composition) -> tuple[dict[Place, int], dict[int, Rows]]:
    """Return the session of each pinned place, and the rows of each locked session."""
    pinned = Places.of(sorted(composition.pinned))
    pins = dict(zip(pinned, composition.sessions_of(pinned).tolist(), strict=True))
    sessions = enumerate(composition.sessions)
    return pins, {index: s.rows for index, s in sessions if s.locked and s.rows}


def with_pins_and_locks(composition: Composition, recipe: Recipe) -> Recipe:
    """Add a composition's pins and locks to a recipe, except those that the recipe contradicts."""
    given = {*recipe.pins, *(row for rows in recipe.locks.values() for row in rows)}
    with_pins = {index for _, index in recipe.pinned_places}
    pinned_places, locked_sessions = pins_and_locks(composition)
    sessions_of: dict[int, list[int]] = {}
    for place, index in pinned_places.items():
        if place.row not in given and index not in recipe.locks:
            sessions_of.setdefault(place.row, []).append(index)
    pins = {row: found if found[1:] else found[0] for row, found in sessions_of.items()}
    locks = {
        index: rows
        for index, rows in locked_sessions.items()
        if given.isdisjoint(rows) and index not in with_pins
    }
    return replace(recipe, pins={**pins, **recipe.pins}, locks={**locks, **recipe.locks})


def restore_names_and_pins(old: Composition, new: Composition) -> Composition:
    """Restore kept sessions' names and pinned items' positions after recomposing."""
    sessions = list(new.sessions)
    for index in np.flatnonzero(new.parsed.shape.fixed_counts[: len(old.sessions)]).tolist():
        before, now = old.sessions[index], sessions[index]
        pinned = () if now.locked else enumerate(before.places)
        positions = {place.row: position for position, place in pinned if place in old.pinned}
        places = [place for place in now.places if place.row not in positions]
        restored = ((positions[place.row], place) for place in now.places if place.row in positions)
        for position, place in sorted(restored):
            places.insert(position, place)
        if index == 0 and new.recipe.texts_of(First):  # the opener goes before any pin
            places.insert(0, places.pop(places.index(now.places[0])))
        sessions[index] = replace(now, places=Places.of(places), name=before.name)
    # From here on the composition itself holds the pins and locks, since edits move them.
    parsed = new.parsed.with_shape_and_order(replace(new.recipe, pins={}, locks={}))
    new = replace(new, sessions=tuple(sessions), parsed=parsed)
    return with_order(new, parsed.order) if old.pinned else new
