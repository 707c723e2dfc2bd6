"""Which of the values that a recipe needs could be measured from the sound."""

from contextlib import suppress

import numpy as np

from seqdiv_gui.errors import SeqDivError
from seqdiv_gui.model.library.columns import Column, Role
from seqdiv_gui.model.library.library import Library, matching_column
from seqdiv_gui.model.library.overrides import MEASURABLE, is_stand_in, unmeasured
from seqdiv_gui.model.recipe.filters import column_name
from seqdiv_gui.model.recipe.objectives import term_names
from seqdiv_gui.model.recipe.presets import PRESETS
from seqdiv_gui.model.recipe.recipe import Recipe, parse_aim, rule_column

_MANY = 0.1


def worth_measuring(library: Library, recipe: Recipe) -> dict[Role, int]:
    """For each such value that many songs lack, how many."""
    roles = set()
    for name in _names(library, recipe):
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
    loudness = library.by_role(Role.LOUDNESS)
    return loudness is not None and np.array_equal(loudness.cells, column.cells)


def _names(library: Library, recipe: Recipe) -> list[str]:
    names = [rule_column(recipe.pick), rule_column(recipe.order)]
    names += [column_name(library, rule) for rule in recipe.where]
    for part in ("intra", "inter"):
        with suppress(SeqDivError):
            if aim := parse_aim(getattr(recipe, part), "options"):
                names += term_names(library, aim.columns)
            elif recipe.preset and not getattr(recipe, part):
                names.append(getattr(PRESETS[recipe.preset], part)[1])
    return names
