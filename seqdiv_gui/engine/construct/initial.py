"""Forms sessions by a rule that knows nothing of pins and caps, and still keeps them."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from seqdiv_gui.engine.construct.label_packing import pack_greedily
from seqdiv_gui.engine.construct.sorted_runs import NumberLine
from seqdiv_gui.engine.features import Numbers, Points
from seqdiv_gui.engine.paper.algorithms import ap_max_intra, ex_min_intra
from seqdiv_gui.engine.paper.baselines import random_groups
from seqdiv_gui.engine.problem import CapsNotMet, Goal, Objective, Problem
from seqdiv_gui.engine.search.repair import within_caps
from seqdiv_gui.engine.solution import Groups
from seqdiv_gui.progress import Progress, silent
from seqdiv_gui.util.arrays import Ints, argsorted, by_value, runs, turns

_RETRIES = 3

Rule = Callable[[Problem, Progress], Groups]
"""Gives sessions whose lengths are the problem's, in the same order."""


def formed(problem: Problem, rule: Rule, progress: Progress) -> Groups:
    groups = _around_pins(problem, rule, progress)
    for retry in range(1, _RETRIES + 1):
        try:
            return within_caps(problem, groups, progress)
        except CapsNotMet:  # a repair can end in a corner that a shuffled start avoids
            problem = replace(problem, intra=None, seed=problem.seed + retry)
            groups = _around_pins(problem, random_groups, progress)
    return within_caps(problem, groups, progress)


def printed_groups(problem: Problem, progress: Progress) -> Groups:
    """The paper's groups, from the items that it takes."""
    aim = _grouping_aim(problem)
    if aim is None:
        return Groups(np.arange(problem.needed), problem.lengths)
    if aim.goal is Goal.MIN:
        return ex_min_intra(aim.points.line(), problem.lengths)
    return ap_max_intra(aim.points.line(), problem.lengths, progress)


def picked_groups(problem: Problem, progress: Progress) -> Groups:
    """The paper's groups, from the items that serve the first aim best."""
    aim = problem.intra or problem.inter
    if aim is None or problem.needed == problem.count:
        return printed_groups(problem, progress)
    # Shuffled, so that ties do not all go to the first album in the library.
    pool = np.random.default_rng(problem.seed).permutation(problem.count)
    points = aim.points.take(pool)
    if problem.similar:
        return most_similar(points, problem.lengths, progress).within(pool)
    if aim.goal is Goal.MAX:
        chosen = pool[most_varied(points, problem.needed)]
    else:
        chosen = pool[most_similar(points, np.array([problem.needed]), progress).items]
    return printed_groups(problem.take(chosen), progress).within(chosen)


def _grouping_aim(problem: Problem) -> Objective | None:
    if problem.intra or not problem.inter:
        return problem.intra
    # The paper's Lemma 2: similar sessions lie far apart, and varied ones close together.
    return Objective(problem.inter.points, problem.inter.goal.opposite)


def _around_pins(problem: Problem, rule: Rule, progress: Progress) -> Groups:
    """Complete the sessions that have pins, and leave the others to the rule."""
    if not problem.pins:
        return rule(problem, progress)
    groups = Groups(np.empty(problem.needed, np.intp), problem.lengths)
    pinned = np.array(list(problem.pins))
    free = np.random.default_rng(problem.seed).permutation(np.flatnonzero(problem.homes < 0))
    for own in by_value(problem.homes[pinned]):
        progress("Composing around the pins")
        position = problem.homes[pinned[own[0]]]
        start, length = groups.starts[position], problem.lengths[position]
        joining = _company(problem, pinned[own], free, length - len(own))
        groups.items[start : start + length] = np.concatenate([pinned[own], free[joining]])
        free = np.delete(free, joining)

    others = np.setdiff1d(np.arange(len(groups)), problem.homes[pinned])
    if len(others):
        free.sort()
        rest = rule(replace(problem.take(free), lengths=problem.lengths[others]), progress)
        groups.items[runs(groups.starts[others], rest.lengths)] = free[rest.items]
    return groups


def _company(problem: Problem, pinned: Ints, free: Ints, count: int) -> Ints:
    """The places in `free` of the items that join the pinned ones."""
    if not (count and problem.intra and problem.similar):
        return np.arange(count)
    points = problem.intra.points
    return np.argsort(points.gaps(points.take(pinned).centre())[free], kind="stable")[:count]


def most_similar(points: Points, lengths: Ints, progress: Progress = silent) -> Groups:
    groups = pack_greedily(points.line(), lengths)
    if isinstance(points, Numbers) and points.intra(groups) > 0:
        return NumberLine(points.values).in_turn(lengths, progress)
    return groups


def most_varied(points: Points, count: int) -> Ints:
    """For numbers the two tails with the most variance. Otherwise each value in turn."""
    line = points.line()
    if not isinstance(points, Numbers):
        return np.lexsort((-points.gaps(points.centre()), turns(line)))[:count]
    ranked = argsorted(line)
    sums, squares = (np.concatenate([[0], np.cumsum(line[ranked] ** n)]) for n in (1, 2))
    lows = np.arange(count + 1)
    highs = len(line) - count + lows
    spread = squares[lows] - squares[highs] - (sums[lows] + sums[-1] - sums[highs]) ** 2 / count
    low = int(spread.argmax())
    return np.concatenate([ranked[:low], ranked[highs[low] :]])
