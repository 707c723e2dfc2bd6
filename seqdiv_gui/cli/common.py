"""What the commands share: naming sources, and printing."""

import argparse
import json
import sys
from collections.abc import Iterable, Sequence

from seqdiv_gui.model.columns import Kind
from seqdiv_gui.model.library import Library
from seqdiv_gui.model.words import one_line
from seqdiv_gui.sources.load import load

_WIDEST_CELL = 40
_MOST_WARNINGS = 20


def add_source_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "sources",
        nargs="+",
        metavar="SOURCE",
        help="a music folder, a CSV file, sample:songs or sample:tasks",
    )
    parser.add_argument(
        "--kind",
        action="append",
        default=[],
        type=_column_kind,
        metavar="COLUMN=KIND",
        help=f"read a column as one of: {', '.join(Kind)}",
    )
    parser.add_argument("--json", action="store_true", help="print JSON for a program to read")


def load_sources(arguments: argparse.Namespace) -> Library:
    return load(arguments.sources, dict(arguments.kind))


def _column_kind(text: str) -> tuple[str, str]:
    column, _, kind = text.rpartition("=")
    if not column:
        raise argparse.ArgumentTypeError(f"'{text}' is not COLUMN=KIND")
    return column, kind


def print_json(report: dict[str, object]) -> None:
    print(json.dumps(report, allow_nan=False))


def table_lines(rows: Sequence[Sequence[str]]) -> list[str]:
    cut = [[_shortened(one_line(cell)) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cut, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in cut]


def print_warnings(warnings: Iterable[str]) -> None:
    lines = list(warnings)
    if len(lines) > _MOST_WARNINGS:
        lines[_MOST_WARNINGS:] = [f"{len(lines) - _MOST_WARNINGS:,} more; --json lists them all."]
    sys.stdout.flush()  # so that they come last where both streams go to one place
    for line in lines:
        print(f"note: {line}", file=sys.stderr)


def _shortened(text: str) -> str:
    return text if len(text) <= _WIDEST_CELL else text[: _WIDEST_CELL - 1] + "…"
