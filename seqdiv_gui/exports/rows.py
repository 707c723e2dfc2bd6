"""Builds the rows of a table export, and writes them as CSV."""

import re
from collections.abc import Container, Iterable, Iterator, Sequence
from dataclasses import replace

from seqdiv_gui.exports.format import Page
from seqdiv_gui.model.library.columns import Column
from seqdiv_gui.model.library.overrides import MEASURABLE

Row = list[str]
NESTED = "data."
"""The prefix of a Label Studio field as read from JSON. Its projects call `data.text` `text`."""

_FORMULA = re.compile(r"[\t\r\n]| *[=+@\uff1d\uff0b\uff0d\uff20-]")
_SIGNED_NUMBER = re.compile(
    r" *+[+-][$€£¥]?[\d.,'’ \xa0\u202f]*\d\.?(?:[eE][+-]?\d++)?\s*+[%$€£¥]?\s*+"
)
# Spreadsheets try several separators at once, and a cell that they split could start a formula.
_NEEDS_QUOTES = re.compile(r'[,;\t"\r\n]')
_DECIMAL_COMMA = re.compile(r"[+-]?[\d.]*+,\d++(?:[eE][+-]?\d+)?")


def originals(page: Page) -> list[Column]:
    """Return the source's columns, and any that were made for measured or typed values."""
    return [
        replace(column, header=column.name) if column.header is None else column
        for column in page.library.columns
        if column.header is not None or column.role in MEASURABLE
    ]


def free_names(
    page: Page, names: Iterable[str], prefix: str = "seqdiv_", also_taken: Container[str] = ()
) -> list[str]:
    """Prefix these names for added columns as needed, so that none passes for one of the user's."""
    taken, free = {column.name.casefold().removeprefix(NESTED) for column in originals(page)}, []
    for name in names:
        while name.casefold() in taken or name in also_taken:
            name = prefix + name
        free.append(name)
    return free


def added_names(page: Page) -> list[str]:
    """Return the names of the columns that say where an item stands."""
    noun = page.library.domain.session.one
    return [noun, "position", f"{noun}_name"][: 3 if page.composition.has_names else 2]


def long_rows(page: Page, added: Sequence[str] = ()) -> Iterator[Row]:
    """Yield the header, then each item with its session's number, its position and any name."""
    columns, added = originals(page), added or free_names(page, added_names(page))
    yield [*(column.header or "" for column in columns), *added]
    for block, position, row in page.places():
        place = [str(block.number), str(position), block.title][: len(added)]
        yield [column.cells[row] for column in columns] + place


def leftover_rows(page: Page) -> Iterator[Row]:
    """Yield the header, then each skipped or unused item with the reason."""
    composition, columns = page.composition, originals(page)
    yield [*(column.header or "" for column in columns), *free_names(page, ["reason"])]
    groups = {f"skipped: {group.reason}": group.rows for group in composition.skipped}
    for reason, rows in (groups | {"unused": composition.unused}).items():
        for done, row in enumerate(rows):
            if done % 1000 == 0:
                page.progress("Listing the rest", done, len(rows))
            yield [column.cells[row] for column in columns] + [reason]


def is_formula(cell: str) -> bool:
    """Return whether a spreadsheet would run the cell as a formula."""
    return bool(_FORMULA.match(cell)) and not _SIGNED_NUMBER.fullmatch(cell)


def unchanged(page: Page, rows: Iterable[Row]) -> Iterator[Row]:
    """Yield the rows as they are, and warn of cells that a spreadsheet would run."""
    for row in rows:
        for cell in filter(is_formula, row):
            text = (
                "A spreadsheet would take {count} for a formula, such as '{example}'."
                " To open the table in one, export it as csv."
            )
            page.warnings.add(text, example=cell[:40])
        yield row


def csv_text(rows: Iterable[Row], separator: str = ",") -> str:
    quoted = _quoted if separator == "," else _quoted_unless_decimal
    return "".join(separator.join(map(quoted, row)) + "\r\n" for row in rows)


def _quoted_unless_decimal(cell: str) -> str:
    """Quote a cell as needed, except a number, which a spreadsheet could then take for text."""
    return cell if _DECIMAL_COMMA.fullmatch(cell) else _quoted(cell)


def _quoted(cell: str) -> str:
    return '"' + cell.replace('"', '""') + '"' if _NEEDS_QUOTES.search(cell) else cell
