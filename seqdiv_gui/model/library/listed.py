"""Finds a library's items in another library, such as an earlier export of it."""

from collections.abc import Sequence

import numpy as np

from seqdiv_gui.model.library.columns import Column, Role, is_identifier
from seqdiv_gui.model.library.domain import MUSIC
from seqdiv_gui.model.library.library import Library, matching_column
from seqdiv_gui.model.library.task_columns import PROLIFIC_GROUP
from seqdiv_gui.model.library.versions import same_songs
from seqdiv_gui.model.parsing.headers import without_prefix
from seqdiv_gui.model.parsing.spotify import spotify_uri
from seqdiv_gui.util.arrays import Ints, Mask
from seqdiv_gui.util.text import folded

_ROWS_TO_SAMPLE = 50


def listed_rows(library: Library, other: Library, rows: Ints) -> Mask | None:
    """Return which rows of `library` occur among these rows of `other`.

    Return None if the two share no column to match them by.
    """
    shared = [
        (ours, theirs)
        for ours in library.columns
        if not ours.is_derived
        and ours.name.upper() != PROLIFIC_GROUP  # each upload numbers its groups afresh
        and (theirs := _counterpart(ours, library, other, rows))
    ]
    if library.domain is MUSIC:
        by_role = {ours.role: (ours, theirs) for ours, theirs in shared}
        found = [_agreeing([by_role[Role.PATH]], rows)] if Role.PATH in by_role else []
        if Role.TITLE in by_role:
            found.append(same_songs(library.columns, other.columns, rows))
        if found:
            return np.asarray(np.any(found, axis=0))
    texts = [pair for pair in shared if pair[0] is library.task_columns.text]
    for pair in [pair for pair in shared if _is_unique_id(pair[0])]:
        found_by_id = _agreeing([pair], rows)
        if 2 * _agreeing([pair, *texts], rows).sum() >= found_by_id.sum():
            return found_by_id
        shared.remove(pair)  # the texts disagree, so this ID is only a row number
    return _agreeing(shared, rows) if shared else None


def rows_with_uris(library: Library, uris: set[str]) -> Mask:
    """Return the rows that name one of these Spotify tracks in any column."""
    found = np.zeros(len(library), bool)
    for column in library.columns:
        some = column.cells[~column.missing][:_ROWS_TO_SAMPLE]
        if any(spotify_uri(cell.strip()) for cell in some):
            found |= [spotify_uri(cell.strip()) in uris for cell in column.cells]
    return found


def _counterpart(column: Column, library: Library, other: Library, rows: Ints) -> Column | None:
    """Return the column of `other` that corresponds to this one, if it has values in `rows`."""
    found = matching_column(other.columns, column.name)
    if library.domain is MUSIC:
        found = (column.role and other.by_role(column.role)) or found
    else:
        # Uploads and platforms' results rename `id` to META_id, Input.id or data.id, and may add
        # an `id` of their own.
        name, ours = without_prefix(column.name).casefold(), {c.name for c in library.columns}
        renamed = [
            theirs
            for theirs in other.columns
            if without_prefix(theirs.name).casefold() == name and theirs.name not in ours
        ]
        found = renamed[0] if renamed else found
    return found if found and not found.is_derived and not found.missing[rows].all() else None


def _is_unique_id(column: Column) -> bool:
    return is_identifier(column.name) and len(set(column.cells)) == len(column.cells)


def _agreeing(pairs: Sequence[tuple[Column, Column]], rows: Ints) -> Mask:
    """Return which of our rows equal one of the other library's `rows` in all these pairs."""
    ours, theirs = zip(*pairs, strict=True)
    all_rows, are_ids = np.arange(len(ours[0].cells)), [is_identifier(c.name) for c in ours]
    listed = set(_keys(theirs, are_ids, rows)) - {("",) * len(pairs)}
    return np.array([key in listed for key in _keys(ours, are_ids, all_rows)], bool)


def _keys(columns: Sequence[Column], are_ids: Sequence[bool], rows: Ints) -> list[tuple[str, ...]]:
    def values(column: Column, is_id: bool) -> list[str]:
        if column.role is Role.PATH:  # as found on the disk, however it was written
            return [str(column.value(row) or "") for row in rows.tolist()]
        # An export for a spreadsheet puts an apostrophe before what could pass for a formula.
        plain = str.strip if is_id else folded
        return [plain(cell).removeprefix("'") for cell in column.cells_as_read[rows]]

    return list(zip(*map(values, columns, are_ids), strict=True))
