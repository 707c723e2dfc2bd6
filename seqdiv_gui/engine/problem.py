"""The problem that every method solves, and the ways in which a method can fail."""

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
    """Whether a score is to be minimised or maximised."""

    MIN = "min"
    MAX = "max"

    @property
    def sign(self) -> int:
        """The factor that turns a score into a cost, of which less is always better."""
        return 1 if self is Goal.MIN else -1

    @property
    def opposite(self) -> "Goal":
        return Goal.MAX if self is Goal.MIN else Goal.MIN


@dataclass(frozen=True, eq=False)
class Objective:
    """Intra or Inter: a point for each item, and whether its score should be low or high."""

    points: Points
    goal: Goal

    def take(self, items: Ints) -> "Objective":
        return Objective(self.points.take(items), self.goal)

    def normalised(self) -> "Objective | None":
        """Return it scaled to coordinates near 1, or None if all items are equal."""
        points = self.points.scaled(self.points.factor_to_one())
        return Objective(points, self.goal) if points.variance() > 0 else None


@dataclass(frozen=True, eq=False)
class Cap:
    """A constraint that no session holds more than `most` items with one label."""

    labels: Ints
    """A column for each item, listing its labels and padded with -1."""
    most: int

    def take(self, items: Ints) -> "Cap":
        return Cap(self.labels[:, items], self.most)

    def broken(self, solution: Solution) -> Ints:
        """Return the sessions that exceed the cap."""
        labels = self.labels[:, solution.items]
        pairs = (labels * len(solution) + solution.session_of)[labels >= 0]
        found, counts = np.unique(pairs, return_counts=True)
        return np.unique(found[counts > self.most] % len(solution))


@dataclass(frozen=True, eq=False)
class Problem:
    """The task of filling sessions of the given lengths from the items 0 to `count - 1`."""

    count: int
    lengths: Ints
    intra: Objective | None
    inter: Objective | None
    fixed_positions: bool = False
    """Whether each length belongs to its position, or may go anywhere in the sequence."""
    caps: tuple[Cap, ...] = ()
    pins: dict[int, int] = field(default_factory=dict)
    """For each pinned item, the index of the session that it must be in."""
    slack: float = 0.01
    """The share of the best Intra that may be given up for Inter."""
    allowance: float = 0
    """An amount of Intra that may be given up in addition to the slack."""
    seed: int = 0

    @property
    def needed(self) -> int:
        """The number of items that the sessions hold."""
        return int(self.lengths.sum())

    @property
    def similar(self) -> bool:
        """Whether Intra is minimised."""
        return self.intra is not None and self.intra.goal is Goal.MIN

    @property
    def sorts_freely(self) -> bool:
        """Whether Inter is on numbers and any session may stand anywhere."""
        tied = self.pins or (self.fixed_positions and np.ptp(self.lengths) > 0)
        return self.inter is not None and isinstance(self.inter.points, Numbers) and not tied

    @cached_property
    def pinned_to(self) -> Ints:
        """For each item, the index of the session that it is pinned to, or -1."""
        pinned_to = np.full(self.count, -1)
        pinned_to[list(self.pins)] = list(self.pins.values())
        return pinned_to

    def classes(self, solution: Solution) -> Ints:
        """Return a class for each session. Only sessions of one class may change places."""
        classes = (
            solution.lengths.copy() if self.fixed_positions else np.zeros(len(solution), np.intp)
        )
        with_pins = np.array(list(self.pins.values()), np.intp)
        classes[with_pins] = -1 - with_pins
        return classes

    def keeps_caps(self, solution: Solution) -> bool:
        return not any(len(cap.broken(solution)) for cap in self.caps)

    def limit(self, best: float) -> float:
        """Return the highest Intra cost that is within the slack of the best."""
        return best + self.slack * abs(best) + self.allowance if self.inter else best

    def costs(self, solution: Solution) -> tuple[float, float]:
        """Return Intra and Inter, signed so that less is better, and 0 where off."""
        return (
            self.intra.goal.sign * self.intra.points.intra(solution) if self.intra else 0,
            self.inter.goal.sign * self.inter.points.inter(solution) if self.inter else 0,
        )

    def normalised(self) -> "Problem":
        """Return the problem with its objectives scaled, as every method expects."""
        intra, inter = (
            objective and objective.normalised() for objective in (self.intra, self.inter)
        )
        return replace(self, intra=intra, inter=inter)

    def take(self, items: Ints) -> "Problem":
        """Return the problem on just these items. The pins of the others are dropped."""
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
    """How a method reports its progress, and each solution that beats the one before."""

    progress: Progress = silent
    improved: Callable[[Solution], None] = lambda solution: None


class CapsNotMet(Exception):
    """No solution within the caps was found."""


class TooLarge(Exception):
    """There are too many solutions to try them all."""

    def __init__(self, problem: Problem) -> None:
        self.items, self.sessions = problem.count, len(problem.lengths)
