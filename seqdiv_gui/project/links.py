"""A project's ties to its sources. It opens without them, and follows them if they moved."""

import os
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from seqdiv_gui.model.library.columns import Role, TextColumn, Texts
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.project.archive import JsonObject
from seqdiv_gui.sources.readers import READERS
from seqdiv_gui.sources.table import texts
from seqdiv_gui.util.app_dirs import SAMPLES
from seqdiv_gui.util.paths import is_local, user_path


def link_data(source: Path, project: Path) -> dict[str, Any]:
    for name, sample in SAMPLES.items():
        if source == sample:  # it is elsewhere in every installation
            return {"path": name, "relative": None}
    relative = None
    with suppress(ValueError):  # on another drive
        relative = Path(os.path.relpath(source, os.path.abspath(project.parent))).as_posix()
    return {"path": str(source), "relative": relative}


def read_link(fields: JsonObject, project: Path) -> tuple[Path, Path]:
    """Where the source was, and where it is if it moved together with the project."""
    text, relative = fields.one("path", str), fields.optional("relative", str)
    was = SAMPLES.get(text) or user_path(text)
    if relative and not is_there(was):
        beside = Path(os.path.abspath(project.parent / relative))
        return was, beside if is_there(beside) else was
    return was, was


def is_there(source: Path) -> bool:
    """Another computer's share is never looked at, since a project may come from anyone."""
    return is_local(str(source)) and os.path.exists(source)


def is_folder(source: Path) -> bool:
    """Of one that is gone, only the name can tell."""
    known = any(source.suffix.lower() in reader.SUFFIXES for reader in READERS)
    return source.is_dir() if is_there(source) else not known


def is_newer(source: Path, project: Path) -> bool:
    return source not in SAMPLES.values() and source.stat().st_mtime > project.stat().st_mtime


def absent(library: Library) -> list[Path]:
    return [source for source in library.sources if not is_there(source)]


def following(library: Library, was: Path, now: Path) -> Library:
    """With the songs' paths as they are after their source moved, for those that moved with it."""
    column = library.by_role(Role.PATH)
    if was == now or not isinstance(column, TextColumn):
        return library
    is_a_folder = now.is_dir() and len(library.sources) == 1
    # The ends that the two have in common moved as one.
    while was.name == now.name and was.name:
        was, now = was.parent, now.parent
    old_root, new_root = os.path.join(was, ""), os.path.join(now, "")

    def moved(path: str) -> str:
        new = new_root + path.removeprefix(old_root)
        return new if path.startswith(old_root) and os.path.exists(new) else path

    paths = texts(map(moved, column.texts))
    # A folder has no cells of its own, which would have to stay as they were written.
    return _with_paths(library, column, paths, paths if is_a_folder else column.cells)


def as_followed(library: Library, old: Library) -> Library:
    """A list still names its songs where they were, after they moved with the project."""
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
    own = replace(column, texts=paths, cells=cells)
    return replace(library, columns=tuple(own if c is column else c for c in library.columns))
