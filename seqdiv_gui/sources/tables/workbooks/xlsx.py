"""Rewrites the XML of an xlsx file, so that calamine reads its cells as they show.

calamine is ten times as fast as the other readers. But it gives no number formats, turns an error
into an empty cell, and takes memory for every cell up to the farthest one. So in a copy in memory
such cells become text, and a sheet that is mostly empty loses its empty rows and columns.
"""

import io
import posixpath
import re
import zipfile
from collections.abc import Mapping
from functools import partial
from typing import NamedTuple
from xml.etree.ElementTree import Element, fromstring
from xml.sax.saxutils import escape

from seqdiv_gui.sources.tables.workbooks.cells import cell_text, column_letters, padding

_NUMBER_CELL = re.compile(
    rb"(?P<tag><(?:\w+:)?c [^>/]*+)"
    rb"(?P<before>>\s*+(?:<(?:\w+:)?f\b[^>]*+>(?:[^<]*+</[^>]*+>)?\s*+)?<(?:\w+:)?v>)"
    rb"(?P<number>\d{1,30}+)(?:\.0++)?(?=<)"
)
_STYLE, _TYPE = re.compile(rb' s="(\d+)"'), re.compile(rb' t="(\w+)"')
_LONG_INTEGER = re.compile(rb"v>9\d{15}")  # beyond what a float holds exactly
_WIDE_COLUMN = re.compile(rb'r="([A-Z]{2,3})\d')
_IN_A_TAG = rb"(?=[^<>]{0,200}>)"  # and not in the text of a cell
_ERROR_TYPE = re.compile(rb' t="e"' + _IN_A_TAG)
_ADDRESS = re.compile(rb' r="([A-Z]{0,3})(\d{1,9})"' + _IN_A_TAG)
_DIMENSION = re.compile(rb"<(?:\w+:)?dimension [^>]*/>")
_CELLS_THAT_COST_LITTLE, _MOST_COLUMNS = 1_000_000, 16_384


class Origins(NamedTuple):
    """For each row and each column of a sheet that was closed up, the one that it was."""

    rows: list[int]
    columns: list[int]


def rewritten(archive: zipfile.ZipFile) -> tuple[io.BytesIO | None, dict[str, Origins]]:
    """The copy, if one is needed, and by their names the sheets that were closed up."""
    formats, changed, origins = _padded_styles(archive), {}, {}
    for name, part in _sheet_parts(archive).items():
        old = archive.read(part)
        xml = _ERROR_TYPE.sub(b' t="str"', old)
        if formats or _LONG_INTEGER.search(xml):
            xml = _NUMBER_CELL.sub(partial(_as_shown, formats), xml)
        if _is_mostly_empty(xml):
            xml, origins[name] = _closed_up(xml)
        if xml != old:
            changed[part] = xml
    if not changed:
        return None, origins
    with zipfile.ZipFile(file := io.BytesIO(), "w") as copy:
        for part in dict.fromkeys(archive.namelist()):
            copy.writestr(part, changed.get(part) or archive.read(part))
    file.seek(0)
    return file, origins


def _parsed(archive: zipfile.ZipFile, part: str) -> Element:
    return fromstring(archive.read(part)) if part in archive.namelist() else Element("")


def _sheet_parts(archive: zipfile.ZipFile) -> dict[str, str]:
    """Where in the archive each sheet is."""
    targets = {
        link.get("Id"): posixpath.normpath(posixpath.join("/xl", link.get("Target", "")))[1:]
        for link in _parsed(archive, "xl/_rels/workbook.xml.rels")
    }
    return {
        sheet.get("name", ""): targets[link]
        for sheet in _parsed(archive, "xl/workbook.xml").iterfind("{*}sheets/{*}sheet")
        for key, link in sheet.items()
        if key.endswith("}id") and targets.get(link) in archive.namelist()
    }


def _padded_styles(archive: zipfile.ZipFile) -> dict[int, str]:
    """By the number of a style, its number format if that shows leading zeros."""
    styles = _parsed(archive, "xl/styles.xml")
    codes = {f.get("numFmtId"): f.get("formatCode") for f in styles.iterfind("{*}numFmts/*")}
    formats = (codes.get(style.get("numFmtId")) for style in styles.iterfind("{*}cellXfs/*"))
    return {number: code for number, code in enumerate(formats) if code and padding(code)}


def _as_shown(formats: Mapping[int, str], cell: re.Match[bytes]) -> bytes:
    tag, before, number = cell.groups()
    number_format = formats.get(int(style[1]) if (style := _STYLE.search(tag)) else 0, "")
    if not (number_format or len(number) > 15) or _TYPE.findall(tag) not in ([], [b"n"]):
        return cell[0]
    text = escape(cell_text(int(number), number_format)).encode()
    return b'%s t="str"%s%s' % (_TYPE.sub(b"", tag), before, text)


def _is_mostly_empty(xml: bytes) -> bool:
    """Whether a sheet spans more cells than it has bytes."""
    width = max(map(_column, set(_WIDE_COLUMN.findall(xml))), default=25) + 1
    last_rows = _ADDRESS.findall(xml, max(xml.rfind(b"sheetData>") - 2**16, 0))
    height = max((int(row) for _, row in last_rows), default=0)
    return width * height > max(len(xml), _CELLS_THAT_COST_LITTLE)


def _closed_up(xml: bytes) -> tuple[bytes, Origins]:
    addresses = _ADDRESS.findall(xml)
    rows = sorted({row for _, row in addresses}, key=int)
    columns = sorted({letters for letters, _ in addresses if letters}, key=_column)
    new_rows = {row: number for number, row in enumerate(rows, 1)}
    new_columns = {old: column_letters(number).encode() for number, old in enumerate(columns)}
    xml = _ADDRESS.sub(
        lambda old: b' r="%s%d"' % (new_columns.get(old[1], b""), new_rows[old[2]]),
        _DIMENSION.sub(b"", xml, count=1),
    )
    # Some programs give only the rows their addresses.
    was_column = list(map(_column, columns)) or list(range(_MOST_COLUMNS))
    return xml, Origins([int(row) - 1 for row in rows], was_column)


def _column(letters: bytes) -> int:
    values = (letter - ord("A") + 1 for letter in reversed(letters))
    return int(sum(value * 26**place for place, value in enumerate(values))) - 1
