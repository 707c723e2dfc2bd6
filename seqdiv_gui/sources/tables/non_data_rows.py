"""Detection of the rows below a header that are not data: units, headers, totals and footers."""

import re
from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from seqdiv_gui.model.library.columns import Texts
from seqdiv_gui.sources.columns.raw_column import is_missing, is_mostly_unique
from seqdiv_gui.sources.tables.grid import Grid, amounts, are_dates, are_values, value_columns
from seqdiv_gui.util.arrays import Floats, Mask

UNITS = "a row of units or descriptions"
_SAMPLE_ROWS = 100
_MAX_LEADING_ROWS, _MAX_TRAILING_ROWS = 3, 20
# Only a total may have more words, or a task such as "Count the cars" would be one.
_SUMMARY = re.compile(
    r"(?:(?:(?:grand |sub-? ?)?total[se]?|gesamt|totaal|razem|итого|всего)(?: \w+){0,2}"
    r"|sum|summary|average|avg|mean|median|count|min|max"
    r"|summe|gesamtsumme|ergebnis|summa|suma|somme|合計|合计|总计)"
    r"\b[ :=(-]*+(?:\d[\d,.]*+ ?\w*+\)?)?",
    re.IGNORECASE,
)
_UNIT = re.compile(r"[(\[].*[)\]]|\W+|text|string|optional|required", re.IGNORECASE)
_UNITS_LABEL = re.compile(r"\W*(?:units?|einheit|unités?|unidad(?:es)?)\W*", re.IGNORECASE)
_ANSWER_TYPES = {"Response", "Open-Ended Response", "Other (please specify)"}
_REMARK = re.compile(
    r"\W+$|[#*©]+ |\(?\d[\d,.]* (?:rows|records|items|songs|tracks|tasks)\b|page \d|end of "
    r"(?:report|file|data|list)|(?:sources?|notes?):|(?:exported|generated|printed|created|buil[dt])"
    r" (?:on|by|at|with|from|\d)",
    re.IGNORECASE,
)


