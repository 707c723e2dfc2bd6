"""Other answers to set beside a composition, and other items for one place in it."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from seqdiv_gui.engine.arrays import Floats, Ints, Mask
from seqdiv_gui.engine.methods import METHODS
from seqdiv_gui.engine.replacing import inter_with, intra_with
from seqdiv_gui.errors import RecipeError
from seqdiv_gui.model.compose import compose, trade_off
from seqdiv_gui.model.composition import Composition
from seqdiv_gui.model.constraints import capped_column
from seqdiv_gui.model.recomposing import carried_on, holding
from seqdiv_gui.progress import Progress


class Alternative(NamedTuple):
    name: str
    composition: Composition | None
    refusal: str = ""


Partial = Callable[[list[Alternative]], None]
"""Hears of those found so far."""


class Replacement(NamedTuple):
    row: int
    intra: float
    inter: float
    """The whole composition's scores with it, or 0 where off."""


def compare(old: Composition, progress: Progress, partial: Partial) -> list[Alternative]:
    """The same recipe by each method."""
    found: list[Alternative] = []
    titles = {method: own.title for method, own in METHODS.items() if own.is_compared}
    for method, name in titles.items():

        def running(doing: str, done: int = 0, total: int = 0, name: str = name) -> None:
            progress(f"Trying {name}", len(found), len(titles))

        try:
            new = compose(old.library, holding(old, replace(old.recipe, method=method)), running)
            running("")  # `best` keeps a stop to itself, and would be shown at less than its best
            found.append(Alternative(name, carried_on(old, new)))
        except RecipeError as error:
            found.append(Alternative(name, None, str(error)))
        partial(found.copy())
    return found


def trade_offs(old: Composition, progress: Progress, partial: Partial) -> list[Alternative]:
    recipe = holding(old, replace(old.recipe, method="best"))
    # No recipe gives these again, so they count as work by hand.
    found = (carried_on(old, new) for new in trade_off(old.library, recipe, progress=progress))
    return [
        Alternative(chr(ord("A") + index), replace(new, edited=index > 0))
        for index, new in enumerate(found)
    ]


def replacements(composition: Composition, row: int, count: int) -> list[Replacement]:
    """The unused items that best serve the recipe in this item's place, within its caps."""
    spare = np.array(composition.unused, np.intp)
    spare = spare[_within_caps(composition, row, spare)]
    if not len(spare):
        return []
    place = composition.groups, composition.filled.index(int(composition.homes[row])), row, spare
    within, between, none = composition.within, composition.between, np.zeros(len(spare))
    intra = intra_with(within.points, *place) if within else none
    inter = inter_with(between.points, *place) if between else none
    first = _rounded(intra) * (within.goal.sign if within else 0)
    second = inter * (between.goal.sign if between else 0)
    # As in composing: every Intra within the slack of the best one is good enough.
    enough = first.min() + composition.recipe.slack * abs(first.min())
    best = np.lexsort((first, second, np.maximum(first, enough)))[:count]
    return [Replacement(int(spare[n]), float(intra[n]), float(inter[n])) for n in best]


def _rounded(scores: Floats) -> Floats:
    """So that rounding errors do not tell equal scores apart."""
    return np.asarray(np.round(scores / (scores.max() or 1), 12), float)


def _within_caps(composition: Composition, row: int, spare: Ints) -> Mask:
    others = [own for own in composition.sessions[composition.homes[row]].rows if own != row]
    allowed = np.ones(len(composition.library), bool)
    for text in composition.recipe.at_most:
        column, most = capped_column(composition.library, text)
        counts = np.bincount(
            column.codes[np.isin(column.owners, others)], minlength=len(column.labels)
        )
        allowed[column.owners[counts[column.codes] >= most]] = False
    return allowed[spare]
