"""What the caches share: their databases, and the stamp that tells whether a file has changed."""

import os
import re
import sqlite3
import stat
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from seqdiv_gui.util import app_dirs

# SQLite has no code of their own for a header or a table that is not as we made it.
_SCHEMA_MISMATCH = re.compile(r"unsupported file format|no such column|has \d+ columns but")


def location(name: str) -> Path:
    return app_dirs.cache_dir() / name


def stamp(path: str, reader: object) -> str:
    """Empty for what is no regular file: opening a pipe would wait for ever."""
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return ""
    # Taggers often keep the size and restore the modification time, but not the change time.
    signature = f"{reader} {status.st_size} {status.st_mtime_ns} {status.st_ctime_ns}"
    return signature if stat.S_ISREG(status.st_mode) else ""


@contextmanager
def connection(name: str, schema: str) -> Iterator[sqlite3.Connection]:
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
    """Whether the file itself is at fault. A full, busy or read-only disk will pass."""
    name = getattr(error, "sqlite_errorname", "")
    # Python cannot decode the message where SQLite quotes a garbled schema.
    is_garbled = isinstance(error, UnicodeDecodeError) or _SCHEMA_MISMATCH.search(str(error))
    return name.startswith(("SQLITE_CORRUPT", "SQLITE_NOTADB")) or bool(is_garbled)
