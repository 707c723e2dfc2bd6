"""How each player or DJ program writes a track in its XML library or playlist."""

import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from urllib.parse import unquote
from xml.etree.ElementTree import Element

from seqdiv_gui.model.parsing.keys import NOTES
from seqdiv_gui.sources.music.song import (
    Song,
    format_number,
    leading_number,
    parse_energy,
    parse_year,
    positive_number,
)
from seqdiv_gui.sources.paths import on_volume

_ITUNES_NON_SONG_FLAGS = {
    "Podcast": "podcasts",
    "Audiobook": "audiobooks",
    "iTunesU": "lectures",
    **dict.fromkeys(["Movie", "TV Show", "Music Video", "Has Video"], "videos"),
}
_ITUNES_NON_SONG_SUFFIXES = {
    **dict.fromkeys([".m4b", ".aa", ".aax"], "audiobooks"),
    **dict.fromkeys([".pdf", ".epub", ".itlp", ".ite", ".ipa"], "books and extras"),
}
_ITUNES_UNWANTED_FLAGS = {
    "Disabled": "unticked",
    "Disliked": "disliked",
    "Album Disliked": "disliked",
}

_TRAKTOR_KEYS = {
    str(code): key for code, key in enumerate([*NOTES, *(f"{note}m" for note in NOTES)])
}

_RHYTHMBOX_NON_SONG_TYPES = {
    "podcast-post": "podcasts",
    "podcast-feed": "podcasts",
    "iradio": "streams",
}

_LONGEST_BEAT = 10

_SCHEME = re.compile(r"[A-Za-z][A-Za-z0-9+.-]*:")


@dataclass(frozen=True)
class Dialect:
    """One program's XML format: where its tracks are, and how to read one."""

    name: str
    track: tuple[str, ...]
    """The tags of the elements from the root down to a track."""
    song: Callable[[Element], Song | str]
    """The converter of a track to a song, or to a plural such as "podcasts" for a non-song."""
    is_playlist: bool = False
    """Whether the format says little about its songs, so the files' tags are read too."""


def _child_texts(element: Element) -> defaultdict[str, str]:
    """Return the text of the first child with each tag. Any other tag gives an empty string."""
    return defaultdict(str, {child.tag: (child.text or "").strip() for child in reversed(element)})


def _all_attributes(element: Element) -> defaultdict[str, str]:
    """Return the element's attributes by name, and its children's as "TAG NAME".

    Any other key gives an empty string.
    """
    nested = {f"{child.tag} {name}": text for child in element for name, text in child.items()}
    return defaultdict(str, element.attrib | nested)


def _itunes_song(track: Element) -> Song | str:
    """Read a track of iTunes or Apple Music, a plist dict of alternating keys and values."""
    pairs = list(zip(track[::2], track[1::2], strict=False))
    fields = defaultdict(str, {key.text: value.text or "" for key, value in pairs})
    flags = {key.text for key, value in pairs if value.tag == "true"}
    location = fields["Location"].lower().rstrip("/")
    non_song_types = [reason for flag, reason in _ITUNES_NON_SONG_FLAGS.items() if flag in flags]
    non_song_types += [
        reason for suffix, reason in _ITUNES_NON_SONG_SUFFIXES.items() if location.endswith(suffix)
    ]
    if non_song_types or fields["Track Type"] == "URL":
        return non_song_types[0] if non_song_types else "streams"
    return Song(
        title=fields["Name"],
        artist=fields["Artist"] or fields["Album Artist"],
        album=fields["Album"],
        genre=fields["Genre"],
        year=parse_year(fields["Year"]) or parse_year(fields["Release Date"]),
        tempo=positive_number(fields["BPM"]),
        duration=positive_number(fields["Total Time"], 1 / 1000),
        # A computed rating is only that of the album.
        rating="" if "Rating Computed" in flags else positive_number(fields["Rating"], 5 / 100),
        plays=fields["Play Count"] or "0",
        energy=parse_energy(fields["Comments"]),
        path=fields["Location"],
        non_song=next(
            (reason for flag, reason in _ITUNES_UNWANTED_FLAGS.items() if flag in flags), ""
        ),
    )


ITUNES = Dialect("iTunes and Apple Music", ("plist", "dict", "dict", "dict"), _itunes_song)


def _rekordbox_song(track: Element) -> Song:
    fields = defaultdict(str, track.attrib)
    return Song(
        title=fields["Name"],
        artist=fields["Artist"],
        album=fields["Album"],
        genre=fields["Genre"],
        year=parse_year(fields["Year"]),
        tempo=positive_number(fields["AverageBpm"]),
        key=fields["Tonality"],
        duration=positive_number(fields["TotalTime"]),
        rating=positive_number(fields["Rating"], 5 / 255),
        plays=fields["PlayCount"],
        energy=parse_energy(fields["Comments"]),
        path=fields["Location"],
    )


# A TRACK under PLAYLISTS only refers to one of these.
REKORDBOX = Dialect("Rekordbox", ("DJ_PLAYLISTS", "COLLECTION", "TRACK"), _rekordbox_song)


