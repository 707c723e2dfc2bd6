"""Values that the source lacks: measured, typed in, or standing in for popularity."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from seqdiv_gui.model.library.columns import (
    Column,
    KeyColumn,
    Kind,
    LayeredColumn,
    NumberColumn,
    Role,
)
from seqdiv_gui.model.library.domain import MUSIC
from seqdiv_gui.model.library.library import Library, matching_column
from seqdiv_gui.model.library.sound import SoundColumn
from seqdiv_gui.model.parsing.keys import CAMELOT
from seqdiv_gui.util.arrays import Ints, Mask

MEASURABLE = (Role.TEMPO, Role.LOUDNESS, Role.ENERGY, Role.KEY, Role.SOUND)
SLOWEST_TYPED, FASTEST_TYPED = 1, 999

_STAND_INS = (Role.RATING, Role.PLAYS, Role.LOUDNESS)

Values = Mapping[int, float | None]
"""Numbers by row."""
Measured = Mapping[int, float | str | bytes | None]
"""A number, a key's code or packed sound features for each row, or None if measuring failed."""


def with_measured(
    library: Library, role: Role, values: Measured, *, is_current: bool = True
) -> Library:
    """Return the library with measured values for a role.

    Unless `is_current`, the values are used but their songs remain due to be measured.
    """
    if not values:
        return library
    rows = list(values)
    if role is Role.SOUND and (sound := _sound_column(library)):
        features, tried = sound.features.copy(), sound.tried.copy()
        features[rows], tried[rows] = np.array(list(values.values()), object), is_current
        return _with_column(library, SoundColumn.of(sound.name, features, tried))
    if not (column := override_column(library, role)):
        return library
    numbers = [CAMELOT.index(v) if isinstance(v, str) else v for v in values.values()]
    layers = column.get_layers()
    measured, tried = layers.measured.copy(), layers.tried.copy()
    measured[rows], tried[rows] = np.array(numbers, float), is_current
    library = _with_column(library, column.layered(replace(layers, measured=measured, tried=tried)))
    if not column.role and (tags := library.by_role(role)) and tags.missing.any():
        caveat = f"'{tags.name}' has only the source's values. SeqDiv's are in '{column.name}'."
        return _with_column(library, replace(tags, caveat=caveat))
    return library


def with_typed_tempos(library: Library, values: Values) -> Library:
    """Return the library with tempos that the user typed. None removes a typed tempo."""
    if not values or not (column := override_column(library, Role.TEMPO)):
        return library
    typed = (layers := column.get_layers()).typed.copy()
    typed[list(values)] = np.array(list(values.values()), float)
    return _with_column(library, column.layered(replace(layers, typed=typed)))


def typed_tempos(library: Library) -> dict[int, float]:
    if not ((column := override_column(library, Role.TEMPO)) and (layers := column.layers)):
        return {}
    return {
        row: float(layers.typed[row]) for row in np.flatnonzero(~np.isnan(layers.typed)).tolist()
    }


def copy_overrides(old: Library, new: Library, rows: Ints) -> Library:
    """Copy measured and typed values into a new reading. `rows` maps old rows to new ones."""
    for role in MEASURABLE:
        if values := _measured_values(old, role):
            # The file moved or changed. Its value stands in until it is measured again.
            is_stale = ((rows >= 0) & unmeasured(new, role)[rows]).tolist()
            stale = {int(rows[row]): value for row, value in values.items() if is_stale[row]}
            new = with_measured(new, role, stale, is_current=False)
    typed = {int(rows[row]): bpm for row, bpm in typed_tempos(old).items() if rows[row] >= 0}
    return with_typed_tempos(new, typed)


def unmeasured(library: Library, role: Role) -> Mask:
    """Return which songs have a file but no value for this role, and are yet to be measured."""
    if paths := library.by_role(Role.PATH):
        if role is Role.SOUND and (sound := _sound_column(library)):
            return ~sound.tried & ~paths.missing
        if column := override_column(library, role):
            layers = column.get_layers()
            return np.isnan(layers.read) & np.isnan(layers.typed) & ~layers.tried & ~paths.missing
    return np.zeros(len(library), bool)


def roles_without_a_column(library: Library) -> list[Role]:
    """Return the roles for which the library has no column yet, and measuring would add one."""
    absent = (role for role in MEASURABLE if not library.has_column(role))
    return [role for role in absent if unmeasured(library, role).any()]


