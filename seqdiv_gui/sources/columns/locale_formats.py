"""Settles what one cell cannot: whether 1,412 has decimals, and which part of 01/02/24 is the day.

The user's word wins, then the column's other cells, then the other columns. What is still open
gets the likelier reading and a warning.
"""

import re
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from seqdiv_gui.model.library.columns import Role
from seqdiv_gui.model.library.read_options import ReadOptions
from seqdiv_gui.model.parsing.dates import days, iso_date
from seqdiv_gui.model.parsing.layouts import Layouts
from seqdiv_gui.model.parsing.numbers import has_marks, numbers
from seqdiv_gui.sources.columns.raw_column import Draft
from seqdiv_gui.sources.table import Table
from seqdiv_gui.util.arrays import Floats

Pair = tuple[Floats, Floats]
"""The English reading, and the other one."""


class Doubt(NamedTuple):
    text: int
    """The place of an example among the column's different texts."""
    message: str


class Read(NamedTuple):
    values: Floats
    doubts: tuple[Doubt, ...] = ()


class Habits:
    def __init__(self, table: Table, drafts: Sequence[Draft], read_options: ReadOptions) -> None:
        self._table, self._drafts, self._corrections = table, drafts, read_options

    def numbers(self, draft: Draft) -> Read:
        if decimal := self._corrections.decimal_sign:
            return Read(numbers(draft.layouts, decimal))
        if not has_marks(draft.layouts):
            return Read(numbers(draft.layouts))
        point, comma = pair = _number_pair(draft.layouts)
        own, differ = _leaning(pair), np.flatnonzero(np.abs(point - comma) > 0)
        if draft.role is Role.PLAYS:  # a count has no decimals
            own = own or bool(np.nansum(comma % 1)) - bool(np.nansum(point % 1))
        leaning = own or (self._decimal_leaning if len(differ) else 1)
        commas = leaning < 0 if leaning else self._commas_are_likelier(draft, pair, differ[0])
        first, second = (comma, point) if commas else (point, comma)
        values = np.where(np.isnan(first), second, first)

        # A cell such as 0,5 among decimal points can mean only one thing.
        others = np.flatnonzero(np.isnan(first) & ~np.isnan(second))
        unsure = len(differ) and not leaning and not self._is_plainly_english(draft, differ[0])
        if not unsure and not (len(others) and len(differ)):
            return Read(values)
        example = int(differ[0])
        message = (
            f"is read as {values[example]:.15g}, but could be {second[example]:.15g}."
            " You can choose the decimal mark (--decimal)."
        )
        return Read(values, (Doubt(example, message),))

    def dates(self, draft: Draft) -> Read:
        if order := self._corrections.date_order:
            return Read(days(draft.layouts, day_first=order == "day-first"))
        month, day = pair = _date_pair(draft.layouts)
        differ = np.flatnonzero(np.abs(month - day) > 0)
        leaning = _leaning(pair) or (self._date_leaning if len(differ) else 1)
        if leaning:
            return Read(month if leaning > 0 else day)
        example = int(differ[0])
        english = "/" in draft.distinct.texts[example] and not self._is_continental
        values = month if english else day
        message = (
            f"is read as {iso_date(values[example])[:10]}, but day and month cannot be told apart"
            " in that column. You can choose their order (--date-order)."
        )
        return Read(values, (Doubt(example, message),))

    @property
    def _is_continental(self) -> bool:
        """Spreadsheets separate with semicolons where the comma is the decimal mark."""
        return self._table.read_as.get("separator") == "semicolon"

    def _is_plainly_english(self, draft: Draft, example: int) -> bool:
        return "," not in draft.distinct.texts[example] and not self._is_continental

    def _commas_are_likelier(self, draft: Draft, pair: Pair, example: int) -> bool:
        if not self._is_continental:
            return False
        # A few marked cells among whole numbers are rather the largest than the smallest.
        point, comma = pair
        whole, decimals = point[point == comma], np.fmin(point, comma)[np.abs(point - comma) > 0]
        thousands = len(whole) > len(decimals) and decimals.max() < np.median(whole) / 10
        return bool(thousands) != ("," in draft.distinct.texts[example])

    @cached_property
    def _decimal_leaning(self) -> int:
        return 1 if self._table.typed else self._table_leaning(_number_pair)

    @cached_property
    def _date_leaning(self) -> int:
        return self._table_leaning(_date_pair)

    def _table_leaning(self, read: Callable[[Layouts], Pair]) -> int:
        """0 unless the columns of that kind agree."""
        pairs = (read(draft.sample_layouts) for draft in self._drafts if len(draft.sample))
        return sum({_leaning(pair) for pair in pairs if np.isnan(np.fmax(*pair)).mean() < 0.5})


def _number_pair(layouts: Layouts) -> Pair:
    return numbers(layouts, "."), numbers(layouts, ",")


def _date_pair(layouts: Layouts) -> Pair:
    month_first = days(layouts)
    either = any(re.match(r"\D*11?[-/.] ?11?[-/.]", layout.form) for layout in layouts.all)
    return month_first, days(layouts, day_first=True) if either else month_first


def _leaning(pair: Pair) -> int:
    """1 if the first reading suits more texts, and -1 if the second does."""
    return int(np.sign(np.isnan(pair[1]).sum() - np.isnan(pair[0]).sum()))
