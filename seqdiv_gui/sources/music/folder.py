"""Reader of a music folder with its subfolders, or of a single audio file.

The tags come from the cache where a file has not changed.
"""

import os
import re
from collections.abc import Callable, Iterator
from contextlib import closing
from functools import partial

from seqdiv_gui.errors import SourceError, reason
from seqdiv_gui.sources.music import cache
from seqdiv_gui.sources.music.ambiguous_tags import ScanResult, TaggedSong, resolve_ambiguities
from seqdiv_gui.sources.music.song import Song, song_table
from seqdiv_gui.sources.paths import stem
from seqdiv_gui.sources.reader import File, Table
from seqdiv_gui.util import worker_process
from seqdiv_gui.util.paths import AUDIO_SUFFIXES
from seqdiv_gui.util.text import examples

SUFFIXES = AUDIO_SUFFIXES

# Resource forks, and the previews that a NAS makes of each song.
_SYSTEM_FOLDER = re.compile(
    r"\.AppleDouble|__MACOSX|@eaDir|\.?@__thumb|\.wdmc|System Volume Information", re.IGNORECASE
)
# In lower case, Recycler and Recycled are albums.
_DELETED_FILES = re.compile(
    r"[#@$.]recycle|[#@$.]?recycle[. _-]?bin|(?-i:RECYCLE[RD])|\.trash.*|trashbox|trashcan"
    r"|Network Trash Folder"
    r"|[#@.~]snapshots?|\.snap|@Recently-Snapshot|@sharesnap|@GMT-[\d.-]+|\.zfs|lost\+found"
    r"|\.stversions|\.sync|\.dropbox\.cache|@SynologyDrive",
    re.IGNORECASE,
)
_IGNORED_PREFIXES = "._", ".trashed-"  # a resource fork, and a file that Android has deleted

_FILES_BETWEEN_SAVES = 2000
_FFMPEG_TIMEOUT = 30
"""The seconds that FFmpeg may take for one file."""
OnFailure = Callable[[str, str], None]
"""Callback for a file that cannot be read, given its path and the reason."""


def claims(file: File) -> bool:
    return file.path.is_dir() or file.suffix in SUFFIXES


def read(file: File) -> Table:
    source, failures, bins = file.path, list[str](), list[str]()
    folder = source if source.is_dir() else source.parent

    def fail(path: str, why: str) -> None:
        failures.append(f"Could not read {os.path.relpath(path, folder)}: {why}.")

    paths = list(_audio_files(file, fail, bins)) if source.is_dir() else [str(source)]
    found, warnings, encoding = scan(file, paths, fail)
    if source.is_dir():
        cache.prune(source, paths)
    if not found:
        advice = "Choose a folder with audio files such as MP3, M4A, FLAC or Ogg."
        raise SourceError(" ".join([f"No music was found in {source}.", *failures[:1], advice]))
    if bins:
        names = examples([os.path.relpath(path, folder) for path in bins])
        warnings.append(f"Passed over the deleted and old files in {names}.")

    songs = [
        Song(song.title or stem(path), *song[1:-2], path, song.non_song)
        for path, song in found.items()
    ]
    return song_table(source, songs, warnings + sorted(failures), encoding)


def _audio_files(root: File, fail: OnFailure, bins: list[str]) -> Iterator[str]:
    """Yield the audio files below a folder in name order, each once however it is linked.

    Recycle bins and snapshots are appended to `bins`, and not searched.
    """
    seen, pending = set(), [str(root.path)]
    while pending:
        root.progress("Looking for music")
        folder = pending.pop()
        if (real_folder := os.path.join(os.path.realpath(folder), "")) in seen:
            continue
        seen.add(real_folder)
        try:
            entries = {entry.name: entry for entry in os.scandir(folder)}
        except OSError as error:
            fail(folder, reason(error))
            continue
        subfolders = []
        for name, entry in sorted(entries.items()):
            linked = entry.is_symlink()
            if os.path.isdir(entry) if linked else entry.is_dir():
                if _DELETED_FILES.fullmatch(name):
                    bins.append(entry.path)
                elif not _SYSTEM_FOLDER.fullmatch(name):
                    subfolders.append(entry.path)
            elif name.lower().endswith(SUFFIXES) and not name.startswith(_IGNORED_PREFIXES):
                real = os.path.realpath(entry) if linked else real_folder + name
                if real not in seen:
                    seen.add(real)
                    yield entry.path
        pending += reversed(subfolders)


def scan(source: File, paths: list[str], fail: OnFailure) -> ScanResult:
    """Read the songs at `paths`, taking the tags of unchanged files from the cache."""
    source.progress("Reading tags")
    known = cache.load(paths)
    files: dict[str, TaggedSong] = {}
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
        for path, tagged in _read_files(source, list(stamps), fail) if stamps else ():
            files[path], fresh[path] = tagged, (stamps[path], tagged)
            if len(fresh) == _FILES_BETWEEN_SAVES:
                cache.save(fresh)
                fresh.clear()
    finally:  # so that a stopped scan resumes from here
        cache.save(fresh)
    return resolve_ambiguities(
        {path: files[path] for path in paths if path in files}, source.read_options.encoding
    )


def _read_files(
    source: File, paths: list[str], fail: OnFailure
) -> Iterator[tuple[str, TaggedSong]]:
    """Yield each file's path and tags, read by mutagen or, for Matroska, by FFmpeg in workers."""
    # Imported here, so that mutagen loads only if some file is not cached.
    from seqdiv_gui.sources.music.tag_formats import NeedsFFmpeg, RawTags, read_matroska
    from seqdiv_gui.sources.music.tags import read_tags, song_from_tags

    for_ffmpeg: list[str] = []
    for done, path in enumerate(paths):
        source.progress("Reading tags", done - len(for_ffmpeg), len(paths))
        try:
            if tagged := read_tags(path):
                yield path, tagged
            else:
                fail(path, "it is empty, or not a type of audio that SeqDiv reads")
        except NeedsFFmpeg:
            for_ffmpeg.append(path)
        except Exception as error:  # damaged files make mutagen raise more than its own errors
            denied = isinstance(error, OSError) and error.strerror
            fail(path, denied or f"it is damaged or not audio ({reason(error)})")

    done = len(paths) - len(for_ffmpeg)
    calls = [partial(read_matroska, path) for path in for_ffmpeg]
    outcomes = worker_process.each(
        calls, lambda: source.progress("Reading tags", done, len(paths)), patience=_FFMPEG_TIMEOUT
    )
    with closing(outcomes):
        for index, audio in outcomes:
            done += 1
            if isinstance(audio, RawTags):
                yield for_ffmpeg[index], song_from_tags(audio)
            else:
                fail(for_ffmpeg[index], "it is damaged, and its reader gave up")
