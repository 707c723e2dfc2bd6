"""How soon a changed control has an answer, and how the window responds with 100,000 items.

The first table is of the very first start, while the search is being compiled. An answer counts
from the click or the key until it is painted, and its baseline is the same change once warm.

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
from PySide6.QtWidgets import QApplication, QPushButton

from seqdiv_gui.engine.search import compiler
from seqdiv_gui.ui.app import application
from seqdiv_gui.ui.main_window import MainWindow
from seqdiv_gui.ui.state.jobs import Jobs
from seqdiv_gui.ui.state.selection import Selection
from seqdiv_gui.ui.widgets.controls import Amount
from seqdiv_gui.workflows.saving import ProjectFile

FEW, COUNT, REPEATS = 10_000, 100_000, 7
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


def write_songs(path: Path, count: int) -> None:
    random = np.random.default_rng(0)
    artists = random.integers(count // 5, size=count)
    songs = {
        "title": [f"Song number {n}" for n in range(count)],
        "artist": [f"Artist {n}" for n in artists],
        "album": [f"Album {n}.{random.integers(2)}" for n in artists],
        "genre": [f"genre {n % 300}" for n in random.zipf(1.3, count)],
        "year": random.integers(1950, 2025, count),
        "tempo": random.normal(120, 25, count).clip(40).round(1),
        "loudness": random.normal(-9, 3, count).round(2),
        "duration": random.integers(90, 480, count),
        "path": [f"/music/Artist {n}/{row}.mp3" for row, n in enumerate(artists)],
    }
    pd.DataFrame(songs).to_csv(path, index=False)


def write_tasks(path: Path) -> None:
    random = np.random.default_rng(0)
    tasks = {
        "id": np.arange(COUNT),
        "title": [f"Task number {n}" for n in range(COUNT)],
        "label": random.choice(["negative", "neutral", "positive"], COUNT, p=[0.6, 0.25, 0.15]),
        "skill": random.choice(["tagging", "writing", "checking"], COUNT),
        "seconds": random.integers(10, 200, COUNT),
    }
    pd.DataFrame(tasks).to_csv(path, index=False)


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
    view, times = window.bench.lists.view, [list[float]() for _ in EDITS]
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
        change = partial(window.bench.recipe.change, {"l": None} | fields)
        report(name, change, edits=True)
        while window.document.composition.has_pins_or_locks:
            window.document.history.undo()
    window.document.file = ProjectFile(project := source.with_suffix(".seqdiv"))
    report("Saving", window.saver.save)
    report("Opening the project", partial(window.open, [project]))
    report("Opening the drawer", window.bench.drawer.show, edits=True)
    report("Searching it", partial(window.bench.search.setText, "number 12"))
    window.bench.drawer.hide()
    report("Showing all data", partial(window.bench.show_view, "All data"))
    window.bench.show_view("List")
    window.document.history.setClean()
    write_tasks(tasks := source.with_name("tasks.csv"))
    report("Opening 100,000 tasks, in fair batches", partial(window.open, [tasks]), edits=True)


def answer_time(window: MainWindow, change: Callable[[], object]) -> float:
    loop, started = QEventLoop(), perf_counter()
    window.document.changed.connect(loop.quit)
    QTimer.singleShot(0, change)
    loop.exec()
    timed(lambda: None)
    return perf_counter() - started


def measure_first_answers(window: MainWindow, source: Path) -> None:
    recipe = window.bench.recipe

    def click(text: str) -> None:
        next(b for b in recipe.findChildren(QPushButton) if b.text() == text).click()

    def type_minutes() -> None:
        box = next(b for b in recipe.findChildren(Amount) if b.accessibleName() == "Minutes in all")
        box.selectAll()
        QTest.keyClicks(box, "45")

    changes: dict[str, Callable[[], object]] = {
        "Party": partial(click, "Party"),
        "Minutes": partial(click, "Minutes"),
        "Typing 45, with the pause for more keys": type_minutes,
        "An opening song": partial(recipe.change, {"first": ["title=Song number 7"]}),
        "Shuffle": recipe.shuffle,
        "Varied": partial(click, "Varied (max)"),
    }

    def try_each() -> list[float]:
        window.document.history.setClean()
        answer_time(window, partial(window.open, [source]))
        return [answer_time(window, change) for change in changes.values()]

    compiler.compile_in_background()
    cold = try_each()
    assert not compiler.is_loaded()
    while_loading = longest_pause(window, lambda: None)
    print("| With 10,000 songs | First start | Warm |\n|---|---|---|")
    for name, *times in zip(changes, cold, try_each(), strict=True):
        print(f"| {name} |", " | ".join(map(ms, times)), "|")
    longest_pause(window, lambda: None)
    window.document.history.setClean()
    print(f"\nLongest pause until the search was compiled and loaded: {ms(while_loading)}\n")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        # The user's own settings stay as they are.
        for name in ("CONFIG", "STATE", "CACHE", "DATA"):
            os.environ[f"XDG_{name}_HOME"] = folder
        os.environ["NUMBA_CACHE_DIR"] = folder
        write_songs(few := Path(folder, "few.csv"), FEW)
        write_songs(source := Path(folder, "songs.csv"), COUNT)
        with application():
            window = MainWindow()
            window.showNormal()
            window.resize(1280, 720)
            window.activateWindow()
            QTest.qWait(500)
            measure_first_answers(window, few)
            measure(window, source)
            window.document.history.setClean()
            window.close()


if __name__ == "__main__":
    main()
