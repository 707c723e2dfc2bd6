"""The command line's arguments: flags made from declared options, and those that open sources."""

import argparse
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from seqdiv_gui.cli import WHAT_OPENS
from seqdiv_gui.cli.report import progress_line
from seqdiv_gui.model.library.read_options import ReadOptions
from seqdiv_gui.util.options import Option, options_of
from seqdiv_gui.workflows.opening import Opened, open_sources


def add_flag(add_argument: Callable[..., object], option: Option, **overrides: object) -> None:
    """Add an option's flag. Its value is None where it is not given, whatever the default."""
    settings: dict[str, object] = {"dest": option.name, "default": None, "help": _help(option)}
    if option.annotation is bool:
        settings["action"] = argparse.BooleanOptionalAction if option.default else "store_true"
    else:
        settings |= {"metavar": option.metavar, "choices": option.choices, "type": option.parse}
    if option.annotation in (int, float):
        settings["type"] = option.annotation
    elif option.annotation == Sequence[str]:
        settings["action"] = "append"
    elif option.annotation == Mapping[str, str]:
        settings |= {"action": "append", "type": _pair}
    elif option.annotation == tuple[str, str]:
        settings["nargs"] = 2
    add_argument(option.flag, **settings | overrides)


def given_options(arguments: argparse.Namespace, declaring: type) -> dict[str, Any]:
    """Return the options of a class whose flags were given, as its keywords."""
    given = {}
    for option in options_of(declaring):
        if (value := getattr(arguments, option.name)) is not None:
            is_pairs = option.annotation == Mapping[str, str]
            given[option.name] = dict(value) if is_pairs else value
    return given


def add_source_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the arguments that every command has."""
    add = parser.add_argument
    add("sources", nargs="+", metavar="SOURCE", help=WHAT_OPENS)
    add("--json", action="store_true", help="print JSON for a program to read")
    add("--analyze", action="store_true", help="measure the songs: sound, energy, key and more")
    add("--taste", metavar="FILE", help="ratings such as 'jazz,5', which give the column taste")
    add = parser.add_argument_group("project", "Otherwise its items are as saved.").add_argument
    add("--refresh", action="store_true", help="read its source again, and keep the edits")
    add("--relink", action="append", metavar="SOURCE", help="the same, from a source that moved")
    reading = parser.add_argument_group("reading", "Each corrects what SeqDiv guesses.")
    for option in options_of(ReadOptions):
        add_flag(reading.add_argument, option)


def open_given_sources(arguments: argparse.Namespace) -> Opened:
    with progress_line() as progress:
        return open_sources(
            arguments.sources,
            ReadOptions(**given_options(arguments, ReadOptions)),
            progress,
            taste=arguments.taste,
            refresh_from=arguments.relink or ([] if arguments.refresh else None),
            analyze=arguments.analyze,
        )


def _help(option: Option) -> str:
    if option.annotation == Sequence[str]:
        return f"{option.help}; may be repeated"
    if option.default is None or option.default is False:
        return option.help
    return f"{option.help}; default: {'yes' if option.default is True else option.default}"


def _pair(text: str) -> tuple[str, str]:
    column, _, word = text.rpartition("=")
    if not column:
        raise argparse.ArgumentTypeError(f"'{text}' needs a column, an equals sign and a word")
    return column, word
