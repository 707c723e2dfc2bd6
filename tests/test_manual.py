"""The manual's commands run, and its links lead somewhere."""

import re
import shlex
from pathlib import Path

import pandas as pd
import pytest
from mutagen.id3 import TXXX
from mutagen.wave import WAVE
from PySide6.QtGui import QImage

from seqdiv_gui import load
from seqdiv_gui.cli.main import run
from seqdiv_gui.util.app_dirs import SAMPLES
from sounds import drums, record
from support import make_song, output_of, read_csv

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
# Tried elsewhere: by .ci/run, by the bundle's own build, and in test_desktop.py.
SETTING_UP = re.compile(r"python3 run.py( test| bundle)?$|pip install \.$|\S+/install\.sh")


def blocks(page, language):
    return "".join(re.findall(rf"```{language}\n(.*?)```", page.read_text("utf-8"), re.DOTALL))


def commands(page):
    lines = (
        shlex.join(shlex.split(text, comments=True)) for text in blocks(page, "sh").splitlines()
    )
    return [line for line in lines if not SETTING_UP.match(line)]


@pytest.fixture
def home(tmp_path, monkeypatch):
    """What the examples take for granted: ~/Music, tasks.csv and more-tasks.csv."""
    for number in range(100):
        tags = {
            "TPE1": f"Artist {number % 20}",
            "TCON": ["rock", "jazz", "folk"][number % 3],
            "TDRC": str(1960 + number // 2),
            "TBPM": str(80 + number),
        }
        path = make_song(tmp_path / "Music" / f"{number}.wav", **tags)
        tag_gain(path, -number / 10)
    for number in range(3):  # the others are silent, and so have no sound to measure
        record(tmp_path / "Music" / f"untagged {number}.wav", drums(100 + 20 * number, seconds=6))
    tasks = pd.read_csv(SAMPLES["sample:tasks"], dtype=str)
    rows = tasks.index
    tasks = tasks.assign(item=rows // 3, condition=rows % 3, document=rows // 7)
    tasks["is_gold"] = ["yes"] * 8 + ["no"] * (len(tasks) - 8)
    tasks[:240].to_csv(tmp_path / "tasks.csv", index=False)
    tasks.to_csv(tmp_path / "more-tasks.csv", index=False)
    monkeypatch.chdir(tmp_path)
    return tmp_path


def tag_gain(path, gain):
    song = WAVE(path)
    song.tags.add(TXXX(desc="REPLAYGAIN_TRACK_GAIN", text=f"{gain} dB"))
    song.save()


@pytest.mark.parametrize("page", [page for page in PAGES if commands(page)], ids=lambda p: p.stem)
def test_the_commands_work_in_the_order_shown(page, home, capsys):
    def open_window(sources):
        return 0 if not sources or len(load(sources)) else 1

    for command in commands(page):
        _, words = re.split(r"^(?:seqdiv|python3 run.py)", command)
        arguments = [word.replace("~", str(home)) for word in shlex.split(words)]
        assert run(arguments, open_window) == 0, (command, capsys.readouterr().err)
        if "-o" in arguments:
            assert Path(arguments[arguments.index("-o") + 1]).exists(), command


def test_the_python_example_runs_without_qt(tmp_path):
    program = "".join(blocks(page, "python") for page in PAGES)
    program += "import sys; assert not [name for name in sys.modules if 'PySide' in name]"
    output_of("-X", "utf8", "-c", program, cwd=tmp_path)
    assert len(read_csv(tmp_path / "channels.csv")) == 1 + 50


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_the_links_lead_somewhere(page):
    for name, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / name if name else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings]


def test_the_screenshots_can_be_remade(tmp_path):
    output_of(ROOT / "docs/screenshots.py", tmp_path)
    for name in ("songs.png", "tasks.png"):
        assert QImage(tmp_path / name).size() == QImage(ROOT / "docs" / name).size()
