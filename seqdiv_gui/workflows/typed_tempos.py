"""Remembers the tempos that the user typed, by file path, so that they last without a project."""

from collections.abc import Mapping
from dataclasses import replace

from seqdiv_gui.errors import ProjectError
from seqdiv_gui.model.library.columns import Role
from seqdiv_gui.model.library.domain import MUSIC
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.library.overrides import FASTEST_TYPED, SLOWEST_TYPED, with_typed_tempos
from seqdiv_gui.project.archive import JsonObject
from seqdiv_gui.workflows.user_file import UserFile

FILE = UserFile(
    "tempos.json",
    1,
    "the tempos",
    "Until then, only a saved project keeps the tempos that you type.",
)


def with_remembered(library: Library) -> Library:
    """Return the library with the typed tempos of its files."""
    if library.domain is not MUSIC or not (paths := library.by_role(Role.PATH)):
        return library
    try:
        known = FILE.read(_tempos, dict[str, float]())
    except ProjectError as error:
        return replace(library, warnings=(*library.warnings, str(error)))
    files = (str(paths.value(row)) for row in range(len(library) if known else 0))
    return with_typed_tempos(library, {row: known[p] for row, p in enumerate(files) if p in known})


def remember(changes: Mapping[str, float | None]) -> dict[str, float | None]:
    """Store tempos by path, where None forgets one. Return the changes that would undo this."""
    old = FILE.read(_tempos, dict[str, float]())
    new = {path: bpm for path, bpm in (old | dict(changes)).items() if bpm is not None}
    FILE.write(tempos=new)
    return {path: old.get(path) for path in changes}


def _tempos(fields: JsonObject) -> dict[str, float]:
    tempos = fields.named("tempos", float, int)
    if not all(SLOWEST_TYPED <= bpm <= FASTEST_TYPED for bpm in tempos.values()):
        fields.refuse("tempos")
    return tempos
