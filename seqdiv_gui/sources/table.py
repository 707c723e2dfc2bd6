"""What every reader gives: cells of text under headers."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from seqdiv_gui.model.columns import Texts


@dataclass(frozen=True, eq=False)
class Table:
    source: Path
    headers: tuple[str, ...]
    cells: Texts
    """Rows by columns."""
    lines: Sequence[int] = ()
    """The line of the file on which each row starts, where the source has lines."""
    warnings: tuple[str, ...] = ()

    def place(self, row: int) -> str:
        return f"line {self.lines[row]}" if self.lines else f"item {row + 1}"


def texts(cells: Sequence[str] | Sequence[Sequence[str]]) -> Texts:
    return np.array(cells, dtype=object)
