"""Two ambiguities in tags that the other files help to resolve: code page and rating scale."""

import os
import re
from collections import Counter, defaultdict
from collections.abc import Mapping
from contextlib import suppress
from typing import Literal, NamedTuple

from seqdiv_gui.sources import encodings
from seqdiv_gui.sources.music.song import Song
from seqdiv_gui.util.text import FILES

RatingScale = Literal["", "stars", "share", "percent", "unsure"]

_TEXT_FIELDS = ("title", "artist", "album", "genre")
_NO_LATIN_WORD = re.compile(rb"[\x80-\xff]{3}|[A-Za-z][\xa3\xa5\xaf\xb3\xb9\xbf][a-z]")
_MIXED_WORD = re.compile(rb"[A-Za-z][\x80-\xff]|[\x80-\xff][A-Za-z]")


class TaggedSong(NamedTuple):
    """A song as read from one file's tags, before its ambiguities are resolved."""

    song: Song
    rating_scale: RatingScale = ""
    """The scale of a plain RATING tag, in which 1 may be one star or all five."""
    code_page: str = ""
    """The likely code page of text that claims to be Latin-1 and is not ASCII."""


class ScanResult(NamedTuple):
    """The songs of a scan by path, with warnings about what was guessed."""

    songs: dict[str, Song]
    warnings: list[str]
    encoding: str
    """The commonest code page, or an empty string if no text needed one."""


def likely_code_page(song: Song) -> str:
    """Guess the real code page of tags that were read as Latin-1. It is empty for ASCII."""
    if not (phrases := list(_raw_texts(song).values())):
        return ""
    with suppress(UnicodeError):
        b" ".join(phrases).decode()
        return "utf-8"
    foreign = any(map(_NO_LATIN_WORD.search, phrases))
    return encodings.guess_code_page(phrases) if foreign else encodings.WESTERN


def resolve_ambiguities(files: Mapping[str, TaggedSong], encoding: str | None) -> ScanResult:
    """Decode each song's text, and interpret ratings of 1, as most other files suggest.

    The user's `encoding` overrides a guessed code page, but not valid UTF-8.
    """
    scales = Counter(tagged.rating_scale for tagged in files.values())
    one_is_five = scales["share"] > scales["stars"]
    # A few words may mislead, but the files of a folder were mostly tagged together.
    votes: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for path, tagged in files.items():
        if tagged.code_page not in ("", "utf-8", encodings.WESTERN):
            votes[os.path.dirname(path)][tagged.code_page] += 1

    songs, recoded = {}, defaultdict(list)
    for path, (song, scale, page) in files.items():
        if page:
            raw = _raw_texts(song)
            western = page == encodings.WESTERN and any(map(_MIXED_WORD.search, raw.values()))
            if page != "utf-8" and not western and (folder_votes := votes[os.path.dirname(path)]):
                page = folder_votes.most_common(1)[0][0]
            page = encoding if encoding and page != "utf-8" else page
            song = song._replace(**{n: raw[n].decode(page, encodings.KEEP_BYTES) for n in raw})
            recoded[page].append(getattr(song, next(iter(raw))))
        if scale == "unsure" and one_is_five:
            song = song._replace(rating="5")
        songs[path] = song

    warnings = [
        f"The tags of {FILES.count(len(examples))} claim Latin-1 but were read as {page}, as in"
        f" '{examples[0][:40]}'. If letters look wrong, choose the encoding (--encoding)."
        for page, examples in recoded.items()
        if page not in ("utf-8", encodings.WESTERN, encoding)
    ]
    if scales["unsure"] and bool(scales["share"]) == bool(scales["stars"]):
        warnings.append(
            f"A rating of 1, in {FILES.count(scales['unsure'])}, may mean one star or five."
            f" It was read as {'five' if one_is_five else 'one'}."
        )
    return ScanResult(
        songs, warnings, max(recoded, key=lambda page: len(recoded[page]), default="")
    )


def _raw_texts(song: Song) -> dict[str, bytes]:
    """Return the bytes of each text field that is within Latin-1 and is not ASCII."""
    texts = {name: getattr(song, name) for name in _TEXT_FIELDS}
    return {n: t.encode("latin-1") for n, t in texts.items() if t and "\x7f" < max(t) <= "\xff"}
