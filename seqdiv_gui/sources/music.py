"""Reads a music folder with all that is below it, or a single audio file."""

import os
from collections.abc import Callable, Iterator
from pathlib import Path

from seqdiv_gui.errors import SourceError, reason
from seqdiv_gui.progress import Progress
from seqdiv_gui.sources.table import Table, texts

SUFFIXES = {
    *(".mp3", ".mp2", ".m4a", ".m4b", ".mp4", ".aac", ".ac3", ".wma", ".ogg", ".oga", ".opus"),
    *(".spx", ".flac", ".wav", ".aif", ".aiff", ".aifc", ".ape", ".wv", ".mpc", ".tta", ".tak"),
    *(".ofr", ".dsf", ".dff", ".mka", ".webm"),
}


def read_music(source: Path, progress: Progress) -> Table:
    from seqdiv_gui.sources.tags import Song, read_song  # mutagen loads only for music

    songs, failures = [], []

    def fail(path: Path, why: str) -> None:
        name = path.name if path == source else path.relative_to(source)
        failures.append(f"Could not read {name}: {why}.")

    files = list(_audio_files(source, fail, progress)) if source.is_dir() else [source]
    for done, path in enumerate(files):
        progress("Reading tags", done, len(files))
        if not path.is_file():  # opening a pipe would wait for ever
            fail(path, "it is a broken link or not a regular file")
            continue
        try:
            song = read_song(path)
        except Exception as error:  # damaged files make mutagen raise more than its own errors
            cause = error.__cause__ or error.__context__
            denied = isinstance(cause, OSError) and cause.strerror
            fail(path, denied or f"it is damaged or not audio ({reason(error)})")
            continue
        if song:
            songs.append(song)
        else:
            fail(path, "it is empty, or not a type of audio that SeqDiv reads")

    if not songs:
        advice = "Choose a folder with audio files such as MP3, M4A, FLAC or Ogg."
        raise SourceError(" ".join([f"No music was found in {source}.", *failures[:1], advice]))
    return Table(source, Song._fields, texts(songs), warnings=tuple(failures))


def _audio_files(
    root: Path, fail: Callable[[Path, str], None], progress: Progress
) -> Iterator[Path]:
    """In the order of their names. What links lead to more than once comes once."""
    seen = set()

    def is_new(path: Path) -> bool:
        real = os.path.realpath(path)
        fresh = real not in seen
        seen.add(real)
        return fresh

    def unlisted(error: OSError) -> None:
        fail(Path(error.filename), reason(error))

    for folder, folders, names in os.walk(root, onerror=unlisted, followlinks=True):
        progress("Looking for music")
        if not is_new(Path(folder)):
            folders.clear()
            continue
        # macOS leaves resource forks under these names on other systems' disks.
        folders[:] = sorted(set(folders) - {".AppleDouble"})
        for name in sorted(names):
            path = Path(folder, name)
            if path.suffix.lower() in SUFFIXES and not name.startswith("._") and is_new(path):
                yield path
