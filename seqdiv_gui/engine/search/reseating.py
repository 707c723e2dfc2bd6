"""Replaces whole sessions from a large pool, which no run of single swaps would do.

The candidates are the runs of neighbours in a ranking by the Intra dimension.
"""

from dataclasses import dataclass

import numpy as np

from seqdiv_gui.engine.features import Points
from seqdiv_gui.engine.problem import Problem
from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.progress import Progress
from seqdiv_gui.util.arrays import Floats, Ints, concatenated_ranges

_MOST_ITEMS = 1_500_000  # in all candidates together
_MOST_WORK = 150_000_000  # items looked at in one sweep
_REPEAT = 0.05  # what it costs to use a value twice, as a share of a shuffle's step in Inter


@dataclass(frozen=True)
class _Bank:
    """The candidates of one length."""

    starts: Ints
    spreads: Floats
    values: Ints
    means: Points | None


class Reseater:
    def __init__(self, problem: Problem, ranked: list[Ints], worst: float) -> None:
        """Candidates with an Intra over `worst` are of no use."""
        assert problem.intra
        self._problem, self._points = problem, problem.intra.points
        self._ranked, self._size = np.concatenate(ranked), len(ranked[0])
        self._values = np.unique(self._points.line(), return_inverse=True)[1]
        lengths = np.unique(problem.lengths[problem.lengths <= self._size])
        stride = 1 + len(self._ranked) * int(lengths.sum()) // _MOST_ITEMS
        self._banks = {length: self._bank(length, stride, worst) for length in lengths.tolist()}
        self._variance = problem.inter.points.variance() if problem.inter else 0

    def sweep(
        self,
        solution: Solution,
        limit: float,
        random: np.random.Generator,
        progress: Progress,
        *,
        blind: bool = False,
    ) -> Solution:
        """Give each session in turn its best replacement, or with `blind` any that fits `limit`."""
        problem, inter = self._problem, self._problem.inter
        solution = Solution(solution.items.copy(), solution.lengths)
        taken = np.zeros(problem.count, bool)
        taken[solution.items] = True
        spreads = self._points.spreads(solution)
        values = self._values[solution.items[solution.starts + solution.lengths // 2]]
        means = inter.points.means(solution) if inter else None
        seated: dict[int, Points] = {}

        def mean_at(position: int) -> Points:
            assert means is not None
            return seated.get(position) or means.take(np.array([position]))

        movable = np.flatnonzero(problem.classes(solution) >= 0)
        for position in random.permutation(movable)[: _MOST_WORK // len(self._ranked)].tolist():
            progress("Choosing")
            length = int(solution.lengths[position])
            bank, own = self._banks[length], solution.items[solution.starts[position] :][:length]
            taken[own] = False
            before = np.concatenate([[0], np.cumsum(taken[self._ranked])])
            fits = before[bank.starts + length] == before[bank.starts]
            fits &= bank.spreads <= max(limit - spreads.sum(), 0) + spreads[position]

            if inter and bank.means is not None:
                uses = np.bincount(np.delete(values, position), minlength=self._values.max() + 1)
                repeat = _REPEAT * 2 * self._variance / length
                costs, now = repeat * uses[bank.values], repeat * uses[values[position]]
                for other in {position - 1, position + 1} - {-1, len(solution)}:
                    neighbour = mean_at(other)
                    costs += inter.goal.sign * bank.means.gaps(neighbour)
                    now += inter.goal.sign * mean_at(position).gaps(neighbour)[0]
            else:
                costs, now = bank.spreads, spreads[position]
            if blind:
                costs, now = random.random(len(fits)), 1

            if (fits := fits & (costs < now)).any():
                chosen = np.flatnonzero(fits)[costs[fits].argmin()]
                own[:] = self._ranked[bank.starts[chosen] :][:length]
                spreads[position], values[position] = bank.spreads[chosen], bank.values[chosen]
                if bank.means is not None:
                    seated[position] = bank.means.take(np.array([chosen]))
            taken[own] = True
        return solution

    def _bank(self, length: int, stride: int, worst: float) -> _Bank:
        starts = np.arange(0, len(self._ranked), stride)
        starts = starts[starts % self._size <= self._size - length]
        lengths = np.full(len(starts), length)
        candidates = Solution(self._ranked[concatenated_ranges(starts, lengths)], lengths)
        spreads = self._points.spreads(candidates)
        useful = spreads <= worst
        for cap in self._problem.caps:
            useful[cap.broken(candidates)] = False

        kept, inter = np.flatnonzero(useful), self._problem.inter
        values = self._values[self._ranked[starts[kept] + length // 2]]
        means = inter.points.means(candidates.reordered(kept)) if inter else None
        return _Bank(starts[kept], spreads[kept], values, means)
