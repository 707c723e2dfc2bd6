"""Orders the items within sessions so that each step is small, across the joins too.

It is 2-opt on many short runs at once, so that numpy does the work for thousands of sessions.
"""

from collections.abc import Callable

import numpy as np

from seqdiv_gui.util.arrays import Floats, Ints, Mask, cumcount

_LONGEST_RUN = 32
_PAIRS_AT_ONCE = 200_000
_FEW_ITEMS = 5000
_NOISE = 1e-6

StepCosts = Callable[[Ints], Floats]
"""For a matrix of items, returns for each row the matrix of the steps' costs between its items."""


def smooth_order(session_of: Ints, movable: Mask, costs_of: StepCosts, pulls: Floats) -> Ints:
    """Return a permutation of the items, in which each keeps its session.

    Items that are not `movable` keep their positions, and others do not pass them. An item's pull
    is how much more it costs at the start of its run than at the end.
    """
    count = len(session_of)
    breaks = np.r_[True, (np.diff(session_of) != 0) | ~movable[1:] | ~movable[:-1]]
    stretch_of = np.cumsum(breaks)
    # A long stretch is cut into runs, so the order of its pulls decides which items meet.
    order = np.lexsort((pulls, stretch_of))
    starts = np.flatnonzero(cumcount(stretch_of) % _LONGEST_RUN == 0)
    lengths = np.diff(starts, append=count)
    # Every other run is improved while its neighbours hold still.
    for parity in (0, 1, 0, 1)[: 4 if count <= _FEW_ITEMS else 2]:
        for length in np.unique(lengths[lengths > 1]).tolist():
            firsts = starts[parity::2][lengths[parity::2] == length]
            for batch in np.array_split(firsts, len(firsts) * length**2 // _PAIRS_AT_ONCE + 1):
                positions = batch[:, None] + np.arange(-1, length + 1)
                items = order[positions.clip(0, count - 1)]
                costs = costs_of(items)
                # The two outer items are the neighbours. Beyond the sequence there are none.
                costs[positions[:, 0] < 0, 0], costs[positions[:, -1] == count, :, -1] = 0, 0
                costs[:, 0] += pulls[items] / 2
                costs[:, :, -1] -= pulls[items] / 2
                order[positions[:, 1:-1]] = np.take_along_axis(items, _two_opt(costs), 1)[:, 1:-1]
    return order


def _two_opt(costs: Floats) -> Ints:
    """Return for each matrix a path from its first node to its last that no reversal improves."""
    runs, size, _ = costs.shape
    paths, places = np.tile(np.arange(size), (runs, 1)), np.arange(size)
    firsts, lasts = (ends + 1 for ends in np.triu_indices(size - 2, 1))
    active = np.arange(runs)
    while len(active):
        path, run = paths[active], active[:, None]
        steps = costs[run, path[:, :-1], path[:, 1:]]
        changes = costs[run, path[:, firsts - 1], path[:, lasts]] - steps[:, firsts - 1]
        changes += costs[run, path[:, firsts], path[:, lasts + 1]] - steps[:, lasts]
        improves = changes.min(axis=1) < -_NOISE
        best, active = changes.argmin(axis=1)[improves, None], active[improves]
        is_inside = (firsts[best] <= places) & (places <= lasts[best])
        mirrored = np.where(is_inside, firsts[best] + lasts[best] - places, places)
        paths[active] = np.take_along_axis(paths[active], mirrored, 1)
    return paths
