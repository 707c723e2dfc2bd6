"""The rule `--total COLUMN=LOW..HIGH`, on each session's sum, and `--total COLUMN=even`."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeGuard

import numpy as np

from seqdiv_gui.engine.constraints import Constraint
from seqdiv_gui.engine.problem import Problem
from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.errors import RecipeError
from seqdiv_gui.model.library.columns import Column, Kind, NumberColumn, Role
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.parsing.numbers import number, seconds
from seqdiv_gui.model.rules.rule import (
    ChoiceInput,
    Counts,
    Form,
    Rule,
    TextInput,
    Violation,
)
from seqdiv_gui.util.arrays import Floats, Ints, Mask
from seqdiv_gui.util.text import exact_span

EVEN = "even"
_ROUNDING = 1e-8
_EVEN_TOLERANCE, _EVEN_TARGET = 0.01, 0.0002
"""How far even sums may differ, as a share of their mean: to pass, and as the search's target."""


@dataclass(frozen=True, eq=False)
class Total(Rule):
    """A rule on each session's sum of a column. `parse` returns one of its two subclasses."""

    keyword = "total"
    metavar = "COLUMN=LOW..HIGH|even"
    help = "each set's sum, such as duration=..20:00; without -l the counts are free"
    title = "Total in each {session}"
    counts = Counts.FREE_UNLESS_GIVEN
    sees_checks = True

    column: NumberColumn

    @classmethod
    def parse(cls, text: str, library: Library) -> "Total":
        name, _, wanted = text.rpartition("=")
        low, dots, high = wanted.strip().partition("..")
        mistake = RecipeError(
            f"The total is '{text}'. Write a column and a range or '{EVEN}', as in"
            f" duration=15:00..20:00, reward=..2.5 or words={EVEN}."
        )
        if not name or not ((dots and (low or high)) or low.lower() == EVEN):
            raise mistake
        column = library.column(name)
        if not _can_be_summed(column):
            raise RecipeError(
                f"'{column.name}' has no amounts to add up. Choose numbers or durations."
            )
        if not dots:
            return EvenTotal(library, column)
        read = seconds if column.kind is Kind.DURATION or ":" in wanted else number
        ends = read(low.strip()) if low else -math.inf, read(high.strip()) if high else math.inf
        if not ends[0] <= ends[1]:
            raise mistake
        return TotalInRange(library, column, *ends)

    @classmethod
    def form(cls, library: Library) -> Form | None:
        if not (columns := {c.name: c for c in library.selectable if _can_be_summed(c)}):
            return None

        def write(name: str, *ends: str) -> str:
            is_time = columns[name].kind is Kind.DURATION
            # People think of a set's time in minutes, and a bare number would be seconds.
            low, high = (
                f"{end} min" if is_time and end[-1:].isdigit() and ":" not in end else end
                for end in ends
            )
            return f"{name}={low}..{high}" if low or high else f"{name}={EVEN}"

        default = min(columns, key=lambda name: columns[name].role is not Role.DURATION)
        question = (
            f"What should each {library.domain.session} add up to? Times are in minutes."
            " Without limits, the totals are made as even as they can be."
        )
        limits = TextInput("At least", "No limit"), TextInput("At most", "No limit")
        return Form(question, [ChoiceInput("Total of", list(columns), default), *limits], write)

    @property
    def columns(self) -> list[NumberColumn]:
        return [self.column]

    def needed_columns(self, *, fill: bool) -> list[NumberColumn]:
        return [] if fill else [self.column]

    @cached_property
    def of_checks(self) -> Floats:
        """What the checks add to each session's sum, or a single amount if all are equal."""
        if not (checks := self.checks):
            return np.zeros(1)
        sums = np.bincount(checks.session_of, self.values[checks.rows], checks.sessions)
        return sums.astype(float)[: None if np.ptp(sums) else 1]

    @cached_property
    def values(self) -> Floats:
        return self.column.filled().numbers

    def sums(self, sessions: Solution) -> Floats:
        return sessions.totals(self.values[sessions.items])

    def written(self, amount: float) -> str:
        """Format a sum without rounding, which could make it look as if it were in the range."""
        if self.column.kind is Kind.DURATION:
            return exact_span(amount)
        return self.column.money(amount) if self.column.currency else f"{amount:,.10g}"


