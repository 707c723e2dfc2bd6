"""Composing again, around what the user pinned and locked."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from seqdiv_gui.engine.methods import METHODS
from seqdiv_gui.errors import RecipeError
from seqdiv_gui.model.composing.compose import Preview, compose, trade_off
from seqdiv_gui.model.composition.composition import Composition
from seqdiv_gui.model.composition.ordering import arranged
from seqdiv_gui.model.recipe.recipe import Recipe
from seqdiv_gui.model.recipe.shape import usual_shape
from seqdiv_gui.progress import Progress, silent

_TRIES_TO_DIFFER = 4


def recompose(
    old: Composition, recipe: Recipe, progress: Progress = silent, preview: Preview = lambda _: None
) -> Composition:
    """A recipe that differs only in its order within sessions leaves the items where they are."""
    if only_reorders(old.recipe, recipe):
        return reordered(old, recipe)

    def pass_on(make: Callable[[], Composition]) -> None:
        preview(lambda: restore_kept(old, make()))

    return restore_kept(
        old, compose(old.library, with_pins_and_locks(old, recipe), progress, pass_on)
    )


def reordered(old: Composition, recipe: Recipe) -> Composition:
    """With this recipe's order and spacing. An order made by hand gives way only to another."""
    if not old.edited or recipe.order != old.recipe.order:
        return replace(arranged(old, recipe), recipe=recipe)
    if recipe.spacing and not old.recipe.spacing:
        as_it_stands = replace(old, composed=old.solution.items)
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
            k, l = usual_shape(saved.library.domain, len(saved.solution.items) + len(saved.unused))
        # A recipe that used every item still does.
        given = {"lengths": None, "k": l and k, "l": k and l} | given
    if "lengths" in given:
        given = {"k": None, "l": None} | given
    if "preset" in given:
        given = {"intra": None, "inter": None} | given
    return replace(recipe, **given)


def only_reorders(old: Recipe, new: Recipe) -> bool:
    return new != old == replace(new, order=old.order, spacing=old.spacing)


def with_pins_and_locks(composition: Composition, recipe: Recipe) -> Recipe:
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


def restore_kept(old: Composition, new: Composition) -> Composition:
    """Restore locked sessions' names and pinned items' positions after recomposing."""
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


class Alternative(NamedTuple):
    name: str
    composition: Composition | None
    refusal: str = ""


Partial = Callable[[list[Alternative]], None]
"""Hears of those found so far."""


def compare(old: Composition, progress: Progress, partial: Partial) -> list[Alternative]:
    """The same recipe by each method."""
    found: list[Alternative] = []
    titles = {method: own.title for method, own in METHODS.items() if own.is_compared}
    for method, name in titles.items():

        def running(doing: str, done: int = 0, total: int = 0, name: str = name) -> None:
            progress(f"Trying {name}", len(found), len(titles))

        try:
            new = compose(
                old.library, with_pins_and_locks(old, replace(old.recipe, method=method)), running
            )
            running("")  # `best` keeps a stop to itself, and would be shown at less than its best
            found.append(Alternative(name, restore_kept(old, new)))
        except RecipeError as error:
            found.append(Alternative(name, None, str(error)))
        partial(found.copy())
    return found


def trade_offs(old: Composition, progress: Progress, partial: Partial) -> list[Alternative]:
    recipe = with_pins_and_locks(old, replace(old.recipe, method="best"))
    # No recipe gives these again, so they count as work by hand.
    found = (restore_kept(old, new) for new in trade_off(old.library, recipe, progress=progress))
    return [
        Alternative(chr(ord("A") + index), replace(new, edited=index > 0))
        for index, new in enumerate(found)
    ]
