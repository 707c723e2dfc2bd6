"""A column of text whose kind is not yet known. It is parsed once for each distinct text."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from seqdiv_gui.model.library.columns import Role, Texts
from seqdiv_gui.model.parsing.text_layouts import Layouts
from seqdiv_gui.sources.reader import texts
from seqdiv_gui.util.arrays import Ints, Mask, evenly_sampled
from seqdiv_gui.util.factorize import factorized

_SAMPLE_SIZE, _REPEAT_SAMPLE_SIZE = 2000, 10_000
# These count as missing among numbers and dates only: a song may well be called "None".
_MISSING_MARKERS = {
    *("", "na", "n/a", "n.a.", "#n/a", "<na>", "nan", "nat", "null", "(null)", "\\n", "nil"),
    *("none", "missing", "unknown", "-", "--", "–", "—", "?", ".", "0000", "0000-00-00"),
}


class Distinct(NamedTuple):
    """A column's cells in factorised form: `texts[codes]` gives one for each row."""

    texts: Texts
    """The distinct texts, stripped of outer spaces. Duplicates may remain."""
    codes: Ints
    """For each cell, the index of its text."""

    @classmethod
    def of(cls, cells: Texts) -> Self:
        """Factorise the cells. If they are mostly unique, each keeps an entry of its own."""
        codes, unique = np.arange(len(cells)), cells
        if not is_mostly_unique(cells):
            codes, unique = factorized(cells)
        return cls(texts(map(str.strip, unique.tolist())), codes)


@dataclass(frozen=True, eq=False)
class RawColumn:
    """A column's cells as text, with its name and role, before its kind is chosen."""

    name: str
    header: str | None
    cells: Texts
    distinct: Distinct
    role: Role | None = None
    unit: str = ""
    is_list: bool = False
    combined: Distinct | None = None
    """The cells joined with another column's, where both are needed to read them."""

    @classmethod
    def derived(cls, role: Role, distinct: Distinct) -> Self:
        """Return a computed column, which is named after its role and has no header."""
        return cls(role.value, None, distinct.texts[distinct.codes], distinct, role)

    def with_role(self, role: Role | None) -> Self:
        return self if role is self.role else replace(self, role=role)

    @cached_property
    def sample(self) -> Texts:
        """Cells from evenly across the column, without the missing values."""
        unique, codes = self.distinct
        step = len(codes) // _SAMPLE_SIZE + 1
        sampled = unique[codes[::step]]
        sampled = sampled[~is_missing(sampled)]
        if step > 1 and len(sampled) < _SAMPLE_SIZE / 10:
            filled = codes[~is_missing(unique)[codes]]
            return unique[evenly_sampled(filled, _SAMPLE_SIZE)]
        return sampled

    @cached_property
    def sample_layouts(self) -> Layouts:
        """The cells of the sample, grouped by layout for parsing."""
        return Layouts(self.sample)

    @cached_property
    def layouts(self) -> Layouts:
        """The distinct texts, grouped by layout for parsing."""
        return Layouts(self.distinct.texts)


def is_mostly_unique(cells: Texts) -> bool:
    """Return whether a long column has so few repeats that factorising it would not pay."""
    if len(cells) < 10 * _REPEAT_SAMPLE_SIZE:
        return False
    sample = np.random.default_rng(0).choice(cells, _REPEAT_SAMPLE_SIZE, replace=False)
    # If each text occurred exactly twice, this many pairs would be drawn.
    pairs = _REPEAT_SAMPLE_SIZE**2 / len(cells) / 2
    return _REPEAT_SAMPLE_SIZE - len(set(sample)) < pairs / 4


def is_missing(cells: Texts) -> Mask:
    """Return a mask of the cells that are empty or a missing-value marker such as N/A."""
    return np.array([cell.lower() in _MISSING_MARKERS for cell in cells.tolist()], bool)
