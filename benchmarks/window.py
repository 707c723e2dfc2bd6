"""How long the window stands still with 100,000 items, and how soon an edit shows.

A pause is the longest gap between two turns of the event loop. An edit counts from its key until
the list, the sentence and the plots are painted. The baseline paints the whole window once, idle.
Without a display, set QT_QPA_PLATFORM=offscreen.
"""

import os
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median
from time import perf_counter

import numpy as np
import pandas as pd
from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from seqdiv_gui.ui.app import application
from seqdiv_gui.ui.main_window import MainWindow
from seqdiv_gui.ui.state.jobs import Jobs
from seqdiv_gui.ui.state.selection import Selection
from seqdiv_gui.workflows.saving import ProjectFile

COUNT, REPEATS = 100_000, 7
Key, Modifier = Qt.Key, Qt.KeyboardModifier
RECIPES = {
    "5 of 10, decade and genre": {"intra": "min:decade", "inter": "max:genre", "k": 5, "l": 10},
    "5,000 of 20, tempo and loudness": {"intra": "min:tempo", "inter": "max:loudness", "k": 5000},
    "10,000 of 10, artist and genre": {"intra": "min:artist", "inter": "max:genre", "k": 10_000},
    "5 of 20,000, genre and tempo": {"intra": "max:genre", "inter": "min:tempo", "k": 5},
}
EDITS = {
    "Move": (Key.Key_Down, Modifier.AltModifier),
    "Remove": (Key.Key_Delete, Modifier.NoModifier),
    "Pin": (Key.Key_P, Modifier.ControlModifier),
    "Undo": (Key.Key_Z, Modifier.ControlModifier),
}


def write_songs(path: Path) -> None:
    random = np.random.default_rng(0)
    artists = random.integers(COUNT // 5, size=COUNT)
    songs = {
        "title": [f"Song number {n}" for n in range(COUNT)],
        "artist": [f"Artist {n}" for n in artists],
        "album": [f"Album {n}.{random.integers(2)}" for n in artists],
        "genre": [f"genre {n % 300}" for n in random.zipf(1.3, COUNT)],
        "year": random.integers(1950, 2025, COUNT),
        "tempo": random.normal(120, 25, COUNT).clip(40).round(1),
        "loudness": random.normal(-9, 3, COUNT).round(2),
        "duration": random.integers(90, 480, COUNT),
        "path": [f"/music/Artist {n}/{row}.mp3" for row, n in enumerate(artists)],
    }
    pd.DataFrame(songs).to_csv(path, index=False)


def longest_pause(window: MainWindow, start: Callable[[], object]) -> float:
    """From `start` until nothing is left to do, the spare copy included."""
    loop, beat = QEventLoop(), QTimer(interval=1, timerType=Qt.TimerType.PreciseTimer)
    beats, workers = [perf_counter()], window.findChildren(Jobs)
    last_busy = beats[0]

    def tick() -> None:
        nonlocal last_busy
        beats.append(perf_counter())
        if any(jobs.busy for jobs in workers):
            last_busy = beats[-1]
        elif beats[-1] > last_busy + 1.2:
            loop.quit()

    beat.timeout.connect(tick)
    beat.start()
    QTimer.singleShot(0, start)
    loop.exec()
    return float(np.diff(beats).max())


def timed(act: Callable[[], object]) -> float:
    started = perf_counter()
    act()
    for _ in range(3):  # the plots' timer, the layout, and the painting
        QApplication.processEvents()
    return perf_counter() - started


def edit_times(window: MainWindow) -> list[list[float]]:
    view, times = window.bench.lists.sessions, [list[float]() for _ in EDITS]
    for durations, key in zip(times, EDITS.values(), strict=True):
        for turn in range(REPEATS):
            before = window.document.composition
            place = before.sessions[turn % 5].places[turn // 5 + 1]
            timed(partial(window.bench.lists.reveal, Selection.of_place(place)))
            durations.append(timed(partial(QTest.keyClick, view, *key)))
            assert window.document.composition is not before
            QTest.qWait(150)
    return times


def ms(seconds: float) -> str:
    return f"{1000 * seconds:.0f} ms"


def measure(window: MainWindow, source: Path) -> None:
    print("| Work | Longest pause |", " | ".join(EDITS), "| One idle paint |")
    print("|---" * (len(EDITS) + 3) + "|")

    def report(name: str, start: Callable[[], object], *, edits: bool = False) -> None:
        pause = longest_pause(window, start)
        cells = [""] * len(EDITS)
        if edits:
            cells = [f"{1000 * median(t):.0f} ({1000 * max(t):.0f}) ms" for t in edit_times(window)]
        longest_pause(window, lambda: None)
        paint = median(timed(window.grab) for _ in range(REPEATS))
        print(f"| {name} | {ms(pause)} |", " | ".join(cells), f"| {ms(paint)} |", flush=True)

    report("Opening the table", partial(window.open, [source]))
    for name, fields in RECIPES.items():
        change = partial(window.bench.recipe.first.change, **{"l": None} | fields)
        report(name, change, edits=True)
        while window.document.composition.has_pins_or_locks:
            window.document.history.undo()
    window.document.file = ProjectFile(project := source.with_suffix(".seqdiv"))
    report("Saving", window.saver.save)
    report("Opening the project", partial(window.open, [project]))
    search = window.bench.library.search
    report("Showing the library", partial(window.bench.go_to, search))
    report("Searching it", partial(search.setText, "number 12"))


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        # The user's own settings stay as they are.
        for name in ("CONFIG", "STATE", "CACHE", "DATA"):
            os.environ[f"XDG_{name}_HOME"] = folder
        write_songs(source := Path(folder, "songs.csv"))
        with application():
            window = MainWindow()
            window.showNormal()
            window.resize(1280, 700)
            window.activateWindow()
            QTest.qWait(500)
            measure(window, source)
            window.document.history.setClean()
            window.close()


if __name__ == "__main__":
    main()
