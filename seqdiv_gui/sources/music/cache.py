"""Cache of the tags of audio files. If it fails, reading is only slower."""

import json
import os
import sqlite3
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from zlib import crc32

from seqdiv_gui.sources import cache_database
from seqdiv_gui.sources.music.ambiguous_tags import TaggedSong
from seqdiv_gui.sources.music.song import Song
from seqdiv_gui.version import __version__

# A new version may read more from the same file. Raise the number if that changes between releases.
_READER_VERSION = f"{__version__}/3"
_FILE, _BATCH_SIZE = "tags.sqlite3", 500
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
    with suppress(sqlite3.Error, OSError), cache_database.connection(_FILE, _SCHEMA) as database:
        for start in range(0, len(paths), _BATCH_SIZE):
            batch = {os.fsencode(path): path for path in paths[start : start + _BATCH_SIZE]}
            query = f"SELECT * FROM tags WHERE path IN ({','.join('?' * len(batch))})"
            for path, stored_stamp, tags, checksum in database.execute(query, list(batch)):
                # SQLite notices damage to its structure, but not to a value.
                if path in batch and isinstance(tags, bytes) and crc32(tags) == checksum:
                    song, scale, code_page = json.loads(tags.decode())
                    if str(stored_stamp).startswith(f"{_READER_VERSION} "):
                        entries[batch[path]] = (
                            stored_stamp,
                            TaggedSong(Song(*song), scale, code_page),
                        )
    return entries


def save(entries: Mapping[str, Entry]) -> None:
    """Store entries by path, replacing older ones."""
    rows = [
        (os.fsencode(path), file_stamp, tags := json.dumps(tagged).encode(), crc32(tags))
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
