"""Chooses the command, and turns expected failures into a message and exit status 2."""

import argparse
import errno
import io
import os
import sys
from collections.abc import Callable, Sequence
from difflib import get_close_matches
from importlib import import_module
from typing import NoReturn, TextIO

from seqdiv_gui.cli import WHAT_OPENS
from seqdiv_gui.errors import SeqDivError, reason
from seqdiv_gui.util.text import one_line
from seqdiv_gui.version import __version__

_COMMANDS = "inspect", "compose"
"""Each is a module with `add_arguments` and `run`, which is imported only when it is used."""


class _Parser(argparse.ArgumentParser):
    """A parser whose mistakes become a `SeqDivError`, like every other refusal."""

    def __init__(self, prog: str, description: str | None, epilog: str | None = None) -> None:
        # No abbreviations: a flag that is added later would break the scripts that used them.
        super().__init__(prog, description=description, epilog=epilog, allow_abbrev=False)

    def error(self, message: str) -> NoReturn:
        raise SeqDivError(f"{message}. See '{self.prog} --help'.")


def run(argv: Sequence[str], open_window: Callable[[list[str]], int]) -> int:
    """Run a command, or call `open_window` with the sources. Return the exit status."""
    _prepare_streams()
    try:
        try:
            return _dispatch(argv, open_window)
        finally:
            sys.stdout.flush()
    except SeqDivError as error:
        return _refuse(str(error))
    except KeyboardInterrupt:
        return 130
    except OSError as error:
        if error.filename:  # a file's failure has its own message, so this one is a bug
            raise
        _discard(sys.stdout)
        # The reader has left, as `head` does. Windows reports that as an invalid argument.
        if isinstance(error, BrokenPipeError) or (os.name == "nt" and error.errno == errno.EINVAL):
            return 141
        return _refuse(
            f"Could not write to standard output: {reason(error)}. Send it somewhere else."
        )


def _prepare_streams() -> None:
    """Make standard output and standard error exist, and take any letter."""
    for name in ("stdout", "stderr"):
        if (stream := getattr(sys, name)) is None:  # as in a program without a console on Windows
            setattr(sys, name, io.TextIOWrapper(io.BytesIO(), "utf-8", "replace"))
        elif isinstance(stream, io.TextIOWrapper):
            # Windows would write a file or a pipe in its old code page, which lacks most letters.
            has_encoding = stream.isatty() or "PYTHONIOENCODING" in os.environ
            stream.reconfigure(encoding=None if has_encoding else "utf-8", errors="replace")


def _dispatch(argv: Sequence[str], open_window: Callable[[list[str]], int]) -> int:
    if not argv or argv[0] not in _COMMANDS:
        return open_window(_window_sources(argv))
    command = import_module(f"seqdiv_gui.cli.{argv[0]}")
    parser = _Parser(f"seqdiv {argv[0]}", command.__doc__)
    command.add_arguments(parser)
    command.run(parser.parse_intermixed_args(argv[1:]))
    return 0


def _refuse(message: str) -> int:
    try:
        print(f"seqdiv: {one_line(message)}", file=sys.stderr, flush=True)
    except OSError:
        _discard(sys.stderr)
    return 2


def _discard(stream: TextIO) -> None:
    """Redirect a failed stream to nowhere, or Python would fail again when it flushes at exit."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _window_sources(argv: Sequence[str]) -> list[str]:
    """Parse the arguments of plain `seqdiv`, and return the paths that the window should open."""
    parser = _Parser(
        "seqdiv",
        "Turn music into a sequence of channels, or tasks into a sequence of batches.",
        "Without the window: 'seqdiv inspect SOURCE' shows what is read, and 'seqdiv compose"
        " SOURCE' composes. Each has its own --help.",
    )
    parser.add_argument(
        "paths",
        nargs="*",
        metavar="PATH",
        help=f"open the window on {WHAT_OPENS}",
    )
    parser.add_argument("--version", action="version", version=f"seqdiv {__version__}")
    if argv and not os.path.exists(argv[0]) and (near := get_close_matches(argv[0], _COMMANDS)):
        raise SeqDivError(f"There is no command or file '{argv[0]}'. Did you mean '{near[0]}'?")
    return list(parser.parse_args(argv).paths)
