"""Finds a solution that keeps the constraints, and how far the soft ones must give way."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial

import numpy as np

from seqdiv_gui.engine.construct.initial import around_pins
from seqdiv_gui.engine.paper import random_sessions
from seqdiv_gui.engine.problem import NoWayFound, Problem
from seqdiv_gui.engine.search.annealer import Annealer
from seqdiv_gui.engine.search.cooling import Stage
from seqdiv_gui.engine.search.layout import Layout
from seqdiv_gui.engine.search.state import FIRST_CONSTRAINT
from seqdiv_gui.progress import Progress

_EFFORTS = 0.1, 1
_LEEWAY = 1.01  # on a penalty that could not be avoided, or no move would stay within it
_SESSIONS_PER_STEP = 200


def feasible(problem: Problem, progress: Progress) -> Problem:
    """Return the problem with a `known` solution, and what is `allowed` to each soft constraint.

    The constraints are met one after another, the hard ones first, while the earlier ones hold.
    """
    plain = replace(problem, intra=None, inter=None)
    solution = problem.known or around_pins(plain, random_sessions, progress)
    layout = cache(partial(Layout, plain, np.random.default_rng(problem.seed)))
    constraints, limits = list(problem.constraints), dict[int, float]()
    for index in sorted(range(len(constraints)), key=lambda index: constraints[index].is_soft):
        constraint, term, found = constraints[index], FIRST_CONSTRAINT + index, [solution]
        for effort in _EFFORTS:
            if problem.penalties(constraint, solution).sum() > constraint.allowed:
                stage = Stage(term, limits, effort)
                Annealer(layout(), stage, found.append, progress).run([solution])
                solution = found[-1]
        if (least := problem.penalties(constraint, solution).sum()) > constraint.allowed:
            if not constraint.is_soft:
                raise NoWayFound
            constraints[index] = replace(constraint, allowed=_LEEWAY * least)
        limits[term] = constraints[index].allowed
    return replace(problem, constraints=tuple(constraints), known=solution)


def with_fewest_sessions(
    problem_with: Callable[[int], Problem], least: int, most: int, progress: Progress
) -> Problem:
    """Return a feasible problem with as few sessions as the search can make do with."""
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
    while len(problem.lengths) - failed > precision:
        sessions = (failed + len(problem.lengths)) // 2
        try:
            problem = feasible(problem_with(sessions), progress)
        except NoWayFound:
            failed = sessions
    return problem
