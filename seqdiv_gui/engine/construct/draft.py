"""Meets the hard constraints without the compiled search, for an answer while that is loading."""

import numpy as np

from seqdiv_gui.engine.problem import NoDraft, Problem
from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.progress import Progress

_MOST_MOVES, _MOST_ITEM_VISITS = 1500, 1_000_000
"""Each move looks at every placed item, so a large problem gets fewer."""


def draft_solution(problem: Problem, start: Solution, progress: Progress) -> Solution:
    """Return sessions near `start` that keep the hard constraints, or soon raise `NoDraft`.

    It is a hill climb that swaps units of similar value, or moves one if the counts are free.
    """
    hard = [constraint for constraint in problem.constraints if not constraint.is_soft]
    random, unit_of, sessions = np.random.default_rng(problem.seed), problem.unit_of, len(start)
    session_of = np.full(unit_of.max() + 1, -1)
    session_of[unit_of[start.items]] = start.session_of

    def penalty(solution: Solution) -> float:
        if len(solution) < sessions or not solution.lengths.all():
            return np.inf
        return sum(float(problem.penalties(constraint, solution).sum()) for constraint in hard)

    lines = [objective.points.line() for objective in (problem.inter, problem.intra) if objective]
    by_value = unit_of[np.lexsort([unit_of, *lines])]
    movable = by_value[~np.isin(by_value, unit_of[list(problem.pins)])]
    best, least = start, penalty(start)
    for _ in range(min(_MOST_MOVES, _MOST_ITEM_VISITS // problem.needed)):
        if not least or not len(placed := np.flatnonzero(session_of[movable] >= 0)):
            break
        progress("Composing")
        rank = random.choice(placed)
        step = random.choice([-1, 1]) * int(len(movable) ** random.random())
        one, other, trial = movable[rank], movable[(rank + step) % len(movable)], session_of.copy()
        trial[other] = session_of[one]
        if not problem.free_counts or random.random() < 0.5:
            trial[one] = session_of[other]
        elif random.random() < 0.5:
            trial[one] = trial[other] = session_of[other]
        if (found := penalty(solution := Solution.assigned(trial[unit_of]))) < least:
            best, least, session_of = solution, found, trial
    if least:
        raise NoDraft
    return best
