"""Splits a cell into genres, and tells which spellings are the same genre."""

import re
import unicodedata
from functools import lru_cache

from seqdiv_gui.util.text import folded, without_accents

# N/A is one name, and so is Techno (Peak Time / Driving).
_SEPARATOR = re.compile(r"(?:,|(?<!\bn)/|/(?!a\b))(?![^()]{0,60}\))", re.IGNORECASE)
_AND = re.compile(r"&(?:amp;)?|\+|\band\b")
_CONJUNCTION = re.compile(r"^ (?:&|and) ")  # as in "Blues, Soul, and Gospel"
# Single genres that contain a separator, as Discogs, iTunes, Deezer and Beatport name them.
_COMPOUND_NAMES = """
    Folk, World, & Country | Folk, World & Country | Funk / Soul | Singer/Songwriter | R&B/Soul
    | Soul/R&B | Hip-Hop/Rap | Rap/Hip Hop | Electronica/Dance | Dance/Electronic
    | Christian/Gospel | Jungle/Drum'n'bass | IDM/Experimental | Films/Games | Children's/Family
    | Minimal / Deep Tech | Nu Disco / Disco | Breaks / Breakbeat / UK Bass | Dance / Electro Pop
    | Organic House / Downtempo | UK Garage / Bassline | Trap / Future Bass | Bass / Club
    | 140 / Deep Dubstep / Grime | Hard Dance / Hardcore / Neo Rave | Funky / Groove / Jackin' House
"""
_MOST_PARTS = 3


def genre_words(name: str) -> str:
    """Return the name in lower case, without accents or punctuation, and with "n" for "and"."""
    plain = without_accents(_AND.sub(" n ", folded(name)))
    return " ".join(
        "".join(" " if unicodedata.category(c)[0] in "PZ" else c for c in plain).split()
    )


@lru_cache(2**14)
def genre_key(name: str) -> str:
    """Return a key that is the same for Hip-Hop, Hip Hop and HipHop, and for R&B and RnB."""
    return genre_words(name).replace(" ", "") or folded(name)


def genre_keys(name: str) -> set[str]:
    """Return the keys by which a filter or rating finds a genre: its name's and its parts'."""
    parts = (_CONJUNCTION.sub("", part) for part in _SEPARATOR.split(name))
    return {genre_key(name), *map(genre_key, parts)}


@lru_cache(2**14)
def _outline(name: str) -> tuple[str, ...]:
    """Return the keys of a name's parts and its separators, so "a/b" differs from "a,b"."""
    return tuple(map(genre_key, re.split("([,/])", name)))


_COMPOUNDS = set(map(_outline, _COMPOUND_NAMES.split("|")))


def split_genres(text: str) -> list[str]:
    """Split a cell at its separators, except within known names such as Singer/Songwriter."""
    return [
        genre for part in re.split("[;|]", text.replace("&amp;", "&")) for genre in _split(part)
    ]


def _split(text: str) -> list[str]:
    cuts = [-1, *(match.start() for match in _SEPARATOR.finditer(text)), len(text)]
    genres, first = list[str](), 0
    while first < len(cuts) - 1:
        # The longest known name that starts here, or else just this part.
        last = min(first + _MOST_PARTS, len(cuts) - 1)
        while last > first + 1 and _outline(text[cuts[first] + 1 : cuts[last]]) not in _COMPOUNDS:
            last -= 1
        genres.append(text[cuts[first] + 1 : cuts[last]])
        first = last
    return [*genres[:-1], _CONJUNCTION.sub("", genres[-1])]
