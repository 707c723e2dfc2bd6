"""Places: the entries of a sequence. One row of the library can stand in several of them."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import repeat
from typing import NamedTuple, Self

import numpy as np

from seqdiv_gui.util.arrays import Ints, cumcount

Rows = tuple[int, ...]

COPY_LIMIT = 2**31
_ROW_BITS = 32


class Place(NamedTuple):
    """One appearance of an item. It stays the same wherever an edit moves it.

    An unused or skipped item is in no session, and so has just the place with `copy` 0.
    """

    row: int
    copy: int = 0
    """Tells apart the places that hold the same row."""

    @classmethod
    def from_key(cls, key: int) -> Self:
        copy, row = divmod(key, 1 << _ROW_BITS)
        return cls(row, copy)

    @property
    def key(self) -> int:
        """The place as one integer, for numpy to work on. A first copy's key is its row."""
        return self.row + (self.copy << _ROW_BITS)


@dataclass(frozen=True)
class Places:
    """A list of places, stored by column so that a million of them cost no more than their rows."""

    rows: Rows = ()
    copies: tuple[int, ...] = ()
    """Each place's `copy`. It is empty if all are 0, so that equal lists compare equal."""

    @classmethod
    def of(cls, places: Iterable[Place]) -> Self:
        rows, copies = tuple(zip(*places, strict=True)) or ((), ())
        return cls(rows, copies if any(copies) else ())

    @classmethod
    def from_keys(cls, keys: Ints) -> Self:
        if not keys.max(initial=0) >> _ROW_BITS:
            return cls(tuple(keys.tolist()))
        return cls(tuple(rows_of(keys).tolist()), tuple((keys >> _ROW_BITS).tolist()))

    @cached_property
    def keys(self) -> Ints:
        """Each place's `key`."""
        keys = np.fromiter(self.rows, np.intp, len(self.rows))
        return keys + (np.array(self.copies, np.intp) << _ROW_BITS) if self.copies else keys

    def __len__(self) -> int:
        return len(self.rows)

    def __iter__(self) -> Iterator[Place]:
        return map(Place, self.rows, self.copies or repeat(0))

    def __getitem__(self, position: int) -> Place:
        return Place(self.rows[position], self.copies[position] if self.copies else 0)

    def __contains__(self, place: Place) -> bool:
        return place.key in self.keys

    def index(self, place: Place) -> int:
        return int(np.flatnonzero(self.keys == place.key)[0])

    def without(self, others: "Places") -> "Places":
        return Places.from_keys(self.keys[~np.isin(self.keys, others.keys)])

    def inserted(self, position: int, others: "Places") -> "Places":
        """Return the list with `others` before `position`. Any that are already here move there."""
        parts = np.split(self.keys, [position])
        before, after = (keys[~np.isin(keys, others.keys)] for keys in parts)
        return Places.from_keys(np.concatenate([before, others.keys, after]))


def place_keys(rows: Ints) -> Ints:
    """Return a key for each entry of a sequence. A row that comes again is its next copy."""
    return rows + (cumcount(rows) << _ROW_BITS) if np.bincount(rows).max() > 1 else rows.copy()


def rows_of(keys: Ints) -> Ints:
    """Return the row of each place key."""
    return keys & ((1 << _ROW_BITS) - 1)


def renumbered(keys: Ints, new_rows: Ints) -> Ints:
    """Return place keys with each row replaced by its entry in `new_rows`, or dropped if -1."""
    rows = rows_of(keys)
    return np.asarray((keys - rows + new_rows[rows])[new_rows[rows] >= 0])
