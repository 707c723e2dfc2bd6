"""`Leader`: tracks the best solution so far."""

from collections.abc import Callable

from seqdiv_gui.engine.problem import Problem
from seqdiv_gui.engine.solution import Solution

_NOISE = 1e-12


class Leader:
    """Keeps the Pareto front of the offered solutions whose Intra is within the slack of the best.

    Its `solution` is the one with the best Inter.
    """

    def __init__(
        self, problem: Problem, first: Solution, improved: Callable[[Solution], None]
    ) -> None:
        self.problem, self._improved = problem, improved
        self._front = [(*problem.costs(first), first)]

    @property
    def solution(self) -> Solution:
        return self._front[-1][2]

    @property
    def best_for_intra(self) -> Solution:
        return self._front[0][2]

    @property
    def limit(self) -> float:
        """The highest Intra cost that is within the slack."""
        return self.problem.limit(self.least_intra) + _NOISE * abs(self.least_intra)

    @property
    def inter(self) -> float:
        """The Inter cost of `solution`."""
        return self._front[-1][1]

    @property
    def least_intra(self) -> float:
        """The Intra cost of `best_for_intra`."""
        return self._front[0][0]

    def offer(self, solution: Solution) -> None:
        intra, inter = self.problem.costs(solution)
        if any(_no_worse(x, intra) and _no_worse(y, inter) for x, y, _ in self._front):
            return
        if not self.problem.admits(solution):
            return
        old = self.solution
        # A better Intra lowers the limit, so the runners-up that could then lead are kept too.
        rest = [
            (x, y, other)
            for x, y, other in self._front
            if not (_no_worse(intra, x) and _no_worse(inter, y))
        ]
        self._front = sorted([*rest, (intra, inter, solution)], key=lambda entry: entry[0])
        self._front = [entry for entry in self._front if entry[0] <= self.limit]
        if self.solution is not old:
            self._improved(self.solution)

    def prefer(self, solution: Solution) -> None:
        """Let this answer lead whatever its Inter, provided that its Intra is within the slack."""
        intra, inter = self.problem.costs(solution)
        if intra <= self.limit:
            self._front = [(intra, inter, solution)]
            self._improved(solution)


def _no_worse(cost: float, other: float) -> bool:
    return cost <= other + _NOISE * abs(other)
