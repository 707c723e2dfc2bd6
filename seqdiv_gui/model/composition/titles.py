"""Titles a batch by what its tasks have in common, such as "translation · reward 0.5–0.6"."""

from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np

from seqdiv_gui.model.composition.explain import unit_of
from seqdiv_gui.model.library.columns import Dimension, Kind, LabelColumn, NumberColumn, Role
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.library.topics import TopicColumn
from seqdiv_gui.model.parsing.dates import iso_date
from seqdiv_gui.util.arrays import Ints, evenly_sampled
from seqdiv_gui.util.text import clock, figure, one_line, shortened

MAJORITY = 0.6
"""The share of a session's items that must have a trait for it to be named after that."""
_NARROW = 0.5
"""A range of numbers is narrow below this share of the library's standard deviation."""
_SAMPLE_OF_A_BATCH = 200


def content_title(library: Library, scored: Iterable[Dimension], rows: Sequence[int]) -> str:
    """Return up to two traits that most rows share, scored columns first. It may be empty."""
    rows, scored = evenly_sampled(rows, _SAMPLE_OF_A_BATCH), list(scored)
    parts: dict[str, str] = {}
    for column in (*scored, library.by_role(Role.SKILL)):
        if (
            len(parts) < 2
            and isinstance(column, Dimension)
            and (part := shared_trait(column, rows))
        ):
            parts.setdefault(column.name, part)
    if not parts and scored and rows:
        return _mixed(scored[0], rows)
    return one_line(" · ".join(parts.values()))


def shared_trait(column: Dimension, rows: Sequence[int]) -> str:
    """Return the label, words or narrow range that most rows have, or an empty text."""
    if isinstance(column, TopicColumn):
        return ", ".join(shortened(word, 20) for word in column.telling_words(rows))
    if isinstance(column, LabelColumn):
        return shortened(majority_label(labels_of(column, rows), len(rows)), 30)
    if not isinstance(column, NumberColumn):
        return ""
    values = column.numbers[list(rows)]
    if not len(values := values[~np.isnan(values)]) or len(values) < MAJORITY * len(rows):
        return ""
    narrow = np.ptp(values) / 3 < _NARROW * column.spread
    return _range(column, values.min(), values.max()) if narrow else ""


def _mixed(column: Dimension, rows: Sequence[int]) -> str:
    """Return the range or the one or two labels, for rows that share nothing."""
    if isinstance(column, NumberColumn):
        values = column.numbers[list(rows)]
        return _range(column, values.min(), values.max())
    if not isinstance(column, LabelColumn):
        return ""
    labels = [shortened(label, 18) for label, _ in Counter(labels_of(column, rows)).most_common()]
    return ", ".join(labels) if len(labels) <= 2 else f"Mixed {shortened(column.name)}"


def labels_of(column: LabelColumn, rows: Sequence[int] | Ints) -> list[str]:
    """Return the labels of all these rows, with repeats."""
    codes = column.codes_of_rows(np.asarray(rows, np.intp))
    return [column.labels[code] for code in codes.tolist()]


def majority_label(labels: list[str], row_count: int) -> str:
    """Return the commonest label if a `MAJORITY` of the rows have it, or else an empty text."""
    common = Counter(labels).most_common(1)
    return common[0][0] if common and common[0][1] >= MAJORITY * row_count else ""


def _range(column: NumberColumn, low: float, high: float) -> str:
    def written(number: float) -> str:
        if column.kind is Kind.DATE:
            return iso_date(number)[:10]
        if column.kind is Kind.DURATION:
            return clock(number)
        if column.currency:
            return column.money(number)
        if column.role in (Role.YEAR, Role.DECADE, Role.TEMPO):
            return f"{number:.0f}"
        return figure(number if abs(number) >= 100 else float(f"{number:.3g}"))

    ends = list(dict.fromkeys(map(written, (low, high))))
    text = (" to " if low < 0 or column.kind is Kind.DATE else "–").join(ends)
    if column.role in (Role.YEAR, Role.DECADE) or column.kind is Kind.DATE:
        return text
    if column.kind is Kind.DURATION:
        return f"{text} each"
    return f"{text} {unit}" if (unit := unit_of(column)) else f"{shortened(column.name)} {text}"
