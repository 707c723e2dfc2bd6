"""Points with many coordinates, most of them zero. Apart because importing scipy takes time."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.sparse import csr_array

from seqdiv_gui.engine.arrays import Floats, Ints
from seqdiv_gui.engine.groups import Groups
from seqdiv_gui.engine.points import Points

_POWER_ROUNDS = 100


@dataclass(frozen=True, eq=False)
class Vectors(Points):
    """One sparse row for each item."""

    matrix: csr_array

    @classmethod
    def one_hot(cls, codes: Ints) -> Self:
        """A 1 in the column of each item's label. A negative code gives an empty row."""
        known = codes >= 0
        ends = np.concatenate([[0], np.cumsum(known)])
        shape = len(codes), int(codes.max(initial=0)) + 1
        return cls(csr_array((np.ones(ends[-1]), codes[known], ends), shape=shape))

    def __len__(self) -> int:
        return self.matrix.shape[0]

    def take(self, items: Ints) -> Self:
        return type(self)(self.matrix[items])

    def line(self) -> Floats:
        """The first principal component, by power iteration, so that nothing becomes dense."""
        gram = self.matrix.T @ self.matrix / len(self)
        mean = self.matrix.sum(axis=0) / len(self)
        axis = start = np.random.default_rng(0).standard_normal(len(mean))
        for _ in range(_POWER_ROUNDS):
            axis = gram @ axis - mean * (mean @ axis)
            axis /= np.linalg.norm(axis) or 1
        # Equally common labels share one value on the component. The nudge keeps them apart.
        return np.asarray(self.matrix @ (axis + 1e-9 * start))

    def means(self, groups: Groups) -> Self:
        means = self._sums(groups)
        means.data /= np.repeat(groups.lengths, np.diff(means.indptr))
        return type(self)(means)

    def spreads(self, groups: Groups) -> Floats:
        squares = groups.totals(_squares(self.matrix)[groups.items])
        return np.maximum(squares - _squares(self._sums(groups)) / groups.lengths, 0)

    def steps(self) -> Floats:
        return _squares(self.matrix[1:] - self.matrix[:-1])

    def distances(self) -> Floats:
        products = (self.matrix @ self.matrix.T).toarray()
        squares = products.diagonal()
        return np.asarray(np.maximum(np.add.outer(squares, squares) - 2 * products, 0))

    def _sums(self, groups: Groups) -> csr_array:
        ends = np.append(groups.starts, len(groups.items))
        members = np.ones(len(groups.items)), groups.items, ends
        return csr_array(csr_array(members, shape=(len(groups), len(self))) @ self.matrix)


def _squares(matrix: csr_array) -> Floats:
    return np.asarray(matrix.multiply(matrix).sum(axis=1))
