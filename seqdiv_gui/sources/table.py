"""What every reader gives: cells of text under headers."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from seqdiv_gui.model.library.columns import Texts
from seqdiv_gui.util.arrays import Ints


@dataclass(frozen=True, eq=False)
class Table:
    source: Path
    headers: Sequence[str]
    columns: Sequence[Texts]
    warnings: tuple[str, ...] = ()
    lines: Ints | None = None
    """Where in the source each row starts, counted in `line_word`s."""
    line_word: str = "line"
    units: Mapping[int, str] = field(default_factory=dict)
    """By column, where the source gives them apart from the headers."""
    lists: frozenset[int] = frozenset()
    """The columns whose cells may hold several labels."""
    typed: bool = False
    """Whether the source knows numbers from text, so that we wrote them, with a decimal point."""
    read_as: Mapping[str, str | int] = field(default_factory=dict)
    """The settings that were used, by their names in `ReadOptions`."""
    sheets: tuple[str, ...] = ()
    blanks: frozenset[str] = frozenset()
    """The texts that stand for no value in any kind of column, such as a workbook's #N/A."""
    records: Texts | None = None
    """From JSON, each item as it came, as JSON text."""
    non_songs: Mapping[int, str] = field(default_factory=dict)
    """By row, what the source says that an item is, where that is no song to play."""

    def __len__(self) -> int:
        return len(self.columns[0])

    def place(self, row: int) -> str:
        within = f"item {row + 1}" if self.lines is None else f"{self.line_word} {self.lines[row]}"
        return f"{self.source.name}, {within}"


def texts(cells: Iterable[str]) -> Texts:
    return np.fromiter(cells, object)
