"""Draws a part of the pool, before any method sees it."""

import math
from contextlib import suppress
from dataclasses import replace

import numpy as np

from seqdiv_gui.engine.bounds import sample_variance, shuffled_intra
from seqdiv_gui.engine.construct.initial import construct, picked_sessions
from seqdiv_gui.engine.paper import random_sessions
from seqdiv_gui.engine.problem import CapsNotMet, Problem
from seqdiv_gui.engine.sequencing.sessions import ordered
from seqdiv_gui.progress import Progress
from seqdiv_gui.util.arrays import Floats, Ints, cumcount

_SHARES_THAT_SIT_OUT = 0.5, 0.25, 0.1
_ROUNDS_OF_PINNING = 3
_MAY_LOSE = 0.02
"""The share of the gap between the best Intra and a shuffle's that a subsample may cost."""


def draw(problem: Problem, preferred: Ints, progress: Progress) -> Ints:
    """Return enough items to fill the sessions: the pinned, then the first that the caps allow."""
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
    """Widen a draw of the highest `values` to all of a tie, if that tie is most of the draw.

    The method can then choose within the tie. The items above it must still be used, so they are
    pinned to sessions that suit them. Return the problem with those pins, and the wider draw.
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
            placements = zip(solution.items.tolist(), solution.session_of.tolist(), strict=True)
            pins = {item: session for item, session in placements if item in above}
            pinned = replace(problem, pins=problem.pins | pins, lengths=solution.lengths)
            chosen = np.sort(
                allowed[construct(pinned.take(allowed), picked_sessions, progress).items]
            )
        return pinned, allowed
    return problem, drawn


def subsample(problem: Problem, progress: Progress) -> Ints:
    """Return the items in random order, less as many spare ones as a good Intra can do without.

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
