"""Reads a UTF-8 CSV file, keeping every cell as it is written."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from seqdiv_gui.errors import SourceError
from seqdiv_gui.progress import Progress
from seqdiv_gui.sources.table import Table, texts

SUFFIXES = {".csv", ".tsv", ".txt"}
_SEPARATORS = ",;\t|"
_RESAVE = "Save it from your spreadsheet as 'CSV UTF-8'."

csv.field_size_limit(2**31 - 1)


def read_delimited(path: Path, progress: Progress) -> Table:
    text = _decode(path)
    stream = io.StringIO(text, newline="")
    records = _records(path, stream, _separator(text))
    header_line, headers = next(records, (0, []))
    if not headers:
        raise SourceError(f"{path} is empty. A table needs a header row and at least one more.")

    width, lines = len(headers), []
    rows: list[list[str]] = []
    for line, row in records:
        if len(row) != width:
            if any(row[width:]):
                raise SourceError(
                    f"{path}, line {line}: the row has {len(row)} cells, but the header on line"
                    f" {header_line} has {width}. Put quotes around cells that hold the separator,"
                    " and delete any title above the header."
                )
            row = row[:width] + [""] * (width - len(row))
        if len(rows) % 4096 == 0:
            progress(f"Reading {path.name}", stream.tell(), len(text))
        rows.append(row)
        lines.append(line)
    if not rows:
        raise SourceError(f"{path} has a header and no rows. Add one row for each song or task.")
    if _named(headers) == 1 and _named(rows[0]) > 2:
        raise SourceError(
            f"{path}, line {header_line}: this looks like a title, not a header."
            " Delete the lines above the names of the columns."
        )
    return Table(path, tuple(headers), texts(rows), lines)


def _named(row: list[str]) -> int:
    return sum(bool(cell.strip()) for cell in row)


def _decode(path: Path) -> str:
    data = path.read_bytes().removeprefix(codecs.BOM_UTF8)
    if b"\0" in data:
        raise SourceError(f"{path} is not a table in UTF-8 text. {_RESAVE}")
    try:
        return data.decode()
    except UnicodeDecodeError as error:
        line = len(re.findall(rb"\r\n?|\n", data[: error.start])) + 1
        raise SourceError(f"{path}, line {line}: the text is not UTF-8. {_RESAVE}") from None


def _separator(text: str) -> str:
    """The one that splits the header or nearly every row, and splits the most rows alike."""

    def fit(separator: str) -> tuple[bool, int, int]:
        reader = csv.reader(io.StringIO(text[:100_000], newline=""), delimiter=separator)
        widths = [len(row) for row in islice(filter(_named, reader), 50)] or [0]
        usual, count = Counter(widths).most_common(1)[0]
        splits = widths[0] > 1 or (usual > 1 and count >= max(0.8 * len(widths), 4))
        return splits, widths.count(widths[0]), widths[0]

    return max(_SEPARATORS, key=fit)


def _records(path: Path, stream: io.StringIO, separator: str) -> Iterator[tuple[int, list[str]]]:
    """Each row that is not blank, with the line on which it starts."""
    # Strict, or a quote that is never closed would swallow the rest of the file in silence.
    reader = csv.reader(stream, delimiter=separator, strict=True)
    line = 1
    try:
        for row in reader:
            if any(map(str.strip, row)):
                yield line, row
            line = reader.line_num + 1
    except csv.Error:
        raise SourceError(
            f"{path}, line {line}: a cell opens with a quote and does not end with one."
            " Close it, and double each quote inside it."
        ) from None
