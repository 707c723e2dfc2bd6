"""Remembers the tempos that the user typed, by file path, so that they last without a project."""

import json
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from seqdiv_gui.errors import ProjectError, reason
from seqdiv_gui.model.library.columns import Role
from seqdiv_gui.model.library.domain import MUSIC
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.library.overrides import FASTEST_TYPED, SLOWEST_TYPED, with_typed_tempos
from seqdiv_gui.project.archive import Damaged, JsonObject
from seqdiv_gui.util import app_dirs
from seqdiv_gui.util.atomic_write import naming, write_all

_VERSION = 1


def location() -> Path:
    return app_dirs.data_dir() / "tempos.json"


def with_remembered(library: Library) -> Library:
    """Return the library with the typed tempos of its files."""
    if library.domain is not MUSIC or not (paths := library.by_role(Role.PATH)):
        return library
    try:
        known = _read()
    except ProjectError as error:
        return replace(library, warnings=(*library.warnings, str(error)))
    files = (str(paths.value(row)) for row in range(len(library) if known else 0))
    return with_typed_tempos(library, {row: known[p] for row, p in enumerate(files) if p in known})


def remember(changes: Mapping[str, float | None]) -> dict[str, float | None]:
    """Store tempos by path, where None forgets one. Return the changes that would undo this."""
    old = _read()
    new = {path: bpm for path, bpm in (old | dict(changes)).items() if bpm is not None}
    with naming(location()):
        location().parent.mkdir(parents=True, exist_ok=True)
    write_all({location(): json.dumps({"version": _VERSION, "tempos": new}, indent=1).encode()})
    return {path: old.get(path) for path in changes}


def _read() -> dict[str, float]:
    try:
        fields = JsonObject.parse(location().read_bytes(), "it")
        if fields.one("version", int) > _VERSION:
            raise Damaged("a newer SeqDiv wrote it")
        tempos = fields.named("tempos", float, int)
        if not all(SLOWEST_TYPED <= bpm <= FASTEST_TYPED for bpm in tempos.values()):
            fields.refuse("tempos")
    except (FileNotFoundError, NotADirectoryError):
        return {}
    except (Damaged, OSError) as error:
        raise ProjectError(
            f"Could not use the tempos in {location()}: {reason(error)}. Mend or remove that file."
            " Until then, only a saved project keeps the tempos that you type."
        ) from error
    return tempos
