"""Values that span several columns: key and mode, folder and file name, a song's artists."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from seqdiv_gui.model.library.columns import Role
from seqdiv_gui.model.parsing.keys import NOTES, camelot
from seqdiv_gui.sources.columns.raw_column import Distinct, RawColumn
from seqdiv_gui.sources.columns.roles import holds_audio_paths, normalise_header
from seqdiv_gui.sources.reader import texts

NO_PITCH = "-1"
"""Spotify's pitch class for a song whose key is unknown."""
_MODES = {"1": "", "major": "", "maj": "", "0": "m", "minor": "m", "min": "m"}
_NOTE_OF_CLASS = {str(pitch): note for pitch, note in enumerate(NOTES)}
_FOLDER_HEADERS = {"path", "filepath", "folder", "folderpath", "directory", "dir", "location"}


def join_paired(column: RawColumn, columns: Sequence[RawColumn]) -> RawColumn:
    """Return the column with `combined` set, if other columns are needed to read it."""
    others = [other for other in columns if other is not column and len(other.sample)]
    if column.role is Role.KEY:
        mode = next(
            (other for other in others if normalise_header(other.name) in ("mode", "scale")), None
        )
        if mode and _holds_notes(column):
            return replace(column, combined=_join_cells(column, mode, _join_key))
    elif column.role is Role.ARTIST:
        if count := next(filter(_counts_artists, others), None):
            return replace(column, combined=_join_cells(column, count, _separate_artists))
        # YouTube Music gives each artist a column: Artist Name 1, Artist Name 2.
        further = re.compile(re.escape(normalise_header(column.name).removesuffix("1")) + "[2-9]")
        for other in others:
            if further.fullmatch(normalise_header(other.name)):
                so_far = replace(column, distinct=column.combined or column.distinct)
                column = replace(column, combined=_join_cells(so_far, other, _join_artists))
    elif column.role is Role.PATH and len(column.sample):
        names = [c for c in (column, *others) if holds_audio_paths(c) and not _has_folders(c)]
        folders = [c for c in (column, *others) if _has_folders(c) and not holds_audio_paths(c)]
        folders = [folder for folder in folders if normalise_header(folder.name) in _FOLDER_HEADERS]
        if names and folders and column in (names[0], folders[0]):
            return replace(column, combined=_join_cells(folders[0], names[0], _join_path))
    return column


def _join_cells(first: RawColumn, second: RawColumn, join: Callable[[str, str], str]) -> Distinct:
    """Join two columns row by row, calling `join` once for each distinct pair of texts."""
    (left, left_codes), (right, right_codes) = first.distinct, second.distinct
    pairs, codes = np.unique(left_codes * len(right) + right_codes, return_inverse=True)
    return Distinct(texts(map(join, left[pairs // len(right)], right[pairs % len(right)])), codes)


def _holds_notes(column: RawColumn) -> bool:
    """Return whether at least half of the sample's cells give a key once they have a mode."""
    return bool(np.mean([bool(_join_key(text, "1")) for text in column.sample] or [False]) >= 0.5)


def _join_key(note: str, mode: str) -> str:
    """Return the Camelot code for a note and a mode, or an empty string.

    Spotify gives a pitch class from 0 for C, and a mode of 1 for major.
    """
    note = _NOTE_OF_CLASS.get(note.removesuffix(".0"), note)
    ending = _MODES.get(mode.lower().removesuffix(".0"))
    if not camelot(f"{note}m"):  # it has its mode already, or is no key
        return camelot(note)
    return "" if ending is None else camelot(note + ending)


def _counts_artists(column: RawColumn) -> bool:
    """Return whether a column shows how many artists a song has, by a count or by their URIs."""
    is_count = normalise_header(column.name) == "artistcount"
    return is_count or column.sample[0].startswith("spotify:artist:")


def _separate_artists(names: str, count: str) -> str:
    """Replace the commas between artists by semicolons, if `count` confirms their number.

    Only a count, or a list of URIs, tells two artists from Tyler, The Creator.
    """
    parts = re.split(r"(?<!\\), ", names)
    is_confirmed = str(len(parts)) == count or len(parts) == count.count("spotify:")
    return "; ".join(parts) if is_confirmed else names


def _join_artists(first: str, second: str) -> str:
    return "; ".join(filter(None, [first, second]))


def _has_folders(column: RawColumn) -> bool:
    return any("/" in text or "\\" in text for text in column.sample[:50])


def _join_path(folder: str, name: str) -> str:
    """Join a folder and a file name with the kind of slash that the folder uses."""
    slash = "" if folder.endswith(("/", "\\")) or not folder else "\\" if "\\" in folder else "/"
    return name and folder + slash + name
