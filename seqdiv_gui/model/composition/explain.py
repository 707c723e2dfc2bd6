"""Explains a composition's scores in words, in the units of their columns."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from seqdiv_gui.engine import bounds
from seqdiv_gui.engine.problem import Curve, Trend
from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.model.library.columns import Column, Kind, NumberColumn, Role
from seqdiv_gui.model.library.domain import Domain
from seqdiv_gui.model.library.vectors import DerivedVectorColumn
from seqdiv_gui.model.parsing.dates import iso_date
from seqdiv_gui.model.recipe.objectives import ColumnObjective
from seqdiv_gui.util.arrays import Floats, Ints
from seqdiv_gui.util.text import capitalised, clock, exact_span, figure

_PERCENT = "%"
_SHARE_AGAINST_A_CURVE = 0.2
"""With fewer of its steps going the wrong way, a sequence is said to follow its curve."""
_UNITS = {
    Kind.DURATION: "seconds",
    Kind.DATE: "days",
    Kind.KEY: "steps on the wheel",
    Kind.CATEGORY: _PERCENT,
    Kind.TAGS: _PERCENT,
}
_UNITS_OF_ROLES: dict[Role | None, str] = {
    Role.TEMPO: "BPM",
    Role.YEAR: "years",
    Role.DECADE: "years",
    Role.LOUDNESS: "dB",
}


@dataclass(frozen=True)
class Standing:
    """A score as a typical distance, or for labels as a percentage, with two reference values."""

    value: float
    shuffle: float
    """The same figure for sessions of these lengths, filled at random from the pool."""
    bound: float | None
    """A figure that no arrangement of the placed items beats, or None if none is known."""
    unit: str
    text: str


@dataclass(frozen=True, eq=False)
class Verdict:
    """One score, ready to be put in words. Its bound is slow, and is found only on request."""

    objective: ColumnObjective
    what: str
    """The words before the column's name, such as "step in"."""
    claim: str
    """The start of a sentence, with {} for the amount."""
    convert: Callable[[float], float]
    """Converts a score to the column's units."""
    score: float
    shuffled_score: float
    find_bound: Callable[[], float | None]
    course: Callable[[], str] | None = None
    """For a curve, says what the sessions really do, as in "rises from 20 to 80"."""

    @property
    def value(self) -> float:
        return self.convert(self.score)

    @property
    def shuffle(self) -> float:
        return self.convert(self.shuffled_score)

    @property
    def unit(self) -> str:
        return _unit(self.objective)

    def written(self, number: float) -> str:
        """Write a converted score for a sentence or a table."""
        if self.unit == _PERCENT:
            return f"{number:.0f}%"
        if self.unit == _UNITS[Kind.DURATION] and max(self.value, self.shuffle) >= 60:
            return exact_span(round(number))
        if self.unit == _UNITS[Kind.DATE] and max(self.value, self.shuffle) < 1:
            return clock(number * 86_400)
        # A value that is negligible beside the shuffle's is rounding error, and is written as 0.
        rounded = float(f"{number:.3g}") if number > 1e-9 * self.shuffle else 0
        column = self.objective.columns[0]
        if isinstance(column, NumberColumn) and column.currency and not self.objective.is_blend:
            return column.money(rounded)
        return figure(rounded)

    def tick(self, number: float) -> str:
        """Write a converted score for a plot's axis."""
        if self.unit == _UNITS[Kind.DURATION]:
            return f"{figure(number)} s"
        return figure(number) + _PERCENT * (self.unit == _PERCENT)

    def clause(self, more: str = "") -> str:
        """Return the claim with its amount and a shuffle's. `more` is added inside the brackets."""
        return f"{self._stated()} (a shuffle: {self.written(self.shuffle)}{more})"

    def gist(self) -> str:
        """Return the claim, or what a curve's sessions do, without a shuffle's figure."""
        name = capitalised(self.objective.spoken_name)
        return f"{name} {self.course()}" if self.course else self._stated()

    def _stated(self) -> str:
        amount, name = self.written(self.value), self.objective.spoken_name
        has_a_unit = self.unit == _PERCENT or ":" in amount or " " in amount
        if not has_a_unit and self.unit.lower() not in name.lower():
            amount += f" {self.unit}"
        return f"{self.claim.format(amount)} {name}"

    def standing(self) -> Standing:
        bound = None if (score := self.find_bound()) is None else self.convert(score)
        limit = "" if bound is None else f"; the limit: {self.written(bound)}"
        return Standing(self.value, self.shuffle, bound, self.unit, f"{self.clause(limit)}.")


