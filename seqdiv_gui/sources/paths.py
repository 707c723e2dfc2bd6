"""Finds the file that a list means, however the program that wrote the list spelt its path."""

import os
import re
import unicodedata
from functools import cache
from pathlib import Path
from urllib.parse import unquote

from seqdiv_gui.util.paths import URL
from seqdiv_gui.util.text import nfc

_DRIVE = re.compile(r"[A-Za-z]:[\\/]")
# Such as tidal:tracks:7, which Rekordbox puts straight after file://localhost.
_STREAM = re.compile(r"[a-z][a-z-]+:[^./\\]+")
_FILE_URL = re.compile(
    r"file:(?://(?:localhost(?=/|[a-z-]+:))?)?(?:/(?=[A-Za-z]:/))?", re.IGNORECASE
)


def stem(path: str) -> str:
    name = path[max(path.rfind("/"), path.rfind("\\")) + 1 :]
    return name.rpartition(".")[0] or name


def on_volume(volume: str, path: str) -> str:
    """macOS programs name the disk too, though the start-up disk is the root."""
    return path if path.startswith(("/Users/", "/Applications/")) else f"/Volumes/{volume}{path}"


class Locator:
    """Lists each folder once, so that many paths cost few calls to the disk."""

    def __init__(self, base: Path, *, volumes: bool = False) -> None:
        """With `volumes`, a path that seems relative starts with the name of a disk."""
        self._base, self._volumes = os.path.join(base, ""), volumes
        self._folder, self._is_folder = cache(self._list_folder), cache(os.path.isdir)
        self.found: list[str] = []
        self.missing: list[str] = []

    def locate(self, text: str) -> str:
        """The absolute path, as the disk spells it. Another system's path or a URL stays."""
        if ":" in text or "\\" in text:
            text = self._to_plain_path(text)
            if URL.match(text) or text.startswith("\\\\") or _STREAM.fullmatch(text):
                return text
            if _DRIVE.match(text) and os.name != "nt":
                self.missing.append(text)
                return text
        folder, slash, name = text.rpartition("/")
        prefix, names = self._folder(folder + slash)
        if names is None or not text:
            return text
        if "." not in name and name not in names and nfc(name) not in names:  # an ID, and no file
            return text
        if not names:
            self.missing.append(path := prefix + name)
            return path
        found = names.get(name) or names.get(nfc(name)) or names.get(nfc(unquote(name)))
        path = prefix + (found or name)
        # Some disks ignore case, and only they can tell.
        (self.found if found or os.path.exists(path) else self.missing).append(path)
        return path

    def _to_plain_path(self, text: str) -> str:
        if match := _FILE_URL.match(text):
            path = unquote(text[match.end() :], errors="surrogateescape")
            is_complete = path.startswith("/") or _DRIVE.match(path) or _STREAM.fullmatch(path)
            return path if is_complete else f"//{path}"
        if self._volumes and "/" not in text and text.count(":") > 1:  # as classic Mac OS wrote it
            return text if _STREAM.fullmatch(text) else text.replace(":", "/")
        if text.startswith("\\\\") or "\\" not in text:
            return text
        # Elsewhere than on Windows, a backslash may be part of a name.
        literal = _DRIVE.match(text) or os.path.exists(os.path.join(self._base, text))
        return text if literal and os.name != "nt" else text.replace("\\", "/")

    def _list_folder(self, folder: str) -> tuple[str, dict[str, str] | None]:
        """What goes before a name, and the names in that folder by their composed forms too."""
        # Even looking at another computer's share would use the network.
        if folder.startswith("//"):
            return folder, None
        is_plain = folder.isascii() and "%" not in folder and not self._volumes
        prefixes = [self._absolute(folder)] if is_plain else self._spellings(folder)
        for prefix in prefixes:
            # A list from another computer has many folders, below a few that are not here.
            if not self._is_folder(prefix[: prefix.rfind(os.sep, 0, -1) + 1] or prefix):
                continue
            try:
                names = os.listdir(prefix)
            except (OSError, ValueError):
                continue
            return prefix, {nfc(name): name for name in names} | {n: n for n in names}
        return prefixes[0], {}

    def _spellings(self, folder: str) -> list[str]:
        """The absolute folders that it may mean, the likeliest first."""
        spellings = [folder]
        if "%" in folder or not folder.isascii():
            texts = folder, unquote(folder)
            spellings += [unicodedata.normalize(form, t) for t in texts for form in ("NFC", "NFD")]
        if self._volumes and folder and not os.path.isabs(folder):
            volume, _, rest = folder.partition("/")
            spellings.insert(0, on_volume(volume, f"/{rest}"))
        return [self._absolute(spelling) for spelling in dict.fromkeys(spellings)]

    def _absolute(self, folder: str) -> str:
        folder = os.path.expanduser(folder) if folder.startswith("~/") else folder
        # `isabs` is slow, and only these two starts can be absolute.
        is_absolute = (folder[:1] in "/\\" or folder[1:2] == ":") and os.path.isabs(folder)
        path = folder if is_absolute else self._base + folder
        return os.path.normpath(path).rstrip(os.sep) + os.sep
