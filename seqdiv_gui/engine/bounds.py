"""Reference values for a score: its mean over random shuffles, and a bound on the best."""

import numpy as np

from seqdiv_gui.engine.features import Numbers, Points
from seqdiv_gui.engine.paper import ex_min_intra
from seqdiv_gui.engine.problem import Goal
from seqdiv_gui.engine.sequencing.sessions import line_order
from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.util.arrays import Ints, Mask


def shuffled_intra(variance: float, lengths: Ints) -> float:
    """Return the mean Intra over all ways to fill the sessions from a pool of this variance."""
    return variance * float((lengths - 1).sum())


def shuffled_inter(variance: float, lengths: Ints, joins: Mask | bool = True) -> float:
    """Return the mean Inter over all ways to fill the sessions from a pool of this variance."""
    return variance * float((1 / lengths[1:] + 1 / lengths[:-1]).sum(where=joins))


def intra_bound(placed: Points, lengths: Ints, goal: Goal) -> float | None:
    """Return an Intra that no arrangement of these items beats, or None if none is known."""
    if goal is Goal.MAX:
        return placed.variance() * len(placed)
    blocks = _sorted_blocks(placed, lengths)
    return None if blocks is None else placed.intra(blocks)


def inter_bound(placed: Points, lengths: Ints, goal: Goal, joins: Mask) -> float | None:
    """Return an Inter that no arrangement beats, or None. It ignores Intra, so it may be loose."""
    if goal is Goal.MIN:
        return 0
    if not joins.all() or (blocks := _sorted_blocks(placed, lengths)) is None:
        return None
    return placed.inter(blocks.reordered(line_order(placed.means(blocks).line(), goal)))


def _sorted_blocks(points: Points, lengths: Ints) -> Solution | None:
    known = isinstance(points, Numbers) and np.ptp(lengths) == 0
    return ex_min_intra(points.line(), lengths) if known else None


def sample_variance(pool: Points) -> float:
    return pool.variance() * len(pool) / max(len(pool) - 1, 1)
