"""Reads one audio file's tags, whichever tagging scheme it uses."""

import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import mutagen
from mutagen.id3 import ID3, TCON

# The names in Vorbis comments and APEv2, ID3, MP4 and ASF, in lower case and best first.
_TITLE = "title", "tit2", "©nam"
_ARTIST = "artist", "tpe1", "©art", "author", "albumartist", "tpe2", "aart"
_ALBUM = "album", "talb", "©alb", "wm/albumtitle"
_GENRE = "genre", "tcon", "©gen", "wm/genre"
_TEMPO = "bpm", "tbpm", "tmpo", "wm/beatsperminute"
_DATE = (
    *("originaldate", "originalyear", "original year", "tdor", "wm/originalreleaseyear"),
    *("date", "year", "tdrc", "©day", "wm/year"),
)

_YEAR = re.compile(r"(?<!\d)(1\d|20)\d\d(?=\d{4}(?!\d)|\D|$)")
_POSITIVE = re.compile(r"\s*(\d*[1-9]\d*(?:[.,]\d+)?)")


class Song(NamedTuple):
    """One row of a music library. What is not known is empty."""

    title: str
    artist: str
    album: str
    genre: str
    year: str
    tempo: str
    duration: str
    path: str


def read_song(path: Path) -> Song | None:
    """None if the file is not audio of a known type."""
    audio = mutagen.File(path)
    if audio is None:  # a file without tags is falsy, yet a song
        return None
    tags: defaultdict[str, list[str]] = defaultdict(list)
    for name, value in _entries(audio.tags):
        tags[name.lower()] += filter(None, (part.strip() for part in value.split("\0")))

    def joined(names: tuple[str, ...]) -> str:
        return next(("; ".join(dict.fromkeys(tags[name])) for name in names if tags[name]), "")

    years = (_YEAR.search(text) for name in _DATE for text in tags[name])
    tempos = (_POSITIVE.match(text) for name in _TEMPO for text in tags[name])
    genre, seconds = joined(_GENRE), getattr(audio.info, "length", 0)
    return Song(
        title=joined(_TITLE) or path.stem,
        artist=joined(_ARTIST),
        album=joined(_ALBUM),
        genre="" if genre.lower() == "unknown" else genre,
        year=next((match[0] for match in years if match), ""),
        tempo=next((f"{float(match[1].replace(',', '.')):g}" for match in tempos if match), ""),
        duration=f"{seconds:.3f}" if seconds > 0 else "",
        path=str(path),
    )


def _entries(tags: Any) -> Iterator[tuple[str, str]]:
    for name, values in tags.items() if tags else ():
        if isinstance(tags, ID3):
            name = name.removeprefix("TXXX:")
            values = values.genres if isinstance(values, TCON) else getattr(values, "text", [])
        for value in values if isinstance(values, list) else [values]:
            # MP4's free-form tags are bytes, and so are its cover pictures, which we pass over.
            if not isinstance(value, bytes):
                yield name, str(value)
            elif name.startswith("----:"):
                yield name.rpartition(":")[2], value.decode(errors="replace")
