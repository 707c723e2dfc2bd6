"""Forms a first solution without a search, keeping the pins and caps."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from seqdiv_gui.engine.construct.bisection import clusters
from seqdiv_gui.engine.construct.dealing import share_by_load
from seqdiv_gui.engine.construct.label_packing import pack_greedily
from seqdiv_gui.engine.construct.repair import within_caps
from seqdiv_gui.engine.construct.sorted_runs import NumberLine
from seqdiv_gui.engine.features import Numbers, Points
from seqdiv_gui.engine.paper import ap_max_intra, ex_min_intra, random_sessions
from seqdiv_gui.engine.problem import Goal, NoWayFound, Objective, Problem
from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.progress import Progress, silent
from seqdiv_gui.util.arrays import (
    Floats,
    Ints,
    argsorted,
    concatenated_ranges,
    cumcount,
    indices_by_value,
)

_RETRIES = 3

Constructor = Callable[[Problem, Progress], Solution]
"""Forms sessions of the problem's lengths, in that order. It may ignore pins and caps."""


def construct(problem: Problem, constructor: Constructor, progress: Progress) -> Solution:
    """Form sessions with a constructor, around the pins, and repair them to fit the caps.

    If there are other constraints too, all of them are left to the search.
    """
    solution = around_pins(problem, constructor, progress)
    if problem.needs_search:
        return solution
    for retry in range(1, _RETRIES + 1):
        try:
            return within_caps(problem, solution, progress)
        except NoWayFound:  # a repair can reach a dead end that a random start avoids
            problem = replace(problem, intra=None, seed=problem.seed + retry)
            solution = around_pins(problem, random_sessions, progress)
    return within_caps(problem, solution, progress)


def paper_sessions(problem: Problem, progress: Progress) -> Solution:
    """Form the paper's sessions, from the items that its algorithms take."""
    objective = _grouping_objective(problem)
    if objective is None:
        return Solution(np.arange(problem.needed), problem.lengths)
    if objective.goal is Goal.MIN:
        return ex_min_intra(objective.points.line(), problem.lengths)
    return ap_max_intra(objective.points.line(), problem.lengths, progress)


def picked_sessions(problem: Problem, progress: Progress) -> Solution:
    """Form the paper's sessions, from the items that serve the first objective best."""
    objective = problem.intra or problem.inter
    if objective is None or problem.needed == problem.count:
        return paper_sessions(problem, progress)
    # Shuffled, so that ties do not all go to the first album in the library.
    pool = np.random.default_rng(problem.seed).permutation(problem.count)
    points = objective.points.take(pool)
    if problem.similar:
        return most_similar(points, problem.lengths, progress).mapped_to(pool)
    if objective.curve:
        targets = objective.curve.targets(problem.worker_of)
        chosen = pool[_nearest_to_targets(points.line(), targets, problem.lengths)]
    elif objective.goal is Goal.MAX:
        chosen = pool[most_varied(points, problem.needed)]
    else:
        chosen = pool[most_similar(points, np.array([problem.needed]), progress).items]
    return paper_sessions(problem.take(chosen), progress).mapped_to(chosen)


def first_sessions(problem: Problem, progress: Progress) -> Solution:
    """Form clusters for a similar Intra in several dimensions, or else `picked_sessions`."""
    intra = problem.intra
    if intra and problem.similar and (rows := intra.points.coordinates()) is not None:
        return clusters(intra.points, rows, problem.lengths, progress)
    return picked_sessions(problem, progress)


def _nearest_to_targets(values: Floats, targets: Floats, lengths: Ints) -> Ints:
    """Choose as many items as the sessions hold, from around the curve's targets."""
    ranked = argsorted(values)
    wanted = concatenated_ranges(np.searchsorted(values[ranked], targets) - lengths // 2, lengths)
    # Where two sessions want the same ranks, the later ones move up, as far as there is room.
    places = np.arange(len(wanted))
    passed = np.maximum.accumulate(np.sort(wanted) - places)
    return np.asarray(ranked[places + passed.clip(0, len(values) - len(wanted))])


def _grouping_objective(problem: Problem) -> Objective | None:
    """Return the objective by which to group: Intra, or else one that follows from Inter."""
    if problem.intra or not problem.inter:
        return problem.intra
    if problem.curve:
        return Objective(problem.inter.points, Goal.MIN)
    # The paper's Lemma 2: similar sessions lie far apart, and varied ones close together.
    return Objective(problem.inter.points, problem.inter.goal.opposite)


def around_pins(problem: Problem, constructor: Constructor, progress: Progress) -> Solution:
    """Complete the sessions that have pins, and leave the others to the constructor."""
    if problem.groups is not None or (problem.free_counts and problem.needed == problem.count):
        return share_by_load(problem, constructor(problem, progress).items)
    if not problem.pins:
        return constructor(problem, progress)
    solution = Solution(np.empty(problem.needed, np.intp), problem.lengths)
    pinned = np.array(list(problem.pins))
    free = np.random.default_rng(problem.seed).permutation(np.flatnonzero(problem.pinned_to < 0))
    for members in indices_by_value(problem.pinned_to[pinned]):
        progress("Composing around the pins")
        position = problem.pinned_to[pinned[members[0]]]
        start, length = solution.starts[position], problem.lengths[position]
        joining = _joining_items(problem, pinned[members], free, length - len(members))
        solution.items[start : start + length] = np.concatenate([pinned[members], free[joining]])
        free = np.delete(free, joining)

    others = np.setdiff1d(np.arange(len(solution)), problem.pinned_to[pinned])
    if len(others):
        free.sort()
        rest = constructor(replace(problem.take(free), lengths=problem.lengths[others]), progress)
        positions = concatenated_ranges(solution.starts[others], rest.lengths)
        solution.items[positions] = free[rest.items]
    return solution


def _joining_items(problem: Problem, pinned: Ints, free: Ints, count: int) -> Ints:
    """Return the indices in `free` of the `count` items that should join the pinned ones."""
    if not (count and problem.intra and problem.similar):
        return np.arange(count)
    points = problem.intra.points
    return np.argsort(points.gaps(points.take(pinned).centre())[free], kind="stable")[:count]


def most_similar(points: Points, lengths: Ints, progress: Progress = silent) -> Solution:
    """Choose and group items so that each session is as uniform as possible."""
    solution = pack_greedily(points.line(), lengths)
    if isinstance(points, Numbers) and points.intra(solution) > 0:
        return NumberLine(points.values).in_turn(lengths, progress)
    return solution


def most_varied(points: Points, count: int) -> Ints:
    """Choose varied items: for numbers the two tails, and for labels each value in turn."""
    line = points.line()
    if not isinstance(points, Numbers):
        return np.lexsort((-points.gaps(points.centre()), cumcount(line)))[:count]
    ranked = argsorted(line)
    sums, squares = (np.concatenate([[0], np.cumsum(line[ranked] ** n)]) for n in (1, 2))
    lows = np.arange(count + 1)
    highs = len(line) - count + lows
    spread = squares[lows] - squares[highs] - (sums[lows] + sums[-1] - sums[highs]) ** 2 / count
    low = int(spread.argmax())
    return np.concatenate([ranked[:low], ranked[highs[low] :]])
