"""How soon SeqDiv starts, beside the libraries that it cannot do without.

Each figure is the time from starting a process until it ends or, for a window, until that is
painted. Turns alternate, because a shared machine's speed drifts. Without a display, set
QT_QPA_PLATFORM=offscreen.
"""

import compileall
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median
from time import perf_counter

import seqdiv_gui

TURNS = 15
# Both windows are watched alike: the process ends once the first paint has reached the screen.
END_WHEN_PAINTED = """
import os
from PySide6.QtCore import QEvent, QObject, QTimer
from PySide6.QtWidgets import QMainWindow

class Watcher(QObject):
    def eventFilter(self, window, event):
        if event.type() == QEvent.Type.Paint:
            QTimer.singleShot(0, lambda: os._exit(0))
        return False

def watch_and_show(window, show=QMainWindow.show):
    window.installEventFilter(Watcher(window))
    show(window)

QMainWindow.show = watch_and_show
"""
EMPTY_WINDOW = """
import pandas, pyqtgraph
from PySide6.QtWidgets import QApplication

app = QApplication([])
window = QMainWindow()
window.resize(1280, 700)
window.show()
app.exec()
"""
SEQDIV = "import sys; from seqdiv_gui.__main__ import main; sys.exit(main())"
CASES = {
    "The window appears": ([END_WHEN_PAINTED + SEQDIV], [END_WHEN_PAINTED + EMPTY_WINDOW]),
    "The same, opening the sample songs": (
        [END_WHEN_PAINTED + SEQDIV, "sample:songs"],
        [END_WHEN_PAINTED + EMPTY_WINDOW],
    ),
    "`seqdiv compose sample:songs --method fast`": (
        [SEQDIV, "compose", "sample:songs", "--method", "fast"],
        ["import pandas"],
    ),
    "`seqdiv compose sample:songs`": ([SEQDIV, "compose", "sample:songs"], ["import pandas"]),
}


def seconds(arguments: list[str]) -> float:
    started = perf_counter()
    subprocess.run([sys.executable, "-c", *arguments], stdout=subprocess.DEVNULL, check=True)
    return perf_counter() - started


def main() -> None:
    # pip does this when it installs, and the baseline's libraries have had it.
    compileall.compile_dir(Path(seqdiv_gui.__file__).parent, quiet=1)
    print("| Work | SeqDiv | Baseline | Ratio | Middle half of the ratios |")
    print("|---" * 5 + "|")
    with tempfile.TemporaryDirectory() as folder:
        # The user's own settings stay as they are.
        for name in ("CONFIG", "STATE", "CACHE", "DATA"):
            os.environ[f"XDG_{name}_HOME"] = folder
        for name, commands in CASES.items():
            _warming_up, *turns = [list(map(seconds, commands)) for _ in range(TURNS + 1)]
            ours, baseline = map(median, zip(*turns, strict=True))
            ratios = sorted(first / second for first, second in turns)
            middle = f"{ratios[TURNS // 4]:.2f} to {ratios[-1 - TURNS // 4]:.2f}"
            print(f"| {name} | {ours:.2f} s | {baseline:.2f} s | {median(ratios):.2f} | {middle} |")


if __name__ == "__main__":
    main()
