"""Reads a sheet of an Excel or OpenDocument workbook."""

from dataclasses import replace
from functools import partial

from seqdiv_gui import isolated
from seqdiv_gui.errors import SourceError
from seqdiv_gui.model.words import examples
from seqdiv_gui.sources import limits
from seqdiv_gui.sources.file import File
from seqdiv_gui.sources.table import Table
from seqdiv_gui.sources.tables.grid import Grid
from seqdiv_gui.sources.tables.outline import outline
from seqdiv_gui.sources.tables.sheets import read_sheet

SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")


def claims(file: File) -> bool:
    return file.head.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def read(file: File) -> Table:
    path, asked = file.path, file.corrections.sheet
    file.report()
    try:
        # calamine aborts its process on some files, such as one with a cell in the far corner.
        sheet = isolated.call(partial(read_sheet, path, asked), file.report)
    except isolated.Crashed:
        raise SourceError(
            f"{path} is damaged, or spans more than the limit of {limits.CELLS:,} cells."
            " Delete stray cells far from the table, or save the sheet as CSV."
        ) from None
    lines = range(sheet.first_row, sheet.first_row + len(sheet.rows))
    for line, row in zip(lines, sheet.rows, strict=True):
        if max(map(len, row)) > limits.CELL_LENGTH:
            raise limits.too_long(f"{path}, row {line}")
    table = outline(path, Grid.of(path, sheet.rows, lines), file.corrections.header_row, "row")

    others = [f"'{name}'" for name in sheet.filled if name != sheet.name]
    warning = (
        f"{path.name}: read the sheet '{sheet.name}', and left out {examples(others)}."
        " You can choose another sheet (--sheet)."
    )
    return replace(
        table,
        warnings=(warning,) * bool(others and not asked) + table.warnings,
        typed=True,
        read_as={"sheet": sheet.name, **table.read_as},
        sheets=sheet.filled,
    )
