"""Finds a solution that keeps the constraints, and how far the soft ones must give way."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial

import numpy as np

from seqdiv_gui.engine.construct.dealing import deal_alike
from seqdiv_gui.engine.construct.draft import draft_solution
from seqdiv_gui.engine.construct.initial import around_pins, construct, first_sessions
from seqdiv_gui.engine.paper import random_sessions
from seqdiv_gui.engine.problem import NoWayFound, Problem
from seqdiv_gui.engine.search.annealer import Annealer
from seqdiv_gui.engine.search.cooling import Stage
from seqdiv_gui.engine.search.layout import Layout
from seqdiv_gui.engine.search.state import FIRST_CONSTRAINT
from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.progress import Progress

_EFFORT_TO_DESCEND, _EFFORTS_TO_ANNEAL = 0.1, (0.1, 1)
_ENOUGH_TO_DESCEND_AGAIN = 0.9
"""A search that cuts the penalty to this share or less is followed by another descent."""
_MOST_ITEMS_TO_ANNEAL_TWICE = 3000  # items, for a soft constraint
_LEEWAY = 1.01  # on an unavoidable penalty, or later moves could not stay within it
_SESSIONS_PER_STEP = 200


def _start(problem: Problem, progress: Progress) -> Solution:
    """Return sessions that come near to keeping the constraints, for a problem without scores."""
    if problem.needed == problem.count and not problem.free_counts:
        return deal_alike(problem)
    return around_pins(problem, random_sessions, progress)


def feasible(
    problem: Problem, progress: Progress, on_usable: Callable[[Solution], None] = lambda _: None
) -> Problem:
    """Return the problem with a `known` solution, and what is `allowed` to each soft constraint.

    The constraints are met one after another, the hard ones first, while the earlier ones hold.
    `on_usable` is called with each solution on the way that keeps the hard ones.
    """
    if problem.is_draft:
        start = problem.known or construct(problem, first_sessions, progress)
        return replace(problem, known=draft_solution(problem, start, progress))
    plain = problem.without_objectives()
    solution = problem.known or _start(plain, progress)
    layout = cache(partial(Layout, plain, np.random.default_rng(problem.seed)))
    constraints, limits = list(problem.constraints), dict[int, float]()
    is_large = problem.needed > _MOST_ITEMS_TO_ANNEAL_TWICE
    for index in sorted(range(len(constraints)), key=lambda index: constraints[index].is_soft):
        constraint, term = constraints[index], FIRST_CONSTRAINT + index
        found, before = [solution], np.inf
        least = float(problem.penalties(constraint, solution).sum())
        efforts = list(_EFFORTS_TO_ANNEAL[: 1 if constraint.is_soft and is_large else None])
        while least > constraint.allowed:
            if least < _ENOUGH_TO_DESCEND_AGAIN * before:
                stage = Stage(term, limits, _EFFORT_TO_DESCEND, is_descent=True)
            elif efforts:
                stage = Stage(term, limits, efforts.pop(0))
            else:
                break
            if constraint.is_soft:
                on_usable(solution)
            Annealer(layout(), stage, found.append, progress).run([solution])
            solution, before = found[-1], least
            least = float(problem.penalties(constraint, solution).sum())
        if least > constraint.allowed:
            if not constraint.is_soft:
                raise NoWayFound
            constraints[index] = replace(constraint, allowed=_LEEWAY * least)
        limits[term] = constraints[index].allowed
    return replace(problem, constraints=tuple(constraints), known=solution)


def with_fewest_sessions(
    problem_with: Callable[[int], Problem], least: int, most: int, progress: Progress
) -> Problem:
    """Return a feasible problem with the fewest sessions for which a solution is found.

    With workers, `problem_with`, `least` and `most` count the sessions of one worker.
    """
    precision = stride = 1 + least // _SESSIONS_PER_STEP
    failed, sessions = least - 1, least
    while True:
        try:
            problem = feasible(problem_with(sessions), progress)
            break
        except NoWayFound:
            if sessions >= most:
                raise
            failed, sessions, stride = sessions, min(sessions + stride, most), 2 * stride
    while sessions - failed > precision:
        middle = (failed + sessions) // 2
        try:
            problem, sessions = feasible(problem_with(middle), progress), middle
        except NoWayFound:
            failed = middle
    return problem
