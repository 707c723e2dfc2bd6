"""Reads a Spotify track or episode, written as a URI, a link or a bare ID."""

import re

TRACK = re.compile(
    r"(?:(?:spotify:|https?://open\.spotify\.com/(?:intl-[\w-]+/)?)(?P<kind>track|episode)[:/])?"
    r"(?P<id>[0-9A-Za-z]{22})(?:\?\S*)?"
)
_LOCAL = re.compile(r"spotify:local:\S+")


def spotify_uri(text: str) -> str:
    """Return the URI that the text stands for, or an empty text."""
    if match := TRACK.fullmatch(text):
        return f"spotify:{match['kind'] or 'track'}:{match['id']}"
    return text if _LOCAL.fullmatch(text) else ""
