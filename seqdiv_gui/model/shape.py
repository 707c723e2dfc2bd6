"""From what a recipe says of its shape to the length of each session."""

import numpy as np

from seqdiv_gui.engine.arrays import Ints
from seqdiv_gui.errors import RecipeError
from seqdiv_gui.model.recipe import Recipe
from seqdiv_gui.model.words import MUSIC, Domain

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
