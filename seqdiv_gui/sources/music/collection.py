"""Reads the library or the playlist that a player or a DJ program exports as XML."""

from collections import Counter

from seqdiv_gui.errors import SourceError
from seqdiv_gui.sources.file import File
from seqdiv_gui.sources.music.itunes import ITUNES
from seqdiv_gui.sources.music.markup import Parser
from seqdiv_gui.sources.music.playlist import playlist_table
from seqdiv_gui.sources.music.rekordbox import REKORDBOX
from seqdiv_gui.sources.music.rhythmbox import RHYTHMBOX, RHYTHMBOX_PLAYLISTS
from seqdiv_gui.sources.music.song import Song, song_table
from seqdiv_gui.sources.music.traktor import TRAKTOR
from seqdiv_gui.sources.music.virtualdj import VIRTUALDJ, VIRTUALDJ_LIST
from seqdiv_gui.sources.music.xml_playlists import WPL, XSPF
from seqdiv_gui.sources.paths import stem
from seqdiv_gui.sources.table import Table

SUFFIXES = (".xml", ".nml", ".xspf", ".wpl", ".zpl", ".vdjfolder")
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

_BY_ROOT = {dialect.track[0]: dialect for dialect in DIALECTS}


def claims(file: File) -> bool:
    if file.suffix in SUFFIXES[1:]:  # even a damaged one is no table
        return True
    starts = "|".join([r"\?(?:xml|wpl|zpl)", "!doctype", "html", "table", "asx", *_BY_ROOT])
    return file.opens_with(
        "<" if file.suffix in SUFFIXES else rf"(?:<!--(?s:.*?)-->\s*)*+<(?:{starts})\b"
    )


def read(file: File) -> Table:
    parser, notes = Parser(file, _BY_ROOT), []
    tracks = parser.tracks()
    songs = [track for track in tracks if isinstance(track, Song)]
    if parser.dialect.is_playlist:
        return playlist_table(file, songs)
    if others := Counter(track for track in tracks if isinstance(track, str)):
        counts = ", ".join(f"{what} ({count:,})" for what, count in others.items())
        notes.append(f"{file.path.name}: left out what is no song: {counts}.")
    if not songs:
        raise SourceError(f"{file.path} lists no songs. Export a library or playlist with some.")
    songs = [song._replace(title=song.title or stem(song.path)) for song in songs]
    return song_table(file.path, songs, [*file.decoded.warnings, *notes], file.decoded.encoding)
