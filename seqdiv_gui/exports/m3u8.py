"""The whole sequence as one playlist."""

import os
from pathlib import Path, PurePath

from seqdiv_gui.exports.format import Format, Rendered
from seqdiv_gui.model.columns import NumberColumn, Role
from seqdiv_gui.model.composition import Composition
from seqdiv_gui.model.library import Library
from seqdiv_gui.model.words import one_line


def _render(composition: Composition, target: Path) -> Rendered:
    library, folder = composition.library, os.path.realpath(target.parent)
    lines = ["#EXTM3U", f"#PLAYLIST:{one_line(target.stem)}"]
    left_out, gone = [], []
    for index in composition.filled:
        for row in composition.sessions[index].rows:
            path, title = _text(library, Role.PATH, row), _title(library, row)
            if not path or "\n" in path or "\r" in path:
                left_out.append(title)
                continue
            if "://" not in path and not os.path.isfile(path):
                gone.append(one_line(path))
            lines += [
                f"#EXTINF:{_seconds(library, row)},{title}",
                f"#EXTGRP:{one_line(composition.title(index))}",
                _entry(path, folder),
            ]

    faults = {
        "Left out {} with no path, or a line break in it, such as {}.": left_out,
        "Listed {} whose file is not on this computer, such as {}.": gone,
    }
    count = library.domain.item.count
    return Rendered(
        # No byte-order mark, which VLC takes for a track. Names keep their bytes from the disk.
        "\n".join([*lines, ""]).encode(errors="surrogateescape"),
        tuple(text.format(count(len(found)), found[0]) for text, found in faults.items() if found),
    )


def _text(library: Library, role: Role, row: int) -> str:
    column = library.by_role(role)
    value = column.value(row) if column else None
    return ", ".join(value) if isinstance(value, list) else str(value or "")


def _title(library: Library, row: int) -> str:
    title = _text(library, Role.TITLE, row) or library.caption.shown(row)
    return one_line(" - ".join(filter(None, [_text(library, Role.ARTIST, row), title])))


def _seconds(library: Library, row: int) -> int:
    column = library.by_role(Role.DURATION)
    if isinstance(column, NumberColumn) and not column.missing[row]:
        return round(float(column.numbers[row]))
    return -1


def _entry(path: str, folder: str) -> str:
    if not os.path.isabs(path):  # a URL, or a path of another system
        return path
    # Players follow ".." on the disk, so links to folders are resolved on both sides.
    real = os.path.join(os.path.realpath(os.path.dirname(path)), os.path.basename(path))
    try:
        relative = PurePath(os.path.relpath(real, folder))
    except ValueError:  # on another drive
        return path
    # Without "./", these starts read as a comment, as indentation or as a protocol.
    misread = relative.parts[0].startswith(("#", " ", "\t")) or ":" in relative.parts[0]
    return ("./" if misread else "") + relative.as_posix()


M3U8 = Format("m3u8", "Playlist", (".m3u8",), _render, needs_paths=True)
