"""The rule `--minutes N`: the sequence lasts that long, in sessions of about one length."""

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from seqdiv_gui.engine.constraints import Constraint, Scope
from seqdiv_gui.engine.problem import Problem
from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.errors import RecipeError
from seqdiv_gui.model.library.columns import NumberColumn, Role
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.rules.rule import CountInput, Counts, Form, Rule, Violation
from seqdiv_gui.util.arrays import Floats, Ints, Mask
from seqdiv_gui.util.text import exact_span, span

_TOLERANCE_SHARE, _TOLERANCE_SECONDS = 0.01, 30
"""The total time may miss its target by the larger of these."""
_SESSION_TOLERANCE = 0.25
_COUNT_TOLERANCE = 0.05
_USUAL_MINUTES = 20
_MIN_ITEMS = 2


def durations_of(library: Library) -> NumberColumn | None:
    """Return the column of durations, or None if no item has one."""
    column = library.by_role(Role.DURATION)
    return column if isinstance(column, NumberColumn) and (column.numbers > 0).any() else None


@dataclass(frozen=True, eq=False)
class Minutes(Rule):
    """The sequence lasts this long, and its sessions last about equally long."""

    keyword = "minutes"
    metavar = "N"
    help = "how long the whole sequence lasts; it replaces -l"
    title = "Time in all"
    counts = Counts.BY_TIME
    value_type = float

    column: NumberColumn
    minutes: float
    bounds_sessions: bool = True
    """False if the recipe gives each session's length. Only the total time is then bounded."""

    @classmethod
    def parse(cls, text: str, library: Library) -> Self:
        if not (column := durations_of(library)):
            raise RecipeError(
                f"Minutes need the length of each {library.domain.item}, and {library.name} gives"
                " none. Ask for a number of them with k and l, or say which column has the lengths"
                " (--role 'COLUMN=duration')."
            )
        lengths = np.where(column.numbers > 0, column.numbers, np.nan)
        return cls(library, replace(column, numbers=lengths), float(text))

    @classmethod
    def form(cls, library: Library) -> Form | None:
        form = Form("How long should the whole sequence last?", [CountInput("Minutes", 90)])
        return form if durations_of(library) else None

    @property
    def columns(self) -> list[NumberColumn]:
        return [self.column]

    def needed_columns(self, *, fill: bool) -> list[NumberColumn]:
        return [self.column]

    def describe(self) -> str:
        return f"{exact_span(60 * self.minutes)} in all"

    def remedy(self) -> str:
        return f"change the minutes, or ask for fewer {self.library.domain.session.many}"

    def usual_sessions(self, rows: Ints, *, for_a_curve: bool) -> int:
        """Return the number of sessions for a recipe that gives none."""
        sessions = self.minutes / _USUAL_MINUTES
        # A curve over few sessions is coarse, so round up for one.
        rounded = math.ceil(sessions) if for_a_curve else round(sessions)
        return max(min(rounded, int(self._usual_count(rows) / 3)), 2)

    def likely_count(self, rows: Ints, sessions: int) -> int:
        """Estimate how many items fill the time. It is all rows only if none can be left out."""
        lengths, fewest = self.column.numbers[rows], _MIN_ITEMS * sessions
        self._check_supply(lengths, fewest, sessions)
        can_spare = lengths.sum() - lengths.min() >= self._range[0]
        return max(min(round(self._usual_count(rows)), len(rows) - can_spare), fewest)

    def violations(self, sessions: Solution, pool: Ints) -> list[Violation]:
        times = sessions.totals(self.column.numbers[sessions.items])
        total = times.sum()
        found = [] if self._is_on_time(total) else [Violation(None, self.column.amount(total))]
        wrong = ~self._is_near_mean(times, times.mean()) | (sessions.lengths < _MIN_ITEMS)
        item, amount = self.library.domain.item, self.column.amount
        usual = f"where each should last about {span(times.mean())}"
        return found + [
            Violation(n, f"{item.count(sessions.lengths[n])} lasting {amount(times[n])}, {usual}")
            for n in np.flatnonzero(wrong & self.bounds_sessions).tolist()
        ]

    def admits(self, sessions: Solution, position: int) -> Mask:
        lengths = self.column.numbers
        row = sessions.items[position]
        whole = lengths[sessions.items].sum() - lengths[row] + lengths
        session = lengths[sessions.companions(position)].sum() + lengths
        fits = self._is_near_mean(session, whole / len(sessions)) | (not self.bounds_sessions)
        on_time = self._is_on_time(whole)
        # A bound that an edit has broken already must not rule out every replacement.
        return np.asarray((on_time | ~on_time[row]) & (fits | ~fits[row]) & (lengths > 0))

    def constrain(self, problem: Problem, rows: Ints) -> Problem:
        lengths, k, (low, high) = self.column.numbers[rows], len(problem.lengths), self._range
        if (pinned := lengths[list(problem.pins)].sum()) > high:
            raise self.refusal(
                f"what is pinned or locked lasts {self.column.amount(pinned)}."
                " Ask for more minutes, or release some."
            )
        whole = Constraint.on_numbers(lengths, low, high, scope=Scope.SEQUENCE)
        if not problem.free_counts:
            self._check_supply(lengths, problem.needed, k, is_exact=True)
        if not self.bounds_sessions:
            return problem.constrained(whole)
        # Bounds on a session that hold for any total within the range.
        shortest, longest = (1 - _SESSION_TOLERANCE) * high / k, (1 + _SESSION_TOLERANCE) * low / k
        ones, usual = np.ones(len(rows)), self._usual_count(rows)
        fewest = max(
            min(math.ceil((1 - _COUNT_TOLERANCE) * usual), math.floor(usual)), _MIN_ITEMS * k
        )
        most = max(math.floor((1 + _COUNT_TOLERANCE) * usual), math.ceil(usual), fewest)
        return problem.constrained(
            Constraint.on_numbers(lengths, *((shortest, longest) if k > 1 else (low, high))),
            whole,
            Constraint.on_numbers(ones, _MIN_ITEMS, math.inf),
            # Left free, a similar Intra would take a few long songs.
            Constraint.on_numbers(ones, fewest, most, scope=Scope.SEQUENCE, is_soft=True),
        )

    @property
    def _range(self) -> tuple[float, float]:
        seconds = 60 * self.minutes
        tolerance = max(_TOLERANCE_SHARE * seconds, _TOLERANCE_SECONDS)
        return seconds - tolerance, seconds + tolerance

    def _usual_count(self, rows: Ints) -> float:
        return 60 * self.minutes / float(self.column.numbers[rows].mean())

    def _is_on_time(self, seconds: Floats) -> Mask:
        low, high = self._range
        return np.asarray((low * (1 - 1e-8) <= seconds) & (seconds <= high * (1 + 1e-8)))

    def _is_near_mean(self, seconds: Floats, mean: Floats) -> Mask:
        return np.asarray(np.abs(seconds - mean) <= (_SESSION_TOLERANCE + 1e-8) * mean)

    def _check_supply(
        self, lengths: Floats, count: int, sessions: int, *, is_exact: bool = False
    ) -> None:
        """Refuse if `count` items cannot meet the time. Unless `is_exact`, more may be used."""
        item, session = self.library.domain.item, self.library.domain.session
        ranked, (low, high) = np.sort(lengths), self._range
        longest = ranked[-count:] if is_exact else ranked
        if longest.sum() < low:
            which = "" if len(longest) == len(ranked) else "longest "
            raise self.refusal(
                f"the {which}{item.count(len(longest))} last {self.column.amount(longest.sum())}."
                f" Ask for fewer minutes, or allow more {item.many}."
            )
        need = f"{session.count(sessions)} would need {item.count(count)}"
        if count > len(ranked):
            raise self.refusal(
                f"{need}, and there are {len(ranked):,}. Ask for fewer {session.many}."
            )
        if ranked[:count].sum() > high:
            raise self.refusal(
                f"{need}, and the shortest last {self.column.amount(ranked[:count].sum())}."
                f" Ask for more minutes{f', or fewer {session.many}' * (sessions > 1)}."
            )
