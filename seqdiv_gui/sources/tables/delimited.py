"""Reader of CSV and other delimited text, which keeps every cell as it is written."""

import csv
import io
import re
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from typing import Any

import numpy as np

from seqdiv_gui.errors import LayoutError
from seqdiv_gui.model.library.read_options import SEPARATORS
from seqdiv_gui.sources import limits
from seqdiv_gui.sources.columns.roles import is_known_header
from seqdiv_gui.sources.reader import File, Table
from seqdiv_gui.sources.tables.extract import extract_table
from seqdiv_gui.sources.tables.fast_csv import split_with_pandas
from seqdiv_gui.sources.tables.grid import Grid, value_columns
from seqdiv_gui.sources.tables.header_row import SAMPLE_ROWS, HeaderFinder

SUFFIXES = (".csv", ".tsv", ".txt")

_SEP_DIRECTIVE = re.compile(r'"?sep=([^"\r\n])"?[,;\t]*(?=[\r\n])', re.IGNORECASE)
_SAMPLE_CHARACTERS = 200_000
# A separator (written |) that is punctuation: before a space, or within a number such as 1,000.
_PUNCTUATED = re.compile(r""".?\|["'”’)]*\s|\d\|\d{3}\b(?![,;])""")
_SENTENCE_END = re.compile(r"""[.!?…]["'”’)]{0,2}\Z""")
_MAX_HEADER_WORDS = 3
_NEVER_IN_TEXT = "\ud800"

csv.field_size_limit(max(csv.field_size_limit(), limits.CELL_LENGTH))


def claims(file: File) -> bool:
    """Claim every file, as the reader of last resort."""
    return True


def read(file: File) -> Table:
    text, encoding, warnings = file.decoded
    separator = file.read_options.separator_sign
    if match := _SEP_DIRECTIVE.match(text):
        text, separator = text[match.end() :], match[1] if separator is None else separator
    start = text[:_SAMPLE_CHARACTERS]
    if separator is None:
        separator = _guess_separator(file, start)
    spaced = _is_spaced(start, separator)
    try:
        grid = None if spaced else split_with_pandas(file, text, separator)
        grid = grid or split(file, text, separator, skipinitialspace=spaced)
    except LayoutError:
        # Players write tabs and quote nothing, so a title may well open with a quote.
        if separator not in ("\t", ""):
            raise
        grid = split(file, text, separator, quoting=csv.QUOTE_NONE)
        warnings += (f"{file.path.name}: its quotes do not pair up, so all are read as text.",)
    if line := _first_joined_line(grid, separator):
        warning = f"{file.path.name}, line {line}: a quote joins lines that each look like a row"
        if separator == "\t":
            grid = split(file, text, separator, quoting=csv.QUOTE_NONE)
            warnings += (f"{warning}, so all quotes are read as text.",)
        else:
            warnings += (f"{warning}. If they are rows, remove that quote.",)
    table = extract_table(file.path, grid, file.read_options.header_row)
    word = {character: word for word, character in SEPARATORS.items()}.get(separator, separator)
    return replace(
        table,
        warnings=warnings + table.warnings,
        read_as={"encoding": encoding, "separator": word, **table.read_as},
    )


def split(file: File, text: str, separator: str, **dialect: Any) -> Grid:
    """Split text into a grid with the `csv` module, recording the line of each row."""
    stream = io.StringIO(text, newline="")
    # Strict, or a quote that is never closed would swallow the rest of the file in silence.
    reader = csv.reader(stream, delimiter=separator or _NEVER_IN_TEXT, strict=True, **dialect)
    rows: list[tuple[str, ...]] = []
    lines, line = [], 1
    while (start := stream.tell()) < len(text):
        if len(rows) % 4096 == 0:
            file.report(start, len(text))
        try:
            row = next(reader)
        except csv.Error as error:
            if "limit" in str(error):
                raise limits.too_long(f"{file.path}, line {line}") from None
            row = _split_leniently(text[start : stream.tell()].rstrip("\r\n"), separator)
            if not row or not rows or len(row) != len(rows[-1]):
                raise LayoutError(
                    f"{file.path}, line {line}: a cell opens with a quote and does not end with"
                    " one, so the cells of the row cannot be told apart. Put quotes around each"
                    " cell that holds a quote or the separator, and double each quote inside it."
                ) from None
        rows.append(tuple(row))  # the garbage collector soon stops visiting a tuple
        lines.append(line)
        line = reader.line_num + 1
    return Grid.of(file.path, rows, lines)


