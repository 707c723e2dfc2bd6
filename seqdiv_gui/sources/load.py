"""From the sources that a user names to one library."""

import os
import re
from bisect import bisect_right
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from itertools import accumulate
from pathlib import Path

import numpy as np
import pandas as pd

from seqdiv_gui.errors import SourceError, reason
from seqdiv_gui.model.columns import Kind, Role, Texts
from seqdiv_gui.model.library import Library, find_column
from seqdiv_gui.model.words import MUSIC, one_line
from seqdiv_gui.progress import Progress, silent
from seqdiv_gui.resources import SAMPLES
from seqdiv_gui.sources import delimited, derived, music
from seqdiv_gui.sources.frames import read_frame
from seqdiv_gui.sources.kinds import Draft
from seqdiv_gui.sources.roles import guess_roles
from seqdiv_gui.sources.table import Table, texts

Source = str | os.PathLike[str] | pd.DataFrame

# By suffix. Any other file is tried as delimited text.
READERS: dict[str, Callable[[Path, Progress], Table]] = {
    **dict.fromkeys(music.SUFFIXES, music.read_music),
    **dict.fromkeys(delimited.SUFFIXES, delimited.read_delimited),
}
_URL_OR_DRIVE = re.compile(r"[A-Za-z][A-Za-z0-9+.-]*://|[A-Za-z]:[\\/]|\\\\")


def load(
    sources: Sequence[Source], kinds: Mapping[str, str] | None = None, progress: Progress = silent
) -> Library:
    """`kinds` overrides the guess for the columns that it names."""
    tables = [_read(source, progress) for source in sources]
    for table in tables[1:]:
        if table.headers != tables[0].headers:
            raise SourceError(
                f"{table.source} and {tables[0].source} have different columns."
                " Open them one at a time."
            )
    domain, roles = guess_roles(tables[0].headers)
    drafts = _drafts(tables, roles)
    if domain is MUSIC:
        drafts = derived.with_year_and_decade(drafts)
    chosen = {find_column(drafts, name): _kind(kind) for name, kind in (kinds or {}).items()}

    columns, warnings = [], [warning for table in tables for warning in table.warnings]
    for done, draft in enumerate(drafts):
        progress("Reading columns", done, len(drafts))
        column = draft.read(chosen.get(draft) or draft.guess_kind())
        if doubt := draft.doubt(column):
            row, message = doubt
            column = replace(column, doubt=f"{_place(tables, row)}: {message}")
            warnings.append(column.doubt)
        columns.append(column)
    columns += derived.text_lengths(columns)

    names = map(_name, tables)
    paths = tuple(table.source for table in tables)
    return Library(", ".join(names), domain, tuple(columns), paths, tuple(map(one_line, warnings)))


def _kind(word: str) -> Kind:
    if word.lower() not in list(Kind):
        raise SourceError(f"'{word}' is no kind of column. Choose from {', '.join(Kind)}.")
    return Kind(word.lower())


def _read(source: Source, progress: Progress) -> Table:
    if isinstance(source, pd.DataFrame):
        return read_frame(source)
    text = os.fspath(source)
    path = SAMPLES.get(text) or Path(os.path.abspath(os.path.expanduser(text)))
    try:
        if not text or not path.exists():
            samples = f"The samples are {' and '.join(SAMPLES)}."
            remedy = samples if text.startswith("sample") else "Check the spelling of the path."
            raise SourceError(f"There is no file or folder '{text}'. {remedy}")
        reader = READERS.get(path.suffix.lower(), delimited.read_delimited)
        return (music.read_music if path.is_dir() else reader)(path, progress)
    except OSError as error:
        raise SourceError(
            f"Could not open {path}: {reason(error)}. Check that you may read it."
        ) from error


def _name(table: Table) -> str:
    is_sample = table.source in SAMPLES.values()
    return f"Sample {table.source.stem} (made up)" if is_sample else table.source.name


def _drafts(tables: list[Table], roles: list[Role | None]) -> list[Draft]:
    drafts: dict[str, Draft] = {}
    for index, (header, role) in enumerate(zip(tables[0].headers, roles, strict=True)):
        name = one_line(header).strip() or f"column {index + 1}"
        while name in drafts:
            name = f"{name} ({index + 1})"
        cells = np.concatenate([table.cells[:, index] for table in tables])
        paths = _absolute(tables, index) if role is Role.PATH else None
        drafts[name] = Draft(name, header, role, cells, paths)
    return list(drafts.values())


def _absolute(tables: list[Table], index: int) -> Texts:
    """A relative path counts from its table's folder. Another system's path stays as it is."""
    return texts(
        [
            cell
            if not cell or _URL_OR_DRIVE.match(cell)
            else os.path.normpath(table.source.parent / os.path.expanduser(cell))
            for table in tables
            for cell in table.cells[:, index]
        ]
    )


def _place(tables: list[Table], row: int) -> str:
    """In which file and line a row of the library stands."""
    starts = [0, *accumulate(len(table.cells) for table in tables)]
    index = bisect_right(starts, row) - 1
    return f"{tables[index].source.name}, {tables[index].place(row - starts[index])}"
