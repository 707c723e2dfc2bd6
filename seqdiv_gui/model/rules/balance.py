"""The rule `--balance COLUMN`: the sessions are alike in a column, as far as they can be."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from seqdiv_gui.engine.constraints import Constraint
from seqdiv_gui.engine.problem import Problem
from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.errors import RecipeError
from seqdiv_gui.model.library.columns import (
    Column,
    Dimension,
    Kind,
    LabelColumn,
    NumberColumn,
    is_identifier,
)
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.rules.labels import as_labels, label_counts, quoted
from seqdiv_gui.model.rules.rule import ChoiceInput, Form, Rule, Violation
from seqdiv_gui.util.arrays import Floats, Ints

TOLERANCE = 0.04
"""How far a session's mean may lie from the overall mean, in standard deviations."""
_SHARE_WITH_SPARE_ITEMS = 0.45
"""The share of the tolerance that the search gets if it leaves items out. It aims at the pool's
mean, and the mean of the chosen items may differ from that by as much again.
"""


@dataclass(frozen=True, eq=False)
class Balance(Rule):
    """Each label has its share of every session, or a number has about the same mean in each."""

    keyword = "balance"
    metavar = "COLUMN"
    help = "make the sets alike in a label or a number"
    title = "Balance"
    is_soft = True

    column: LabelColumn | NumberColumn
    """The column, with its missing values filled in."""

    @classmethod
    def parse(cls, text: str, library: Library) -> Self:
        column = library.column(text)
        if column.missing.all():
            raise RecipeError(
                f"No {library.domain.item} has a value for '{column.name}'. Balance another column."
            )
        # A mean says nothing of an ID, and a yes or no is balanced more exactly by its counts.
        if (
            isinstance(column, NumberColumn)
            and not is_identifier(column.name)
            and len(np.unique(column.numbers[~column.missing])) > 2
        ):
            return cls(library, column.filled())
        return cls.of_labels(column, library)

    @classmethod
    def of_labels(cls, column: Column, library: Library) -> Self:
        """Return the rule on the count of each value, even if the values are numbers."""
        return cls(library, as_labels(column).filled())

    @classmethod
    def form(cls, library: Library) -> Form | None:
        dimensions = (column for column in library.selectable if isinstance(column, Dimension))
        if not (names := [column.name for column in dimensions if column.kind is not Kind.VECTOR]):
            return None
        question = f"In what should the {library.domain.session.many} be alike?"
        return Form(question, [ChoiceInput("Balance", names, names[0])])

    @property
    def columns(self) -> list[Dimension]:
        return [self.column]

    def describe(self) -> str:
        return f"Balanced {self.column.name}"

    def violations(self, sessions: Solution, pool: Ints) -> list[Violation]:
        column = self.column
        if isinstance(column, LabelColumn):
            # The search uses the pool's shares, which may round differently, so either will do.
            found = self._uneven_labels(column, sessions, sessions.items)
            return found and self._uneven_labels(column, sessions, pool) and found
        deviations = self._deviations(column, sessions, pool)
        if not (wrong := np.flatnonzero(np.abs(deviations) > TOLERANCE * (1 + 1e-6)).tolist()):
            return []
        values = column.numbers[sessions.items]
        means, overall = sessions.totals(values) / sessions.lengths, column.amount(values.mean())
        return [
            Violation(n, f"a mean of {column.amount(means[n])}, for {overall} overall")
            for n in wrong
        ]

    def constrain(self, problem: Problem, rows: Ints) -> Problem:
        column = self.column
        if isinstance(column, LabelColumn):
            codes = np.unique(column.codes_of_rows(rows), return_inverse=True)[1]
            shares = np.bincount(codes) / len(rows)
            sizes = column.sizes[rows]
            constraint = Constraint.on_labels(codes, sizes, shares, shares)
        else:
            values = _scaled(column)[rows]
            band = TOLERANCE * (_SHARE_WITH_SPARE_ITEMS if problem.needed < problem.count else 1)
            scores = (values - values.mean()) / (values.std() or 1)
            constraint = Constraint.on_numbers(scores, -band, band, 1)
        return problem.constrained(replace(constraint, per_item=True, is_soft=True))

    def _deviations(self, column: NumberColumn, sessions: Solution, pool: Ints) -> Floats:
        """Return each session's mean less the overall one, in standard deviations."""
        values = _scaled(column)
        placed = values[sessions.items]
        spread = max(placed.std(), values[pool].std()) or 1
        return np.asarray(sessions.totals(placed - placed.mean()) / sessions.lengths / spread)

    def _uneven_labels(
        self, column: LabelColumn, sessions: Solution, rows: Ints
    ) -> list[Violation]:
        """Return the counts that are neither the floor nor the ceiling of their share of `rows`."""
        totals = column.counts_in(rows)
        indexes, codes, counts = label_counts(column, sessions)
        # A label that is due at least once may also be absent.
        due = np.flatnonzero(totals * sessions.lengths.max() >= len(rows))
        absent = np.ones((len(sessions), len(due)), bool)
        is_due = np.isin(codes, due)
        absent[indexes[is_due], np.searchsorted(due, codes[is_due])] = False
        lacking, which = np.nonzero(absent)
        indexes, codes = np.append(indexes, lacking), np.append(codes, due[which])
        counts = np.append(counts, np.zeros_like(lacking))
        shares = totals[codes] * sessions.lengths[indexes] / len(rows)
        wrong = np.flatnonzero(np.abs(counts - shares) >= 1)
        return [
            Violation(
                int(indexes[n]),
                f"{counts[n]:,} with {quoted(column, codes[n])}, for a share of {shares[n]:.1f}",
            )
            for n in wrong[np.argsort(indexes[wrong], kind="stable")].tolist()
        ]


def _scaled(column: NumberColumn) -> Floats:
    """Return the values centred and scaled to about 1, so that their squares cannot overflow."""
    return column.points.scaled(column.points.factor_to_one()).values
