"""The rule `--copies N`: each item is in N sessions, and any two sessions share few items."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from seqdiv_gui.engine.constraints import Constraint, Scope, shared_labels
from seqdiv_gui.engine.problem import Problem
from seqdiv_gui.errors import RecipeError
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.rules.rule import Rule, Sessions, Violation, twice_in_a_session
from seqdiv_gui.util.arrays import Ints

MOST_COPIES_TO_SEARCH = 20
"""With more copies each move of the search is slow, so the overlap is left to a random deal."""
_MOST_PAIRS_OF_COPIES = 10**8
"""Counting what the sessions share takes memory for every pair of copies of an item."""


def copies_of_each(rows: Ints) -> int:
    """Return how often each row occurs, in a list in which all occur equally often."""
    return int(np.count_nonzero(rows == rows[0]))


@dataclass(frozen=True, eq=False)
class Copies(Rule):
    keyword = "copies"
    metavar = "N"
    help = "put each item in N different sets, for N judgments; -k and -l count the copies"
    title = "Copies"
    value_type = int

    count: int

    @classmethod
    def parse(cls, text: str, library: Library) -> Self:
        count, items = int(text), library.domain.item.count(len(library))
        if count > (most := max(math.isqrt(_MOST_PAIRS_OF_COPIES // len(library)), 1)):
            raise RecipeError(
                f"{count:,} copies of {items} are more than SeqDiv can arrange."
                f" Ask for at most {most:,}."
            )
        return cls(library, count)

    def describe(self) -> str:
        return f"Each {self.library.domain.item} in {self.library.domain.session.count(self.count)}"

    def remedy(self) -> str:
        return f"ask for fewer copies, or for more {self.library.domain.session.many}"

    def violations(self, sessions: Sessions, pool: Ints) -> list[Violation]:
        library, uses = self.library, np.bincount(sessions.items)
        return twice_in_a_session(library, sessions) + [
            Violation(None, f"{library.quoted(row)} in {library.domain.session.count(uses[row])}")
            for row in np.flatnonzero((uses > 0) & (uses != self.count)).tolist()
        ]

    def session_range(self, rows: Ints) -> tuple[int, int]:
        return self.count, len(rows)

    def constrain(self, problem: Problem, rows: Ints) -> Problem:
        if problem.originals is None:
            return problem
        item, session = self.library.domain.item, self.library.domain.session
        if len(problem.lengths) < self.count:
            raise self.refusal(
                f"there {'is' if len(problem.lengths) == 1 else 'are'} only"
                f" {session.count(len(problem.lengths))}. Ask for more, or for fewer copies."
            )
        different, longest = len(rows) // self.count, int(problem.lengths.max())
        if longest > different and not problem.free_counts:
            raise self.refusal(
                f"a {session} of {longest:,} needs as many different {item.many}, and the shape"
                f" has {different:,}. Ask for more or shorter {session.many}."
            )
        # Copies that no worker gets twice are in different sessions too.
        scope = Scope.SESSION if problem.workers is None else Scope.WORKER
        ones = np.ones(len(rows), np.intp)
        return problem.constrained(Constraint.on_labels(problem.originals, ones, 0, 1, scope=scope))


@dataclass(frozen=True, eq=False)
class LittleOverlap(Rule):
    """Any two sessions share few items, so that the same workers do not always judge together."""

    is_soft = True

    count: int
    largest_group: int

    def describe(self) -> str:
        return f"Little overlap between {self.library.domain.session.many}"

    def violations(self, sessions: Sessions, pool: Ints) -> list[Violation]:
        firsts, seconds, counts = shared_labels(sessions.session_of, sessions.items)
        item, session = self.library.domain.item, self.library.domain.session
        # A design that reaches the bound may not exist, and a group is shared whole.
        allowed = self._least_overlap(sessions.lengths, sessions.workers) + self.largest_group
        return [
            Violation(
                int(firsts[n]),
                f"{item.count(counts[n])} of {session} {sessions.indexes[seconds[n]] + 1:,}",
            )
            for n in np.flatnonzero(counts > allowed).tolist()
        ]

    def constrain(self, problem: Problem, rows: Ints) -> Problem:
        # A group counts once, by its first item.
        assert problem.originals is not None
        is_first = problem.originals == problem.original_of_unit[problem.unit_of]
        units = np.ceil(problem.lengths * is_first.mean()).astype(np.intp)
        overlap = Constraint.on_labels(
            problem.originals[is_first],
            is_first.astype(np.intp),
            0,
            self._least_overlap(units, problem.worker_of),
            scope=Scope.PAIR,
            is_soft=True,
        )
        return problem.constrained(overlap)

    def _least_overlap(self, lengths: Ints, workers: Ints) -> int:
        """Return a lower bound on the largest number of items that two sessions share."""
        pairs = math.comb(len(lengths), 2)
        if workers.any():  # one worker's sessions share nothing
            pairs -= sum(math.comb(count, 2) for count in np.bincount(workers).tolist())
        return math.ceil(int(lengths.sum()) * (self.count - 1) / 2 / max(pairs, 1))
