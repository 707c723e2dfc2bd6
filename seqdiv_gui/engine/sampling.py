"""Narrows a pool before any method sees it."""

import math
from contextlib import suppress
from dataclasses import replace

import numpy as np

from seqdiv_gui.engine.bounds import sample_variance, shuffled_intra
from seqdiv_gui.engine.construct.initial import construct, picked_sessions
from seqdiv_gui.engine.paper.baselines import random_sessions
from seqdiv_gui.engine.problem import CapsNotMet, Problem
from seqdiv_gui.engine.sequencing.sessions import ordered
from seqdiv_gui.progress import Progress
from seqdiv_gui.util.arrays import Floats, Ints, cumcount

_SHARES_THAT_SIT_OUT = 0.5, 0.25, 0.1
_ROUNDS_OF_PINNING = 3
_MAY_LOSE = 0.02
"""Of the way from the best Intra to a shuffle's."""


def draw(problem: Problem, preferred: Ints, progress: Progress) -> Ints:
    """The pinned items, then the first in `preferred` for which the caps leave room."""
    ranked = preferred[np.argsort(problem.pinned_to[preferred] < 0, kind="stable")]
    for cap in problem.caps:
        labels = cap.labels[:, ranked].T
        beyond = cumcount(labels.ravel()).reshape(labels.shape) >= cap.most * len(problem.lengths)
        ranked = ranked[np.argsort((beyond & (labels >= 0)).any(axis=1), kind="stable")]

    # Unequal lengths, pins or several caps may still not fit. Then more items are let in.
    size = problem.needed
    while problem.caps:
        part = replace(problem.take(ranked[:size]), intra=None, inter=None)
        try:
            return np.sort(ranked[construct(part, random_sessions, progress).items])
        except CapsNotMet:
            if size >= problem.count:
                raise
            size += max(size // 4, size - problem.needed, 2)
    return np.sort(ranked[:size])


def open_ties(
    problem: Problem, drawn: Ints, values: Floats, progress: Progress
) -> tuple[Problem, Ints]:
    """Where most of a draw of the highest `values` is a tie, lets the method choose within it.

    The items above the tie must still be used, so they are pinned to sessions that suit them.
    """
    if not len(free := drawn[problem.pinned_to[drawn] < 0]):
        return problem, drawn
    tied = values == values[free].min()
    if 2 * tied[free].sum() < len(free) or tied[problem.pinned_to < 0].sum() == tied[free].sum():
        return problem, drawn
    above, allowed = set(free[~tied[free]].tolist()), np.union1d(drawn, np.flatnonzero(tied))
    pinned, chosen = problem, drawn
    with suppress(CapsNotMet):
        for _ in range(_ROUNDS_OF_PINNING if above else 0):
            part = problem.take(chosen)
            solution = ordered(part, construct(part, picked_sessions, progress), progress).within(
                chosen
            )
            homes = zip(solution.items.tolist(), solution.session_of.tolist(), strict=True)
            pins = {item: home for item, home in homes if item in above}
            pinned = replace(problem, pins=problem.pins | pins, lengths=solution.lengths)
            chosen = np.sort(
                allowed[construct(pinned.take(allowed), picked_sessions, progress).items]
            )
        return pinned, allowed
    return problem, drawn


def subsample(problem: Problem, progress: Progress) -> Ints:
    """The items in a random order, less as many spare ones as can go while Intra stays good.

    A search finds much the same from any seed. From fewer items it must find something else.
    """
    ranked = np.random.default_rng(problem.seed).permutation(problem.count)
    ranked = ranked[np.argsort(problem.pinned_to[ranked] < 0, kind="stable")]
    if not (spare := problem.count - problem.needed):
        return ranked

    def quick_cost(items: Ints) -> float:
        part = replace(problem.take(items), inter=None)
        return part.costs(construct(part, picked_sessions, progress))[0]

    with suppress(CapsNotMet):
        limit = quick_cost(ranked)
        if objective := problem.intra:
            shuffled = objective.goal.sign * shuffled_intra(
                sample_variance(objective.points), problem.lengths
            )
            limit += _MAY_LOSE * abs(shuffled - limit)
        for share in _SHARES_THAT_SIT_OUT:
            kept = ranked[: problem.count - math.ceil(share * spare)]
            with suppress(CapsNotMet):
                if quick_cost(kept) <= limit:
                    return kept
    return ranked
