"""Detection of the header row, which may stand below titles or be absent."""

import re
from collections.abc import Callable
from functools import cached_property

import numpy as np

from seqdiv_gui.model.parsing.headers import header_words
from seqdiv_gui.sources.columns.roles import is_known_header
from seqdiv_gui.sources.tables.grid import Grid, amounts, are_values, value_columns

SAMPLE_ROWS = 60
_LONGEST_NAME = 40
_MAX_NAME_WORDS, _FEW_ITEMS = 4, 4
_NAMES = """
    text title name question sentence task item url uri link id song word term phrase keyword token
    prompt query stimulus stimuli label category tag topic class comment review tweet message
    content description caption headline answer response input source target file filename path
    image img photo audio video clip document doc utterance statement claim value data entry product
    address email queries categories entries wort wörter satz sätze frage mot texte palabra frase
    country countries city cities company companies brand user username domain website site language
    animal species noun verb adjective concept object entity subject code hashtag handle
    texto pregunta parola testo woord zin слово слова текст
"""
_LIST_HEADERS = {word + ending for word in _NAMES.split() for ending in ("", "s")}
"""The usual headers of a list with one column."""


class HeaderFinder:
    """Heuristics that find the header among the first rows of a grid without blank rows."""

    def __init__(self, grid: Grid) -> None:
        self._grid = grid[:SAMPLE_ROWS]
        self._cells = self._grid.stripped()
        # A title or a group's name may be repeated across the cells that it spans.
        self._sizes = [len(set(row) - {""}) for row in self._cells]

    @cached_property
    def header(self) -> int:
        """The header's index: 0, unless there is evidence for a later row.

        A row that is merely longer than those above is not such evidence.
        """
        for row in range(len(self._cells) - 1, 0, -1):
            if self._has_only_titles_above(row) and self._looks_like_header(row):
                return row
        return 0

    def lacks_header(self) -> bool:
        """Return whether the first row is like those below it, so the table has no header."""
        first, body = self._cells[0], self._cells[1:]
        if self.header or not len(body) or any(map(is_known_header, first)):
            return False
        if len(first) == 1 and not value_columns(body)[0]:
            return not _is_list_header(first[0], body[:, 0].tolist())
        columns = value_columns(body) & (first != "")
        if not columns.any():  # with text alone, it is an item only if a cell recurs below
            recurs = (body == first) & [len(cell) > 2 for cell in first]
            return bool(recurs[~(body == first).all(axis=1)].any())
        numbers = amounts(first[columns])
        # Columns are often named by years, or counted from 0.
        counted = len(numbers) > 1 and bool(np.all(np.diff(numbers) == 1))
        named = counted or all(re.fullmatch(r"0|(19|20)\d\d", cell) for cell in first[columns])
        return not named and bool(are_values(first[columns]).all())

    def is_header_uncertain(self) -> bool:
        """Return whether the table is one column of texts, under a header that is no usual one."""
        (first, *others), body = self._cells[0], self._cells[1:]
        is_list = not (others or self.header or value_columns(body).any())
        return is_list and not _LIST_HEADERS.intersection(header_words(first))

    def _has_only_titles_above(self, row: int) -> bool:
        """Return whether the rows above are titles, remarks or a preamble before a blank line."""
        size = self._sizes[row]

        def is_a_title(above: int) -> bool:
            lead = self._cells[above, 0]
            few = self._sizes[above] < size and 2 * self._sizes[above] <= size + 1
            remark = lead.startswith(("# ", "//", "```")) or lead.endswith(":")
            return few or (remark and size > 1)

        if self._grid.lines[row] > self._grid.lines[row - 1] + 1:  # after a blank line
            known = self._known_header_counts
            if max(known[:row]) < 2 <= known[row]:
                return True
        return all(map(is_a_title, range(row)))

    @cached_property
    def _known_header_counts(self) -> list[int]:
        """The number of cells in each row that are usual headers."""
        return [sum(map(is_known_header, row)) for row in self._cells]

    def _looks_like_header(self, row: int) -> bool:
        """Return whether a row reads as column names for the rows below it."""
        cells, body = self._cells[row], self._cells[row + 1 :]
        filled = cells != ""
        if self._sizes[row] < 0.6 * filled.sum() or not len(body):
            return False
        known = self._known_header_counts
        if known[row] > max(known[:row]):
            return True
        if are_values(cells).any():
            return False
        if (value_columns(body) & filled).any():
            return max(known[:row]) < 2

        # With text alone, the rows above must be set off as titles are.
        grid = self._grid
        spaced = grid.lines[row] - grid.lines[0] > row
        alone = max(self._sizes[:row]) == 1 and (
            grid.widths[0] > 1 or " " in self._cells[0, 0] or self._cells[0, 0].startswith("```")
        )
        short = max(map(len, cells)) <= _LONGEST_NAME
        prose = any(column[row].startswith(" ") for column in grid.columns)
        return bool((spaced or alone) and short and not prose and not max(known[:row]))


def _is_list_header(first: str, items: list[str]) -> bool:
    """Return whether the first line of a list of texts is a header, being unlike the items."""
    length = len(first.split())
    if length > _MAX_NAME_WORDS or re.search(r"[/\\]|[.!?。][\"'”’)]*$", first) or first in items:
        return False
    folded = [text.casefold() for text in (first, *items)]
    if len(items) > _FEW_ITEMS and folded == sorted(folded):
        return False
    if length == 1 and first.casefold() in _LIST_HEADERS:
        return True

    def is_rare(trait: Callable[[str], object]) -> bool:
        return bool(trait(first)) and 5 * sum(bool(trait(item)) for item in items) <= len(items)

    names_itself = is_rare(lambda text: _LIST_HEADERS.intersection(header_words(text)))
    if names_itself or is_rare(re.compile(r"[a-z]_[a-z]|:$").search):
        return True
    # "otter" and "sea otter" are alike. A word above sentences, addresses or labels is not.
    is_short = length <= 2 and is_rare(lambda text: len(text.split()) < length + 2)
    is_plain = length <= 2 and is_rare(re.compile(r"[^\d/@.!?]+").fullmatch)
    has_other_case = length == 1 and all(item.islower() != first.islower() for item in items)
    return is_short or is_plain or has_other_case or 2 * len(set(items)) <= len(items)
