"""The arguments that name sources and say how they are read, the same in every command."""

import argparse
from dataclasses import fields

from seqdiv_gui.cli import WHAT_OPENS
from seqdiv_gui.cli.report import progress_line
from seqdiv_gui.model.library.columns import Kind, Role
from seqdiv_gui.model.library.domain import DOMAINS
from seqdiv_gui.model.library.read_options import DATE_ORDERS, NO_ROLE, SEPARATORS, ReadOptions
from seqdiv_gui.workflows.opening import Opened, open_sources


def add_source_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("sources", nargs="+", metavar="SOURCE", help=WHAT_OPENS)
    parser.add_argument("--json", action="store_true", help="print JSON for a program to read")
    add = parser.add_argument
    add("--analyze", action="store_true", help="measure the tempo and loudness that songs lack")
    add("--taste", metavar="FILE", help="ratings such as 'jazz,5', which give the column taste")
    add = parser.add_argument_group("project", "Otherwise its items are as saved.").add_argument
    add("--refresh", action="store_true", help="read its source again, and keep the edits")
    add("--relink", action="append", metavar="SOURCE", help="the same, from a source that moved")
    add = parser.add_argument_group("reading", "Each corrects what SeqDiv guesses.").add_argument
    for name, choices in (("kind", list(Kind)), ("role", [*Role, NO_ROLE])):
        add(
            f"--{name}",
            dest=f"{name}s",
            action="append",
            default=[],
            type=_pair,
            metavar=f"COLUMN={name.upper()}",
            help=f"one of: {', '.join(choices)}",
        )
    add("--encoding", metavar="NAME", help="such as utf-8 or windows-1251")
    add("--separator", metavar="SIGN", help=f"one character, or: {', '.join(SEPARATORS)}")
    add("--header-row", type=int, metavar="N", help="the header's line, from 1; 0 if there is none")
    add("--decimal", metavar="point|comma", help="the decimal mark")
    add("--date-order", choices=DATE_ORDERS, help="for dates such as 01/02/2024")
    add("--sheet", metavar="NAME|N", help="of a workbook")
    add("--domain", choices=DOMAINS, help="what the items are")


def load_sources(arguments: argparse.Namespace) -> Opened:
    given = {field.name: getattr(arguments, field.name) for field in fields(ReadOptions)}
    given |= {"kinds": dict(arguments.kinds), "roles": dict(arguments.roles)}
    with progress_line() as progress:
        return open_sources(
            arguments.sources,
            ReadOptions(**given),
            arguments.taste,
            progress,
            refresh_from=arguments.relink or ([] if arguments.refresh else None),
            analyze=arguments.analyze,
        )


def _pair(text: str) -> tuple[str, str]:
    column, _, word = text.rpartition("=")
    if not column:
        raise argparse.ArgumentTypeError(f"'{text}' needs a column, an equals sign and a word")
    return column, word
