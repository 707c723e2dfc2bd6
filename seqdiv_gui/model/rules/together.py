"""The rule `--together COLUMN`: the items with one label share a session."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from seqdiv_gui.engine.problem import Problem
from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.model.library.columns import LabelColumn, Role
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.rules.labels import (
    as_labels,
    label_choice,
    label_counts,
    quoted,
    rows_without,
)
from seqdiv_gui.model.rules.rule import Counts, Form, Rule, Violation
from seqdiv_gui.util.arrays import Ints, Mask


@dataclass(frozen=True, eq=False)
class Together(Rule):
    """No label stands in two sessions. An item with no label may go anywhere."""

    keyword = "together"
    metavar = "COLUMN"
    help = "keep the items with one label in one set; -l is then a ceiling"
    title = "Keep together"
    counts = Counts.UP_TO_THE_LENGTH

    column: LabelColumn

    @classmethod
    def parse(cls, text: str, library: Library) -> Self:
        return cls(library, as_labels(library.column(text)))

    @classmethod
    def form(cls, library: Library) -> Form | None:
        domain, choice = library.domain, label_choice("Those of one", library, Role.ALBUM)
        question = f"Which {domain.item.many} must share a {domain.session}?"
        return choice and Form(question, [choice], "{}")

    @property
    def columns(self) -> list[LabelColumn]:
        return [self.column]

    def describe(self) -> str:
        return f"Each {self.column.name} kept together"

    def remedy(self) -> str:
        return f"allow more or longer {self.library.domain.session.many}"

    def check(self, sessions: Solution, pool: Ints) -> list[Violation]:
        indexes, codes, _ = label_counts(self.column, sessions)
        order = np.argsort(codes, kind="stable")
        indexes, codes = indexes[order], codes[order]
        return [
            Violation(int(indexes[n]), f"only part of {quoted(self.column, codes[n])}")
            for n in np.flatnonzero(np.bincount(codes)[codes] > 1).tolist()
        ]

    def admits(self, sessions: Solution, position: int) -> Mask:
        elsewhere = sessions.items[sessions.session_of != sessions.session_of[position]]
        codes = self.column.codes_of_rows(elsewhere)
        return rows_without(self.column, np.bincount(codes, minlength=len(self.column.labels)) > 0)

    def session_range(self, rows: Ints) -> tuple[int, int]:
        return 1, int(self._groups(rows, None).max()) + 1

    def constrain(self, problem: Problem, rows: Ints) -> Problem:
        groups, session = self._groups(rows, problem.groups), self.library.domain.session
        pinned_to: dict[int, int] = {}
        for item, index in problem.pins.items():
            if (other := pinned_to.setdefault(groups[item], index)) != index:
                raise self.refusal(
                    f"'{self.library.caption.shown(rows[item])}' is pinned or locked in {session}"
                    f" {index + 1}, and another of its group in {session} {other + 1}. Release one."
                )
        return replace(problem, groups=groups)

    def _groups(self, rows: Ints, earlier: Ints | None) -> Ints:
        """Number the items from 0, alike if a chain of labels or of earlier groups links them."""
        from scipy.sparse import coo_array  # it is slow to import
        from scipy.sparse.csgraph import connected_components

        count, items = len(rows), np.arange(len(rows))
        holders = np.append(items, np.repeat(items, self.column.sizes[rows]))
        links = np.append(
            items if earlier is None else earlier, count + self.column.codes_of_rows(rows)
        )
        nodes = 2 * count + len(self.column.labels)
        graph = coo_array((np.ones(len(links)), (holders, count + links)), shape=(nodes, nodes))
        return np.unique(
            connected_components(graph, directed=False)[1][:count], return_inverse=True
        )[1]
