"""Reader of M3U and PLS playlists. It also claims cue sheets, to refuse them with advice."""

import os
import re
from collections import defaultdict
from collections.abc import Iterator

from seqdiv_gui.errors import SourceError
from seqdiv_gui.sources import limits
from seqdiv_gui.sources.music.folder import scan
from seqdiv_gui.sources.music.song import RADIO, Song, positive_number, song_table
from seqdiv_gui.sources.paths import Locator, stem
from seqdiv_gui.sources.reader import File, Table
from seqdiv_gui.util.paths import AUDIO_SUFFIXES, is_web_address
from seqdiv_gui.util.text import folded

SUFFIXES = (".m3u", ".m3u8", ".pls")

_PLS = r"(?:[#;][^\r\n]*+\s*+)*+(?:\[playlist\]|NumberOfEntries *=|File1 *=)"
_PLS_LINE = re.compile(r"(file|title|length)(\d{1,9}) *=(.*)", re.IGNORECASE)
_CUE = (
    r"(?:(?:REM|CATALOG|CDTEXTFILE|PERFORMER|SONGWRITER|TITLE|FILE)\b[^\r\n]*+\s*+)++"
    r"TRACK +\d+ +(?:AUDIO|MODE)"
)
_STATION = re.compile(r"://ice|cast\.|stream|radio|\blive\b|[-_](?:64|128|192|256|320)k?\b", re.I)
_DASH = re.compile(r"\s[-–—]\s")
_EXTINF = re.compile(r'#EXTINF:\s*(-?[\d.]*)(?:"[^"]*"|[^,"])*+,?(.*)', re.IGNORECASE)


def claims(file: File) -> bool:
    return file.suffix in (*SUFFIXES, ".cue") or file.starts_with(f"#EXTM3U|{_PLS}|{_CUE}")


def read(file: File) -> Table:
    if file.suffix == ".cue" or file.starts_with(_CUE):
        raise SourceError(
            f"{file.path} is a cue sheet. It marks tracks inside an audio file, and a playlist can"
            " name only whole files. Open its folder, after splitting the album into a file for"
            " each track if it is one file."
        )
    # Some programs write a plain list of paths under this suffix.
    entries = list(_pls_entries(file)) if file.suffix == ".pls" or file.starts_with(_PLS) else []
    if not (entries or file.starts_with(_PLS)):
        entries = list(_m3u_entries(file))
    return playlist_table(file, _with_artists(entries))


def playlist_table(file: File, listed: list[Song]) -> Table:
    """Return the table of a playlist's songs. A file's tags win, and the playlist fills gaps."""
    if not listed:
        raise SourceError(f"{file.path} lists no songs. Add some, and export it again.")
    _, encoding, warnings = file.decoded
    locator, failures = Locator(file.path.parent), []
    located = [locator.locate(song.path) for song in listed]

    def fail(path: str, why: str) -> None:
        failures.append(f"Could not read the tags of {os.path.basename(path)}: {why}.")

    tagged = scan(file, list(dict.fromkeys(locator.found)), fail)
    songs = []
    for song, path in zip(listed, located, strict=True):
        pairs = zip(tagged.songs.get(path, song), song, strict=True)
        song = Song(*(from_tags or from_playlist for from_tags, from_playlist in pairs))
        if is_web_address(path) and not song.duration and _is_radio_station(path):
            song = song._replace(non_song=RADIO)
        songs.append(song._replace(title=song.title or stem(path), path=path))
    return song_table(file.path, songs, [*warnings, *tagged.warnings, *failures], encoding)


def _with_artists(songs: list[Song]) -> list[Song]:
    """Split each entry's title into artist and title.

    Most players write "Artist - Title", and iTunes the reverse. The file names show which.
    """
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
    """Return 1 if only the title's first part is in the file name, -1 if only the last, else 0."""
    parts, name = _DASH.split(folded(song.title)), folded(stem(song.path))
    return (parts[0] in name) - (parts[-1] in name)


def _m3u_entries(file: File) -> Iterator[Song]:
    song = Song()
    for line in _lines(file):
        if info := _EXTINF.match(line):
            song = song._replace(title=_clean_title(info[2]), duration=positive_number(info[1]))
        elif line and not line.startswith(("#", "```")):
            yield song._replace(path=line)
            song = Song()


def _pls_entries(file: File) -> Iterator[Song]:
    """Yield a PLS file's entries by number. A repeated number starts a second list."""
    entries: defaultdict[tuple[int, int], dict[str, str]] = defaultdict(dict)
    section = 0
    for key, number, value in (m.groups() for m in map(_PLS_LINE.match, _lines(file)) if m):
        section += key.lower() in entries[section, int(number)]
        entries[section, int(number)][key.lower()] = value.strip()
    for _, entry in sorted(entries.items()):
        if path := entry.get("file"):
            title, length = entry.get("title", ""), entry.get("length", "")
            yield Song(_clean_title(title), duration=positive_number(length), path=path)


def _lines(file: File) -> Iterator[str]:
    """Yield the file's stripped lines, refusing one that is too long."""
    # Not `splitlines`, which also splits at characters that a file name may hold.
    for number, line in enumerate(re.split(r"\r\n?|\n", file.decoded.text), 1):
        if len(line := line.strip("\ufeff \t")) > limits.CELL_LENGTH:
            raise limits.too_long(f"{file.path}, line {number}")
        yield line


def _clean_title(text: str) -> str:
    """Strip outer spaces, and the suffix of a title that is an audio file's name."""
    return text.strip().rpartition(".")[0] if _has_audio_suffix(text.strip()) else text.strip()


def _is_radio_station(address: str) -> bool:
    """Return whether a web address looks like a live stream and not an audio file."""
    return bool(_STATION.search(address)) or not _has_audio_suffix(address.partition("?")[0])


def _has_audio_suffix(text: str) -> bool:
    return text.lower().endswith(AUDIO_SUFFIXES)
