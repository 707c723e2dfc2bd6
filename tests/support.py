"""Plain references that share no mathematics with the product, and files to try it on."""

import csv
import os
import subprocess
import sys
import wave
from collections import Counter
from contextlib import suppress
from dataclasses import replace
from itertools import combinations, pairwise

import numpy as np
import pandas as pd
import pytest
from mutagen import id3
from mutagen.wave import WAVE

from seqdiv_gui import Recipe, compose, load
from seqdiv_gui.model.composition.composition import Session
from seqdiv_gui.model.composition.places import Place, Places

# The paper's Table 1.
SKILL = [0.5, 0.51, 0.54, 0.59, 0.6, 0.63, 0.69, 0.7, 0.79, 0.8, 0.89, 0.93]
REWARD = [0.3, 0.4, 0.49, 0.5, 0.23, 0.4, 0.1, 0.6, 0.36, 0.12, 0.55, 0.34]
TABLE_1 = "skill,reward\n" + "".join(f"{s},{r}\n" for s, r in zip(SKILL, REWARD, strict=True))

FOUR_SONGS = """title,artist,album,genre,bpm
Blue night,Ann,Rock,jazz,90
Red,Bob,One,rock; pop,100
Nightly,Bob,One,rock,110
Green,Cy,Rock,dance pop,120
"""


ON_WINDOWS = os.name == "nt"


def python(*arguments, **options):
    """Run Python and return the finished process. Under Wine its streams must be pipes."""
    streams = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    return subprocess.run([sys.executable, *map(str, arguments)], **streams | options, timeout=300)


def output_of(*arguments, **options):
    done = python(*arguments, encoding="utf-8", **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


def link(path, target):
    """Make a symbolic link, or skip the test."""
    with suppress(OSError):
        path.symlink_to(target, (path.parent / target).is_dir())
    if not path.is_symlink():
        pytest.skip("Windows makes symbolic links only in developer mode, and Wine never")
    return path


def need_calamine():
    reason = "python-calamine cannot load under Wine"
    pytest.importorskip("python_calamine", exc_type=ImportError, reason=reason)


def vectors(values):
    if isinstance(values[0], str):
        tag_sets = [set(value.split(";")) for value in values]
        labels = set().union(*tag_sets)
        return np.array(
            [[(label in tags) / len(tags) ** 0.5 for label in labels] for tags in tag_sets]
        )
    return np.array(values, float).reshape(len(values), -1)


def intra(values, sessions):
    x = vectors(values)
    return sum(((x[list(s)] - x[list(s)].mean(axis=0)) ** 2).sum() for s in sessions)


def inter(values, sessions):
    y = vectors(values)
    return sum(((a - b) ** 2).sum() for a, b in pairwise(y[list(s)].mean(axis=0) for s in sessions))


def sequences(items, lengths):
    """Every way to fill sessions of these lengths."""
    if not len(lengths):
        yield []
        return
    for first in combinations(items, lengths[0]):
        for rest in sequences([item for item in items if item not in first], lengths[1:]):
            yield [first, *rest]


def library_of(**columns):
    """Numbers, or labels with ";" between those of one item."""
    kinds = {
        name: "tags" if isinstance(cells[0], str) else "number" for name, cells in columns.items()
    }
    return load(pd.DataFrame(columns), kinds=kinds)


def values(library, name):
    return [library.column(name).value(row) for row in range(len(library))]


def items(library):
    return [{c.name: c.value(row) for c in library.columns} for row in range(len(library))]


def known(library, names):
    return [{name: item[name] for name in names} for item in items(library)]


def read_csv(path, encoding="utf-8-sig", **dialect):
    with path.open(encoding=encoding, newline="") as file:
        return list(csv.reader(file, **dialect))


def in_order(source, **shape):
    return compose(source, Recipe(intra="off", order="source", **shape))


def entries(playlist):
    return [line for line in playlist.read_text("utf-8").splitlines() if not line.startswith("#")]


def rows_of(composition):
    return [list(session.rows) for session in composition.sessions]


def every_row(composition):
    places = (*composition.sessions, *composition.skipped)
    return sorted([*composition.unused, *(row for place in places for row in place.rows)])


def make_song(path, seconds=1, **frames):
    """A silent WAV file with ID3 frames, such as TIT2="A title"."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("wb") as file, wave.open(file) as audio:
        audio.setparams((1, 2, 8000, 0, "NONE", ""))
        audio.writeframes(bytes(16000 * seconds))
    if frames:
        song = WAVE(path)
        song.add_tags()
        for name, text in frames.items():
            song.tags.add(getattr(id3, name)(encoding=3, text=text))
        song.save()
    return path


def state(composition):
    """All that a project holds of the user's work."""
    sessions = [(s.places, s.name, s.locked, s.worker) for s in composition.sessions]
    scores = [score and float(f"{score:.9g}") for score in (composition.intra, composition.inter)]
    places = sessions, composition.unused, composition.skipped, composition.pinned
    return (
        places,
        scores,
        composition.recipe,
        composition.edited,
        composition.warnings,
        composition.library.ratings,
    )


def at(*rows):
    """The first places of these rows."""
    return Places(tuple(rows))


def pinned_rows(composition):
    return {place.row for place in composition.pinned}


def with_copies(composition, *sessions):
    """The composition with these sessions of rows. A row that comes again is its next copy."""
    seen = Counter()
    made = []
    for key, rows in enumerate(sessions):
        places = []
        for row in rows:
            places.append(Place(row, seen[row]))
            seen[row] += 1
        made.append(Session(key, Places.of(places)))
    pool = sorted({*composition.unused, *composition.solution.items.tolist()})
    return replace(
        composition,
        sessions=tuple(made),
        unused=tuple(row for row in pool if row not in seen),
        composed=np.concatenate([session.places.keys for session in made]),
    )
