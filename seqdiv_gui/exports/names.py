"""Names for the files that we make up, which Windows, phones and memory sticks accept."""

import os
import re
from contextlib import suppress
from pathlib import Path

from seqdiv_gui.model.words import one_line

_FORBIDDEN = re.compile(r'[<>:"/\\|?*]')
_DEVICE = re.compile(r"(?:CON|PRN|AUX|NUL|(?:COM|LPT)[\d¹²³]) *(?=\.|$)", re.IGNORECASE)
_LONGEST_PATH, _MOST_BYTES = 259, 100


def safe(text: str, room: int = _MOST_BYTES) -> str:
    """At most `room` bytes long, and perhaps empty."""
    name = " ".join(_FORBIDDEN.sub(" ", one_line(text).replace(" · ", " - ")).split()).lstrip(". ")
    name = f"_{name}" if _DEVICE.match(name) else name
    return name.encode()[: max(room, 0)].decode(errors="ignore").rstrip(". ")


def is_folder(path: Path) -> bool:
    """Where several files are written, a name without an ending is a folder for them."""
    return not re.fullmatch(r"\.[A-Za-z]\w*", path.suffix) or os.path.isdir(path)


class Family:
    """The files of one export: `mix 01 Rock.m3u8` for `mix.m3u8`, or `01 Rock.m3u8` in a folder."""

    def __init__(self, path: Path, suffix: str, *, split: bool) -> None:
        if split and is_folder(path):
            self.folder, self._stem, self._suffix = path, "", suffix
        else:
            self.folder, self._stem, self._suffix = path.parent, safe(path.stem), path.suffix

    def member(self, word: str, title: str = "", suffix: str = "") -> Path:
        """Only the title is cut to fit, so different words give different names."""
        start, suffix = f"{self._stem} {word}".lstrip(), suffix or self._suffix
        room = _LONGEST_PATH - len(os.path.abspath(self.folder / f"{start} {suffix}"))
        return self.folder / (f"{start} {safe(title, min(room, _MOST_BYTES))}".rstrip() + suffix)

    def numbered_on_disk(self) -> list[Path]:
        start = re.escape(f"{self._stem} ".lstrip())
        pattern = re.compile(rf"{start}\d{{2,}}( .*)?{re.escape(self._suffix)}")
        names = []
        with suppress(OSError, ValueError):
            names = os.listdir(self.folder)
        return [self.folder / name for name in sorted(names) if pattern.fullmatch(name)]
