"""Narrows a pool to just the items that the shape needs, before any method sees it."""

from dataclasses import replace

import numpy as np

from seqdiv_gui.engine.arrays import Ints
from seqdiv_gui.engine.baselines import random_groups
from seqdiv_gui.engine.forming import formed
from seqdiv_gui.engine.groups import turns
from seqdiv_gui.engine.problem import CapsNotMet, Problem
from seqdiv_gui.progress import Progress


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
