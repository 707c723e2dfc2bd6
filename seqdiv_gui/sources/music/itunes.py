"""A track in the XML of iTunes and Apple Music."""

from collections import defaultdict
from xml.etree.ElementTree import Element

from seqdiv_gui.sources.music.markup import Dialect
from seqdiv_gui.sources.music.song import Song, energy_in, positive, year_in

_NO_SONGS = {
    "Podcast": "podcasts",
    "Audiobook": "audiobooks",
    "iTunesU": "lectures",
    **dict.fromkeys(["Movie", "TV Show", "Music Video", "Has Video"], "videos"),
}
_NO_SONG_FILES = {
    **dict.fromkeys([".m4b", ".aa", ".aax"], "audiobooks"),
    **dict.fromkeys([".pdf", ".epub", ".itlp", ".ite", ".ipa"], "books and extras"),
}
_UNWANTED = {"Disabled": "unticked", "Disliked": "disliked", "Album Disliked": "disliked"}


def _song(track: Element) -> Song | str:
    pairs = list(zip(track[::2], track[1::2], strict=False))
    own = defaultdict(str, {key.text: value.text or "" for key, value in pairs})
    flags = {key.text for key, value in pairs if value.tag == "true"}
    location = own["Location"].lower().rstrip("/")
    others = [what for flag, what in _NO_SONGS.items() if flag in flags]
    others += [what for suffix, what in _NO_SONG_FILES.items() if location.endswith(suffix)]
    if others or own["Track Type"] == "URL":
        return others[0] if others else "streams"
    return Song(
        title=own["Name"],
        artist=own["Artist"] or own["Album Artist"],
        album=own["Album"],
        genre=own["Genre"],
        year=year_in(own["Year"]) or year_in(own["Release Date"]),
        tempo=positive(own["BPM"]),
        duration=positive(own["Total Time"], 1 / 1000),
        # A computed rating is only that of the album.
        rating="" if "Rating Computed" in flags else positive(own["Rating"], 5 / 100),
        plays=own["Play Count"] or "0",
        energy=energy_in(own["Comments"]),
        path=own["Location"],
        non_song=next((what for flag, what in _UNWANTED.items() if flag in flags), ""),
    )


ITUNES = Dialect("iTunes and Apple Music", ("plist", "dict", "dict", "dict"), _song)
