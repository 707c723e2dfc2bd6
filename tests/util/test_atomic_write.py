"""Interruptions and kills while several files are written."""

import os
import signal
import subprocess
import sys
import time

import pytest

from seqdiv_gui.util.atomic_write import write_all

WRITING = """
import os, sys
from pathlib import Path
from seqdiv_gui.util.atomic_write import write_all

write_all({Path(sys.argv[1]): b"theirs"}, before_renaming=lambda: print(flush=True) or input())
"""


@pytest.fixture
def files(tmp_path):
    for name in "ac":
        (tmp_path / name).write_text("old")
    return {tmp_path / name: b"new" for name in "abc"}


def contents(folder):
    return {path.name: path.read_text("utf-8") for path in folder.iterdir()}


def after_a_rename(monkeypatch, turn, happening):
    rename, turns = os.replace, iter(range(99))

    def replace(*paths):
        rename(*paths)
        if next(turns) == turn:
            happening()

    monkeypatch.setattr(os, "replace", replace)


@pytest.mark.parametrize("turn", range(3))
def test_ctrl_c_waits_for_the_renames(files, tmp_path, monkeypatch, turn):
    after_a_rename(monkeypatch, turn, lambda: signal.raise_signal(signal.SIGINT))
    with pytest.raises(KeyboardInterrupt):
        write_all(files)
    assert contents(tmp_path) == dict.fromkeys("abc", "new")


@pytest.mark.parametrize("turn", range(3))
def test_any_exception_after_a_rename_takes_all_back(files, tmp_path, monkeypatch, turn):
    after_a_rename(monkeypatch, turn, sys.exit)
    with pytest.raises(SystemExit):
        write_all(files)
    assert contents(tmp_path) == dict.fromkeys("ac", "old")


@pytest.mark.skipif(os.name == "nt", reason="on Windows only the age of a temporary file counts")
def test_a_temporary_file_is_cleared_once_its_writer_is_gone(tmp_path):
    command = [sys.executable, "-c", WRITING, tmp_path / "theirs"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as writer:
        writer.stdout.readline()
        write_all({tmp_path / "ours": b"1"})
        assert sorted(contents(tmp_path).values()) == ["1", "theirs"]
        writer.kill()
    write_all({tmp_path / "ours": b"2"})
    assert contents(tmp_path) == {"ours": "2"}


def test_a_temporary_file_of_an_unknown_writer_is_cleared_when_it_is_old(tmp_path):
    old, fresh, users = ".seqdiv-0123456789ab.tmp", ".seqdiv-ba9876543210.tmp", ".seqdiv-notes.tmp"
    for name, hours in ((old, 2), (fresh, 0), (users, 2)):
        (tmp_path / name).touch()
        os.utime(tmp_path / name, (time.time() - 3600 * hours,) * 2)
    write_all({tmp_path / "ours": b""})
    assert set(contents(tmp_path)) == {fresh, users, "ours"}
