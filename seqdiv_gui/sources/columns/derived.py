"""Columns computed from other columns. They have no header, and are not exported."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from seqdiv_gui.model.library.columns import Column, Kind, NumberColumn, Role, TextColumn
from seqdiv_gui.sources.columns.locale_formats import LocaleFormats
from seqdiv_gui.sources.columns.quantities import is_parsable, parse_quantities, years
from seqdiv_gui.sources.columns.raw_column import Distinct, RawColumn
from seqdiv_gui.sources.columns.roles import is_release_date, normalise_header
from seqdiv_gui.sources.reader import texts
from seqdiv_gui.util.arrays import Floats
from seqdiv_gui.util.text import nfc


def with_year_and_decade(columns: Sequence[RawColumn], formats: LocaleFormats) -> list[RawColumn]:
    """Add a year from the release date and a decade from the year, where these are missing."""
    columns = list(columns)

    def derive(role: Role, source: RawColumn | None, kind: Kind) -> None:
        if source and not any(column.role is role for column in columns):
            values = parse_quantities(source, kind, formats, songs=True).values
            values = years(values) if role is Role.YEAR else values // 10 * 10
            formatted = _format_integers(np.where(values > 0, values, np.nan))
            distinct = Distinct(formatted.texts, formatted.codes[source.distinct.codes])
            columns.insert(columns.index(source) + 1, RawColumn.derived(role, distinct))

    released = [column for column in columns if is_release_date(column.name)]
    # A date that leads the row, or has a time, says when a song was played.
    released += [
        column
        for column in columns[1:]
        if normalise_header(column.name) == "date" and ":" not in "".join(column.sample)
    ]
    dated = (
        column
        for column in released
        if len(column.sample) and not column.role and is_parsable(column, Kind.DATE).mean() >= 0.5
    )
    derive(Role.YEAR, next(dated, None), Kind.DATE)
    year = next((column for column in columns if column.role is Role.YEAR), None)
    derive(Role.DECADE, year, Kind.NUMBER)
    return columns


def text_lengths(columns: Sequence[Column]) -> list[Column]:
    """Return a column of lengths in characters for each text column, so texts can be compared."""
    lengths: list[Column] = []
    names = {column.name.casefold() for column in columns}
    for column in columns:
        name = f"{column.name} length"
        if not isinstance(column, TextColumn) or column.role is Role.PATH:
            continue
        if name.casefold() not in names and not column.missing.all():
            cells = column.texts.tolist()
            normalised = cells if all(map(str.isascii, cells)) else map(nfc, cells)
            numbers = np.fromiter(map(len, normalised), float, len(cells))
            numbers[column.missing] = np.nan
            unique, codes = _format_integers(numbers)
            lengths.append(
                NumberColumn(
                    name=name,
                    header=None,
                    kind=Kind.NUMBER,
                    role=None,
                    cells=unique[codes],
                    numbers=numbers,
                )
            )
    return lengths


def _format_integers(numbers: Floats) -> Distinct:
    """Format numbers as text without decimals, and NaN as an empty string."""
    codes, unique = pd.factorize(numbers, use_na_sentinel=False)
    return Distinct(texts("" if np.isnan(n) else f"{n:.0f}" for n in unique), codes)
