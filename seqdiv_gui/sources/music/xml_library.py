"""Reader of the XML libraries and playlists that players and DJ programs export.

The XML is parsed in chunks. No entity is expanded and nothing is fetched.
"""

import re
from collections import Counter
from collections.abc import Mapping
from typing import NoReturn
from xml.etree.ElementTree import TreeBuilder
from xml.parsers import expat

from seqdiv_gui.errors import SourceError
from seqdiv_gui.sources import limits
from seqdiv_gui.sources.music.playlist import playlist_table
from seqdiv_gui.sources.music.song import Song, song_table
from seqdiv_gui.sources.music.xml_dialects import DIALECTS, Dialect
from seqdiv_gui.sources.paths import stem
from seqdiv_gui.sources.reader import File, Table

SUFFIXES = (".xml", ".nml", ".xspf", ".wpl", ".zpl", ".vdjfolder")

_BY_ROOT = {dialect.track[0]: dialect for dialect in DIALECTS}

_CHUNK_SIZE = 2**20
# XML forbids these, yet players copy them from tags into their exports.
_CONTROL = re.compile(r"[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def claims(file: File) -> bool:
    if file.suffix in SUFFIXES[1:]:  # even if damaged, it is not a table
        return True
    starts = "|".join([r"\?(?:xml|wpl|zpl)", "!doctype", "html", "table", "asx", *_BY_ROOT])
    return file.starts_with(
        "<" if file.suffix in SUFFIXES else rf"(?:<!--(?s:.*?)-->\s*)*+<(?:{starts})\b"
    )


def read(file: File) -> Table:
    parser, notes = _TrackParser(file, _BY_ROOT), []
    tracks = parser.tracks()
    songs = [track for track in tracks if isinstance(track, Song)]
    if parser.dialect.is_playlist:
        return playlist_table(file, songs)
    if non_songs := Counter(track for track in tracks if isinstance(track, str)):
        counts = ", ".join(f"{media_type} ({count:,})" for media_type, count in non_songs.items())
        notes.append(f"{file.path.name}: left out what is no song: {counts}.")
    if not songs:
        raise SourceError(f"{file.path} lists no songs. Export a library or playlist with some.")
    songs = [song._replace(title=song.title or stem(song.path)) for song in songs]
    return song_table(file.path, songs, [*file.decoded.warnings, *notes], file.decoded.encoding)


class _TrackParser:
    """A streaming XML parser that picks the dialect by the root, and builds one track at a time."""

    def __init__(self, file: File, by_root: Mapping[str, Dialect]) -> None:
        self._file, self._by_root = file, by_root
        self._open_tags: list[str] = []
        self.dialect: Dialect
        self._builder: TreeBuilder | None = None
        self._tracks: list[Song | str] = []
        self._expat = parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._text
        parser.EntityDeclHandler = parser.SkippedEntityHandler = self._refuse_entity
        parser.AttlistDeclHandler = self._refuse_entity

    def tracks(self) -> list[Song | str]:
        """Parse the file, and return each track as a song or as the type of a non-song."""
        whole = self._file.decoded.text
        text = whole.lstrip()
        self._lines_above = whole[: len(whole) - len(text)].count("\n")
        try:
            for start in range(0, len(text), _CHUNK_SIZE):
                self._file.report(start, len(text))
                self._expat.Parse(_CONTROL.sub(" ", text[start : start + _CHUNK_SIZE]))
                # Within a tag that never ends, expat would start again for every piece.
                if start - self._expat.CurrentByteIndex > 4 * limits.CELL_LENGTH:
                    raise limits.too_long(self._location())
            self._expat.Parse("", True)
        except expat.ExpatError as error:
            raise SourceError(
                f"{self._location()}: this is not valid XML ({expat.ErrorString(error.code)})."
                " Export the library again."
            ) from None
        return self._tracks

    def _location(self) -> str:
        return f"{self._file.path}, line {self._expat.CurrentLineNumber + self._lines_above}"

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]  # without the prefix of its namespace
        if not self._open_tags:
            if tag not in self._by_root:
                names = ", ".join(dict.fromkeys(dialect.name for dialect in self._by_root.values()))
                raise SourceError(
                    f"{self._file.path} is a web page or XML of the kind <{tag[:40]}>. SeqDiv"
                    f" reads the XML of {names}. Save anything else as CSV or xlsx."
                )
            self.dialect = self._by_root[tag]
        self._open_tags.append(tag)
        if len(self._open_tags) > limits.NESTING:
            raise limits.too_deep(self._location())
        if self._builder is None and tuple(self._open_tags) == self.dialect.track:
            self._builder = TreeBuilder()
        if self._builder is not None:
            self._builder.start(tag, attributes)

    def _text(self, text: str) -> None:
        if self._builder is not None:
            self._builder.data(text)

    def _end(self, tag: str) -> None:
        if self._builder is not None:
            element = self._builder.end(self._open_tags[-1])
            if len(self._open_tags) == len(self.dialect.track):
                self._tracks.append(track := self.dialect.song(element))
                self._builder = None
                if max(map(len, track)) > limits.CELL_LENGTH:
                    raise limits.too_long(self._location())
        self._open_tags.pop()

    def _refuse_entity(self, *_: object) -> NoReturn:
        raise SourceError(
            f"{self._location()}: the XML has entities or defaults of its own, which SeqDiv never"
            " expands. Export the library again from the program that holds it."
        )
