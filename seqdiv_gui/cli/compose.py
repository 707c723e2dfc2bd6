"""Compose a sequence of channels or batches, and print or export it."""

import argparse
import signal
import sys
from collections.abc import Callable, Set
from contextlib import redirect_stdout
from dataclasses import replace
from functools import partial
from threading import Event

from seqdiv_gui.cli import report
from seqdiv_gui.cli.arguments import (
    add_flag,
    add_source_arguments,
    given_options,
    open_given_sources,
)
from seqdiv_gui.errors import ExportError, RecipeError
from seqdiv_gui.exports.catalogue import FORMATS
from seqdiv_gui.exports.options import ExportOptions
from seqdiv_gui.model.composing.compose import compose
from seqdiv_gui.model.composing.recompose import amended_recipe, recompose, reordered
from seqdiv_gui.model.composition.composition import Composition
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.recipe.recipe import Recipe
from seqdiv_gui.model.rules.catalogue import RULES
from seqdiv_gui.progress import Progress, Stopped, silent
from seqdiv_gui.sources.audio.analysis import advice
from seqdiv_gui.util.options import options_of
from seqdiv_gui.workflows.excluding import with_exclusions
from seqdiv_gui.workflows.exporting import FileOutput, StandardOutput, Written, is_standard_output


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_source_arguments(parser)
    recipe = parser.add_argument_group(
        "recipe",
        "With no --preset, --intra or --inter, SeqDiv chooses the aims, as the window does. An aim"
        " takes a weighted blend too, such as min:tempo=2,loudness. A project stays as saved unless"
        " one of these is given.",
    )
    rules = parser.add_argument_group(
        "rules",
        "What SeqDiv composes keeps these, or is refused."
        " Balance and even totals hold as far as they can.",
    )
    for option in options_of(Recipe):
        is_rule = any(rule.keyword == option.name for rule in RULES)
        add_flag((rules if is_rule else recipe).add_argument, option)

    export = parser.add_argument_group("export")
    export.add_argument(
        "-o",
        "--output",
        metavar="PATH",
        help="the file to write, or - for standard output; .seqdiv saves a project",
    )
    either = export.add_mutually_exclusive_group()
    for option in options_of(ExportOptions):
        group = either if option.name in ("paths", "replace_root") else export
        # The formats import the options, so the declaration cannot list them.
        choices = {"choices": FORMATS} if option.name == "format" else {}
        add_flag(group.add_argument, option, **choices)
    export.add_argument("--force", action="store_true", help="replace files that exist")


def run(arguments: argparse.Namespace) -> None:
    options = ExportOptions(**given_options(arguments, ExportOptions))
    if options != ExportOptions() and arguments.output is None:
        raise ExportError("The export flags need a file to write. Add -o PATH.")
    given = given_options(arguments, Recipe)
    recipe = Recipe(**given)
    library, saved, remarks, _ = open_given_sources(arguments)
    with report.progress_line() as progress:
        library = with_exclusions(library, recipe.exclude, progress)
    saved = saved and replace(saved, library=library)
    target = _output(arguments, library, options)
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
    """Return the composition: a new one, the saved one, or that reordered or recomposed."""
    if saved is None:
        return _until_interrupted(partial(compose, library, recipe))
    if flags <= {"order", "spacing"}:
        return reordered(saved, recipe) if flags else saved
    return _until_interrupted(partial(recompose, saved, recipe))


def _output(
    arguments: argparse.Namespace, library: Library, options: ExportOptions
) -> FileOutput | StandardOutput | None:
    """Return where -o sends the export."""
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


def _until_interrupted(task: Callable[[Progress], Composition]) -> Composition:
    """Run the task. Ctrl+C ends its search, and keeps the best answer so far if there is one."""
    interrupted = Event()

    def progress(doing: str, done: int = 0, total: int = 0) -> None:
        if interrupted.is_set():
            raise Stopped
        show(doing, done, total)

    usual = signal.signal(signal.SIGINT, lambda *_: interrupted.set())
    try:
        with report.progress_line() as show:
            composition = task(progress)
    except Stopped:
        raise KeyboardInterrupt from None
    finally:
        signal.signal(signal.SIGINT, usual)
    stopped = ("Stopped early; this is the best answer so far.",) if interrupted.is_set() else ()
    return replace(composition, notes=composition.notes + stopped)
