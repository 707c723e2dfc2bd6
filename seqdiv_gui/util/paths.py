"""Expands the paths that users type, and tells what a song's path or address refers to."""

import os
import re
from pathlib import Path, PurePath, PurePosixPath, PureWindowsPath

from seqdiv_gui.util import shares

URL = re.compile(r"[A-Za-z][A-Za-z0-9+.-]+://|spotify:")
_WINDOWS = re.compile(r"[A-Za-z]:(?:[\\/]|$)|\\")
_ADDRESS = re.compile(r"(?:https?|s?ftps?|smb|nfs|davs?|mms|rt[sm]p|upnp)://", re.IGNORECASE)
_SERVICE_PAGE = re.compile(
    r"\w+://(?:[\w-]+\.)*(?:(?:spotify|tidal|deezer|soundcloud|youtube|beatport|qobuz|music\.apple"
    r"|music\.amazon)\.com|youtu\.be|spotify\.link)/",
    re.IGNORECASE,
)
_ENDING = re.compile(r"\.\w?[A-Za-z][\w+]{0,6}\Z")
AUDIO_SUFFIXES = (
    *(".mp3", ".mp2", ".mp1", ".mpga", ".m4a", ".m4b", ".m4p", ".m4r", ".mp4", ".alac", ".3gp"),
    *(".3g2", ".aac", ".adts", ".adif", ".ac3", ".eac3", ".ec3", ".wma", ".asf", ".ogg", ".oga"),
    *(".opus", ".spx", ".flac", ".oggflac", ".wav", ".wave", ".aif", ".aiff", ".aifc", ".ape"),
    *(".wv", ".mpc", ".mp+", ".mpp", ".tta", ".tak", ".ofr", ".ofs", ".dsf", ".dff", ".mid"),
    *(".midi", ".mka", ".webm"),
)


def user_path(path: str | os.PathLike[str]) -> Path:
    """Return a path that the user typed, with `~` expanded where that user exists."""
    text = os.fspath(path)
    if "\0" in text:  # no file has that name, and `expanduser` would raise
        return Path(text)
    text = os.path.expanduser(text)
    # Outside Windows //x is the local /x, and must not pass for another computer's share.
    return Path(text if os.name == "nt" else re.sub("^//+", "/", text))


def is_windows_path(path: str) -> bool:
    return bool(_WINDOWS.match(path))


def pure_path(path: str) -> PurePath:
    """Return the path by the rules of the system that it comes from."""
    return PureWindowsPath(path) if is_windows_path(path) else PurePosixPath(path)


def as_written(path: Path) -> str:
    """Return the path as text. Windows would give a POSIX path backslashes."""
    return str(path) if path.drive else path.as_posix()


def is_web_address(path: str) -> bool:
    """Return whether a player can fetch sound from this URL. A streaming page gives none."""
    return bool(_ADDRESS.match(path)) and not _SERVICE_PAGE.match(path)


def is_playable(path: str) -> bool:
    """Return whether a playlist can name this. It cannot name a bare ID or tidal:tracks:7."""
    if URL.match(path):
        return is_web_address(path)
    return bool(_ENDING.search(path)) or (is_local(path) and os.path.isfile(path))


def is_local(path: str) -> bool:
    """Return whether this is an absolute path of this system that may be looked up unasked."""
    if os.name != "nt":
        return path.startswith("/") and not path.startswith("//")
    share = shares.of(path)
    return shares.is_named(share) if share else path[1:3] in (":\\", ":/")


def is_here(path: str) -> bool:
    """Return whether the path names a file on this computer. Another's share is not asked."""
    return is_local(path) and os.path.isfile(path)
