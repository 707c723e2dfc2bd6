"""A composition as the command line gives it: as JSON, or for a person to read."""

from dataclasses import asdict
from itertools import islice

from seqdiv_gui.cli import printing
from seqdiv_gui.model.composition import Composition
from seqdiv_gui.model.recipe import OFF
from seqdiv_gui.model.words import examples, figure, one_line, shortened

_MOST_SESSIONS = 8
_MOST_ITEMS = 10


def as_data(composition: Composition, warnings: tuple[str, ...]) -> dict[str, object]:
    skipped = sorted((row, group.reason) for group in composition.skipped for row in group.rows)
    return {
        "sessions": [
            {"rows": session.rows, "name": composition.title(index)}
            for index, session in enumerate(composition.sessions)
        ],
        "aims": {
            "intra": composition.recipe.intra or OFF,
            "inter": composition.recipe.inter or OFF,
        },
        "intra": composition.intra,
        "inter": composition.inter,
        "explanation": {name: asdict(own) for name, own in composition.explanation.items()},
        "unused": composition.unused,
        "skipped": [{"row": row, "reason": reason} for row, reason in skipped],
        "warnings": warnings,
        "seconds": composition.seconds,
    }


def print_sessions(composition: Composition) -> None:
    library, columns = composition.library, composition.columns
    shown = composition.sessions[:_MOST_SESSIONS]
    cells = [[c.shown(row) for c in columns] for s in shown for row in s.rows[:_MOST_ITEMS]]
    lines = (f"  {line}" for line in printing.table_lines([[c.name for c in columns], *cells]))
    print(next(lines))
    for index, session in enumerate(shown):
        print(f"{index + 1}. {one_line(composition.title(index))}: {library.summary(session.rows)}")
        for line in islice(lines, len(session.rows[:_MOST_ITEMS])):
            print(line)
        if len(session.rows) > _MOST_ITEMS:
            print(f"  and {len(session.rows) - _MOST_ITEMS:,} more")
    if hidden := len(composition.sessions) - len(shown):
        print(f"And {hidden:,} more; -o or --json gives them all.")
    print()


def print_summary(composition: Composition) -> None:
    library = composition.library
    print(f"{one_line(library.name)}: {composition.summary}")
    for group in composition.skipped:
        names = [shortened(library.caption.shown(row), 30) for row in group.rows[:3]]
        print(f"Skipped, {group.reason}: {examples(names, len(group.rows))}")
    for name, aim, score in (
        ("intra", composition.recipe.intra, composition.intra),
        ("inter", composition.recipe.inter, composition.inter),
    ):
        if score is not None:
            print(one_line(f"{name.title()} ({aim}) = {figure(score)}"))
        if standing := composition.explanation.get(name):
            print(f"  {standing.text}")
