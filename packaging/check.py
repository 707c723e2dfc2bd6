"""Tries an installed or a bundled SeqDiv in an empty folder: check.py PROGRAM

Each step reaches a library that loads only on demand, and that a bundle could therefore lack.
"""

import json
import math
import os
import struct
import subprocess
import sys
import tempfile
import time
import wave
import zipfile
from pathlib import Path
from typing import Any

_PATIENCE = 120
_SHEET = """<office:document-content
xmlns:office="urn:oasis:names:tc:opendocument:xmlns:office:1.0"
xmlns:table="urn:oasis:names:tc:opendocument:xmlns:table:1.0"
xmlns:text="urn:oasis:names:tc:opendocument:xmlns:text:1.0">
<table:table table:name="Tasks">{}</table:table></office:document-content>"""
_ROW = """<table:table-row><table:table-cell office:value-type="string">
<text:p>{}</text:p></table:table-cell></table:table-row>"""


class Trial:
    def __init__(self, program: Path, folder: Path) -> None:
        self._program, self._folder = program, folder
        # Nothing of Python, of an environment or of the user's settings is passed on.
        kept = {name: os.environ[name] for name in ["SYSTEMROOT"] if name in os.environ}
        homes = dict.fromkeys(["HOME", "USERPROFILE"], str(folder))
        qt = {"QT_QPA_PLATFORM": "offscreen", "QT_LOGGING_RULES": "default.warning=false"}
        self._variables = kept | homes | qt | {"PYTHONUTF8": "1"}

    def report(self, command: str) -> Any:
        arguments = [str(self._program), *command.split(), "--json"]
        return json.loads(
            subprocess.check_output(
                arguments, cwd=self._folder, env=self._variables, timeout=_PATIENCE
            )
        )

    def compose_and_export(self) -> None:
        for command, name, mark in (
            ("sample:songs --preset theme-party", "party.seqdiv", b"project.json"),
            ("sample:tasks --together skill -l 100", "skills.csv", b",batch,position"),
            ("party.seqdiv", "plots.png", b"PNG"),
            ("party.seqdiv", "plots.svg", b"<svg"),
            ("sample:tasks --method kmeans", "batches.csv", b",batch,position"),
        ):
            self.report(f"compose {command} -o {name}")
            expect(mark in (self._folder / name).read_bytes(), f"{name} is not as it should be")

    def read_tables(self) -> None:
        titles = ["Тихая музыка дождя", "Песня про старый город", "Вечерний поезд уходит"]
        (self._folder / "old.csv").write_text("\n".join(["title", *titles]), "windows-1251")
        with zipfile.ZipFile(self._folder / "book.ods", "w") as book:
            book.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
            book.writestr("META-INF/manifest.xml", "<manifest/>")
            rows = "".join(map(_ROW.format, ["title", *titles])).replace("\n", "")
            book.writestr("content.xml", _SHEET.format(rows))
        for name in ("old.csv", "book.ods"):
            read = [item["title"] for item in self.report(f"inspect {name} --items")["items"]]
            expect(read == titles, f"{name} was read as {read}")

    def measure_a_track(self) -> None:
        (self._folder / "music").mkdir()
        rate, beat = 11_025, 0.5
        times = (sample / rate for sample in range(20 * rate))
        drum = [round(20_000 * math.sin(1400 * t) * math.exp(-30 * (t % beat))) for t in times]
        with wave.open(str(self._folder / "music" / "drum.wav"), "wb") as track:
            track.setparams((1, 2, rate, 0, "NONE", ""))
            track.writeframes(struct.pack(f"<{len(drum)}h", *drum))
        (song,) = self.report("inspect music --analyze --items")["items"]
        expect(abs((song["tempo"] or 0) - 60 / beat) < 1, f"120 BPM was measured as {song}")
        expect(bool(song["sound"] and song["energy"]), f"No sound was measured in {song}")
        self.report("compose music -o mix.m3u8")
        expect("music/drum.wav" in (self._folder / "mix.m3u8").read_text(), "the song is missing")

    def open_the_window(self) -> None:
        """It lists a source as recent once that is composed and on show, and logs any fault."""
        command = [str(self._program), "batches.csv"]
        with subprocess.Popen(command, cwd=self._folder, env=self._variables) as window:
            try:
                deadline = time.monotonic() + _PATIENCE
                while not any(
                    b"batches.csv" in settings.read_bytes()
                    for settings in self._folder.rglob("settings.ini")
                ):
                    is_running = window.poll() is None and time.monotonic() < deadline
                    expect(is_running, "the window showed no result")
                    time.sleep(0.1)
                time.sleep(1)  # for the plots
                expect(window.poll() is None, "the window closed")
            finally:
                window.kill()
        for log in self._folder.rglob("seqdiv.log"):
            expect(False, log.read_text("utf-8"))


def expect(holds: bool, fault: str) -> None:
    if not holds:
        sys.exit(f"The check failed: {fault}")


def check(program: Path) -> None:
    print(f"Trying {program}...", flush=True)
    with tempfile.TemporaryDirectory() as folder:
        trial = Trial(program.absolute(), Path(folder))
        trial.compose_and_export()
        trial.read_tables()
        trial.measure_a_track()
        if os.name != "nt":  # there the settings would go into the user's real folders
            trial.open_the_window()


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    check(Path(sys.argv[1]))
