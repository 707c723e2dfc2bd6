"""The one form that every rule takes in the engine: `low ≤ Σ weight ≤ high`."""

from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.util.arrays import Floats, Ints, concatenated_ranges

LEAST_PENALTY = 1e-4
"""The least penalty of any violation, which tells it apart from a rounding error."""
ROUNDING = 1e-9


class Scope(Enum):
    """What a constraint sums over."""

    SESSION = auto()
    WORKER = auto()
    SEQUENCE = auto()
    PAIR = auto()
    """Any two sessions. It counts the labels that they share, and has one upper bound for all."""


@dataclass(frozen=True, eq=False)
class Constraint:
    """Bounds on the column sums of a sparse matrix with a row for each item.

    Labels have a column each, and weights of 1. A number has one column.
    """

    sizes: Ints
    """The number of entries that each item has in `columns` and `weights`."""
    columns: Ints
    weights: Floats
    low: Floats
    high: Floats
    """`low` and `high` have the matrix's columns, and one row in all or one for each session."""
    counts_labels: bool
    scope: Scope = Scope.SESSION
    per_item: bool = False
    """Whether the bounds are multiplied by the session's count. Those on labels round outward."""
    is_soft: bool = False
    """Whether it may be violated if it cannot be met. Earlier soft constraints have priority."""
    allowed: float = 0
    """The total penalty that is tolerated, because the search found no lower one."""
    needs_search: bool = False
    """Whether even a plain cap is left to the search, since nobody checked that it can hold."""

    @classmethod
    def on_labels(
        cls, codes: Ints, sizes: Ints, low: ArrayLike, high: ArrayLike, **options: Any
    ) -> Self:
        """Bound the count of each label. `codes` has all items' labels, concatenated."""
        shape = 1, int(codes.max(initial=0)) + 1
        low, high = (np.broadcast_to(bound, shape).astype(float) for bound in (low, high))
        return cls(sizes, codes, np.ones(len(codes)), low, high, True, **options)

    @classmethod
    def on_numbers(
        cls, values: Floats, low: ArrayLike, high: ArrayLike, unit: float = 0, **options: Any
    ) -> Self:
        """Bound a sum. A breach is measured in `unit`, which by default is a typical value."""
        unit = unit or float(np.abs(values).mean()) or 1
        low, high = (bound.reshape(-1, 1) / unit for bound in np.broadcast_arrays(low, high))
        low, high = low - ROUNDING * np.abs(low), high + ROUNDING * np.abs(high)
        sizes = np.ones(len(values), np.intp)
        return cls(sizes, sizes - 1, values / unit, low, high, False, **options)

    @property
    def width(self) -> int:
        return int(self.low.shape[1])

    @property
    def is_cap(self) -> bool:
        """Whether it only limits each label within a session, which every method can keep."""
        is_plain = not (self.per_item or self.needs_search)
        return self.counts_labels and self.scope is Scope.SESSION and is_plain

    @cached_property
    def item_of(self) -> Ints:
        """The item of each entry."""
        return np.repeat(np.arange(len(self.sizes)), self.sizes)

    @cached_property
    def starts(self) -> Ints:
        return np.cumsum(self.sizes) - self.sizes

    def line(self) -> Floats:
        """Return a sort key for each item, which brings those with like entries together."""
        marks = self.columns + 1.0 if self.counts_labels else self.weights
        return np.bincount(self.item_of, marks, len(self.sizes)).astype(float)

    def take(self, items: Ints) -> Self:
        sizes = self.sizes[items]
        entries = concatenated_ranges(self.starts[items], sizes)
        return replace(
            self, sizes=sizes, columns=self.columns[entries], weights=self.weights[entries]
        )

    def penalties(self, solution: Solution, scope_of: Ints) -> Floats:
        """Return how badly each scope breaks the bounds. `scope_of` has each session's scope."""
        placed, scopes = self.take(solution.items), int(scope_of.max()) + 1
        if self.scope is Scope.PAIR:
            *pairs, counts = shared_labels(solution.session_of[placed.item_of], placed.columns)
            halves = np.tile(_penalty(counts - self.high.max()) / 2, 2)
            return np.bincount(np.concatenate(pairs), halves, scopes).astype(float)
        cells = scope_of[solution.session_of[placed.item_of]] * self.width + placed.columns
        # A column with no entries in a scope sums to 0, which may be out of bounds too.
        most = solution.lengths.max() if self.per_item else 1
        at_least = self.low.max(axis=0) * most >= 1 - ROUNDING
        demanded = np.flatnonzero(at_least | (not self.counts_labels))
        empty = np.add.outer(np.arange(scopes) * self.width, demanded).ravel()
        cells, which = np.unique(np.append(cells, empty), return_inverse=True)
        sums = np.bincount(which[: len(placed.weights)], placed.weights, len(cells))
        scope, column = np.divmod(cells, self.width)
        low, high = (bound[scope % len(bound), column] for bound in (self.low, self.high))
        if self.per_item:
            low, high = low * solution.lengths[scope], high * solution.lengths[scope]
            if self.counts_labels:
                low, high = np.floor(low + ROUNDING), np.ceil(high - ROUNDING)
        costs = _penalty(np.maximum(low - sums, sums - high))
        return np.bincount(scope, costs, scopes).astype(float)


def _penalty(excess: Floats) -> Floats:
    # The square spreads what cannot be avoided, instead of heaping it on one session.
    return np.where(excess > 0, excess + excess**2 + LEAST_PENALTY, 0)


def shared_labels(sessions: Ints, labels: Ints) -> tuple[Ints, Ints, Ints]:
    """Return the two sessions of each pair that shares any labels, and how many it shares.

    The arguments have the session and the label of each entry.
    """
    if np.bincount(labels).max(initial=0) < 2:
        return sessions[:0], sessions[:0], sessions[:0]
    from scipy.sparse import csr_array, triu  # it is slow to import

    holds = csr_array((np.ones(len(labels), np.intp), (sessions, labels)))
    shared = triu(holds @ holds.T, 1).tocoo()
    return shared.row.astype(np.intp), shared.col.astype(np.intp), shared.data
