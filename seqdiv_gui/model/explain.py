"""What a composition's scores mean, in the column's own units."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from seqdiv_gui.engine import bounds
from seqdiv_gui.engine.groups import Groups
from seqdiv_gui.engine.points import Points
from seqdiv_gui.model.columns import Kind, Role
from seqdiv_gui.model.measures import Measure
from seqdiv_gui.model.words import Domain, clock, figure

_PERCENT = "%"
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
    """A score as a typical distance, or for labels as a percentage, beside two yardsticks."""

    value: float
    shuffle: float
    """The same for sessions of these lengths, filled at random from the placed and unused items."""
    bound: float | None
    """No arrangement of the placed items does better. None where that is not known."""
    unit: str
    text: str


def explain_intra(
    measure: Measure, groups: Groups, unused: Sequence[int], domain: Domain
) -> Standing | None:
    placed, pool = _points(measure, groups, unused)
    lengths, name, unit = groups.lengths, measure.name, _unit(measure)
    if not (pairs := int((lengths - 1).sum())):
        return None
    scores = (
        measure.points.intra(groups),
        bounds.shuffled_intra(pool, lengths),
        bounds.intra_bound(placed, lengths, measure.goal),
    )
    if unit == _PERCENT:
        claim = f"Two {domain.item.many} in a {domain.session} are {{}} alike in"
        return _standing(scores, lambda score: 100 * max(1 - score / pairs, 0), unit, claim, name)
    claim = f"Within a {domain.session}, {domain.item.many} differ by ±{{}} in"
    return _standing(scores, lambda score: math.sqrt(score / len(placed)), unit, claim, name)


def explain_inter(
    measure: Measure, groups: Groups, unused: Sequence[int], domain: Domain
) -> Standing | None:
    placed, pool = _points(measure, groups, unused)
    lengths, unit = groups.lengths, _unit(measure)
    if (steps := len(lengths) - 1) < 1:
        return None
    scores = (
        measure.points.inter(groups),
        bounds.shuffled_inter(pool, lengths),
        bounds.inter_bound(placed, lengths, measure.goal),
    )
    # Two sessions that are each of one label, but not the same, are √2 apart.
    scale = 100 / math.sqrt(2) if unit == _PERCENT else 1
    claim = f"Neighbouring {domain.session.many} differ by {{}} in"
    return _standing(
        scores, lambda score: scale * math.sqrt(score / steps), unit, claim, measure.name
    )


def _points(measure: Measure, groups: Groups, unused: Sequence[int]) -> tuple[Points, Points]:
    pool = np.concatenate([groups.items, np.array(unused, np.intp)])
    return measure.points.take(groups.items), measure.points.take(pool)


def _unit(measure: Measure) -> str:
    if measure.is_blend:
        return "standard deviations"
    (column,) = measure.columns
    return _UNITS.get(column.kind) or _UNITS_OF_ROLES.get(column.role, "")


def _standing(
    scores: tuple[float, float, float | None],
    convert: Callable[[float], float],
    unit: str,
    claim: str,
    name: str,
) -> Standing:
    value, shuffle = convert(scores[0]), convert(scores[1])
    bound = None if scores[2] is None else convert(scores[2])

    def written(number: float) -> str:
        if unit == _PERCENT:
            return f"{number:.0f}%"
        if unit == _UNITS[Kind.DURATION] and max(value, shuffle) >= 60:
            return clock(number)
        # What is only rounding error, beside the shuffle, is written as the 0 that it is.
        return figure(float(f"{number:.3g}") if number > 1e-9 * shuffle else 0)

    shows_unit = unit.lower() not in ("", _PERCENT, name.lower()) and ":" not in written(value)
    amount = f"{written(value)} {unit}" if shows_unit else written(value)
    limit = "" if bound is None else f"; the limit: {written(bound)}"
    text = f"{claim.format(amount)} {name} (a shuffle: {written(shuffle)}{limit})."
    return Standing(value, shuffle, bound, unit, text)
