"""Forms sessions of about equal load, where their counts are free and groups stay whole."""

import heapq

import numpy as np

from seqdiv_gui.engine.constraints import Scope
from seqdiv_gui.engine.problem import NoWayFound, Problem
from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.util.arrays import Floats, Ints


def share_by_load(problem: Problem, items: Ints) -> Solution:
    """Fill the sessions with these items' units: in their order if Intra is similar, else evenly.

    Pinned units go to their sessions. Others are added if there are too few.
    """
    unit_of, k = problem.unit_of, len(problem.lengths)
    sizes, loads = np.bincount(unit_of), np.bincount(unit_of, _loads(problem)).astype(float)
    session_of = np.full(len(sizes), -1)
    session_of[unit_of[list(problem.pins)]] = list(problem.pins.values())
    is_pinned = session_of >= 0
    empty = np.setdiff1d(np.arange(k), session_of)

    units = np.append(unit_of[items], np.arange(len(sizes)))
    units = units[np.sort(np.unique(units, return_index=True)[1])]
    units = units[~is_pinned[units]]
    if len(units) < len(empty):
        raise NoWayFound
    fitting = np.cumsum(sizes[units]) <= problem.needed - sizes[is_pinned].sum()
    units = units[: max(np.count_nonzero(fitting), len(empty))]

    held = np.bincount(session_of[is_pinned], loads[is_pinned], k)
    rooms = (held.sum() + loads[units].sum()) * problem.lengths / problem.needed - held
    if problem.similar:
        middles = np.cumsum(loads[units]) - loads[units] / 2
        session_of[units] = np.searchsorted(np.cumsum(rooms.clip(0))[:-1], middles)
    else:
        units = units[np.argsort(-loads[units], kind="stable")]
        session_of[units] = _each_to_the_roomiest(loads[units], rooms)

    counts = np.bincount(session_of[session_of >= 0], minlength=k)
    spare = (unit for unit in units[::-1].tolist() if counts[session_of[unit]] > 1)
    for session in np.flatnonzero(counts == 0).tolist():
        unit = next(spare)
        counts[session_of[unit]] -= 1
        session_of[unit] = session
    return Solution.assigned(session_of[unit_of])


def _loads(problem: Problem) -> Floats:
    """Return each item's weight in the first sum that is bounded for a session, or else 1."""
    for constraint in problem.constraints:
        is_sum = not (constraint.counts_labels or constraint.per_item)
        if is_sum and constraint.scope is Scope.SESSION and constraint.weights.any():
            return np.abs(constraint.line())
    return np.ones(problem.count)


def _each_to_the_roomiest(loads: Floats, rooms: Floats) -> list[int]:
    queue, sessions = sorted((-room, n) for n, room in enumerate(rooms.tolist())), []
    for load in loads.tolist():
        lack, session = queue[0]
        heapq.heapreplace(queue, (lack + load, session))
        sessions.append(session)
    return sessions
