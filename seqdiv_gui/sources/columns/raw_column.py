"""A column whose kind is not yet settled. Work is done on its different texts, often few."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from seqdiv_gui.model.library.columns import Role, Texts
from seqdiv_gui.model.parsing.layouts import Layouts
from seqdiv_gui.sources.table import texts
from seqdiv_gui.util.arrays import Ints, Mask
from seqdiv_gui.util.factorize import factorized

_CELLS_TO_JUDGE_BY, _CELLS_TO_DRAW = 2000, 10_000
# Among numbers and dates only: a song may well be called "None".
_NO_VALUE = {
    *("", "na", "n/a", "n.a.", "#n/a", "<na>", "nan", "nat", "null", "(null)", "\\n", "nil"),
    *("none", "missing", "unknown", "-", "--", "–", "—", "?", ".", "0000", "0000-00-00"),
}


class Distinct(NamedTuple):
    texts: Texts
    """Without their outer spaces. A few may still be equal."""
    which: Ints
    """The place among them of every cell."""

    @classmethod
    def of(cls, cells: Texts) -> Self:
        which, different = np.arange(len(cells)), cells
        if not hardly_repeat(cells):
            which, different = factorized(cells)
        return cls(texts(map(str.strip, different.tolist())), which)


@dataclass(frozen=True, eq=False)
class Draft:
    name: str
    header: str | None
    cells: Texts
    distinct: Distinct
    role: Role | None = None
    unit: str = ""
    is_list: bool = False
    completed: Distinct | None = None
    """The cells joined with another column's, where it takes both to read them."""

    @classmethod
    def derived(cls, role: Role, distinct: Distinct) -> Self:
        return cls(role.value, None, distinct.texts[distinct.which], distinct, role)

    def with_role(self, role: Role | None) -> Self:
        return self if role is self.role else replace(self, role=role)

    @cached_property
    def sample(self) -> Texts:
        """Cells that say something, from all over the column."""
        different, which = self.distinct
        step = len(which) // _CELLS_TO_JUDGE_BY + 1
        some = different[which[::step]]
        some = some[~says_missing(some)]
        if step > 1 and len(some) < _CELLS_TO_JUDGE_BY / 10:
            filled = which[~says_missing(different)[which]]
            return different[filled[:: len(filled) // _CELLS_TO_JUDGE_BY + 1]]
        return some

    @cached_property
    def sample_layouts(self) -> Layouts:
        return Layouts(self.sample)

    @cached_property
    def layouts(self) -> Layouts:
        return Layouts(self.distinct.texts)


def hardly_repeat(cells: Texts) -> bool:
    """Then looking for repeats would cost more than it saves."""
    if len(cells) < 10 * _CELLS_TO_DRAW:
        return False
    drawn = np.random.default_rng(0).choice(cells, _CELLS_TO_DRAW, replace=False)
    # If each text stood just twice, this many pairs would be drawn.
    pairs = _CELLS_TO_DRAW**2 / len(cells) / 2
    return _CELLS_TO_DRAW - len(set(drawn)) < pairs / 4


def says_missing(cells: Texts) -> Mask:
    return np.array([cell.lower() in _NO_VALUE for cell in cells.tolist()], bool)
