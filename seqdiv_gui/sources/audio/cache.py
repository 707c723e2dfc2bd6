"""Remembers what was measured, apart from the tags, since it takes far longer to find again."""

import json
import os
import sqlite3
from contextlib import suppress
from zlib import crc32

from seqdiv_gui.sources import store
from seqdiv_gui.sources.audio.measurement import Measurement

_FILE = "measurements.sqlite3"
_METHOD = 1
"""Raise it when a file would now measure otherwise."""
_SCHEMA = """
    CREATE TABLE IF NOT EXISTS files (path BLOB PRIMARY KEY, stamp TEXT, found BLOB, sum INTEGER)
    WITHOUT ROWID
"""


def stamp(path: str) -> str:
    return store.stamp(path, _METHOD)


def recall() -> dict[str, tuple[str, Measurement]]:
    """Every file, with its stamp at the time."""
    entries = {}
    if os.path.exists(store.location(_FILE)):
        with suppress(sqlite3.Error, OSError), store.connection(_FILE, _SCHEMA) as database:
            for path, own_stamp, found, checksum in database.execute("SELECT * FROM files"):
                if (
                    isinstance(path, bytes)
                    and isinstance(found, bytes)
                    and crc32(found) == checksum
                ):
                    entries[os.fsdecode(path)] = own_stamp, Measurement(*json.loads(found))
    return entries


def remember(path: str, own_stamp: str, measurement: Measurement) -> None:
    found = json.dumps(measurement).encode()
    with suppress(sqlite3.Error, OSError), store.connection(_FILE, _SCHEMA) as database:
        row = os.fsencode(path), own_stamp, found, crc32(found)
        database.execute("REPLACE INTO files VALUES (?, ?, ?, ?)", row)
