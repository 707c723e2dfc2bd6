"""Extraction of the table from a grid, with a warning for everything that is left out."""

from collections import defaultdict
from pathlib import Path

import numpy as np

from seqdiv_gui.errors import LayoutError, SourceError
from seqdiv_gui.sources.reader import Table
from seqdiv_gui.sources.tables.grid import Grid, are_filled
from seqdiv_gui.sources.tables.header_row import HeaderFinder
from seqdiv_gui.sources.tables.non_data_rows import UNITS, RowClassifier
from seqdiv_gui.util.text import examples

_MAX_ROWS_TO_CHECK = 1000


def extract_table(path: Path, grid: Grid, header_row: int | None, line_word: str = "line") -> Table:
    """Return the grid's header and data rows as a table.

    `header_row` is the header's line, 0 for no header, or None to detect it.
    """
    return _Extractor(path, grid.without_blank_rows(), line_word).table(header_row)


class _Extractor:
    """One extraction of a table from a grid without blank rows, which collects the warnings."""

    def __init__(self, path: Path, grid: Grid, line_word: str) -> None:
        if not len(grid):
            raise SourceError(f"{path} is empty. A table needs a header row and at least one more.")
        self._path, self._grid, self._line_word = path, grid, line_word
        self._warnings: list[str] = []

    def table(self, header_row: int | None) -> Table:
        header = self._find_header(header_row)
        rows = self._grid[header + 1 :]
        if not len(rows):
            raise LayoutError(
                f"{self._path} has a header and no rows. Add one row for each song or task."
            )
        names = [column[header] if header >= 0 else "" for column in self._grid.columns]
        classifier = RowClassifier(rows, names)
        non_data = classifier.non_data_rows()
        units_row = next(
            (row for row, description in non_data.items() if description == UNITS), None
        )
        units = {} if units_row is None else dict(enumerate(rows.row(units_row)))
        rows = self._drop_rows(rows, non_data)
        if not len(rows):
            raise LayoutError(
                f"{self._path} has a header and no items. Add one row for each song or task."
            )
        self._check_widths(rows, classifier, max(header, 0), names)
        self._check_short_rows(rows, classifier)

        kept = [
            index
            for index, column in enumerate(rows.columns)
            if names[index].strip() or any(map(str.strip, column))
        ]
        return Table(
            self._path,
            [names[index] for index in kept],
            [rows.columns[index] for index in kept],
            tuple(self._warnings),
            rows.lines,
            self._line_word,
            units={new: units[old] for new, old in enumerate(kept) if units},
            read_as={"header_row": int(self._grid.lines[header]) if header >= 0 else 0},
        )

    def _find_header(self, asked: int | None) -> int:
        """Return the header's index in the grid, or -1 if there is no header."""
        grid, word = self._grid, self._line_word
        if asked == 0:
            return -1
        if asked is None:
            finder = HeaderFinder(grid)
            header = finder.header
            if finder.lacks_header():
                self._warn(
                    f"{word} {grid.lines[0]}: there seems to be no header, so {grid.quoted(0)} is"
                    " an item. If it is not, choose the header row (--header-row)."
                )
                return -1
            if finder.is_header_uncertain():
                self._warn(
                    f"{word} {grid.lines[0]}: {grid.quoted(0)} is taken for the header. If it is an"
                    " item, choose 0 as the header row (--header-row)."
                )
        elif asked in grid.lines.tolist():
            header = grid.lines.tolist().index(asked)
        else:
            raise LayoutError(
                f"{self._path}: nothing starts at {word} {asked}. Choose a header row between"
                f" {grid.lines[0]} and {grid.lines[-1]} that is not blank (--header-row)."
            )
        if header:
            remedy = "" if asked else " If that is wrong, choose the header row (--header-row)."
            self._warn(
                f"{word} {grid.lines[header]}: this is the header, so what stands above it was"
                f" left out: {examples([grid.quoted(row) for row in range(header)])}.{remedy}"
            )
        return header

    def _drop_rows(self, rows: Grid, non_data: dict[int, str]) -> Grid:
        """Remove the non-data rows, with one warning for each type of them."""
        by_kind = defaultdict(list)
        for row, description in non_data.items():
            by_kind[description].append(row)
        for description, indices in by_kind.items():
            numbers = examples(rows.lines[indices].tolist())
            lines = f"{self._line_word}{'s' * (len(indices) > 1)} {numbers}"
            self._warn(f"{lines}: left out {description}, {rows.quoted(indices[0])}.")
        return rows[np.delete(np.arange(len(rows)), list(non_data))] if non_data else rows

    def _check_widths(
        self, rows: Grid, classifier: RowClassifier, header: int, names: list[str]
    ) -> None:
        """Refuse rows longer than the header, unless the extra cells are trailing separators."""
        width = self._grid.widths[header]
        long = rows[np.flatnonzero(rows.widths > width)]
        named = max((index + 1 for index, name in enumerate(names) if name.strip()), default=width)
        shifted = np.zeros(len(long), bool)
        for column in long.columns[named:]:
            shifted |= are_filled(column)
        rare = 0 < 2 * len(long) < len(rows)
        if rare:
            shifted[:_MAX_ROWS_TO_CHECK] |= classifier.has_text_for_values(
                long[:_MAX_ROWS_TO_CHECK]
            )
        if shifted.any():
            row, word = shifted.argmax(), self._line_word
            remedy = (
                "Put quotes around cells that hold the separator, or choose the separator or the"
                " header row (--separator, --header-row)."
                if word == "line"
                else "Name the further columns, or choose the header row (--header-row)."
            )
            raise LayoutError(
                f"{self._path}, {word} {long.lines[row]}: the row has {long.widths[row]} cells, but"
                f" the header on {word} {self._grid.lines[header]} has {width}. {remedy}"
            )
        if rare:
            self._warn(
                f"line {examples(long.lines.tolist())}: there are more separators than in the"
                " header. The extra cells are empty, but check that no cell was split in two."
            )

    def _check_short_rows(self, rows: Grid, classifier: RowClassifier) -> None:
        """Warn about short rows whose cells seem to stand under the wrong headers.

        Programs omit only the empty cells at the end, but a person may omit any.
        """
        short = np.flatnonzero(rows.widths < np.median(rows.widths))
        some = rows[short[:_MAX_ROWS_TO_CHECK]]
        if 0 < 5 * len(short) < len(rows) and (
            lines := some.lines[classifier.looks_shifted(some)].tolist()
        ):
            self._warn(
                f"{self._line_word} {examples(lines)}: the row has fewer cells than the others,"
                " and they may stand under the wrong headers. Add a separator for each empty cell."
            )

    def _warn(self, text: str) -> None:
        self._warnings.append(f"{self._path.name}, {text}")
