"""The house rules for music. They hold as far as they can, unless `--allow` lifts them."""

import math
from abc import abstractmethod
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar, NamedTuple

import numpy as np
from numpy.typing import NDArray

from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.model.library.columns import NumberColumn, Role, numbers_of
from seqdiv_gui.model.rules.rule import Condition, Violation
from seqdiv_gui.util.arrays import Ints, Mask, any_of, cumcount
from seqdiv_gui.util.text import shortened

FEW_SONGS = 50
_FEW_ARTISTS = 40
_SHARE_OF_A_SESSION, _SHARE_AMONG_FEW_ARTISTS, _SHARE_OVERALL = 0.3, 0.5, 0.2
_LEAST_CAP = 2
_TAIL_SHARE = 0.03  # of the pool, at each end
_MOST_IN_TAILS = 0.2  # of the placed songs
_LOSSLESS = ".flac", ".wav", ".aif", ".aiff", ".ape", ".wv", ".alac"

Reasons = dict[str, Mask]
"""Rows of the library, by the reason for which they are kept out."""


@dataclass(frozen=True, eq=False)
class HouseRule(Condition):
    """A rule for music that applies by default. What it keeps out depends on the pool."""

    name: ClassVar[str]
    """Its word in `--allow`."""
    text: ClassVar[str]
    title: ClassVar[str]
    """A shorter text, for the window."""
    is_soft = True

    def describe(self) -> str:
        return self.text

    @abstractmethod
    def kept_out(self, placed: Ints, pool: Ints) -> Reasons:
        """Return the rows of the pool that should not join the placed ones."""

    def unwanted(self, placed: Ints, pool: Ints) -> Mask:
        """Return the rows that are kept out for any reason."""
        return any_of(self.kept_out(placed, pool).values(), len(self.library))

    def admits(self, sessions: Solution, position: int, pool: Ints) -> Mask:
        """Return, for each library row, whether it may replace `sessions.items[position]`."""
        return ~self.unwanted(np.delete(sessions.items, position), pool)

    def notes(self, pool: Ints) -> list[str]:
        """Return what the user should know about this pool."""
        return []


class Duplicates(HouseRule):
    name, text = "duplicates", "No song twice"
    title = text

    def kept_out(self, placed: Ints, pool: Ints) -> Reasons:
        song_of = self.library.versions.song_of
        in_pool, is_other = np.zeros((2, len(self.library)), bool)
        in_pool[pool] = True
        ranked = self._best_first[in_pool[self._best_first]]
        is_other[ranked[1:][np.diff(song_of[ranked]) == 0]] = True
        is_other |= np.isin(song_of, song_of[placed], kind="table")
        is_other[placed] = False
        return {"other versions of a song": is_other}

    def violations(self, sessions: Solution, pool: Ints) -> list[Violation]:
        again = np.flatnonzero(cumcount(self.library.versions.song_of[sessions.items]))
        return [
            Violation(
                int(sessions.session_of[n]), f"{self.library.quoted(sessions.items[n])} again"
            )
            for n in again.tolist()
        ]

    @cached_property
    def _best_first(self) -> Ints:
        """The rows of the songs that have several, song by song, and each song's best first."""
        library, song_of = self.library, self.library.versions.song_of
        rows = np.flatnonzero(np.bincount(song_of)[song_of] > 1)
        bitrate = next((c for c in library.columns if "bitrate" in _squeezed(c.name)), None)
        paths = library.by_role(Role.PATH)
        names = [str(name).lower() for name in paths.cells[rows]] if paths else [""] * len(rows)
        sort_keys: list[NDArray[Any]] = [
            song_of[rows],
            Oddities(library).unwanted(rows[:0], np.arange(len(library)))[rows],
            np.array([not name for name in names], bool),
            library.versions.version[rows],
            np.array([not name.endswith(_LOSSLESS) for name in names], bool),
            -bitrate.numbers[rows] if isinstance(bitrate, NumberColumn) else np.zeros(len(rows)),
            numbers_of(library.columns, Role.YEAR)[rows],
            -numbers_of(library.columns, Role.POPULARITY)[rows],
        ]
        return rows[np.lexsort(sort_keys[::-1])]


class Oddities(HouseRule):
    name, text = "oddities", "No skits, snippets, long mixes or other oddities"
    title = "No skits"

    def kept_out(self, placed: Ints, pool: Ints) -> Reasons:
        kinds = self.library.oddities.by_reason
        return {reason: rows for reason, rows in kinds.items() if not is_mostly(rows, pool)}

    def violations(self, sessions: Solution, pool: Ints) -> list[Violation]:
        is_odd = self.unwanted(sessions.items, pool)[sessions.items]
        return [
            Violation(int(sessions.session_of[n]), self.library.quoted(sessions.items[n]))
            for n in np.flatnonzero(is_odd).tolist()
        ]

    def notes(self, pool: Ints) -> list[str]:
        oddities = self.library.oddities
        notes = [
            f"Most of these are {reason}, so those are not kept out."
            for reason, rows in oddities.by_reason.items()
            if is_mostly(rows, pool)
        ]
        if is_mostly(oddities.movements, pool):
            notes.append(
                "Most of these are movements of longer works, and each is placed by itself."
                " To hear a work whole, keep each album together (--together album)."
            )
        return notes


class Limits(NamedTuple):
    """How many songs may have one artist, or one album."""

    in_a_session: int
    overall: int


