"""Where an export goes: safe file names, which files may be replaced, and default paths."""

import os
import re
from collections.abc import Collection, Iterable
from contextlib import suppress
from itertools import filterfalse
from pathlib import Path

from seqdiv_gui.errors import ExportError
from seqdiv_gui.exports.playlist_paths import common_folder, path_column
from seqdiv_gui.model.library.columns import Role
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.util import shares
from seqdiv_gui.util.app_dirs import SAMPLES
from seqdiv_gui.util.arrays import evenly_sampled
from seqdiv_gui.util.paths import AUDIO_SUFFIXES, as_written, is_local, pure_path
from seqdiv_gui.util.text import one_line

_FORBIDDEN = re.compile(r'[<>:"/\\|?*]')
_DEVICE = re.compile(r"(?:CON|PRN|AUX|NUL|(?:COM|LPT)[\d¹²³]) *(?=\.|$)", re.IGNORECASE)
_LONGEST_PATH, _MOST_BYTES = 259, 100

_PATHS_TO_JUDGE_BY = 2000


def safe(text: str, room: int = _MOST_BYTES) -> str:
    """Return a name that Windows, phones and sticks accept, of at most `room` bytes.

    It may be empty.
    """
    name = " ".join(_FORBIDDEN.sub(" ", one_line(text).replace(" · ", " - ")).split()).lstrip(". ")
    name = f"_{name}" if _DEVICE.match(name) else name
    return name.encode()[: max(room, 0)].decode(errors="ignore").rstrip(". ")


def is_folder(path: Path) -> bool:
    """Return whether the path of a split export means a folder: it is one, or has no ending."""
    return not re.fullmatch(r"\.[A-Za-z]\w*", path.suffix) or os.path.isdir(path)


class FileNames:
    """Names an export's files: `mix 01 Rock.m3u8`, or `01 Rock.m3u8` in a folder."""

    def __init__(self, path: Path, suffix: str, *, split: bool) -> None:
        if split and is_folder(path):
            self.folder, self._stem, self._suffix = path, "", suffix
        else:
            self.folder, self._stem, self._suffix = path.parent, safe(path.stem), path.suffix

    def member(self, word: str, title: str = "", suffix: str = "") -> Path:
        """Return one file's path.

        Only the title is cut to fit, so different words never collide.
        """
        start, suffix = f"{self._stem} {word}".lstrip(), suffix or self._suffix
        room = _LONGEST_PATH - len(os.path.abspath(self.folder / f"{start} {suffix}"))
        return self.folder / (f"{start} {safe(title, min(room, _MOST_BYTES))}".rstrip() + suffix)

    def numbered_on_disk(self, *suffixes: str) -> list[Path]:
        """Return the existing files that are named like this export's numbered ones."""
        start = re.escape(f"{self._stem} ".lstrip())
        endings = "|".join(map(re.escape, suffixes or [self._suffix]))
        pattern = re.compile(rf"{start}\d{{2,}}( .*)?({endings})")
        names = []
        with suppress(OSError, ValueError):
            names = os.listdir(self.folder)
        return [self.folder / name for name in sorted(names) if pattern.fullmatch(name)]


def check_free(targets: Iterable[Path]) -> None:
    """Raise `ExportError` if any of these paths exists."""
    for path in filter(os.path.exists, targets):
        raise ExportError(f"{path} exists. Choose another name, or replace it with --force.")


def files_of(library: Library) -> Iterable[str | Path]:
    """Yield every file that a library was read from, or that one of its items names."""
    yield from (*library.sources, *library.also_read)
    if paths := library.by_role(Role.PATH):
        yield from {str(paths.value(row)) for row in range(len(library))}


def check_replaceable(
    targets: Collection[Path], protected: Iterable[str | Path], copies: Collection[Path] = ()
) -> None:
    """Refuse a target that is a folder, an audio file, or a protected file under any name.

    Only `copies` of songs may replace audio files, and they too neither a protected one nor a link.
    """
    existing = list(filter(os.path.exists, (*targets, *copies)))
    for path in filterfalse(os.path.isfile, existing):
        raise ExportError(f"{path} is a folder or a device. Give the name of a file.")
    audio = [path for path in existing if os.path.realpath(path).lower().endswith(AUDIO_SUFFIXES)]
    audio = [path for path in audio if path not in copies or os.path.islink(path)]
    for path in audio or among(existing, protected):
        raise ExportError(f"{path} is a source, which is never changed. Choose another name.")


def among(targets: Collection[Path], files: Iterable[str | Path]) -> list[Path]:
    """Return the targets that are one of these files, however either is spelt."""
    if not (existing := _by_identity(targets)):
        return []
    for target in targets:  # the user is writing to these anyway
        shares.remember(os.path.realpath(target))
    known = _by_identity(Path(path) for path in files if is_local(str(path)))
    return [path for identity, path in existing.items() if identity in known]


def _by_identity(paths: Iterable[Path]) -> dict[tuple[int, int], Path]:
    """Index existing files by device and inode, so that links and case do not hide a match."""
    found = {}
    for path in paths:
        with suppress(OSError, ValueError):
            status = path.stat()
            found[status.st_dev, status.st_ino] = path
    return found


def default_folder(library: Library) -> Path:
    """Return the folder to suggest for an export: the source's, or else the home folder."""
    source = library.sources[0]
    folder = source if _is_folder_here(source) else source.parent
    is_usable = str(folder).isprintable() and _is_folder_here(folder)
    return folder if is_usable and source not in SAMPLES.values() else Path.home()


def default_name(library: Library) -> str:
    source = library.sources[0]
    name = source.name if _is_folder_here(source) else pure_path(as_written(source)).stem
    return safe(f"{name} {library.domain.session.many}")


def _is_folder_here(path: Path) -> bool:
    return is_local(str(path)) and os.path.isdir(path)


def songs_folder(library: Library) -> str:
    """Return the folder that holds all the songs, or an empty text if there is none."""
    source, *others = library.sources
    if _is_folder_here(source) and not others:
        return str(source)
    column = path_column(library)
    rows = evenly_sampled(range(len(library)), _PATHS_TO_JUDGE_BY)
    return common_folder([str(column.value(row) or "") for row in rows]) if column else ""
