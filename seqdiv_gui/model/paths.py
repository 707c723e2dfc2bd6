"""What a song's path may be."""

import os
import re

URL = re.compile(r"[A-Za-z][A-Za-z0-9+.-]+://|spotify:")


def is_local(path: str) -> bool:
    """Even looking at another computer's share would use the network."""
    return os.path.isabs(path) and not path.startswith(("//", "\\\\"))
