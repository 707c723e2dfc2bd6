"""What every reader of music gives for a song, on one scale whatever the source."""

import math
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from seqdiv_gui.sources.table import Table, texts

PODCAST, AUDIOBOOK, VOICE_MEMO = "a podcast", "an audiobook", "a voice memo"
VIDEO, PICTURE, RINGTONE, RADIO = "a video", "a picture", "a ringtone", "a radio stream"

_NON_SONG_FOLDERS = {"podcast": PODCAST, "audiobook": AUDIOBOOK, "voicememo": VOICE_MEMO}
_FOLDER = re.compile(r"[/\\](podcast|audio ?book|voice memo)s?[/\\]", re.IGNORECASE)
_YEAR = re.compile(r"(?<!\d)(1\d|20)\d\d(?=\d{4}(?!\d)|\D|$)")
_NUMBER = re.compile(r"\s*([+-]?\d*[.,]?\d+)")
_ENERGY = re.compile(r"\bEnergy (10|[1-9])\b")


class Song(NamedTuple):
    """What is not known is empty."""

    title: str = ""
    artist: str = ""
    album: str = ""
    genre: str = ""
    year: str = ""
    tempo: str = ""
    key: str = ""
    duration: str = ""
    """In seconds."""
    rating: str = ""
    """In stars, up to 5."""
    plays: str = ""
    loudness: str = ""
    """In LUFS."""
    energy: str = ""
    path: str = ""
    non_song: str = ""
    """Why it does not belong in a playlist, such as `PODCAST`. This is no column."""


def song_table(
    source: Path, songs: Sequence[Song], warnings: Iterable[str], encoding: str = ""
) -> Table:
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
    folder = _FOLDER.search(path)
    return _NON_SONG_FOLDERS.get(folder[1].lower().replace(" ", ""), "") if folder else ""


def leading_number(text: str) -> float:
    """From a tag such as `127,5` or `-6.5 dB`. NaN if there is none."""
    match = _NUMBER.match(text.replace("−", "-"))
    return float(match[1].replace(",", ".")) if match else math.nan


def format_number(number: float) -> str:
    return f"{round(number, 3):.15g}" if math.isfinite(number) else ""


def positive_number(text: str, scale: float = 1) -> str:
    """Programs write 0 for a tempo, length or rating that they do not know."""
    number = leading_number(text) * scale
    return format_number(number) if number > 0 else ""


def parse_year(text: str) -> str:
    return match[0] if (match := _YEAR.search(text)) else ""


def parse_energy(comment: str) -> str:
    """As Mixed In Key writes it: `Cm - Energy 5`."""
    return match[1] if (match := _ENERGY.search(comment)) else ""
