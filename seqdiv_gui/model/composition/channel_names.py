"""Names channels as a person would, such as "Calm soul" or "90s rock", with no name repeated."""

from bisect import bisect
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import chain, count

import numpy as np

from seqdiv_gui.model.composition.titles import MAJORITY, labels_of, majority_label, shared_trait
from seqdiv_gui.model.library.columns import Dimension, LabelColumn, NumberColumn, Role, numbers_of
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.recipe.presets import energy_of
from seqdiv_gui.util.arrays import Floats, Ints, evenly_sampled
from seqdiv_gui.util.text import capitalised, one_line, shortened

_SAMPLE_OF_A_CHANNEL, _SAMPLE_OF_THE_LIBRARY = 200, 2000
_MOODS = "calm", "mellow", "mid-energy", "lively", "high-energy"
_MOOD_BOUNDS = 0.24, 0.41, 0.59, 0.76
"""Shares of the library that are calmer. A curve's five targets fall between them."""
_MIXED_MOODS = 0.35
_PACES, _PACE_BOUNDS = ("slow", "mid-tempo", "upbeat", "fast"), (92, 114, 138)
_MIXED_PACES = 1.25
_SHARE_IN_A_PAIR = 0.4
"""The share of a channel that each of two styles needs in order to be named."""
_LONGEST_ARTIST = 24
_NAMED_IN_WORDS = (
    *(Role.STYLE, Role.GENRE, Role.DECADE, Role.ARTIST, Role.ALBUM),
    *(Role.ENERGY, Role.LOUDNESS, Role.SOUND),
)


