"""The one way in which a composition reaches a file."""

import os
from pathlib import Path

from seqdiv_gui.errors import ExportError, reason
from seqdiv_gui.exports.files import write_atomically
from seqdiv_gui.exports.format import Format
from seqdiv_gui.exports.m3u8 import M3U8
from seqdiv_gui.exports.spreadsheet import CSV
from seqdiv_gui.model.columns import Role
from seqdiv_gui.model.composition import Composition
from seqdiv_gui.model.library import Library

FORMATS = {format.name: format for format in (M3U8, CSV)}


def suitable_formats(library: Library) -> list[Format]:
    paths = library.by_role(Role.PATH)
    has_paths = paths is not None and not paths.missing.all()
    return [format for format in FORMATS.values() if has_paths or not format.needs_paths]


def export(
    composition: Composition, path: Path, format: str | None = None, *, force: bool = False
) -> tuple[str, ...]:
    """Write the file and give the warnings. Without a format, the path's suffix decides."""
    library = composition.library
    chosen = _format(library, path, format)
    if not composition.filled:
        item, session = library.domain.item, library.domain.session
        raise ExportError(f"There is nothing to export. Put a {item} in a {session} first.")
    try:
        if path.exists():
            _check_replaceable(library, path, force)
        rendered = chosen.render(composition, path)
        write_atomically(path, rendered.data)
    except OSError as error:
        raise ExportError(
            f"Could not write {path}: {reason(error)}. Choose another folder or name."
        ) from error
    return rendered.warnings


def _format(library: Library, path: Path, name: str | None) -> Format:
    suitable = suitable_formats(library)
    endings = " or ".join(format.suffixes[0] for format in suitable)
    by_suffix = {suffix: format for format in FORMATS.values() for suffix in format.suffixes}
    format = FORMATS.get(name) if name else by_suffix.get(path.suffix.lower())
    if format is None and name:
        raise ExportError(f"'{name}' is no format. Choose from {', '.join(FORMATS)}.")
    if format is None:
        raise ExportError(f"Cannot tell which format {path} should have. End it with {endings}.")
    if format not in suitable:
        raise ExportError(
            f"{library.name} names no audio files, so it cannot be written as {path}."
            f" Export it as {endings}."
        )
    return format


def _check_replaceable(library: Library, path: Path, force: bool) -> None:
    if not path.is_file():
        raise ExportError(f"{path} is a folder or a device. Give the name of a file.")
    paths = library.by_role(Role.PATH)
    songs = [str(paths.value(row)) for row in range(len(library))] if paths else []
    for source in [*map(str, library.sources), *songs]:
        if os.path.exists(source) and path.samefile(source):
            raise ExportError(f"{path} is a source, which is never changed. Choose another name.")
    if not force:
        raise ExportError(f"{path} exists. Choose another name, or replace it with --force.")
