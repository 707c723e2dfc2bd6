"""Each session's part of Intra, and each join's part of Inter.

An edit touches few sessions, so only those are scored again.
"""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.model.recipe.objectives import ColumnObjective
from seqdiv_gui.util.arrays import Floats, Ints, Mask


class SessionScores:
    """Scores sessions, reusing from `earlier` those whose rows are the same tuple object."""

    def __init__(
        self,
        sessions: Sequence[tuple[int, ...]],
        within: ColumnObjective | None,
        between: ColumnObjective | None,
        is_check: Mask,
        earlier: "SessionScores | None" = None,
    ) -> None:
        self._is_check = is_check
        self.lengths = np.fromiter(map(len, sessions), np.intp, len(sessions))
        self.filled: list[int] = np.flatnonzero(self.lengths).tolist()
        # The tuples are kept alive, so that their `id()` cannot be reused.
        self._rows, self._objectives = list(filter(None, sessions)), (within, between)
        self._identities = np.fromiter(map(id, self._rows), np.uintp, len(self._rows))
        if earlier and (earlier._objectives != self._objectives or not earlier.filled):
            earlier = None
        old = earlier._indexes_of(self._identities) if earlier else np.full(len(self._rows), -1)

        new = np.flatnonzero(old < 0)
        self.solution = fresh = Solution.of([self._rows[index] for index in new.tolist()])
        """The rows of the `filled` sessions."""
        self.spreads: Floats = (
            within.points.spreads(self._without_checks(fresh)) if within else np.zeros(len(fresh))
        )
        """Each filled session's part of Intra."""
        if earlier:
            order = np.where(old < 0, len(earlier.solution) + np.cumsum(old < 0) - 1, old)
            items = np.concatenate([earlier.solution.items, fresh.items])
            lengths = np.append(earlier.solution.lengths, fresh.lengths)
            self.solution = Solution(items, lengths).reordered(order)
            self.spreads = np.append(earlier.spreads, self.spreads)[order]

        self.steps: Floats = np.zeros(max(len(old) - 1, 0))
        """The squared step to each filled session from the one before."""
        kept = (old[:-1] >= 0) & (np.diff(old) == 1)
        if earlier:
            self.steps[kept] = earlier.steps[old[:-1][kept]]
        if between and len(joins := np.flatnonzero(~kept)):
            ends = np.union1d(joins, joins + 1)
            neighbours = self._without_checks(self.solution.reordered(ends))
            steps = between.points.means(neighbours).steps()
            self.steps[joins] = steps[np.searchsorted(ends, joins)]

    @cached_property
    def is_scored(self) -> Mask:
        """Which entries of `solution.items` count in the scores."""
        return self._is_scored(self.solution)

    @cached_property
    def scored(self) -> Solution:
        return self._without_checks(self.solution)

    def _is_scored(self, sessions: Solution) -> Mask:
        """Return which entries are scored: all but checks, unless a session has only checks."""
        is_scored = ~self._is_check[sessions.items]
        if is_scored.all():
            return is_scored
        has_only_checks = sessions.totals(is_scored.astype(float)) == 0
        return np.asarray(is_scored | has_only_checks[sessions.session_of])

    def _without_checks(self, sessions: Solution) -> Solution:
        if (is_scored := self._is_scored(sessions)).all():
            return sessions
        return Solution(sessions.items[is_scored], np.bincount(sessions.session_of[is_scored]))

    def _indexes_of(self, identities: np.ndarray) -> Ints:
        """Return the index of the filled session whose rows have each `id()`, or -1."""
        order = np.argsort(self._identities)
        found = order[np.searchsorted(self._identities, identities, sorter=order) % len(order)]
        return np.where(self._identities[found] == identities, found, -1)
