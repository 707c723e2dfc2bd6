"""What the commands print: JSON, tables, notes and progress."""

import json
import shutil
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from time import monotonic

from seqdiv_gui.model.words import one_line, shortened
from seqdiv_gui.progress import Progress, silent

_WIDEST_CELL = 40
_MOST_WARNINGS = 20
_SECONDS_OF_SILENCE, _SECONDS_BETWEEN_REPORTS = 0.5, 0.1


@contextmanager
def progress_line() -> Iterator[Progress]:
    """One line on a terminal, which appears only for long work and leaves no trace."""
    due, shown = monotonic() + _SECONDS_OF_SILENCE, 0

    def write(text: str) -> None:
        nonlocal shown
        text = text[: shutil.get_terminal_size().columns - 1]
        print(f"\r{text:{shown}}\r", end="", file=sys.stderr, flush=True)
        shown = len(text)

    def progress(doing: str, done: int = 0, total: int = 0) -> None:
        nonlocal due
        if monotonic() >= due:
            due = monotonic() + _SECONDS_BETWEEN_REPORTS
            write(f"{one_line(doing)}... {f'{done / total:.0%} ' if total else ''}(Ctrl+C stops)")

    try:
        yield progress if sys.stderr.isatty() else silent
    finally:
        if shown:
            write("")


def print_json(report: dict[str, object]) -> None:
    print(json.dumps(report, allow_nan=False))


def table_lines(rows: Sequence[Sequence[str]]) -> list[str]:
    cut = [[shortened(one_line(cell), _WIDEST_CELL) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cut, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in cut]


def print_warnings(warnings: Iterable[str]) -> None:
    lines = list(warnings)
    if len(lines) > _MOST_WARNINGS:
        lines[_MOST_WARNINGS:] = [f"{len(lines) - _MOST_WARNINGS:,} more; --json lists them all."]
    sys.stdout.flush()  # so that they come last where both streams go to one place
    for line in lines:
        print(f"note: {line}", file=sys.stderr)