def judge_intra(
    objective: ColumnObjective, score: float, solution: Solution, domain: Domain
) -> Verdict | None:
    """Return the verdict on Intra, or None if no session has two items."""
    lengths, count = solution.lengths, len(solution.items)
    is_likeness = _unit(objective) == _PERCENT
    if not (pairs := count - len(lengths)):
        return None
    return Verdict(
        objective,
        "likeness in" if is_likeness else "spread of",
        f"Two {domain.item.many} in a {domain.session} are {{}} alike in"
        if is_likeness
        else f"Within a {domain.session}, {domain.item.many} differ by ±{{}} in",
        lambda total: 100 * max(1 - total / pairs, 0) if is_likeness else math.sqrt(total / count),
        score,
        bounds.shuffled_intra(objective.variance, lengths),
        lambda: bounds.intra_bound(objective.points.take(solution.items), lengths, objective.goal),
    )


def judge_inter(
    objective: ColumnObjective, score: float, solution: Solution, workers: Ints, domain: Domain
) -> Verdict | None:
    """Return the verdict on Inter, or None if no worker has two sessions."""
    lengths, joins = solution.lengths, np.diff(workers) == 0
    if objective.curve and len(lengths):
        return _judge_curve(objective, objective.curve, score, solution, workers, domain)
    if not (steps := int(joins.sum())):
        return None
    # Two sessions that are each of one label, but not the same, are √2 apart.
    # Opposite vectors are 2 apart.
    farthest = 2 if objective.columns[0].kind is Kind.VECTOR else math.sqrt(2)
    scale = 100 / farthest if _unit(objective) == _PERCENT else 1
    return Verdict(
        objective,
        "step in",
        f"Neighbouring {domain.session.many} differ by {{}} in",
        lambda total: scale * math.sqrt(total / steps),
        score,
        bounds.shuffled_inter(objective.variance, lengths, joins),
        lambda: bounds.inter_bound(
            objective.points.take(solution.items), lengths, objective.goal, joins
        ),
    )


def _judge_curve(
    objective: ColumnObjective,
    curve: Curve,
    score: float,
    solution: Solution,
    workers: Ints,
    domain: Domain,
) -> Verdict:
    column, values = objective.columns[0], objective.points.line()[objective.pool]

    def from_to(ends: Floats) -> str:
        low, high = (_written_value(column, end) for end in objective.in_units(ends))
        back = " and back" * (curve.trend is Trend.PEAK)
        return (
            f"from {high} to {low}" if curve.trend is Trend.FALL else f"from {low} to {high}{back}"
        )

    verb, wanted = "fall" if curve.trend is Trend.FALL else "rise", from_to(np.array(curve[1:]))

    def course() -> str:
        means = solution.totals(objective.points.line()[solution.items]) / solution.lengths
        steps = (np.diff(means) * np.diff(curve.targets(workers)))[np.diff(workers) == 0]
        if len(steps) and np.ptp(means) and (steps < 0).mean() < _SHARE_AGAINST_A_CURVE:
            return f"{verb}s {from_to(np.array([means.min(), means.max()]))}"
        return f"should {verb} {wanted}, and does not follow that"

    return Verdict(
        objective,
        "gap from the curve in",
        f"The targets {verb} {wanted}, and the {domain.item.many} miss them by ±{{}} in",
        lambda total: math.sqrt(total / len(workers)),
        score,
        float((values.var() + (curve.targets(workers) - values.mean()) ** 2).sum()),
        lambda: None,
        course,
    )


def _written_value(column: Column, value: float) -> str:
    if column.kind is Kind.DATE:
        return iso_date(value)[:10]
    if column.kind is Kind.DURATION:
        return exact_span(round(value))
    if isinstance(column, NumberColumn) and column.currency:
        return column.money(round(value, 2))
    if column.role in (Role.YEAR, Role.DECADE):
        return f"{value:.0f}"
    return figure(float(f"{value:.3g}") if abs(value) < 100 else round(value))


def unit_of(column: Column) -> str:
    if isinstance(column, DerivedVectorColumn):
        return _PERCENT  # the likeness of two items is then their cosine, as it is for labels
    return _UNITS.get(column.kind) or _UNITS_OF_ROLES.get(column.role, "")


def _unit(objective: ColumnObjective) -> str:
    return "standard deviations" if objective.is_blend else unit_of(objective.columns[0])
