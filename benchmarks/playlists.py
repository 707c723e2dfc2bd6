"""What duplicates, styles, the other house rules and flow cost. Usage: playlists.py [COUNT]

The songs are made up. A third of the titles have a suffix, a tenth repeat an earlier song, and each
artist has up to four of 600 genres. The baseline reads the same table with pandas.
"""

import sys
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter

import numpy as np
import pandas as pd

from seqdiv_gui import Library, Recipe, compose, load
from seqdiv_gui.model.library.columns import Role
from seqdiv_gui.model.library.styles import with_style
from seqdiv_gui.model.library.versions import with_original_decade

TURNS = 5
SUFFIXES = " - 2011 Remaster", " (Live)", " (feat. Zoë Marsh)", " (Club Remix)", " (Part 2)"
FAMILIES = "rock", "pop", "hip hop", "soul", "house", "jazz", "folk", "metal", "reggae", "unknown"


def made_up_songs(count: int) -> pd.DataFrame:
    random = np.random.default_rng(0)
    letters = random.choice(list("eeeettaaooiinnsshrdlcumwfgypbvké"), (20_000, 6)).tolist()
    words = np.array(["".join(word).title() for word in letters])
    genres = [f"{words[n]} {FAMILIES[n % len(FAMILIES)]}" for n in range(600)]
    of_artist = [",".join(random.choice(genres, random.integers(1, 5))) for _ in range(count // 12)]
    song = np.where(
        random.random(count) < 0.1, random.integers(count, size=count), np.arange(count)
    )
    artist = random.integers(len(of_artist), size=count)[song]
    names = [" ".join(three) for three in words[random.integers(len(words), size=(count, 3))]]
    suffixes = random.choice([*SUFFIXES, *[""] * 10], count)
    return pd.DataFrame(
        {
            "title": [names[n] + suffix for n, suffix in zip(song, suffixes, strict=True)],
            "artist": [f"The {words[n % len(words)]}s" for n in artist],
            "album": [f"Album {n}-{random.integers(2)}" for n in artist],
            "genres": [of_artist[n] for n in artist],
            "year": random.integers(1960, 2025, count),
            "duration": random.integers(100, 400, count)[song],
            "tempo": random.integers(60, 180, count),
            "key": [f"{n // 2 + 1}{'AB'[n % 2]}" for n in random.integers(24, size=count)],
            "energy": random.random(count).round(3),
        }
    )


def report(what: str, work: Callable[[], object]) -> None:
    times = []
    for _ in range(TURNS):
        started = perf_counter()
        work()
        times.append(perf_counter() - started)
    print(f"{what}: {np.median(times):.2f} s ({min(times):.2f} to {max(times):.2f})")


def duplicates_and_styles(library: Library) -> None:
    # Copies of the columns, since what was found is kept with them.
    columns = [replace(column) for column in library.columns if column.role is not Role.STYLE]
    with_style(with_original_decade(columns))


def main(count: str = "100000") -> None:
    with TemporaryDirectory() as folder:
        made_up_songs(int(count)).to_csv(path := Path(folder, "songs.csv"), index=False)
        report("Baseline", lambda: pd.read_csv(path, dtype=str))
        report("Opening, with duplicates and styles", lambda: load(path))
        library = load(path)
    others = len(library) - len(np.unique(library.versions.song_of))
    print(f"{len(library):,} songs, of which {others:,} are other versions")
    report("Duplicates and styles alone", lambda: duplicates_and_styles(library))
    compose(library)  # loads the search
    report("The first playlist, with the oddities", lambda: compose(replace(library)))
    report("Another playlist", lambda: compose(library, Recipe(shuffle=1)))
    report("The same without house rules", lambda: compose(library, Recipe(allow="all")))
    every = Recipe(intra="min:tempo", l=10, method="fast")
    report("Every song in channels of ten, in flow", lambda: compose(library, every))
    report("The same, shuffled", lambda: compose(library, replace(every, order="shuffled")))


if __name__ == "__main__":
    main(*sys.argv[1:])
