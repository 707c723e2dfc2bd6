"""Columns that follow from others. They have no header, and are not exported."""

from collections.abc import Callable, Sequence

import numpy as np

from seqdiv_gui.engine.arrays import Floats
from seqdiv_gui.model.columns import Column, Kind, NumberColumn, Role, TextColumn, Texts
from seqdiv_gui.model.notation import iso_date
from seqdiv_gui.sources.kinds import Draft
from seqdiv_gui.sources.roles import is_release_date
from seqdiv_gui.sources.table import texts


def with_year_and_decade(drafts: list[Draft]) -> list[Draft]:
    drafts = list(drafts)

    def derive(role: Role, source: Draft | None, kind: Kind, write: Callable[[float], str]) -> None:
        if source and not any(draft.role is role for draft in drafts):
            cells = _written(source.numbers(kind), write)
            drafts.insert(drafts.index(source) + 1, Draft(role.value, None, role, cells))

    dates = (d for d in drafts if is_release_date(d.name) and d.guess_kind() is Kind.DATE)
    derive(Role.YEAR, next(dates, None), Kind.DATE, lambda days: iso_date(days)[:4])
    years = (draft for draft in drafts if draft.role is Role.YEAR)
    derive(Role.DECADE, next(years, None), Kind.NUMBER, lambda year: f"{year // 10 * 10:.0f}")
    return drafts


def text_lengths(columns: Sequence[Column]) -> list[Column]:
    """The length in characters of each text, by which texts can be compared after all."""
    lengths: list[Column] = []
    names = {column.name.casefold() for column in columns}
    for column in columns:
        name = f"{column.name} length"
        is_prose = isinstance(column, TextColumn) and column.role is not Role.PATH
        if is_prose and name.casefold() not in names and not column.missing.all():
            numbers = np.fromiter(map(len, map(str.strip, column.cells)), float)
            numbers[column.missing] = np.nan
            cells = _written(numbers, "{:.0f}".format)
            lengths.append(
                NumberColumn(
                    name=name,
                    header=None,
                    kind=Kind.NUMBER,
                    role=None,
                    cells=cells,
                    numbers=numbers,
                )
            )
    return lengths


def _written(numbers: Floats, write: Callable[[float], str]) -> Texts:
    different, which = np.unique(numbers, return_inverse=True)
    return texts(["" if np.isnan(number) else write(number) for number in different])[which]