def override_column(library: Library, role: Role) -> LayeredColumn | None:
    """Return the column for this role's measured or typed values, creating one if needed.

    Return None for tasks, for `sound`, or if the role's column is of another kind.
    """
    if library.domain is not MUSIC or role is Role.SOUND:
        return None
    column, kind = library.by_role(role), Kind.KEY if role is Role.KEY else Kind.NUMBER
    fits = isinstance(column, LayeredColumn) and column.kind is kind
    # Every program has its own scale for energy, so measured and tagged values stay apart.
    needs_own_column = (
        role is Role.ENERGY and column and not (fits and _has_no_source_values(column))
    )
    if column and not needs_own_column:
        return column if isinstance(column, LayeredColumn) and fits else None
    name = _measured_name(library, role)
    if isinstance(earlier := matching_column(library.columns, name), LayeredColumn):
        return earlier
    common: dict[str, Any] = {
        "name": name,
        "header": None,
        "role": None if needs_own_column else role,
    }
    common |= {"kind": kind, "cells": np.full(len(library), "", object)}
    if kind is Kind.NUMBER:
        return NumberColumn(**common, numbers=np.full(len(library), np.nan))
    return KeyColumn.empty(**common)


def has_overrides(column: Column) -> bool:
    """Return whether the column has measured or typed values, and is no stand-in."""
    return isinstance(column, LayeredColumn) and bool(column.layers) and not column.is_stand_in


def _has_no_source_values(column: Column) -> bool:
    return isinstance(column, LayeredColumn) and bool(np.isnan(column.get_layers().read).all())


def _sound_column(library: Library) -> SoundColumn | None:
    """Return the column of measured sound, or a new one. None for tasks or given vectors."""
    if (column := library.by_role(Role.SOUND)) or library.domain is not MUSIC:
        return column if isinstance(column, SoundColumn) else None
    features, tried = np.full(len(library), None), np.zeros(len(library), bool)
    return SoundColumn.of(_measured_name(library, Role.SOUND), features, tried)


def _measured_name(library: Library, role: Role) -> str:
    """Return a name for a measured column that no column of the source has."""
    name = str(role)
    while (taken := matching_column(library.columns, name)) and not taken.is_derived:
        name = f"measured {name}"
    return name


def _measured_values(library: Library, role: Role) -> Measured:
    """Return the values that were measured, as `with_measured` takes them."""
    if isinstance(sound := library.by_role(role), SoundColumn):
        return {row: features for row, features in enumerate(sound.features) if features}
    if not ((column := override_column(library, role)) and (layers := column.layers)):
        return {}
    rows = np.flatnonzero(~np.isnan(layers.measured))
    return dict(zip(rows.tolist(), layers.measured[rows].tolist(), strict=True))


def _with_column(library: Library, column: Column) -> Library:
    """Return the library with this column added or replaced, and popularity's stand-in renewed."""
    columns = {old.name: old for old in library.columns} | {column.name: column}
    return replace(library, columns=tuple(with_stand_in(list(columns.values()))))


def stand_in_source(library: Library, column: Column) -> Column:
    """Return the column that a stand-in for popularity copies. Any other is its own source."""
    sources = (c for c in library.columns if column.name == _stand_in_name(c))
    return next(sources, column) if column.is_stand_in else column


def _stand_in_name(source: Column) -> str:
    return f"popularity (from {source.name})"


def copies_loudness(library: Library, column: Column) -> bool:
    """Return whether this stand-in for popularity is a copy of the loudness."""
    loudness = library.by_role(Role.LOUDNESS)
    return loudness is not None and np.array_equal(loudness.cells, column.cells)


def with_stand_in(columns: Sequence[Column]) -> list[Column]:
    """Return the columns with a stand-in for popularity, if they have no popularity.

    It copies the first of rating, plays and loudness that most songs have, or else the fullest.
    """
    real = [column for column in columns if not column.is_stand_in]
    by_role = {column.role: column for column in real if isinstance(column, NumberColumn)}
    known = [by_role[role] for role in _STAND_INS if role in by_role]
    varied = [c for c in known if (c.numbers > np.fmin.reduce(c.numbers)).any()]
    if not varied or any(column.role is Role.POPULARITY for column in real):
        return real
    source = min(varied, key=lambda column: max(column.missing.mean(), 0.5))
    caveat = f"No popularity is known, so '{source.name}' stands in for it."
    name = _stand_in_name(source)
    return [*real, replace(source, name=name, header=None, role=Role.POPULARITY, caveat=caveat)]
