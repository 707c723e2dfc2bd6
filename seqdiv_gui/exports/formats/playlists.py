"""Playlists: M3U in three spellings, since no one suits every player, and Spotify URIs."""

import re
from collections import Counter
from collections.abc import Iterator
from functools import partial

from seqdiv_gui.exports.format import Block, Format, Page, Requirement
from seqdiv_gui.exports.playlist_paths import is_url, path_column, spell
from seqdiv_gui.model.composition.composition import Composition
from seqdiv_gui.model.library.columns import Column, NumberColumn, Role
from seqdiv_gui.model.library.domain import MUSIC
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.parsing.spotify import TRACK, spotify_uri
from seqdiv_gui.util.arrays import evenly_sampled
from seqdiv_gui.util.paths import is_here, is_playable
from seqdiv_gui.util.text import one_line

_TRIPS_VLC = re.compile(r"[#?\ud800-\udfff]|%[0-9A-Fa-f]{2}")

_ID_HEADER = re.compile(r"(?:spotify)?[\W_]*+(?:track|song)?[\W_]*+(?:id|uri)", re.IGNORECASE)
_CELLS_TO_JUDGE_BY = 200


def _m3u8(page: Page, *, encoded: bool) -> bytes:
    lines = ["#EXTM3U", f"#PLAYLIST:{one_line(page.path.stem)}"]
    namesakes = Counter(block.title for block in page.blocks)
    for block, info, entry in _tracks(page, encoded=encoded):
        # A player would take channels of one name for one group.
        group = block.title if namesakes[block.title] == 1 else f"{block.title} ({block.number})"
        lines += [info, f"#EXTGRP:{one_line(group)}", entry]
    return _encode(lines, "\n")


def _for_devices(page: Page) -> bytes:
    lines = ["#EXTM3U"]
    for _, info, entry in _tracks(page, encoded=False):
        lines += [info, entry]
        if not entry.isascii():
            text = "An old device may miss {count} with special letters in the path: {example}."
            page.warnings.add(text, page.library.domain.item, entry)
    return _encode(lines, "\r\n")


def _encode(lines: list[str], end: str) -> bytes:
    """Encode with no byte-order mark, which VLC takes for a track. Names keep their bytes."""
    return end.join([*lines, ""]).encode(errors="surrogateescape")


def _tracks(page: Page, *, encoded: bool) -> Iterator[tuple[Block, str, str]]:
    """Yield each song's block, its #EXTINF line and its path."""
    library = page.library
    for block, _, row in page.places():
        path = page.needed[row]
        entry = spell(path, page, encoded=encoded)
        if not (page.options.copy_songs or is_url(path) or is_here(path)):
            text = "This lists {count} whose file is not on this computer, such as {example}."
            page.warnings.add(text, library.domain.item, path)
        if not encoded and _trips_vlc(entry):
            text = "VLC will miss {count}, such as {example}. For VLC, export as m3u8-vlc."
            page.warnings.add(text, library.domain.item, entry)
        yield block, f"#EXTINF:{_seconds(library, row)},{song_title(library, row)}", entry


def _trips_vlc(path: str) -> bool:
    return bool(_TRIPS_VLC.search(path)) and not is_url(path)


def _needs_encoding(composition: Composition) -> bool:
    library = composition.library
    return any(_trips_vlc(_text(library, Role.PATH, row)) for row in composition.solution.items)


def _text(library: Library, role: Role, row: int) -> str:
    column = library.by_role(role)
    value = column.value(row) if column else None
    return (
        ", ".join(map(str, value))
        if isinstance(value, list)
        else ""
        if value is None
        else str(value)
    )


def song_title(library: Library, row: int) -> str:
    """Return "Artist - Title", as players show a song."""
    title = _text(library, Role.TITLE, row) or library.caption.shown(row)
    return one_line(" - ".join(filter(None, [_text(library, Role.ARTIST, row), title])))


def _seconds(library: Library, row: int) -> int:
    column = library.by_role(Role.DURATION)
    if isinstance(column, NumberColumn) and not column.missing[row]:
        return round(float(column.numbers[row]))
    return -1


def _usable(path: str) -> str:
    # A line break would end the entry, and start a track that does not exist.
    return path if is_playable(path) and not re.search("[\r\n\0]", path) else ""


_PATH = Requirement("file path", path_column, _usable)
_playlist = partial(Format, requirement=_PATH, has_paths=True)


def _track_id_column(library: Library) -> Column | None:
    """Find the column of track IDs. Artists' IDs look the same, so a bare one needs its header."""
    bare = None
    for column in library.columns:
        cells = column.cells[~column.missing]
        some = evenly_sampled(cells, _CELLS_TO_JUDGE_BY)
        matches = [match for cell in some if (match := TRACK.fullmatch(cell.strip()))]
        if any(match["kind"] for match in matches):
            return column
        if 2 * len(matches) > len(some) and (
            _ID_HEADER.fullmatch(column.name) or column.role is Role.PATH
        ):
            bare = bare or column
    return bare if library.domain is MUSIC else None


def _uri_list(page: Page) -> bytes:
    return page.encode("".join(f"{page.needed[row]}\n" for _, _, row in page.places()))


FORMATS = [
    _playlist(
        "m3u8",
        "Playlist",
        "For most players and music servers.",
        ".m3u8",
        partial(_m3u8, encoded=False),
    ),
    _playlist(
        "m3u8-vlc",
        "Playlist for VLC",
        "Paths with #, ? or % are spelt as VLC needs them. Other players may not find the songs.",
        ".m3u8",
        partial(_m3u8, encoded=True),
        offered=_needs_encoding,
    ),
    _playlist(
        "m3u",
        "Playlist for a car",
        "The simplest form, for cars and devices that know only .m3u. Save it beside the music.",
        ".m3u",
        _for_devices,
    ),
    Format(
        "uris",
        "Spotify URIs",
        "Copy the lines, and paste them into a playlist in Spotify’s desktop app.",
        ".txt",
        _uri_list,
        requirement=Requirement("Spotify URI", _track_id_column, spotify_uri),
    ),
]
