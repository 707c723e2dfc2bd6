"""The rule `--checks N:FILTER`: each session gets N of the items that pass, which are reused."""

import heapq
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np

from seqdiv_gui.engine.problem import Problem
from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.errors import RecipeError
from seqdiv_gui.model.library.columns import Column, LabelColumn
from seqdiv_gui.model.library.domain import TASKS
from seqdiv_gui.model.library.filters import Filter, parse_filter
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.rules.copies import repeated_in
from seqdiv_gui.model.rules.rule import ChoiceInput, CountInput, Form, Rule, Violation
from seqdiv_gui.util.arrays import Ints, Mask
from seqdiv_gui.util.text import Noun

CHECKS = Noun("check", "checks")
_ALL = "all"


@dataclass(frozen=True, eq=False)
class Checks(Rule):
    """Gold questions, attention checks or fillers. They are dealt before the search, not by it."""

    keyword = "checks"
    metavar = "N|all:FILTER"
    help = "give each set N of the items that pass, as in 2:is_gold=yes; they count in -l"
    title = "Checks"
    sees_checks = True

    filter: Filter
    count: int | None
    """How many each session gets, or None for all."""

    @classmethod
    def parse(cls, text: str, library: Library) -> Self:
        count, _, condition = (part.strip() for part in text.partition(":"))
        if not (condition and (count.lower() == _ALL or (count.isdecimal() and count.strip("0")))):
            raise RecipeError(
                f"The checks are '{text}'. Write a number from 1 or '{_ALL}', and a filter, as in"
                " 2:is_gold=yes."
            )
        found, item = parse_filter(library, condition), library.domain.item
        if not found.passes.any() or found.passes.all():
            lacking = "nothing else is left" if found.passes.any() else "there are no checks"
            raise RecipeError(
                f"{found.passes.sum():,} of the {item.count(len(library))} pass '{condition}', so"
                f" {lacking}. Write a filter that only the checks pass."
            )
        return cls(library, found, None if count.lower() == _ALL else int(count))

    @classmethod
    def form(cls, library: Library) -> Form | None:
        labelled = library.task_columns.labels if library.domain is TASKS else []
        filters = [
            f"{column.name}={column.labels[code]}"
            for column in labelled
            if isinstance(column, LabelColumn)
            for code in np.argsort(np.bincount(column.codes), kind="stable")
        ]
        if not filters:
            return None
        inputs = CountInput("In each batch", 1), ChoiceInput("Checks are", filters, filters[0])
        return Form("Which tasks are checks, to be reused?", inputs, "{}:{}")

    @property
    def columns(self) -> list[Column]:
        return [self.filter.column]

    def describe(self) -> str:
        which = "Every check" if self.count is None else CHECKS.count(self.count)
        return f"{which} with {self.filter.text} in each {self.library.domain.session}"

    def among(self, pool: Ints) -> Ints:
        """Return the rows of the pool that are these checks."""
        return np.unique(pool[self.filter.passes[pool]])

    def per_session(self, pool: Ints) -> int:
        """Return how many each session gets, or refuse if the pool has too few."""
        there = len(self.among(pool))
        if there < (self.count or 1):
            skipped = int(self.filter.passes.sum()) - there
            raise self.refusal(
                f"there {'is' if there == 1 else 'are'} only {CHECKS.count(there)}"
                f"{f', after skipping {skipped:,}' if skipped else ''}."
                " Ask for fewer, or mark more."
            )
        return self.count or there

    def check(self, sessions: Solution, pool: Ints) -> list[Violation]:
        is_check, wanted = self.filter.passes[sessions.items], self.count or len(self.among(pool))
        counts = np.bincount(sessions.session_of[is_check], minlength=len(sessions))
        again = repeated_in(sessions.session_of, sessions.items)
        return [
            Violation(n, CHECKS.count(counts[n])) for n in np.flatnonzero(counts != wanted).tolist()
        ] + [
            Violation(
                int(sessions.session_of[n]), f"{self.library.quoted(sessions.items[n])} twice"
            )
            for n in again[is_check[again]].tolist()
        ]

    def admits(self, sessions: Solution, position: int) -> Mask:
        return np.asarray(self.filter.passes == self.filter.passes[sessions.items[position]])

    def constrain(self, problem: Problem, rows: Ints) -> Problem:
        return problem

    def deal(
        self,
        pool: Ints,
        sessions: int,
        fixed: Mapping[int, Iterable[int]],
        random: np.random.Generator,
    ) -> Ints:
        """Return a row of checks for each session: its pinned ones, and then the least used.

        `fixed` has the sessions in which each row is pinned or locked. Of checks that were used
        equally often, the one that has waited longest goes first, so that a worker meets it late.
        """
        count, checks = self.per_session(pool), random.permutation(self.among(pool)).tolist()
        hands: list[list[int]] = [[] for _ in range(sessions)]
        uses = dict.fromkeys(checks, 0)
        for row in uses.keys() & fixed.keys():
            for index in fixed[row]:
                hands[index].append(row)
                uses[row] += 1
        queue = sorted((uses[row], turn - len(checks), row) for turn, row in enumerate(checks))
        for index, hand in enumerate(hands):
            if len(hand) > count:
                raise self.refusal(
                    f"{self.library.domain.session} {index + 1} has {CHECKS.count(len(hand))} that"
                    " are pinned or locked. Release some."
                )
            taken = []
            while len(hand) < count:
                used, turn, row = heapq.heappop(queue)
                if row not in hand:
                    used, turn = used + 1, index * count + len(hand)
                    hand.append(row)
                taken.append((used, turn, row))
            for entry in taken:
                heapq.heappush(queue, entry)
        return np.array(hands, np.intp)
