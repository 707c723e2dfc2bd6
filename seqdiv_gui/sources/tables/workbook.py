"""Reader of Excel and OpenDocument workbooks, which are parsed in a worker process."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from seqdiv_gui.errors import SourceError
from seqdiv_gui.sources import limits
from seqdiv_gui.sources.reader import File, Table
from seqdiv_gui.sources.tables.extract import extract_table
from seqdiv_gui.sources.tables.grid import Grid
from seqdiv_gui.sources.tables.workbook_worker.sheets import SheetTable, read_sheet
from seqdiv_gui.util import worker_process
from seqdiv_gui.util.text import examples, shortened

SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")


def claims(file: File) -> bool:
    """Claim a ZIP or OLE2 container, whatever its suffix."""
    return file.head.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def read(file: File) -> Table:
    path, asked = file.path, file.read_options.sheet
    file.report()
    try:
        # calamine aborts its process on some files, such as an xlsb with a cell far out.
        sheet = worker_process.call(partial(read_sheet, path, asked), file.report)
    except worker_process.Crashed:
        raise SourceError(
            f"{path} is damaged, or spans more than the limit of {limits.CELLS:,} cells."
            " Delete stray cells far from the table, or save the sheet as CSV."
        ) from None
    for line, row in zip(sheet.row_numbers, sheet.rows, strict=True):
        if max(map(len, row)) > limits.CELL_LENGTH:
            raise limits.too_long(f"{path}, row {line}")
    table = extract_table(
        path, Grid.of(path, sheet.rows, sheet.row_numbers), file.read_options.header_row, "row"
    )
    notes = tuple(f"{path.name}: {note}" for note in _sheet_warnings(sheet, was_chosen=bool(asked)))
    return replace(
        table,
        warnings=notes + table.warnings,
        blanks=frozenset(sheet.errors.values()),
        typed=True,
        read_as={"sheet": sheet.name, **table.read_as},
        sheets=sheet.sheet_names,
    )


def _sheet_warnings(sheet: SheetTable, *, was_chosen: bool) -> Iterator[str]:
    """Yield warnings about the other sheets, stray cells and failed formulas."""
    if not was_chosen and (
        others := [f"'{name}'" for name in sheet.sheet_names if name != sheet.name]
    ):
        yield (
            f"read the sheet '{sheet.name}', and left out {examples(others)}."
            " You can choose another sheet (--sheet)."
        )
    if sheet.strays:
        yield f"left out what stands apart from the table: {_list_cells(sheet.strays)}."
    if sheet.errors:
        yield (
            f"a formula failed in {_list_cells(sheet.errors)}. Such a cell counts as missing,"
            " and is exported as it shows."
        )


def _list_cells(cells: dict[str, str]) -> str:
    return examples([f"{address} ('{shortened(text)}')" for address, text in cells.items()])
