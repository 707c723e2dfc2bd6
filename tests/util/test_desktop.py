import os
import subprocess
import sys

import pytest

import run
from seqdiv_gui.cli.main import run as run_command
from seqdiv_gui.errors import DesktopError
from seqdiv_gui.util import desktop
from support import output_of

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="about Linux desktops")


@on_linux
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


@on_linux
def test_a_missing_library_is_named_with_its_package(missing_library):
    with pytest.raises(DesktopError, match=r"libabsent\.so\.9.*apt-get install libabsent9"):
        desktop.check()


@on_linux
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


def test_the_window_opens_all_the_files_that_the_system_hands_over(write):
    script = """
import sys
from PySide6.QtCore import QTimer
from PySide6.QtGui import QFileOpenEvent
from seqdiv_gui.ui import app

class Window(app.MainWindow):
    def show(self):
        own = app.QApplication.instance()
        self.document.changed.connect(lambda new: (print(new.library.name), self.close()))
        QTimer.singleShot(0, lambda: [own.sendEvent(own, QFileOpenEvent(p)) for p in sys.argv[1:]])
        super().show()

app.MainWindow = Window
app.run_window([])
"""
    files = write("text\nSort it\n", "a.csv"), write("text\nTag it\n", "b.csv")
    assert output_of("-c", script, *files) == "a.csv, b.csv\n"


def test_a_program_without_a_console_can_still_compose(monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "stdout", None)
    monkeypatch.setattr(sys, "stderr", None)
    assert run_command(["compose", "sample:songs", "-o", str(tmp_path / "a.csv")], None) == 0
    assert (tmp_path / "a.csv").read_text("utf-8").count("\n") == 51


@on_linux
def test_the_desktop_entry_is_installed_and_removed(tmp_path):
    program = tmp_path / "my $apps 100%" / "seqdiv"
    program.parent.mkdir()
    program.touch(0o755)
    script, data = run.ROOT / "packaging/linux/install.sh", tmp_path / "data"
    variables = os.environ | {"XDG_DATA_HOME": str(data)}
    subprocess.run([script, program], env=variables, check=True)
    entry = (data / "applications/seqdiv.desktop").read_text("utf-8").splitlines()
    assert rf'Exec="{tmp_path}/my \\$apps 100%%/seqdiv" %F' in entry
    assert "MimeType=application/x-seqdiv-project;" in entry
    subprocess.run([script, "--remove"], env=variables, check=True)
    assert not list(data.rglob("*seqdiv*"))
