"""What every reader is given, a `File`, and what it returns, a `Table` of text."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

import numpy as np

from seqdiv_gui.errors import SourceError
from seqdiv_gui.model.library.columns import Texts
from seqdiv_gui.model.library.read_options import ReadOptions
from seqdiv_gui.progress import Progress
from seqdiv_gui.sources import encodings, limits
from seqdiv_gui.util.arrays import Ints

_HEAD_SIZE = 8192
_BINARY_SIGNATURES = {
    "a picture": re.compile(rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|RIFF....WEBP|II\*\0|MM\0\*", re.S),
    "a PDF document": re.compile(rb"%PDF-"),
    "a compressed archive": re.compile(rb"\x1f\x8b|7z\xbc\xaf|Rar!\x1a|\xfd7zXZ|BZh\d1AY"),
    "a database": re.compile(rb"SQLite format 3\0|PAR1\x15"),
}
_CONTROL = re.compile(r"[\0-\x08\x0e-\x19]")


@dataclass(frozen=True, eq=False)
class File:
    """A file or folder to read, with the user's read options and the progress callback."""

    path: Path
    read_options: ReadOptions
    progress: Progress

    @property
    def suffix(self) -> str:
        return self.path.suffix.lower()

    def report(self, done: int = 0, total: int = 0) -> None:
        """Report the progress of reading this file."""
        self.progress(f"Reading {self.path.name}", done, total)

    @cached_property
    def head(self) -> bytes:
        """The first bytes of the file. A file over the size limit is refused."""
        limits.check_size(self.path, self.path.stat().st_size)
        with self.path.open("rb") as file:
            return file.read(_HEAD_SIZE)

    @cached_property
    def decoded(self) -> encodings.Decoded:
        """The whole file as text. A binary or empty file is refused."""
        wide = self.read_options.encoding or encodings.wide_encoding(self.head)
        start = self.head.decode(wide or "latin-1", "ignore")
        types = (name for name, mark in _BINARY_SIGNATURES.items() if mark.match(self.head))
        file_type = next(types, None)
        if file_type or len(_CONTROL.findall(start.rstrip("\0") or start)) > 2 + len(start) / 25:
            raise SourceError(
                f"{self.path} is {file_type or 'binary data'}, not a table or a list of songs."
                " Open a CSV file, a workbook, a playlist or a music folder."
            )
        self.report()
        decoded = encodings.decode(self.path, self.path.read_bytes(), self.read_options.encoding)
        # Old programs pad a file with zeros, or end it with Ctrl+Z.
        text = decoded.text.rstrip("\0\x1a")
        if not text or text.isspace():
            raise SourceError(f"{self.path} is empty. Export or save it again.")
        return decoded._replace(text=text)

    def starts_with(self, pattern: str) -> bool:
        """Return whether the text starts with a regex, ignoring case and leading space."""
        return bool(re.match(rf"\s*(?:{pattern})", self.decoded.text[:_HEAD_SIZE], re.IGNORECASE))


@dataclass(frozen=True, eq=False)
class Table:
    """Columns of text under their headers, with what the reader learnt about the source."""

    source: Path
    headers: Sequence[str]
    columns: Sequence[Texts]
    warnings: tuple[str, ...] = ()
    lines: Ints | None = None
    """The line or row of the source on which each row starts."""
    line_word: str = "line"
    """What messages call a position in `lines`: "line" or "row"."""
    units: Mapping[int, str] = field(default_factory=dict)
    """The unit of each column, by index, where the source gives it apart from the header."""
    lists: frozenset[int] = frozenset()
    """The indices of the columns whose cells may hold several labels."""
    typed: bool = False
    """Whether the source has typed numbers, which the reader wrote with a decimal point."""
    read_as: Mapping[str, str | int] = field(default_factory=dict)
    """The settings that were used, by their names in `ReadOptions`."""
    sheets: tuple[str, ...] = ()
    blanks: frozenset[str] = frozenset()
    """The texts that stand for no value in any kind of column, such as a workbook's #N/A."""
    records: Texts | None = None
    """For a JSON source, each original item as JSON text."""
    non_songs: Mapping[int, str] = field(default_factory=dict)
    """The rows that the source marks as not being songs to play, each with the reason."""

    def __len__(self) -> int:
        return len(self.columns[0])

    def place(self, row: int) -> str:
        """Return a row's position for a message, such as "songs.csv, line 7"."""
        within = f"item {row + 1}" if self.lines is None else f"{self.line_word} {self.lines[row]}"
        return f"{self.source.name}, {within}"


def texts(cells: Iterable[str]) -> Texts:
    """Return the strings as a NumPy array of objects."""
    return np.fromiter(cells, object)
