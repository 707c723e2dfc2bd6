"""Ranks the unused items by how well each would serve the recipe in the place of another."""

from typing import NamedTuple

import numpy as np

from seqdiv_gui.engine.features import Points
from seqdiv_gui.engine.problem import Objective
from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.model.composition.composition import Composition
from seqdiv_gui.model.composition.places import Place
from seqdiv_gui.util.arrays import Floats, Ints


class Replacement(NamedTuple):
    """An unused row, with the scores that the composition would have with it (0 where off)."""

    row: int
    intra: float
    inter: float


def replacements(composition: Composition, place: Place, count: int) -> list[Replacement]:
    """Return the best `count` unused items for a place, among those that the rules admit there."""
    solution, spare = composition.solution, np.array(composition.unused, np.intp)
    position = int(np.flatnonzero(composition.place_keys == place.key)[0])
    for rule in composition.parsed.rules:
        spare = spare[rule.admits(solution, position)[spare]]
    for house_rule in composition.parsed.house_rules:
        is_admitted = house_rule.admits(solution, position, composition.pool)[spare]
        spare = spare[is_admitted] if is_admitted.any() else spare
    if not len(spare):
        return []
    within, between, zeros = composition.within, composition.between, np.zeros(len(spare))
    intra = _intra_with(within.points, solution, position, spare) if within else zeros
    inter = _inter_with(between, solution, position, spare) if between else zeros
    # Rounded, so that rounding errors do not tell equal scores apart.
    first = np.round(intra / (intra.max() or 1), 12) * (within.goal.sign if within else 0)
    second = inter * (between.goal.sign if between else 0)
    # As in composing: every Intra within the slack of the best one is good enough.
    enough = first.min() + composition.recipe.slack * abs(first.min())
    best = np.lexsort((first, second, np.maximum(first, enough)))[:count]
    return [Replacement(int(spare[n]), float(intra[n]), float(inter[n])) for n in best]


def _intra_with(points: Points, solution: Solution, position: int, spare: Ints) -> Floats:
    """Return the Intra that each spare item would give in place of `solution.items[position]`."""
    others = solution.companions(position)
    if not len(others):
        return np.full(len(spare), points.intra(solution))
    candidates = points.take(np.append(spare, solution.items[position]))
    gaps = candidates.gaps(points.take(others).centre())
    change = (gaps[:-1] - gaps[-1]) * len(others) / (len(others) + 1)
    return np.asarray(np.maximum(points.intra(solution) + change, 0))


def _inter_with(inter: Objective, solution: Solution, position: int, spare: Ints) -> Floats:
    """Return the Inter that each spare item would give in place of `solution.items[position]`."""
    points, session = inter.points, int(solution.session_of[position])
    if curve := inter.curve:
        values = points.line()[np.append(spare, solution.items[position])]
        misses = (values - curve.targets(len(solution))[session]) ** 2 / solution.lengths[session]
        return np.asarray(curve.misses(points, solution).sum() + misses[:-1] - misses[-1])
    # The new mean is a·p + b·x, for the others' mean p and the newcomer x. Its distance from a
    # neighbour's mean m is a‖p − m‖² + b‖x − m‖² − ab‖x − p‖², whose first term x does not change.
    others = solution.companions(position)
    candidates = points.take(np.append(spare, solution.items[position]))
    b = 1 / (len(others) + 1)
    inward = (1 - b) * b * candidates.gaps(points.take(others).centre()) if len(others) else 0
    steps = np.zeros(len(candidates))
    for neighbour in {session - 1, session + 1} & {*range(len(solution))}:
        steps += b * candidates.gaps(points.take(solution.at(neighbour)).centre()) - inward
    return np.asarray(np.maximum(points.inter(solution) + steps[:-1] - steps[-1], 0))
