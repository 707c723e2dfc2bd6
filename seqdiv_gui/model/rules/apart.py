"""A rule of `fair-batches`: rows that stand for the same task are in different batches."""

from dataclasses import dataclass

import numpy as np

from seqdiv_gui.engine.constraints import Constraint, Scope
from seqdiv_gui.engine.problem import Problem
from seqdiv_gui.model.library.columns import LabelColumn
from seqdiv_gui.model.rules.copies import copies_of_each
from seqdiv_gui.model.rules.labels import (
    cap_beside_checks,
    counted_per_row,
    label_counts,
    quoted,
)
from seqdiv_gui.model.rules.rule import Rule, Sessions, Violation, repeated_in
from seqdiv_gui.util.arrays import Ints


@dataclass(frozen=True, eq=False)
class Apart(Rule):
    """No session has a label twice. One with more rows than there are sessions is spread evenly."""

    is_soft = True
    sees_checks = True  # a gold question is often a real task over again

    column: LabelColumn

    def describe(self) -> str:
        return f"No {self.column.name} twice in a {self.library.domain.session}"

    def violations(self, sessions: Sessions, pool: Ints) -> list[Violation]:
        indexes, codes, counts = label_counts(self.column, sessions)
        item = self.library.domain.item
        return [
            Violation(
                int(indexes[n]), f"{item.count(counts[n])} with {quoted(self.column, codes[n])}"
            )
            for n in np.flatnonzero(counts > 1).tolist()
        ]

    def constrain(self, problem: Problem, rows: Ints) -> Problem:
        problem = self._spread(problem, rows, Scope.SESSION)
        return problem.constrained(*cap_beside_checks(self.column, 1, rows, self.checks))

    def _spread(self, problem: Problem, rows: Ints, scope: Scope) -> Problem:
        """Cap each repeated label at its even share of a session or a worker."""
        codes = self.column.codes_of_rows(rows)
        is_repeated = np.bincount(codes)[codes] > copies_of_each(rows)
        if not is_repeated.any():
            return problem
        sizes = counted_per_row(self.column, rows, is_repeated)
        _, codes, counts = np.unique(codes[is_repeated], return_inverse=True, return_counts=True)
        most = np.ceil(counts / (problem.scopes(scope).max() + 1))
        return problem.constrained(
            Constraint.on_labels(
                codes, sizes, 0, most, scope=scope, is_soft=True, needs_search=True
            )
        )


class ApartForWorkers(Apart):
    """No worker has a label twice. One with more rows than there are workers is spread evenly."""

    sees_checks = False

    def describe(self) -> str:
        return f"No {self.column.name} twice for a worker"

    def violations(self, sessions: Sessions, pool: Ints) -> list[Violation]:
        indexes, codes, _ = label_counts(self.column, sessions)
        again = repeated_in(sessions.workers[indexes], codes).tolist()
        return [
            Violation(int(indexes[n]), f"{quoted(self.column, codes[n])}, as its worker had before")
            for n in again
        ]

    def constrain(self, problem: Problem, rows: Ints) -> Problem:
        return self._spread(problem, rows, Scope.WORKER)
