"""Remakes the manual's screenshots from the real window: screenshots.py [FOLDER]

It needs no display, and leaves the user's own settings as they are.
"""

import os
import sys
import tempfile
from pathlib import Path

from PySide6.QtCore import QEventLoop, QTimer

from seqdiv_gui import Recipe, compose
from seqdiv_gui.ui.app import application
from seqdiv_gui.ui.main_window import MainWindow
from seqdiv_gui.ui.state.selection import Selection

SCENES = {
    "songs": Recipe(preset="party", minutes=150, k=5),
    "tasks": Recipe(preset="fair-batches", l=10, workers="5"),
}


def photograph(sample: str, recipe: Recipe, path: Path) -> None:
    window = MainWindow()
    window.showNormal()
    window.resize(1280, 720)
    composition = compose(f"sample:{sample}", recipe)
    window.document.open(composition)
    window.bench.lists.reveal(Selection.of_place(composition.sessions[0].places[3]))
    loop = QEventLoop()  # for the plots, and the figures that a worker finds
    QTimer.singleShot(1500, loop.quit)
    loop.exec()
    if not window.grab().save(str(path)):
        sys.exit(f"Could not write {path}.")
    window.close()


def main(folder: Path) -> None:
    with tempfile.TemporaryDirectory() as home:
        for name in ("CONFIG", "STATE", "CACHE", "DATA"):
            os.environ[f"XDG_{name}_HOME"] = home
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
        with application():
            for sample, recipe in SCENES.items():
                photograph(sample, recipe, folder / f"{sample}.png")


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parent)
