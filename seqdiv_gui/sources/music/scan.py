"""Reads the tags of many files, from the cache where it can."""

from collections.abc import Callable, Iterator
from contextlib import closing
from functools import partial

from seqdiv_gui.errors import reason
from seqdiv_gui.sources.file import File
from seqdiv_gui.sources.music import cache
from seqdiv_gui.sources.music.tagged import Settled, Tagged, settle
from seqdiv_gui.util import worker_process

_FILES_BETWEEN_SAVES = 2000
_PATIENCE = 30
"""The seconds that FFmpeg may take for one file."""

Fail = Callable[[str, str], None]
"""Hears of a file that cannot be read, and why."""


def scan(source: File, paths: list[str], fail: Fail) -> Settled:
    source.progress("Reading tags")
    known = cache.recall(paths)
    files: dict[str, Tagged] = {}
    stamps: dict[str, str] = {}
    for done, path in enumerate(paths):
        source.progress("Looking for changes", done, len(paths))
        if not (stamp := cache.stamp(path)):
            fail(path, "it is a broken link or not a regular file")
        elif path in known and known[path][0] == stamp:
            files[path] = known[path][1]
        else:
            stamps[path] = stamp

    fresh: dict[str, cache.Entry] = {}
    try:
        for path, tagged in _read(source, list(stamps), fail) if stamps else ():
            files[path], fresh[path] = tagged, (stamps[path], tagged)
            if len(fresh) == _FILES_BETWEEN_SAVES:
                cache.remember(fresh)
                fresh.clear()
    finally:  # a scan that is stopped goes on from here next time
        cache.remember(fresh)
    return settle(
        {path: files[path] for path in paths if path in files}, source.read_options.encoding
    )


def _read(source: File, paths: list[str], fail: Fail) -> Iterator[tuple[str, Tagged]]:
    # mutagen loads only for a new file.
    from seqdiv_gui.sources.music.matroska import read_matroska
    from seqdiv_gui.sources.music.schemes import Audio, IsMatroska
    from seqdiv_gui.sources.music.tags import read_tags, tagged_song

    for_ffmpeg: list[str] = []
    for done, path in enumerate(paths):
        source.progress("Reading tags", done - len(for_ffmpeg), len(paths))
        try:
            if tagged := read_tags(path):
                yield path, tagged
            else:
                fail(path, "it is empty, or not a type of audio that SeqDiv reads")
        except IsMatroska:
            for_ffmpeg.append(path)
        except Exception as error:  # damaged files make mutagen raise more than its own errors
            denied = isinstance(error, OSError) and error.strerror
            fail(path, denied or f"it is damaged or not audio ({reason(error)})")

    done = len(paths) - len(for_ffmpeg)
    calls = [partial(read_matroska, path) for path in for_ffmpeg]
    outcomes = worker_process.each(
        calls, lambda: source.progress("Reading tags", done, len(paths)), patience=_PATIENCE
    )
    with closing(outcomes):
        for index, audio in outcomes:
            done += 1
            if isinstance(audio, Audio):
                yield for_ffmpeg[index], tagged_song(audio)
            else:
                fail(for_ffmpeg[index], "it is damaged, and its reader gave up")
