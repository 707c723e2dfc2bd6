"""Finds what a listener would skip: skits, speech, snippets, mixes, carols and junk values."""

import re
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from seqdiv_gui.model.library.columns import (
    Column,
    LabelColumn,
    NumberColumn,
    Role,
    by_role,
    numbers_of,
)
from seqdiv_gui.model.parsing.song_titles import plain_blocks
from seqdiv_gui.util.arrays import Mask

_SHORTEST, _SHORT, _LONG, _LONGEST = 60, 100, 480, 900  # seconds
_SLOWEST, _FASTEST = 50, 215  # BPM
_EARLIEST, _LATEST = 1000, 2100
_FIRST_REISSUES = 1990
_MOSTLY_SPEECH = 0.85  # of Spotify's speechiness, in which dense rap reaches 0.8
SPEECHINESS = "speechiness", "spch"

# Each pattern is a list of alternatives that begin with a letter, which `re` scans for quickly.
_SKIT = re.compile(
    r"(?:skit|interlud(?:e|io)|intermission|dialogue|snippet|voicemail|интерлюдия)\b"
    r"|(?:intro|outro|интро)(?<!with intro)\b(?=[ \d]*(?:$|[()\[\]]|- ))"
    r"|intro(?<![^\n]intro)(?:duction$|:)",
    re.MULTILINE,
)
_SPEECH = re.compile(
    r"(?:chapter|kapitel|chapitre|capitulo|capitolo|hoofdstuk|глава|episode) \d"
    r"|(?:spoken|commentary|narration|interview)\b(?! for)"
)
_SPEECH_GENRE = re.compile(
    r"comedy|spoken|speech|poetry|audio ?book|podcast|hor(?:spiel|buch)|sound effects|dj tools"
)
_CHRISTMAS = re.compile(
    r"christmas|x-?mas\b|santa (?:claus|baby)|jingle bell|silent night|holy night|sleigh ride"
    r"|silver bells|red.nosed|mistletoe|fairytale of new york|santa tell|stille nacht"
    r"|let it snow|winter wonderland|drummer boy|deck the hall|frosty the|first noel"
    r"|joyeux noel|de noel|papa noel|navidad|weihnacht|kerst(?:mis|lied|feest)|natale\b|рождеств"
)
_CHRISTMAS_GENRE = re.compile(f"{_CHRISTMAS.pattern}|holiday")
_OUTTAKE = re.compile(
    r"(?:live|en vivo|en directe?o?|ao vivo|demo|instrumental|karaoke|a ?cappella|sped up|slowed"
    r"|chop(?:ped|notslop)|take \d+|reprise|excerpt|rehearsal"
    r"|(?:backing|performance|studio) track)\b"
)
_REISSUE = re.compile(r"re-?master|best of|greatest|anthology|collection|essential|anniversary")
_MOVEMENT = re.compile(
    r"allegr|andant|adagio|largo\b|presto\b|moderato|menuet|scherzo|vivace|movement|mvt\b"
)
_BEFORE_A_SUFFIX = re.compile(r"^(?:(?! - )[^(\[\n])*", re.MULTILINE)


class OddityFinder:
    """Finds each kind of oddity in a library's rows when it is first asked for."""

    def __init__(self, columns: Sequence[Column]) -> None:
        self._columns, self._count = columns, len(columns[0].cells)

    @cached_property
    def by_reason(self) -> dict[str, Mask]:
        """The rows that do not belong in a playlist, by a description of the reason."""
        seconds, tempos, years = (
            numbers_of(self._columns, role) for role in (Role.DURATION, Role.TEMPO, Role.YEAR)
        )
        spoken = self._in_title(_SPEECH) | self._in_label(Role.GENRE, _SPEECH_GENRE)
        christmas = self._in_title(_CHRISTMAS) | self._in_label(Role.ALBUM, _CHRISTMAS)
        return {
            "skits and interludes": self._in_title(_SKIT),
            "spoken word": spoken | self._sounds_like_speech(),
            "snippets under a minute": (seconds > 0) & (seconds < _SHORTEST),
            "tracks over 15 minutes": seconds > _LONGEST,
            "Christmas songs": christmas | self._in_label(Role.GENRE, _CHRISTMAS_GENRE),
            "songs with an unlikely tempo": (tempos < _SLOWEST) | (tempos > _FASTEST),
            "songs with an unlikely year": (years < _EARLIEST) | (years > _LATEST),
        }

    @cached_property
    def outtakes(self) -> Mask:
        """The live takes, demos and the like, which few would choose first."""
        return _matching_lines(
            [_BEFORE_A_SUFFIX.sub("", block) for block in self._titles], _OUTTAKE, self._count
        )

    @cached_property
    def unusual_lengths(self) -> Mask:
        """The songs that are short or long enough for many listeners to skip."""
        seconds = numbers_of(self._columns, Role.DURATION)
        return (seconds < _SHORT) | (seconds > _LONG)

    @cached_property
    def reissues(self) -> Mask:
        """The rows whose decade may well be that of a remaster or a compilation."""
        years, decades = (numbers_of(self._columns, role) for role in (Role.YEAR, Role.DECADE))
        is_reissue = self._in_title(_REISSUE) | self._in_label(Role.ALBUM, _REISSUE)
        return np.asarray(is_reissue & (years >= _FIRST_REISSUES) & ~(decades + 10 <= years))

    @cached_property
    def movements(self) -> Mask:
        """The movements of classical works."""
        return self._in_title(_MOVEMENT)

    @cached_property
    def _titles(self) -> list[str]:
        titles = by_role(self._columns, Role.TITLE)
        return plain_blocks(titles.cells.tolist()) if titles else []

    def _in_title(self, pattern: re.Pattern[str]) -> Mask:
        return _matching_lines(self._titles, pattern, self._count)

    def _in_label(self, role: Role, pattern: re.Pattern[str]) -> Mask:
        column = by_role(self._columns, role)
        if not (isinstance(column, LabelColumn) and column.labels):
            return np.zeros(self._count, bool)
        fits = _matching_lines(plain_blocks(column.labels), pattern, len(column.labels))
        # One stray tag among several says little.
        counts = np.bincount(column.row_of, fits[column.codes], self._count)
        return np.asarray(2 * counts > column.sizes)

    def _sounds_like_speech(self) -> Mask:
        for column in self._columns:
            if column.name.casefold() in SPEECHINESS and isinstance(column, NumberColumn):
                scale = 100 if (column.numbers > 1).any() else 1
                return column.numbers > _MOSTLY_SPEECH * scale
        return np.zeros(self._count, bool)


def _matching_lines(blocks: list[str], pattern: re.Pattern[str], count: int) -> Mask:
    """Return which of the `count` lines in these blocks have a match that begins a word."""
    found, line = np.zeros(count, bool), 0
    for block in blocks:
        scanned = 0
        for match in pattern.finditer(block):
            start = match.start()
            line, scanned = line + block.count("\n", scanned, start), start
            found[line] |= not block[start - 1 : start].isalpha()
        line += block.count("\n", scanned) + 1
    return found
