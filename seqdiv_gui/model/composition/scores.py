"""Each session's part of Intra, and each join's part of Inter.

An edit touches few sessions, so only those are scored again.
"""

from collections.abc import Sequence

import numpy as np

from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.model.recipe.objectives import ColumnObjective
from seqdiv_gui.util.arrays import Floats, Ints


class SessionScores:
    """The scores of these sessions.

    Those whose rows are the same tuple as in `earlier` are reused.
    """

    def __init__(
        self,
        sessions: Sequence[tuple[int, ...]],
        within: ColumnObjective | None,
        between: ColumnObjective | None,
        earlier: "SessionScores | None" = None,
    ) -> None:
        self.lengths = np.fromiter(map(len, sessions), np.intp, len(sessions))
        self.filled: list[int] = np.flatnonzero(self.lengths).tolist()
        # Held, so that no other tuple can come to have the identity of one of them.
        self._rows, self._criteria = list(filter(None, sessions)), (within, between)
        self._identities = np.fromiter(map(id, self._rows), np.uintp, len(self._rows))
        if earlier and (earlier._criteria != self._criteria or not earlier.filled):
            earlier = None
        was = earlier._indexes_of(self._identities) if earlier else np.full(len(self._rows), -1)

        new = np.flatnonzero(was < 0)
        self.solution = fresh = Solution.of([self._rows[place] for place in new.tolist()])
        """The rows of the `filled` sessions."""
        self.spreads: Floats = within.points.spreads(fresh) if within else np.zeros(len(fresh))
        """Each filled session's part of Intra."""
        if earlier:
            order = np.where(was < 0, len(earlier.solution) + np.cumsum(was < 0) - 1, was)
            items = np.concatenate([earlier.solution.items, fresh.items])
            self.solution = Solution(
                items, np.append(earlier.solution.lengths, fresh.lengths)
            ).reordered(order)
            self.spreads = np.append(earlier.spreads, self.spreads)[order]

        self.steps: Floats = np.zeros(max(len(was) - 1, 0))
        """Each join's part of Inter."""
        kept = (was[:-1] >= 0) & (np.diff(was) == 1)
        if earlier:
            self.steps[kept] = earlier.steps[was[:-1][kept]]
        if between and len(joins := np.flatnonzero(~kept)):
            ends = np.union1d(joins, joins + 1)
            steps = between.points.means(self.solution.reordered(ends)).steps()
            self.steps[joins] = steps[np.searchsorted(ends, joins)]

    def _indexes_of(self, identities: np.ndarray) -> Ints:
        """Return the index of the filled session whose rows have each `id()`, or -1."""
        order = np.argsort(self._identities)
        found = order[np.searchsorted(self._identities, identities, sorter=order) % len(order)]
        return np.where(self._identities[found] == identities, found, -1)
