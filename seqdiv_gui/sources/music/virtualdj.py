"""A track in VirtualDJ's database.xml, or in one of its lists."""

from xml.etree.ElementTree import Element

from seqdiv_gui.sources.music.markup import Dialect, all_attributes, children
from seqdiv_gui.sources.music.song import (
    Song,
    energy_in,
    leading_number,
    positive,
    written,
    year_in,
)

_LONGEST_BEAT = 10


def _song(song: Element) -> Song:
    fields = all_attributes(song)
    return Song(
        title=fields["Tags Title"],
        artist=fields["Tags Author"],
        album=fields["Tags Album"],
        genre=fields["Tags Genre"],
        year=year_in(fields["Tags Year"]),
        tempo=_tempo(fields["Scan Bpm"]) or _tempo(fields["Tags Bpm"]),
        key=fields["Scan Key"] or fields["Tags Key"],
        duration=positive(fields["Infos SongLength"]),
        rating=positive(fields["Tags Stars"]),
        plays=fields["Infos PlayCount"] or "0",
        energy=energy_in(children(song)["Comment"]),
        path=fields["FilePath"],
    )


def _listed_song(song: Element) -> Song:
    fields = all_attributes(song)
    return Song(
        title=fields["title"],
        artist=fields["artist"],
        tempo=_tempo(fields["bpm"]),
        key=fields["key"],
        duration=positive(fields["songlength"]),
        path=fields["path"],
    )


def _tempo(text: str) -> str:
    """What the database calls Bpm is the seconds from one beat to the next."""
    number = leading_number(text)
    return written(round(60 / number, 2)) if 0 < number < _LONGEST_BEAT else positive(text)


VIRTUALDJ = Dialect("VirtualDJ", ("VirtualDJ_Database", "Song"), _song)
VIRTUALDJ_LIST = Dialect("VirtualDJ", ("VirtualFolder", "song"), _listed_song, is_playlist=True)
