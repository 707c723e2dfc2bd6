"""The formats, and the choice among them."""

from pathlib import Path

from seqdiv_gui.errors import ExportError
from seqdiv_gui.exports.destinations import is_folder
from seqdiv_gui.exports.format import Format
from seqdiv_gui.exports.formats import csv_tables, m3u, pictures, spotify, task_platforms
from seqdiv_gui.exports.options import ExportOptions
from seqdiv_gui.model.composition.composition import Composition
from seqdiv_gui.model.library.library import Library

FORMATS: dict[str, Format] = {
    format.name: format
    for module in (m3u, spotify, csv_tables, task_platforms, pictures)
    for format in module.FORMATS
}
"""Of those with one ending, the first is the default."""


def offered(composition: Composition) -> list[Format]:
    return [own for own in _possible(composition.library) if own.offered(composition)]


def usual(library: Library) -> Format:
    """The format for an export whose name has no ending to go by."""
    return _possible(library)[0]


def choose(library: Library, path: Path, options: ExportOptions) -> Format:
    possible = _possible(library)
    by_suffix = {format.suffix: format for format in reversed(FORMATS.values())}
    if options.format and options.format not in FORMATS:
        raise ExportError(f"'{options.format}' is no format. Choose from {', '.join(FORMATS)}.")
    if options.format:
        format = FORMATS[options.format]
    elif options.split and is_folder(path):
        format = usual(library)
    elif path.suffix.lower() in by_suffix:
        format = by_suffix[path.suffix.lower()]
    else:
        endings = ", ".join(dict.fromkeys(own.suffix for own in possible))
        raise ExportError(
            f"Cannot tell which format {path} should have. End it with one of {endings},"
            " or give --format."
        )

    if format.need and format not in possible:
        others = [own for own in possible if own.need or own is by_suffix[".csv"]]
        raise ExportError(
            f"No {library.domain.item} in {library.name} has a {format.need.what}, which"
            f" {format.name} needs. Export it as"
            f" {' or '.join(f'{own.name} ({own.suffix})' for own in others)}."
        )
    if options.split and format.is_picture:
        raise ExportError("The plots are one picture. Leave out --split.")
    if (options.replace_root or options.paths != ExportOptions.paths) and not format.has_paths:
        raise ExportError(
            f"{format.name} is no playlist of files. Leave out --paths and --replace-root."
        )
    return format


def _possible(library: Library) -> list[Format]:
    return [own for own in FORMATS.values() if not own.need or own.need.column(library)]
