"""Reading the sheets of xlsx, xlsb and xls files.

calamine is ten times as fast as the other readers. But it gives no number formats, turns an error
into an empty cell, and takes memory for every cell up to the farthest one. So an xlsx file is first
rewritten in memory: such cells become text, and a sparse sheet loses its empty rows and columns.
"""

import html
import io
import posixpath
import re
import zipfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from datetime import timedelta
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO, NamedTuple
from xml.etree.ElementTree import Element, ParseError, fromstring

from seqdiv_gui.sources.tables.cells import Rows, Sheet, cell_text, column_letters, padding_template

if TYPE_CHECKING:
    from python_calamine import CalamineSheet

_NUMBER_CELL = re.compile(
    rb"(?P<tag><(?:\w+:)?c [^>/]*+)"
    rb"(?P<before>>\s*+(?:<(?:\w+:)?f\b[^>]*+>(?:[^<]*+</[^>]*+>)?\s*+)?<(?:\w+:)?v>)"
    rb"(?P<number>\d{1,30}+)(?:\.0++)?(?=<)"
)
_STYLE, _TYPE = re.compile(rb' s="(\d+)"'), re.compile(rb' t="(\w+)"')
_LONG_INTEGER = re.compile(rb"v>(?:9\d{15}|\d{17})")  # beyond what a float holds exactly
_WIDE_COLUMN = re.compile(rb'r="([A-Z]{2,3})\d')
_IN_A_TAG = rb"(?=[^<>]{0,200}>)"  # and not in the text of a cell
_ERROR_TYPE = re.compile(rb' t="e"' + _IN_A_TAG)
_ADDRESS = re.compile(rb' r="([A-Z]{0,3})(\d{1,9})"' + _IN_A_TAG)
_DIMENSION = re.compile(rb"<(?:\w+:)?dimension [^>]*/>")
_SMALL_SHEET_CELLS, _MAX_COLUMNS = 1_000_000, 16_384


class HasPassword(Exception):
    """The workbook is encrypted."""


class _OriginalPositions(NamedTuple):
    """The original index of each row and each column of a compacted sheet."""

    rows: list[int]
    columns: list[int]


def read_sheets(path: Path) -> list[Sheet]:
    """Read every sheet, from a rewritten copy for xlsx and with xlrd for xls.

    Where that fails or is not needed, calamine reads the file as it is, or says what is wrong.
    """
    if zipfile.is_zipfile(path):
        with suppress(zipfile.BadZipFile, ParseError), zipfile.ZipFile(path) as archive:
            copy, origins = _rewrite_xlsx(archive)
            if copy:
                return _read_with_calamine(copy, origins)
    else:
        with suppress(Exception):  # xlrd raises many types of exception
            return list(_read_with_xlrd(path))
    with path.open("rb") as file:  # given a path, calamine would trust the suffix
        return _read_with_calamine(file, {})


def _nonempty_rows(rows: Iterable[dict[int, str]], first: int = 0) -> Rows:
    return {number: row for number, row in enumerate(rows, first) if row}


def _read_with_calamine(file: BinaryIO, origins: Mapping[str, _OriginalPositions]) -> list[Sheet]:
    """Return the sheets, or raise `HasPassword`, or `ValueError` for a damaged file."""
    from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetVisibleEnum

    try:
        book, sheets = CalamineWorkbook.from_filelike(file), []
        for metadata in book.sheets_metadata:
            sheet = book.get_sheet_by_name(metadata.name)
            rows = _rows_of(sheet, origins.get(metadata.name))
            is_hidden = metadata.visible != SheetVisibleEnum.Visible
            sheets.append(Sheet(metadata.name, is_hidden, rows, sheet.merged_cell_ranges or ()))
    except PasswordError:
        raise HasPassword from None
    except CalamineError as error:
        raise ValueError(error) from None
    return sheets


def _rows_of(sheet: "CalamineSheet", origin: _OriginalPositions | None) -> Rows:
    """Return a sheet's cells as text, with those of a compacted one at their original positions."""
    top, left = sheet.start or (0, 0)
    texts = (
        {column: cell_text(value) for column, value in enumerate(row, left) if value != ""}
        for row in sheet.to_python()
    )
    rows = _nonempty_rows(texts, top)
    if origin is None:
        return rows
    return {
        origin.rows[number]: {origin.columns[column]: text for column, text in row.items()}
        for number, row in rows.items()
    }


def _read_with_xlrd(path: Path) -> Iterator[Sheet]:
    """Yield the sheets of an xls file. Unlike calamine, xlrd gives number formats and errors."""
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
        yield Sheet(sheet.name, bool(sheet.visibility), _nonempty_rows(rows), merged)


