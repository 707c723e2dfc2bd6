"""The rule `--at-most N:COLUMN`: no session has more than N items with one label."""

from collections import Counter
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from seqdiv_gui.engine.problem import Cap, Problem
from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.errors import RecipeError
from seqdiv_gui.model.library.columns import LabelColumn, Role
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.rules.rule import ChoiceInput, CountInput, Form, Rule, Violation
from seqdiv_gui.util.arrays import Ints, Mask
from seqdiv_gui.util.text import shortened

_MOST_CAP_CELLS = 30_000_000
"""The largest `Cap.labels` table: the number of items times the most labels that one has."""


@dataclass(frozen=True, eq=False)
class AtMost(Rule):
    """A cap on each label of a column, within a session. Items with no label are not counted."""

    keyword = "at_most"
    metavar = "N:COLUMN"
    help = "a cap on one label in a set"
    title = "Cap"

    library: Library
    column: LabelColumn
    most: int

    @classmethod
    def parse(cls, text: str, library: Library) -> Self:
        count, _, name = text.partition(":")
        if not (count.strip().isdecimal() and int(count) > 0 and name):
            raise RecipeError(
                f"The cap is '{text}'. Write a number from 1 and a column, as in 2:artist."
            )
        column = library.column(name)
        if not isinstance(column, LabelColumn):
            raise RecipeError(
                f"A cap counts labels, and '{column.name}' has none."
                f" Read it as a category (--kind '{column.name}=category')."
            )
        return cls(library, column, int(count))

    @classmethod
    def form(cls, library: Library) -> Form | None:
        labelled = [c for c in library.columns if isinstance(c, LabelColumn) and c.labels]
        if not labelled:
            return None
        default = next((c for c in labelled if c.role is Role.ARTIST), labelled[0])
        domain, names = library.domain, [column.name for column in labelled]
        return Form(
            f"How many {domain.item.many} in a {domain.session} may share a value?",
            [CountInput("At most", 2), ChoiceInput("For each", names, default.name)],
            "{}:{}",
        )

    @property
    def columns(self) -> list[LabelColumn]:
        return [self.column]

    def describe(self) -> str:
        return f"At most {self.most} for each {self.column.name}"

    def check(self, sessions: Solution) -> list[Violation]:
        column, item = self.column, self.library.domain.item
        session_of = np.repeat(sessions.session_of, column.sizes[sessions.items])
        pairs = session_of * len(column.labels) + column.codes_of_rows(sessions.items)
        pairs, counts = np.unique(pairs, return_counts=True)
        too_many = counts > self.most
        violations = []
        for pair, count in zip(pairs[too_many].tolist(), counts[too_many].tolist(), strict=True):
            session, code = divmod(pair, len(column.labels))
            label = shortened(column.labels[code], 40)
            violations.append(Violation(session, f"{item.count(count)} with '{label}'"))
        return violations

    def admits(self, sessions: Solution, position: int) -> Mask:
        column = self.column
        codes = column.codes_of_rows(sessions.companions(position))
        is_full = np.bincount(codes, minlength=len(column.labels)) >= self.most
        admitted = np.ones(len(self.library), bool)
        admitted[column.row_of[is_full[column.codes]]] = False
        return admitted

    def constrain(self, problem: Problem, rows: Ints) -> Problem:
        most = min(self.most, len(self.library))  # so that it fits the engine's integers
        sizes, codes = self.column.sizes[rows], self.column.codes_of_rows(rows)
        counts = np.bincount(codes, minlength=1)
        self._check_supply(most, counts, sizes, problem.lengths)
        self._check_pins(problem, rows)
        # A label that too few items have can never exceed the cap.
        counted = counts[codes] > most
        sizes = np.bincount(np.repeat(np.arange(len(rows)), sizes)[counted], minlength=len(rows))
        if (widest := int(sizes.max(initial=1))) * len(rows) > _MOST_CAP_CELLS:
            name = shortened(self.library.caption.shown(int(rows[sizes.argmax()])), 40)
            raise RecipeError(
                f"A cap on '{self.column.name}' is too much to count. '{name}' has {widest:,} tags"
                f" that others share, and among {self.library.domain.item.count(len(rows))} the"
                f" limit is {_MOST_CAP_CELLS // len(rows):,}. Remove some tags, or the cap."
            )
        labels = np.full((widest, len(rows)), -1)
        labels.T[np.arange(widest) < sizes[:, None]] = codes[counted]
        return replace(problem, caps=(*problem.caps, Cap(labels, most)))

    def _check_pins(self, problem: Problem, rows: Ints) -> None:
        """Refuse pins that exceed the cap by themselves."""
        pinned = Counter(
            (session, code)
            for item, session in problem.pins.items()
            for code in self.column.codes_of(rows[item])
        )
        for (session, code), count in pinned.items():
            if count > self.most:
                raise self._refusal(
                    f"{self.library.domain.session} {session + 1} has {count} pinned with"
                    f" '{self.column.labels[code]}'. Raise the cap, or release some."
                )

    def _check_supply(self, most: int, counts: Ints, sizes: Ints, lengths: Ints) -> None:
        """Refuse a pool whose labels cannot fill the sessions within the cap.

        `counts` has the number of items with each label, and `sizes` of labels on each item.
        """
        item, session = self.library.domain.item, self.library.domain.session
        commonest, room = int(counts.argmax()), most * len(lengths)
        if counts[commonest] > room and lengths.sum() == len(sizes):
            raise self._refusal(
                f"{item.count(counts[commonest])} have '{self.column.labels[commonest]}', and"
                f" {session.count(len(lengths))} can hold {room:,} of them."
                f" Raise the cap, or ask for more {session.many}."
            )
        # Gale and Ryser: for every t, the t longest sessions must find enough items.
        at_least = np.cumsum(np.bincount(counts)[::-1])[::-1]
        taking = np.concatenate([[0], np.cumsum(at_least[1:])])  # with up to so many of each label
        sessions = np.arange(1, len(lengths) + 1)
        supply = taking[np.minimum(most * sessions, len(taking) - 1)] + (sizes == 0).sum()
        demand = np.cumsum(np.sort(lengths)[::-1])
        if len(short := np.flatnonzero(supply < demand)):
            t = short[-1]
            raise self._refusal(
                f"{session.count(t + 1)} would need {item.count(demand[t])}, and the"
                f" {np.count_nonzero(counts):,} different values allow {supply[t]:,}."
                f" Raise the cap, or ask for shorter {session.many}."
            )

    def _refusal(self, reason: str) -> RecipeError:
        return RecipeError(f"{self.describe()} cannot be met: {reason}")
