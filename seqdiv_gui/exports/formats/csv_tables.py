"""CSV tables: safe to open in a spreadsheet, or with every cell exactly as it was read."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from seqdiv_gui.exports.format import Format, Page
from seqdiv_gui.exports.rows import Row, csv_text, is_formula, leftover_rows, long_rows, unchanged
from seqdiv_gui.model.composition.composition import Composition
from seqdiv_gui.model.library.columns import Column, Kind, NumberColumn
from seqdiv_gui.model.parsing.layouts import Layouts
from seqdiv_gui.model.parsing.numbers import numbers

_TO_DECIMAL_COMMA = str.maketrans(".", ",", ",")
_UNITS = {Kind.NUMBER: [1], Kind.DURATION: [1, 60, 3600]}
"""What a cell's number may have been multiplied by in order to give its value."""


def plain_table(page: Page, rows: Iterable[Row]) -> bytes:
    """Write CSV with no byte-order mark, which a platform would take as part of a header."""
    return page.encode(csv_text(unchanged(page, rows)))


def spreadsheet_table(page: Page, rows: Iterable[Row], separator: str = ",") -> bytes:
    """Write CSV for a spreadsheet, with an apostrophe before any cell that is a formula."""

    def guarded(cell: str) -> str:
        if not is_formula(cell):
            return cell
        page.warnings.add("An apostrophe guards {count} that would run as a formula.")
        return f"'{cell}"

    # Excel reads UTF-8 only after a byte-order mark.
    return page.encode(csv_text((list(map(guarded, row)) for row in rows), separator), "utf-8-sig")


def _with_decimal_commas(page: Page) -> Page:
    library = replace(page.library, columns=tuple(map(_respelt, page.library.columns)))
    return replace(page, composition=replace(page.composition, library=library))


def _respelt(column: Column) -> Column:
    """Return the column with `1234,5` for each number that was read from `1,234.5` or `1234.5`."""
    if not isinstance(column, NumberColumn) or column.kind not in _UNITS:
        return column
    layouts, cells = Layouts([cell.strip() for cell in column.cells]), column.cells.copy()
    with np.errstate(all="ignore"):
        readings = np.multiply.outer(_UNITS[column.kind], numbers(layouts, ","))
        is_right = np.isclose(readings, column.numbers, atol=0).any(axis=0)
    wrong = ~is_right & ~np.isnan(numbers(layouts, "."))
    cells[wrong] = [cell.translate(_TO_DECIMAL_COMMA) for cell in cells[wrong]]
    return replace(column, cells=cells)


def _may_suit_a_comma_country(composition: Composition) -> bool:
    read_as = composition.library.read_as
    return read_as.get("separator") == "semicolon" or "sheet" in read_as


FORMATS = [
    Format(
        "csv",
        "Table for a spreadsheet",
        "Your columns, and each row’s place in the sequence. No cell can run as a formula.",
        ".csv",
        lambda page: spreadsheet_table(page, long_rows(page)),
    ),
    Format(
        "csv-semicolon",
        "With semicolons",
        "For Excel in countries that write a decimal comma. Numbers get one too.",
        ".csv",
        lambda page: spreadsheet_table(page, long_rows(_with_decimal_commas(page)), ";"),
        offered=_may_suit_a_comma_country,
        leftovers=lambda page: spreadsheet_table(
            page, leftover_rows(_with_decimal_commas(page)), ";"
        ),
    ),
    Format(
        "plain",
        "Table, unchanged",
        "Your columns exactly as they were read, and each row’s place. For scripts and uploads.",
        ".csv",
        lambda page: plain_table(page, long_rows(page)),
        is_exact=True,
    ),
]
