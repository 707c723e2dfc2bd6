"""What the commands print: JSON, sessions, tables, notes and a progress line."""

import json
import shutil
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict
from time import monotonic

from seqdiv_gui.model.composition.composition import Composition
from seqdiv_gui.model.recipe.presets import OFF
from seqdiv_gui.progress import Progress, silent
from seqdiv_gui.util.text import examples, figure, one_line, shortened

_MOST_SESSIONS = 8
_MOST_ITEMS = 10

_WIDEST_CELL = 40
_MOST_WARNINGS = 20
_SECONDS_OF_SILENCE, _SECONDS_BETWEEN_REPORTS = 0.5, 0.1


def as_data(composition: Composition, warnings: tuple[str, ...]) -> dict[str, object]:
    """Return the JSON report of `compose`, apart from its `files`."""
    skipped = sorted((row, group.reason) for group in composition.skipped for row in group.rows)
    groups = composition.leftovers.kept_out.items()
    kept_out = sorted((row, reason) for reason, rows in groups for row in rows)
    return {
        "sessions": [
            {"rows": session.rows, "name": composition.title(index), "worker": session.worker}
            for index, session in enumerate(composition.sessions)
        ],
        "aims": {
            "intra": composition.recipe.intra or OFF,
            "inter": composition.recipe.inter or OFF,
        },
        "intra": composition.intra,
        "inter": composition.inter,
        "explanation": {
            name: asdict(standing) for name, standing in composition.explanation.items()
        },
        "rules": [rule._asdict() for rule in composition.rules],
        "fairness": composition.fairness and asdict(composition.fairness),
        "unused": composition.unused,
        "kept_out": [{"row": row, "reason": reason} for row, reason in kept_out],
        "skipped": [{"row": row, "reason": reason} for row, reason in skipped],
        "warnings": warnings,
        "seconds": composition.seconds,
    }


def print_sessions(composition: Composition) -> None:
    library, columns = composition.library, composition.columns
    shown = composition.sessions[:_MOST_SESSIONS]
    cells = [[c.shown(row) for c in columns] for s in shown for row in s.rows[:_MOST_ITEMS]]
    lines = (f"  {line}" for line in table_lines([[c.name for c in columns], *cells]))
    print(next(lines))
    for index, session in enumerate(shown):
        title = composition.title(index) + (f", for {session.worker}" if session.worker else "")
        print(f"{index + 1}. {one_line(title)}: {library.summary(session.rows)}")
        for row, line in zip(session.rows[:_MOST_ITEMS], lines, strict=False):
            print(f"{line}  (check)" if composition.parsed.is_check[row] else line)
        if len(session.rows) > _MOST_ITEMS:
            print(f"  and {len(session.rows) - _MOST_ITEMS:,} more")
    if hidden := len(composition.sessions) - len(shown):
        print(f"And {hidden:,} more; -o or --json gives them all.")
    print()


def print_summary(composition: Composition) -> None:
    library = composition.library
    print(f"{one_line(library.name)}: {composition.summary}")
    left = [(f"Skipped, {group.reason}", group.rows) for group in composition.skipped]
    left += [(f"Kept out, {why}", rows) for why, rows in composition.leftovers.kept_out.items()]
    for heading, rows in left:
        names = [shortened(library.caption.shown(row), 30) for row in rows[:3]]
        print(f"{heading}: {examples(names, len(rows))}")
    for name, aim, score in (
        ("intra", composition.recipe.intra, composition.intra),
        ("inter", composition.recipe.inter, composition.inter),
    ):
        if score is not None:
            print(one_line(f"{name.title()} ({aim}) = {figure(score)}"))
        if standing := composition.explanation.get(name):
            print(f"  {standing.text}")
    for text, is_met in composition.rules:
        print(f"{'Met' if is_met else 'Not met'}: {one_line(text)}")
    if composition.fairness:
        print(composition.fairness.text)


@contextmanager
def progress_line() -> Iterator[Progress]:
    """Show progress on one line of a terminal, only for long work, and clear it afterwards."""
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
    """Return rows of cells as lines with aligned columns."""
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
