"""A track in Rhythmbox's rhythmdb.xml, or in its playlists.xml."""

from datetime import date
from xml.etree.ElementTree import Element

from seqdiv_gui.sources.music.markup import Dialect, children
from seqdiv_gui.sources.music.song import Song, energy_in, leading_number, positive

_NO_SONGS = {"podcast-post": "podcasts", "podcast-feed": "podcasts", "iradio": "streams"}


def _song(entry: Element) -> Song | str:
    if (kind := entry.get("type", "song")) != "song":
        return _NO_SONGS.get(kind, "other files")
    fields = children(entry)
    if fields["hidden"] == "1":
        return "files that Rhythmbox has lost"
    artist, album, genre = (
        "" if fields[name] == "Unknown" else fields[name] for name in ("artist", "album", "genre")
    )
    day = leading_number(fields["date"])  # counted from 1 January of the year 1
    return Song(
        title=fields["title"],
        artist=artist,
        album=album,
        genre=genre,
        year=str(date.fromordinal(int(day)).year) if 366 < day <= date.max.toordinal() else "",
        tempo=positive(fields["beats-per-minute"]),
        duration=positive(fields["duration"]),
        rating=positive(fields["rating"]),
        plays=fields["play-count"] or "0",
        energy=energy_in(fields["comment"]),
        path=fields["location"],
    )


RHYTHMBOX = Dialect("Rhythmbox", ("rhythmdb", "entry"), _song)
RHYTHMBOX_PLAYLISTS = Dialect(
    "Rhythmbox",
    ("rhythmdb-playlists", "playlist", "location"),
    lambda location: Song(path=(location.text or "").strip()),
    is_playlist=True,
)
