"""Caches measurements. They are apart from the tags, since they take far longer to get again."""

import json
import os
import sqlite3
from base64 import b64decode, b64encode
from collections.abc import Sequence
from contextlib import suppress

from seqdiv_gui.sources import cache_database
from seqdiv_gui.sources.audio.measurement import Measurement

_VERSION = 2
"""The version of the measuring. Raise it when a file would now give other values."""
_FILES = {1: "measurements.sqlite3", 2: "measurements-2.sqlite3"}
"""Each version has its own file, so that an older SeqDiv on the same computer can read its own."""
_SCHEMA = """
    CREATE TABLE IF NOT EXISTS files (path BLOB PRIMARY KEY, stamp TEXT, found BLOB, sum INTEGER)
"""


def stamp(path: str) -> str:
    return cache_database.stamp(path, _VERSION)


def exists() -> bool:
    return any(os.path.exists(cache_database.location(name)) for name in _FILES.values())


def recall(paths: Sequence[str]) -> dict[str, Measurement]:
    """Return the cached measurements of those files that have not changed since."""
    return _recall(paths, _VERSION)


def recall_version_1(paths: Sequence[str]) -> dict[str, Measurement]:
    """Return what SeqDiv 1.0 cached of these files, which is at most a tempo and a loudness."""
    return _recall(paths, 1)


def remember(path: str, file_stamp: str, measurement: Measurement) -> None:
    *others, sound = measurement
    found = json.dumps([*others, b64encode(sound or b"").decode()]).encode()
    with (
        suppress(sqlite3.Error, OSError),
        cache_database.connection(_FILES[_VERSION], _SCHEMA) as database,
    ):
        row = cache_database.row(path, file_stamp, found)
        database.execute("REPLACE INTO files VALUES (?, ?, ?, ?)", row)


def _recall(paths: Sequence[str], version: int) -> dict[str, Measurement]:
    measurements = {}
    for path, file_stamp, found in cache_database.entries(_FILES[version], _SCHEMA, "files", paths):
        if file_stamp == cache_database.stamp(path, version):
            measurement = Measurement(*json.loads(found))
            measurements[path] = measurement._replace(
                sound=b64decode(measurement.sound or "") or None
            )
    return measurements
