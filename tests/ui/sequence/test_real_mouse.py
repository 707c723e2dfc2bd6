"""Qt's drag loop runs only on a real display, so this drives the app under Xvfb with xdotool."""

import json
import os
import shutil
import subprocess
import sys

import pytest

from seqdiv_gui.util import desktop

APP = """
import json
from PySide6.QtCore import QPoint, QTimer
from seqdiv_gui.ui import app

class Window(app.MainWindow):
    def __init__(self):
        super().__init__()
        self.settled = QTimer(self, singleShot=True, interval=300, timeout=self.tell)
        self.document.changed.connect(lambda: self.settled.start())

    def tell(self):
        if self.jobs.busy:
            return self.settled.start()
        view = self.bench.lists.board
        picture = self.bench.plots.timeline.plot.grab().toImage()
        corners = (view.visualRect(view.model().index(n, 0)).topLeft() for n in range(15))
        points = (view.viewport().mapToGlobal(corner + QPoint(80, 3)) for corner in corners)
        print(json.dumps({
            "lines": [point.toTuple() for point in points],
            "sessions": [session.rows for session in self.document.composition.sessions],
            "plots": hash(bytes(picture.constBits())),
        }), flush=True)

app.MainWindow = Window
app.run_window(["sample:songs"])
"""


@pytest.fixture
def display():
    if not (shutil.which("Xvfb") and shutil.which("xdotool")):
        pytest.skip("Xvfb or xdotool is not installed")
    if desktop.missing_libraries("xcb"):
        pytest.skip("Qt's libraries for X11 are not installed")
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1280x900x24"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        yield {"DISPLAY": f":{server.stdout.readline().strip()}", "QT_QPA_PLATFORM": "xcb"}
        server.terminate()


def test_a_drag_moves_a_song_and_the_plots_and_undo_restores_both(display):
    environment = os.environ | display

    def xdotool(*words):
        subprocess.run(["xdotool", *map(str, words)], env=environment, check=True)

    command = ["timeout", "60", sys.executable, "-c", APP]
    with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True) as app:
        try:
            before = json.loads(app.stdout.readline())
            xdotool("mousemove", *before["lines"][1], "sleep", 0.2, "mousedown", 1)
            for point in [*before["lines"][2:14], before["lines"][13]]:
                xdotool("mousemove", *point, "sleep", 0.05)
            xdotool("sleep", 0.2, "mouseup", 1)
            after = json.loads(app.stdout.readline())
            xdotool("search", "--name", "made up", "windowfocus", "sleep", 0.3, "key", "ctrl+z")
            undone = json.loads(app.stdout.readline())
        finally:
            app.terminate()

    first, second, *rest = before["sessions"]
    assert after["sessions"] == [first[1:], [second[0], first[0], *second[1:]], *rest]
    assert after["plots"] != before["plots"]
    assert (undone["sessions"], undone["plots"]) == (before["sessions"], before["plots"])
