"""Keeps answers from workers: finds the hidden columns, and warns of others like them."""

from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np

from seqdiv_gui.errors import ColumnError, ExportError
from seqdiv_gui.exports.format import Page
from seqdiv_gui.model.library.columns import Column
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.library.task_columns import describes_a_worker, looks_like_a_check_mark
from seqdiv_gui.model.rules.checks import Checks
from seqdiv_gui.util.arrays import Ints
from seqdiv_gui.util.text import examples

_MOST_NAMED = 12
_ODDS = 4
"""A value gives a check away if its rows are checks this many times as often as not."""


def hidden_names(library: Library, hide: Iterable[str]) -> set[str]:
    """Return the columns that these names mean. An object of a JSON task means all its fields."""
    hidden = set()
    for name in hide:
        fields = {c.name for c in library.columns if (c.header or "").startswith(f"{name}.")}
        hidden |= fields if fields and not library.has_column(name) else {library.column(name).name}
    return hidden


def check_hidden(library: Library, hide: Sequence[str]) -> None:
    """Refuse to hide a column that is not there, or every one."""
    try:
        hidden = hidden_names(library, hide)
    except ColumnError as error:
        raise ExportError(f"Cannot hide that column. {error}") from None
    if all(column.name in hidden for column in library.columns if not column.is_derived):
        raise ExportError("With every column hidden, workers would see nothing. Hide fewer.")


def warn_of_secrets(page: Page, shown: Iterable[Column]) -> None:
    """Warn of the shown columns that look like answers, mark the checks or tell of workers."""
    rows = np.unique(page.composition.solution.items)
    is_answer = page.library.task_columns.is_answer
    filled = [column for column in shown if not column.missing[rows].all()]
    marks = [column for column in filled if _marks_checks(page, column, rows)]
    answers = [column for column in filled if is_answer(column) and column not in marks]
    personal = [column for column in filled if describes_a_worker(column)]
    page.secrets.extend(dict.fromkeys(column.name for column in (*marks, *answers, *personal)))
    for columns, what in (
        (answers, "may give away the answers"),
        (marks, "may mark the checks"),
        (personal, "may tell of earlier workers"),
    ):
        if columns:
            names = examples([f"'{column.name}'" for column in columns], most=_MOST_NAMED)
            page.warnings.say(f"Workers will see {names}, which {what}. Hide a column with --hide.")


def _marks_checks(page: Page, column: Column, rows: Ints) -> bool:
    parsed, columns = page.composition.parsed, page.library.task_columns
    is_check = parsed.is_check[rows]
    if not is_check.any():
        return looks_like_a_check_mark(column) and not columns.is_answer(column)
    if column is columns.text:
        return False
    if any(rule.filter.column.name == column.name for rule in parsed.rules_of(Checks)):
        return True
    of_checks, of_others = (Counter(column.cells[rows[part]]) for part in (is_check, ~is_check))
    telling = (count for cell, count in of_checks.items() if count > _ODDS * of_others[cell])
    most_are_told = sum(telling) > _ODDS / (_ODDS + 1) * of_checks.total()
    return (column in columns.labels or len(of_others) == 1) and most_are_told
