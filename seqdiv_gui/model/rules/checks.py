"""The rule `--checks N:FILTER`: each session gets N of the items that pass, which are reused."""

import heapq
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np

from seqdiv_gui.engine.problem import Problem
from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.errors import RecipeError
from seqdiv_gui.model.library.columns import Column
from seqdiv_gui.model.library.domain import TASKS
from seqdiv_gui.model.library.filters import Filter, filter_in_words, parse_filter
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.library.task_columns import looks_like_a_check_mark, names_a_check
from seqdiv_gui.model.rules.labels import as_labels
from seqdiv_gui.model.rules.rule import (
    CountInput,
    FilterInput,
    Form,
    Rule,
    Violation,
    twice_in_a_session,
)
from seqdiv_gui.util.arrays import Ints, Mask
from seqdiv_gui.util.text import Noun

CHECKS = Noun("check", "checks")
ALL_CHECKS = "all"
_MOST_OFFERED = 3  # labels of one column


def likely_checks(library: Library) -> dict[str, int]:
    """Return filters that might select the checks, the likeliest first, with their counts."""
    columns, found = library.task_columns, dict[str, int]()
    with_answers = [c for c in library.selectable if c.header and columns.is_answer(c)]
    candidates = dict.fromkeys([*with_answers, *columns.labels])
    for column in sorted(candidates, key=lambda column: not looks_like_a_check_mark(column)):
        if column.missing.any() and (column in with_answers or looks_like_a_check_mark(column)):
            found[f'{column.name}!=""'] = int((~column.missing).sum())
        if column in columns.labels:
            labels = as_labels(column)
            counts = np.bincount(labels.codes)
            for code in np.argsort(counts, kind="stable")[:_MOST_OFFERED].tolist():
                text = f"{column.name}={labels.labels[code]}"
                if names_a_check(labels.labels[code]):
                    found = {text: int(counts[code])} | found
                elif counts[code] > 1 or looks_like_a_check_mark(column):
                    found[text] = int(counts[code])
    return {text: count for text, count in found.items() if 2 * count <= len(library)}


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
        if not (
            condition and (count.lower() == ALL_CHECKS or (count.isdecimal() and count.strip("0")))
        ):
            raise RecipeError(
                f"The checks are '{text}'. Write a number from 1 or '{ALL_CHECKS}', and a filter,"
                " as in 2:is_gold=yes."
            )
        found, item = parse_filter(library, condition), library.domain.item
        if not found.passes.any() or found.passes.all():
            lacking = "nothing else is left" if found.passes.any() else "there are no checks"
            raise RecipeError(
                f"{found.passes.sum():,} of the {item.count(len(library))} pass '{condition}', so"
                f" {lacking}. Write a filter that only the checks pass."
            )
        return cls(library, found, None if count.lower() == ALL_CHECKS else int(count))

    @classmethod
    def form(cls, library: Library) -> Form | None:
        inputs = FilterInput("Checks are tasks whose"), CountInput("In each batch", 1)
        form = Form("Which tasks are checks, to be reused?", inputs, "{1}:{0}".format)
        return form if library.domain is TASKS else None

    @property
    def columns(self) -> list[Column]:
        return [self.filter.column]

    def describe(self) -> str:
        which = "Every check" if self.count is None else CHECKS.count(self.count)
        words = filter_in_words(self.library, self.filter.text)
        return f"{which} in each {self.library.domain.session} ({words})"

    def among(self, pool: Ints) -> Ints:
        """Return the rows of the pool that are these checks."""
        return np.unique(pool[self.filter.passes[pool]])

    def per_session(self, pool: Ints) -> int:
        """Return how many each session gets, or refuse if the pool has too few."""
        available = len(self.among(pool))
        if available < (self.count or 1):
            skipped = int(self.filter.passes.sum()) - available
            found = f"only {CHECKS.count(available)}" if available else "none"
            raise self.refusal(
                f"there {'is' if available < 2 else 'are'} {found}"
                f"{f', after skipping {skipped:,}' if skipped else ''}."
                " Ask for fewer, or mark more."
            )
        return self.count or available

    def violations(self, sessions: Solution, pool: Ints) -> list[Violation]:
        is_check = self.filter.passes[sessions.items]
        wanted = self.count or len(self.among(pool))
        counts = np.bincount(sessions.session_of[is_check], minlength=len(sessions))
        wrong = np.flatnonzero(counts != wanted).tolist()
        checks = Solution(sessions.items[is_check], counts)
        found = [Violation(index, CHECKS.count(counts[index])) for index in wrong]
        return found + twice_in_a_session(self.library, checks)

    def admits(self, sessions: Solution, position: int) -> Mask:
        return np.asarray(self.filter.passes == self.filter.passes[sessions.items[position]])

    def constrain(self, problem: Problem, rows: Ints) -> Problem:
        return problem

    def deal(self, checks: list[int], sessions: int, fixed: Mapping[int, Iterable[int]]) -> Ints:
        """Return the checks of each session: its pinned ones, and then the least used.

        `fixed` has the sessions in which each row is pinned or locked. The rest are dealt in
        rotation, so that a worker meets a check again as late as possible.
        """
        count = self.count or len(checks)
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
