"""From what a recipe says of its shape to the length of each session."""

from collections import Counter

import numpy as np

from seqdiv_gui.errors import RecipeError
from seqdiv_gui.model.library.domain import MUSIC, Domain
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.recipe.recipe import Recipe
from seqdiv_gui.model.rules.at_most import (
    _refusal,
)
from seqdiv_gui.util.arrays import Ints

USUAL_CHANNELS = 5
USUAL_LENGTH = 10


def usual_shape(domain: Domain, available: int) -> tuple[int | None, int]:
    """k and l for someone who gave neither. A requester wants every task done."""
    enough = available >= USUAL_CHANNELS * USUAL_LENGTH
    return USUAL_CHANNELS if domain is MUSIC and enough else None, USUAL_LENGTH


def session_lengths(recipe: Recipe, domain: Domain, available: int, skipped: int) -> Ints:
    """A locked session keeps its own length, whatever the shape says."""
    item, session = domain.item, domain.session
    k, l, given = recipe.k, recipe.l, recipe.lengths or ()
    if not (k or l or given):
        k, l = usual_shape(domain, available)
    locked = {position: len(rows) for position, rows in recipe.locks.items()}
    held = sum(locked.values())

    count = len(given) or k or len(locked) - (held - available) // (l or 1)
    if (last := max([*locked, *recipe.pins.values()], default=0)) >= count:
        raise RecipeError(
            f"{session.one.title()} {last + 1} is locked or has pins, but the shape has only"
            f" {session.count(count)}. Ask for more, or release it.",
            "shape",
        )
    free = count - len(locked)
    if given:
        each, needed = " of these lengths", sum(given) - sum(given[position] for position in locked)
    else:
        each, needed = (f" of {l:,}", free * l) if k and l else ("", free)
    if held + needed > available:
        locks = f", {len(locked):,} locked," if locked else ""
        need = "needs" if count == 1 else "need"
        there = "there is 1" if available == 1 else f"there are {available:,}"
        lacking = f", after skipping {skipped:,}" if skipped else ""
        raise RecipeError(
            f"{session.count(count)}{each}{locks} {need} {item.count(held + needed)};"
            f" {there}{lacking}. Ask for fewer or shorter {session.many}.",
            "shape",
        )

    lengths = np.array(given or [1] * count, np.intp)
    if free and not given:
        share, rest = divmod(needed if k and l else available - held, free)
        pinned = np.bincount(np.array(list(recipe.pins.values()), np.intp), minlength=count)
        # Where lengths differ by one, the longer go first to sessions whose pins need them.
        positions = np.argsort(pinned <= share, kind="stable")
        lengths[positions[~np.isin(positions, list(locked))]] = share + (np.arange(free) < rest)
    lengths[list(locked)] = list(locked.values())
    return lengths


def pinned_rows(library: Library, recipe: Recipe) -> dict[int, int]:
    """The position of each row that is pinned, or is in a locked session."""
    item, session = library.domain.item, library.domain.session
    held: dict[int, int] = {}
    for position, rows in recipe.locks.items():
        if not rows or len(set(rows)) < len(rows) or held.keys() & set(rows):
            raise _refusal(f"Locked {session} {position + 1} is empty, or repeats a {item}.")
        held |= dict.fromkeys(rows, position)
    for row, position in recipe.pins.items():
        if held.setdefault(row, position) != position:
            raise _refusal(f"Row {row} is pinned to one {session} and locked in another.")
    if (last := max(held, default=0)) >= len(library):
        raise _refusal(f"Row {last} is pinned, but the rows end at {len(library) - 1}.")
    return held


def check_room(library: Library, held: dict[int, int], lengths: Ints) -> None:
    item, session = library.domain.item, library.domain.session
    for position, count in Counter(held.values()).items():
        if count > lengths[position]:
            raise _refusal(
                f"{item.count(count)} are pinned to {session} {position + 1}, which holds"
                f" {lengths[position]}. Release some, or make it longer."
            )
