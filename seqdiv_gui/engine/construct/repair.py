"""Brings sessions within their caps by swaps, in plain Python, so that no compiler is needed."""

from collections import Counter
from random import Random

import numpy as np

from seqdiv_gui.engine.problem import NoWayFound, Problem
from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.progress import Progress
from seqdiv_gui.util.arrays import argsorted

_PATIENCE, _PATIENCE_PER_ITEM = 20_000, 3  # swaps tried without a gain
_WIDENING = 1.2
_UNUSED = -1


def within_caps(problem: Problem, solution: Solution, progress: Progress) -> Solution:
    """Swap each item that exceeds a cap with the most similar partner that helps."""
    if problem.admits(solution):
        return solution
    counts, random = _LabelCounts(problem, solution), Random(problem.seed)
    order = np.random.default_rng(problem.seed).permutation(np.flatnonzero(problem.pinned_to < 0))
    if problem.intra:
        order = order[argsorted(problem.intra.points.line()[order])]
    ranked, failed_tries = order.tolist(), 0
    while over_cap := [rank for rank, item in enumerate(ranked) if counts.is_over_cap(item)]:
        random.shuffle(over_cap)
        for rank in over_cap:
            progress("Meeting the caps")
            item, reach, sideways = ranked[rank], 1.0, None
            while counts.is_over_cap(item) and reach < 4 * len(ranked):
                partner = ranked[(rank + round(random.uniform(-reach, reach))) % len(ranked)]
                change = counts.change(item, partner)
                reach, failed_tries = reach * _WIDENING, failed_tries + 1
                if change < 0:
                    counts.swap(item, partner)
                    sideways, failed_tries = None, 0
                    break
                sideways = partner if change == 0 else sideways
            if sideways is not None:  # where no swap helps, a neutral one may lead on
                counts.swap(item, sideways)
            if failed_tries > _PATIENCE + _PATIENCE_PER_ITEM * problem.needed:
                raise NoWayFound
    return Solution.assigned(np.array(counts.session_of))


class _LabelCounts:
    """Each session's count of each capped label. The last counter is for the unused items."""

    def __init__(self, problem: Problem, solution: Solution) -> None:
        self._labels: list[set[int]] = [set() for _ in range(problem.count)]
        self._most: list[float] = []
        for cap in problem.constraints:
            for item, label in zip(cap.item_of.tolist(), cap.columns.tolist(), strict=True):
                self._labels[item].add(len(self._most) + label)
            self._most += cap.high[0].tolist()
        self.session_of = [_UNUSED] * problem.count
        self._counts = [Counter[int]() for _ in range(len(solution) + 1)]
        placements = zip(solution.items.tolist(), solution.session_of.tolist(), strict=True)
        for item, session in placements:
            self.session_of[item] = session
            self._counts[session].update(self._labels[item])

    def is_over_cap(self, item: int) -> bool:
        session = self.session_of[item]
        counts = self._counts[session]
        return session != _UNUSED and any(counts[n] > self._most[n] for n in self._labels[item])

    def change(self, item: int, partner: int) -> int:
        """Return what a swap adds to the number of labels beyond the caps, or 1 if it is futile."""
        if self.session_of[item] == self.session_of[partner]:
            return 1
        change = 0
        for leaving, coming in ((item, partner), (partner, item)):
            if (session := self.session_of[leaving]) != _UNUSED:
                counts = self._counts[session]
                lost, won = self._labels[leaving], self._labels[coming]
                change += sum(counts[label] >= self._most[label] for label in won - lost)
                change -= sum(counts[label] > self._most[label] for label in lost - won)
        return change

    def swap(self, item: int, partner: int) -> None:
        for leaving, coming in ((item, partner), (partner, item)):
            self._counts[self.session_of[leaving]].subtract(self._labels[leaving])
            self._counts[self.session_of[leaving]].update(self._labels[coming])
        sessions = self.session_of
        sessions[item], sessions[partner] = sessions[partner], sessions[item]
