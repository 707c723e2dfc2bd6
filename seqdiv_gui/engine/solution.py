"""`Solution`: a sequence of sessions, stored flat so that numpy can work on all at once."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import Self

import numpy as np

from seqdiv_gui.util.arrays import Floats, Ints, concatenated_ranges


@dataclass(frozen=True, eq=False)
class Solution:
    """The items of all sessions, concatenated, and each session's length, which is never 0."""

    items: Ints
    lengths: Ints

    @classmethod
    def of(cls, sessions: Sequence[Sequence[int]]) -> Self:
        lengths = np.fromiter(map(len, sessions), np.intp, len(sessions))
        return cls(np.fromiter(chain.from_iterable(sessions), np.intp, lengths.sum()), lengths)

    @classmethod
    def single(cls, count: int) -> Self:
        """Return one session that holds the items 0 to `count - 1`."""
        return cls(np.arange(count), np.array([count]))

    @classmethod
    def assigned(cls, session_of: Ints) -> Self:
        """Return the sessions, given each item's. An item with -1 is in none."""
        items = np.flatnonzero(session_of >= 0)
        sessions = session_of[items]
        return cls(items[np.argsort(sessions, kind="stable")], np.bincount(sessions))

    def __len__(self) -> int:
        return len(self.lengths)

    def __iter__(self) -> Iterator[Ints]:
        for start, length in zip(self.starts.tolist(), self.lengths.tolist(), strict=True):
            yield self.items[start : start + length]

    def at(self, session: int) -> Ints:
        """Return the items of one session."""
        return self.items[self.starts[session] :][: self.lengths[session]]

    def companions(self, position: int) -> Ints:
        """Return the other items in the session of `items[position]`."""
        session = int(self.session_of[position])
        return np.delete(self.at(session), position - self.starts[session])

    @cached_property
    def starts(self) -> Ints:
        return np.cumsum(self.lengths) - self.lengths

    @cached_property
    def session_of(self) -> Ints:
        """The session of each entry of `items`."""
        return np.repeat(np.arange(len(self)), self.lengths)

    def totals(self, values: Floats) -> Floats:
        """Sum `values`, which has one for each entry of `items`, over each session."""
        return np.add.reduceat(values, self.starts)

    def reordered(self, order: Ints) -> "Solution":
        """Return the sessions with these indexes, in this order."""
        lengths = self.lengths[order]
        return Solution(self.items[concatenated_ranges(self.starts[order], lengths)], lengths)

    def mapped_to(self, pool: Ints) -> "Solution":
        """Return the same sessions with each item `i` replaced by `pool[i]`."""
        return Solution(pool[self.items], self.lengths)

    def indexed_in(self, pool: Ints, count: int) -> "Solution":
        """Undo `within`, for a pool of some of `count` items. An item outside it becomes -1."""
        index = np.full(count, -1)
        index[pool] = np.arange(len(pool))
        return self.mapped_to(index)


def round_robin(ranked: Ints, lengths: Ints) -> Solution:
    """Deal the first items of `ranked` into sessions that each span all of them evenly."""
    places = concatenated_ranges(np.zeros_like(lengths), lengths)
    quantiles = (places + 0.5) / np.repeat(lengths, lengths)
    items = np.empty(len(places), np.intp)
    items[np.argsort(quantiles, kind="stable")] = ranked[: len(places)]
    return Solution(items, lengths)
