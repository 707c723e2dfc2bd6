"""The arguments that export a composition."""

import argparse

from seqdiv_gui.errors import ExportError
from seqdiv_gui.exports.catalogue import FORMATS
from seqdiv_gui.exports.options import PATH_STYLES, ExportOptions
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.workflows.exporting import FileOutput, StandardOutput, is_standard_output


def add_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("export")
    add, add_either = group.add_argument, group.add_mutually_exclusive_group().add_argument
    add(
        "-o",
        "--output",
        metavar="PATH",
        help="the file to write, or - for standard output; .seqdiv saves a project",
    )
    add(
        "--format",
        choices=FORMATS,
        metavar="NAME",
        help=f"one of: {', '.join(FORMATS)}; default: by the ending of PATH",
    )
    add("--split", action="store_true", help="a numbered file for each set; PATH may be a folder")
    add_either(
        "--paths", choices=PATH_STYLES, default=ExportOptions.paths, help="default: %(default)s"
    )
    add_either(
        "--replace-root",
        nargs=2,
        metavar=("OLD", "NEW"),
        help="write the songs in the folder OLD as if they were in NEW, for a phone or a server",
    )
    add("--leftovers", action="store_true", help="also a table of the unused and skipped items")
    add("--force", action="store_true", help="replace files that exist")


def options(arguments: argparse.Namespace) -> ExportOptions:
    chosen = ExportOptions(
        format=arguments.format,
        split=arguments.split,
        paths=arguments.paths,
        replace_root=arguments.replace_root and tuple(arguments.replace_root),
        leftovers=arguments.leftovers,
    )
    if chosen != ExportOptions() and arguments.output is None:
        raise ExportError("The export flags need a file to write. Add -o PATH.")
    return chosen


def target(
    arguments: argparse.Namespace, library: Library, options: ExportOptions
) -> FileOutput | StandardOutput | None:
    """Where -o sends the export."""
    if arguments.output is None:
        return None
    if not is_standard_output(arguments.output):
        return FileOutput(library, arguments.output, options, force=arguments.force)
    if arguments.json:
        raise ExportError(
            "The export and the JSON cannot share standard output. Leave out --json, or give -o a"
            " file's name."
        )
    return StandardOutput(library, options)
