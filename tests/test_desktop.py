import os
import subprocess
import sys

import pytest

import run
from seqdiv_gui import desktop
from seqdiv_gui.errors import DesktopError

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="about Linux desktops")


@pytest.mark.parametrize(
    ("variables", "message"),
    [({}, "There is no display"), ({"QT_QPA_PLATFORM": "nonesuch"}, "Cannot open the window")],
)
def test_a_window_that_cannot_open_says_so_and_does_not_abort(variables, message):
    bare = {k: v for k, v in os.environ.items() if "DISPLAY" not in k and k != "QT_QPA_PLATFORM"}
    command = [sys.executable, "-m", "seqdiv_gui"]
    done = subprocess.run(command, env=bare | variables, capture_output=True, text=True, timeout=60)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert message in done.stderr


@pytest.fixture
def missing_library(monkeypatch):
    monkeypatch.setitem(desktop._ALWAYS, "libabsent.so.9", "libabsent9")


def test_a_missing_library_is_named_with_its_package(missing_library):
    with pytest.raises(DesktopError, match=r"libabsent\.so\.9.*apt-get install libabsent9"):
        desktop.check()


@pytest.mark.parametrize(
    ("attended", "answer", "installs"), [(True, "n", False), (True, "", True), (False, "n", True)]
)
def test_the_script_asks_a_person_before_installing(
    missing_library, monkeypatch, capsys, attended, answer, installs
):
    commands = []
    monkeypatch.setattr(run.shutil, "which", lambda name: name)
    monkeypatch.setattr(run.subprocess, "call", lambda command, **_: commands.append(command))
    monkeypatch.setattr(sys.stdin, "isatty", lambda: attended)
    monkeypatch.setattr("builtins.input", lambda _: answer)
    assert not run.provide_libraries("offscreen")
    assert any(command[-1] == "libabsent9" for command in commands) == installs
    assert "libabsent.so.9" in capsys.readouterr().err
