"""The problem that every method solves, and the ways in which a method can fail."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

import numpy as np

from seqdiv_gui.engine.constraints import Constraint, Scope
from seqdiv_gui.engine.features import Points
from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.progress import Progress, silent
from seqdiv_gui.util.arrays import Floats, Ints, Mask, cumcount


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


class Trend(StrEnum):
    """The shapes that a curve can have."""

    RISE = "rise"
    FALL = "fall"
    PEAK = "peak"


class Curve(NamedTuple):
    """Targets for the items of each session, evenly spaced between two values."""

    trend: Trend
    low: float
    high: float

    def targets(self, workers: Ints) -> Floats:
        """Return each session's target, given its worker. Each worker follows the whole curve."""
        steps, last = cumcount(workers), np.bincount(workers)[workers] - 1
        if self.trend is Trend.FALL:
            steps = last - steps
        elif self.trend is Trend.PEAK:
            steps, last = np.minimum(steps, last - steps), last // 2
        heights = np.where(last > 0, steps / last.clip(1), 0.5)
        return np.asarray(self.low + heights * (self.high - self.low))

    def misses(self, points: Points, solution: Solution, workers: Ints) -> Floats:
        """Return, for each session, the mean squared gap between its items and its target."""
        gaps = points.line()[solution.items] - self.targets(workers)[solution.session_of]
        return solution.totals(gaps**2) / solution.lengths


@dataclass(frozen=True, eq=False)
class Objective:
    """Intra or Inter: a point for each item, and whether its score should be low or high."""

    points: Points
    goal: Goal
    curve: Curve | None = field(default=None, kw_only=True)
    """If Inter has one, it scores the gaps from the curve instead of the steps between sessions."""

    def take(self, items: Ints) -> "Objective":
        return Objective(self.points.take(items), self.goal, curve=self.curve)

    def normalised(self) -> "Objective | None":
        """Return it scaled to coordinates near 1, or None if all items are equal."""
        factor, curve = self.points.factor_to_one(), self.curve
        points = self.points.scaled(factor)
        curve = curve and Curve(curve.trend, factor * curve.low, factor * curve.high)
        return Objective(points, self.goal, curve=curve) if points.variance() > 0 else None


