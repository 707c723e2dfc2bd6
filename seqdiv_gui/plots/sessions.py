"""The plots of sessions: means, items, variances and shares of labels."""

from collections.abc import Callable

import numpy as np

from seqdiv_gui.engine.features import Numbers
from seqdiv_gui.model.library.columns import Dimension, Kind, LabelColumn, NumberColumn
from seqdiv_gui.model.parsing.dates import iso_date
from seqdiv_gui.plots.drawing import (
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    SKY,
    Bars,
    Dots,
    Drawing,
    Line,
    Mark,
    SessionRange,
    Spots,
    label_colour,
)
from seqdiv_gui.util.arrays import Floats, Ints, concatenated_ranges, cumcount
from seqdiv_gui.util.text import capitalised, clock, figure

_FEW_SESSIONS = 40
_FEW_ITEMS = 1200


_MOST_SPACED_BARS = 150
_MOST_IN_A_KEY = 8
_PERCENT = "{:.0%}".format


def means(shown: SessionRange, column: NumberColumn) -> Drawing:
    x, y = shown.x, Numbers(column.numbers).means(shown.solution).values
    # Qt draws a long line of more than one pixel very slowly, and a dense one hides the points.
    style = (BLUE, 2) if len(x) <= _FEW_SESSIONS else (SKY + "70", 1)
    next_workers = np.flatnonzero(np.diff(shown.composition.worker_of[shown.part])) + 1
    line = Line(
        np.insert(x, next_workers, x[next_workers]), np.insert(y, next_workers, np.nan), *style
    )
    session, between = shown.domain.session, shown.composition.inter_objective
    if between and between.curve:
        targets = between.curve.targets(shown.composition.worker_of)[shown.part]
        return _along_a_curve(shown, column, between.in_units(targets))
    return Drawing(
        f"Mean {column.name}, {session} by {session}",
        [line, dots(x, y, BLUE)],
        around(y, by_chance(shown, column)),
        writer(column),
        explanation="Inter goes by the steps from each mean to the next.",
    )


def _along_a_curve(shown: SessionRange, column: NumberColumn, targets: Floats) -> Drawing:
    item, session = shown.domain.item, shown.domain.session
    values = column.numbers[shown.solution.items]
    spread, what, across = _spread(shown, values)
    return Drawing(
        f"{capitalised(column.name)} along the curve",
        [Line(shown.x, targets, GREY, 1), spread, levels(shown.x, targets, GREEN)],
        around(np.append(values, targets)),
        writer(column),
        key=[(ORANGE, what), (GREEN, "target")],
        explanation=f"Inter goes by the gap from each {item} to its {session}’s target.",
        spots=lambda: Spots(shown.place_keys, across, values),
    )


def items(shown: SessionRange, column: NumberColumn) -> Drawing:
    values, domain = column.numbers[shown.solution.items], shown.domain
    spread, what, across = _spread(shown, values)
    return Drawing(
        f"{capitalised(column.name)} within each {domain.session}",
        [spread, levels(shown.x, Numbers(column.numbers).means(shown.solution).values, BLUE)],
        around(values),
        writer(column),
        key=[(ORANGE, what), (BLUE, "mean")],
        explanation=f"Intra goes by the gap from each {domain.item} to its mean.",
        spots=lambda: Spots(shown.place_keys, across, values),
    )


def _spread(shown: SessionRange, values: Floats) -> tuple[Dots | Bars, str, Floats]:
    """Return the mark for the items' values, its words for a legend, and each item's x."""
    solution, x, item = shown.solution, shown.x, shown.domain.item
    order = np.arange(len(values)) - solution.starts[solution.session_of]
    across = (
        x[solution.session_of] + ((order + 0.5) / solution.lengths[solution.session_of] - 0.5) * 0.6
    )
    if len(values) <= _FEW_ITEMS:
        return dots(across, values, ORANGE, 0.7), f"one {item}", across
    low, high = (ufunc.reduceat(values, solution.starts) for ufunc in (np.minimum, np.maximum))
    return Bars(x, low, high, ORANGE, 0.7, outlined=True), f"lowest to highest {item}", across


def levels(x: Ints, y: Floats, colour: str, width: float = 0.8) -> Line:
    """Return a short level line for each session."""
    ends = np.add.outer(x, np.array([-1, 1, 1]) * width / 2).ravel()
    return Line(ends, np.add.outer(y, [0, 0, np.nan]).ravel(), colour, 2)


