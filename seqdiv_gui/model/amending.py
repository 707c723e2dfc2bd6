"""Values that the source does not have: measured from the sound, or typed by the user."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from seqdiv_gui.engine.arrays import Ints, Mask
from seqdiv_gui.model.columns import Column, Kind, Layers, NumberColumn, Role
from seqdiv_gui.model.library import Library
from seqdiv_gui.model.popularity import with_stand_in
from seqdiv_gui.model.words import MUSIC

MEASURABLE = (Role.TEMPO, Role.LOUDNESS)
SLOWEST_TYPED, FASTEST_TYPED = 1, 999

Values = Mapping[int, float | None]
"""By row."""


def with_measured(library: Library, role: Role, values: Values, *, anew: bool = True) -> Library:
    """None is for a song that was measured and has no such value."""
    if not values or not (column := amendable(library, role)):
        return library
    layers = column.in_layers()
    measured, tried = layers.measured.copy(), layers.tried.copy()
    measured[list(values)], tried[list(values)] = np.array(list(values.values()), float), anew
    return _with(library, column.layered(replace(layers, measured=measured, tried=tried)))


def with_typed_tempos(library: Library, values: Values) -> Library:
    """None takes a typed tempo back."""
    if not values or not (column := amendable(library, Role.TEMPO)):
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


def carried_over(old: Library, new: Library, rows: Ints) -> Library:
    """With what was measured and typed for the old library, whose rows are now these."""
    for role in MEASURABLE:
        if layers := _layers(old, role):
            # The file moved or changed. Its value stands in until it is measured again.
            own = np.flatnonzero(
                ~np.isnan(layers.measured) & (rows >= 0) & unmeasured(new, role)[rows]
            )
            values = dict(zip(rows[own].tolist(), layers.measured[own].tolist(), strict=True))
            new = with_measured(new, role, values, anew=False)
    typed = {int(rows[row]): bpm for row, bpm in typed_tempos(old).items() if rows[row] >= 0}
    return with_typed_tempos(new, typed)


def unmeasured(library: Library, role: Role) -> Mask:
    """The songs with a path and no given value, whose sound as it is now was not yet measured."""
    paths, column = library.by_role(Role.PATH), amendable(library, role)
    if paths is None or column is None:
        return np.zeros(len(library), bool)
    layers = column.in_layers()
    return np.isnan(layers.read) & np.isnan(layers.typed) & ~layers.tried & ~paths.missing


def amendable(library: Library, role: Role) -> NumberColumn | None:
    """The column with that role, or an empty one to become it."""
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
    columns = {own.name: own for own in library.columns} | {column.name: column}
    return replace(library, columns=tuple(with_stand_in(list(columns.values()))))
