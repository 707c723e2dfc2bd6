"""Turns the sources that a user names into one library, choosing a reader for each."""

import os
from collections.abc import Collection, Sequence
from pathlib import Path
from typing import Protocol

import pandas as pd

from seqdiv_gui.errors import SourceError, reason
from seqdiv_gui.model.library.columns import Column, Kind
from seqdiv_gui.model.library.domain import MUSIC
from seqdiv_gui.model.library.library import Library, find_column
from seqdiv_gui.model.library.overrides import with_stand_in
from seqdiv_gui.model.library.read_options import ReadOptions
from seqdiv_gui.progress import Progress, silent
from seqdiv_gui.sources.columns import derived
from seqdiv_gui.sources.columns.kinds import common_kind
from seqdiv_gui.sources.columns.merge import Merge
from seqdiv_gui.sources.columns.part import Part
from seqdiv_gui.sources.music import folder, playlist, xml_library
from seqdiv_gui.sources.reader import File, Table, texts
from seqdiv_gui.sources.tables import delimited, json_records, workbook
from seqdiv_gui.sources.tables.cells import is_list, to_text
from seqdiv_gui.util.app_dirs import SAMPLES
from seqdiv_gui.util.paths import user_path
from seqdiv_gui.util.text import one_line

Source = str | os.PathLike[str] | pd.DataFrame


class Reader(Protocol):
    """The interface of a module that reads one family of file formats."""

    @property
    def SUFFIXES(self) -> Collection[str]: ...  # noqa: N802

    def claims(self, file: File) -> bool:
        """Return whether this reader should read the file."""

    def read(self, file: File) -> Table: ...


READERS: list[Reader] = [folder, workbook, xml_library, playlist, json_records, delimited]
"""The readers in order of precedence: the first that claims a file reads it."""


def load(
    sources: Sequence[Source], read_options: ReadOptions | None = None, progress: Progress = silent
) -> Library:
    """Read the sources, merge their rows and columns, and return them as one library."""
    read_options = read_options or ReadOptions()
    tables = _deduplicate([read_source(source, read_options, progress) for source in sources])
    parts = [Part(table, read_options, progress) for table in tables]
    _check_same_domain(parts)
    for name in read_options.roles:
        find_column([raw for part in parts for raw in part.guessed], name)

    merge = Merge(parts)
    chosen = {
        find_column(merge.merged_columns, n): Kind(k.lower()) for n, k in read_options.kinds.items()
    }
    columns: list[Column] = []
    for done, merged in enumerate(merge.merged_columns):
        progress("Reading the columns", done, len(merge.merged_columns))
        kind = chosen.get(merged) or common_kind(list(merged.raw_columns.values()))
        columns.append(merge.column(merged, kind))
    domain = parts[0].domain
    columns = with_stand_in(columns) if domain is MUSIC else columns
    columns += derived.text_lengths(columns)

    warnings = [warning for part in parts for warning in part.warnings] + merge.warnings
    return Library(
        name=", ".join(map(_display_name, tables)),
        domain=domain,
        columns=tuple(columns),
        sources=tuple(table.source for table in tables),
        warnings=tuple(map(one_line, warnings)),
        read_options=read_options,
        read_as={
            name: value for table in reversed(tables) for name, value in table.read_as.items()
        },
        sheets=tuple(dict.fromkeys(sheet for table in tables for sheet in table.sheets)),
        records=merge.records(),
        non_songs=merge.non_songs(),
    )


def _deduplicate(tables: list[Table]) -> list[Table]:
    """Drop the tables that repeat an earlier file. A DataFrame has no file and is always kept."""
    keys = [table.source.resolve() if table.source.exists() else table for table in tables]
    return [table for index, table in enumerate(tables) if keys[index] not in keys[:index]]


def _check_same_domain(parts: list[Part]) -> None:
    """Refuse a mix of music and tasks."""
    for part in parts:
        if part.domain is not parts[0].domain:
            raise SourceError(
                f"{parts[0].table.source} holds {parts[0].domain.item.many}, and"
                f" {part.table.source} holds {part.domain.item.many}. Open them one at a time,"
                " or say what both hold (--domain)."
            )


def _display_name(table: Table) -> str:
    is_sample = table.source in SAMPLES.values()
    return f"Sample {table.source.stem} (made up)" if is_sample else table.source.name


def read_source(source: Source, read_options: ReadOptions, progress: Progress) -> Table:
    """Read a file, a folder, a sample's name or a DataFrame into a table of text."""
    if isinstance(source, pd.DataFrame):
        return _read_dataframe(source)
    text = os.fspath(source)
    path = SAMPLES.get(text) or Path(os.path.abspath(user_path(text)))
    try:
        if not text or not path.exists():
            samples = f"The samples are {' and '.join(SAMPLES)}."
            remedy = samples if text.startswith("sample") else "Check the spelling of the path."
            raise SourceError(f"There is no file or folder '{text}'. {remedy}")
        if not (path.is_file() or path.is_dir()):  # reading it might never end
            raise SourceError(f"{path} is a device or a pipe. Save its content as a file.")
        file = File(path, read_options, progress)
        return next(reader for reader in READERS if reader.claims(file)).read(file)
    except OSError as error:
        raise SourceError(
            f"Could not open {path}: {reason(error)}. Check that you may read it."
        ) from error


def _read_dataframe(frame: pd.DataFrame) -> Table:
    """Convert a DataFrame to the table that its CSV file would give."""
    if frame.empty:
        raise SourceError("The DataFrame is empty. It needs a row for each song or task.")
    columns, lists = [], set()
    for index, (_, series) in enumerate(frame.items()):
        values = series.tolist()
        columns.append(texts(map(to_text, values)))
        columns[-1][series.isna().to_numpy()] = ""
        if series.dtype == object and any(map(is_list, values)):
            lists.add(index)
    # Its relative paths are resolved against the working directory.
    source, headers = Path.cwd() / "DataFrame", list(map(str, frame.columns))
    return Table(source, headers, columns, lists=frozenset(lists), typed=True)
