"""Helpers for the rules that count labels. Any column serves, with its values as the labels."""

from dataclasses import replace

import numpy as np

from seqdiv_gui.engine.constraints import Constraint
from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.errors import RecipeError
from seqdiv_gui.model.library.columns import (
    Column,
    Kind,
    LabelColumn,
    NumberColumn,
    Role,
    TextColumn,
)
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.library.vectors import DerivedVectorColumn
from seqdiv_gui.model.rules.rule import ChoiceInput, DealtChecks
from seqdiv_gui.util.arrays import Ints, Mask
from seqdiv_gui.util.factorize import factorized
from seqdiv_gui.util.text import shortened

_MOST_BOUNDS = 5_000_000


def as_labels(column: Column) -> LabelColumn:
    """Return the column with each of its distinct values as a label."""
    if isinstance(column, LabelColumn):
        return column
    if isinstance(column, DerivedVectorColumn):
        raise RecipeError(
            f"'{column.name}' has no labels to count. Choose another column, or use it as an aim:"
            " varied within makes the sets alike in it."
        )
    known = np.flatnonzero(~column.missing)
    if isinstance(column, TextColumn):
        codes = factorized(column.texts[known])[0]
    elif isinstance(column, NumberColumn) and not (np.abs(column.numbers) >= 2**53).any():
        codes = np.unique(column.numbers[known], return_inverse=True)[1]
    else:  # lists of numbers, or IDs that differ in digits that a float lacks
        codes = factorized(column.cells[known])[0]
    firsts = known[np.unique(codes, return_index=True)[1]]
    return LabelColumn(
        name=column.name,
        header=column.header,
        kind=Kind.CATEGORY,
        role=column.role,
        cells=column.cells,
        labels=tuple(map(column.shown, firsts.tolist())),
        codes=codes,
        sizes=(~column.missing).astype(np.intp),
    )


def label_choice(title: str, library: Library, preferred: Role) -> ChoiceInput | None:
    """Return a form's list of the columns of labels, or None if there are none."""
    labelled = [c for c in library.columns if isinstance(c, LabelColumn) and c.labels]
    if not labelled:
        return None
    default = next((c for c in labelled if c.role is preferred), labelled[0])
    return ChoiceInput(title, [column.name for column in labelled], default.name)


def label_counts(column: LabelColumn, sessions: Solution) -> tuple[Ints, Ints, Ints]:
    """Return the session, label code and count of each label that occurs in a session."""
    session_of = np.repeat(sessions.session_of, column.sizes[sessions.items])
    width = max(len(column.labels), 1)
    cells = session_of * width + column.codes_of_rows(sessions.items)
    if len(sessions) * width <= 4 * len(cells):  # then counting is quicker than sorting
        pairs = np.flatnonzero(table := np.bincount(cells))
        counts = table[pairs]
    else:
        pairs, counts = np.unique(cells, return_counts=True)
    return pairs // width, pairs % width, counts


def cap_beside_checks(
    column: LabelColumn, most: int, rows: Ints, checks: DealtChecks | None
) -> list[Constraint]:
    """Return a soft cap of `most`, less each session's checks, on the labels that checks have."""
    if checks is None:
        return []
    of_checks, codes = column.codes_of_rows(checks.rows), column.codes_of_rows(rows)
    shared = np.intersect1d(of_checks, codes)
    if not 0 < len(shared) * checks.sessions <= _MOST_BOUNDS:
        return []
    room = np.full((checks.sessions, len(shared)), float(most))
    sessions = checks.session_of.repeat(column.sizes[checks.rows])
    counted = np.isin(of_checks, shared)
    np.subtract.at(room, (sessions[counted], np.searchsorted(shared, of_checks[counted])), 1)
    fits_somewhere = (room > 0).any(axis=0)
    shared, room = shared[fits_somewhere], room[:, fits_somewhere].clip(0)
    if not (counted := np.isin(codes, shared)).any():
        return []
    sizes = counted_per_row(column, rows, counted)
    cap = Constraint.on_labels(np.searchsorted(shared, codes[counted]), sizes, 0, 0)
    return [replace(cap, low=0 * room, high=room, is_soft=True, needs_search=True)]


def counted_per_row(column: LabelColumn, rows: Ints, counted: Mask) -> Ints:
    """Return how many of each row's labels are counted. `counted` masks `codes_of_rows(rows)`."""
    return np.bincount(
        np.arange(len(rows)).repeat(column.sizes[rows])[counted], minlength=len(rows)
    )


def rows_without(column: LabelColumn, labels: Mask) -> Mask:
    """Return which rows have none of these labels."""
    return np.asarray(np.bincount(column.row_of, labels[column.codes], len(column.sizes)) == 0)


def quoted(column: LabelColumn, code: int) -> str:
    return f"'{shortened(column.labels[code], 40)}'"
