"""A file's rows of cells before the header and the data are known, and tests on cells."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from typing import Self

import numpy as np

from seqdiv_gui.model.library.columns import Texts
from seqdiv_gui.model.parsing.dates import days_in_either_order
from seqdiv_gui.model.parsing.numbers import numbers_or_seconds
from seqdiv_gui.model.parsing.text_layouts import Layouts
from seqdiv_gui.sources import limits
from seqdiv_gui.sources.reader import texts
from seqdiv_gui.util.arrays import Floats, Ints, Mask


@dataclass(frozen=True, eq=False)
class Grid:
    """Rows of text cells, stored by column, with the line on which each row starts."""

    columns: list[Texts]
    """The columns. Short rows are padded with empty cells."""
    lines: Ints
    widths: Ints
    """The number of cells in each row before padding."""

    @classmethod
    def of(cls, path: Path, rows: Sequence[Sequence[str]], lines: Sequence[int]) -> Self:
        """Build a grid from rows of any widths, within the size limits."""
        widths = np.fromiter(map(len, rows), np.intp, len(rows))
        check_widths(path, widths, lines)
        cells = np.full((len(rows), widths.max(initial=1)), "", object)
        cells[np.arange(cells.shape[1]) < widths[:, None]] = texts(chain.from_iterable(rows))
        return cls(list(cells.T.copy()), np.array(lines, np.intp), widths)

    def __len__(self) -> int:
        return len(self.lines)

    def __getitem__(self, rows: slice | Mask | Ints) -> "Grid":
        return Grid([column[rows] for column in self.columns], self.lines[rows], self.widths[rows])

    def stripped(self) -> Texts:
        """Return the cells as a 2-D array of rows, without outer spaces. Use it on few rows."""
        cells = texts(map(str.strip, chain.from_iterable(self.columns)))
        return cells.reshape(len(self.columns), len(self)).T

    def row(self, row: int) -> Texts:
        """Return one row's cells without outer spaces."""
        return texts(column[row].strip() for column in self.columns)

    def without_blank_rows(self) -> "Grid":
        blank = np.arange(len(self))
        for column in self.columns:
            blank = blank[~are_filled(column[blank])]
        if not len(blank):
            return self
        return self[np.delete(np.arange(len(self)), blank)]

    def quoted(self, row: int) -> str:
        """Return the start of a row in quotes, to identify it in a message."""
        text = " ".join(filter(None, self.row(row)))
        return f"'{text if len(text) <= 40 else text[:39] + '…'}'"


def check_widths(path: Path, widths: Ints, lines: Sequence[int] | Ints) -> None:
    """Refuse a grid that would exceed the size limits, naming its widest line."""
    if len(widths):
        widest = int(widths.argmax())
        limits.check_shape(f"{path}, line {lines[widest]},", len(widths), widths[widest])


def are_filled(cells: Texts) -> Mask:
    """Return a mask of the cells that hold more than spaces."""
    return np.fromiter(map(str.strip, cells.tolist()), bool, len(cells))


def amounts(cells: Texts) -> Floats:
    """Parse each cell as a number or a duration, in any notation, with NaN for other text."""
    return numbers_or_seconds(Layouts(cells.ravel())).reshape(cells.shape)


def are_dates(cells: Texts) -> Mask:
    """Return a mask of the cells that are dates, with the day or the month first."""
    return ~np.isnan(days_in_either_order(Layouts(cells.ravel()))).reshape(cells.shape)


def are_values(cells: Texts) -> Mask:
    """Return a mask of the cells that are values: numbers, durations or dates."""
    return ~np.isnan(amounts(cells)) | are_dates(cells)


def value_columns(cells: Texts) -> Mask:
    """Return a mask of the columns whose filled cells are mostly numbers, durations or dates."""
    values = are_values(cells).sum(axis=0)
    return np.asarray(values > 0.7 * (cells != "").sum(axis=0))
