"""Writing a file so that a failure leaves the old one whole."""

import os
import secrets
import shutil
from pathlib import Path


def write_atomically(path: Path, data: bytes) -> None:
    path = Path(os.path.realpath(path))  # through a link, not over it
    # Not from `tempfile`, whose files only their owner may read.
    temporary = path.with_name(f".seqdiv-{secrets.token_hex(6)}.tmp")
    try:
        with temporary.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if path.exists():
            shutil.copymode(path, temporary)
        temporary.replace(path)
    finally:
        if temporary.exists():
            temporary.unlink()
