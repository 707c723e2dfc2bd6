"""Plans the copies of a playlist's songs for a stick: their names, and the room that they take."""

import os
import shutil
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from seqdiv_gui.errors import ExportError
from seqdiv_gui.exports.destinations import FileNames, safe
from seqdiv_gui.exports.format import Page, Requirement
from seqdiv_gui.exports.formats.playlists import song_title
from seqdiv_gui.util.atomic_write import naming
from seqdiv_gui.util.paths import AUDIO_SUFFIXES, is_here
from seqdiv_gui.util.text import Noun, without_accents

_CLUSTER = 2**15
"""A file on a FAT stick takes whole clusters, usually of at most this size."""
# VLC misreads # and %, and old players have no typographer's signs.
_PLAIN_SIGNS = str.maketrans("#%\u2018\u2019\u2013\u2014", "  ''--")
_OLDER = Noun("older song", "older songs")


def only_files(requirement: Requirement) -> Requirement:
    """Return a playlist's requirement, narrowed to the songs that can be copied."""
    return requirement._replace(
        what="file on this computer", read=lambda path: path if is_here(path) else ""
    )


def with_copies(page: Page, family: FileNames) -> tuple[Page, dict[Path, Path]]:
    """Return the page naming a copy of each song, and each copy's source."""
    rows = list(dict.fromkeys(row for _, _, row in page.places()))
    digits, copies, needed = max(len(str(len(rows))), 2), {}, {}
    for number, row in enumerate(rows, 1):
        source, title = Path(page.needed[row]), song_title(page.library, row)
        title = without_accents(title).translate(_PLAIN_SIGNS)
        suffix = f".{safe(source.suffix[1:].lower(), 8) or 'audio'}"
        copy = family.member(f"{number:0{digits}}", title, suffix)
        copies[copy], needed[row] = source, os.path.abspath(copy)
    for old in family.numbered_on_disk(*AUDIO_SUFFIXES):
        if old not in copies:
            text = "The folder also keeps {count}, such as {example}. A car may play those too."
            page.warnings.add(text, _OLDER, old.name)
    for source in page.library.sources:
        if Path(os.path.abspath(page.path)).is_relative_to(source):
            page.warnings.say(f"The copies go into {source}, and so become songs of this library.")
    return replace(page, needed=needed), copies


def check_room(folder: Path, copies: Mapping[Path, Path]) -> None:
    """Raise `ExportError` unless the folder's disk has room for the copies."""
    if not copies:
        return
    with naming(folder):
        # A file that is replaced is kept as a second copy until all the new ones are in place.
        files = [*copies.values(), *filter(os.path.exists, copies)]
        needed = sum(os.path.getsize(file) + _CLUSTER for file in files)
        free = shutil.disk_usage(folder).free
    if needed > free:
        raise ExportError(
            f"The songs need {needed / 1e6:,.1f} MB, and {folder} has {free / 1e6:,.1f} MB free."
            " Nothing was copied. Make room, or ask for fewer songs."
        )
