"""Remembers the Windows network shares on which the user has opened something.

Merely asking for a path on a share signs in to that computer. So a path that comes from inside a
playlist, a library or a project is looked up only on a share that the user has named before.
"""

import hashlib
import os
from contextlib import suppress
from pathlib import Path

from seqdiv_gui.util import app_dirs

_named: set[str] = set()
"""The shares named in this run, in case the cache cannot be written."""


def of(path: str | Path) -> str:
    """Return the share that the path is on, or an empty text. Only Windows has such paths."""
    drive = os.path.normcase(os.path.splitdrive(path)[0])
    return drive if drive.startswith("\\\\") else ""


def remember(path: str | Path) -> None:
    """Note that the user named this path."""
    if share := of(path):
        _named.add(share)
        with suppress(OSError):
            _marker(share).parent.mkdir(parents=True, exist_ok=True)
            _marker(share).touch()


def is_named(share: str) -> bool:
    return share in _named or os.path.exists(_marker(share))


def _marker(share: str) -> Path:
    return app_dirs.cache_dir() / "shares" / hashlib.sha256(os.fsencode(share)).hexdigest()
