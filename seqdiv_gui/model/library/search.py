"""Searches and sorts a library's items, for the window's lists of them."""

import re
import unicodedata
from functools import cached_property

import numpy as np

from seqdiv_gui.model.library.columns import Column, KeyColumn, NumberColumn
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.library.vectors import VectorColumn
from seqdiv_gui.util.arrays import Floats, Ints
from seqdiv_gui.util.factorize import factorized

_ACCENT = re.compile("[\u0300-\u036f]")


class LibrarySearch:
    """Finds rows of one library, and caches their text for the next search."""

    def __init__(self, library: Library) -> None:
        self._library = library

    def rows(self, search: str, by: Column | None = None, *, descending: bool = False) -> Ints:
        """Return the rows that have every word of the search, sorted with missing values last."""
        rows = np.arange(len(self._library))
        for word in _searchable(search).split():
            rows = rows[[word in self._texts[row] for row in rows.tolist()]]
        if by is None:
            return rows
        keys = np.where(by.missing, np.nan, sort_keys(by))[rows]
        return rows[np.argsort(-keys if descending else keys, kind="stable")]

    def best_first(self, search: str) -> Ints:
        """Return the matching rows, by whether the caption equals, starts with or has the text."""
        rows, wanted = self.rows(search), " ".join(_searchable(search).split())
        captions = map(_searchable, self._library.caption.cells[rows]) if wanted else ()
        ranks = [(c != wanted) + (not c.startswith(wanted)) + (wanted not in c) for c in captions]
        return rows[np.argsort(ranks, kind="stable")] if ranks else rows

    @cached_property
    def _texts(self) -> list[str]:
        columns = [column.cells for column in self._library.columns if not column.is_derived]
        return [_searchable(" ".join(cells)) for cells in zip(*columns, strict=True)]


def sort_keys(column: Column) -> Floats:
    """Return numbers that sort as a person would sort the column's values."""
    if isinstance(column, NumberColumn | KeyColumn):
        return column.identities
    if isinstance(column, VectorColumn):
        return column.first_component.numbers
    which, texts = factorized(column.cells)
    plain = np.array([_searchable(text.strip()) for text in texts], object)
    return np.unique(plain, return_inverse=True)[1][which].astype(float)


def _searchable(text: str) -> str:
    """Remove case and accents, so that "beyonce" finds Beyoncé."""
    return (
        text if text.isascii() else _ACCENT.sub("", unicodedata.normalize("NFD", text))
    ).casefold()
