"""The choice of the sheet that holds a workbook's table, and the removal of its stray cells."""

import zipfile
import zlib
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple
from xml.etree.ElementTree import ParseError

from seqdiv_gui.errors import LayoutError, SourceError, reason
from seqdiv_gui.sources import limits
from seqdiv_gui.sources.tables.cells import ERROR, Rows, Sheet, address
from seqdiv_gui.sources.tables.workbook_worker import excel, opendocument
from seqdiv_gui.sources.tables.workbook_worker.excel import HasPassword

# A cover or a legend is much smaller than the table that it belongs to.
_MIN_SIZE_SHARE = 0.2
_STRAY_DISTANCE, _MAX_STRAY_RUN = 10, 3


class SheetTable(NamedTuple):
    """One sheet, without its empty rows and columns and its stray cells."""

    name: str
    rows: list[list[str]]
    row_numbers: list[int]
    strays: dict[str, str]
    """The texts of the cells that were left out, by address."""
    errors: dict[str, str]
    """The texts of the cells that show an error such as #N/A, by address."""
    sheet_names: tuple[str, ...]
    """The names of all the workbook's non-empty sheets."""


def read_sheet(path: Path, wanted: str | None) -> SheetTable:
    """Read the wanted sheet, or else the first visible one that is large enough for the table."""
    sheets = {sheet.name: sheet for sheet in _read_sheets(path)}
    sizes = {name: _table_size(sheet.rows) for name, sheet in sheets.items() if sheet.rows}
    if not sizes:
        raise SourceError(f"{path} is empty. A table needs a header row and at least one more.")
    shown = {name: size for name, size in sizes.items() if not sheets[name].is_hidden} or sizes
    large = (name for name, size in shown.items() if size >= _MIN_SIZE_SHARE * max(shown.values()))
    sheet = sheets[_find_sheet(path, list(sheets), wanted) if wanted else next(large)]

    rows = sheet.rows
    strays = {address(r, c): rows[r].pop(c) for r, c in sorted(set(_stray_cells(rows)))}
    _fill_merged(sheet)
    numbers = sorted(number for number, row in rows.items() if row)
    columns = sorted({column for row in rows.values() for column in row})
    limits.check_shape(f"{path}, sheet '{sheet.name}',", len(numbers), len(columns))
    errors = {
        address(number, column): text
        for number in numbers
        for column, text in rows[number].items()
        if text.startswith(("#", "Err:")) and ERROR.fullmatch(text)
    }
    cells = [[rows[number].get(column, "") for column in columns] for number in numbers]
    return SheetTable(sheet.name, cells, [n + 1 for n in numbers], strays, errors, tuple(sizes))


def _read_sheets(path: Path) -> list[Sheet]:
    """Read every sheet of an ods or Excel file, refusing a locked, damaged or oversized one."""
    try:
        with suppress(zipfile.BadZipFile), zipfile.ZipFile(path) as archive:
            unpacked = sum(part.file_size for part in archive.infolist())
            limits.check_size(f"{path}, unpacked,", unpacked)
            if "project.json" in archive.namelist():
                raise SourceError(f"{path} is a SeqDiv project. Give it the ending .seqdiv.")
            if {"content.xml", "META-INF/manifest.xml"} <= set(archive.namelist()):
                if b"encryption-data" in archive.read("META-INF/manifest.xml"):
                    raise HasPassword
                if sheets := list(opendocument.read_sheets(path, archive)):
                    return sheets
        return excel.read_sheets(path)
    except HasPassword:
        raise SourceError(f"{path} has a password. Save a copy without one.") from None
    except ImportError as error:
        raise SourceError(
            f"The reader for {path} did not load ({reason(error)}). Install SeqDiv again, or save"
            " the sheet as CSV."
        ) from None
    except (ParseError, ValueError, OverflowError, zlib.error) as error:
        raise SourceError(
            f"{path} is damaged, or is no workbook ({reason(error)})."
            " Open it in your spreadsheet and save it again, as xlsx or CSV."
        ) from None


def _table_size(rows: Rows) -> int:
    """Count the cells with another in their row or an adjacent one. Scattered ones are no table."""
    sizes = (len(row) for n, row in rows.items() if len(row) > 1 or n - 1 in rows or n + 1 in rows)
    return sum(sizes) or 1


def _find_sheet(path: Path, names: list[str], wanted: str) -> str:
    """Return the name of the sheet that `wanted` gives by name, in any case, or by number."""
    by_word = {str(number): name for number, name in enumerate(names, 1)}
    by_word |= {name.casefold(): name for name in names}
    if wanted.casefold() not in by_word:
        raise LayoutError(f"{path} has no sheet '{wanted}'. Choose from {', '.join(names)}.")
    return by_word[wanted.casefold()]


def _stray_cells(rows: Rows) -> Iterator[tuple[int, int]]:
    """Yield the cells far from the table, or set off from it and alone in row and column."""
    in_row = Counter({number: len(row) for number, row in rows.items()})
    in_column = Counter(column for row in rows.values() for column in row)
    far_rows, far_columns = _far_lines(in_row), _far_lines(in_column)
    lone_columns = {column for column, count in in_column.items() if count == 1}
    # Above the table such a cell is a title, and is reported as one.
    top = min((number for number, count in in_row.items() if count > 1), default=None)
    for number, row in rows.items():
        is_set_off = top is not None and number > top and len(row) == 1 and number - 1 not in rows
        for column in row if number in far_rows else lone_columns.intersection(row):
            if number in far_rows or column in far_columns or is_set_off:
                yield number, column


def _far_lines(counts: Counter[int]) -> set[int]:
    """Return the few rows or columns that hold one cell each and lie far from the rest."""
    runs: list[list[int]] = []
    for line in sorted(counts):
        if not runs or line - runs[-1][-1] > _STRAY_DISTANCE:
            runs.append([])
        runs[-1].append(line)
    sizes = [sum(counts[line] for line in run) for run in runs]
    max_size = min(_MAX_STRAY_RUN, max(sizes, default=0) // 2)
    return {
        line
        for run, size in zip(runs, sizes, strict=True)
        if size == len(run) <= max_size
        for line in run
    }


def _fill_merged(sheet: Sheet) -> None:
    """Copy a vertically merged cell into each of its non-empty rows, unless it is a header."""
    rows = sheet.rows
    top, bottom = min(rows, default=0), max(rows, default=0)
    for (first, column), (last, last_column) in sheet.merged:
        if column == last_column and first > top and (text := rows.get(first, {}).get(column)):
            for number in filter(rows.__contains__, range(first, min(last, bottom) + 1)):
                rows[number][column] = text
