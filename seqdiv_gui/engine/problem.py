"""The question that every method answers."""

from dataclasses import dataclass, replace
from enum import StrEnum

from seqdiv_gui.engine.arrays import Ints
from seqdiv_gui.engine.points import Points


class Goal(StrEnum):
    MIN = "min"
    MAX = "max"

    @property
    def sign(self) -> int:
        """Multiplying a score by this gives a cost, of which less is always better."""
        return 1 if self is Goal.MIN else -1


@dataclass(frozen=True, eq=False)
class Objective:
    points: Points
    goal: Goal

    def take(self, items: Ints) -> "Objective":
        return Objective(self.points.take(items), self.goal)


@dataclass(frozen=True, eq=False)
class Problem:
    """Fill sessions of the given lengths from the items `0 ... count - 1`."""

    count: int
    lengths: Ints
    intra: Objective | None
    inter: Objective | None
    fixed_positions: bool = False
    """Whether each length belongs to its position, or may go anywhere in the sequence."""
    seed: int = 0

    @property
    def needed(self) -> int:
        return int(self.lengths.sum())

    def take(self, items: Ints) -> "Problem":
        return replace(
            self,
            count=len(items),
            intra=self.intra.take(items) if self.intra else None,
            inter=self.inter.take(items) if self.inter else None,
        )
