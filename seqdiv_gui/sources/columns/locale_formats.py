"""Detection of the decimal mark and the date order, which one cell cannot show.

1,412 may have decimals, and 01/02/24 may start with the day. The user's choice wins, then the
column's other cells, then the other columns. What is still ambiguous gets the likelier reading and
a warning.
"""

import re
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from seqdiv_gui.model.library.columns import Role
from seqdiv_gui.model.library.read_options import ReadOptions
from seqdiv_gui.model.parsing.dates import days, iso_date
from seqdiv_gui.model.parsing.numbers import has_ambiguous_marks, numbers
from seqdiv_gui.model.parsing.text_layouts import Layouts
from seqdiv_gui.sources.columns.raw_column import RawColumn
from seqdiv_gui.sources.reader import Table
from seqdiv_gui.util.arrays import Floats

Readings = tuple[Floats, Floats]
"""The values as read in English (decimal point, month first), and as read the other way."""


class CellWarning(NamedTuple):
    """A warning about how a column was read, with one cell as its example."""

    example: int
    """The index of the example among the column's distinct texts."""
    message: str


class Parsed(NamedTuple):
    """A number for each of a column's distinct texts, NaN where unparsed, and any warnings."""

    values: Floats
    warnings: tuple[CellWarning, ...] = ()


class LocaleFormats:
    """A parser of one table's numbers and dates, in the formats that its cells suggest."""

    def __init__(
        self, table: Table, columns: Sequence[RawColumn], read_options: ReadOptions
    ) -> None:
        self._table, self._columns, self._read_options = table, columns, read_options

    def numbers(self, column: RawColumn) -> Parsed:
        """Parse a column as numbers, with a warning if its decimal mark is ambiguous."""
        if decimal := self._read_options.decimal_sign:
            return Parsed(numbers(column.layouts, decimal))
        if not has_ambiguous_marks(column.layouts):
            return Parsed(numbers(column.layouts))
        point, comma = readings = _number_readings(column.layouts)
        column_vote, ambiguous = _vote(readings), np.flatnonzero(np.abs(point - comma) > 0)
        if column.role is Role.PLAYS:  # a count has no decimals
            column_vote = column_vote or bool(np.nansum(comma % 1)) - bool(np.nansum(point % 1))
        vote = column_vote or (self._decimal_vote if len(ambiguous) else 1)
        commas = vote < 0 if vote else self._commas_are_likelier(column, readings, ambiguous[0])
        first, second = (comma, point) if commas else (point, comma)
        values = np.where(np.isnan(first), second, first)

        # A cell such as 0,5 among decimal points can mean only one thing.
        others = np.flatnonzero(np.isnan(first) & ~np.isnan(second))
        unsure = len(ambiguous) and not vote and not self._is_plainly_english(column, ambiguous[0])
        if not unsure and not (len(others) and len(ambiguous)):
            return Parsed(values)
        example = int(ambiguous[0])
        message = (
            f"is read as {values[example]:.15g}, but could be {second[example]:.15g}."
            " You can choose the decimal mark (--decimal)."
        )
        return Parsed(values, (CellWarning(example, message),))

    def dates(self, column: RawColumn) -> Parsed:
        """Parse a column as days since 1970, with a warning if its date order is ambiguous."""
        if order := self._read_options.date_order:
            return Parsed(days(column.layouts, day_first=order == "day-first"))
        month, day = readings = _date_readings(column.layouts)
        ambiguous = np.flatnonzero(np.abs(month - day) > 0)
        vote = _vote(readings) or (self._date_vote if len(ambiguous) else 1)
        if vote:
            return Parsed(month if vote > 0 else day)
        example = int(ambiguous[0])
        english = "/" in column.distinct.texts[example] and not self._is_continental
        values = month if english else day
        message = (
            f"is read as {iso_date(values[example])[:10]}, but day and month cannot be told apart"
            " in that column. You can choose their order (--date-order)."
        )
        return Parsed(values, (CellWarning(example, message),))

    @property
    def _is_continental(self) -> bool:
        """Whether the separator is a semicolon, as spreadsheets write with decimal commas."""
        return self._table.read_as.get("separator") == "semicolon"

    def _is_plainly_english(self, column: RawColumn, example: int) -> bool:
        """Return whether neither the example nor the separator suggests a decimal comma."""
        return "," not in column.distinct.texts[example] and not self._is_continental

    def _commas_are_likelier(self, column: RawColumn, readings: Readings, example: int) -> bool:
        """Return whether to assume a decimal comma when no cell of the table decides it."""
        if not self._is_continental:
            return False
        # Among whole numbers, a few cells with a mark are likelier thousands than tiny decimals.
        point, comma = readings
        whole, decimals = point[point == comma], np.fmin(point, comma)[np.abs(point - comma) > 0]
        thousands = len(whole) > len(decimals) and decimals.max() < np.median(whole) / 10
        return bool(thousands) != ("," in column.distinct.texts[example])

    @cached_property
    def _decimal_vote(self) -> int:
        return 1 if self._table.typed else self._table_vote(_number_readings)

    @cached_property
    def _date_vote(self) -> int:
        return self._table_vote(_date_readings)

    def _table_vote(self, read: Callable[[Layouts], Readings]) -> int:
        """Return the vote of the columns that `read` can parse, or 0 unless they agree."""
        pairs = (read(column.sample_layouts) for column in self._columns if len(column.sample))
        return sum(
            {_vote(readings) for readings in pairs if np.isnan(np.fmax(*readings)).mean() < 0.5}
        )


def _number_readings(layouts: Layouts) -> Readings:
    return numbers(layouts, "."), numbers(layouts, ",")


def _date_readings(layouts: Layouts) -> Readings:
    month_first = days(layouts)
    either = any(re.match(r"\D*11?[-/.] ?11?[-/.]", layout.form) for layout in layouts.all)
    return month_first, days(layouts, day_first=True) if either else month_first


def _vote(readings: Readings) -> int:
    """Return 1 if the English reading parses more texts, -1 if the other does, and else 0."""
    return int(np.sign(np.isnan(readings[1]).sum() - np.isnan(readings[0]).sum()))
