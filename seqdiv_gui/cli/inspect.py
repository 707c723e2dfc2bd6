"""Show what is read from a source: its columns, their kinds and their roles."""

import argparse

from seqdiv_gui.cli import report
from seqdiv_gui.cli.arguments import (
    add_source_arguments,
    open_given_sources,
)
from seqdiv_gui.errors import SeqDivError
from seqdiv_gui.model.library.columns import Column
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.util.text import one_line


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_source_arguments(parser)
    parser.add_argument("--items", action="store_true", help="with --json: every item's values")


def run(arguments: argparse.Namespace) -> None:
    if arguments.items and not arguments.json:
        raise SeqDivError("--items is part of the JSON report. Add --json.")
    library, _, remarks, _ = open_given_sources(arguments)
    warnings = library.warnings + remarks
    if arguments.json:
        report.print_json(_report(library, warnings, arguments.items))
        return

    print(f"{one_line(library.name)}: {library.summary(range(len(library)))}\n")
    rows = [("column", "kind", "role", "missing", "example"), *map(_row, library.columns)]
    print(*report.table_lines(rows), sep="\n")
    report.print_warnings(warnings)


def _row(column: Column) -> tuple[str, ...]:
    example = "" if column.missing.all() else column.shown(int(column.missing.argmin()))
    return column.name, column.kind, column.role or "", f"{column.missing.sum():,}", example


def _report(library: Library, warnings: tuple[str, ...], with_items: bool) -> dict[str, object]:
    report: dict[str, object] = {
        "count": len(library),
        "domain": library.domain.name,
        "columns": [
            {"name": c.name, "kind": c.kind, "role": c.role, "missing": int(c.missing.sum())}
            for c in library.columns
        ],
        "read_as": library.read_as,
        "warnings": warnings,
    }
    if with_items:
        report["items"] = [
            {column.name: column.value(row) for column in library.columns}
            for row in range(len(library))
        ]
    return report
