"""How long opening takes: a music folder beside bare mutagen, and a CSV beside pandas.

Give a folder of real music to copy tagged files from. Without one, the files are made up.
"""

import os
import shutil
import struct
import sys
from collections.abc import Callable
from functools import partial
from itertools import cycle
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter

import mutagen
import numpy as np
import pandas as pd
from mutagen.easyid3 import EasyID3

from seqdiv_gui import load
from seqdiv_gui.sources.music import cache
from seqdiv_gui.util.app_dirs import SAMPLES

FILES, ROWS, REPEATS = 10_000, 1_000_000, 3
SILENT_MP3 = (b"\xff\xfb\x90\x00" + bytes(413)) * 10
SILENT_FLAC = b"fLaC\x80\0\0\x22" + struct.pack(">HH6xQ16x", 16, 16, 44100 << 44 | 15 << 36 | 44100)


def least_times(*works: Callable[[], object]) -> list[float]:
    """In turns, so that a machine whose speed drifts treats them alike."""
    times = np.zeros((REPEATS, len(works)))
    for repeat, index in np.ndindex(times.shape):
        started = perf_counter()
        result = works[index]()
        times[repeat, index] = perf_counter() - started
        del result
    return list(times.min(axis=0))


def make_music(folder: Path, originals: list[Path]) -> list[str]:
    paths, turns = [], cycle(originals)
    for number in range(FILES):
        stem = folder / f"album {number // 10}" / str(number)
        stem.parent.mkdir(parents=True, exist_ok=True)
        tags = {"title": f"Song {number}", "artist": f"Artist {number // 30}", "genre": "Rock"}
        tags |= {"album": stem.parent.name, "date": "1999", "bpm": str(60 + number % 120)}
        if original := next(turns, None):
            path = Path(shutil.copyfile(original, stem.with_suffix(original.suffix)))
        elif number % 2:
            (path := stem.with_suffix(".mp3")).write_bytes(SILENT_MP3)
            (id3 := EasyID3()).update(tags)
            id3.save(path)
        else:
            (path := stem.with_suffix(".flac")).write_bytes(SILENT_FLAC)
            (flac := mutagen.File(path)).update(tags)
            flac.save()
        paths.append(str(path))
    return paths


def scanning(folder: Path, originals: list[Path]) -> None:
    paths = make_music(folder, originals)

    def bare() -> None:
        for path in paths:
            mutagen.File(path)

    def afresh() -> object:
        cache.location().unlink(missing_ok=True)
        return load(folder)

    baseline, first, second = least_times(bare, afresh, partial(load, folder))
    print(f"| {FILES:,} files, first scan | {first:.2f} s | {baseline:.2f} s |", end=" ")
    print(f"{first / baseline:.2f} |")
    print(f"| The second scan, beside the first | {second:.2f} s | {first:.2f} s |", end=" ")
    print(f"{second / first:.2f} |")


def tables() -> dict[str, Callable[[], pd.DataFrame]]:
    random, rows = np.random.default_rng(0), range(ROWS)
    sample = pd.read_csv(SAMPLES["sample:songs"], dtype=str)
    moments = pd.to_datetime(random.integers(10**9, 2 * 10**9, ROWS), unit="s")
    return {
        "the sample's songs, repeated": lambda: sample.sample(ROWS, replace=True, random_state=0),
        "an id and two numbers, all different": lambda: pd.DataFrame(
            {"id": rows, "x": random.random(ROWS), "y": random.random(ROWS)}
        ),
        "songs with their own titles, times and paths": lambda: pd.DataFrame(
            {
                "title": [f"Song {row}" for row in rows],
                "artist": [f"Artist {n}" for n in random.integers(50_000, size=ROWS)],
                "genre": random.choice(["rock", "jazz; blues", "hip hop, rap"], ROWS),
                "year": random.integers(1950, 2026, ROWS),
                "tempo": random.uniform(60, 200, ROWS).round(3),
                "duration": [f"{n // 60}:{n % 60:02}" for n in random.integers(60, 600, ROWS)],
                "added": moments,
                "path": [f"music/{row // 10}/{row}.mp3" for row in rows],
            }
        ),
    }


def main(music: str = "") -> None:
    originals = (
        [path for path in sorted(Path(music).rglob("*.*")) if mutagen.File(path)] if music else []
    )
    print("| Work | SeqDiv | Baseline | Ratio |\n|---|---|---|---|")
    with TemporaryDirectory() as name:
        folder = Path(name)
        os.environ["XDG_CACHE_HOME"] = name  # not the user's own cache
        scanning(folder / "music", originals)
        for what, make in tables().items():
            make().to_csv(path := folder / "table.csv", index=False)
            baseline, ours = least_times(partial(pd.read_csv, path, dtype=str), partial(load, path))
            print(f"| A million rows: {what} | {ours:.2f} s | {baseline:.2f} s |", end=" ")
            print(f"{ours / baseline:.2f} |", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
