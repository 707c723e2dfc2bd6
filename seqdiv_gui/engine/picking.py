"""The items that serve a goal best, from a pool that may be larger than the shape."""

import numpy as np

from seqdiv_gui.engine.arrays import Ints, argsorted
from seqdiv_gui.engine.groups import Groups, turns
from seqdiv_gui.engine.line import Line
from seqdiv_gui.engine.packing import pack_greedily
from seqdiv_gui.engine.points import Numbers, Points
from seqdiv_gui.progress import Progress, silent


def most_similar(points: Points, lengths: Ints, progress: Progress = silent) -> Groups:
    groups = pack_greedily(points.line(), lengths)
    if isinstance(points, Numbers) and points.intra(groups) > 0:
        return Line(points.values).in_turn(lengths, progress)
    return groups


def most_varied(points: Points, count: int) -> Ints:
    """For numbers the two tails with the most variance. Otherwise each value in turn."""
    line = points.line()
    if not isinstance(points, Numbers):
        return np.lexsort((-points.gaps(points.centre()), turns(line)))[:count]
    ranked = argsorted(line)
    sums, squares = (np.concatenate([[0], np.cumsum(line[ranked] ** n)]) for n in (1, 2))
    lows = np.arange(count + 1)
    highs = len(line) - count + lows
    spread = squares[lows] - squares[highs] - (sums[lows] + sums[-1] - sums[highs]) ** 2 / count
    low = int(spread.argmax())
    return np.concatenate([ranked[:low], ranked[highs[low] :]])
