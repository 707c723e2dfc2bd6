"""What each goal means for a library. A worker finds it, since that takes passes over the rows."""

from typing import Any
from weakref import WeakKeyDictionary

from seqdiv_gui.errors import RecipeError
from seqdiv_gui.model.library.columns import Role
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.library.overrides import stand_in_source, unmeasured
from seqdiv_gui.model.recipe.presets import PRESETS, Preset

_FOUND: WeakKeyDictionary[Library, dict[str, dict[str, Any] | RecipeError]] = WeakKeyDictionary()


def goal_fields(library: Library) -> dict[str, dict[str, Any] | RecipeError]:
    """Return, by name, what each goal sets in a recipe, or why the library cannot serve it."""
    if library not in _FOUND:
        presets = (preset for preset in PRESETS.values() if preset.domain is library.domain)
        _FOUND[library] = {preset.name: _fields(preset, library) for preset in presets}
    return _FOUND[library]


def _fields(preset: Preset, library: Library) -> dict[str, Any] | RecipeError:
    try:
        fields = preset.fields(library)
    except RecipeError as error:
        return RecipeError(str(error), error.part)  # a traceback would keep the library alive
    if notes := preset.notes(library):
        if unmeasured(library, Role.ENERGY).any():
            notes = [f"{preset.title} goes by how the songs sound. Measure them, and it follows."]
        return RecipeError(" ".join(notes), "preset")
    if popularity := library.by_role(Role.POPULARITY):
        name = stand_in_source(library, popularity).name
        fields |= {part: fields[part].replace(popularity.name, name) for part in ("intra", "inter")}
    return fields