def variances(shown: SessionRange, column: Dimension) -> Drawing:
    solution = shown.solution
    x, y = shown.x, shown.composition.scores.spreads[shown.part] / solution.lengths
    domain = shown.domain
    meaning = (
        f"The chance that two {domain.item.many} drawn from a {domain.session} differ."
        if column.kind is Kind.CATEGORY
        else f"The mean squared gap between a {domain.item} and its {domain.session}’s mean."
    )
    name = column.name
    if (within := shown.composition.intra_objective) and within.is_blend:
        name, meaning = within.name, "The mean squared gap, with each column scaled to its weight."
    top = float(y.max(initial=0)) or 1
    return Drawing(
        f"Variance of {name} in each {domain.session}",
        # The dots show a variance of 0, for which there is no bar to see.
        [Bars(x, np.zeros(len(x)), y, GREEN + "90", 0.5), dots(x, y, GREEN, 0.7)],
        (-0.1 * top, 1.12 * top),
        explanation=meaning,
        score="0 = all alike",
    )


def dots(x: Floats | Ints, y: Floats, colour: str, scale: float = 1) -> Dots:
    return Dots(x, y, colour, scale * float(np.interp(len(x), [20, 120, 3000], [9, 5.5, 3.5])))


def by_chance(shown: SessionRange, column: NumberColumn) -> float:
    """Return how far a shuffle's means spread. On a shorter axis a tiny step would look large."""
    return 2 * column.spread / float(np.sqrt(shown.solution.lengths.mean()))


def around(values: Floats, least: float = 0) -> tuple[float, float]:
    """Return an axis range that holds the values with a margin, and spans at least `least`."""
    low, high = float(values.min()), float(values.max())
    more = max(least - (high - low), 0) / 2
    low, high = low - more, high + more
    margin = max(0.1 * (high - low), 1e-9 * abs(high)) if high > low else max(1, 1e-9 * abs(high))
    return low - margin, high + margin


def writer(column: NumberColumn) -> Callable[[float], str]:
    """Return the function that writes this column's numbers on an axis."""
    if column.kind is Kind.DURATION:
        return clock
    if column.kind is Kind.DATE:
        return _day if column.spread >= 1 else _time
    return column.money if column.currency else _number


def _day(days: float) -> str:
    return iso_date(days)[:10]


def _time(days: float) -> str:
    return clock(days % 1 * 86_400)


def _number(value: float) -> str:
    return f"{value + 0:.7g}" if abs(value) < 10_000 else figure(value)


def shares(shown: SessionRange, column: LabelColumn) -> Drawing:
    """Draw each session as a bar, divided by the share that each label has in it.

    Those shares show the session's mean vector, so the one plot serves both Intra and Inter.
    """
    solution, count = shown.solution, len(column.labels)
    sizes = column.sizes[solution.items]
    places, session_of, parts_of_items = column.starts[solution.items], solution.session_of, None
    if sizes.max() > 1:  # an item with several labels gives each an equal part of itself
        places, session_of = concatenated_ranges(places, sizes), np.repeat(session_of, sizes)
        parts_of_items = np.repeat(1 / sizes, sizes)
    entries = column.codes[places]
    pairs, which = _distinct(session_of * count + entries)
    owners, codes = np.divmod(pairs, count)
    heights = np.bincount(which, parts_of_items) / solution.lengths[owners]
    tops = np.cumsum(heights) - owners

    library, totals = shown.composition.library, np.bincount(entries)
    on_show = np.argsort(-totals, kind="stable")[: np.count_nonzero(totals)].tolist()
    colours = {code: label_colour(library, column, code) for code in on_show}
    painted = np.array([colours.get(code, "") for code in range(len(totals))])[codes]
    parts = [(colour, painted == colour) for colour in dict.fromkeys(colours.values())]
    x, width = shown.x[owners], 0.8 if len(solution) <= _MOST_SPACED_BARS else 1
    bars: list[Mark] = [
        Bars(x[members], tops[members] - heights[members], tops[members], colour, width)
        for colour, members in parts
    ]

    def spots() -> Spots:
        """Return a spot for each item, within the slice of its first label."""
        members = which[np.cumsum(sizes) - sizes]
        # Small integers sort several times as fast.
        depth = (cumcount(members.astype(np.min_scalar_type(len(pairs)))) + 0.5) / np.bincount(
            members
        )[members]
        return Spots(
            shown.place_keys, x[members], tops[members] - depth * heights[members], width / 2
        )

    key = [(colours[code], column.labels[code]) for code in sorted(on_show[:_MOST_IN_A_KEY])]
    if unnamed := len(on_show) - len(key):
        key.append(("", f"and {unnamed:,} more"))
    item, session = shown.domain.item, shown.domain.session
    return Drawing(
        f"Mix of {column.name} in each {session}",
        bars,
        (0, 1.03),
        _PERCENT,
        key,
        f"A bar of one colour is a {session} whose {item.many} are alike."
        " Bars that look the same follow each other smoothly.",
        spots=spots,
    )


def _distinct(values: Ints) -> tuple[Ints, Ints]:
    """Return `np.unique` with its inverse, without a sort if there are few possible values."""
    if values.max() > len(values):
        return np.unique(values, return_inverse=True)
    occurs = np.bincount(values) > 0
    return np.flatnonzero(occurs), (np.cumsum(occurs) - 1)[values]
