"""Reads an M3U playlist. A song's own tags win, and the playlist stands in where it is away."""

import os
import re
from collections.abc import Iterator

from seqdiv_gui.errors import SourceError
from seqdiv_gui.model.paths import AUDIO_SUFFIXES
from seqdiv_gui.model.words import folded
from seqdiv_gui.sources import limits
from seqdiv_gui.sources.file import File
from seqdiv_gui.sources.music.scan import scan
from seqdiv_gui.sources.music.song import Song, positive, song_table
from seqdiv_gui.sources.paths import Locator, stem
from seqdiv_gui.sources.table import Table

SUFFIXES = (".m3u", ".m3u8")

_PLS = r"\[playlist\]"
_DASH = re.compile(r"\s[-–—]\s")
_INFO = re.compile(r'#EXTINF:\s*(-?[\d.]*)(?:"[^"]*"|[^,"])*+,?(.*)', re.IGNORECASE)


def claims(file: File) -> bool:
    return file.suffix in SUFFIXES or file.opens_with(f"#EXTM3U|{_PLS}")


def read(file: File) -> Table:
    _, encoding, warnings = file.decoded
    if file.opens_with(_PLS):
        raise SourceError(f"{file.path} is a PLS playlist. Save it as M3U in your player.")
    if not (listed := _with_artists(list(_entries(file)))):
        raise SourceError(f"{file.path} lists no songs. Add some, and export it again.")
    locator, failures = Locator(file.path.parent), []
    located = [locator.locate(song.path) for song in listed]

    def fail(path: str, why: str) -> None:
        failures.append(f"Could not read the tags of {os.path.basename(path)}: {why}.")

    tagged = scan(file, list(dict.fromkeys(locator.here)), fail)
    songs = []
    for song, path in zip(listed, located, strict=True):
        pairs = zip(tagged.songs.get(path, song), song, strict=True)
        song = Song(*(own or told for own, told in pairs))
        songs.append(song._replace(title=song.title or stem(path), path=path))
    return song_table(file.path, songs, [*warnings, *tagged.warnings, *failures], encoding)


def _with_artists(songs: list[Song]) -> list[Song]:
    """Most players write "Artist - Title", and iTunes the reverse. The files' names tell which."""
    title_first = sum(map(_vote_for_title_first, songs)) > 0
    named = []
    for song in songs:
        artist, title = "", song.title
        if dashes := list(_DASH.finditer(title)):
            dash = dashes[-1 if title_first else 0]
            before, after = title[: dash.start()], title[dash.end() :]
            artist, title = (after, before) if title_first else (before, after)
        is_a_track_number = artist.isdecimal() and len(artist) <= 2
        named.append(song._replace(title=title, artist="" if is_a_track_number else artist))
    return named


def _vote_for_title_first(song: Song) -> int:
    parts, name = _DASH.split(folded(song.title)), folded(stem(song.path))
    return (parts[0] in name) - (parts[-1] in name)


def _entries(file: File) -> Iterator[Song]:
    song = Song()
    # Not `splitlines`, which also splits at signs that a file's name may hold.
    for number, line in enumerate(re.split(r"\r\n?|\n", file.decoded.text), 1):
        if len(line := line.strip("\ufeff \t")) > limits.CELL_LENGTH:
            raise limits.too_long(f"{file.path}, line {number}")
        if info := _INFO.match(line):
            name = info[2].strip()
            name = name.rpartition(".")[0] if name.lower().endswith(AUDIO_SUFFIXES) else name
            song = song._replace(title=name, duration=positive(info[1]))
        elif line and not line.startswith(("#", "```")):
            yield song._replace(path=line)
            song = Song()
