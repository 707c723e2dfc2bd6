"""Narrows a pool before any method sees it."""

import math
from contextlib import suppress
from dataclasses import replace

import numpy as np

from seqdiv_gui.engine.arrays import Ints
from seqdiv_gui.engine.baselines import random_groups
from seqdiv_gui.engine.bounds import sample_variance, shuffled_intra
from seqdiv_gui.engine.forming import formed, picked_groups
from seqdiv_gui.engine.groups import turns
from seqdiv_gui.engine.problem import CapsNotMet, Problem
from seqdiv_gui.progress import Progress

_SHARES_THAT_SIT_OUT = 0.5, 0.25, 0.1
_MAY_LOSE = 0.02
"""Of the way from the best Intra to a shuffle's."""


def draw(problem: Problem, preferred: Ints, progress: Progress) -> Ints:
    """The pinned items, then the first in `preferred` for which the caps leave room."""
    ranked = preferred[np.argsort(problem.homes[preferred] < 0, kind="stable")]
    for cap in problem.caps:
        labels = cap.labels[:, ranked].T
        beyond = turns(labels.ravel()).reshape(labels.shape) >= cap.most * len(problem.lengths)
        ranked = ranked[np.argsort((beyond & (labels >= 0)).any(axis=1), kind="stable")]

    # Unequal lengths, pins or several caps may still not fit. Then more items are let in.
    size = problem.needed
    while problem.caps:
        part = replace(problem.take(ranked[:size]), intra=None, inter=None)
        try:
            return np.sort(ranked[formed(part, random_groups, progress).items])
        except CapsNotMet:
            if size >= problem.count:
                raise
            size += max(size // 4, size - problem.needed, 2)
    return np.sort(ranked[:size])


def thinned(problem: Problem, progress: Progress) -> Ints:
    """The items in a random order, less as many spare ones as can go while Intra stays good.

    A search finds much the same from any seed. From fewer items it must find something else.
    """
    ranked = np.random.default_rng(problem.seed).permutation(problem.count)
    ranked = ranked[np.argsort(problem.homes[ranked] < 0, kind="stable")]
    if not (spare := problem.count - problem.needed):
        return ranked

    def quick_cost(items: Ints) -> float:
        part = replace(problem.take(items), inter=None)
        return part.costs(formed(part, picked_groups, progress))[0]

    with suppress(CapsNotMet):
        limit = quick_cost(ranked)
        if aim := problem.intra:
            shuffled = aim.goal.sign * shuffled_intra(sample_variance(aim.points), problem.lengths)
            limit += _MAY_LOSE * abs(shuffled - limit)
        for share in _SHARES_THAT_SIT_OUT:
            kept = ranked[: problem.count - math.ceil(share * spare)]
            with suppress(CapsNotMet):
                if quick_cost(kept) <= limit:
                    return kept
    return ranked
