"""Caches measurements. They are apart from the tags, since they take far longer to get again."""

import json
import os
import sqlite3
from contextlib import suppress
from zlib import crc32

from seqdiv_gui.sources import cache_database
from seqdiv_gui.sources.audio.measurement import Measurement

_FILE = "measurements.sqlite3"
_METHOD = 1
"""The version of the measuring. Raise it when a file would now give other values."""
_SCHEMA = """
    CREATE TABLE IF NOT EXISTS files (path BLOB PRIMARY KEY, stamp TEXT, found BLOB, sum INTEGER)
    WITHOUT ROWID
"""


def stamp(path: str) -> str:
    return cache_database.stamp(path, _METHOD)


def recall() -> dict[str, tuple[str, Measurement]]:
    """Return every cached measurement by path, with the stamp that its file had then."""
    entries = {}
    if os.path.exists(cache_database.location(_FILE)):
        with (
            suppress(sqlite3.Error, OSError),
            cache_database.connection(_FILE, _SCHEMA) as database,
        ):
            for path, file_stamp, found, checksum in database.execute("SELECT * FROM files"):
                if (
                    isinstance(path, bytes)
                    and isinstance(found, bytes)
                    and crc32(found) == checksum
                ):
                    entries[os.fsdecode(path)] = file_stamp, Measurement(*json.loads(found))
    return entries


def remember(path: str, file_stamp: str, measurement: Measurement) -> None:
    found = json.dumps(measurement).encode()
    with suppress(sqlite3.Error, OSError), cache_database.connection(_FILE, _SCHEMA) as database:
        row = os.fsencode(path), file_stamp, found, crc32(found)
        database.execute("REPLACE INTO files VALUES (?, ?, ?, ?)", row)
