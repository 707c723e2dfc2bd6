"""The window's first plots: the timeline, the variances under it, and an overview above it."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache, partial

import numpy as np

from seqdiv_gui.engine.features import Numbers
from seqdiv_gui.model.composition.composition import Composition
from seqdiv_gui.model.composition.explain import unit_of
from seqdiv_gui.model.library.columns import (
    Column,
    Dimension,
    Kind,
    LabelColumn,
    NumberColumn,
    Role,
)
from seqdiv_gui.model.library.domain import MUSIC
from seqdiv_gui.model.library.vectors import VectorColumn
from seqdiv_gui.model.rules.minutes import durations_of
from seqdiv_gui.plots import sessions
from seqdiv_gui.plots.drawing import (
    BLUE,
    GREY,
    Bars,
    Dots,
    Drawing,
    Line,
    Mark,
    SessionRange,
    Spots,
    session_colour,
)
from seqdiv_gui.util.arrays import Floats, Mask
from seqdiv_gui.util.text import capitalised, exact_span, figure, span

_ROUNDING = 1e-7
_WIDTH = 0.96
"""Of a session, where 1 is the step to the next."""
_MOST_DOTS, _MOST_BARS, _MOST_TICKS, _MOST_NOTES = 1500, 200, 8, 12


def usual_column(composition: Composition) -> Column | None:
    """Return the column to plot unasked: Inter's, else Intra's, else one that tells much."""
    library = composition.library
    aims = (
        aim.columns[0] for aim in (composition.inter_objective, composition.intra_objective) if aim
    )
    roles = map(library.by_role, (Role.ENERGY, Role.TEMPO, Role.DURATION))
    numbers = (c for c in roles if isinstance(c, NumberColumn) and not c.missing.all())
    return next(aims, None) or next(numbers, None)


def timeline(shown: SessionRange, column: Column) -> Drawing | None:
    """Draw a number item by item, or each session's mix of labels. Return None without values."""
    if isinstance(column, VectorColumn):
        column = column.first_component
    if isinstance(column, NumberColumn) and not column.missing[shown.solution.items].all():
        drawing = _of_numbers(shown, column)
    elif isinstance(column, LabelColumn):
        has_gaps = column.missing[shown.solution.items].any()
        drawing = sessions.shares(shown, column.filled() if has_gaps else column)
    else:
        return None
    heading = capitalised(column.name)
    return replace(drawing, heading=heading, x_range=shown.x_range, x_ticks=_start_times(shown))


def _of_numbers(shown: SessionRange, column: NumberColumn) -> Drawing:
    solution, x, item = shown.solution, shown.x, shown.domain.item
    values, across = column.numbers[solution.items], cache(partial(_across, shown))
    is_known = ~np.isnan(values)
    with np.errstate(invalid="ignore"):  # a session without any value gets no marks
        counts = solution.totals(is_known.astype(float))
        means = solution.totals(np.where(is_known, values, 0)) / counts
        gaps = np.where(is_known, values - means.repeat(solution.lengths), 0)
        spreads = np.sqrt(solution.totals(gaps**2) / counts)
    floor = 0 if np.nanmin(values) >= 0 else -np.inf  # no band shows a length below nothing
    lows, highs, marks = np.maximum(means - spreads, floor), means + spreads, list[Mark]()
    has_dots, is_small = len(values) <= _MOST_DOTS, len(values) <= 80
    for colour, members in _by_colour(shown):
        members = members & (counts > 0)
        marks.append(Bars(x[members], lows[members], highs[members], colour + "38", _WIDTH))
        marks.append(sessions.levels(x[members], means[members], colour, _WIDTH))
        if has_dots:
            items = members[solution.session_of] & is_known
            marks.append(Dots(across()[items], values[items], colour, 8 if is_small else 4))

    key = [f"● {item}"] * has_dots + ["— mean", "▒ spread"]
    between = shown.composition.inter_objective
    extent = np.r_[np.nanmin(values), np.nanmax(values), lows, highs]
    if between and between.curve and between.columns[0].name == column.name:
        workers = shown.composition.worker_of
        targets = between.in_units(between.curve.targets(workers)[shown.part])
        ends = np.flatnonzero(np.diff(workers[shown.part])) + 1
        line = Line(np.insert(x, ends, x[ends]), np.insert(targets, ends, np.nan), GREY, 1.5, True)
        marks, key, extent = [line, *marks], [*key, "╌ target"], np.append(extent, targets)
    return Drawing(
        "",
        marks,
        sessions.around(extent[~np.isnan(extent)]),
        sessions.writer(column),
        key=[("", text) for text in key],
        spots=lambda: Spots(shown.place_keys[is_known], across()[is_known], values[is_known]),
    )


def _across(shown: SessionRange) -> Floats:
    """Return each item's x: within its session's width, at the middle of its time there."""
    solution, durations = shown.solution, durations_of(shown.composition.library)
    weights = np.ones(len(solution.items))
    if durations and (durations.numbers[solution.items] > 0).all() and not durations.is_too_large:
        weights = durations.numbers[solution.items]
    totals, of = solution.totals(weights), solution.session_of
    shares = (np.cumsum(weights) - weights / 2 - (np.cumsum(totals) - totals)[of]) / totals[of]
    return np.asarray(shown.x[of] + (shares - 0.5) * _WIDTH)


