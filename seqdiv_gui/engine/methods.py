"""The methods that a recipe can name."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from seqdiv_gui.engine.construct.initial import Rule, formed, picked_groups, printed_groups
from seqdiv_gui.engine.exact import optimal
from seqdiv_gui.engine.features import Numbers
from seqdiv_gui.engine.paper import baselines
from seqdiv_gui.engine.problem import Objective, Problem, Watch
from seqdiv_gui.engine.search.best import best
from seqdiv_gui.engine.sequencing.sessions import class_by_class, ordered, walk_order
from seqdiv_gui.engine.solution import Groups
from seqdiv_gui.progress import Progress
from seqdiv_gui.util.arrays import Floats

Run = Callable[[Problem, Watch], Groups]


class Method(NamedTuple):
    title: str
    run: Run
    is_compared: bool = True
    """Whether Compare tries it."""


def fast(problem: Problem, watch: Watch) -> Groups:
    """The paper's groups in the best order."""
    return ordered(problem, formed(problem, picked_groups, watch.progress), watch.progress)


def paper(problem: Problem, watch: Watch) -> Groups:
    """The paper's groups in the order of its tree walk."""
    # Its variable-length forms choose their own items; its fixed-length ones expect no spare.
    rule = printed_groups if problem.fixed_positions else picked_groups
    groups = formed(problem, rule, watch.progress)
    if problem.inter is None:
        return groups
    means, classes = _means(problem.inter, groups), problem.classes(groups)
    return groups.reordered(walk_order(means, problem.inter.goal, classes, watch.progress))


def kmeans(problem: Problem, watch: Watch) -> Groups:
    """Clusters in the order of their means."""
    groups = formed(problem, baselines.kmeans_groups, watch.progress)
    if (aim := problem.inter or problem.intra) is None:
        return groups
    return groups.reordered(
        class_by_class(np.argsort, _means(aim, groups), problem.classes(groups))
    )


def _as_formed(rule: Rule) -> Run:
    return lambda problem, watch: formed(problem, rule, watch.progress)


METHODS = {
    "best": Method("SeqDiv’s best", best),
    "fast": Method("SeqDiv’s fast", fast),
    "paper": Method("The paper", paper),
    "optimal": Method("Exact, for a few items", optimal, is_compared=False),
    "random": Method("Random", _as_formed(baselines.random_groups)),
    "similar": Method("No diversity", _as_formed(baselines.similar_groups)),
    "kmeans": Method("K-means", kmeans),
    "mmr": Method("MMR", _as_formed(baselines.mmr_groups)),
}


def _means(aim: Objective, groups: Groups) -> Floats:
    return Numbers(aim.points.line()).means(groups).values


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
