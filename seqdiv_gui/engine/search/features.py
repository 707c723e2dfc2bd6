"""Points in the form that the search can look up many at a time, against a table of sums."""

from abc import ABC, abstractmethod
from typing import TYPE_CHECKING, cast

import numpy as np

from seqdiv_gui.engine.features import Numbers, Points
from seqdiv_gui.engine.search.chains import Swaps
from seqdiv_gui.util.arrays import Floats, Ints

if TYPE_CHECKING:
    from seqdiv_gui.engine.sparse_features import Vectors

MOST_CELLS = 25_000_000
"""Of a table with a row for each session and a column for each label."""
_CELLS_IN_CACHE = 1_000_000
_MOST_ENTRIES = 8


class Features(ABC):
    width: int
    """The columns that a table needs."""
    effort: float
    """The time that a look-up takes, with a number's as 1."""
    norms: Floats
    private: Floats | None = None
    """The part of each item's norm that lies in no column of the table."""

    @abstractmethod
    def add(self, table: Floats, rows: Ints, items: Ints, factors: Floats) -> None:
        """Add so many times each item's vector to its row."""

    @abstractmethod
    def compare(self, table: Floats, swaps: Swaps) -> tuple[Floats, Floats]:
        """With d the vector from item i to item j: (row a − row b) · d, and d · d."""


def features_of(points: Points, rows: int) -> Features:
    if isinstance(points, Numbers):
        return _Scalar(points.values)
    return _Padded(cast("Vectors", points), rows)


class _Scalar(Features):
    width, effort = 1, 1

    def __init__(self, values: Floats) -> None:
        self._values, self.norms = values, values**2

    def add(self, table: Floats, rows: Ints, items: Ints, factors: Floats) -> None:
        np.add.at(table, rows, factors * self._values[items])

    def compare(self, table: Floats, swaps: Swaps) -> tuple[Floats, Floats]:
        step = self._values[swaps.j] - self._values[swaps.i]
        return (table[swaps.a] - table[swaps.b]) * step, step * step


class _Padded(Features):
    """The same few entries for every item, padded with zeros.

    A label that one item alone has needs no column. Beyond the limits on entries and columns,
    an item's rarest labels count as its own and labels share columns. That only guides the search
    less well: every answer is scored on the real points.
    """

    def __init__(self, points: "Vectors", rows: int) -> None:
        matrix, count = points.matrix, len(points)
        owners = np.repeat(np.arange(count), np.diff(matrix.indptr))
        uses = np.bincount(matrix.indices, minlength=matrix.shape[1])
        ranks = np.argsort(np.argsort(-uses, kind="stable"))[matrix.indices]
        order = np.lexsort((ranks, owners))
        columns, weights = ranks[order], matrix.data[order]
        depth = np.arange(len(owners)) - matrix.indptr[owners]
        shared = int(np.count_nonzero(uses > 1))
        kept = (columns < shared) & (depth < _MOST_ENTRIES)

        self.width = max(min(shared, MOST_CELLS // rows), 1)
        shape = int(depth[kept].max(initial=0)) + 1, count
        in_cache = rows * self.width <= _CELLS_IN_CACHE
        self.effort = (1.8 if in_cache else 6) * shape[0] + 0.15 * shape[0] ** 2
        self._columns, self._weights = np.zeros(shape, np.intp), np.zeros(shape)
        self._columns[depth[kept], owners[kept]] = columns[kept] % self.width
        self._weights[depth[kept], owners[kept]] = weights[kept]
        self._shared_norms = (self._weights**2).sum(axis=0)
        self.norms = np.bincount(owners, weights**2, count).astype(float)
        self.private = None if kept.all() else self.norms - self._shared_norms

    def add(self, table: Floats, rows: Ints, items: Ints, factors: Floats) -> None:
        cells = self._columns.take(items, axis=1) + rows * self.width
        np.add.at(table, cells.ravel(), (self._weights.take(items, axis=1) * factors).ravel())

    def compare(self, table: Floats, swaps: Swaps) -> tuple[Floats, Floats]:
        a, b = swaps.a * self.width, swaps.b * self.width
        ci, cj = self._columns.take(swaps.i, axis=1), self._columns.take(swaps.j, axis=1)
        wi, wj = self._weights.take(swaps.i, axis=1), self._weights.take(swaps.j, axis=1)
        along = (table[a + cj] - table[b + cj]) * wj - (table[a + ci] - table[b + ci]) * wi
        common = np.zeros_like(wj)
        for columns, weights in zip(ci, wi, strict=True):
            common += (cj == columns) * weights
        product = (common * wj).sum(axis=0)
        apart = self._shared_norms[swaps.i] + self._shared_norms[swaps.j] - 2 * product
        return along.sum(axis=0), apart
