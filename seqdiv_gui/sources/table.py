"""The table of text that every reader returns."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from seqdiv_gui.model.library.columns import Texts
from seqdiv_gui.util.arrays import Ints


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
