"""A track in the XML playlists XSPF and WPL."""

import re
from urllib.parse import unquote
from xml.etree.ElementTree import Element

from seqdiv_gui.sources.music.markup import Dialect, children
from seqdiv_gui.sources.music.song import Song, positive

_SCHEME = re.compile(r"[A-Za-z][A-Za-z0-9+.-]*:")


def _xspf_song(track: Element) -> Song:
    fields = children(track)
    location = fields["location"] or fields["identifier"]
    return Song(
        title=fields["title"],
        artist=fields["creator"],
        album=fields["album"],
        duration=positive(fields["duration"], 1 / 1000),
        # A location is a URI even where it is relative.
        path=location if _SCHEME.match(location) else unquote(location, errors="surrogateescape"),
    )


def _wpl_song(media: Element) -> Song:
    """Only Zune and Groove write more than the path."""
    return Song(
        title=media.get("trackTitle", ""),
        artist=media.get("trackArtist", ""),
        album=media.get("albumTitle", ""),
        duration=positive(media.get("duration", ""), 1 / 1000),
        path=media.get("src", ""),
    )


XSPF = Dialect("XSPF", ("playlist", "trackList", "track"), _xspf_song, is_playlist=True)
WPL = Dialect("WPL", ("smil", "body", "seq", "media"), _wpl_song, is_playlist=True)
