"""Columns that hold a list of numbers for each item: embeddings, sound and topic."""

from abc import abstractmethod
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray

from seqdiv_gui.engine.features import Points
from seqdiv_gui.model.library.columns import Dimension, Kind, NumberColumn
from seqdiv_gui.progress import Progress, silent
from seqdiv_gui.util.arrays import Floats, Mask, evenly_sampled

_DECIMALS = 4
_ROWS_FOR_AN_AXIS = 5000


@dataclass(frozen=True, eq=False, kw_only=True)
class VectorColumn(Dimension):
    """A column with a point of several dimensions for each item."""

    kind: Kind = Kind.VECTOR
    gaps: Mask

    @abstractmethod
    def vectors(self, progress: Progress = silent) -> Floats:
        """Return a vector for every row. A missing value gets a neutral one."""

    @property
    def missing(self) -> Mask:
        return self.gaps

    def filled(self, rows: Mask | bool = True) -> Self:
        return replace(self, gaps=self.gaps & np.logical_not(rows))

    @cached_property
    def points(self) -> Points:
        from seqdiv_gui.engine.sparse_features import Vectors  # scipy loads only when it is needed

        return Vectors.of_rows(self.vectors())

    @cached_property
    def identities(self) -> Floats:
        vectors = self.vectors()
        return np.asarray((vectors * np.random.default_rng(0).random(vectors.shape[1])).sum(axis=1))

    @cached_property
    def first_component(self) -> NumberColumn:
        """The first principal component: the one number that tells the items apart best."""
        known = self.vectors()[~self.missing]
        numbers = np.full(len(self.cells), np.nan)
        if len(known):
            known -= known.mean(axis=0)
            axis = principal_axes(evenly_sampled(known, _ROWS_FOR_AN_AXIS), 1)
            numbers[~self.missing] = known @ axis[:, 0]
        return NumberColumn(
            name=f"{self.name} (main axis)",
            header=None,
            kind=Kind.NUMBER,
            role=None,
            cells=self.cells,
            numbers=numbers,
        )

    def value(self, row: int) -> list[float] | None:
        return None if self.missing[row] else list(self.vectors()[row].tolist())


@dataclass(frozen=True, eq=False, kw_only=True)
class EmbeddingColumn(VectorColumn):
    """The user's own vectors, which are used as they are."""

    matrix: Floats

    def vectors(self, progress: Progress = silent) -> Floats:
        return self.matrix


class DerivedVectorColumn(VectorColumn):
    """Unit vectors that SeqDiv computes. The cells hold no numbers to show or match.

    Computing them is slow, so merely listing the column must not call `vectors`.
    """


def principal_axes(centred: NDArray[np.floating], count: int) -> Floats:
    """Return as columns the `count` directions in which the rows vary most."""
    scaled = centred / (np.abs(centred).max() or 1)  # or squares could overflow
    axes = np.linalg.eigh((scaled.T @ scaled).astype(float)).eigenvectors[:, ::-1][:, :count]
    return with_fixed_signs(axes)


def with_fixed_signs(axes: Floats) -> Floats:
    """Flip each column so that its largest entry is positive, since solvers' signs differ."""
    largest = axes[np.abs(axes).argmax(axis=0), np.arange(axes.shape[1])]
    return np.asarray(axes * np.where(largest < 0, -1, 1))


def unit_rows(rows: NDArray[np.floating], shortest: float) -> Floats:
    """Scale each row to length 1, or to 0 if it is under `shortest` and so only rounding error."""
    lengths = np.linalg.norm(rows, axis=1, keepdims=True).astype(float)
    return np.asarray((rows / np.where(lengths < shortest, np.inf, lengths)).round(_DECIMALS) + 0.0)
