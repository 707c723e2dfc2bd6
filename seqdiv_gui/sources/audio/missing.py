"""Finds the values that a recipe needs, many songs lack, and the sound could give."""

import numpy as np

from seqdiv_gui.model.library.columns import Column, Role
from seqdiv_gui.model.library.library import Library, matching_column
from seqdiv_gui.model.library.overrides import MEASURABLE, is_stand_in, unmeasured
from seqdiv_gui.model.recipe.parsed import wanted_columns
from seqdiv_gui.model.recipe.recipe import Recipe

_MANY = 0.1


def worth_measuring(library: Library, recipe: Recipe) -> dict[Role, int]:
    """Return, for each measurable role that the recipe uses, how many songs lack it, if many do."""
    roles = set()
    for name in wanted_columns(recipe, library):
        column = matching_column(library.columns, name)
        role = column.role if column else name.strip().lower()
        if role == Role.POPULARITY and (column is None or is_stand_in(column)):
            by_loudness = (
                column is None or column.missing.mean() > 0.5 or _is_loudness(library, column)
            )
            role = Role.LOUDNESS if by_loudness else None
        roles.add(role)
    lacking = {role: _lacking(library, role) for role in MEASURABLE if role in roles}
    return {role: count for role, count in lacking.items() if count > _MANY * len(library)}


def _lacking(library: Library, role: Role) -> int:
    column = library.by_role(role)
    return int((unmeasured(library, role) & (column.missing if column else True)).sum())


def _is_loudness(library: Library, column: Column) -> bool:
    """Return whether this stand-in for popularity is a copy of the loudness."""
    loudness = library.by_role(Role.LOUDNESS)
    return loudness is not None and np.array_equal(loudness.cells, column.cells)
