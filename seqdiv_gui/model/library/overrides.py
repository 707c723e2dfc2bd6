"""Values that the source lacks: measured, typed in, or standing in for popularity."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from seqdiv_gui.model.library.columns import Column, Kind, Layers, NumberColumn, Role
from seqdiv_gui.model.library.domain import MUSIC
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.util.arrays import Ints, Mask

MEASURABLE = (Role.TEMPO, Role.LOUDNESS)
SLOWEST_TYPED, FASTEST_TYPED = 1, 999

_STAND_INS = (Role.RATING, Role.PLAYS, Role.LOUDNESS)

Values = Mapping[int, float | None]
"""Numbers by row."""


def with_measured(library: Library, role: Role, values: Values, *, anew: bool = True) -> Library:
    """Return the library with measured values. None means that the sound gave no such value.

    With `anew` false, the rows still count as unmeasured.
    """
    if not values or not (column := overridable(library, role)):
        return library
    layers = column.in_layers()
    measured, tried = layers.measured.copy(), layers.tried.copy()
    measured[list(values)], tried[list(values)] = np.array(list(values.values()), float), anew
    return _with(library, column.layered(replace(layers, measured=measured, tried=tried)))


def with_typed_tempos(library: Library, values: Values) -> Library:
    """Return the library with tempos that the user typed. None removes a typed tempo."""
    if not values or not (column := overridable(library, Role.TEMPO)):
        return library
    typed = (layers := column.in_layers()).typed.copy()
    typed[list(values)] = np.array(list(values.values()), float)
    return _with(library, column.layered(replace(layers, typed=typed)))


def typed_tempos(library: Library) -> dict[int, float]:
    if not (layers := _layers(library, Role.TEMPO)):
        return {}
    return {
        row: float(layers.typed[row]) for row in np.flatnonzero(~np.isnan(layers.typed)).tolist()
    }


def copy_overrides(old: Library, new: Library, rows: Ints) -> Library:
    """Copy measured and typed values into a new reading. `rows` has each old row's new one."""
    for role in MEASURABLE:
        if layers := _layers(old, role):
            # The file moved or changed. Its value stands in until it is measured again.
            stale = np.flatnonzero(
                ~np.isnan(layers.measured) & (rows >= 0) & unmeasured(new, role)[rows]
            )
            values = dict(zip(rows[stale].tolist(), layers.measured[stale].tolist(), strict=True))
            new = with_measured(new, role, values, anew=False)
    typed = {int(rows[row]): bpm for row, bpm in typed_tempos(old).items() if rows[row] >= 0}
    return with_typed_tempos(new, typed)


def unmeasured(library: Library, role: Role) -> Mask:
    """Return which songs have a file but no value for this role, and are yet to be measured."""
    paths, column = library.by_role(Role.PATH), overridable(library, role)
    if paths is None or column is None:
        return np.zeros(len(library), bool)
    layers = column.in_layers()
    return np.isnan(layers.read) & np.isnan(layers.typed) & ~layers.tried & ~paths.missing


def overridable(library: Library, role: Role) -> NumberColumn | None:
    """Return the number column with this role, or a new empty one. None if there can be none."""
    if library.domain is not MUSIC:
        return None
    if column := library.by_role(role):
        return column if isinstance(column, NumberColumn) and column.kind is Kind.NUMBER else None
    name = str(role)
    while library.has_column(name):
        name = f"measured {name}"
    cells, numbers = np.full(len(library), "", object), np.full(len(library), np.nan)
    return NumberColumn(
        name=name, header=None, kind=Kind.NUMBER, role=role, cells=cells, numbers=numbers
    )


def _layers(library: Library, role: Role) -> Layers | None:
    column = library.by_role(role)
    return column.layers if isinstance(column, NumberColumn) else None


def _with(library: Library, column: Column) -> Library:
    """Return the library with this column added or replaced, and popularity's stand-in renewed."""
    columns = {old.name: old for old in library.columns} | {column.name: column}
    return replace(library, columns=tuple(with_stand_in(list(columns.values()))))


def is_stand_in(column: Column) -> bool:
    """Return whether the column is a copy of another that serves as popularity."""
    return column.role is Role.POPULARITY and column.header is None


def with_stand_in(columns: Sequence[Column]) -> list[Column]:
    """Return the columns with a stand-in for popularity, if they have no popularity.

    It is the first of rating, plays and loudness that most songs have, or else the fullest.
    """
    real = [column for column in columns if not is_stand_in(column)]
    by_role = {column.role: column for column in real if isinstance(column, NumberColumn)}
    known = [by_role[role] for role in _STAND_INS if role in by_role]
    varied = [c for c in known if (c.numbers > np.fmin.reduce(c.numbers)).any()]
    if not varied or any(column.role is Role.POPULARITY for column in real):
        return real
    source = min(varied, key=lambda column: max(column.missing.mean(), 0.5))
    caveat = f"No popularity is known, so '{source.name}' stands in for it."
    name = f"popularity (from {source.name})"
    return [*real, replace(source, name=name, header=None, role=Role.POPULARITY, caveat=caveat)]
