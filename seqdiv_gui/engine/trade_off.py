"""A few answers between the best Intra and the best Inter."""

from dataclasses import replace

import numpy as np

from seqdiv_gui.engine.groups import Groups
from seqdiv_gui.engine.problem import Problem, Watch
from seqdiv_gui.engine.search.best import best
from seqdiv_gui.progress import Progress


def along_the_trade_off(problem: Problem, count: int, progress: Progress) -> list[Groups]:
    """At most `count`, best Intra first, each better in Inter than the one before."""

    def allowing(allowance: float) -> Groups:
        progress("Improving")  # `best` keeps a stop to itself
        return best(replace(problem, allowance=allowance), Watch(progress))

    found = [allowing(0)]
    if problem.intra and problem.inter and count > 1:
        found.append(allowing(np.inf))
        span = max(problem.costs(found[1])[0] - problem.costs(found[0])[0], 0)
        # In squares, so that the steps are even in the column's own units.
        found += [allowing(span * share**2) for share in np.linspace(0, 1, count)[1:-1]]

    front: list[Groups] = []
    for groups in sorted(found, key=problem.costs):
        if not front or problem.costs(groups)[1] < problem.costs(front[-1])[1]:
            front.append(groups)
    return front
