"""The plots of sessions: means, items, variances, shares of labels, and an overview."""

from collections.abc import Callable

import numpy as np

from seqdiv_gui.engine.features import Numbers
from seqdiv_gui.model.composition.composition import Composition
from seqdiv_gui.model.library.columns import Dimension, Kind, LabelColumn, NumberColumn
from seqdiv_gui.model.parsing.dates import iso_date
from seqdiv_gui.plots.drawing import (
    BLUE,
    GREEN,
    GREY,
    LABELS,
    ORANGE,
    PALE_GREY,
    SKY,
    Bars,
    Dots,
    Drawing,
    Line,
    Mark,
    SessionRange,
    Spots,
)
from seqdiv_gui.util.arrays import Floats, Ints, concatenated_ranges, cumcount
from seqdiv_gui.util.text import clock, figure

_FEW_SESSIONS = 40
_FEW_ITEMS = 1200

_MOST_BARS = 200

_MOST_SPACED_BARS = 150
_PERCENT = "{:.0%}".format


def means(shown: SessionRange, column: NumberColumn) -> Drawing:
    x, y = shown.x, Numbers(column.numbers).means(shown.solution).values
    # Qt draws a long line of more than one pixel very slowly, and a dense one hides the points.
    style = (BLUE, 2) if len(x) <= _FEW_SESSIONS else (SKY + "70", 1)
    next_workers = np.flatnonzero(np.diff(shown.composition.worker_of[shown.part])) + 1
    line = Line(
        np.insert(x, next_workers, x[next_workers]), np.insert(y, next_workers, np.nan), *style
    )
    session, between = shown.domain.session, shown.composition.between
    if between and between.curve:
        targets = between.curve.targets(shown.composition.worker_of)[shown.part]
        return _along_a_curve(shown, column, between.in_units(targets))
    return Drawing(
        f"Mean {column.name}, {session} by {session}",
        [line, _dots(x, y, BLUE)],
        around(y, by_chance(shown, column)),
        writer(column),
        explanation="Inter is the sum of the squared steps from each mean to the next.",
    )


def _along_a_curve(shown: SessionRange, column: NumberColumn, targets: Floats) -> Drawing:
    item, session = shown.domain.item, shown.domain.session
    values = column.numbers[shown.solution.items]
    spread, what, across = _spread(shown, values)
    return Drawing(
        f"{_capital(column.name)} along the curve",
        [Line(shown.x, targets, GREY, 1), spread, _levels(shown.x, targets, GREEN)],
        around(np.append(values, targets)),
        writer(column),
        key=[(ORANGE, what), (GREEN, "target")],
        explanation=f"Inter is the sum, over the {session.many}, of the mean squared gap from each"
        f" {item} to its target.",
        spots=lambda: Spots(shown.place_keys, across, values),
    )


def items(shown: SessionRange, column: NumberColumn) -> Drawing:
    values, domain = column.numbers[shown.solution.items], shown.domain
    spread, what, across = _spread(shown, values)
    return Drawing(
        f"{_capital(column.name)} within each {domain.session}",
        [spread, _levels(shown.x, Numbers(column.numbers).means(shown.solution).values, BLUE)],
        around(values),
        writer(column),
        key=[(ORANGE, what), (BLUE, "mean")],
        explanation=f"Intra is the sum of the squared gaps from each {domain.item} to its mean.",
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
        return _dots(across, values, ORANGE, 0.7), f"one {item}", across
    low, high = (ufunc.reduceat(values, solution.starts) for ufunc in (np.minimum, np.maximum))
    return Bars(x, low, high, ORANGE, 0.7, outlined=True), f"lowest to highest {item}", across


def _levels(x: Ints, y: Floats, colour: str) -> Line:
    """Return a short level line for each session."""
    ends = np.add.outer(x, [-0.4, 0.4, 0.4]).ravel()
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
    if (within := shown.composition.within) and within.is_blend:
        name, meaning = within.name, "The mean squared gap, with each column scaled to its weight."
    top = float(y.max(initial=0)) or 1
    return Drawing(
        f"Variance of {name} in each {domain.session}",
        # The dots show a variance of 0, for which there is no bar to see.
        [Bars(x, np.zeros(len(x)), y, GREEN + "90", 0.5), _dots(x, y, GREEN, 0.7)],
        (-0.1 * top, 1.12 * top),
        explanation=meaning,
        score="0 = all alike",
    )


def _dots(x: Floats | Ints, y: Floats, colour: str, scale: float = 1) -> Dots:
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
    return _number


def _day(days: float) -> str:
    return iso_date(days)[:10]


def _time(days: float) -> str:
    return clock(days % 1 * 86_400)


def _number(value: float) -> str:
    return f"{value + 0:.7g}" if abs(value) < 10_000 else figure(value)


def _capital(name: str) -> str:
    return name[0].upper() + name[1:]


def overview(composition: Composition) -> Drawing:
    """Draw a long sequence at a glance: each bar spans the values of a run of sessions."""
    whole, column = SessionRange(composition), composition.scored_columns[0]
    if composition.between:
        column = composition.between.columns[0]
    values: Floats
    if isinstance(column, NumberColumn):
        what, values = "mean", Numbers(column.numbers).means(whole.solution).values
    elif composition.between and len(composition.scores.steps):
        what, values = "change in", np.sqrt(composition.scores.steps)
    else:
        what, values = "variance of", composition.scores.spreads / whole.solution.lengths

    size = -(-len(values) // _MOST_BARS)
    starts, session = np.arange(0, len(values), size), whole.domain.session
    low, high = (ufunc.reduceat(values, starts) for ufunc in (np.minimum, np.maximum))
    return Drawing(
        f"All {session.count(len(composition.sessions))}: {what} {column.name}",
        [
            Bars(
                whole.x[starts].astype(float) + (size - 1) / 2, low, high, BLUE, size, outlined=True
            )
        ],
        around(values, by_chance(whole, column) if isinstance(column, NumberColumn) else 0),
        writer(column) if isinstance(column, NumberColumn) else figure,
        explanation=f"Click to see those {session.many} in the list, and close up below.",
        x_range=whole.x_range,
    )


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

    named = _named(np.bincount(entries))
    others = ~np.isin(codes, list(named))
    # Two greys in turn, so that the labels without a colour can still be counted.
    odd = np.cumsum(others) % 2 == 1
    parts = [(colour, codes == code) for code, colour in named.items()]
    parts += [(GREY, others & odd), (PALE_GREY, others & ~odd)]
    x, width = shown.x[owners], 0.8 if len(solution) <= _MOST_SPACED_BARS else 1
    bars: list[Mark] = [
        Bars(x[members], tops[members] - heights[members], tops[members], colour, width)
        for colour, members in parts
        if members.any()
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

    key = [(colour, column.labels[code]) for code, colour in named.items()]
    if unnamed := np.unique(codes[others]).tolist():
        key.append((GREY, f"{len(unnamed):,} others" if unnamed[1:] else column.labels[unnamed[0]]))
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


def _named(counts: Ints) -> dict[int, str]:
    """Colour the commonest labels on show, the same from edit to edit where possible."""
    commonest = np.argsort(-counts, kind="stable")[: len(LABELS)]
    free, colours = list(LABELS), {}
    for code in commonest[counts[commonest] > 0].tolist():
        usual = LABELS[code % len(LABELS)]
        colours[code] = usual if usual in free else free[0]
        free.remove(colours[code])
    return dict(sorted(colours.items()))