class ChannelNames:
    """Names channels from their songs, and caches the candidate names of each."""

    def __init__(
        self, library: Library, similar: Sequence[Dimension], scored: Sequence[Dimension]
    ) -> None:
        """`scored` has the columns of both aims, and `similar` those of a Similar Intra."""
        self.inputs = library, similar, scored
        self._library, self._similar = library, similar
        self._choices_by_rows: dict[tuple[int, ...], list[str]] = {}
        self._roles = {column.role for column in scored}
        energy = energy_of(library)
        self._energy = energy if isinstance(energy, NumberColumn) else None
        decades = library.by_role(Role.DECADE)
        self._has_many_decades = isinstance(decades, NumberColumn) and decades.spread > 0
        self._goes_by_energy = any(energy and column.name == energy.name for column in scored)

    def distinct_names(self, sessions: Sequence[Sequence[int]], given: Sequence[str]) -> list[str]:
        """Return each session's name. One that is `given` stays, and no other repeats it."""
        names, taken = list(given), {name.casefold() for name in given}
        for index, rows in enumerate(sessions):
            if not names[index]:
                choices = map(one_line, self._choices(rows))
                best = next(choices, f"Channel {index + 1}")
                every = chain([best], choices, (f"{best} ({n})" for n in count(2)))
                names[index] = next(name for name in every if name.casefold() not in taken)
                taken.add(names[index].casefold())
        return names

    def numbered(self, index: int, rows: Sequence[int]) -> str:
        """Return a name that ends in the session's number, and so is unique without comparing."""
        return one_line(f"{next(self._choices(rows), 'Channel')} {index + 1}")

    def _choices(self, session: Sequence[int]) -> Iterator[str]:
        """Return the names that would suit these rows, the best first."""
        rows = tuple(evenly_sampled(session, _SAMPLE_OF_A_CHANNEL))
        if rows and rows not in self._choices_by_rows:
            self._choices_by_rows[rows] = list(self._names_for(np.array(rows, np.intp)))
        return iter(self._choices_by_rows.get(rows, ()))

    def _names_for(self, rows: Ints) -> Iterator[str]:
        kind, similar = self._music_kind(rows), {column.role: column for column in self._similar}
        artist, album = self._shared(Role.ARTIST, rows), self._shared(Role.ALBUM, rows)
        yield from filter(
            None, [album * (Role.ALBUM in similar), artist * (Role.ARTIST in similar)]
        )
        for column in self._similar:
            is_in_words = column.role in _NAMED_IN_WORDS or column is self._energy
            if not is_in_words and (trait := shared_trait(column, rows.tolist())):
                yield f"{trait} {kind}".strip()
        mood, decade = self._mood(rows), self._decade(rows)
        # A calm song often has a fast tempo on paper, and "upbeat" would then belie the mood.
        pace = "" if self._goes_by_energy and Role.TEMPO not in self._roles else self._pace(rows)
        # What the aims went by comes first. The rest only tells namesakes apart.
        is_worth_saying = self._goes_by_energy and not (kind and mood == _MOODS[2])
        adjective = mood * is_worth_saying or pace * (Role.TEMPO in self._roles)
        era = decade * (Role.DECADE in self._roles)
        decade = decade if self._has_many_decades else era
        pairs = [(adjective * (not (era and kind)), era), (adjective, era), (adjective, decade)]
        for words in [*pairs, (mood, era), (pace, era), (mood, decade), (pace, decade)]:
            if kind or any(words):
                yield capitalised(" ".join(filter(None, [*words, kind or "mix"])))
        yield from filter(None, [artist, album, self._leading_artists(rows)])

    def _music_kind(self, rows: Ints) -> str:
        """Return what music it is, as in the middle of a sentence: "rock", or "rock and soul"."""
        style, genres = self._shared(Role.STYLE, rows), self._labels(Role.GENRE, rows)
        genre = majority_label(genres, len(rows))
        # "Techno" says more than "dance", but "album rock" no more than "rock".
        is_plain = genre.isalpha() and genres.count(genre) == len(rows)
        if genre and (is_plain or Role.GENRE in self._roles or not style):
            return shortened(genre if genre.isupper() and len(genre) < 5 else genre.lower(), 30)
        common = Counter(self._labels(Role.STYLE, rows)).most_common(2)
        is_a_pair = len(common) == 2 and common[1][1] >= _SHARE_IN_A_PAIR * len(rows)
        return style or " and ".join(name for name, _ in common if is_a_pair)

    @cached_property
    def _library_energies(self) -> Floats:
        assert self._energy
        known = self._energy.numbers[~self._energy.missing]
        return np.sort(evenly_sampled(known, _SAMPLE_OF_THE_LIBRARY))

    def _mood(self, rows: Ints) -> str:
        """Return a word for the rows' energy relative to the library, or "" if it is mixed."""
        if not (energy := self._energy) or energy.missing[rows].mean() > 1 - MAJORITY:
            return ""
        known, values = self._library_energies, energy.numbers[rows[~energy.missing[rows]]]
        ranks = np.searchsorted(known, values) + np.searchsorted(known, values, "right")
        low, middle, high = np.quantile(ranks / (2 * len(known)), [0.2, 0.5, 0.8])
        is_clear = self._goes_by_energy or high - low <= _MIXED_MOODS
        return _MOODS[bisect(_MOOD_BOUNDS, middle)] if is_clear else ""

    def _pace(self, rows: Ints) -> str:
        tempos = numbers_of(self._library.columns, Role.TEMPO)[rows]
        if (tempos > 0).mean() < MAJORITY:
            return ""
        low, middle, high = np.quantile(tempos[tempos > 0], [0.2, 0.5, 0.8])
        return _PACES[bisect(_PACE_BOUNDS, middle)] if high <= _MIXED_PACES * low else ""

    def _decade(self, rows: Ints) -> str:
        decades = numbers_of(self._library.columns, Role.DECADE)[rows]
        years = [decade for decade in decades.tolist() if decade > 0]
        return majority_label(
            [f"{y % 100 if 1930 <= y < 2000 else y:.0f}s" for y in years], len(rows)
        )

    def _shared(self, role: Role, rows: Ints) -> str:
        return shortened(majority_label(self._labels(role, rows), len(rows)), 30)

    def _leading_artists(self, rows: Ints) -> str:
        counts = Counter(self._labels(Role.ARTIST, rows))
        names = [name for name, _ in counts.most_common() if len(name) <= _LONGEST_ARTIST][:2]
        if len(counts) > len(names) > 0:
            return f"{', '.join(names)} and more"
        return " and ".join(names)

    def _labels(self, role: Role, rows: Ints) -> list[str]:
        column = self._library.by_role(role)
        return labels_of(column, rows) if isinstance(column, LabelColumn) else []
