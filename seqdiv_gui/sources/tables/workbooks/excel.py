"""Reads the sheets of xlsx, xlsb and xls files.

calamine is by far the fastest and most forgiving reader. But it gives no number formats, turns an
error into an empty cell, and takes memory for every cell up to the farthest one. Where that
matters, openpyxl or xlrd reads the file instead.
"""

import io
import re
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import closing, suppress
from datetime import timedelta
from html import unescape
from pathlib import Path
from typing import Any

from seqdiv_gui.sources.tables.workbooks.cells import Area, Rows, Sheet, cell_text, padding

_FORMAT_CODE = re.compile(rb"""formatCode=(["'])(.*?)\1""")
_ERROR_CELL = re.compile(rb""" t=["']e["']""")
_LONG_INTEGER = re.compile(rb"v>9\d{15}")  # beyond what a float holds exactly
_WIDE_COLUMN = re.compile(rb""" r=["']([A-Z]{2,3})\d""")
_ROW_NUMBER = re.compile(rb""" r=["'][A-Z]*(\d{1,9})""")
_MERGED = re.compile(rb"""mergeCell ref=["']([A-Z]+)(\d+):([A-Z]+)(\d+)""")
_CELLS_THAT_COST_LITTLE = 1_000_000


def read_sheets(path: Path) -> list[Sheet]:
    # These two raise all sorts of errors. calamine may read the file yet, or says what is wrong.
    with suppress(Exception):
        if not zipfile.is_zipfile(path):
            return list(_with_xlrd(path))
        with zipfile.ZipFile(path) as archive:
            if _is_beyond_calamine(archive):
                return list(_with_openpyxl(path, archive))
    return list(_with_calamine(path))


def _is_beyond_calamine(archive: zipfile.ZipFile) -> bool:
    for name in archive.namelist():
        if name.endswith("styles.xml"):
            codes = (code.decode() for _, code in _FORMAT_CODE.findall(archive.read(name)))
            if any(padding(unescape(code)) for code in codes):
                return True
        elif "worksheets/" in name and name.endswith(".xml"):
            xml = archive.read(name)
            if _ERROR_CELL.search(xml) or _LONG_INTEGER.search(xml) or _is_mostly_empty(xml):
                return True
    return False


def _is_mostly_empty(xml: bytes) -> bool:
    """Whether a sheet spans more cells than it has bytes."""
    width = max(map(_column, set(_WIDE_COLUMN.findall(xml))), default=25) + 1
    end = xml.rfind(b"sheetData>")
    height = max(map(int, _ROW_NUMBER.findall(xml, max(end - 2**16, 0))), default=0)
    return width * height > max(len(xml), _CELLS_THAT_COST_LITTLE)


def _column(letters: bytes) -> int:
    return (
        sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(letters[::-1])) - 1
    )


def _filled(rows: Iterable[dict[int, str]]) -> Rows:
    return {number: row for number, row in enumerate(rows) if row}


def _with_calamine(path: Path) -> Iterator[Sheet]:
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    with path.open("rb") as file:  # by its path, calamine would trust the ending
        book = CalamineWorkbook.from_filelike(file)
    for facts in book.sheets_metadata:
        sheet = book.get_sheet_by_name(facts.name)
        top, left = sheet.start or (0, 0)
        rows = (
            {column: cell_text(value) for column, value in enumerate(row, left) if value != ""}
            for row in sheet.to_python()
        )
        yield Sheet(
            facts.name,
            facts.visible != SheetVisibleEnum.Visible,
            {top + number: row for number, row in _filled(rows).items()},
            sheet.merged_cell_ranges or (),
        )


def _with_openpyxl(path: Path, archive: zipfile.ZipFile) -> Iterator[Sheet]:
    from openpyxl import load_workbook

    def texts(row: Iterable[Any]) -> dict[int, str]:
        filled = (cell for cell in row if cell.value not in (None, ""))
        return {cell.column - 1: cell_text(cell.value, cell.number_format or "") for cell in filled}

    options = {"read_only": True, "data_only": True, "keep_links": False}
    with path.open("rb") as file, closing(load_workbook(file, **options)) as book:
        sheet: Any
        for sheet in book.worksheets:
            sheet.reset_dimensions()  # or each row is padded to the farthest column
            # In this mode openpyxl passes over the merged cells.
            merged: list[Area] = [
                ((int(top) - 1, _column(left)), (int(bottom) - 1, _column(right)))
                for left, top, right, bottom in _MERGED.findall(archive.read(sheet._worksheet_path))
            ]
            rows = _filled(map(texts, sheet.iter_rows()))
            yield Sheet(sheet.title, sheet.sheet_state != "visible", rows, merged)


def _with_xlrd(path: Path) -> Iterator[Sheet]:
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
