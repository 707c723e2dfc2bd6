"""Caches measurements. They are apart from the tags, since they take far longer to get again."""

import json
import os
import sqlite3
from base64 import b64decode, b64encode
from collections.abc import Sequence
from contextlib import suppress
from zlib import crc32

from seqdiv_gui.sources import cache_database
from seqdiv_gui.sources.audio.measurement import Measurement

_VERSION = 2
"""The version of the measuring. Raise it when a file would now give other values."""
_FILES = {1: "measurements.sqlite3", 2: "measurements-2.sqlite3"}
"""Each version has its own file, so that an older SeqDiv on the same computer can read its own."""
_SCHEMA = """
    CREATE TABLE IF NOT EXISTS files (path BLOB PRIMARY KEY, stamp TEXT, found BLOB, sum INTEGER)
"""
_PATHS_AT_ONCE = 500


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
        row = os.fsencode(path), file_stamp, found, crc32(found)
        database.execute("REPLACE INTO files VALUES (?, ?, ?, ?)", row)


def _recall(paths: Sequence[str], version: int) -> dict[str, Measurement]:
    measurements = {}
    for path, file_stamp, found, checksum in _rows(paths, _FILES[version]):
        is_intact = isinstance(found, bytes) and crc32(found) == checksum
        if is_intact and file_stamp == cache_database.stamp(path, version):
            measurement = Measurement(*json.loads(found))
            measurements[path] = measurement._replace(
                sound=b64decode(measurement.sound or "") or None
            )
    return measurements


def _rows(paths: Sequence[str], file: str) -> list[tuple[str, str, bytes, int]]:
    keys, rows = dict[bytes, str](), list[tuple[bytes, str, bytes, int]]()
    if paths and os.path.exists(cache_database.location(file)):
        for path in paths:
            with suppress(ValueError):  # no file can have such a name
                keys[os.fsencode(path)] = path
        wanted = list(keys)
        with suppress(sqlite3.Error, OSError), cache_database.connection(file, _SCHEMA) as database:
            for start in range(0, len(wanted), _PATHS_AT_ONCE):
                some = wanted[start : start + _PATHS_AT_ONCE]
                marks = ",".join("?" * len(some))
                rows += database.execute(f"SELECT * FROM files WHERE path IN ({marks})", some)
    return [(keys[row[0]], *row[1:]) for row in rows if row[0] in keys]
