"""Which files may be written over."""

import os
from collections.abc import Collection, Iterable
from contextlib import suppress
from pathlib import Path

from seqdiv_gui.errors import ExportError
from seqdiv_gui.model.columns import Role
from seqdiv_gui.model.library import Library
from seqdiv_gui.model.paths import is_local


def taken(path: Path) -> ExportError:
    return ExportError(f"{path} exists. Choose another name, or replace it with --force.")


def check_replaceable(library: Library, targets: Collection[Path], *, songs: bool = True) -> None:
    """`songs` can be False for a target with an ending that no song has, which saves time."""
    for path in targets:
        if os.path.exists(path) and not os.path.isfile(path):
            raise ExportError(f"{path} is a folder or a device. Give the name of a file.")
    if not (existing := _by_identity(targets)):
        return
    paths = library.by_role(Role.PATH) if songs else None
    files = {str(paths.value(row)) for row in range(len(library))} if paths else set()
    sources = _by_identity(map(Path, filter(is_local, [*map(str, library.sources), *files])))
    if both := existing.keys() & sources.keys():
        raise ExportError(
            f"{existing[min(both)]} is a source, which is never changed. Choose another name."
        )


def _by_identity(paths: Iterable[Path]) -> dict[tuple[int, int], Path]:
    """Links and differences of case do not hide that two names are one file."""
    found = {}
    for path in paths:
        with suppress(OSError, ValueError):
            status = path.stat()
            found[status.st_dev, status.st_ino] = path
    return found
