"""The list of export formats, and the choice of one for a path."""

from pathlib import Path

from seqdiv_gui.errors import ExportError
from seqdiv_gui.exports.destinations import is_folder
from seqdiv_gui.exports.format import Format
from seqdiv_gui.exports.formats import pictures, playlists, tables, task_platforms
from seqdiv_gui.exports.hiding import check_hidden
from seqdiv_gui.exports.options import ExportOptions
from seqdiv_gui.model.composition.composition import Composition
from seqdiv_gui.model.library.library import Library

FORMATS: dict[str, Format] = {
    format.name: format
    for module in (playlists, tables, task_platforms, pictures)
    for format in module.FORMATS
}
"""The formats by name. Of those with one ending, the first is the default."""


def offered(composition: Composition) -> list[Format]:
    """Return the formats that the window lists for this composition."""
    return [format for format in _possible(composition.library) if format.offered(composition)]


def default_format(library: Library) -> Format:
    """Return the format for an export whose name has no ending to go by."""
    return _possible(library)[0]


def choose(library: Library, path: Path, options: ExportOptions) -> Format:
    """Return the format that the options or the path's ending ask for, or raise `ExportError`."""
    possible = _possible(library)
    by_suffix = {format.suffix: format for format in reversed(FORMATS.values())}
    if options.format and options.format not in FORMATS:
        raise ExportError(f"'{options.format}' is no format. Choose from {', '.join(FORMATS)}.")
    if options.format:
        format = FORMATS[options.format]
    elif options.split and is_folder(path):
        format = default_format(library)
    elif path.suffix.lower() in by_suffix:
        format = by_suffix[path.suffix.lower()]
    else:
        endings = ", ".join(dict.fromkeys(other.suffix for other in possible))
        raise ExportError(
            f"Cannot tell which format {path} should have. End it with one of {endings},"
            " or give --format."
        )

    if format.requirement and format not in possible:
        others = [other for other in possible if other.requirement or other is by_suffix[".csv"]]
        raise ExportError(
            f"No {library.domain.item} in {library.name} has a {format.requirement.what}, which"
            f" {format.name} needs. Export it as"
            f" {' or '.join(f'{other.name} ({other.suffix})' for other in others)}."
        )
    if options.split and format.is_picture:
        raise ExportError("The plots are one picture. Leave out --split.")
    if (options.replace_root or options.paths != ExportOptions.paths) and not format.has_paths:
        raise ExportError(
            f"{format.name} is no playlist of files. Leave out --paths and --replace-root."
        )
    if options.copy_songs and not format.has_paths:
        raise ExportError(f"{format.name} is no playlist of files. Leave out --copy-songs.")
    if options.hide and not format.is_table:
        raise ExportError(f"{format.name} has no columns. Leave out --hide.")
    check_hidden(library, options.hide)
    return format


def _possible(library: Library) -> list[Format]:
    return [
        format
        for format in FORMATS.values()
        if not format.requirement or format.requirement.column(library)
    ]
