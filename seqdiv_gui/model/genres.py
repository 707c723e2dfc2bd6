"""How genres are written: which names are one genre, and which spellings are the same name."""

import re
import unicodedata
from functools import lru_cache

from seqdiv_gui.model.words import folded

# N/A is one name, and so is Techno (Peak Time / Driving).
_SEPARATOR = re.compile(r"(?:,|(?<!\bn)/|/(?!a\b))(?![^()]{0,60}\))", re.IGNORECASE)
_AND = re.compile(r"&|\+|\band\b")
# As Discogs, iTunes, Deezer and Beatport name them.
_WITH_SEPARATORS = """
    Folk, World, & Country | Funk / Soul | Singer/Songwriter | Hip-Hop/Rap | Rap/Hip Hop | R&B/Soul
    | Christian/Gospel | Jungle/Drum'n'bass | IDM/Experimental | Films/Games | Children's/Family
    | Minimal / Deep Tech | Nu Disco / Disco | Breaks / Breakbeat / UK Bass | Dance / Electro Pop
    | Organic House / Downtempo | UK Garage / Bassline | Trap / Future Bass | Bass / Club
    | 140 / Deep Dubstep / Grime | Hard Dance / Hardcore / Neo Rave | Funky / Groove / Jackin' House
"""
_MOST_PARTS = 3


def genre_words(name: str) -> str:
    """In lower case, without accents or punctuation, and with "n" for "and"."""
    letters = unicodedata.normalize("NFKD", _AND.sub(" n ", folded(name)))
    plain = unicodedata.normalize("NFC", re.sub("(?<=[a-z])[\u0300-\u036f]+", "", letters))
    return " ".join(
        "".join(" " if unicodedata.category(c)[0] in "PZ" else c for c in plain).split()
    )


@lru_cache(2**14)
def genre_key(name: str) -> str:
    """The same for Hip-Hop, Hip Hop and HipHop, and for R&B and RnB."""
    return genre_words(name).replace(" ", "") or folded(name)


def genre_keys(name: str) -> set[str]:
    """The keys that it answers to in a filter or a rating: its own, and those of its parts."""
    parts = (part.strip().removeprefix("&") for part in _SEPARATOR.split(name))
    return {genre_key(name), *map(genre_key, parts)}


_COMPOUNDS = set(map(genre_key, _WITH_SEPARATORS.split("|")))


def split_genres(text: str) -> list[str]:
    return [genre for part in re.split("[;|]", text) for genre in _split(part)]


def _split(text: str) -> list[str]:
    cuts = [-1, *(match.start() for match in _SEPARATOR.finditer(text)), len(text)]
    if len(cuts) == 2:
        return [text]
    genres, first = [], 0
    while first < len(cuts) - 1:
        ends = range(min(first + _MOST_PARTS, len(cuts) - 1), first, -1)
        names = ((last, text[cuts[first] + 1 : cuts[last]]) for last in ends)
        first, name = next(
            (last, name) for last, name in names if last == first + 1 or _is_one(name)
        )
        genres.append(name)
    return genres


@lru_cache(2**14)
def _is_one(name: str) -> bool:
    """A known name with separators, or one that ends as in "Folk, World, & Country"."""
    return genre_key(name) in _COMPOUNDS or bool(re.search(r", (?:&|and) [^,/]+$", name))
