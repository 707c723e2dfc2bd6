"""A project's links to its sources. It opens without them, and follows them if they moved."""

import os
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from seqdiv_gui.model.library.columns import Role, TextColumn, Texts
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.project.archive import JsonObject
from seqdiv_gui.sources.catalogue import READERS
from seqdiv_gui.sources.reader import texts
from seqdiv_gui.util.app_dirs import SAMPLES
from seqdiv_gui.util.paths import as_written, is_local, is_windows_path, pure_path, user_path


def link_data(source: Path, project: Path) -> dict[str, Any]:
    """Return what is saved of a source: its absolute path, and that relative to the project."""
    for name, sample in SAMPLES.items():
        if source == sample:  # it is elsewhere in every installation
            return {"path": name, "relative": None}
    relative = None
    if source.is_absolute():  # or else it is a path of another system
        with suppress(ValueError):  # on another drive
            relative = Path(os.path.relpath(source, os.path.abspath(project.parent))).as_posix()
    return {"path": as_written(source), "relative": relative}


def read_link(data: JsonObject, project: Path) -> tuple[Path, Path]:
    """Return where a source was, and where it is now if it moved together with the project."""
    text, relative = data.one("path", str), data.optional("relative", str)
    was = SAMPLES.get(text) or user_path(text)
    if relative and not is_there(was):
        beside = Path(os.path.abspath(project.parent / relative))
        return was, beside if is_there(beside) else was
    return was, was


def is_there(source: Path) -> bool:
    """Return whether a source exists. A project may be anyone's, so a new share is not tried."""
    return is_local(str(source)) and os.path.exists(source)


def is_folder(source: Path) -> bool:
    """Return whether a source is a folder. For one that is gone, judge by its name."""
    known = any(source.suffix.lower() in reader.SUFFIXES for reader in READERS)
    return source.is_dir() if is_there(source) else not known


def is_newer(source: Path, project: Path) -> bool:
    return source not in SAMPLES.values() and source.stat().st_mtime > project.stat().st_mtime


def absent(library: Library) -> list[Path]:
    """Return the library's sources that are gone."""
    return [source for source in library.sources if not is_there(source)]


def following(library: Library, was: Path, now: Path) -> Library:
    """Return the library with new paths for the songs that moved together with their source."""
    column = library.by_role(Role.PATH)
    if was == now or not isinstance(column, TextColumn):
        return library
    is_a_folder = now.is_dir() and len(library.sources) == 1
    # The ends that the two have in common moved as one.
    old = pure_path(as_written(was))
    while old.name == now.name and old.name:
        old, now = old.parent, now.parent
    separator = "\\" if is_windows_path(str(old)) else "/"
    old_root, new_root = str(old).rstrip(separator) + separator, os.path.join(now, "")

    def moved(path: str) -> str:
        new = new_root + path.removeprefix(old_root).replace(separator, os.sep)
        return new if path.startswith(old_root) and os.path.exists(new) else path

    paths = texts(map(moved, column.texts))
    # A folder has no cells of its own, which would have to stay as they were written.
    return _with_paths(library, column, paths, paths if is_a_folder else column.cells)


def as_followed(library: Library, old: Library) -> Library:
    """Return a library that was read again, with the paths at which its moved songs were found.

    The source still names their former places, while `old` knows the present ones.
    """
    column, before = library.by_role(Role.PATH), old.by_role(Role.PATH)
    if not (isinstance(column, TextColumn) and isinstance(before, TextColumn)):
        return library
    known = dict(zip(before.cells, before.texts, strict=True))

    def better(cell: str, path: str) -> str:
        other = known.get(cell, path)
        return (
            other if other != path and not is_there(Path(path)) and is_there(Path(other)) else path
        )

    return _with_paths(
        library, column, texts(map(better, column.cells, column.texts)), column.cells
    )


def _with_paths(library: Library, column: TextColumn, paths: Texts, cells: Texts) -> Library:
    new = replace(column, texts=paths, cells=cells)
    return replace(library, columns=tuple(new if c is column else c for c in library.columns))
