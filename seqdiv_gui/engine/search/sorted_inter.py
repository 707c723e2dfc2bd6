"""Min-Inter on numbers, as if the sessions were sorted again after every swap.

Among many sessions one swap moves a mean past several others. In a fixed order that looks
costly, and the search stalls; in truth the session only takes another place.
"""

import numpy as np

from seqdiv_gui.engine.search.chains import Chains, Swaps
from seqdiv_gui.util.arrays import Floats


class SortedInter:
    """A change is estimated for each of its two sessions alone. The totals are exact."""

    effort = 10
    """The time that a look-up takes, with a plain number's as 1."""

    def __init__(self, values: Floats, chains: Chains) -> None:
        self._values, self._shares = values, chains.shares
        items, rows = chains.contents()
        self._means = np.bincount(rows, values[items], len(self._shares)) * self._shares
        self.links_neighbours = False
        self._shape = chains.count, chains.height
        # Lifting each chain above the one before lets one search serve them all.
        self._lift = np.repeat(np.arange(chains.count) * 2 * np.ptp(values), chains.height)
        self._ceiling = values.max() + np.ptp(values) / 2
        self._sort()

    def changes(self, swaps: Swaps) -> Floats:
        step = self._values[swaps.j] - self._values[swaps.i]
        rows = np.concatenate([swaps.a, swaps.b])
        moved = self._means[rows] + np.concatenate([step, -step]) * self._shares[rows]
        own, counted = self._places[rows], self._shares[rows] > 0
        above = np.searchsorted(self._keys, moved + self._lift[rows]).clip(max=len(self._keys) - 1)
        below = above - 1
        above += (above == own) & counted
        below -= below == own
        changes = _joining(self._line[below], moved, self._line[above]) - self._joined[rows]
        changes[~counted] = 0
        return np.asarray(changes[: len(step)] + changes[len(step) :])

    def apply(self, swaps: Swaps, changes: Floats) -> None:
        step = self._values[swaps.j] - self._values[swaps.i]
        self._means[swaps.a] += step * self._shares[swaps.a]
        self._means[swaps.b] -= step * self._shares[swaps.b]
        self._sort()

    def _sort(self) -> None:
        chains, height = self._shape
        means = self._means.reshape(self._shape).copy()
        means[:, -1] = np.nan  # sorts last, and so stands between this chain and the next
        order = (means.argsort(axis=1) + height * np.arange(chains)[:, None]).ravel()
        self._line = line = means.ravel()[order]
        self._keys = np.fmin(line, self._ceiling) + self._lift
        self._places = np.empty(len(order), np.intp)
        self._places[order] = np.arange(len(order))
        self._joined = _joining(np.roll(line, 1), line, np.roll(line, -1))[self._places]
        self.totals = (np.diff(line.reshape(self._shape)[:, :-1]) ** 2).sum(axis=1)


def _joining(below: Floats, mean: Floats, above: Floats) -> Floats:
    """What a mean adds to Inter between these two, of which one is NaN at an end."""
    down, up = mean - below, above - mean
    inside = -2 * down * up
    return np.where(np.isnan(inside), np.fmax(down * down, up * up), inside)
