"""The methods that a recipe can name, and the trade-off between Intra and Inter."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from seqdiv_gui.engine.construct.initial import (
    Constructor,
    construct,
    first_sessions,
    paper_sessions,
    picked_sessions,
)
from seqdiv_gui.engine.exact import optimal
from seqdiv_gui.engine.features import Numbers
from seqdiv_gui.engine.paper import kmeans_sessions, mmr_sessions, random_sessions, similar_sessions
from seqdiv_gui.engine.problem import Callbacks, Objective, Problem
from seqdiv_gui.engine.search.solve import solve
from seqdiv_gui.engine.sequencing.sessions import class_by_class, ordered, walk_order
from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.progress import Progress
from seqdiv_gui.util.arrays import Floats

_EFFORT_OF_FAST = 0.1

Run = Callable[[Problem, Callbacks], Solution]


class Method(NamedTuple):
    title: str
    run: Run
    is_compared: bool = True
    """Whether the window's Compare view runs it."""
    keeps_rules: bool = False
    """Whether it takes curves and every kind of constraint, and not only caps."""


def fast(problem: Problem, callbacks: Callbacks) -> Solution:
    """Form the paper's sessions, and put them in the best order.

    Only rules and curves bring in the search, and then briefly.
    """
    if problem.needs_search or problem.curve:
        return solve(problem, callbacks, _EFFORT_OF_FAST)
    solution = construct(problem, first_sessions, callbacks.progress)
    return ordered(problem, solution, callbacks.progress)


def paper(problem: Problem, callbacks: Callbacks) -> Solution:
    """Form the paper's sessions, and order them by its tree walk."""
    # The paper's variable-length forms choose their own items. The others expect no spare ones.
    constructor = paper_sessions if problem.fixed_positions else picked_sessions
    solution = construct(problem, constructor, callbacks.progress)
    if problem.inter is None:
        return solution
    means, classes = _means(problem.inter, solution), problem.classes
    return solution.reordered(walk_order(means, problem.inter.goal, classes, callbacks.progress))


def kmeans(problem: Problem, callbacks: Callbacks) -> Solution:
    """Form sessions by k-means, and order them by their means."""
    solution = construct(problem, kmeans_sessions, callbacks.progress)
    if (objective := problem.inter or problem.intra) is None:
        return solution
    return solution.reordered(
        class_by_class(np.argsort, _means(objective, solution), problem.classes)
    )


def _constructed(constructor: Constructor) -> Run:
    """Return a method that forms sessions with this constructor and leaves their order alone."""
    return lambda problem, callbacks: construct(problem, constructor, callbacks.progress)


METHODS = {
    "best": Method("SeqDiv’s best", solve, keeps_rules=True),
    "fast": Method("SeqDiv’s fast", fast, keeps_rules=True),
    "paper": Method("The paper", paper),
    "optimal": Method("Exact, for a few items", optimal, is_compared=False),
    "random": Method("Random", _constructed(random_sessions)),
    "similar": Method("No diversity", _constructed(similar_sessions)),
    "kmeans": Method("K-means", kmeans),
    "mmr": Method("MMR", _constructed(mmr_sessions)),
}


def _means(objective: Objective, solution: Solution) -> Floats:
    return Numbers(objective.points.line()).means(solution).values


def trade_off_front(problem: Problem, count: int, progress: Progress) -> list[Solution]:
    """Return up to `count` solutions, best Intra first, each with a better Inter than the last."""

    def allowing(allowance: float) -> Solution:
        progress("Improving")  # `solve` swallows a stop, so it is raised again here
        return solve(replace(problem, allowance=allowance), Callbacks(progress))

    found = [allowing(0)]
    if problem.intra and problem.inter and count > 1:
        found.append(allowing(np.inf))
        span = max(problem.costs(found[1])[0] - problem.costs(found[0])[0], 0)
        # In squares, so that the steps are even in the column's own units.
        found += [allowing(span * share**2) for share in np.linspace(0, 1, count)[1:-1]]

    front: list[Solution] = []
    for solution in sorted(found, key=problem.costs):
        if not front or problem.costs(solution)[1] < problem.costs(front[-1])[1]:
            front.append(solution)
    return front
