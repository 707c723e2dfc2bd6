"""Reads what a song's title says besides its name: which version it is, and of which year."""

import math
import re
from collections.abc import Iterable, Sequence
from enum import IntEnum
from typing import NamedTuple

from seqdiv_gui.util.text import without_accents


class Version(IntEnum):
    """The kinds of recording of one song, the most preferred first."""

    PLAIN = 0
    REISSUE = 1
    """The studio recording, in another edition or with its guests named."""
    RERECORDING = 2


class Title(NamedTuple):
    song: str
    """The title without its version suffixes, which is equal for all versions of a song."""
    version: Version
    year: float
    """The year of the recording, or NaN if the title gives none."""


_LINES_IN_A_BLOCK = 2000
_RERECORDING = re.compile(
    r"\b(?:live|en (?:vivo|directo|directe|public)|ao vivo|dal vivo|in concert|unplugged|acoustic"
    r"|acustic[ao]|акустика|r(?:e-?)?mi?x(?:ed)?|rework|dub|vip|bootleg|flip|demo|instrumental"
    r"|a ?cappella|karaoke|sped up|slowed|screwed|take \d+|alt(?:ernate|ernative)?|sessions?"
    r"|re-?recorded|reprise|(?:club|extended|dance|12\W*) mix)\b"
)
_REISSUE = re.compile(
    r"\b(?:re-?master\w*|mono|stereo|deluxe|version|versao|versione|edit|edited|edition|mix|single"
    r"|album|original|extended|bonus|explicit|clean|amended|official|audio|video|lyrics?|hd|feat|featuring|ft"
    r"|prod|produced by|recorded|recording|soundtrack)\b|^\W*(?:with |from |\d{4}\W*$)"
)
_SUFFIX = re.compile(r"[(\[][^()\[\]]*[)\]]?| [-–—] (?:(?! [-–—] )[^(\[])*| f(?:ea)?t\.? [^(\[]*")
_ANY_SUFFIX = re.compile(r"(?<=[^\n])(?:[(\[]| [-–—] | f(?:ea)?t\.? )[^\n]*")
_GUESTS = re.compile(
    r"(?<=[^\n])(?:[,;]|[ (](?:f(?:ea)?t\.?|featuring|[&/x+]|and|vs\.?|with) )[^\n]*"
)
_ARTICLE = re.compile(r"^the (?=\w)", re.MULTILINE)
_NO_LETTER = re.compile(r"[^\w\n\u0300-\u036f\u0900-\u0dff\u0e00-\u0eff\u3099\u309a]+")
_YEAR = re.compile(r"[12](?<!\w.)(?:(?<=1)9|(?<=2)0)\d\d\b")  # `re` scans quickly for [12]
_PART = re.compile(r"\b(?:part|pt)\.? ?(?:\d+|[ivx]+)\b")
_COPY = "(1)"  # as a browser or a file manager names a second download
_OF_A_RECORDING = re.compile(r"\b(?:live|record|version|demo|session|original)|^\W*\d{4}\W*$")
_OF_AN_EDITION = re.compile("master|mix|edit")


def plain_blocks(texts: Sequence[str]) -> list[str]:
    """Return the texts in lower case and without accents, joined as the lines of a few blocks.

    A regex runs many times faster over one long text than over many short ones. But it holds the
    GIL meanwhile, which freezes the window, so the blocks are of limited length.
    """
    blocks = []
    for start in range(0, len(texts), _LINES_IN_A_BLOCK):
        some = texts[start : start + _LINES_IN_A_BLOCK]
        lines = "\n".join([text.replace("\n", " ") for text in some])
        blocks.append(without_accents(lines).casefold())
    return blocks


def lines_of(blocks: Iterable[str]) -> list[str]:
    return [line for block in blocks for line in block.split("\n")]


def song_names(titles: Iterable[str]) -> list[str]:
    """Return each line of `plain_blocks` up to its first suffix, as letters and digits."""
    return lines_of(_letters(_ANY_SUFFIX.sub("", block)) for block in titles)


def artist_names(artists: Iterable[str]) -> list[str]:
    """Return the first artist in each line of `plain_blocks`, as letters and digits."""
    return lines_of(_letters(_ARTICLE.sub("", _GUESTS.sub("", block))) for block in artists)


def parse_title(title: str) -> Title:
    """Read a line of `plain_blocks`. A suffix that names no version, such as "(Part 2)", stays."""
    song, version, year = title, Version.PLAIN, math.nan
    for suffix in _SUFFIX.findall(title, 1):
        if _RERECORDING.search(suffix):
            version = Version.RERECORDING
        elif _REISSUE.search(suffix):
            version = max(version, Version.REISSUE)
        elif suffix != _COPY:
            continue
        song = song.replace(suffix, " ".join(_PART.findall(suffix)))
        is_dated = _OF_A_RECORDING.search(suffix) and not _OF_AN_EDITION.search(suffix)
        if is_dated and (match := _YEAR.search(suffix)):
            year = int(match[0])
    return Title(_letters(song) or song, version, year)


def mention_a_year(titles: list[str]) -> list[bool]:
    return [bool(_YEAR.search(title, 1)) for title in titles]


def _letters(text: str) -> str:
    return _NO_LETTER.sub("", text.replace("&", "and"))
