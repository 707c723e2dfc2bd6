"""What stands in for popularity in a library of songs that has none."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from seqdiv_gui.model.columns import Column, NumberColumn, Role

_STAND_INS = (Role.RATING, Role.PLAYS, Role.LOUDNESS)


def is_stand_in(column: Column) -> bool:
    return column.role is Role.POPULARITY and column.header is None


def with_stand_in(columns: Sequence[Column]) -> list[Column]:
    """The first that most songs have, or else the fullest. It replaces any earlier one."""
    own = [column for column in columns if not is_stand_in(column)]
    by_role = {column.role: column for column in own if isinstance(column, NumberColumn)}
    known = [by_role[role] for role in _STAND_INS if role in by_role]
    varied = [c for c in known if (c.numbers > np.fmin.reduce(c.numbers)).any()]
    if not varied or any(column.role is Role.POPULARITY for column in own):
        return own
    source = min(varied, key=lambda column: max(column.missing.mean(), 0.5))
    caveat = f"No popularity is known, so '{source.name}' stands in for it."
    name = f"popularity (from {source.name})"
    return [*own, replace(source, name=name, header=None, role=Role.POPULARITY, caveat=caveat)]
