"""Finds the rows that are versions of one song, and each song's original year."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from seqdiv_gui.model.library.columns import (
    Column,
    LabelColumn,
    NumberColumn,
    Role,
    Texts,
    by_role,
    numbers_of,
)
from seqdiv_gui.model.parsing.song_titles import (
    Version,
    artist_names,
    lines_of,
    mention_a_year,
    parse_title,
    plain_blocks,
    song_names,
)
from seqdiv_gui.util.arrays import Floats, Ints, Mask
from seqdiv_gui.util.factorize import factorized

# Two plain titles are two songs if one is longer by more than this share.
_LONGER, _LONGER_IF_GENERIC, _LONGER_IF_ANONYMOUS = 0.6, 0.1, 0.01
_GENERIC = re.compile(
    r"[ivx\d]*(?:allegr|andant|adagio|largo|lent[oe]|grave|presto|moderato|vivace|m[ei]nuet|scherzo"
    r"|rondo|aria|recitativ|pr(?:e|ae?)lud|fug[au]|gigue|gavotte|sarabande|courante|allemande|overture"
    r"|finale|kyrie|gloria|variation|sonata|etude|nocturne|movement|theme|maintitle|intro|outro"
    r"|interlude|skit|untitled|improvisation|freestyle|medley)"
)
_PLACEHOLDER = re.compile(r"(?:audio)?(?:track|piste|pista|titel|untitled|unknown|song)?\d*")
_ROUNDING = 1.5  # seconds
_FIRST_RECORDS = 1900


@dataclass(frozen=True, eq=False)
class Versions:
    """Which rows are the same song, by title and artist. Each array has an entry for every row."""

    song_of: Ints
    """A code that is equal for the versions of one song."""
    name_of: Ints
    """A code for the title up to its first suffix. Parts, covers and namesakes share it too."""
    version: Ints
    """The row's `Version`, where its song has several rows."""
    year_in_title: Floats


_CACHE: WeakKeyDictionary[Column, Versions] = WeakKeyDictionary()
"""Keyed by the title column, which survives when measuring or rating replaces the library."""


def versions_of(columns: Sequence[Column]) -> Versions:
    if not (titles := by_role(columns, Role.TITLE)):
        rows = np.arange(len(columns[0].cells))
        return Versions(rows, rows, np.zeros_like(rows), np.full(len(rows), np.nan))
    if titles not in _CACHE:
        seconds = numbers_of(columns, Role.DURATION)
        _CACHE[titles] = _find_versions(titles.cells, artist_codes(columns), seconds)
    return _CACHE[titles]


def _find_versions(titles: Texts, artists: Ints, seconds: Floats) -> Versions:
    """Group songs by first artist and title."""
    count, (title_of, distinct) = len(titles), factorized(titles)
    plain = plain_blocks(distinct.tolist())
    lines, name_of, artist_of = lines_of(plain), _codes(song_names(plain))[title_of], artists + 1
    _, pair_of, sizes = np.unique(
        name_of * (artist_of.max() + 1) + artist_of, return_inverse=True, return_counts=True
    )
    # Parsing is slow, so only repeated names and titles with a year are parsed.
    rows = np.flatnonzero((sizes[pair_of] > 1) | np.array(mention_a_year(lines))[title_of])
    needed, which = np.unique(title_of[rows], return_inverse=True)
    parsed = [parse_title(lines[title]) for title in needed.tolist()]
    songs = [title.song for title in parsed]

    def for_each_row(values: Iterable[object], kind: type) -> NDArray[Any]:
        return np.fromiter(values, kind, len(parsed))[which]

    song_of, version, year = np.arange(count), np.zeros(count, np.intp), np.full(count, np.nan)
    version[rows] = for_each_row((title.version for title in parsed), int)
    year[rows] = for_each_row((title.year for title in parsed), float)
    is_anonymous = (artists[rows] < 0) | for_each_row(map(_PLACEHOLDER.fullmatch, songs), bool)
    is_generic = for_each_row(map(_GENERIC.match, songs), bool)
    is_known = for_each_row(songs, bool) & ~(is_anonymous & np.isnan(seconds[rows]))
    found = _split_by_length(
        _codes(songs)[which] * (artist_of.max() + 1) + artist_of[rows],
        np.where(version[rows] == Version.PLAIN, seconds[rows], np.nan),
        np.select([is_anonymous, is_generic], [_LONGER_IF_ANONYMOUS, _LONGER_IF_GENERIC], _LONGER),
    )
    song_of[rows[is_known]] = count + found[is_known]
    return Versions(song_of, name_of, version, year)


