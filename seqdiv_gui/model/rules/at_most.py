"""The caps `--at-most N:COLUMN`, within each session, and `--at-most-overall N:COLUMN`."""

from abc import abstractmethod
from dataclasses import dataclass
from typing import ClassVar, Self

import numpy as np

from seqdiv_gui.engine.constraints import Constraint, Scope
from seqdiv_gui.engine.problem import Problem
from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.errors import RecipeError
from seqdiv_gui.model.library.columns import LabelColumn, Role
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.rules.copies import copies_of_each
from seqdiv_gui.model.rules.labels import (
    as_labels,
    cap_beside_checks,
    counted_per_row,
    label_choice,
    label_counts,
    quoted,
    rows_without,
)
from seqdiv_gui.model.rules.rule import CountInput, Form, Rule, Violation
from seqdiv_gui.util.arrays import Ints, Mask


@dataclass(frozen=True, eq=False)
class _Cap(Rule):
    """A cap on each label of a column. Items with no label are not counted.

    The search leaves room for the checks where it can, but they never break a cap.
    """

    metavar = "N:COLUMN"
    scope: ClassVar[Scope]

    column: LabelColumn
    most: int

    @classmethod
    def parse(cls, text: str, library: Library) -> Self:
        count, _, name = text.partition(":")
        if not (count.strip().isdecimal() and int(count) > 0 and name):
            raise RecipeError(
                f"The cap is '{text}'. Write a number from 1 and a column, as in 2:artist."
            )
        return cls(library, as_labels(library.column(name)), int(count))

    @classmethod
    def form(cls, library: Library) -> Form | None:
        domain, choice = library.domain, label_choice("For each", library, Role.ARTIST)
        where = f"a {domain.session}" if cls.scope is Scope.SESSION else "the whole sequence"
        question = f"How many {domain.item.many} in {where} may share a value?"
        return choice and Form(question, [CountInput("At most", 2), choice], "{}:{}".format)

    @property
    def columns(self) -> list[LabelColumn]:
        return [self.column]

    def violations(self, sessions: Solution, pool: Ints) -> list[Violation]:
        scopes, codes, counts = label_counts(self.column, self._scopes(sessions))
        return [
            Violation(
                int(scopes[n]) if self.scope is Scope.SESSION else None,
                f"{self.library.domain.item.count(counts[n])} with {quoted(self.column, codes[n])}",
            )
            for n in np.flatnonzero(counts > self.most).tolist()
        ]

    def admits(self, sessions: Solution, position: int) -> Mask:
        others = sessions.companions(position)
        if self.scope is Scope.SEQUENCE:
            others = np.unique(np.delete(sessions.items, position))
        return rows_without(self.column, self.column.counts_in(others) >= self.most)

    def constrain(self, problem: Problem, rows: Ints) -> Problem:
        if self.scope is Scope.SEQUENCE and (copies := copies_of_each(rows)) > 1:
            # With copies every row is used, so it is enough to check the supply of one copy.
            once = rows[::copies]
            self.constrain(Problem(len(once), np.array([len(once)]), None, None), once)
            return problem
        most = min(self.most, len(self.library))  # so that it fits the engine's numbers
        sizes, codes = self.column.sizes[rows], self.column.codes_of_rows(rows)
        counts = np.bincount(codes, minlength=1)
        self._check_supply(most, counts, sizes, problem)
        self._check_pins(problem, rows)
        # A label that too few items have can never exceed the cap.
        counted = counts[codes] > most
        sizes = counted_per_row(self.column, rows, counted)
        cap = Constraint.on_labels(codes[counted], sizes, 0, most, scope=self.scope)
        checks = self.checks if self.scope is Scope.SESSION else None
        return problem.constrained(cap, *cap_beside_checks(self.column, most, rows, checks))

    def _scopes(self, sessions: Solution) -> Solution:
        """Return the lists of rows to which the cap applies."""
        if self.scope is Scope.SESSION:
            return sessions
        rows = np.unique(sessions.items)  # copies count once
        return Solution(rows, np.array([len(rows)]))

    def _check_pins(self, problem: Problem, rows: Ints) -> None:
        """Refuse pins that exceed the cap by themselves."""
        pinned = self._scopes(Solution.assigned(problem.pinned_to).mapped_to(rows))
        for scope, code, count in zip(*label_counts(self.column, pinned), strict=True):
            if count > self.most:
                session = f"{self.library.domain.session} {scope + 1}"
                raise self.refusal(
                    f"{session if self.scope is Scope.SESSION else 'the sequence'} has {count}"
                    f" pinned with {quoted(self.column, code)}. Raise the cap, or release some."
                )

    @abstractmethod
    def _check_supply(self, most: int, counts: Ints, sizes: Ints, problem: Problem) -> None:
        """Refuse a pool whose labels cannot fill the sessions within the cap.

        `counts` has the number of items with each label, and `sizes` of labels on each item.
        """


