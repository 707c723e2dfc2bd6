"""Which files may be written over."""

import os
from collections.abc import Collection, Iterable
from contextlib import suppress
from itertools import filterfalse
from pathlib import Path

from seqdiv_gui.errors import ExportError
from seqdiv_gui.model.columns import Role
from seqdiv_gui.model.library import Library
from seqdiv_gui.model.paths import AUDIO_SUFFIXES, is_local


def check_free(targets: Iterable[Path]) -> None:
    """Refuse if any of these exists."""
    for path in filter(os.path.exists, targets):
        raise ExportError(f"{path} exists. Choose another name, or replace it with --force.")


def files_of(library: Library) -> Iterable[str | Path]:
    """Every file that a library was read from, or that one of its items names."""
    yield from (*library.sources, *library.also_read)
    if paths := library.by_role(Role.PATH):
        yield from {str(paths.value(row)) for row in range(len(library))}


def check_replaceable(targets: Collection[Path], protected: Iterable[str | Path]) -> None:
    """Refuse a target that is a folder, an audio file, or a protected file under any name."""
    existing = list(filter(os.path.exists, targets))
    for path in filterfalse(os.path.isfile, existing):
        raise ExportError(f"{path} is a folder or a device. Give the name of a file.")
    audio = [path for path in existing if os.path.realpath(path).lower().endswith(AUDIO_SUFFIXES)]
    for path in audio or among(existing, protected):
        raise ExportError(f"{path} is a source, which is never changed. Choose another name.")


def among(targets: Collection[Path], files: Iterable[str | Path]) -> list[Path]:
    """The targets that are one of these files, however either is spelt."""
    if not (existing := _by_identity(targets)):
        return []
    # Another computer's share is looked at only where the user is writing to it anyway.
    drives = {_drive(path) for target in targets for path in (target, os.path.realpath(target))}
    reachable = (
        path
        for path in files
        if is_local(str(path)) or (os.path.isabs(path) and _drive(path) in drives)
    )
    known = _by_identity(map(Path, reachable))
    return [path for identity, path in existing.items() if identity in known]


def _drive(path: str | Path) -> str:
    return os.path.splitdrive(os.path.normcase(path))[0]


def _by_identity(paths: Iterable[Path]) -> dict[tuple[int, int], Path]:
    """Links and differences of case do not hide that two names are one file."""
    found = {}
    for path in paths:
        with suppress(OSError, ValueError):
            status = path.stat()
            found[status.st_dev, status.st_ino] = path
    return found