def _rewrite_xlsx(
    archive: zipfile.ZipFile,
) -> tuple[io.BytesIO | None, dict[str, _OriginalPositions]]:
    """Return a rewritten copy, or None if none is needed, and compacted sheets' positions."""
    formats, changed, origins = _padded_styles(archive), {}, {}
    for name, part in _sheet_parts(archive).items():
        old = archive.read(part)
        xml = _ERROR_TYPE.sub(b' t="str"', old)
        if formats or _LONG_INTEGER.search(xml):
            xml = _NUMBER_CELL.sub(partial(_as_shown, formats), xml)
        if _is_sparse(xml):
            xml, origins[name] = _compact(xml)
        if xml != old:
            changed[part] = xml
    if not changed:
        return None, origins
    with zipfile.ZipFile(file := io.BytesIO(), "w") as copy:
        for part in dict.fromkeys(archive.namelist()):
            copy.writestr(part, changed.get(part) or archive.read(part))
    file.seek(0)
    return file, origins


def _parse_part(archive: zipfile.ZipFile, part: str) -> Element:
    """Parse an XML file of the archive. A missing one gives an empty element."""
    return fromstring(archive.read(part)) if part in archive.namelist() else Element("")


def _sheet_parts(archive: zipfile.ZipFile) -> dict[str, str]:
    """Return each sheet's path in the archive, by the sheet's name."""
    targets = {
        link.get("Id"): posixpath.normpath(posixpath.join("/xl", link.get("Target", "")))[1:]
        for link in _parse_part(archive, "xl/_rels/workbook.xml.rels")
    }
    return {
        sheet.get("name", ""): targets[link]
        for sheet in _parse_part(archive, "xl/workbook.xml").iterfind("{*}sheets/{*}sheet")
        for key, link in sheet.items()
        if key.endswith("}id") and targets.get(link) in archive.namelist()
    }


def _padded_styles(archive: zipfile.ZipFile) -> dict[int, str]:
    """Return the number formats that show leading zeros, by the index of their style."""
    styles = _parse_part(archive, "xl/styles.xml")
    codes = {f.get("numFmtId"): f.get("formatCode") for f in styles.iterfind("{*}numFmts/*")}
    formats = (codes.get(style.get("numFmtId")) for style in styles.iterfind("{*}cellXfs/*"))
    return {number: code for number, code in enumerate(formats) if code and padding_template(code)}


def _as_shown(formats: Mapping[int, str], cell: re.Match[bytes]) -> bytes:
    """Rewrite a zero-padded or very long number cell as a text cell, and leave any other."""
    tag, before, number = cell.groups()
    number_format = formats.get(int(style[1]) if (style := _STYLE.search(tag)) else 0, "")
    if not (number_format or len(number) > 15) or _TYPE.findall(tag) not in ([], [b"n"]):
        return cell[0]
    text = html.escape(cell_text(int(number), number_format)).encode()
    return b'%s t="str"%s%s' % (_TYPE.sub(b"", tag), before, text)


def _is_sparse(xml: bytes) -> bool:
    """Return whether a large sheet spans more cells than its XML has bytes."""
    width = max(map(_column_index, set(_WIDE_COLUMN.findall(xml))), default=25) + 1
    last_rows = _ADDRESS.findall(xml, max(xml.rfind(b"sheetData>") - 2**16, 0))
    height = max((int(row) for _, row in last_rows), default=0)
    return width * height > max(len(xml), _SMALL_SHEET_CELLS)


def _compact(xml: bytes) -> tuple[bytes, _OriginalPositions]:
    """Renumber a sheet's cell addresses so that it has no empty rows or columns."""
    addresses = _ADDRESS.findall(xml)
    rows = sorted({row for _, row in addresses}, key=int)
    columns = sorted({letters for letters, _ in addresses if letters}, key=_column_index)
    new_rows = {row: number for number, row in enumerate(rows, 1)}
    new_columns = {old: column_letters(number).encode() for number, old in enumerate(columns)}
    xml = _ADDRESS.sub(
        lambda old: b' r="%s%d"' % (new_columns.get(old[1], b""), new_rows[old[2]]),
        _DIMENSION.sub(b"", xml, count=1),
    )
    # Some programs give only the rows their addresses.
    original_columns = list(map(_column_index, columns)) or list(range(_MAX_COLUMNS))
    return xml, _OriginalPositions([int(row) - 1 for row in rows], original_columns)


def _column_index(letters: bytes) -> int:
    """Convert column letters such as `AB` to an index from 0."""
    values = (letter - ord("A") + 1 for letter in reversed(letters))
    return int(sum(value * 26**place for place, value in enumerate(values))) - 1
