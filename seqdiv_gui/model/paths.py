"""What a path may be: one that the user typed, or one that a list gives for a song."""

import os
import re
from pathlib import Path

URL = re.compile(r"[A-Za-z][A-Za-z0-9+.-]+://|spotify:")
AUDIO_SUFFIXES = (
    *(".mp3", ".mp2", ".mp1", ".mpga", ".m4a", ".m4b", ".m4p", ".m4r", ".mp4", ".alac", ".3gp"),
    *(".3g2", ".aac", ".adts", ".adif", ".ac3", ".eac3", ".ec3", ".wma", ".asf", ".ogg", ".oga"),
    *(".opus", ".spx", ".flac", ".oggflac", ".wav", ".wave", ".aif", ".aiff", ".aifc", ".ape"),
    *(".wv", ".mpc", ".mp+", ".mpp", ".tta", ".tak", ".ofr", ".ofs", ".dsf", ".dff", ".mid"),
    *(".midi", ".mka", ".webm"),
)


def user_path(path: str | os.PathLike[str]) -> Path:
    """A path that the user named, with `~` expanded where that user exists."""
    text = os.fspath(path)
    if "\0" in text:  # no file has that name, and `expanduser` would raise
        return Path(text)
    text = os.path.expanduser(text)
    # Outside Windows //x is the local /x, and must not pass for another computer's share.
    return Path(text if os.name == "nt" else re.sub("^//+", "/", text))


def is_local(path: str) -> bool:
    """Even looking at another computer's share would use the network."""
    return os.path.isabs(path) and not path.startswith(("//", "\\\\"))
