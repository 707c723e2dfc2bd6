"""Sparse points, for labels and blends. A separate module, because scipy is slow to import."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from scipy.sparse import csr_array, hstack

from seqdiv_gui.engine.features import Points
from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.util.arrays import Floats, Ints

_POWER_ROUNDS = 50
_MIN_HASHES = 3


@dataclass(frozen=True, eq=False)
class Vectors(Points):
    """One sparse row for each item."""

    matrix: csr_array

    @classmethod
    def of_labels(cls, codes: Ints, sizes: Ints) -> Self:
        """Give each item 1/√m at each of its m labels.

        `codes` has all items' labels, concatenated.
        """
        weights = np.repeat(np.maximum(sizes, 1) ** -0.5, sizes)
        ends = np.concatenate([[0], np.cumsum(sizes)])
        shape = len(sizes), int(codes.max(initial=0)) + 1
        return cls(csr_array((weights, codes.copy(), ends), shape=shape))

    @classmethod
    def of_rows(cls, rows: Floats) -> Self:
        return cls(csr_array(rows))

    @classmethod
    def side_by_side(cls, parts: Sequence[Points]) -> Self:
        """Join several sets of points into one with all their coordinates."""
        blocks = [
            p.matrix if isinstance(p, Vectors) else csr_array(p.line()[:, None]) for p in parts
        ]
        return cls(csr_array(hstack(blocks, format="csr")))

    def __len__(self) -> int:
        return self.matrix.shape[0]

    def take(self, items: Ints) -> Self:
        return type(self)(self.matrix[items])

    def line(self) -> Floats:
        return self._component

    @cached_property
    def _component(self) -> Floats:
        """The first principal component, by power iteration, so that nothing becomes dense."""
        matrix, mean = self.matrix, self.matrix.sum(axis=0) / len(self)
        # With one label for each item, this product is only a diagonal.
        factors = [matrix.T @ matrix] if matrix.nnz <= len(self) else [matrix, matrix.T]
        axis = start = np.random.default_rng(0).standard_normal(len(mean))
        for _ in range(_POWER_ROUNDS):
            product = axis
            for factor in factors:
                product = np.asarray(factor @ product)
            axis = product / len(self) - mean * (mean * axis).sum()
            axis /= np.abs(axis).max() or 1
        # Equally common labels share one value on the component. The nudge keeps them apart.
        return np.asarray(self.matrix @ (axis + 1e-9 * start))

    def other_lines(self, random: np.random.Generator) -> list[Floats]:
        width = self.matrix.shape[1]
        if np.diff(self.matrix.indptr).max() < 2:
            return []
        if (rows := self.coordinates()) is not None:
            from scipy.spatial import KDTree

            return [np.argsort(KDTree(rows, leafsize=2).indices).astype(float)]
        # Min-hashing: items that share labels often agree on the first of them in a random order.
        firsts = (random.random(width)[self.matrix.indices] for _ in range(_MIN_HASHES))
        return [np.minimum.reduceat(np.append(f, 1), self.matrix.indptr[:-1]) for f in firsts]

    def coordinates(self) -> Floats | None:
        count, width = self.matrix.shape
        return self.matrix.toarray() if self.matrix.nnz > count * max(width / 2, 1) else None

    def means(self, solution: Solution) -> Self:
        means = self._sums(solution)
        means.data /= np.repeat(solution.lengths, np.diff(means.indptr))
        return type(self)(means)

    def spreads(self, solution: Solution) -> Floats:
        squares = solution.totals(self._norms[solution.items])
        spreads = squares - _squared_norms(self._sums(solution)) / solution.lengths
        return np.where(spreads > 1e-13 * squares, spreads, 0)  # equal items give exactly 0

    def steps(self) -> Floats:
        return _squared_norms(self.matrix[1:] - self.matrix[:-1])

    def distances(self) -> Floats:
        products = (self.matrix @ self.matrix.T).toarray()
        squares = products.diagonal()
        return np.asarray(np.maximum(np.add.outer(squares, squares) - 2 * products, 0))

    def gaps(self, other: Self) -> Floats:
        point = other.matrix.toarray()[0]
        return np.asarray(np.maximum(self._norms - 2 * (self.matrix @ point) + point @ point, 0))

    def dense(self) -> Floats:
        rows = self.matrix[:, np.unique(self.matrix.indices)].toarray()
        return np.asarray(np.linalg.qr(rows.T).R.T if rows.shape[1] > len(rows) else rows)

    def entries(self) -> tuple[Ints, Ints, Floats]:
        return _entry_rows(self.matrix), self.matrix.indices.astype(np.intp), self.matrix.data

    def scaled(self, factor: float) -> Self:
        return type(self)(self.matrix * factor)

    def magnitude(self) -> float:
        return float(np.abs(self.matrix.data).max(initial=0))

    @cached_property
    def _norms(self) -> Floats:
        return _squared_norms(self.matrix)

    def _sums(self, solution: Solution) -> csr_array:
        ends = np.append(solution.starts, len(solution.items))
        members = np.ones(len(solution.items)), solution.items, ends
        return csr_array(csr_array(members, shape=(len(solution), len(self))) @ self.matrix)


def _entry_rows(matrix: csr_array) -> Ints:
    return np.repeat(np.arange(matrix.shape[0]), np.diff(matrix.indptr))


def _squared_norms(matrix: csr_array) -> Floats:
    return np.bincount(_entry_rows(matrix), matrix.data**2, matrix.shape[0]).astype(float)
