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
    parsed, spare = composition.parsed, np.array(composition.unused, np.intp)
    sessions, is_check = composition.rule_sessions, bool(parsed.is_check[place.row])
    position = int(np.flatnonzero(composition.place_keys == place.key)[0])
    others = sessions.without(parsed.is_check)
    among_others = int(np.count_nonzero(~parsed.is_check[sessions.items[:position]]))
    for rule in parsed.rules:
        if rule.sees_checks:
            spare = spare[rule.admits(sessions, position)[spare]]
        elif not is_check:
            spare = spare[rule.admits(others, among_others)[spare]]
    if is_check:
        scores = composition.intra or 0, composition.inter or 0
        return [Replacement(row, *scores) for row in spare[:count].tolist()]
    for house_rule in parsed.house_rules:
        is_admitted = house_rule.admits(others, among_others, composition.pool)[spare]
        spare = spare[is_admitted] if is_admitted.any() else spare
    if not len(spare):
        return []
    within, between, zeros = (
        composition.intra_objective,
        composition.inter_objective,
        np.zeros(len(spare)),
    )
    scored, position = composition.scores.scored, int(composition.scores.is_scored[:position].sum())
    intra = _intra_with(within.points, scored, position, spare) if within else zeros
    inter = _inter_with(between, scored, sessions.workers, position, spare) if between else zeros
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


def _inter_with(
    inter: Objective, solution: Solution, workers: Ints, position: int, spare: Ints
) -> Floats:
    """Return the Inter that each spare item would give in place of `solution.items[position]`."""
    points, session = inter.points, int(solution.session_of[position])
    if curve := inter.curve:
        values = points.line()[np.append(spare, solution.items[position])]
        misses = (values - curve.targets(workers)[session]) ** 2 / solution.lengths[session]
        return np.asarray(curve.misses(points, solution, workers).sum() + misses[:-1] - misses[-1])
    # The new mean is a·p + b·x, for the others' mean p and the newcomer x. Its distance from a
    # neighbour's mean m is a‖p − m‖² + b‖x − m‖² − ab‖x − p‖², whose first term x does not change.
    others = solution.companions(position)
    candidates = points.take(np.append(spare, solution.items[position]))
    b = 1 / (len(others) + 1)
    inward = (1 - b) * b * candidates.gaps(points.take(others).centre()) if len(others) else 0
    steps = np.zeros(len(candidates))
    for neighbour in {session - 1, session + 1} & {*np.flatnonzero(workers == workers[session])}:
        steps += b * candidates.gaps(points.take(solution.at(neighbour)).centre()) - inward
    current = points.means(solution).steps()[np.diff(workers) == 0].sum()
    return np.asarray(np.maximum(current + steps[:-1] - steps[-1], 0))
