"""Spells a song's path for a playlist: relative, absolute, or under another root."""

import os
import re
from itertools import takewhile
from pathlib import Path, PurePath
from urllib.parse import quote

from seqdiv_gui.exports.format import Page
from seqdiv_gui.model.library.columns import Column, Role
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.util.paths import URL, is_local, is_playable, is_windows_path, pure_path, user_path
from seqdiv_gui.util.text import nfc


def is_url(path: str) -> bool:
    return bool(URL.match(path))


def spell(path: str, page: Page, *, encoded: bool) -> str:
    """Return the path as the page's options ask, percent-encoded if `encoded`."""
    if page.options.replace_root or (page.options.paths == "relative" and is_local(path)):
        path = _respelt(path, page, encoded=encoded)
    if is_url(path):
        return path
    if not encoded:
        # Without "./", these starts read as a comment, as indentation or as a protocol.
        misread = re.match(r"[#\s\ufeff]|[^/]*:", path) and not is_windows_path(path)
        return f"./{path}" if misread else path
    pure = pure_path(path)
    return pure.as_uri() if pure.is_absolute() else quote(os.fsencode(path))


def below(path: str, root: str) -> tuple[str, ...] | None:
    """Return the parts of a path that follow a root, or None if it is elsewhere."""
    # As it is written, it may be a folder of another system.
    roots = [root] if is_url(root) or root.startswith("/") or is_windows_path(root) else []
    if is_local(root) or not roots:
        roots += [os.path.abspath(user_path(root)), os.path.realpath(user_path(root))]
    for spelling in roots:
        if pure_path(nfc(path)).is_relative_to(pure_path(nfc(spelling))):
            return pure_path(path).parts[len(pure_path(spelling).parts) :]
    return None


def common_folder(paths: list[str]) -> str:
    """Return the deepest folder shared by the paths that are on the same drive as the first."""
    folders = [pure_path(path).parent for path in paths if path and not is_url(path)]
    parts = [folder.parts for folder in folders if folder.anchor == folders[0].anchor]
    shared = takewhile(lambda names: len(set(names)) == 1, zip(*parts, strict=False))
    return str(type(folders[0])(*(names[0] for names in shared))) if parts else ""


def _respelt(path: str, page: Page, *, encoded: bool) -> str:
    cut = max(path.rfind("/"), path.rfind("\\") if is_windows_path(path) else -1) + 1
    folder, name = path[:cut], path[cut:]
    roots = page.options.replace_root
    if folder not in page.folders:
        page.folders[folder] = (
            _moved(folder, *roots, encoded=encoded) if roots else _relative(folder, page)
        )
    if (new := page.folders[folder]) is not None:
        return new + (quote(os.fsencode(name)) if is_url(new) and not is_url(path) else name)
    if roots:
        text = (
            "This keeps the whole path of {count} outside the root to replace, such as {example}."
        )
        page.warnings.add(text, page.library.domain.item, path)
    return path


def _moved(folder: str, old: str, new: str, *, encoded: bool) -> str | None:
    """Return the folder with its root `old` replaced by `new`, or None if it is not under `old`."""
    if (rest := below(folder, old)) is None:
        return None
    new = new.replace("\\", "/") if encoded else new
    if is_url(new):
        rest = rest if is_url(folder) else tuple(quote(os.fsencode(part)) for part in rest)
        return "/".join([new.removesuffix("/"), *rest, ""])
    slash = "\\" if "\\" in new or re.fullmatch("[A-Za-z]:", new) else "/"
    return slash.join([new.removesuffix(slash), *rest, ""] if new else [*rest, ""])


def _relative(folder: str, page: Page) -> str | None:
    """Return the folder relative to the playlist, or None if players could not follow that."""
    start = os.path.abspath(page.path.parent)
    if (rest := below(folder, start)) is not None:
        return "/".join([*rest, ""])
    sources = page.library.sources
    near_a_source = any(Path(folder).is_relative_to(source.parent) for source in sources)
    if not (near_a_source or os.path.isdir(folder)):  # it is another computer's
        return None
    real = os.path.realpath(folder)
    try:
        steps = PurePath(os.path.relpath(real, os.path.realpath(start)))
    except ValueError:  # on another drive
        return None
    # Out of a linked folder, mpv follows ".." on the disk and VLC follows it in the text.
    agree = os.path.realpath(os.path.normpath(os.path.join(start, steps))) == real
    return "/".join([*steps.parts, ""]) if agree else None


def path_column(library: Library) -> Column | None:
    """Return the column of paths, if any song has one that a playlist can name."""
    column = library.by_role(Role.PATH)
    rows = range(len(library))
    return (
        column
        if column and any(is_playable(str(column.value(row) or "")) for row in rows)
        else None
    )