class RowClassifier:
    """Heuristics that compare a row with a sample of the rows below the header.

    A song may be called "Total", so a row is non-data only if it is also unlike the others.
    """

    def __init__(self, grid: Grid, header: Sequence[str]) -> None:
        self._grid, self._header = grid, [name.strip().casefold() for name in header]
        middle = grid[1:-1] if len(grid) > 2 else grid
        self._sample = middle[:: len(middle) // _SAMPLE_ROWS + 1].stripped()
        self._value_columns = value_columns(self._sample)
        self._usually_filled = (self._sample != "").mean(axis=0) >= 0.5
        self._median_filled = np.median((self._sample != "").sum(axis=1))

    def non_data_rows(self) -> dict[int, str]:
        """Return a description of each non-data row, such as "a footer", by its index."""
        found = dict(self._repeated_headers_and_subtotals())
        # Any word can be an item of a list.
        if len(self._header) == 1 and not self._value_columns[0]:
            fence = len(self._grid) - 1
            return {fence: "a footer"} if fence and self._grid.row(fence)[0] == "```" else {}
        start = self._count_extra_header_rows()
        found = dict.fromkeys(range(start), "a further header") | found
        for row in range(start, min(start + _MAX_LEADING_ROWS, len(self._grid) - 2)):
            if not (description := self._classify_leading(row, is_first=row == start)):
                break
            found.setdefault(row, description)
        for row in range(len(self._grid) - 1, max(len(self._grid) - _MAX_TRAILING_ROWS, 0), -1):
            if not (description := found.get(row) or self._classify_trailing(row)):
                break
            found[row] = description
        return dict(sorted(found.items()))

    def has_text_for_values(self, grid: Grid) -> Mask:
        """Return a mask of the rows that have words in a column of numbers or dates."""
        return np.asarray(self._are_words(grid.stripped())[:, self._value_columns].any(axis=1))

    def looks_shifted(self, grid: Grid) -> Mask:
        """Return a mask of the rows with words for values, or values for words after column 1."""
        cells = grid.stripped()
        wordy = self._usually_filled & (are_values(self._sample).mean(axis=0) < 0.1)
        return self.has_text_for_values(grid) | are_values(cells)[:, 1:][:, wordy[1:]].any(axis=1)

    def _are_words(self, cells: Texts) -> Mask:
        """Return a mask of the cells that are neither values nor missing."""
        return ~are_values(cells) & ~is_missing(cells.ravel()).reshape(cells.shape)

    def _repeated_headers_and_subtotals(self) -> Iterator[tuple[int, str]]:
        """Yield the repeated headers, their titles and the summaries anywhere in the grid."""
        first_cells = self._grid.columns[0].tolist()
        unique = first_cells if is_mostly_unique(self._grid.columns[0]) else set(first_cells)
        # One search of all first cells, which is far quicker than a million searches.
        pattern = rf"\n\ufeff?({_SUMMARY.pattern}|{re.escape(self._header[0]) or '$^'}) *+(?=\n)"
        text = "\n{}\n".format("\n".join(unique).casefold())
        if not (suspects := set(map(str.strip, re.findall(pattern, text)))):
            return
        normalised = (cell.strip("\ufeff ").casefold() for cell in first_cells)
        rows = [row for row, cell in enumerate(normalised) if cell in suspects]
        if 2 * len(rows) > len(first_cells) + 2 or len(self._header) == 1:
            return
        for row in rows:
            cells = self._grid.row(row)
            if [cell.strip("\ufeff").casefold() for cell in cells] == self._header:
                yield row, "a repeated header"
                if row and self._median_filled > 2 and (self._grid.row(row - 1) != "").sum() == 1:
                    yield row - 1, "a title"
            elif _SUMMARY.fullmatch(cells[0]) and self._lacks_item_text(cells, label=0):
                yield row, "a summary"

    def _count_extra_header_rows(self) -> int:
        """Count the rows that continue the header, as Qualtrics' questions and import IDs do."""
        for row in reversed(range(min(_MAX_LEADING_ROWS, len(self._grid)))):
            if any(cell.startswith('{"ImportId"') for cell in self._grid.row(row)):
                return row + 1
        cells = self._grid.row(0)
        if len(self._grid) < 2 or are_values(cells).any():
            return 0
        pairs = zip(map(_alphanumeric, cells), map(_alphanumeric, self._header), strict=True)
        repeated = [len(cell) > 2 and cell == name for cell, name in pairs]
        is_respelt = repeated[0] and cells[0].casefold() != self._header[0]  # as Response ID is
        is_surveymonkeys = not cells[0] and not _ANSWER_TYPES.isdisjoint(cells)
        return int(sum(repeated) > 1 or is_respelt or is_surveymonkeys)

    def _classify_leading(self, row: int, *, is_first: bool) -> str:
        """Describe a row near the top as units or a summary, or return "" if it is data."""
        cells = self._grid.row(row)
        words, filled = self._are_words(cells), cells != ""
        gaps, names = self._usually_filled & ~filled, cells[words & ~self._value_columns]
        if len(cells) > 1 and not re.search(r"\w", "".join(cells)):
            return UNITS  # such as $ and %, or dashes for none
        if not are_values(cells).any():
            if _UNITS_LABEL.fullmatch(cells[0]) and (words & self._value_columns).any():
                return UNITS
            is_sparse = gaps.sum() > 1 and (filled & self._value_columns).any()
            is_terse = is_sparse and " " not in "".join(names)
            if gaps[0] and (is_terse or all(map(_UNIT.fullmatch, names))):
                return UNITS
        if not is_first:
            return ""
        units = set(cells[words & self._value_columns])
        if units and not are_values(cells)[self._value_columns].any():
            are_placeholders = (re.fullmatch(r"[(\[].*[)\]]|text", name) for name in names)
            if len(units) > 1 or all(are_placeholders):
                return UNITS
        # A DJ's history opens with the date and length of the whole set.
        dated = (
            are_dates(cells[:1])[0]
            and np.isnan(amounts(cells[:1]))[0]
            and not self._value_columns[0]
        )
        is_set_summary = dated and gaps.sum() >= 2 and not words.any()
        return "a summary" if is_set_summary or self._is_aggregate(row) else ""

    def _classify_trailing(self, row: int) -> str:
        """Describe a row near the end as a summary or a footer, or return "" if it is data."""
        cells = self._grid.row(row)
        filled = np.flatnonzero(cells != "")
        text, label = cells[filled[0]], int(filled[0])
        labelled = _SUMMARY.fullmatch(text) and self._lacks_item_text(cells, label)
        if labelled or self._is_aggregate(row):
            return "a summary"
        if text == "```":
            return "a footer"
        if 2 * len(filled) > self._median_filled:
            return ""
        grid, words = self._grid, self._are_words(cells)
        above = self._grid.row(row - 1)
        set_off = grid.lines[row] - grid.lines[row - 1] > 1 + "".join(above).count("\n")
        unsplit = grid.widths[row] == 1 and len(text.split()) > 3 and self._median_filled > 2
        misfit = (words & self._value_columns).any() and len(filled) == 1
        footer = _REMARK.match(text) or unsplit or misfit or (set_off and len(filled) == 1)
        return "a footer" if footer and words[label] else ""

    def _lacks_item_text(self, cells: Texts, label: int) -> bool:
        """Return whether a row has no words but its label, and so differs from the items."""
        others = np.arange(len(cells)) != label
        names = self._usually_filled & ~self._value_columns & others
        empty = cells == ""
        has_no_words = not self._are_words(cells)[others].any()
        return bool(
            has_no_words and (self._value_columns[label] or names.any() or empty[others].all())
        )

    def _is_aggregate(self, row: int) -> bool:
        """Return whether a row holds the sums or means of the others, above or below them.

        It must also have no name, or a label such as "Total".
        """
        cells = self._grid.row(row)
        words = cells[self._are_words(cells)]
        nameless = (self._usually_filled & ~self._value_columns & (cells == "")).any()
        labelled = any(map(_SUMMARY.match, words))
        if len(self._grid) < 3 or len(words) > 1 or not (nameless or labelled):
            return False
        # A song without an artist has a title, so it takes more parts to rule out chance.
        fewest = 2 if labelled or not (len(words) or cells[0]) else 3
        row_amounts, others = self._amounts[:, row], np.delete(self._amounts, row, axis=1)
        with np.errstate(all="ignore"):
            sums, counts = np.nansum(others, axis=1), np.count_nonzero(np.nan_to_num(others), 1)
            adds_up = np.isclose(row_amounts, sums, rtol=1e-3) & (counts >= fewest)
            means = sums / (~np.isnan(others)).sum(axis=1)
        if any(map(_SUMMARY.fullmatch, words)):
            return bool(adds_up.any() or np.isclose(row_amounts, means, rtol=5e-3).any())
        recurs = (others == row_amounts[:, None]).any(axis=1)
        averaged = np.isclose(row_amounts, means, atol=0.005) & ~recurs
        return bool(adds_up.any() or ((labelled or fewest == 2) and averaged.any()))

    @cached_property
    def _amounts(self) -> Floats:
        """The numbers in the value columns, as an array of columns by rows."""
        columns = [self._grid.columns[index] for index in np.flatnonzero(self._value_columns)]
        return np.array(list(map(amounts, columns))).reshape(len(columns), len(self._grid))


def _alphanumeric(text: str) -> str:
    return "".join(filter(str.isalnum, text.casefold()))
