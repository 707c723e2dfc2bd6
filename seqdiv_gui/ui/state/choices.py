"""What the controls can offer for a library. It is slow to find, so a worker caches it first."""

from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

from seqdiv_gui.errors import RecipeError
from seqdiv_gui.exports.catalogue import FORMATS
from seqdiv_gui.model.library.columns import Role
from seqdiv_gui.model.library.domain import MUSIC
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.library.overrides import (
    MEASURABLE,
    roles_without_a_column,
    stand_in_source,
    unmeasured,
)
from seqdiv_gui.model.recipe.presets import PRESETS, Preset
from seqdiv_gui.model.rules.checks import likely_checks
from seqdiv_gui.util.arrays import evenly_sampled
from seqdiv_gui.util.paths import is_here

_FILES_TO_JUDGE_BY = 40


class AimChoice(NamedTuple):
    name: str
    missing: int
    is_usable: bool
    """Whether it has values, or could get them by measuring."""


class Choices(NamedTuple):
    goals: dict[str, dict[str, Any] | RecipeError]
    """By name, what each goal sets in a recipe, or why the library cannot serve it."""
    aims: list[AimChoice]
    checks: dict[str, int]
    has_files: bool
    """Whether the songs seem to be on this computer, going by a few."""
    can_measure: bool
    has_uris: bool


_FOUND: WeakKeyDictionary[Library, Choices] = WeakKeyDictionary()


def choices_for(library: Library) -> Choices:
    if library not in _FOUND:
        presets = (preset for preset in PRESETS.values() if preset.domain is library.domain)
        is_music, uris = library.domain is MUSIC, FORMATS["uris"].requirement
        some = evenly_sampled(range(len(library)), _FILES_TO_JUDGE_BY)
        has_files = is_music and any(is_here(library.path_of(row)) for row in some)
        can_measure = has_files and any(unmeasured(library, role).any() for role in MEASURABLE)
        _FOUND[library] = Choices(
            goals={preset.name: _fields(preset, library, can_measure) for preset in presets},
            aims=_aims(library),
            checks={} if is_music else likely_checks(library),
            has_files=has_files,
            can_measure=can_measure,
            has_uris=bool(uris and uris.column(library)),
        )
    return _FOUND[library]


def _aims(library: Library) -> list[AimChoice]:
    aims = []
    for column in (column for column in library.dimensions if not column.is_stand_in):
        missing, role = int(column.missing.sum()), column.role
        is_usable = missing < len(library) or (
            role in MEASURABLE and unmeasured(library, role).any()
        )
        aims.append(AimChoice(column.name, missing, bool(is_usable)))
    # Choosing one of these brings the offer to measure.
    return aims + [
        AimChoice(str(role), len(library), True) for role in roles_without_a_column(library)
    ]


def _fields(preset: Preset, library: Library, can_measure: bool) -> dict[str, Any] | RecipeError:
    """Return the recipe fields that a preset sets, or the reason why it cannot be used."""
    try:
        fields = preset.fields(library)
    except RecipeError as error:
        return RecipeError(str(error), error.part)  # a traceback would keep the library alive
    if notes := preset.notes(library):
        if can_measure and unmeasured(library, Role.ENERGY).any():
            advice = f"{preset.title} goes by how the songs sound. Measure them, and it follows."
            return RecipeError(advice, "preset")
        if not fields["prefer"]:  # with its preferences, a party is one even without a peak
            return RecipeError(" ".join(notes), "preset")
    if popularity := library.by_role(Role.POPULARITY):
        name = stand_in_source(library, popularity).name
        fields |= {part: fields[part].replace(popularity.name, name) for part in ("intra", "inter")}
    return fields
