"""Reads the files that a recipe excludes: earlier exports, playlists, projects and blocklists."""

import os
import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from seqdiv_gui.errors import SourceError
from seqdiv_gui.model.library.columns import Texts
from seqdiv_gui.model.library.domain import MUSIC
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.library.listed import listed_rows, rows_with_uris
from seqdiv_gui.model.library.read_options import ReadOptions
from seqdiv_gui.model.parsing.headers import without_prefix
from seqdiv_gui.model.parsing.spotify import spotify_uri
from seqdiv_gui.model.recipe.recipe import NEVER_USE
from seqdiv_gui.progress import Progress, silent
from seqdiv_gui.project.file import is_project, open_project
from seqdiv_gui.sources.load import load
from seqdiv_gui.util.arrays import Mask
from seqdiv_gui.util.paths import user_path
from seqdiv_gui.util.text import examples
from seqdiv_gui.workflows import never_use

_LONGEST_LIST_OF_URIS = 2**24  # bytes
_PLAYLIST = re.compile(r"[^.].*\.m3u8?", re.IGNORECASE)
_AFTER_A_NUMBER = r"( .*)?\.(?i:csv|tsv|txt|jsonl?)"
_FIRST_OF_A_SPLIT = re.compile(rf"(?P<start>.* |)0+1{_AFTER_A_NUMBER}")


def with_exclusions(library: Library, names: Iterable[str], progress: Progress = silent) -> Library:
    """Return the library knowing which of its rows each file lists.

    A file that is gone is no fault if a project remembers what it listed.
    """
    for name in names:
        path = user_path(name)
        if name == NEVER_USE:
            known = {
                *library.listed_in.get(name, ()),
                *never_use.rows_with(library, never_use.listed()),
            }
            library = replace(library, listed_in={**library.listed_in, name: tuple(sorted(known))})
        elif name not in library.listed_in or os.path.exists(path):
            exports = _exports_in(path)
            rows = tuple(np.flatnonzero(_listed(library, path, exports, progress)).tolist())
            library = replace(library, listed_in={**library.listed_in, name: rows})
            library = library.having_read(path, *exports)
    return library


def _exports_in(folder: Path) -> list[Path]:
    """Return the playlists and the files of split exports in a folder. A file has none."""
    names = sorted(file.name for file in folder.glob("*")) if os.path.isdir(folder) else []
    starts = {"", *(first["start"] for first in map(_FIRST_OF_A_SPLIT.fullmatch, names) if first)}
    numbered = re.compile(rf"({'|'.join(map(re.escape, starts))})\d\d+{_AFTER_A_NUMBER}")
    return [folder / n for n in names if _PLAYLIST.fullmatch(n) or numbered.fullmatch(n)]


def _listed(library: Library, path: Path, exports: list[Path], progress: Progress) -> Mask:
    """Return which rows are listed in a file, or in a folder's songs and its `exports`."""
    # A stick's playlist knows its untagged copies, and a split export has no songs at all.
    found = [_listed_in_source(library, file, progress) for file in exports]
    try:
        found.append(_listed_in_source(library, path, progress))
    except SourceError:
        if not found:
            raise
    return np.asarray(np.any(found, axis=0))


def _listed_in_source(library: Library, path: Path, progress: Progress) -> Mask:
    if is_project(path):
        saved = open_project(path, progress)
        other, rows = saved.library, saved.solution.items
    elif library.domain is MUSIC and (uris := _spotify_uris(path)):
        return rows_with_uris(library, uris)
    else:
        options = ReadOptions(domain=library.domain.name)
        other = load([path], options, progress)
        if (items := _side_by_side(other, library)) is not None:
            other = load([items], options, progress)
        rows = np.arange(len(other))
    if (listed := listed_rows(library, other, rows)) is None:
        ours = [column.name for column in library.columns if not column.is_derived]
        raise SourceError(
            f"Cannot tell which {library.domain.item.many} {path} lists, since it shares no column"
            f" with {library.name}. Give it a header such as {examples(ours)}."
        )
    return listed


def _side_by_side(table: Library, library: Library) -> pd.DataFrame | None:
    """Return the items of a wide export, which has `title_1`, `title_2` and so on, one to a row."""
    names, by_place = {column.header for column in library.columns}, dict[str, dict[str, Texts]]()
    for column in table.columns:
        name, _, place = (column.header or "").rpartition("_")
        name = name if name in names else without_prefix(name)  # as in the results of an upload
        if place.isdecimal() and name in names and column.header not in names:
            by_place.setdefault(place, {})[name] = column.cells_as_read
    if not by_place:
        return None
    items = pd.concat(map(pd.DataFrame, by_place.values())).fillna("")
    return items[(items != "").any(axis=1)].reset_index(drop=True)


def _spotify_uris(path: Path) -> set[str]:
    """Return the URIs if the file is nothing but Spotify URIs or links, and so no table."""
    with suppress(OSError, ValueError):
        if os.path.isfile(path) and os.path.getsize(path) <= _LONGEST_LIST_OF_URIS:
            data = path.read_bytes()
            encoding = "utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
            words = data.decode(encoding).split()
            if all(word.startswith(("spotify:", "http")) and "," not in word for word in words):
                return set(filter(None, map(spotify_uri, words)))
    return set()
