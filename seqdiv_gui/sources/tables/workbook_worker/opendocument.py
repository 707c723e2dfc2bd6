"""Reading the sheets of an ods file.

The file holds the text that each cell shows, and stores a million empty rows in a few bytes. The
libraries drop that text and expand those rows, so the XML is parsed here.
"""

import re
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime, timedelta
from pathlib import Path
from xml.etree.ElementTree import Element, iterparse

from seqdiv_gui.sources import limits
from seqdiv_gui.sources.tables.cells import ERROR, Area, Rows, Sheet, cell_text

_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "style", "table", "text")
)
_WHITESPACE = {f"{_TEXT}s": " ", f"{_TEXT}tab": "\t", f"{_TEXT}line-break": "\n"}
_ROW, _SHEET, _PARAGRAPH = f"{_TABLE}table-row", f"{_TABLE}table", f"{_TEXT}p"
_VALUE, _VALUE_TYPE, _STYLE_TAG = f"{_OFFICE}value", f"{_OFFICE}value-type", f"{_STYLE}style"
_COUNTS = {
    name: f"{_TABLE}number-{name}"
    for name in ("rows-repeated", "rows-spanned", "columns-repeated", "columns-spanned")
}
_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_PADDED = re.compile(r"[^\d.,]*(0[\d ()-]*\d)")


def read_sheets(path: Path, archive: zipfile.ZipFile) -> Iterator[Sheet]:
    hiding_styles, sheet = set(), _SheetBuilder(path)
    with archive.open("content.xml") as content:
        for _, element in iterparse(content):
            if (tag := element.tag) == _ROW:
                sheet.add(element)
                element.clear()
            elif tag == _SHEET:
                is_hidden = element.get(f"{_TABLE}style-name", "") in hiding_styles
                yield Sheet(element.get(f"{_TABLE}name", ""), is_hidden, sheet.rows, sheet.merged)
                sheet = _SheetBuilder(path)
            elif tag == _STYLE_TAG and any(map(_hides, element)):
                hiding_styles.add(element.get(f"{_STYLE}name"))


def _hides(properties: Element) -> bool:
    """Return whether a style's properties hide the sheet."""
    return properties.get(f"{_TABLE}display") == "false"


class _SheetBuilder:
    """A collector of one sheet's cells and merged ranges, row by row."""

    def __init__(self, path: Path) -> None:
        self._path, self._height = path, 0
        self.rows: Rows = {}
        self.merged: list[Area] = []

    def add(self, row: Element) -> None:
        """Append a row, expanding its repeats only where it is not empty."""
        texts, column, top = dict[int, str](), 0, self._height
        for cell in row:
            repeats = _count(cell, "columns-repeated")
            if text := _read_cell(cell):
                texts[column] = text
                if repeats > 1:
                    limits.check_shape(self._path, 1, len(texts) + repeats)
                    texts |= dict.fromkeys(range(column, column + repeats), text)
                if (height := _count(cell, "rows-spanned")) > 1:
                    last = top + height - 1, column + _count(cell, "columns-spanned") - 1
                    self.merged.append(((top, column), last))
            column += repeats
        self._height += (repeats := _count(row, "rows-repeated"))
        if texts:
            limits.check_shape(self._path, len(self.rows) + repeats, len(texts))
            self.rows |= {number: texts.copy() for number in range(top, self._height)}


def _count(element: Element, attribute: str) -> int:
    """Return how many rows or columns an element repeats or spans, by default 1."""
    return int(element.get(_COUNTS[attribute], 1))


def _read_cell(cell: Element) -> str:
    """Return a cell's value as text, or what it shows for errors and zero-padded codes."""
    shown = "\n".join([_inner_text(part) for part in cell if part.tag == _PARAGRAPH])
    kind = cell.get(_VALUE_TYPE, "string")
    if shown.startswith(("#", "Err:")) and ERROR.fullmatch(shown):
        return shown
    if kind in ("float", "percentage", "currency"):
        if (value := cell.get(_VALUE, "")) == shown and "e" not in value.lower():
            return shown
        number, padded = cell_text(float(value)), _PADDED.fullmatch(shown)
        is_code = padded and re.sub(r"\D", "", padded[1]).lstrip("0") == number.lstrip("0")
        return shown.strip() if is_code else number
    value = cell.get(f"{_OFFICE}{kind}-value", "")
    if value and kind == "date":
        with suppress(ValueError):
            return cell_text(datetime.fromisoformat(value))
    if value and kind == "time" and (parts := _DURATION.fullmatch(value)):
        days, hours, minutes, seconds = (float(part or 0) for part in parts.groups()[1:])
        span = timedelta(days, seconds, minutes=minutes, hours=hours)
        return cell_text(-span if parts[1] else span)
    return cell_text(value == "true") if kind == "boolean" else value or shown


def _inner_text(element: Element) -> str:
    """Return all text within an element, with its whitespace elements expanded."""
    if element.text and not len(element):
        return element.text
    if element.tag in _WHITESPACE:
        return _WHITESPACE[element.tag] * min(
            int(element.get(f"{_TEXT}c", 1)), limits.CELL_LENGTH + 1
        )
    return (element.text or "") + "".join(_inner_text(part) + (part.tail or "") for part in element)
