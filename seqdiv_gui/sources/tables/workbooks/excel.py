"""Reads the sheets of xlsx, xlsb and xls files."""

import io
import re
import zipfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from datetime import timedelta
from pathlib import Path
from typing import Any, BinaryIO
from xml.etree.ElementTree import ParseError

from seqdiv_gui.sources.tables.workbooks import xlsx
from seqdiv_gui.sources.tables.workbooks.cells import Rows, Sheet, cell_text


def read_sheets(path: Path) -> list[Sheet]:
    """Where a first attempt fails, calamine may read the file as it is, or says what is wrong."""
    if zipfile.is_zipfile(path):
        with suppress(zipfile.BadZipFile, ParseError), zipfile.ZipFile(path) as archive:
            copy, origins = xlsx.rewritten(archive)
            if copy:
                return list(_with_calamine(copy, origins))
    else:
        with suppress(Exception):  # xlrd raises all sorts
            return list(_with_xlrd(path))
    with path.open("rb") as file:  # by its path, calamine would trust the ending
        return list(_with_calamine(file, {}))


def _filled(rows: Iterable[dict[int, str]], first: int = 0) -> Rows:
    return {number: row for number, row in enumerate(rows, first) if row}


def _with_calamine(file: BinaryIO, origins: Mapping[str, xlsx.Origins]) -> Iterator[Sheet]:
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(file)
    for facts in book.sheets_metadata:
        sheet = book.get_sheet_by_name(facts.name)
        top, left = sheet.start or (0, 0)
        texts = (
            {column: cell_text(value) for column, value in enumerate(row, left) if value != ""}
            for row in sheet.to_python()
        )
        rows = _filled(texts, top)
        if was := origins.get(facts.name):
            rows = {
                was.rows[number]: {was.columns[column]: text for column, text in row.items()}
                for number, row in rows.items()
            }
        is_hidden = facts.visible != SheetVisibleEnum.Visible
        yield Sheet(facts.name, is_hidden, rows, sheet.merged_cell_ranges or ())


def _with_xlrd(path: Path) -> Iterator[Sheet]:
    """Unlike calamine, it gives number formats and errors."""
    import xlrd

    book = xlrd.open_workbook(str(path), io.StringIO(), formatting_info=True, ragged_rows=True)

    def text(cell: Any) -> str:
        number_format = book.format_map[book.xf_list[cell.xf_index].format_key].format_str
        value = cell.value
        if cell.ctype == xlrd.XL_CELL_ERROR:
            value = xlrd.error_text_from_code[value]
        elif cell.ctype == xlrd.XL_CELL_BOOLEAN:
            value = bool(value)
        elif cell.ctype == xlrd.XL_CELL_DATE:
            is_span = value < 1 or re.search(r"(?i)\[(h+|m+|s+)\]", number_format)
            value = (
                timedelta(seconds=round(value * 86_400, 3))
                if is_span
                else xlrd.xldate_as_datetime(value, book.datemode)
            )
        return cell_text(value, number_format)

    for sheet in book.sheets():
        rows = (
            {column: text(cell) for column, cell in enumerate(row) if cell.value != ""}
            for row in sheet.get_rows()
        )
        merged = [((r, c), (below - 1, past - 1)) for r, below, c, past in sheet.merged_cells]
        yield Sheet(sheet.name, bool(sheet.visibility), _filled(rows), merged)
