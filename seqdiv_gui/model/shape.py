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
    item, session = domain.item, domain.session

    def require(sessions: int, each: str, needed: int) -> None:
        if needed > available:
            need = "needs" if sessions == 1 else "need"
            there = "there is 1" if available == 1 else f"there are {available:,}"
            lacking = f", after skipping {skipped:,} for a missing value" if skipped else ""
            raise RecipeError(
                f"{session.count(sessions)}{each} {need} {item.count(needed)}; {there}{lacking}."
                f" Ask for fewer or shorter {session.many}.",
                "shape",
            )

    k, l, lengths = recipe.k, recipe.l, recipe.lengths
    if k is not None and k < 1:
        raise RecipeError(f"The number of {session.many} is {k}; it must be 1 or more.", "shape")
    if (shortest := min(lengths or [1 if l is None else l])) < 1:
        raise RecipeError(f"A {session}'s length is {shortest}; it must be 1 or more.", "shape")

    if lengths:
        if k or l:
            raise RecipeError("The lengths give the whole shape, so leave out k and l.", "shape")
        require(len(lengths), " of these lengths", sum(lengths))
        return np.array(lengths, np.intp)
    if not k and not l:
        k, l = usual_shape(domain, available)
    if k and l:
        require(k, f" of {l:,}", k * l)
        return np.full(k, l, np.intp)

    k = k or -(-available // (l or 1))
    require(k, "", k)
    return available // k + (np.arange(k) < available % k)
