"""Compose a sequence of channels or batches, and print or export it."""

import argparse
import signal
from collections.abc import Callable, Set
from dataclasses import asdict, fields, replace
from functools import partial
from itertools import islice
from threading import Event
from typing import Any

from seqdiv_gui.cli import output, printing
from seqdiv_gui.cli.sources import add_source_arguments, load_sources
from seqdiv_gui.engine.methods import METHODS
from seqdiv_gui.errors import RecipeError
from seqdiv_gui.model.compose import compose
from seqdiv_gui.model.composition import Composition
from seqdiv_gui.model.library import Library
from seqdiv_gui.model.presets import PRESETS
from seqdiv_gui.model.recipe import MISSING, Recipe, parse_lengths
from seqdiv_gui.model.recomposing import recompose, reordered
from seqdiv_gui.model.shape import usual_shape
from seqdiv_gui.model.words import figure, one_line
from seqdiv_gui.progress import Progress, Stopped, silent
from seqdiv_gui.sources.audio.analysis import advice
from seqdiv_gui.workflows.output import Output, Written

_MOST_SESSIONS = 8
_MOST_ITEMS = 10


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_source_arguments(parser)
    add = parser.add_argument_group(
        "recipe",
        "With no --preset, --intra or --inter, SeqDiv chooses the aims, as the window does. An aim"
        " takes a weighted blend too, such as min:tempo=2,loudness. A project stays as saved unless"
        " one of these is given.",
    ).add_argument
    add("--preset", metavar="NAME", help=f"one of: {', '.join(PRESETS)}")
    add("--intra", metavar="min|max:COLUMN", help="within a set: similar (min), varied (max), off")
    add("--inter", metavar="min|max:COLUMN", help="between sets: smooth, contrasting or off")
    add("-k", type=int, metavar="N", help="the number of sets; alone, it uses every item")
    add("-l", type=int, metavar="N", help="the length of a set; alone, it uses every item")
    add("--lengths", type=parse_lengths, metavar="N,N,...", help="one length for each set")
    add("--method", choices=METHODS, help=f"default: {Recipe.method}")
    add(
        "--slack",
        type=float,
        help=f"the share of Intra that may be given up for Inter; default: {Recipe.slack}",
    )
    add("--pick", metavar="best|sample|top:COLUMN", help="how to choose from a larger pool")
    add("--missing", choices=MISSING, help=f"default: {Recipe.missing}")
    add("--seed", type=int, metavar="N", help="for draws and the search; default: 0")
    add("--shuffle", type=int, metavar="N", help="each number from 1 gives another good answer")
    add("--where", action="append", metavar="FILTER", help="such as 'tempo>=100'; may be repeated")
    add("--at-most", action="append", metavar="N:COLUMN", help="a cap on one label in a set")
    add("--order", metavar="composed|shuffled|up:COLUMN|down:COLUMN", help="within a set")
    add(
        "--spacing",
        action=argparse.BooleanOptionalAction,
        help="keep one artist's songs apart; default: yes",
    )
    output.add_arguments(parser)


def run(arguments: argparse.Namespace) -> None:
    given, options = _given(arguments), output.options(arguments)
    recipe = Recipe(**given)
    library, saved, remarks = load_sources(arguments)
    target = arguments.output and Output(library, arguments.output, options, force=arguments.force)
    recipe = _on_top(saved, given) if saved else recipe
    hint = advice(library, recipe, silent) if given or not saved else ""
    hint = hint and f"{hint} Add --analyze."
    try:
        composition = _answer(library, saved, recipe, given.keys())
    except RecipeError as error:
        raise RecipeError(f"{error} {hint}".strip(), error.part) from None
    with printing.progress_line() as progress:
        written = target.write(composition, progress) if target else Written([], "")
    warnings = composition.warnings + remarks + (hint,) * bool(hint) + written.warnings

    if arguments.json:
        files = [str(path.absolute()) for path in written.files]
        printing.print_json(_report(composition, warnings) | {"files": files})
        return
    if not target:
        _print_sessions(composition)
    _print_summary(composition)
    if target:
        print(f"Wrote {written.summary}")
    printing.print_warnings(warnings)


def _answer(
    library: Library, saved: Composition | None, recipe: Recipe, flags: Set[str]
) -> Composition:
    if saved is None:
        return _until_interrupted(partial(compose, library, recipe))
    if flags <= {"order", "spacing"}:
        return reordered(saved, recipe) if flags else saved
    return _until_interrupted(partial(recompose, saved, recipe))


def _given(arguments: argparse.Namespace) -> dict[str, Any]:
    flags = {field.name: getattr(arguments, field.name, None) for field in fields(Recipe)}
    return {name: value for name, value in flags.items() if value is not None}


def _on_top(saved: Composition, given: dict[str, Any]) -> Recipe:
    """A flag replaces its own part of a saved recipe, and whatever would contradict it."""
    recipe = saved.recipe
    if given.keys() & {"k", "l"}:
        k, l = recipe.k, recipe.l
        if not (k or l or recipe.lengths):
            k, l = usual_shape(saved.library.domain, len(saved.groups.items) + len(saved.unused))
        # A recipe that used every item still does.
        given = {"lengths": None, "k": l and k, "l": k and l} | given
    if "lengths" in given:
        given = {"k": None, "l": None} | given
    if "preset" in given:
        given = {"intra": None, "inter": None} | given
    return replace(recipe, **given)


def _until_interrupted(work: Callable[[Progress], Composition]) -> Composition:
    """Ctrl+C is Stop: it ends the search, and keeps the best answer so far if there is one."""
    interrupted = Event()

    def progress(doing: str, done: int = 0, total: int = 0) -> None:
        if interrupted.is_set():
            raise Stopped
        show(doing, done, total)

    usual = signal.signal(signal.SIGINT, lambda *_: interrupted.set())
    try:
        with printing.progress_line() as show:
            composition = work(progress)
    except Stopped:
        raise KeyboardInterrupt from None
    finally:
        signal.signal(signal.SIGINT, usual)
    stopped = ("Stopped early; this is the best answer so far.",) if interrupted.is_set() else ()
    return replace(composition, notes=composition.notes + stopped)


def _report(composition: Composition, warnings: tuple[str, ...]) -> dict[str, object]:
    skipped = sorted((row, group.reason) for group in composition.skipped for row in group.rows)
    return {
        "sessions": [
            {"rows": session.rows, "name": composition.title(index)}
            for index, session in enumerate(composition.sessions)
        ],
        "intra": composition.intra,
        "inter": composition.inter,
        "explanation": {name: asdict(own) for name, own in composition.explanation.items()},
        "unused": composition.unused,
        "skipped": [{"row": row, "reason": reason} for row, reason in skipped],
        "warnings": warnings,
        "seconds": composition.seconds,
    }


def _print_sessions(composition: Composition) -> None:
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


def _print_summary(composition: Composition) -> None:
    library = composition.library
    print(f"{one_line(library.name)}: {composition.summary}")
    for group in composition.skipped:
        names = ", ".join(one_line(library.caption.shown(row))[:30] for row in group.rows[:3])
        more = f" and {len(group.rows) - 3:,} more" if len(group.rows) > 3 else ""
        print(f"Skipped, {group.reason}: {names}{more}")
    for name, aim, score in (
        ("intra", composition.recipe.intra, composition.intra),
        ("inter", composition.recipe.inter, composition.inter),
    ):
        if score is not None:
            print(one_line(f"{name.title()} ({aim}) = {figure(score)}"))
        if standing := composition.explanation.get(name):
            print(f"  {standing.text}")