def _traktor_song(entry: Element) -> Song:
    fields = _all_attributes(entry)
    return Song(
        title=fields["TITLE"],
        artist=fields["ARTIST"],
        album=fields["ALBUM TITLE"],
        genre=fields["INFO GENRE"],
        year=parse_year(fields["INFO RELEASE_DATE"]),
        tempo=positive_number(fields["TEMPO BPM"]),
        key=_TRAKTOR_KEYS.get(fields["MUSICAL_KEY VALUE"], fields["INFO KEY"]),
        duration=positive_number(fields["INFO PLAYTIME_FLOAT"])
        or positive_number(fields["INFO PLAYTIME"]),
        rating=positive_number(fields["INFO RANKING"], 5 / 255),
        plays=fields["INFO PLAYCOUNT"] or "0",
        energy=parse_energy(fields["INFO COMMENT"]),
        path=_traktor_path(
            fields["LOCATION VOLUME"], fields["LOCATION DIR"], fields["LOCATION FILE"]
        ),
    )


def _traktor_path(volume: str, folder: str, name: str) -> str:
    """Join Traktor's volume, its folder with `/:` separators, and the file name."""
    path = folder.replace("/:", "/") + name
    if volume.endswith(":"):  # a drive of Windows
        return volume + path
    return on_volume(volume, path) if volume and name else path


TRAKTOR = Dialect("Traktor", ("NML", "COLLECTION", "ENTRY"), _traktor_song)


def _rhythmbox_song(entry: Element) -> Song | str:
    """Read an entry of Rhythmbox's rhythmdb.xml."""
    if (kind := entry.get("type", "song")) != "song":
        return _RHYTHMBOX_NON_SONG_TYPES.get(kind, "other files")
    fields = _child_texts(entry)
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
        tempo=positive_number(fields["beats-per-minute"]),
        duration=positive_number(fields["duration"]),
        rating=positive_number(fields["rating"]),
        plays=fields["play-count"] or "0",
        energy=parse_energy(fields["comment"]),
        path=fields["location"],
    )


RHYTHMBOX = Dialect("Rhythmbox", ("rhythmdb", "entry"), _rhythmbox_song)
RHYTHMBOX_PLAYLISTS = Dialect(
    "Rhythmbox",
    ("rhythmdb-playlists", "playlist", "location"),
    lambda location: Song(path=(location.text or "").strip()),
    is_playlist=True,
)


def _virtualdj_song(song: Element) -> Song:
    """Read a song of VirtualDJ's database.xml."""
    fields = _all_attributes(song)
    return Song(
        title=fields["Tags Title"],
        artist=fields["Tags Author"],
        album=fields["Tags Album"],
        genre=fields["Tags Genre"],
        year=parse_year(fields["Tags Year"]),
        tempo=_virtualdj_tempo(fields["Scan Bpm"]) or _virtualdj_tempo(fields["Tags Bpm"]),
        key=fields["Scan Key"] or fields["Tags Key"],
        duration=positive_number(fields["Infos SongLength"]),
        rating=positive_number(fields["Tags Stars"]),
        plays=fields["Infos PlayCount"] or "0",
        energy=parse_energy(_child_texts(song)["Comment"]),
        path=fields["FilePath"],
    )


def _virtualdj_list_song(song: Element) -> Song:
    fields = _all_attributes(song)
    return Song(
        title=fields["title"],
        artist=fields["artist"],
        tempo=_virtualdj_tempo(fields["bpm"]),
        key=fields["key"],
        duration=positive_number(fields["songlength"]),
        path=fields["path"],
    )


def _virtualdj_tempo(text: str) -> str:
    """Return the tempo in BPM. What the database calls Bpm is the seconds between beats."""
    number = leading_number(text)
    return (
        format_number(round(60 / number, 2))
        if 0 < number < _LONGEST_BEAT
        else positive_number(text)
    )


VIRTUALDJ = Dialect("VirtualDJ", ("VirtualDJ_Database", "Song"), _virtualdj_song)
VIRTUALDJ_LIST = Dialect(
    "VirtualDJ", ("VirtualFolder", "song"), _virtualdj_list_song, is_playlist=True
)


def _xspf_song(track: Element) -> Song:
    fields = _child_texts(track)
    location = fields["location"] or fields["identifier"]
    return Song(
        title=fields["title"],
        artist=fields["creator"],
        album=fields["album"],
        duration=positive_number(fields["duration"], 1 / 1000),
        # A location is a URI even where it is relative.
        path=location if _SCHEME.match(location) else unquote(location, errors="surrogateescape"),
    )


def _wpl_song(media: Element) -> Song:
    """Read an entry of a WPL playlist. Only Zune and Groove write more than the path."""
    return Song(
        title=media.get("trackTitle", ""),
        artist=media.get("trackArtist", ""),
        album=media.get("albumTitle", ""),
        duration=positive_number(media.get("duration", ""), 1 / 1000),
        path=media.get("src", ""),
    )


XSPF = Dialect("XSPF", ("playlist", "trackList", "track"), _xspf_song, is_playlist=True)
WPL = Dialect("WPL", ("smil", "body", "seq", "media"), _wpl_song, is_playlist=True)

DIALECTS = [
    ITUNES,
    REKORDBOX,
    TRAKTOR,
    RHYTHMBOX,
    RHYTHMBOX_PLAYLISTS,
    VIRTUALDJ,
    VIRTUALDJ_LIST,
    XSPF,
    WPL,
]