class AtMost(_Cap):
    keyword = "at_most"
    help = "a cap on one label in a set"
    title = "Limit repeats in each {session}"
    scope = Scope.SESSION
    needs_search = False

    def describe(self) -> str:
        return f"At most {self.most} for each {self.column.name}"

    def remedy(self) -> str:
        return f"raise a cap, or ask for shorter {self.library.domain.session.many}"

    def session_range(self, rows: Ints) -> tuple[int, int]:
        commonest = int(np.bincount(self.column.codes_of_rows(rows), minlength=1).max())
        return -(-commonest // self.most), len(rows)

    def _check_supply(self, most: int, counts: Ints, sizes: Ints, problem: Problem) -> None:
        item, session = self.library.domain.item, self.library.domain.session
        lengths = problem.lengths
        commonest, room = int(counts.argmax()), most * len(lengths)
        if counts[commonest] > room and problem.needed == problem.count:
            counted = "" if problem.originals is None else " with their copies"
            raise self.refusal(
                f"{item.count(counts[commonest])}{counted} have"
                f" '{self.column.labels[commonest]}', and"
                f" {session.count(len(lengths))} can hold {room:,} of them."
                f" Raise the cap, or ask for more {session.many}."
            )
        # Gale and Ryser: for every t, the t longest sessions must find enough items.
        at_least = np.cumsum(np.bincount(counts)[::-1])[::-1]
        usable = np.concatenate([[0], np.cumsum(at_least[1:])])  # the items, by the cap on a label
        sessions = np.arange(1, len(lengths) + 1)
        supply = usable[np.minimum(most * sessions, len(usable) - 1)] + (sizes == 0).sum()
        demand = np.cumsum(np.sort(lengths)[::-1])
        if len(short := np.flatnonzero(supply < demand)) and not problem.free_counts:
            t = short[-1]
            raise self.refusal(
                f"{session.count(t + 1)} would need {item.count(demand[t])}, and the"
                f" {np.count_nonzero(counts):,} different values allow {supply[t]:,}."
                f" Raise the cap, or ask for shorter {session.many}."
            )


class AtMostOverall(_Cap):
    keyword = "at_most_overall"
    help = "a cap on one label in the whole sequence"
    title = "Limit repeats overall"
    scope = Scope.SEQUENCE

    def describe(self) -> str:
        return f"At most {self.most} for each {self.column.name} overall"

    def remedy(self) -> str:
        return f"raise the overall cap, or ask for fewer {self.library.domain.item.many}"

    def _check_supply(self, most: int, counts: Ints, sizes: Ints, problem: Problem) -> None:
        item, commonest = self.library.domain.item, int(counts.argmax())
        supply = int(np.minimum(counts, most).sum() + (sizes == 0).sum())
        if counts[commonest] > most and problem.needed == problem.count:
            raise self.refusal(
                f"every {item} is to be used, and {counts[commonest]:,} have"
                f" {quoted(self.column, commonest)}. Raise the cap, or give both k and l for at"
                f" most {item.count(min(supply, problem.count - 1))}."
            )
        if supply < problem.needed and not problem.free_counts:
            raise self.refusal(
                f"the sequence needs {item.count(problem.needed)}, and the"
                f" {np.count_nonzero(counts):,} different values allow {supply:,}."
                f" Raise the cap, or ask for fewer {item.many}."
            )
