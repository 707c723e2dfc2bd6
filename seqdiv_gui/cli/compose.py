"""Compose a sequence of channels or batches, and print or export it."""

import argparse
import signal
import sys
from collections.abc import Callable, Set
from contextlib import redirect_stdout
from dataclasses import fields, replace
from functools import partial
from threading import Event
from typing import Any

from seqdiv_gui.cli import output, report
from seqdiv_gui.cli.source_arguments import add_source_arguments, load_sources
from seqdiv_gui.engine.methods import METHODS
from seqdiv_gui.errors import RecipeError
from seqdiv_gui.model.composing.compose import compose
from seqdiv_gui.model.composing.recompose import amended_recipe, recompose, reordered
from seqdiv_gui.model.composition.composition import Composition
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.recipe.presets import PRESETS
from seqdiv_gui.model.recipe.recipe import MISSING, Recipe, parse_lengths
from seqdiv_gui.progress import Progress, Stopped, silent
from seqdiv_gui.sources.audio.analysis import advice
from seqdiv_gui.workflows.exporting import StandardOutput, Written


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
    target = output.target(arguments, library, options)
    recipe = amended_recipe(saved, given) if saved else recipe
    hint = advice(library, recipe, silent) if given or not saved else ""
    hint = hint and f"{hint} Add --analyze."
    try:
        composition = _answer(library, saved, recipe, given.keys())
    except RecipeError as error:
        raise RecipeError(f"{error} {hint}".strip(), error.part) from None
    with report.progress_line() as progress:
        written = target.write(composition, progress) if target else Written([], "")
    warnings = composition.warnings + remarks + (hint,) * bool(hint) + written.warnings

    if arguments.json:
        files = [str(path.absolute()) for path in written.files]
        report.print_json(report.as_data(composition, warnings) | {"files": files})
        return
    with redirect_stdout(sys.stderr if isinstance(target, StandardOutput) else sys.stdout):
        if not target:
            report.print_sessions(composition)
        report.print_summary(composition)
        if target:
            print(f"Wrote {written.summary}")
    report.print_warnings(warnings)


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


def _until_interrupted(work: Callable[[Progress], Composition]) -> Composition:
    """Ctrl+C is Stop: it ends the search, and keeps the best answer so far if there is one."""
    interrupted = Event()

    def progress(doing: str, done: int = 0, total: int = 0) -> None:
        if interrupted.is_set():
            raise Stopped
        show(doing, done, total)

    usual = signal.signal(signal.SIGINT, lambda *_: interrupted.set())
    try:
        with report.progress_line() as show:
            composition = work(progress)
    except Stopped:
        raise KeyboardInterrupt from None
    finally:
        signal.signal(signal.SIGINT, usual)
    stopped = ("Stopped early; this is the best answer so far.",) if interrupted.is_set() else ()
    return replace(composition, notes=composition.notes + stopped)
