"""Spotify URIs, one a line, for songs that have no files."""

import re

from seqdiv_gui.exports.format import Format, Page, Requirement
from seqdiv_gui.model.library.columns import Column, Role
from seqdiv_gui.model.library.domain import MUSIC
from seqdiv_gui.model.library.library import Library

_TRACK = re.compile(
    r"(?:(?:spotify:|https?://open\.spotify\.com/(?:intl-[\w-]+/)?)(?P<kind>track|episode)[:/])?"
    r"(?P<id>[0-9A-Za-z]{22})(?:\?\S*)?"
)
_LOCAL = re.compile(r"spotify:local:\S+")
_ID_HEADER = re.compile(r"(?:spotify)?[\W_]*+(?:track|song)?[\W_]*+(?:id|uri)", re.IGNORECASE)
_CELLS_TO_JUDGE_BY = 200


def _column(library: Library) -> Column | None:
    """Find the column of track IDs. Artists' IDs look the same, so a bare one needs its header."""
    bare = None
    for column in library.columns:
        cells = column.cells[~column.missing]
        some = cells[:: len(cells) // _CELLS_TO_JUDGE_BY + 1]
        matches = [match for cell in some if (match := _TRACK.fullmatch(cell.strip()))]
        if any(match["kind"] for match in matches):
            return column
        if 2 * len(matches) > len(some) and (
            _ID_HEADER.fullmatch(column.name) or column.role is Role.PATH
        ):
            bare = bare or column
    return bare if library.domain is MUSIC else None


def _uri(text: str) -> str:
    if match := _TRACK.fullmatch(text):
        return f"spotify:{match['kind'] or 'track'}:{match['id']}"
    return text if _LOCAL.fullmatch(text) else ""


def _render(page: Page) -> bytes:
    return page.encode("".join(f"{page.needed[row]}\n" for _, _, row in page.places()))


FORMATS = [
    Format(
        "uris",
        "Spotify URIs",
        "Copy the lines, and paste them into a playlist in Spotify’s desktop app.",
        ".txt",
        _render,
        requirement=Requirement("Spotify URI", _column, _uri),
    )
]
