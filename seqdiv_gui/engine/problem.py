"""The question that every method answers."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from enum import StrEnum
from functools import cached_property

import numpy as np

from seqdiv_gui.engine.features import Numbers, Points
from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.progress import Progress, silent
from seqdiv_gui.util.arrays import Ints


class Goal(StrEnum):
    MIN = "min"
    MAX = "max"

    @property
    def sign(self) -> int:
        """Multiplying a score by this gives a cost, of which less is always better."""
        return 1 if self is Goal.MIN else -1

    @property
    def opposite(self) -> "Goal":
        return Goal.MAX if self is Goal.MIN else Goal.MIN


@dataclass(frozen=True, eq=False)
class Objective:
    points: Points
    goal: Goal

    def take(self, items: Ints) -> "Objective":
        return Objective(self.points.take(items), self.goal)

    def normalised(self) -> "Objective | None":
        """With coordinates near 1. None where all items agree."""
        points = self.points.scaled(self.points.factor_to_one())
        return Objective(points, self.goal) if points.variance() > 0 else None


@dataclass(frozen=True, eq=False)
class Cap:
    """No session may hold more than `most` items with one label."""

    labels: Ints
    """A column for each item, listing its labels and padded with -1."""
    most: int

    def take(self, items: Ints) -> "Cap":
        return Cap(self.labels[:, items], self.most)

    def broken(self, solution: Solution) -> Ints:
        """The sessions that exceed it."""
        labels = self.labels[:, solution.items]
        pairs = (labels * len(solution) + solution.session_of)[labels >= 0]
        found, counts = np.unique(pairs, return_counts=True)
        return np.unique(found[counts > self.most] % len(solution))


@dataclass(frozen=True, eq=False)
class Problem:
    """Fill sessions of the given lengths from the items `0 ... count - 1`."""

    count: int
    lengths: Ints
    intra: Objective | None
    inter: Objective | None
    fixed_positions: bool = False
    """Whether each length belongs to its position, or may go anywhere in the sequence."""
    caps: tuple[Cap, ...] = ()
    pins: dict[int, int] = field(default_factory=dict)
    """The position of the session in which an item must be."""
    slack: float = 0.01
    """The share of the best Intra that may be given up for Inter."""
    allowance: float = 0
    """So much Intra may be given up besides."""
    seed: int = 0

    @property
    def needed(self) -> int:
        return int(self.lengths.sum())

    @property
    def similar(self) -> bool:
        return self.intra is not None and self.intra.goal is Goal.MIN

    @property
    def sorts_freely(self) -> bool:
        """Whether Inter is on numbers and any session may stand anywhere."""
        tied = self.pins or (self.fixed_positions and np.ptp(self.lengths) > 0)
        return self.inter is not None and isinstance(self.inter.points, Numbers) and not tied

    @cached_property
    def pinned_to(self) -> Ints:
        """For each item the position that it is pinned to, or -1."""
        pinned_to = np.full(self.count, -1)
        pinned_to[list(self.pins)] = list(self.pins.values())
        return pinned_to

    def classes(self, solution: Solution) -> Ints:
        """Sessions may change places only with others of their class."""
        classes = (
            solution.lengths.copy() if self.fixed_positions else np.zeros(len(solution), np.intp)
        )
        held = np.array(list(self.pins.values()), np.intp)
        classes[held] = -1 - held
        return classes

    def keeps_caps(self, solution: Solution) -> bool:
        return not any(len(cap.broken(solution)) for cap in self.caps)

    def limit(self, best: float) -> float:
        """The highest Intra cost that is good enough, given the lowest."""
        return best + self.slack * abs(best) + self.allowance if self.inter else best

    def costs(self, solution: Solution) -> tuple[float, float]:
        """Intra and Inter, signed so that less is better, and 0 where off."""
        return (
            self.intra.goal.sign * self.intra.points.intra(solution) if self.intra else 0,
            self.inter.goal.sign * self.inter.points.inter(solution) if self.inter else 0,
        )

    def normalised(self) -> "Problem":
        """With the same best answers, in the form that every method expects."""
        intra, inter = (
            objective and objective.normalised() for objective in (self.intra, self.inter)
        )
        return replace(self, intra=intra, inter=inter)

    def take(self, items: Ints) -> "Problem":
        """The same problem on fewer items. The pins of the others are dropped."""
        pinned_to = self.pinned_to[items]
        pinned = np.flatnonzero(pinned_to >= 0)
        return replace(
            self,
            count=len(items),
            intra=self.intra.take(items) if self.intra else None,
            inter=self.inter.take(items) if self.inter else None,
            caps=tuple(cap.take(items) for cap in self.caps),
            pins=dict(zip(pinned.tolist(), pinned_to[pinned].tolist(), strict=True)),
        )


@dataclass(frozen=True)
class Callbacks:
    """Who hears of a method's progress, and of each answer that beats the one before."""

    progress: Progress = silent
    improved: Callable[[Solution], None] = lambda solution: None


class CapsNotMet(Exception):
    """No composition within the caps was found."""


class TooLarge(Exception):
    """There are too many compositions to try them all."""

    def __init__(self, problem: Problem) -> None:
        self.items, self.sessions = problem.count, len(problem.lengths)
