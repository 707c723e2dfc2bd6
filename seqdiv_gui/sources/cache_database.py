"""What the caches share: SQLite connections, and the stamp that shows a file has changed."""

import os
import re
import sqlite3
import stat
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from seqdiv_gui.util import app_dirs

# SQLite has no specific error code for a damaged file header or an altered table.
_SCHEMA_MISMATCH = re.compile(r"unsupported file format|no such column|has \d+ columns but")


def location(name: str) -> Path:
    """Return the path of the cache database with this file name."""
    return app_dirs.cache_dir() / name


def stamp(path: str, reader: object) -> str:
    """Return a string that changes whenever the file or the version of its `reader` does.

    It is empty for anything but a regular file, because opening a pipe would block for ever.
    """
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return ""
    # Taggers often keep the size and restore the modification time, but not the change time.
    signature = f"{reader} {status.st_size} {status.st_mtime_ns} {status.st_ctime_ns}"
    return signature if stat.S_ISREG(status.st_mode) else ""


@contextmanager
def connection(name: str, schema: str) -> Iterator[sqlite3.Connection]:
    """Open a cache database for one transaction. A corrupt one is deleted before raising."""
    path = location(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        with closing(sqlite3.connect(path, timeout=0.5)) as database, database:
            database.text_factory = lambda text: text.decode(errors="replace")
            database.execute("PRAGMA synchronous = OFF")
            database.execute(schema)
            yield database
    except (sqlite3.DatabaseError, ValueError) as error:
        if _is_corruption(error):
            path.unlink(missing_ok=True)  # so the next write starts afresh
        raise sqlite3.Error from error


def _is_corruption(error: Exception) -> bool:
    """Return whether the database file is damaged, and not merely full, busy or read-only."""
    name = getattr(error, "sqlite_errorname", "")
    # Python cannot decode the message where SQLite quotes a garbled schema.
    is_garbled = isinstance(error, UnicodeDecodeError) or _SCHEMA_MISMATCH.search(str(error))
    return name.startswith(("SQLITE_CORRUPT", "SQLITE_NOTADB")) or bool(is_garbled)