class Repeats(HouseRule):
    name, text = "repeats", "No artist or album takes over"
    title = "Mixed artists"

    @property
    def labels(self) -> dict[Role, Ints]:
        """Each row's first artist and album as a number, which is -1 where it has none."""
        return {Role.ARTIST: self.library.artist_of, Role.ALBUM: self.library.album_of}

    def limits(self, pool: Ints, placed: float, sessions: int) -> Limits:
        """Return the caps for `placed` songs from this pool, in this number of sessions."""
        artists = np.count_nonzero(np.bincount(self.library.artist_of[pool] + 1)[1:])
        share = _SHARE_OF_A_SESSION if artists >= _FEW_ARTISTS else _SHARE_AMONG_FEW_ARTISTS
        overall = int(_SHARE_OVERALL * placed + 1e-9) if len(pool) >= FEW_SONGS else len(pool)
        in_a_session = math.ceil(share * placed / sessions - 1e-9)
        return Limits(max(in_a_session, _LEAST_CAP), max(overall, _LEAST_CAP))

    def kept_out(self, placed: Ints, pool: Ints) -> Reasons:
        most = self.limits(pool, len(placed), 1).overall
        return {
            f"enough of their {role}": _having_at_least(most, codes, placed)
            for role, codes in self.labels.items()
        }

    def admits(self, sessions: Solution, position: int, pool: Ints) -> Mask:
        limits = self.limits(pool, len(sessions.items), len(sessions))
        beside = sessions.companions(position), np.delete(sessions.items, position)
        crowded = [
            _having_at_least(most, codes, rows)
            for codes in self.labels.values()
            for most, rows in zip(limits, beside, strict=True)
        ]
        return np.asarray(~np.any(crowded, axis=0))

    def violations(self, sessions: Solution, pool: Ints) -> list[Violation]:
        limits = self.limits(pool, len(sessions.items), len(sessions))
        rows, whole = sessions.items, np.zeros_like(sessions.items)
        # Report only the broadest fault: artist before album, and sequence before session.
        for role, word in ((Role.ARTIST, "by"), (Role.ALBUM, "from")):
            for scopes, most in zip((whole, sessions.session_of), limits[::-1], strict=True):
                found = [
                    Violation(
                        None if scopes is whole else int(scopes[n]),
                        f"{count:,} songs {word} {self._label(role, int(rows[n]))}",
                    )
                    for n, count in _labels_over_cap(self.labels[role][rows], scopes, most)
                ]
                if found:
                    return found
        return []

    def _label(self, role: Role, row: int) -> str:
        column = self.library.by_role(role)
        value = column and column.value(row)
        return f"'{shortened(str(value[0] if isinstance(value, list) else value), 40)}'"


@dataclass(frozen=True, eq=False)
class Extremes(HouseRule):
    """Keeps out the lowest and highest values, and makes the search choose from a sample."""

    name, text = "extremes", "Typical songs, not the extremes"
    title = "No extremes"

    columns: tuple[NumberColumn, ...]
    """The numbers that the aims use."""

    def kept_out(self, placed: Ints, pool: Ints) -> Reasons:
        reasons = {}
        for column in self.columns:
            if len(known := pool[~column.missing[pool]]) >= FEW_SONGS:
                low, high = np.quantile(column.numbers[known], [_TAIL_SHARE, 1 - _TAIL_SHARE])
                in_tails = (column.numbers < low) | (column.numbers > high)
                reasons[f"extremes of {column.name}"] = in_tails
        return reasons

    def violations(self, sessions: Solution, pool: Ints) -> list[Violation]:
        return [
            Violation(None, f"{count:,} songs from the {reason}")
            for reason, in_tails in self.kept_out(sessions.items, pool).items()
            if (count := int(in_tails[sessions.items].sum()))
            > max(_MOST_IN_TAILS * len(sessions.items), 1)
        ]


HOUSE_RULES = Duplicates, Oddities, Repeats, Extremes
"""In order of priority: the last is relaxed first."""


def is_mostly(marked: Mask, pool: Ints) -> bool:
    """Return whether more than half of the pool's rows are marked."""
    # Counting all rows is far quicker, and nearly always settles it.
    half = len(pool) / 2
    return bool(np.count_nonzero(marked) > half and np.count_nonzero(marked[pool]) > half)


def playable(rules: Iterable[HouseRule], fixed: Ints, pool: Ints) -> Ints:
    """Return the pool without the duplicates and oddities that these rules keep out."""
    is_out = np.zeros(int(pool.max(initial=0)) + 1, bool)
    for rule in rules:
        if isinstance(rule, Duplicates | Oddities):
            is_out[pool] |= rule.unwanted(fixed, pool)[pool]
    is_out[fixed] = False
    return pool if is_out[pool].all() else pool[~is_out[pool]]


def _having_at_least(count: int, codes: Ints, rows: Ints) -> Mask:
    """Return which of all rows have a label that `count` or more of these rows have."""
    counts = np.bincount(codes[rows] + 1, minlength=codes.max() + 2)
    return np.asarray((counts[codes + 1] >= count) & (codes >= 0))


def _labels_over_cap(codes: Ints, scopes: Ints, most: int) -> Iterator[tuple[int, int]]:
    """Yield an index and the count for each label that occurs more than `most` times in a scope."""
    known = np.flatnonzero(codes >= 0)
    keys = scopes[known] * (codes.max() + 1) + codes[known]
    _, firsts, counts = np.unique(keys, return_index=True, return_counts=True)
    return zip(known[firsts[counts > most]].tolist(), counts[counts > most].tolist(), strict=True)


def _squeezed(name: str) -> str:
    return name.casefold().replace(" ", "").replace("_", "")
