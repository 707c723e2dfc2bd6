"""Resolution of the paths in playlists and tables, however another program spelt them."""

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
    """Return the file name without its folders and suffix, for either kind of slash."""
    name = path[max(path.rfind("/"), path.rfind("\\")) + 1 :]
    return name.rpartition(".")[0] or name


def on_volume(volume: str, path: str) -> str:
    """Return the full path for a macOS volume name and a path on that volume.

    macOS programs name the start-up disk too, although it is mounted at the root.
    """
    return path if path.startswith(("/Users/", "/Applications/")) else f"/Volumes/{volume}{path}"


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
        if "." not in name and name not in names and nfc(name) not in names:  # an ID, not a file
            return text
        if not names:
            self.missing.append(path := prefix + name)
            return path
        found = names.get(name) or names.get(nfc(name)) or names.get(nfc(unquote(name)))
        path = prefix + (found or name)
        # The file system may ignore case, so ask it about a name that is not listed.
        (self.found if found or os.path.exists(path) else self.missing).append(path)
        return path

    def _to_plain_path(self, text: str) -> str:
        """Convert a file URL, a classic Mac OS path or backslashes to a path with slashes."""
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
        """Return a folder's absolute prefix, and its file names keyed as is and in NFC.

        The names are None for a network share, and empty for a folder that cannot be listed.
        """
        # Even looking at another computer's share would use the network.
        if folder.startswith("//"):
            return folder, None
        is_plain = folder.isascii() and "%" not in folder and not self._volumes
        prefixes = [self._absolute(folder)] if is_plain else self._spellings(folder)
        for prefix in prefixes:
            # Check the cached parent first: another computer's many folders share a few parents.
            if not self._is_folder(prefix[: prefix.rfind(os.sep, 0, -1) + 1] or prefix):
                continue
            try:
                names = os.listdir(prefix)
            except (OSError, ValueError):
                continue
            return prefix, {nfc(name): name for name in names} | {n: n for n in names}
        return prefixes[0], {}

    def _spellings(self, folder: str) -> list[str]:
        """Return the absolute folders that `folder` may mean, the likeliest first."""
        spellings = [folder]
        if "%" in folder or not folder.isascii():
            texts = folder, unquote(folder)
            spellings += [unicodedata.normalize(form, t) for t in texts for form in ("NFC", "NFD")]
        if self._volumes and folder and not os.path.isabs(folder):
            volume, _, rest = folder.partition("/")
            spellings.insert(0, on_volume(volume, f"/{rest}"))
        return [self._absolute(spelling) for spelling in dict.fromkeys(spellings)]

    def _absolute(self, folder: str) -> str:
        """Return the folder as a normalised absolute path that ends with a separator."""
        folder = os.path.expanduser(folder) if folder.startswith("~/") else folder
        # `isabs` is slow, and only these two starts can be absolute.
        is_absolute = (folder[:1] in "/\\" or folder[1:2] == ":") and os.path.isabs(folder)
        path = folder if is_absolute else self._base + folder
        return os.path.normpath(path).rstrip(os.sep) + os.sep
