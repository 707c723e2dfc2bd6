"""The rule `--together COLUMN`: the items with one label share a session."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from seqdiv_gui.engine.problem import Problem
from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.model.library.columns import LabelColumn, Role
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.rules.copies import copies_of_each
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
    """A session has all the items with a label, or none. An item with no label may go anywhere."""

    keyword = "together"
    metavar = "COLUMN"
    help = "keep the items with one label in one set; -l is then a ceiling"
    title = "Keep together"
    counts = Counts.CEILING

    column: LabelColumn

    @classmethod
    def parse(cls, text: str, library: Library) -> Self:
        return cls(library, as_labels(library.column(text)))

    @classmethod
    def form(cls, library: Library) -> Form | None:
        domain, choice = library.domain, label_choice("Those of one", library, Role.ALBUM)
        question = f"Which {domain.item.many} must share a {domain.session}?"
        return choice and Form(question, [choice])

    @property
    def columns(self) -> list[LabelColumn]:
        return [self.column]

    def describe(self) -> str:
        return f"Each {self.column.name} kept together"

    def remedy(self) -> str:
        return f"allow more or longer {self.library.domain.session.many}"

    def violations(self, sessions: Solution, pool: Ints) -> list[Violation]:
        indexes, codes, counts = label_counts(self.column, sessions)
        whole = np.bincount(self.column.codes_of_rows(np.unique(sessions.items)))
        parts = np.flatnonzero(counts < whole[codes])
        return [
            Violation(int(indexes[n]), f"only part of {quoted(self.column, codes[n])}")
            for n in parts[np.argsort(codes[parts], kind="stable")].tolist()
        ]

    def admits(self, sessions: Solution, position: int) -> Mask:
        elsewhere = sessions.items[sessions.session_of != sessions.session_of[position]]
        return rows_without(self.column, self.column.counts_in(elsewhere) > 0)

    def session_range(self, rows: Ints) -> tuple[int, int]:
        copies = copies_of_each(rows)
        return 1, copies * (int(self.group_numbers(rows[::copies], None).max()) + 1)

    def constrain(self, problem: Problem, rows: Ints) -> Problem:
        copies, session = copies_of_each(rows), self.library.domain.session
        earlier = None if problem.groups is None else problem.groups[::copies] // copies
        groups = np.repeat(self.group_numbers(rows[::copies], earlier), copies)
        # Each copy of a group goes whole to one of the sessions in which any of it is pinned.
        sessions_of, pins = dict[int, list[int]](), {}
        for item, index in problem.pins.items():
            sessions = sessions_of.setdefault(groups[item], [])
            sessions += [index] * (index not in sessions)
            if len(sessions) > copies:
                raise self.refusal(
                    f"'{self.library.caption.shown(rows[item])}' is pinned or locked in {session}"
                    f" {index + 1}, and another of its group in {session} {sessions[0] + 1}."
                    " Release one."
                )
            pins[item - item % copies + sessions.index(index)] = index
        return replace(problem, groups=groups * copies + np.arange(len(rows)) % copies, pins=pins)

    def group_numbers(self, rows: Ints, earlier: Ints | None) -> Ints:
        """Return each row's group, from 0. Shared labels and `earlier` groups link the rows."""
        from scipy.sparse import coo_array  # it is slow to import
        from scipy.sparse.csgraph import connected_components

        count, items = len(rows), np.arange(len(rows))
        holders = np.append(items, np.repeat(items, self.column.sizes[rows]))
        links = np.append(
            items if earlier is None else earlier, count + self.column.codes_of_rows(rows)
        )
        nodes = 2 * count + len(self.column.labels)
        graph = coo_array((np.ones(len(links)), (holders, count + links)), shape=(nodes, nodes))
        components = connected_components(graph, directed=False)[1]
        return np.unique(components[:count], return_inverse=True)[1]


def groups_of(rules: Iterable[Rule], rows: Ints) -> Ints:
    """Return each row's group under all the `Together` among these rules. No row may repeat."""
    groups = np.arange(len(rows))
    for rule in rules:
        groups = rule.group_numbers(rows, groups) if isinstance(rule, Together) else groups
    return groups
