"""Deals units out like cards: for equal loads, for alike sessions, and with copies apart."""

import heapq
from collections import defaultdict
from collections.abc import Mapping
from itertools import groupby

import numpy as np

from seqdiv_gui.engine.constraints import Scope
from seqdiv_gui.engine.problem import NoWayFound, Problem
from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.util.arrays import Floats, Ints, indices_by_value


def deal_alike(problem: Problem) -> Solution:
    """Deal all the items into sessions of fixed lengths, which then nearly keep their balance.

    The items are sorted by what is to be balanced, and dealt in rounds of one for each session.
    """
    random, session_of = np.random.default_rng(problem.seed), problem.pinned_to.copy()
    originals = problem.original_of_unit
    balanced = [constraint for constraint in problem.constraints if constraint.per_item]
    balanced.sort(key=lambda constraint: not constraint.counts_labels)
    # The search is slow to repair a worker's cap, so that is the first sort key.
    spread = [c for c in problem.constraints if c.scope is Scope.WORKER and c.is_soft][:1]
    ties = random.permutation(originals.max() + 1)[originals]
    items = np.lexsort([ties, *(constraint.line() for constraint in reversed(spread + balanced))])
    items = items[session_of[items] < 0]
    rooms = problem.unpinned_lengths().astype(float)
    session_of[items] = _deal(problem, items, np.ones(len(items)), rooms)
    return Solution.assigned(session_of)


def share_by_load(problem: Problem, items: Ints) -> Solution:
    """Fill the sessions with these items' units: in their order if Intra is similar, else evenly.

    Pinned units go to their sessions. Others are added if there are too few.
    """
    unit_of, k = problem.unit_of, len(problem.lengths)
    sizes, loads = np.bincount(unit_of), np.bincount(unit_of, _loads(problem)).astype(float)
    session_of = problem.unit_pins()
    is_pinned = session_of >= 0
    empty = np.setdiff1d(np.arange(k), session_of)

    units = np.append(unit_of[items], np.arange(len(sizes)))
    units = units[np.sort(np.unique(units, return_index=True)[1])]
    units = units[~is_pinned[units]]
    if len(units) < len(empty):
        raise NoWayFound
    fitting = np.cumsum(sizes[units]) <= problem.needed - sizes[is_pinned].sum()
    units = units[: max(np.count_nonzero(fitting), len(empty))]

    pinned_loads = np.bincount(session_of[is_pinned], loads[is_pinned], k)
    total = pinned_loads.sum() + loads[units].sum()
    rooms = total * problem.lengths / problem.needed - pinned_loads
    if problem.similar:
        middles = np.cumsum(loads[units]) - loads[units] / 2
        session_of[units] = np.searchsorted(np.cumsum(rooms.clip(0))[:-1], middles)
    else:
        originals = problem.original_of_unit[units]
        _, firsts, which = np.unique(originals, return_index=True, return_inverse=True)
        units = units[np.lexsort((firsts[which], -loads[units]))]
        session_of[units] = _deal(problem, units, loads[units], rooms)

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


def _deal(problem: Problem, units: Ints, loads: Floats, rooms: Floats) -> Ints:
    """Return a session for each unit: first a worker, and then one of that worker's sessions.

    The copies of a unit must follow each other.
    """
    dealer, originals = _Dealer(problem), problem.original_of_unit[units]
    if problem.workers is None:
        return dealer.to_the_roomiest(originals, loads, rooms, np.arange(len(rooms)))
    workers, sessions = problem.workers, np.empty(len(units), np.intp)
    shares = np.bincount(workers, rooms).astype(float)
    worker_of = dealer.to_the_roomiest(originals, loads, shares, workers)
    for of_worker in indices_by_value(worker_of) if len(units) else ():
        positions = np.flatnonzero(workers == worker_of[of_worker[0]])
        chosen = dealer.to_the_roomiest(originals[of_worker], loads[of_worker], rooms[positions])
        sessions[of_worker] = positions[chosen]
    return sessions


class _Dealer:
    """Deals units into bins, which are sessions or workers."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self._random = problem, np.random.default_rng(problem.seed)

    def to_the_roomiest(
        self, originals: Ints, loads: Floats, rooms: Floats, bin_of_session: Ints | None = None
    ) -> Ints:
        """Return for each unit the roomiest bin that has no copy of it.

        With `bin_of_session`, pinned copies count too.
        """
        pinned = {} if bin_of_session is None else self._pinned_copies(bin_of_session)
        # Those with a pinned copy have less choice, and so go first.
        order = np.argsort(~np.isin(originals, list(pinned)), kind="stable")
        # Rounds in one order balance best, but would deal the same bins together again and again.
        draws = self._random.random(len(rooms) + len(order))
        ties = iter((draws + np.arange(len(draws)) * (self._problem.originals is None)).tolist())
        queue = sorted((-room, next(ties), index) for index, room in enumerate(rooms.tolist()))
        least_room, chosen = -np.inf if self._problem.free_counts else 0, []
        units = zip(originals[order].tolist(), loads[order].tolist(), strict=True)
        for original, copies in groupby(units, key=lambda unit: unit[0]):
            aside = []
            for _, load in copies:
                while queue and queue[0][2] in pinned.get(original, ()):
                    aside.append(heapq.heappop(queue))
                if not queue or -queue[0][0] <= least_room:  # no bin is free of its copies
                    queue, aside = sorted(queue + aside), []
                minus_room, _, index = heapq.heappop(queue)
                aside.append((minus_room + load, next(ties), index))
                chosen.append(index)
            for entry in aside:
                heapq.heappush(queue, entry)
        return np.array(chosen, np.intp)[np.argsort(order)]

    def _pinned_copies(self, bin_of_session: Ints) -> Mapping[int, set[int]]:
        """Return, by original, the bins in which its copies are pinned."""
        problem, bins = self._problem, defaultdict(set)
        for item, session in problem.pins.items() if problem.originals is not None else ():
            original = problem.original_of_unit[problem.unit_of[item]]
            bins[int(original)].add(int(bin_of_session[session]))
        return bins
