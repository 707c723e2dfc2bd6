"""The list of readers, and the choice of one. Content decides where it can, since endings lie."""

import os
from collections.abc import Collection
from pathlib import Path
from typing import Protocol

import pandas as pd

from seqdiv_gui.errors import SourceError, could_not_open
from seqdiv_gui.model.library.read_options import ReadOptions
from seqdiv_gui.progress import Progress
from seqdiv_gui.sources.music import folder, playlist, xml_library
from seqdiv_gui.sources.reader import File, Table, texts
from seqdiv_gui.sources.tables import delimited, json_records, workbook
from seqdiv_gui.sources.tables.cells import is_list, to_text
from seqdiv_gui.util import shares
from seqdiv_gui.util.app_dirs import SAMPLES
from seqdiv_gui.util.paths import user_path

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


def read_source(source: Source, read_options: ReadOptions, progress: Progress) -> Table:
    """Read a file, a folder, a sample's name or a DataFrame into a table of text."""
    if isinstance(source, pd.DataFrame):
        return _read_dataframe(source)
    text = os.fspath(source)
    path = SAMPLES.get(text) or Path(os.path.abspath(user_path(text)))
    shares.remember(path)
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
        raise SourceError(could_not_open(path, error)) from error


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
