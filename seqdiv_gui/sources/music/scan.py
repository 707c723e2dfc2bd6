"""Reads the tags of many files, from the cache where it can."""

from collections.abc import Callable

from seqdiv_gui.errors import reason
from seqdiv_gui.sources.file import File
from seqdiv_gui.sources.music import cache
from seqdiv_gui.sources.music.tagged import Settled, Tagged, settle

_FILES_BETWEEN_SAVES = 2000

Fail = Callable[[str, str], None]
"""Hears of a file that cannot be read, and why."""


def scan(source: File, paths: list[str], fail: Fail) -> Settled:
    source.progress("Reading tags")
    known = cache.recall(paths)
    files: dict[str, Tagged] = {}
    fresh: dict[str, cache.Entry] = {}
    try:
        for done, path in enumerate(paths):
            source.progress("Reading tags", done, len(paths))
            if not (stamp := cache.stamp(path)):
                fail(path, "it is a broken link or not a regular file")
            elif path in known and known[path][0] == stamp:
                files[path] = known[path][1]
            elif tagged := _read(path, fail):
                files[path], fresh[path] = tagged, (stamp, tagged)
            if len(fresh) == _FILES_BETWEEN_SAVES:
                cache.remember(fresh)
                fresh.clear()
    finally:  # a scan that is stopped goes on from here next time
        cache.remember(fresh)
    return settle(files, source.corrections.encoding)


def _read(path: str, fail: Fail) -> Tagged | None:
    from seqdiv_gui.sources.music.tags import read_tags  # mutagen loads only for a new file

    try:
        if tagged := read_tags(path):
            return tagged
        fail(path, "it is empty, or not a type of audio that SeqDiv reads")
    except Exception as error:  # damaged files make mutagen raise more than its own errors
        denied = isinstance(error, OSError) and error.strerror
        fail(path, denied or f"it is damaged or not audio ({reason(error)})")
    return None
