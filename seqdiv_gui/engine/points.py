"""What a dimension is to the engine, and the two scores."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Self

import numpy as np

from seqdiv_gui.engine.arrays import Floats, Ints
from seqdiv_gui.engine.groups import Groups


class Points(ABC):
    """One vector for each item. Every distance here is a squared one."""

    @abstractmethod
    def __len__(self) -> int: ...

    @abstractmethod
    def take(self, items: Ints) -> Self: ...

    @abstractmethod
    def line(self) -> Floats:
        """One number for each item, for the methods that need numbers."""

    @abstractmethod
    def means(self, groups: Groups) -> Self:
        """One point for each session."""

    @abstractmethod
    def spreads(self, groups: Groups) -> Floats:
        """For each session, its items' summed distance from their mean."""

    @abstractmethod
    def steps(self) -> Floats:
        """The distance from each point to the next."""

    @abstractmethod
    def distances(self) -> Floats:
        """The square matrix of all distances, so only for few points."""

    def intra(self, groups: Groups) -> float:
        return float(self.spreads(groups).sum())

    def inter(self, groups: Groups) -> float:
        return float(self.means(groups).steps().sum())


@dataclass(frozen=True, eq=False)
class Numbers(Points):
    """Points on a line."""

    values: Floats

    def __len__(self) -> int:
        return len(self.values)

    def take(self, items: Ints) -> Self:
        return type(self)(self.values[items])

    def line(self) -> Floats:
        return self.values

    def means(self, groups: Groups) -> Self:
        firsts, offsets = self._from_first(groups)
        return type(self)(firsts + groups.totals(offsets) / groups.lengths)

    def spreads(self, groups: Groups) -> Floats:
        _, offsets = self._from_first(groups)
        offsets -= np.repeat(groups.totals(offsets) / groups.lengths, groups.lengths)
        return groups.totals(offsets**2)

    def steps(self) -> Floats:
        return np.diff(self.values) ** 2

    def distances(self) -> Floats:
        return np.subtract.outer(self.values, self.values) ** 2

    def _from_first(self, groups: Groups) -> tuple[Floats, Floats]:
        # Measured from its first item, a session of equal values has a spread of exactly 0.
        values = self.values[groups.items]
        firsts = values[groups.starts]
        return firsts, values - np.repeat(firsts, groups.lengths)