def _split_leniently(line: str, separator: str) -> list[str]:
    """Split a line with sloppy quotes, such as `"Heroes" (live),"Bowie, D." `.

    Return no cells for several lines, for an unclosed quote, or if the separator is a tab or none.
    """
    if separator in ("\t", "") or "\n" in line or "\r" in line:
        return []
    character = re.escape(separator)
    cells = re.findall(rf'(?:"((?:[^"]|"")*+)" *|([^{character}]*)){character}', line + separator)
    is_open = any(plain.startswith('"') and plain.count('"') % 2 for _, plain in cells)
    return [] if is_open else [quoted.replace('""', '"') or plain for quoted, plain in cells]


def _first_joined_line(grid: Grid, separator: str) -> int:
    """Return the first line where a stray quote seems to have joined several rows, or 0.

    That is assumed only if each line of every multi-line row is as wide as the table.
    """
    spans = np.diff(grid.lines, append=grid.lines[-1:] + 2)
    first = 0
    for row in np.flatnonzero(spans > 1):
        width = grid.widths[row]
        lines = re.split(r"\r\n?|\n", separator.join(c[row] for c in grid.columns[:width]))
        if len(lines) == 1:
            continue
        alike = not separator or all(
            line.count(separator) + 1 == grid.widths.max() for line in lines
        )
        if not alike or (separator != "\t" and len(lines) < 3) or (first and not separator):
            return 0
        first = first or int(grid.lines[row])
    return first


def _first_rows(start: str, separator: str) -> dict[int, list[str]]:
    """Return the first non-blank rows by number, or none if the text does not parse."""
    reader = csv.reader(io.StringIO(start, newline=""), delimiter=separator)
    numbered = ((line, row) for line, row in enumerate(reader, 1) if "".join(row).strip())
    with suppress(csv.Error):
        return dict(islice(numbered, SAMPLE_ROWS))
    return {}


def _guess_separator(file: File, start: str) -> str:
    """Return the separator that splits the header, and the most rows into as many cells.

    An empty string means that the file has one column.
    """

    def fit(separator: str) -> tuple[int, float, int]:
        """Rank a separator: by a grade from 0 to 2, by the rows that agree, then by width."""
        rows = _first_rows(start, separator)
        if not any(len(row) > 1 for row in rows.values()):
            return 0, 0, 0
        cut = [row[: limits.COLUMNS] for row in rows.values()]
        grid = Grid.of(file.path, cut, list(rows))
        asked = np.flatnonzero(grid.lines == file.read_options.header_row)
        widths = grid.widths[asked[0] if len(asked) else HeaderFinder(grid).header :]
        if widths[0] > 1 and 4 * (widths > 1).sum() >= len(widths):
            return 2, int((widths == widths[0]).sum() + (widths > 1).sum()), widths[0]
        # If the rows split alike and the header does not, they are overlong rows, not prose.
        alike = int(np.bincount(widths)[2:].max(initial=0))
        return int(alike >= max(0.8 * len(widths), 4)), alike, 0

    fits = {separator: fit(separator) for separator in SEPARATORS.values() if separator}
    best = max(fits, key=fits.__getitem__)
    return best if fits[best][0] and not _is_prose(file, start, best) else ""


def _is_prose(file: File, start: str, separator: str) -> bool:
    """Return whether the lines are sentences or phrases, with the separator as punctuation."""
    if separator not in ",;" or file.read_options.header_row:
        return False
    rows = [row[: limits.COLUMNS] for row in _first_rows(start, separator).values()]
    split_rows = [row for row in rows if len(row) > 1]
    punctuated = [bool(_PUNCTUATED.match(f"{row[0][-1:]}|{row[1]}")) for row in split_rows]
    cells = Grid.of(file.path, split_rows, range(len(split_rows))).stripped()
    ends = [bool(_SENTENCE_END.search(row[-1].rstrip())) for row in rows]
    if ends[0] and 2 * sum(ends) > len(rows):
        return 2 * sum(punctuated) >= len(split_rows) and not value_columns(cells)[0]
    if (len(rows[0]) > 1 and not punctuated[0]) or 5 * sum(punctuated) < 4 * len(split_rows):
        return False

    # A table may have a space after each separator too, but it has short names for its columns.
    longest = max(len(name.split()) for name in rows[0])
    is_widest, is_ragged = len(rows[0]) == cells.shape[1], len(set(map(len, rows))) > 1
    has_header = is_widest and longest <= (1 if is_ragged else _MAX_HEADER_WORDS)
    has_header |= len(rows[0]) > 1 and any(map(is_known_header, rows[0]))
    has_header |= any(sum(map(is_known_header, row)) > 1 for row in split_rows[:10])
    return not (has_header or value_columns(cells[1:]).any())


def _is_spaced(start: str, separator: str) -> bool:
    """Return whether a space follows the separators, in which case it is not part of a cell."""
    if separator in ("", " "):
        return separator == " "
    rows = _first_rows(start, separator).values()
    spaced = [all(cell[:1] in " " for cell in row[1:]) for row in rows if any(row[1:])]
    return 2 * sum(spaced) > len(spaced) and spaced[0]
