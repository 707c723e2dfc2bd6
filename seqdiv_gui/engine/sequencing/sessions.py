"""Finds the order of finished sessions that gives the best Inter."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from seqdiv_gui.engine.constraints import Scope
from seqdiv_gui.engine.features import Numbers, Points
from seqdiv_gui.engine.paper import tree_walk
from seqdiv_gui.engine.problem import Goal, Problem
from seqdiv_gui.engine.sequencing import tsp
from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.progress import Progress, silent
from seqdiv_gui.util.arrays import Floats, Ints, cumcount, indices_by_value


class Effort(NamedTuple):
    """How hard to try where sorting does not give the order."""

    most_exact: int
    """Up to this many sessions are ordered exactly."""
    sweeps: int


THOROUGH, QUICK, ROUGH = Effort(14, 12), Effort(6, 3), Effort(6, 0)
_FEW_WORKERS = 4
_WINDOW = 1024  # sessions improved together: it bounds the size of the matrix of distances


def ordered(
    problem: Problem,
    solution: Solution,
    progress: Progress = silent,
    effort: Effort = THOROUGH,
) -> Solution:
    """Return the solution with its sessions in the best order found."""
    if problem.workers is None:
        return _in_order(problem, solution, problem.classes, progress, effort)
    effort = min(effort, QUICK) if problem.workers[-1] >= _FEW_WORKERS else effort
    starts = [solution]
    if all(constraint.scope is not Scope.WORKER for constraint in problem.constraints):
        starts.insert(0, _reassigned_to_workers(problem, solution, progress, effort))
    found = (_in_order(problem, start, problem.classes, progress, effort) for start in starts)
    return min(found, key=lambda candidate: problem.costs(candidate)[1])


def _reassigned_to_workers(
    problem: Problem, solution: Solution, progress: Progress, effort: Effort
) -> Solution:
    """Let sessions go to other workers, each of whom keeps as many items."""
    one_sequence = replace(problem, workers=None, lengths=solution.lengths, fixed_positions=True)
    if problem.inter:
        whole = problem if problem.curve else one_sequence
        return _in_order(whole, solution, one_sequence.classes, progress, effort)
    if not problem.intra:
        return solution
    # The workers take turns, or one would get all the sessions of one kind.
    means, turns = problem.intra.points.means(solution), cumcount(problem.worker_of)
    return solution.reordered(_matched(means.line(), turns.astype(float), one_sequence.classes))


def _in_order(
    problem: Problem, solution: Solution, classes: Ints, progress: Progress, effort: Effort
) -> Solution:
    if problem.inter is None:
        return solution
    means, goal = problem.inter.points.means(solution), problem.inter.goal
    if problem.curve:
        targets = problem.curve.targets(problem.worker_of)
        return solution.reordered(_matched(means.line(), targets, classes))
    orders = [
        positions[best_order(means.take(positions), goal, classes[positions], progress, effort)]
        for positions in indices_by_value(problem.worker_of)
    ]
    return solution.reordered(np.concatenate(orders))


def _matched(means: Floats, targets: Floats, classes: Ints) -> Ints:
    """Return the order in which, within each class, a higher target gets a higher mean."""
    order = np.empty(len(means), np.intp)
    order[np.lexsort((targets, classes))] = np.lexsort((means, classes))
    return order


def best_order(
    means: Points,
    goal: Goal,
    classes: Ints,
    progress: Progress = silent,
    effort: Effort = THOROUGH,
) -> Ints:
    """Return the best order found in which only sessions of one class change places.

    It is exact for numbers of one class, and for few sessions. Otherwise a local search makes it no
    worse than the order given.
    """
    if isinstance(means, Numbers) and np.ptp(classes) == 0:
        return line_order(means.values, goal)
    if len(means) <= effort.most_exact:
        return tsp.held_karp(goal.sign * means.distances(), classes)

    on_the_line = class_by_class(partial(line_order, goal=goal), means.line(), classes)
    starts = np.arange(len(means)), on_the_line
    order = min(starts, key=lambda start: goal.sign * float(means.take(start).steps().sum()))
    for start in range(0, len(order) if effort.sweeps else 0, _WINDOW):
        progress("Ordering", start, len(order))
        _improve_window(order, start, means, goal, classes, effort.sweeps)
    return order


def line_order(means: Floats, goal: Goal) -> Ints:
    """Return the exact order for numbers: sorted for the least Inter, a zigzag for the most."""
    ranked = np.argsort(means, kind="stable")
    if goal is Goal.MIN:
        return ranked
    zigzags = _zigzag(ranked), _zigzag(ranked[::-1])
    return max(zigzags, key=lambda order: float((np.diff(means[order]) ** 2).sum()))


def walk_order(means: Floats, goal: Goal, classes: Ints, progress: Progress) -> Ints:
    """Return the paper's order, with each class of sessions kept to its positions."""
    return class_by_class(partial(tree_walk, goal=goal, progress=progress), means, classes)


def class_by_class(arrange: Callable[[Floats], Ints], means: Floats, classes: Ints) -> Ints:
    """Return the order that `arrange` gives to each class of sessions within its positions."""
    order = np.empty(len(means), np.intp)
    for positions in indices_by_value(classes):
        order[positions] = positions[arrange(means[positions])]
    return order


def _zigzag(ranked: Ints) -> Ints:
    """Put the first in the middle, then go outward in pairs from alternate ends."""
    turn = np.arange(len(ranked) - 1)
    taken = turn // 4 * 2 + turn % 2
    outward = ranked[np.where(turn % 4 < 2, -1 - taken, 1 + taken)]
    return np.concatenate([outward[::2][::-1], ranked[:1], outward[1::2]])


def _improve_window(
    order: Ints, start: int, means: Points, goal: Goal, classes: Ints, sweeps: int
) -> None:
    """Improve a stretch of `order` in place, by local search."""
    stop = min(start + _WINDOW, len(order))
    nodes = order[np.arange(start - 1, stop + 1).clip(0, len(order) - 1)]
    costs = goal.sign * means.take(nodes).distances()
    # The outer two nodes hold the window's joins. At an end of the sequence there is no join.
    for end, is_free in ((0, start == 0), (-1, stop == len(order))):
        if is_free:
            costs[end] = costs[:, end] = 0
    order[start:stop] = nodes[tsp.improve(costs, classes[nodes], sweeps)[1:-1]]
