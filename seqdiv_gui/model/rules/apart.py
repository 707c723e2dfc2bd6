"""A rule of `fair-batches`: rows that stand for the same task are in different batches."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from seqdiv_gui.engine.constraints import Constraint, Scope
from seqdiv_gui.engine.problem import Problem
from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.model.library.columns import LabelColumn
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.rules.copies import copies_of_each
from seqdiv_gui.model.rules.labels import as_labels, label_counts, quoted
from seqdiv_gui.model.rules.rule import Rule, Violation
from seqdiv_gui.util.arrays import Ints


@dataclass(frozen=True, eq=False)
class Apart(Rule):
    """A label with more rows than there are sessions is spread evenly. So it is among workers."""

    is_soft = True

    column: LabelColumn

    @classmethod
    def parse(cls, text: str, library: Library) -> Self:
        return cls(library, as_labels(library.column(text)))

    def describe(self) -> str:
        return f"No {self.column.name} twice in a {self.library.domain.session}"

    def check(self, sessions: Solution, pool: Ints) -> list[Violation]:
        indexes, codes, counts = label_counts(self.column, sessions)
        item = self.library.domain.item
        return [
            Violation(
                int(indexes[n]), f"{item.count(counts[n])} with {quoted(self.column, codes[n])}"
            )
            for n in np.flatnonzero(counts > 1).tolist()
        ]

    def constrain(self, problem: Problem, rows: Ints) -> Problem:
        codes = self.column.codes_of_rows(rows)
        is_repeated = np.bincount(codes)[codes] > copies_of_each(rows)
        if not is_repeated.any():
            return problem
        holders = np.repeat(np.arange(len(rows)), self.column.sizes[rows])[is_repeated]
        sizes = np.bincount(holders, minlength=len(rows))
        _, codes, counts = np.unique(codes[is_repeated], return_inverse=True, return_counts=True)
        for scope in [Scope.SESSION, Scope.WORKER][: 1 if problem.workers is None else 2]:
            most = np.ceil(counts / (problem.scopes(scope).max() + 1))
            problem = problem.constrained(
                Constraint.on_labels(
                    codes, sizes, 0, most, scope=scope, is_soft=True, needs_search=True
                )
            )
        return problem
