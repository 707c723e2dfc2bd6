"""Orders of the items in which neighbours are alike. Swaps and starts are drawn from them."""

from typing import NamedTuple, Self

import numpy as np

from seqdiv_gui.engine.problem import Objective, Problem
from seqdiv_gui.util.arrays import Floats, Ints, argsorted


class Rankings(NamedTuple):
    """By each dimension, with ties in the order of the other. Pinned items are in none."""

    intra: list[Ints]
    inter: list[Ints]

    @classmethod
    def of(cls, problem: Problem, random: np.random.Generator) -> Self:
        loose = random.permutation(np.flatnonzero(problem.pinned_to < 0))

        def by(aim: Objective | None, other: Objective | None) -> list[Ints]:
            if aim is None:
                return []
            first = _sorted(
                _sorted(loose, other.points.line()) if other else loose, aim.points.line()
            )
            return [first, *(_sorted(first, line) for line in aim.points.other_lines(random))]

        return cls(by(problem.intra, problem.inter), by(problem.inter, problem.intra))


def _sorted(items: Ints, line: Floats) -> Ints:
    return items[argsorted(line[items])]
