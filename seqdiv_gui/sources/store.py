"""What the caches share: their databases, and the stamp that tells whether a file has changed."""

import os
import sqlite3
import stat
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from seqdiv_gui import folders


def location(name: str) -> Path:
    return folders.cache() / name


def stamp(path: str, reader: object) -> str:
    """Empty for what is no regular file: opening a pipe would wait for ever."""
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return ""
    # Taggers often keep the size and restore the modification time, but not the change time.
    own = f"{reader} {status.st_size} {status.st_mtime_ns} {status.st_ctime_ns}"
    return own if stat.S_ISREG(status.st_mode) else ""


@contextmanager
def connection(name: str, schema: str) -> Iterator[sqlite3.Connection]:
    path = location(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        with closing(sqlite3.connect(path, timeout=0.5)) as database, database:
            database.execute("PRAGMA synchronous = OFF")
            database.execute(schema)
            yield database
    except (sqlite3.DatabaseError, ValueError) as error:
        if getattr(error, "sqlite_errorname", "") not in ("SQLITE_BUSY", "SQLITE_LOCKED"):
            path.unlink(missing_ok=True)  # so the next write starts afresh
        raise sqlite3.Error from error
