"""The song record that every music reader returns, in the same units for every source."""

import math
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from seqdiv_gui.sources.reader import Table, texts

PODCAST, AUDIOBOOK, VOICE_MEMO = "a podcast", "an audiobook", "a voice memo"
VIDEO, PICTURE, RINGTONE, RADIO = "a video", "a picture", "a ringtone", "a radio stream"

_NON_SONG_FOLDERS = {"podcast": PODCAST, "audiobook": AUDIOBOOK, "voicememo": VOICE_MEMO}
_FOLDER = re.compile(r"[/\\](podcast|audio ?book|voice memo)s?[/\\]", re.IGNORECASE)
_YEAR = re.compile(r"(?<!\d)(1\d|20)\d\d(?=\d{4}(?!\d)|\D|$)")
_NUMBER = re.compile(r"\s*([+-]?\d*[.,]?\d+)")
_ENERGY = re.compile(r"\bEnergy (10|[1-9])\b")


class Song(NamedTuple):
    """A song's fields as text. An unknown field is empty."""

    title: str = ""
    artist: str = ""
    album: str = ""
    genre: str = ""
    year: str = ""
    tempo: str = ""
    key: str = ""
    duration: str = ""
    """The length in seconds."""
    rating: str = ""
    """The rating in stars, up to 5."""
    plays: str = ""
    loudness: str = ""
    """The loudness in LUFS."""
    energy: str = ""
    path: str = ""
    non_song: str = ""
    """Why the item does not belong in a playlist, such as `PODCAST`. It is not a column."""


def song_table(
    source: Path, songs: Sequence[Song], warnings: Iterable[str], encoding: str = ""
) -> Table:
    """Return the songs as a table, with a column for each field but `non_song`."""
    *columns, _ = zip(*songs, strict=True)
    non_songs = (song.non_song or _non_song_by_folder(song.path) for song in songs)
    fields = Song._fields[:-1]
    return Table(
        source,
        fields,
        list(map(texts, columns)),
        tuple(warnings),
        units={fields.index("duration"): "s"},
        lists=frozenset(map(fields.index, ["artist", "genre"])),
        typed=True,
        read_as={"encoding": encoding} if encoding else {},
        non_songs={row: media_type for row, media_type in enumerate(non_songs) if media_type},
    )


def _non_song_by_folder(path: str) -> str:
    """Return the type of non-song that a folder such as Podcasts implies, or an empty string."""
    folder = _FOLDER.search(path)
    return _NON_SONG_FOLDERS.get(folder[1].lower().replace(" ", ""), "") if folder else ""


def leading_number(text: str) -> float:
    """Parse the number that starts a tag such as `127,5` or `-6.5 dB`, or return NaN."""
    match = _NUMBER.match(text.replace("−", "-"))
    return float(match[1].replace(",", ".")) if match else math.nan


def format_number(number: float) -> str:
    """Format a number with at most three decimals, and NaN or infinity as an empty string."""
    return f"{round(number, 3):.15g}" if math.isfinite(number) else ""


def positive_number(text: str, scale: float = 1) -> str:
    """Return the text's leading number times `scale`, or an empty string unless it is positive.

    Programs write 0 for a tempo, length or rating that they do not know.
    """
    number = leading_number(text) * scale
    return format_number(number) if number > 0 else ""


def parse_year(text: str) -> str:
    """Return the first four-digit year in the text, or an empty string."""
    return match[0] if (match := _YEAR.search(text)) else ""


def parse_energy(comment: str) -> str:
    """Return the energy level in a Mixed In Key comment such as `Cm - Energy 5`, if any."""
    return match[1] if (match := _ENERGY.search(comment)) else ""