def _start_times(shown: SessionRange) -> list[tuple[float, str]] | None:
    """Return a tick for the time at which each of a few channels starts, if that is known."""
    composition = shown.composition
    durations, solution = durations_of(composition.library), composition.solution
    if shown.domain is not MUSIC or not durations or durations.missing[solution.items].any():
        return None
    totals = solution.totals(durations.numbers[solution.items])
    starts, step = (np.cumsum(totals) - totals)[shown.part], -(-len(shown.x) // _MOST_TICKS)
    ticks = zip(shown.x[::step].tolist(), starts[::step].tolist(), strict=True)
    return [(x - _WIDTH / 2, span(start) if start else "0") for x, start in ticks]


def _by_colour(shown: SessionRange) -> Iterator[tuple[str, Mask]]:
    """Yield each colour, with which of the sessions have it."""
    colours = [session_colour(shown.composition.sessions[x - 1]) for x in shown.x.tolist()]
    for colour in dict.fromkeys(colours):
        yield colour, np.array(colours) == colour


def variance_strip(shown: SessionRange, plotted: Column) -> Drawing | None:
    """Draw each session's variance in Intra's column, or else in the `plotted` one."""
    composition, session = shown.composition, shown.domain.session
    if within := composition.intra_objective:
        drawing = sessions.variances(shown, within.columns[0])
        spreads = composition.scores.spreads[shown.part]
    elif isinstance(plotted, Dimension) and not plotted.missing[shown.solution.items].any():
        drawing = Drawing(f"Variance of {plotted.name} in each {session}", [], (0, 1))
        spreads = plotted.points.spreads(shown.solution)
    else:
        return None
    x, y = shown.x, spreads / shown.solution.lengths
    marks: list[Mark] = [
        Bars(x[members], 0 * y[members], y[members], colour + "58", _WIDTH, outlined=True)
        for colour, members in _by_colour(shown)
    ]
    column = None if within and within.is_blend else within.columns[0] if within else plotted
    texts = (_in_words(variance, column) for variance in y.tolist())
    notes = list(zip(x.tolist(), texts, strict=True)) if len(x) <= _MOST_NOTES else []
    top = float(y.max()) or 1
    return replace(
        drawing, marks=marks, notes=notes, x_range=shown.x_range, y_range=(-0.1 * top, top)
    )


def _in_words(variance: float, column: Column | None) -> str:
    """Write a variance, which for a number is clearer as a spread in its own units."""
    if not isinstance(column, NumberColumn):
        is_a_share = column is not None and unit_of(column) == "%"
        text = f"{variance:.0%} mixed" if is_a_share else f"{variance:.2f}"
        return text if variance > _ROUNDING else "all alike"
    if (spread := float(f"{abs(variance) ** 0.5:.2g}")) <= _ROUNDING * column.spread:
        return "all alike"
    if column.kind is Kind.DURATION:
        return f"±{exact_span(spread)}"
    return (
        f"±{column.money(spread) if column.currency else figure(spread)} {unit_of(column)}".strip()
    )


def overview(composition: Composition) -> Drawing | None:
    """Draw a long sequence at a glance: each bar spans the values of a run of sessions.

    For batches the values are their workloads, so that fair ones make a level top.
    """
    whole, between = SessionRange(composition), composition.inter_objective
    workload = composition.parsed.workload
    column, least = usual_column(composition), 0.0
    if has_totals := workload is not None and whole.domain is not MUSIC:
        assert workload
        solution = composition.solution
        what, column = "total", workload
        values = solution.totals(np.nan_to_num(workload.numbers[solution.items]))
    elif not (column and composition.scored_columns):
        return None
    elif isinstance(column, NumberColumn):
        what, values = "mean", Numbers(column.numbers).means(whole.solution).values
        least = sessions.by_chance(whole, column)
    elif between and len(composition.scores.steps):
        what, values = "change in", np.sqrt(composition.scores.steps)
    else:
        what, values = "variance of", composition.scores.spreads / whole.solution.lengths

    size = -(-len(values) // _MOST_BARS)
    starts, session = np.arange(0, len(values), size), whole.domain.session
    low, high = (ufunc.reduceat(values, starts) for ufunc in (np.minimum, np.maximum))
    x = whole.x[starts].astype(float) + (size - 1) / 2
    from_zero = [Bars(x, 0 * low, low, BLUE + "38", size)] * has_totals
    return Drawing(
        f"All {session.count(len(composition.sessions))}: {what} {column.name}",
        [*from_zero, Bars(x, low, high, BLUE, size, outlined=True)],
        sessions.around(np.append(values, 0) if has_totals else values, least),
        sessions.writer(column) if isinstance(column, NumberColumn) else figure,
        explanation=f"Click to see those {session.many} close up, and in the list.",
        x_range=whole.x_range,
    )
