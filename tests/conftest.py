import os
from pathlib import Path

import pytest
from hypothesis import settings

from seqdiv_gui import load
from seqdiv_gui.cli.main import run
from seqdiv_gui.engine.search import cooling
from seqdiv_gui.engine.search.compiler import load_kernel
from seqdiv_gui.util import app_dirs

os.environ["QT_QPA_PLATFORM"] = "offscreen"
os.environ["QT_QPA_FONTDIR"] = str(app_dirs.FONT.parent)  # offscreen, Windows has no other fonts
os.environ["PYTHONPATH"] = str(Path(__file__).parents[1])  # for other processes, if not installed

settings.register_profile("quick", derandomize=True, database=None, deadline=None, max_examples=60)
settings.load_profile("quick")


def pytest_sessionstart():
    """Compile once, before the workers start and before any test counts on a quick answer."""
    load_kernel()


@pytest.fixture(autouse=True)
def brief_search(request, monkeypatch):
    """A tenth of the usual moves, except where the test is about how good the answers are."""
    if not request.node.get_closest_marker("full_search"):
        monkeypatch.setattr(cooling, "_MOVES", {n: m / 10 for n, m in cooling._MOVES.items()})


@pytest.fixture(autouse=True)
def own_folders(tmp_path_factory, monkeypatch):
    """Keep this process, and those that it starts, out of the user's own folders."""
    folder = tmp_path_factory.mktemp("cache")
    monkeypatch.setenv("WIN_PD_OVERRIDE_LOCAL_APPDATA", str(folder))
    for kind in ("cache", "config", "data", "state"):
        monkeypatch.setenv(f"XDG_{kind.upper()}_HOME", str(folder / kind))
        assert getattr(app_dirs, f"{kind}_dir")().is_relative_to(folder)


@pytest.fixture
def real_data():
    folder = os.environ.get("SEQDIV_TEST_DATA")
    if not folder:
        pytest.skip("SEQDIV_TEST_DATA names no folder of real files")
    return Path(folder)


@pytest.fixture
def write(tmp_path):
    def write(content, name="table.csv"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture
def table(write):
    return lambda content, **kinds: load(write(content), kinds=kinds)


@pytest.fixture
def seqdiv(capsys):
    """Runs the command line, and gives its status, output and errors."""

    def seqdiv(*arguments):
        status = run(list(map(str, arguments)), open_window=pytest.fail)
        return status, *capsys.readouterr()

    return seqdiv
