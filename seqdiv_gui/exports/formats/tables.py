"""Table exports: their rows, and CSV for a spreadsheet or with every cell as it was read."""

import re
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from seqdiv_gui.exports.format import Block, Format, Page
from seqdiv_gui.exports.hiding import hidden_names
from seqdiv_gui.model.composition.composition import Composition
from seqdiv_gui.model.library.columns import Column, Kind, NumberColumn
from seqdiv_gui.model.library.overrides import has_overrides
from seqdiv_gui.model.parsing.numbers import numbers
from seqdiv_gui.model.parsing.text_layouts import Layouts

POSITION, WORKER = "position", "worker"
NESTED = "data."
"""The prefix of a Label Studio field as read from JSON. Its projects call `data.text` `text`."""

_FORMULA = re.compile(r"[\t\r\n]| *[=+@\uff1d\uff0b\uff0d\uff20-]")
_SIGNED_NUMBER = re.compile(
    r" *+[+-][$€£¥]?[\d.,'’ \xa0\u202f]*\d\.?(?:[eE][+-]?\d++)?\s*+[%$€£¥]?\s*+"
)
# Spreadsheets try several separators at once, and a cell that they split could start a formula.
_NEEDS_QUOTES = re.compile(r'[,;\t"\r\n]')
_DECIMAL_COMMA = re.compile(r"[+-]?[\d.]*+,\d++(?:[eE][+-]?\d+)?")

_TO_DECIMAL_COMMA = str.maketrans(".", ",", ",")
_UNITS = {Kind.NUMBER: [1], Kind.DURATION: [1, 60, 3600]}
"""What a cell's number may have been multiplied by in order to give its value."""

Row = list[str]


def originals(page: Page) -> list[Column]:
    """Return the source's columns, and any that were made for measured or typed values."""
    return [
        replace(column, header=column.name) if column.is_derived else column
        for column in page.library.columns
        if not column.is_derived or has_overrides(column)
    ]


def visible(page: Page) -> list[Column]:
    """Return the `originals` that are not hidden."""
    hidden = hidden_names(page.library, page.options.hide)
    return [column for column in originals(page) if column.name not in hidden]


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


def added_cells(page: Page, block: Block, position: int) -> dict[str, int | str]:
    """Return what says where an item stands, by the usual name of its column."""
    composition, noun = page.composition, page.library.domain.session.one
    cells: dict[str, int | str] = {noun: block.number, POSITION: position}
    if composition.has_names:
        cells[f"{noun}_name"] = block.title
    if block.worker is not None:
        cells[WORKER] = block.worker
    return cells


def added_names(page: Page) -> list[str]:
    return list(added_cells(page, page.blocks[0], 1))


def long_rows(
    page: Page, columns: Sequence[Column] | None = None, added: Mapping[str, str] | None = None
) -> Iterator[Row]:
    """Yield the header, then each place's cells and where it stands.

    `added` has the headers of the `added_cells` to write. Both default to the usual ones.
    """
    columns = visible(page) if columns is None else columns
    if added is None:
        added = dict(zip(added_names(page), free_names(page, added_names(page)), strict=True))
    yield [*(column.header or "" for column in columns), *added.values()]
    for block, position, row in page.places():
        place = added_cells(page, block, position)
        yield [column.cells[row] for column in columns] + [str(place[name]) for name in added]


def leftover_rows(page: Page) -> Iterator[Row]:
    """Yield the header, then each skipped or unused item with the reason."""
    composition, columns = page.composition, visible(page)
    yield [*(column.header or "" for column in columns), *free_names(page, ["reason"])]
    groups = {f"skipped: {group.reason}": group.rows for group in composition.skipped}
    groups |= {f"unused: {why}": rows for why, rows in composition.leftovers.kept_out.items()}
    for reason, rows in (groups | {"unused": composition.leftovers.spare.rows}).items():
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
    quoted = {",": _quoted, ";": _quoted_unless_decimal, "\t": _quoted_between_tabs}[separator]
    return "".join(separator.join(map(quoted, row)) + "\r\n" for row in rows)


def _quoted_unless_decimal(cell: str) -> str:
    """Quote a cell as needed, except a number, which a spreadsheet could then take for text."""
    return cell if _DECIMAL_COMMA.fullmatch(cell) else _quoted(cell)


def _quoted_between_tabs(cell: str) -> str:
    return _quoted(cell) if any(sign in cell for sign in '\t"\r\n') else cell


def _quoted(cell: str) -> str:
    return '"' + cell.replace('"', '""') + '"' if _NEEDS_QUOTES.search(cell) else cell


def plain_table(page: Page, rows: Iterable[Row], separator: str = ",") -> bytes:
    """Write CSV with no byte-order mark, which a platform would take as part of a header."""
    return page.encode(csv_text(unchanged(page, rows), separator))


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
