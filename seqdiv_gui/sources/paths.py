"""Resolution of the paths in playlists and tables, however another program spelt them."""

import os
import re
import unicodedata
from functools import cache
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote

from seqdiv_gui.util.paths import URL, is_local
from seqdiv_gui.util.text import nfc

_DRIVE = re.compile(r"[A-Za-z]:[\\/]")
# Such as tidal:tracks:7, which Rekordbox puts straight after file://localhost.
_STREAM = re.compile(r"[a-z][a-z-]+:[^./\\]+")
_FILE_URL = re.compile(
    r"file:(?://(?:localhost(?=/|[a-z-]+:))?)?(?:/(?=[A-Za-z]:/))?", re.IGNORECASE
)


def stem(path: str) -> str:
    """Return the file name without its folders and suffix, for either kind of slash."""
    name = path[max(path.rfind("/"), path.rfind("\\")) + 1 :]
    return name.rpartition(".")[0] or name


def on_volume(volume: str, path: str) -> str:
    """Return the full path for a macOS volume name and a path on that volume.

    macOS programs name the start-up disk too, although it is mounted at the root.
    """
    return path if path.startswith(("/Users/", "/Applications/")) else f"/Volumes/{volume}{path}"


class _Folder(NamedTuple):
    """A folder that paths name. Both prefixes end with a separator."""

    prefix: str
    names: dict[str, str]
    """Its files' names, keyed as they are and in NFC. It is empty if they cannot be listed."""
    prefix_if_missing: str
    """For a file that is not here. Windows would put a drive before another system's path."""


class Locator:
    """A resolver of paths relative to a base folder, which records the found and missing files.

    It lists each folder once, so that many paths cost few system calls.
    """

    def __init__(self, base: Path, *, volumes: bool = False) -> None:
        """With `volumes`, a path that looks relative may start with a macOS volume name."""
        self._base, self._volumes = os.path.join(base, ""), volumes
        self._folder, self._is_folder = cache(self._list_folder), cache(os.path.isdir)
        self.found: list[str] = []
        self.missing: list[str] = []

    def locate(self, text: str) -> str:
        """Return the absolute path as the disk spells it. URLs and other systems' paths stay."""
        if text.startswith(("//", "\\\\")) and not is_local(text):  # another computer's share
            return text
        if ":" in text or "\\" in text:
            text = self._to_plain_path(text)
            is_share = text.startswith("//") and not is_local(text)
            if is_share or URL.match(text) or _STREAM.fullmatch(text):
                return text
            if _DRIVE.match(text) and os.name != "nt":
                self.missing.append(text)
                return text
        folder, slash, name = text.rpartition("/")
        prefix, names, prefix_if_missing = self._folder(folder + slash)
        if "." not in name and name not in names and nfc(name) not in names:  # an ID, not a file
            return text
        listed = names and (
            names.get(name) or names.get(nfc(name)) or names.get(nfc(unquote(name)))
        )
        # The file system may ignore case, so ask it about a name that is not listed.
        if listed or (names and os.path.exists(prefix + name)):
            self.found.append(path := prefix + (listed or name))
        else:
            self.missing.append(path := prefix_if_missing + name)
        return path

    def _to_plain_path(self, text: str) -> str:
        """Convert a file URL, a classic Mac OS path or backslashes to a path with slashes."""
        if match := _FILE_URL.match(text):
            path = unquote(text[match.end() :], errors="surrogateescape")
            is_complete = path.startswith("/") or _DRIVE.match(path) or _STREAM.fullmatch(path)
            return path if is_complete else f"//{path}"
        if self._volumes and "/" not in text and text.count(":") > 1:  # as classic Mac OS wrote it
            return text if _STREAM.fullmatch(text) else text.replace(":", "/")
        # Elsewhere than on Windows, a backslash may be part of a name.
        is_literal = os.name != "nt" and (
            "\\" not in text or _DRIVE.match(text) or os.path.exists(os.path.join(self._base, text))
        )
        return text if is_literal else text.replace("\\", "/")

    def _list_folder(self, folder: str) -> _Folder:
        is_plain = folder.isascii() and "%" not in folder and not self._volumes
        spellings = [folder] if is_plain else self._spellings(folder)
        prefixes = [self._absolute(spelling) for spelling in spellings]
        is_foreign = os.name == "nt" and spellings[0][:1] == "/" and spellings[0][:2] != "//"
        for prefix in filter(is_local, prefixes):
            # Check the cached parent first: another computer's many folders share a few parents.
            if not self._is_folder(os.path.dirname(prefix[:-1]) or prefix):
                continue
            try:
                listed = os.listdir(prefix)
            except (OSError, ValueError):
                continue
            names = {nfc(name): name for name in listed} | {name: name for name in listed}
            return _Folder(prefix, names, spellings[0] if is_foreign else prefix)
        return _Folder(prefixes[0], {}, spellings[0] if is_foreign else prefixes[0])

    def _spellings(self, folder: str) -> list[str]:
        """Return the folders that `folder` may mean, the likeliest first."""
        spellings = [folder]
        if "%" in folder or not folder.isascii():
            texts = folder, unquote(folder)
            spellings += [unicodedata.normalize(form, t) for t in texts for form in ("NFC", "NFD")]
        if self._volumes and folder and not (folder.startswith("/") or _DRIVE.match(folder)):
            volume, _, rest = folder.partition("/")
            spellings.insert(0, on_volume(volume, f"/{rest}"))
        return list(dict.fromkeys(spellings))

    def _absolute(self, folder: str) -> str:
        """Return the folder as a normalised absolute path that ends with a separator."""
        folder = os.path.expanduser(folder) if folder.startswith("~/") else folder
        # On Windows this gives `\\Music` the drive of the playlist, which is what Winamp means.
        return os.path.normpath(os.path.join(self._base, folder)).rstrip(os.sep) + os.sep
