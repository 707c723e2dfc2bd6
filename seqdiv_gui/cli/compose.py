"""Compose a sequence of channels or batches, and print or export it."""

import argparse
from dataclasses import replace
from itertools import islice
from pathlib import Path

from seqdiv_gui.cli import common
from seqdiv_gui.engine.methods import METHODS
from seqdiv_gui.errors import SeqDivError
from seqdiv_gui.exports.export import FORMATS, export
from seqdiv_gui.model.compose import compose
from seqdiv_gui.model.composition import Composition
from seqdiv_gui.model.library import Library
from seqdiv_gui.model.recipe import DEFAULT_METHOD, Recipe, parse_aim, parse_lengths
from seqdiv_gui.model.suggest import suggest_recipe
from seqdiv_gui.model.words import figure, one_line

_MOST_SESSIONS = 8
_MOST_ITEMS = 10


def add_arguments(parser: argparse.ArgumentParser) -> None:
    common.add_source_arguments(parser)
    add = parser.add_argument_group(
        "recipe", "With neither --intra nor --inter, SeqDiv chooses both, as the window does."
    ).add_argument
    add("--intra", metavar="min|max:COLUMN", help="within a set: similar (min), varied (max), off")
    add("--inter", metavar="min|max:COLUMN", help="between sets: smooth, contrasting or off")
    add("-k", type=int, metavar="N", help="the number of sets; alone, it uses every item")
    add("-l", type=int, metavar="N", help="the length of a set; alone, it uses every item")
    add("--lengths", metavar="N,N,...", help="one length for each set, in place of -k and -l")
    add("--method", choices=METHODS, default=DEFAULT_METHOD, help="default: %(default)s")
    add = parser.add_argument_group("export").add_argument
    add("-o", "--output", type=Path, metavar="PATH", help="the file to write")
    add("--format", choices=FORMATS, help="default: by the ending of PATH")
    add("--force", action="store_true", help="replace a file that exists")


def run(arguments: argparse.Namespace) -> None:
    if arguments.format and not arguments.output:
        raise SeqDivError("--format needs a file to write. Add -o PATH.")
    library = common.load_sources(arguments)
    composition = compose(library, _recipe(arguments, library))
    warnings = composition.warnings
    if arguments.output:
        warnings += export(composition, arguments.output, arguments.format, force=arguments.force)

    if arguments.json:
        common.print_json(_report(composition, warnings))
        return
    if not arguments.output:
        _print_sessions(composition)
    _print_summary(composition)
    if arguments.output:
        print(f"Wrote {one_line(str(arguments.output))}")
    common.print_warnings(warnings)


def _recipe(arguments: argparse.Namespace, library: Library) -> Recipe:
    if arguments.intra is None and arguments.inter is None:
        recipe = suggest_recipe(library)
    else:
        recipe = Recipe(
            intra=parse_aim("off" if arguments.intra is None else arguments.intra, "intra"),
            inter=parse_aim("off" if arguments.inter is None else arguments.inter, "inter"),
        )
    lengths = None if arguments.lengths is None else parse_lengths(arguments.lengths)
    return replace(recipe, k=arguments.k, l=arguments.l, lengths=lengths, method=arguments.method)


def _report(composition: Composition, warnings: tuple[str, ...]) -> dict[str, object]:
    skipped = sorted((row, group.reason) for group in composition.skipped for row in group.rows)
    return {
        "sessions": [{"rows": session.rows} for session in composition.sessions],
        "intra": composition.intra_score,
        "inter": composition.inter_score,
        "unused": composition.unused,
        "skipped": [{"row": row, "reason": reason} for row, reason in skipped],
        "warnings": warnings,
        "seconds": composition.seconds,
    }


def _print_sessions(composition: Composition) -> None:
    library, columns = composition.library, composition.columns
    shown = composition.sessions[:_MOST_SESSIONS]
    cells = [[c.shown(row) for c in columns] for s in shown for row in s.rows[:_MOST_ITEMS]]
    lines = (f"  {line}" for line in common.table_lines([[c.name for c in columns], *cells]))
    print(next(lines))
    for index, session in enumerate(shown):
        print(f"{composition.title(index)}: {library.summary(session.rows)}")
        print(*islice(lines, len(session.rows[:_MOST_ITEMS])), sep="\n")
        if len(session.rows) > _MOST_ITEMS:
            print(f"  and {len(session.rows) - _MOST_ITEMS:,} more")
    if hidden := len(composition.sessions) - len(shown):
        print(f"And {hidden:,} more; -o or --json gives them all.")
    print()


def _print_summary(composition: Composition) -> None:
    library = composition.library
    print(f"{one_line(library.name)}: {composition.summary}")
    for group in composition.skipped:
        names = ", ".join(one_line(library.caption.shown(row))[:30] for row in group.rows[:3])
        more = f" and {len(group.rows) - 3:,} more" if len(group.rows) > 3 else ""
        print(f"Skipped, {group.reason}: {names}{more}")
    for name, measure, score in (
        ("Intra", composition.intra, composition.intra_score),
        ("Inter", composition.inter, composition.inter_score),
    ):
        if measure and score is not None:
            print(f"{name} ({measure.goal}:{measure.column.name}) = {figure(score)}")
