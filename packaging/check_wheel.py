"""Builds the wheel, installs it in a new environment, and runs it away from the checkout."""

import os
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
OPEN_THE_WINDOW = """
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication
from seqdiv_gui.resources import ICON
from seqdiv_gui.ui.window import MainWindow

app = QApplication([])
assert not QIcon(str(ICON)).pixmap(32).isNull(), "the icon is missing"
window = MainWindow()
window.open(["sample:tasks"])
while window.jobs.busy:
    app.processEvents()
print(window.document.composition.summary)
"""


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:

        def run(*command: str | Path) -> None:
            environment = os.environ | {"QT_QPA_PLATFORM": "offscreen", "PYTHONPATH": ""}
            subprocess.run(command, cwd=folder, env=environment, check=True)

        run(sys.executable, "-m", "pip", "wheel", "--quiet", "--no-deps", ROOT)
        (wheel,) = Path(folder).glob("*.whl")
        venv.create(Path(folder, "venv"), with_pip=True)
        programs = Path(folder, "venv", "Scripts" if os.name == "nt" else "bin")
        run(programs / "python", "-m", "pip", "install", "--quiet", "--no-compile", wheel)
        run(programs / "seqdiv", "compose", "sample:songs", "-o", "songs.csv")
        run(programs / "python", "-c", OPEN_THE_WINDOW)


if __name__ == "__main__":
    main()
