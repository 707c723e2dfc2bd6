"""What the caches share: SQLite connections, and the stamp that shows a file has changed."""

import os
import re
import sqlite3
import stat
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from zlib import crc32

from seqdiv_gui.util import app_dirs
from seqdiv_gui.util.change_time import change_time

_PATHS_AT_ONCE = 500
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
    if not stat.S_ISREG(status.st_mode):
        return ""
    # Taggers often keep the size and restore the modification time, but not the change time.
    return f"{reader} {status.st_size} {status.st_mtime_ns} {change_time(path, status)}"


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


def row(path: str, file_stamp: str, content: bytes) -> tuple[bytes, str, bytes, int]:
    """Return what every cache stores for a file. The last part is a checksum."""
    return os.fsencode(path), file_stamp, content, crc32(content)


def entries(
    name: str, schema: str, table: str, paths: Iterable[str]
) -> Iterator[tuple[str, str, bytes]]:
    """Yield the path, stamp and content of each intact `row` for these paths. It may be stale."""
    keys, rows = dict[bytes, str](), list[tuple[bytes, str, bytes, int]]()
    for path in paths if os.path.exists(location(name)) else ():
        with suppress(ValueError):  # no file can have such a name
            keys[os.fsencode(path)] = path
    if wanted := list(keys):
        with suppress(sqlite3.Error, OSError), connection(name, schema) as database:
            for start in range(0, len(wanted), _PATHS_AT_ONCE):
                some = wanted[start : start + _PATHS_AT_ONCE]
                marks = ",".join("?" * len(some))
                rows += database.execute(f"SELECT * FROM {table} WHERE path IN ({marks})", some)
    for key, file_stamp, content, checksum in rows:
        # SQLite notices damage to its structure, but not to a value.
        if key in keys and isinstance(content, bytes) and crc32(content) == checksum:
            yield keys[key], str(file_stamp), content


def _is_corruption(error: Exception) -> bool:
    """Return whether the database file is damaged, and not merely full, busy or read-only."""
    name = getattr(error, "sqlite_errorname", "")
    # Python cannot decode the message where SQLite quotes a garbled schema.
    is_garbled = isinstance(error, UnicodeDecodeError) or _SCHEMA_MISMATCH.search(str(error))
    return name.startswith(("SQLITE_CORRUPT", "SQLITE_NOTADB")) or bool(is_garbled)
