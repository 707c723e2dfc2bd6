"""Columns that follow from others. They have no header, and are not exported."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from seqdiv_gui.model.library.columns import Column, Kind, NumberColumn, Role, TextColumn
from seqdiv_gui.sources.columns.locale_formats import Habits
from seqdiv_gui.sources.columns.quantities import is_read, read_quantities, years
from seqdiv_gui.sources.columns.raw_column import Distinct, Draft
from seqdiv_gui.sources.columns.roles import bare, is_release_date
from seqdiv_gui.sources.table import texts
from seqdiv_gui.util.arrays import Floats
from seqdiv_gui.util.text import nfc


def with_year_and_decade(drafts: Sequence[Draft], habits: Habits) -> list[Draft]:
    drafts = list(drafts)

    def derive(role: Role, source: Draft | None, kind: Kind) -> None:
        if source and not any(draft.role is role for draft in drafts):
            values = read_quantities(source, kind, habits, songs=True).values
            values = years(values) if role is Role.YEAR else values // 10 * 10
            own = _written(np.where(values > 0, values, np.nan))
            distinct = Distinct(own.texts, own.which[source.distinct.which])
            drafts.insert(drafts.index(source) + 1, Draft.derived(role, distinct))

    released = [draft for draft in drafts if is_release_date(draft.name)]
    # A date that leads the row, or has a time, says when a song was played.
    released += [d for d in drafts[1:] if bare(d.name) == "date" and ":" not in "".join(d.sample)]
    dated = (
        d for d in released if len(d.sample) and not d.role and is_read(d, Kind.DATE).mean() >= 0.5
    )
    derive(Role.YEAR, next(dated, None), Kind.DATE)
    derive(Role.DECADE, next((d for d in drafts if d.role is Role.YEAR), None), Kind.NUMBER)
    return drafts


def text_lengths(columns: Sequence[Column]) -> list[Column]:
    """The length in characters of each text, by which texts can be compared after all."""
    lengths: list[Column] = []
    names = {column.name.casefold() for column in columns}
    for column in columns:
        name = f"{column.name} length"
        if not isinstance(column, TextColumn) or column.role is Role.PATH:
            continue
        if name.casefold() not in names and not column.missing.all():
            own = column.texts.tolist()
            letters = own if all(map(str.isascii, own)) else map(nfc, own)
            numbers = np.fromiter(map(len, letters), float, len(own))
            numbers[column.missing] = np.nan
            different, which = _written(numbers)
            lengths.append(
                NumberColumn(
                    name=name,
                    header=None,
                    kind=Kind.NUMBER,
                    role=None,
                    cells=different[which],
                    numbers=numbers,
                )
            )
    return lengths


def _written(numbers: Floats) -> Distinct:
    which, different = pd.factorize(numbers, use_na_sentinel=False)
    return Distinct(texts("" if np.isnan(n) else f"{n:.0f}" for n in different), which)