def _split_by_length(groups: Ints, seconds: Floats, tolerance: Floats) -> Ints:
    """Split each group at the gaps in its durations, and return new codes. NaN joins the last."""
    order = np.lexsort((seconds, groups))
    starts = np.ones(len(order), bool)
    allowed = np.maximum(tolerance * seconds, _ROUNDING)[order][:-1]
    starts[1:] = (np.diff(groups[order]) != 0) | (np.diff(seconds[order]) > allowed)
    songs = np.empty(len(order), np.intp)
    songs[order] = np.cumsum(starts) - 1
    return songs


def same_songs(columns: Sequence[Column], others: Sequence[Column], rows: Ints) -> Mask:
    """Return which rows of `columns` are versions of a song in these `rows` of `others`.

    The title must agree, and so must the first artist unless `others` names no artist at all.
    """
    count, both = len(columns[0].cells), (columns, others)
    picked = np.r_[np.arange(count), count + rows]
    titles = np.concatenate([t.cells for side in both if (t := by_role(side, Role.TITLE))])[picked]
    seconds = np.concatenate([numbers_of(side, Role.DURATION) for side in both])[picked]
    first_artists = [_first_labels(side, Role.ARTIST, artist_names) for side in both]
    names = np.concatenate(first_artists)[picked]
    artists = _label_codes(names) if names[count:].any() or not names.any() else 0 * picked
    if np.isnan(seconds[count:]).all():  # without durations, let the title alone decide
        seconds[:] = 0
    song_of = _find_versions(titles, artists, seconds).song_of
    return np.isin(song_of[:count], song_of[count:])


def with_original_decade(columns: Sequence[Column]) -> list[Column]:
    """Return the columns with a derived decade moved back to each song's earliest version."""
    decade = by_role(columns, Role.DECADE)
    if not isinstance(decade, NumberColumn) or not decade.is_derived or decade.missing.all():
        return list(columns)
    versions = versions_of(columns)
    known = np.fmin(decade.numbers, versions.year_in_title // 10 * 10)
    earliest = np.full(versions.song_of.max() + 1, np.nan)
    np.fmin.at(earliest, versions.song_of, np.where(known > _FIRST_RECORDS, known, np.nan))
    changed: Mask = earliest[versions.song_of] < decade.numbers
    values, cells = decade.numbers.copy(), decade.cells.copy()
    values[changed] = earliest[versions.song_of[changed]]
    cells[changed] = [f"{value:.0f}" for value in values[changed]]
    corrected = replace(decade, numbers=values, cells=cells)
    return [corrected if column is decade else column for column in columns]


def artist_codes(columns: Sequence[Column]) -> Ints:
    """Return a number for each row's first artist, however that is spelt, or -1 for none."""
    return _label_codes(_first_labels(columns, Role.ARTIST, artist_names))


def album_codes(columns: Sequence[Column]) -> Ints:
    """Return a number for each row's album, in any edition, or -1 for none."""
    return _label_codes(_first_labels(columns, Role.ALBUM, song_names))


def _first_labels(
    columns: Sequence[Column], role: Role, normalise: Callable[[list[str]], list[str]]
) -> Texts:
    """Return each row's first label as `normalise` gives it, or an empty text."""
    found = np.full(len(columns[0].cells), "", object)
    if not (column := by_role(columns, role)) or not (known := ~column.missing).any():
        return found
    if isinstance(column, LabelColumn):
        which, labels = column.codes[column.starts[known]], list(column.labels)
    else:
        which, labels = np.arange(known.sum()), column.cells[known].tolist()
    pairs = zip(normalise(plain_blocks(labels)), labels, strict=True)
    found[known] = np.array([name or label for name, label in pairs], object)[which]
    return found


def _label_codes(labels: Texts) -> Ints:
    codes, distinct = factorized(labels)
    return np.where((distinct == "")[codes], -1, codes)


def _codes(texts: list[str]) -> Ints:
    return factorized(np.array(texts, object))[0]
