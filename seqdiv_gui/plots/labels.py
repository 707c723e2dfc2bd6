"""The plot for labels: each session as a bar, divided by the share that each label has in it.

Those shares show the session's mean vector, so the one plot serves both Intra and Inter.
"""

import numpy as np

from seqdiv_gui.model.library.columns import LabelColumn
from seqdiv_gui.plots.drawing import (
    GREY,
    LABELS,
    PALE_GREY,
    Bars,
    Drawing,
    Mark,
    SessionRange,
    Spots,
)
from seqdiv_gui.util.arrays import Ints, concatenated_ranges, cumcount

_FEW_SESSIONS = 150
_PERCENT = "{:.0%}".format


def shares(shown: SessionRange, column: LabelColumn) -> Drawing:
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
    x, width = shown.x[owners], 0.8 if len(solution) <= _FEW_SESSIONS else 1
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