@dataclass(frozen=True, eq=False)
class Problem:
    """The task of filling sessions from the items 0 to `count - 1`."""

    count: int
    lengths: Ints
    intra: Objective | None
    inter: Objective | None
    fixed_positions: bool = False
    """Whether each length belongs to its position. Otherwise sessions may go in any order."""
    free_counts: bool = False
    """Whether the lengths are only a first guess. If they add up to `count`, every item is used."""
    constraints: tuple[Constraint, ...] = ()
    groups: Ints | None = None
    """A number for each item. Those with the same one stay together, which needs free counts."""
    originals: Ints | None = None
    """A number for each item. Those with the same one are copies of one original."""
    workers: Ints | None = None
    """The worker of each position, ascending. Inter has no step from one worker to the next."""
    pins: dict[int, int] = field(default_factory=dict)
    """For each pinned item, the index of the session that it must be in."""
    known: Solution | None = None
    """A solution that is known to keep the hard constraints."""
    slack: float = 0.01
    """The share of the best Intra that may be given up for Inter."""
    allowance: float = 0
    """An amount of Intra that may be given up in addition to the slack."""
    seed: int = 0
    effort: float = 1
    """A factor on the number of moves that the search spends on Intra and Inter."""
    is_draft: bool = False
    """Whether to skip the compiled search, and accept any answer within the hard constraints."""

    @property
    def needed(self) -> int:
        """The number of items that the sessions hold."""
        return int(self.lengths.sum())

    @property
    def similar(self) -> bool:
        """Whether Intra is minimised."""
        return self.intra is not None and self.intra.goal is Goal.MIN

    @property
    def curve(self) -> Curve | None:
        return self.inter.curve if self.inter else None

    @property
    def needs_search(self) -> bool:
        """Whether it has workers, free counts or constraints other than caps."""
        has_only_caps = all(constraint.is_cap for constraint in self.constraints)
        return self.free_counts or self.workers is not None or not has_only_caps

    @cached_property
    def pinned_to(self) -> Ints:
        """For each item, the index of the session that it is pinned to, or -1."""
        pinned_to = np.full(self.count, -1)
        pinned_to[list(self.pins)] = list(self.pins.values())
        return pinned_to

    @cached_property
    def unit_of(self) -> Ints:
        """Each item's unit, numbered from 0. A unit is an item, or a group that moves as one."""
        if self.groups is None:
            return np.arange(self.count)
        return np.unique(self.groups, return_inverse=True)[1]

    @cached_property
    def original_of_unit(self) -> Ints:
        """A number for each unit, which is the same for the copies of an item or of a group."""
        originals = np.arange(self.count) if self.originals is None else self.originals
        least = np.full(self.unit_of.max() + 1, originals.max())
        np.minimum.at(least, self.unit_of, originals)
        return least

    @cached_property
    def worker_of(self) -> Ints:
        """The worker of each position, which is 0 if there are none."""
        return np.zeros(len(self.lengths), np.intp) if self.workers is None else self.workers

    @cached_property
    def classes(self) -> Ints:
        """A class for each position. Only sessions of one class may change places."""
        pinned = np.zeros(len(self.lengths))
        pinned[list(self.pins.values())] = [1 + session for session in self.pins.values()]
        bounds = (b for c in self.constraints for b in (c.low, c.high) if len(b) > 1)
        traits = [pinned, self.lengths * self.fixed_positions, self.worker_of, *bounds]
        classes = np.zeros(len(self.lengths), np.intp)
        for trait in traits:
            if (trait != trait[0]).any():
                classes = np.unique(np.c_[classes, trait], axis=0, return_inverse=True)[1].ravel()
        return classes

    @cached_property
    def joins(self) -> Mask:
        """For each position but the last, whether Inter counts the step to the next."""
        return np.asarray(np.diff(self.worker_of) == 0)

    def unit_pins(self) -> Ints:
        """Return a new array with the session that each unit is pinned to, or -1."""
        pinned_to = np.full(self.unit_of.max() + 1, -1)
        pinned_to[self.unit_of[list(self.pins)]] = list(self.pins.values())
        return pinned_to

    def unpinned_lengths(self) -> Ints:
        """Return each session's length, less the items that are pinned to it."""
        pinned = np.array(list(self.pins.values()), np.intp)
        return self.lengths - np.bincount(pinned, minlength=len(self.lengths))

    def scopes(self, scope: Scope) -> Ints:
        """Return the index of the session, worker or sequence to which each position belongs."""
        if scope in (Scope.SESSION, Scope.PAIR):
            return np.arange(len(self.lengths))
        return self.worker_of if scope is Scope.WORKER else np.zeros(len(self.lengths), np.intp)

    def constrained(self, *constraints: Constraint) -> "Problem":
        return replace(self, constraints=(*self.constraints, *constraints))

    def without_objectives(self) -> "Problem":
        return replace(self, intra=None, inter=None)

    def penalties(self, constraint: Constraint, solution: Solution) -> Floats:
        return constraint.penalties(solution, self.scopes(constraint.scope))

    def admits(self, solution: Solution) -> bool:
        """Return whether no constraint's penalty exceeds what it is `allowed`."""
        return all(self.penalties(c, solution).sum() <= c.allowed for c in self.constraints)

    def limit(self, best: float) -> float:
        """Return the highest Intra cost that is within the slack of the best."""
        return best + self.slack * abs(best) + self.allowance if self.inter else best

    def costs(self, solution: Solution) -> tuple[float, float]:
        """Return Intra and Inter, signed so that less is better, and 0 where off."""
        intra = self.intra.goal.sign * self.intra.points.intra(solution) if self.intra else 0
        if not self.inter:
            return intra, 0
        if self.curve:
            misses = self.curve.misses(self.inter.points, solution, self.worker_of)
            return intra, float(misses.sum())
        steps = self.inter.points.means(solution).steps()
        return intra, self.inter.goal.sign * float(steps[self.joins].sum())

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
        known = self.known and self.known.indexed_in(items, self.count)
        return replace(
            self,
            count=len(items),
            intra=self.intra.take(items) if self.intra else None,
            inter=self.inter.take(items) if self.inter else None,
            constraints=tuple(constraint.take(items) for constraint in self.constraints),
            groups=None if self.groups is None else self.groups[items],
            originals=None if self.originals is None else self.originals[items],
            pins=dict(zip(pinned.tolist(), pinned_to[pinned].tolist(), strict=True)),
            known=known if known and known.items.min() >= 0 else None,
        )


@dataclass(frozen=True)
class Callbacks:
    """A method's callbacks: one for progress, and one for each improved solution."""

    progress: Progress = silent
    improved: Callable[[Solution], None] = lambda solution: None


class NoWayFound(Exception):
    """No solution within the hard constraints was found, though there may be one."""


class NoDraft(Exception):
    """No draft within the hard constraints was found. The search may still find a solution."""


class TooLarge(Exception):
    """There are too many solutions to try them all."""

    def __init__(self, problem: Problem) -> None:
        self.items, self.sessions = problem.count, len(problem.lengths)
