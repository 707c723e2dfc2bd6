"""One entry in a catalogue is all that a new source, method, format or plot needs."""

import json
from types import SimpleNamespace

import numpy as np
from PySide6.QtCore import Qt

from seqdiv_gui.cli.main import run
from seqdiv_gui.engine.methods import METHODS, Method
from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.exports.catalogue import FORMATS
from seqdiv_gui.exports.format import Format
from seqdiv_gui.model.library.columns import NumberColumn
from seqdiv_gui.plots.catalogue import PLOTS, Plot
from seqdiv_gui.plots.drawing import Drawing
from seqdiv_gui.sources import catalogue
from seqdiv_gui.sources.reader import Table, texts

READER = SimpleNamespace(
    SUFFIXES=(".pay",),
    claims=lambda file: file.suffix == ".pay",
    read=lambda file: Table(file.path, ["reward"], [texts(file.decoded.text.split())]),
)
METHOD = Method(
    "Backwards", lambda problem, _: Solution(np.arange(problem.needed)[::-1], problem.lengths)
)
FORMAT = Format("rows", "Rows", "", ".rows", lambda page: bytes(row for _, _, row in page.places()))
PLOT = Plot("Intra", 3, {NumberColumn: lambda *_: Drawing("A new plot", [], (0, 1))})


def test_the_command_line_takes_up_new_entries(monkeypatch, write, tmp_path, capsys):
    monkeypatch.setattr(catalogue, "READERS", [READER, *catalogue.READERS])
    monkeypatch.setitem(METHODS, "backwards", METHOD)
    monkeypatch.setitem(FORMATS, "rows", FORMAT)
    monkeypatch.setitem(PLOTS, "New", PLOT)
    command = ["compose", str(write("5 1 3", "a.pay")), "--method", "backwards", "--json"]
    command += ["--intra", "min:reward", "--inter", "min:reward", "-l", "1", "-o"]
    assert run([*command, str(tmp_path / "a.rows")], None) == 0
    assert json.loads(capsys.readouterr().out)["aims"]["inter"] == "min:reward"
    assert list((tmp_path / "a.rows").read_bytes()) == [2, 1, 0]
    assert run([*command, str(tmp_path / "a.svg")], None) == 0
    assert "A new plot" in (tmp_path / "a.svg").read_text("utf-8")


def test_the_window_takes_up_new_entries(monkeypatch, start):
    monkeypatch.setitem(METHODS, "backwards", METHOD)
    monkeypatch.setitem(FORMATS, "rows", FORMAT)
    monkeypatch.setitem(PLOTS, "New", PLOT)
    person = start()
    person.click("Sample songs")
    person.click("Details")
    assert not person.sees("A new plot")  # it has no way to draw genres
    person.pick("Intra", "year")
    person.click("Advanced")
    person.choose("Method", "Backwards")
    person.wait()
    assert person.sees("A new plot")
    assert person.composition.recipe.method == "backwards"

    def look(_dialog):
        assert person.named("Format").findItems("Rows (ROWS)", Qt.MatchFlag.MatchExactly)

    person.in_dialog("Export", look)
