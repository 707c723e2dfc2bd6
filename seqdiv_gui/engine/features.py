"""The items' features as points in space, and Intra and Inter computed on them."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Self

import numpy as np

from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.util.arrays import Floats, Ints


class Points(ABC):
    """One vector for each item. Every distance here is a squared one."""

    @abstractmethod
    def __len__(self) -> int: ...

    @abstractmethod
    def take(self, items: Ints) -> Self: ...

    @abstractmethod
    def line(self) -> Floats:
        """Return the points projected onto one dimension, for sorting and the paper's methods."""

    @abstractmethod
    def means(self, solution: Solution) -> Self:
        """Return each session's mean, as a point."""

    @abstractmethod
    def spreads(self, solution: Solution) -> Floats:
        """Return, for each session, its items' summed distance from their mean."""

    @abstractmethod
    def steps(self) -> Floats:
        """Return the distance from each point to the next."""

    @abstractmethod
    def distances(self) -> Floats:
        """Return the square matrix of all distances. Use it only on few points."""

    @abstractmethod
    def gaps(self, other: Self) -> Floats:
        """Return the distance of every point from the single point in `other`."""

    @abstractmethod
    def dense(self) -> Floats:
        """Return a dense row for each point, with the same distances. Use it only on few points."""

    @abstractmethod
    def entries(self) -> tuple[Ints, Ints, Floats]:
        """Return the coordinates' items, columns and values. Those that are 0 may be absent."""

    @abstractmethod
    def scaled(self, factor: float) -> Self: ...

    @abstractmethod
    def magnitude(self) -> float:
        """Return the largest absolute coordinate."""

    def other_lines(self, random: np.random.Generator) -> list[Floats]:
        """Return further sort keys for the items, each bringing other similar ones together."""
        return []

    def coordinates(self) -> Floats | None:
        """Return a dense row for each point if they are several numbers each, and not labels."""
        return None

    def factor_to_one(self) -> float:
        """Return a power of two, which loses no precision, that scales `magnitude` near 1."""
        return 2.0 ** -max(math.frexp(self.magnitude())[1], -1000)

    def centre(self) -> Self:
        """Return the mean of all the points, as one point."""
        return self.means(Solution.single(len(self)))

    def variance(self) -> float:
        return self.intra(Solution.single(len(self))) / len(self)

    def intra(self, solution: Solution) -> float:
        return float(self.spreads(solution).sum())

    def inter(self, solution: Solution) -> float:
        return float(self.means(solution).steps().sum())


@dataclass(frozen=True, eq=False)
class Numbers(Points):
    """Points on a line."""

    values: Floats

    @classmethod
    def centred(cls, values: Floats) -> Self:
        """Subtract a middle value, so that timestamps lose no precision. NaNs stay.

        Decimals are subtracted as whole numbers. Adding a constant to them all then changes no bit
        here, and so none of a search's choices.
        """
        known = values[~np.isnan(values)]
        middle = np.partition(known, len(known) // 2)[len(known) // 2]
        for scale in 10.0 ** np.arange(10):
            if all(_are_whole(part * scale) for part in (known[:100], known)):
                return cls((np.round(values * scale) - np.round(middle * scale)) / scale)
        return cls(values - middle)

    def __len__(self) -> int:
        return len(self.values)

    def take(self, items: Ints) -> Self:
        return type(self)(self.values[items])

    def line(self) -> Floats:
        return self.values

    def means(self, solution: Solution) -> Self:
        firsts, offsets = self._from_first(solution)
        return type(self)(firsts + solution.totals(offsets) / solution.lengths)

    def spreads(self, solution: Solution) -> Floats:
        _, offsets = self._from_first(solution)
        offsets -= np.repeat(solution.totals(offsets) / solution.lengths, solution.lengths)
        return solution.totals(offsets**2)

    def steps(self) -> Floats:
        return np.diff(self.values) ** 2

    def distances(self) -> Floats:
        return np.subtract.outer(self.values, self.values) ** 2

    def gaps(self, other: Self) -> Floats:
        return (self.values - other.values) ** 2

    def dense(self) -> Floats:
        return self.values[:, None]

    def entries(self) -> tuple[Ints, Ints, Floats]:
        return np.arange(len(self)), np.zeros(len(self), np.intp), self.values

    def scaled(self, factor: float) -> Self:
        return type(self)(self.values * factor)

    def magnitude(self) -> float:
        return float(np.abs(self.values).max())

    def _from_first(self, solution: Solution) -> tuple[Floats, Floats]:
        # Measured from its first item, a session of equal values has a spread of exactly 0.
        values = self.values[solution.items]
        firsts = values[solution.starts]
        return firsts, values - np.repeat(firsts, solution.lengths)


def _are_whole(values: Floats) -> bool:
    size = np.abs(values)
    return bool(size.max() < 2**49 and (np.abs(values - np.round(values)) <= size * 2**-51).all())
