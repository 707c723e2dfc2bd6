"""Cache of the tags of audio files. If it fails, reading is only slower."""

import json
import os
import sqlite3
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from seqdiv_gui.sources import cache_database
from seqdiv_gui.sources.music.ambiguous_tags import TaggedSong
from seqdiv_gui.sources.music.song import Song
from seqdiv_gui.version import __version__

# A new version may read more from the same file. Raise the number if that changes between releases.
_READER_VERSION = f"{__version__}/3"
_FILE = "tags.sqlite3"
_SCHEMA = """
    CREATE TABLE IF NOT EXISTS tags (path BLOB PRIMARY KEY, stamp TEXT, tags BLOB, sum INTEGER)
    WITHOUT ROWID
"""

Entry = tuple[str, TaggedSong]
"""A file's stamp, and the tags that were read when it had that stamp."""


def location() -> Path:
    """Return the path of the cache's database."""
    return cache_database.location(_FILE)


def stamp(path: str) -> str:
    """Return a string that changes with the file, or an empty one if it is not a regular file."""
    return cache_database.stamp(path, _READER_VERSION)


def load(paths: list[str]) -> dict[str, Entry]:
    """Return the intact entries that this version cached for the paths. They may be stale."""
    entries = {}
    for path, file_stamp, tags in cache_database.entries(_FILE, _SCHEMA, "tags", paths):
        if file_stamp.startswith(f"{_READER_VERSION} "):
            song, scale, code_page = json.loads(tags.decode())
            entries[path] = file_stamp, TaggedSong(Song(*song), scale, code_page)
    return entries


def save(entries: Mapping[str, Entry]) -> None:
    """Store entries by path, replacing older ones."""
    rows = [
        cache_database.row(path, file_stamp, json.dumps(tagged).encode())
        for path, (file_stamp, tagged) in entries.items()
    ]
    with suppress(sqlite3.Error, OSError), cache_database.connection(_FILE, _SCHEMA) as database:
        database.executemany("REPLACE INTO tags VALUES (?, ?, ?, ?)", rows)


def prune(folder: Path, present: Iterable[str]) -> None:
    """Delete the entries for the files below a folder that are not in `present`."""
    prefix = os.fsencode(os.path.join(folder, ""))
    kept = {(os.fsencode(path),) for path in present}
    with suppress(sqlite3.Error, OSError), cache_database.connection(_FILE, _SCHEMA) as database:
        below = database.execute(
            "SELECT path FROM tags WHERE path BETWEEN ? AND ?", (prefix, prefix + b"\xff\xff")
        )
        database.executemany("DELETE FROM tags WHERE path = ?", set(below) - kept)
