"""Other answers to set beside a composition, and other items for one place in it."""

from typing import NamedTuple

import numpy as np

from seqdiv_gui.engine.features import Points
from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.model.composition.composition import Composition
from seqdiv_gui.model.rules.at_most import capped_column
from seqdiv_gui.util.arrays import Floats, Ints, Mask


class Replacement(NamedTuple):
    row: int
    intra: float
    inter: float
    """The whole composition's scores with it, or 0 where off."""


def replacements(composition: Composition, row: int, count: int) -> list[Replacement]:
    """The unused items that best serve the recipe in this item's place, within its caps."""
    spare = np.array(composition.unused, np.intp)
    spare = spare[_within_caps(composition, row, spare)]
    if not len(spare):
        return []
    place = composition.solution, composition.filled.index(int(composition.homes[row])), row, spare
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
            column.codes[np.isin(column.row_of, others)], minlength=len(column.labels)
        )
        allowed[column.row_of[counts[column.codes] >= most]] = False
    return allowed[spare]


def intra_with(
    points: Points, solution: Solution, session: int, leaving: int, spare: Ints
) -> Floats:
    others = _others(solution, session, leaving)
    if not len(others):
        return np.full(len(spare), points.intra(solution))
    gaps = points.take(np.append(spare, leaving)).gaps(points.take(others).centre())
    change = (gaps[:-1] - gaps[-1]) * len(others) / (len(others) + 1)
    return np.asarray(np.maximum(points.intra(solution) + change, 0))


def inter_with(
    points: Points, solution: Solution, session: int, leaving: int, spare: Ints
) -> Floats:
    # The new mean is a·p + b·x, for the others' mean p and the newcomer x. Its distance from a
    # neighbour's mean m is a‖p − m‖² + b‖x − m‖² − ab‖x − p‖², whose first term x does not change.
    others, newcomers = _others(solution, session, leaving), points.take(np.append(spare, leaving))
    b = 1 / (len(others) + 1)
    inward = (1 - b) * b * newcomers.gaps(points.take(others).centre()) if len(others) else 0
    steps = np.zeros(len(newcomers))
    for beside in {session - 1, session + 1} & {*range(len(solution))}:
        steps += b * newcomers.gaps(points.take(solution.at(beside)).centre()) - inward
    return np.asarray(np.maximum(points.inter(solution) + steps[:-1] - steps[-1], 0))


def _others(solution: Solution, session: int, leaving: int) -> Ints:
    own = solution.at(session)
    return np.asarray(own[own != leaving])
