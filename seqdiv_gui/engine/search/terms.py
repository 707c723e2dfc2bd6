"""What a swap does to a score or a cap, without looking at the rest of its sessions.

Both scores are quadratic in the sessions' sums S: Σ Q[a, b] · S[a] · S[b], where Q links only
neighbours. So it is enough to keep the table Q · S.
"""

from typing import Protocol, Self

import numpy as np

from seqdiv_gui.engine.problem import Cap, Objective
from seqdiv_gui.engine.search.chains import Chains, Swaps
from seqdiv_gui.engine.search.features import MOST_CELLS, Features
from seqdiv_gui.util.arrays import Floats, Ints, Mask


class Term(Protocol):
    """A score as a cost, of which less is better."""

    totals: Floats
    """One for each chain."""
    links_neighbours: bool

    def changes(self, swaps: Swaps) -> Floats: ...

    def apply(self, swaps: Swaps, changes: Floats) -> None: ...


class Score:
    def __init__(
        self,
        features: Features,
        chains: Chains,
        totals: list[float],
        own: Floats,
        link: Floats | None = None,
        unused: Floats | None = None,
    ) -> None:
        """`own` is Q[a, a] and `link` Q[a, a + 1]. `unused` prices a norm put to use."""
        self._features, self._own, self._link, self._unused = features, own, link, unused
        self._height = chains.height
        self.totals, self.links_neighbours = np.array(totals), link is not None
        # Not `zeros`: its pages would be first touched in `add.at`, which stalls all other threads.
        self._table = np.full(len(own) * features.width, 0.0)
        items, rows = chains.contents()
        self._add(rows, items, np.ones(len(items)))

    @classmethod
    def intra(cls, aim: Objective, features: Features, chains: Chains) -> Self:
        """The items' norms, less each session's ‖S‖² / n."""
        sign, shares = aim.goal.sign, chains.shares
        totals = [sign * aim.points.intra(solution) for solution in chains.members]
        unused = np.where(shares, 0.0, sign) if chains.has_unused else None
        return cls(features, chains, totals, -sign * shares, unused=unused)

    @classmethod
    def inter(cls, aim: Objective, features: Features, chains: Chains) -> Self:
        sign, shares = aim.goal.sign, chains.shares
        totals = [sign * aim.points.inter(solution) for solution in chains.members]
        before, after = np.roll(shares, 1), np.roll(shares, -1)
        neighbours = np.sign(before) + np.sign(after)
        return cls(features, chains, totals, sign * neighbours * shares**2, -sign * shares * after)

    def changes(self, swaps: Swaps) -> Floats:
        features, (_, _, i, j, a, b) = self._features, swaps
        along, apart = features.compare(self._table, swaps)
        own_a, own_b = self._own[a], self._own[b]
        curve = own_a + own_b
        if self._link is not None:
            near = (np.abs(a - b) == 1).nonzero()[0]
            curve[near] -= 2 * self._link[np.minimum(a[near], b[near])]
        change = 2 * along + curve * apart
        if features.private is not None:
            change += (own_a - own_b) * (features.private[j] - features.private[i])
        if self._unused is not None:
            change += self._unused[b] * (features.norms[j] - features.norms[i])
        return change

    def apply(self, swaps: Swaps, changes: Floats) -> None:
        self._add(*_moves(swaps))
        np.add.at(self.totals, swaps.a // self._height, changes)

    def _add(self, rows: Ints, items: Ints, signs: Floats) -> None:
        self._features.add(self._table, rows, items, signs * self._own[rows])
        if self._link is not None:
            # The links at a chain's ends are 0, so it does no harm that these wrap around.
            size = len(self._link)
            self._features.add(self._table, rows - 1, items, signs * self._link[rows - 1])
            self._features.add(self._table, (rows + 1) % size, items, signs * self._link[rows])


class Counts:
    """How many items with each label every session has, to hold it within a cap.

    Labels share columns where the table would be too large, which can only overcount.
    """

    def __init__(self, cap: Cap, chains: Chains) -> None:
        self._most, self._labels = cap.most, np.sort(cap.labels, axis=0)
        self._span = int(cap.labels.max(initial=0)) + 2
        self._counted = chains.shares > 0
        self._width = min(int(cap.labels.max(initial=0)) + 1, MOST_CELLS // len(self._counted))
        self._table = np.zeros(len(self._counted) * self._width, np.int32)
        items, rows = chains.contents()
        self._add(rows, items, np.ones(len(items)))

    def changes(self, swaps: Swaps) -> tuple[Ints, Ints]:
        """How many labels each swap takes beyond the cap, and how many it brings back."""
        of_i, of_j = self._labels.take(swaps.i, axis=1), self._labels.take(swaps.j, axis=1)
        only_i, only_j = self._lacking(of_i, of_j), self._lacking(of_j, of_i)

        def count(rows: Ints, labels: Ints, moving: Mask, least: int) -> Ints:
            full = moving & (self._table[self._cells(rows, labels)] >= least)
            return np.asarray(full.sum(axis=0) * self._counted[rows])

        a, b, most = swaps.a, swaps.b, self._most
        added = count(a, of_j, only_j, most) + count(b, of_i, only_i, most)
        return added, count(a, of_i, only_i, most + 1) + count(b, of_j, only_j, most + 1)

    def crowded(self, rows: Ints, items: Ints) -> Mask:
        """Whether each item has a label of which its row has too many."""
        labels = self._labels.take(items, axis=1)
        over = (self._table[self._cells(rows, labels)] > self._most) & (labels >= 0)
        return np.asarray(over.any(axis=0))

    def apply(self, swaps: Swaps) -> None:
        self._add(*_moves(swaps))

    def _lacking(self, labels: Ints, others: Ints) -> Mask:
        """Which labels are not in the same column of `others`, whose columns are sorted."""
        if len(labels) == 1:
            return np.asarray((labels >= 0) & (labels != others))
        # With a range of numbers for each column, one search serves them all.
        offsets = np.arange(labels.shape[1]) * self._span
        wanted, present = (labels + offsets).T, (others + offsets).T.ravel()
        found = present.take(np.searchsorted(present, wanted), mode="clip")
        return np.asarray((labels >= 0) & (found != wanted).T)

    def _cells(self, rows: Ints, labels: Ints) -> Ints:
        return rows * self._width + labels % self._width

    def _add(self, rows: Ints, items: Ints, signs: Floats) -> None:
        labels = self._labels.take(items, axis=1)
        counts = (signs * (labels >= 0)).astype(np.int32)
        np.add.at(self._table, self._cells(rows, labels).ravel(), counts.ravel())


def _moves(swaps: Swaps) -> tuple[Ints, Ints, Floats]:
    """The rows, items and signs of what comes and goes."""
    _, _, i, j, a, b = swaps
    signs = np.ones(4 * len(i))
    signs[2 * len(i) :] = -1
    return np.concatenate([a, b, a, b]), np.concatenate([j, i, i, j]), signs
