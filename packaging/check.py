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
_WORKBOOK = {
    "xl/workbook.xml": '<workbook xmlns:r="r"><sheets><sheet name="A" r:id="a"/>'
    "</sheets></workbook>",
    "xl/_rels/workbook.xml.rels": '<Relationships><Relationship Id="a" Target="worksheets/a.xml"'
    ' Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/worksheet"/>'
    "</Relationships>",
    "_rels/.rels": '<Relationships><Relationship Id="b" Target="xl/workbook.xml" Type='
    '"http://schemas.openxmlformats.org/officeDocument/2006/relationships/officeDocument"/>'
    "</Relationships>",
    "xl/worksheets/a.xml": "<worksheet><sheetData>{}</sheetData></worksheet>",
}
_ROW = '<row><c t="inlineStr"><is><t>{}</t></is></c></row>'


class Trial:
    def __init__(self, program: Path, folder: Path) -> None:
        self._program, self._folder = program, folder
        # Nothing of Python, of an environment or of the user's settings is passed on.
        kept = {name: os.environ[name] for name in ["SYSTEMROOT"] if name in os.environ}
        homes = dict.fromkeys(
            ["HOME", "USERPROFILE", "TEMP", "WIN_PD_OVERRIDE_LOCAL_APPDATA", "NUMBA_CACHE_DIR"],
            str(folder),
        )
        qt = {"QT_QPA_PLATFORM": "offscreen", "QT_LOGGING_RULES": "default.warning=false"}
        self._variables = kept | homes | qt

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
            (
                "sample:songs --preset party --minutes 90 --at-most 1:artist",
                "party.csv",
                b",channel",
            ),
            ("sample:tasks --intra min:topic -l 10", "topics.csv", b",batch,position"),
            ("sample:tasks --method kmeans", "batches.csv", b",batch,position"),
        ):
            self.report(f"compose {command} -o {name}")
            expect(mark in (self._folder / name).read_bytes(), f"{name} is not as it should be")

    def search_again(self) -> None:
        """The search that the first start compiled must serve the next."""

        def compiled() -> dict[Path, int]:
            return {file: file.stat().st_mtime_ns for file in self._folder.rglob("*.nbc")}

        before = compiled()
        self.report("compose sample:songs --minutes 60")
        expect(bool(before) and compiled() == before, "the search was compiled again")

    def read_tables(self) -> None:
        titles = ["Тихая музыка дождя", "Песня про старый город", "Вечерний поезд уходит"]
        (self._folder / "old.csv").write_text("\n".join(["title", *titles]), "windows-1251")
        with zipfile.ZipFile(self._folder / "book.xlsx", "w") as book:
            for name, content in _WORKBOOK.items():
                book.writestr(name, content.format("".join(map(_ROW.format, ["title", *titles]))))
        for name in ("old.csv", "book.xlsx"):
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
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        trial = Trial(program.absolute(), Path(folder))
        trial.compose_and_export()
        trial.search_again()
        trial.read_tables()
        trial.measure_a_track()
        trial.open_the_window()


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    check(Path(sys.argv[1]))
