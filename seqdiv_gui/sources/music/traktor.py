"""A track in the NML of Traktor."""

from xml.etree.ElementTree import Element

from seqdiv_gui.model.parsing.keys import NOTES
from seqdiv_gui.sources.music.markup import Dialect, all_attributes
from seqdiv_gui.sources.music.song import Song, energy_in, positive, year_in
from seqdiv_gui.sources.paths import on_volume

_KEYS = {str(code): key for code, key in enumerate([*NOTES, *(f"{note}m" for note in NOTES)])}


def _song(entry: Element) -> Song:
    own = all_attributes(entry)
    return Song(
        title=own["TITLE"],
        artist=own["ARTIST"],
        album=own["ALBUM TITLE"],
        genre=own["INFO GENRE"],
        year=year_in(own["INFO RELEASE_DATE"]),
        tempo=positive(own["TEMPO BPM"]),
        key=_KEYS.get(own["MUSICAL_KEY VALUE"], own["INFO KEY"]),
        duration=positive(own["INFO PLAYTIME_FLOAT"]) or positive(own["INFO PLAYTIME"]),
        rating=positive(own["INFO RANKING"], 5 / 255),
        plays=own["INFO PLAYCOUNT"] or "0",
        energy=energy_in(own["INFO COMMENT"]),
        path=_path(own["LOCATION VOLUME"], own["LOCATION DIR"], own["LOCATION FILE"]),
    )


def _path(volume: str, folder: str, name: str) -> str:
    path = folder.replace("/:", "/") + name
    if volume.endswith(":"):  # a drive of Windows
        return volume + path
    return on_volume(volume, path) if volume and name else path


TRAKTOR = Dialect("Traktor", ("NML", "COLLECTION", "ENTRY"), _song)
