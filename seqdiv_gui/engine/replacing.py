"""What each spare item would do to the scores in the place of one that leaves."""

import numpy as np

from seqdiv_gui.engine.arrays import Floats, Ints
from seqdiv_gui.engine.groups import Groups
from seqdiv_gui.engine.points import Points


def intra_with(points: Points, groups: Groups, session: int, leaving: int, spare: Ints) -> Floats:
    others = _others(groups, session, leaving)
    if not len(others):
        return np.full(len(spare), points.intra(groups))
    gaps = points.take(np.append(spare, leaving)).gaps(points.take(others).centre())
    change = (gaps[:-1] - gaps[-1]) * len(others) / (len(others) + 1)
    return np.asarray(np.maximum(points.intra(groups) + change, 0))


def inter_with(points: Points, groups: Groups, session: int, leaving: int, spare: Ints) -> Floats:
    # The new mean is a·p + b·x, for the others' mean p and the newcomer x. Its distance from a
    # neighbour's mean m is a‖p − m‖² + b‖x − m‖² − ab‖x − p‖², whose first term x does not change.
    others, newcomers = _others(groups, session, leaving), points.take(np.append(spare, leaving))
    b = 1 / (len(others) + 1)
    inward = (1 - b) * b * newcomers.gaps(points.take(others).centre()) if len(others) else 0
    steps = np.zeros(len(newcomers))
    for beside in {session - 1, session + 1} & {*range(len(groups))}:
        steps += b * newcomers.gaps(points.take(groups.at(beside)).centre()) - inward
    return np.asarray(np.maximum(points.inter(groups) + steps[:-1] - steps[-1], 0))


def _others(groups: Groups, session: int, leaving: int) -> Ints:
    own = groups.at(session)
    return np.asarray(own[own != leaving])
