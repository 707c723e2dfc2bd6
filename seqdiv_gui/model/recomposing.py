"""Composing again, around what the user pinned and locked."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from seqdiv_gui.model.arranging import arranged
from seqdiv_gui.model.compose import Preview, compose
from seqdiv_gui.model.composition import Composition
from seqdiv_gui.model.recipe import Recipe
from seqdiv_gui.model.shape import usual_shape
from seqdiv_gui.progress import Progress, silent

_TRIES_TO_DIFFER = 4


def recompose(
    old: Composition, recipe: Recipe, progress: Progress = silent, preview: Preview = lambda _: None
) -> Composition:
    """A recipe that differs only in its order within sessions leaves the items where they are."""
    if only_reorders(old.recipe, recipe):
        return reordered(old, recipe)

    def pass_on(make: Callable[[], Composition]) -> None:
        preview(lambda: carried_on(old, make()))

    return carried_on(old, compose(old.library, holding(old, recipe), progress, pass_on))


def reordered(old: Composition, recipe: Recipe) -> Composition:
    """With this recipe's order and spacing. An order made by hand gives way only to another."""
    if not old.edited or recipe.order != old.recipe.order:
        return replace(arranged(old, recipe), recipe=recipe)
    if recipe.spacing and not old.recipe.spacing:
        as_it_stands = replace(old, composed=old.groups.items)
        old = replace(old, sessions=arranged(as_it_stands, Recipe()).sessions)
    return replace(old, recipe=recipe)


def reshuffle(
    old: Composition, recipe: Recipe, progress: Progress = silent, preview: Preview = lambda _: None
) -> Composition:
    """Another good answer, or the same one where no other is found."""
    for turn in range(1, _TRIES_TO_DIFFER + 1):
        new = recompose(old, replace(recipe, shuffle=old.recipe.shuffle + turn), progress, preview)
        if not np.array_equal(new.homes, old.homes):
            break
    return new


def amended_recipe(saved: Composition, given: dict[str, Any]) -> Recipe:
    """A field replaces its own part of a saved recipe, and whatever would contradict it."""
    recipe = saved.recipe
    if given.keys() & {"k", "l"}:
        k, l = recipe.k, recipe.l
        if not (k or l or recipe.lengths):
            k, l = usual_shape(saved.library.domain, len(saved.groups.items) + len(saved.unused))
        # A recipe that used every item still does.
        given = {"lengths": None, "k": l and k, "l": k and l} | given
    if "lengths" in given:
        given = {"k": None, "l": None} | given
    if "preset" in given:
        given = {"intra": None, "inter": None} | given
    return replace(recipe, **given)


def only_reorders(old: Recipe, new: Recipe) -> bool:
    return new != old == replace(new, order=old.order, spacing=old.spacing)


def holding(composition: Composition, recipe: Recipe) -> Recipe:
    """The recipe with the composition's pins and locks, except where its own contradict them."""
    rows = {*recipe.pins, *(row for locked in recipe.locks.values() for row in locked)}
    pins = {
        row: position
        for row in sorted(composition.pinned - rows)
        if (position := int(composition.homes[row])) not in recipe.locks
    }
    locks = {
        position: session.rows
        for position, session in enumerate(composition.sessions)
        if session.locked and session.rows and rows.isdisjoint(session.rows)
        if position not in recipe.pins.values()
    }
    return replace(recipe, pins={**pins, **recipe.pins}, locks={**locks, **recipe.locks})


def carried_on(old: Composition, new: Composition) -> Composition:
    """An answer to `holding`, with the names of the held sessions and each pin in its place."""
    sessions = list(new.sessions)
    for index in {*new.recipe.pins.values(), *new.recipe.locks} & {*range(len(old.sessions))}:
        before, now = old.sessions[index], sessions[index]
        pinned = set() if now.locked else old.pinned.intersection(before.rows, now.rows)
        rows = [row for row in now.rows if row not in pinned]
        for place, row in enumerate(before.rows):
            if row in pinned:
                rows.insert(place, row)
        sessions[index] = replace(now, rows=tuple(rows), name=before.name)
    # From here on the composition itself says what is held, since edits move it.
    new = replace(new, sessions=tuple(sessions), recipe=replace(new.recipe, pins={}, locks={}))
    return arranged(new, new.recipe) if old.pinned else new