@dataclass(frozen=True, eq=False)
class TotalInRange(Total):
    low: float
    high: float

    def describe(self) -> str:
        low, high = (math.isfinite(end) and self.written(end) for end in (self.low, self.high))
        amount = (
            f"{low} to {high}" if low and high else f"at least {low}" if low else f"at most {high}"
        )
        return f"A total {self.column.spoken_name} of {amount}"

    def remedy(self) -> str:
        return f"widen the total, or ask for another number of {self.library.domain.session.many}"

    def violations(self, sessions: Solution, pool: Ints) -> list[Violation]:
        sums = self.sums(sessions)
        wrong = np.flatnonzero(~self._fits(sums)).tolist()
        return [Violation(index, self.written(sums[index])) for index in wrong]

    def admits(self, sessions: Solution, position: int) -> Mask:
        return self._fits(self.values[sessions.companions(position)].sum() + self.values)

    def session_range(self, rows: Ints) -> tuple[int, int]:
        total, checks = float(self.values[rows].sum()), float(self.of_checks.mean())
        low, high = self.low - checks, self.high - checks
        least = total / high * (1 - _ROUNDING) if high > 0 else 1
        most = total / low * (1 + _ROUNDING) if low > 0 else len(rows)
        return math.ceil(min(least, len(rows))), math.floor(min(most, len(rows)))

    def constrain(self, problem: Problem, rows: Ints) -> Problem:
        self._check_items(problem, rows)
        self._check_sums(problem, np.sort(self.values[rows]))
        low, high = self.low - self.of_checks, self.high - self.of_checks
        return problem.constrained(Constraint.on_numbers(self.values[rows], low, high))

    def _fits(self, sums: Floats) -> Mask:
        return ~(self._is_over(sums) | self._is_under(sums))

    def _is_over(self, sums: Floats) -> Mask:
        return np.asarray(sums > self.high + _ROUNDING * abs(self.high))

    def _is_under(self, sums: Floats) -> Mask:
        return np.asarray(sums < self.low - _ROUNDING * abs(self.low))

    def _check_items(self, problem: Problem, rows: Ints) -> None:
        """Refuse an item, a group or a session's pins that exceed the range by themselves."""
        values, domain = self.values[rows], self.library.domain
        if values.min() < 0:
            return
        if self._is_over(self.of_checks).any():
            raise self.refusal(
                f"the checks of a {domain.session} come to {self.written(self.of_checks.max())}"
                " by themselves. Raise the total, or ask for fewer checks."
            )
        sums = np.bincount(problem.unit_of, values) + self.of_checks.min()
        if self._is_over(sums).any() and problem.needed == problem.count:
            members = rows[problem.unit_of == sums.argmax()]
            name = self.library.quoted(members[0])
            others = [f"its group of {len(members):,}"] * (len(members) > 1)
            others += ["the checks"] * bool(self.of_checks.any())
            company = f"with {' and '.join(others)}" if others else "alone"
            raise self.refusal(
                f"{name} {company} has {self.written(sums.max())}. Raise the total, or leave out"
                f" such {domain.item.many} with a filter."
            )
        slots = len(problem.lengths) + 1
        pinned = np.bincount(problem.pinned_to + 1, values, slots)[1:] + self.of_checks
        if self._is_over(pinned).any():
            raise self.refusal(
                f"what is pinned or locked in {domain.session} {pinned.argmax() + 1} has"
                f" {self.written(pinned.max())}. Raise the total, or release some."
            )

    def _check_sums(self, problem: Problem, ranked: Floats) -> None:
        """Refuse if the smallest items are too much for the range, or the largest too little."""
        item, session = self.library.domain.item, self.library.domain.session
        k, is_free = len(problem.lengths), problem.free_counts
        trials = [(k, problem.needed)] * (problem.needed == problem.count or not is_free)
        if not is_free:
            trials += [(1, int(problem.lengths.max())), (1, int(problem.lengths.min()))]
        for sessions, count in trials:
            checks = np.sort(np.broadcast_to(self.of_checks, k))
            least = ranked[:count].sum() + checks[:sessions].sum()
            most = ranked[-count:].sum() + checks[-sessions:].sum()
            come_to = "and the checks come to" if checks.any() else "come to"
            smallest, largest = ("smallest ", "largest ") if count < problem.count else ("", "")
            if self._is_over(least / sessions):
                raise self.refusal(
                    f"the {smallest}{item.count(count)} {come_to} {self.written(least)}, and"
                    f" {session.count(sessions)} can hold {self.written(sessions * self.high)}."
                    f" Raise the total, or ask for {'more' if is_free else 'shorter'}"
                    f" {session.many}."
                )
            if self._is_under(most / sessions):
                raise self.refusal(
                    f"the {largest}{item.count(count)} {come_to} {self.written(most)}, and"
                    f" {session.count(sessions)} would need {self.written(sessions * self.low)}."
                    f" Lower the total, or ask for {'fewer' if is_free else 'longer'}"
                    f" {session.many}."
                )


class EvenTotal(Total):
    is_soft = True

    def describe(self) -> str:
        return f"An even total {self.column.spoken_name}"

    def violations(self, sessions: Solution, pool: Ints) -> list[Violation]:
        sums = self.sums(sessions)
        allowed = max(_step(self.values[pool]), _EVEN_TOLERANCE * float(np.abs(sums).mean()))
        if np.ptp(sums) <= allowed * (1 + 1e-6):
            return []
        return [Violation(int(n), self.written(sums[n])) for n in (sums.argmin(), sums.argmax())]

    def constrain(self, problem: Problem, rows: Ints) -> Problem:
        values = self.values[rows]
        mean = float(values.mean() * problem.needed / len(problem.lengths) + self.of_checks.mean())
        step = _step(np.append(values, self.of_checks))
        width = _EVEN_TARGET * float(np.abs(values).mean() * problem.lengths.mean())
        low, high = mean - width / 2, mean + width / 2
        if step > width:
            low, high = (step * end(round(mean / step, 6)) for end in (math.floor, math.ceil))
        bounds = low - self.of_checks, high - self.of_checks
        constraint = Constraint.on_numbers(values, *bounds, max(step, width))
        return problem.constrained(replace(constraint, is_soft=True))


def _can_be_summed(column: Column) -> TypeGuard[NumberColumn]:
    if not isinstance(column, NumberColumn) or column.kind is Kind.DATE:
        return False
    return not (column.missing.all() or column.is_too_large)


def _step(values: Floats) -> float:
    """Return the greatest common divisor of the values, or 0 if they have too many decimals."""
    for scale in 10.0 ** np.arange(5):
        whole = np.round(values * scale)
        if np.abs(whole).max() < 2**53 and np.allclose(whole, values * scale, rtol=0, atol=1e-6):
            return float(np.gcd.reduce(whole.astype(np.int64)) / scale)
    return 0
