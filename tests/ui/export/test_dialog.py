import errno
import os
import shutil
from pathlib import Path

import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialogButtonBox, QListWidget, QPlainTextEdit

from seqdiv_gui.exports.catalogue import FORMATS
from seqdiv_gui.util import app_dirs
from support import entries, make_song


@pytest.fixture
def listener(person, tmp_path):
    make_song(tmp_path / "music/a #1.wav")
    person.open(tmp_path / "music")
    return person


def formats(dialog):
    box = dialog.findChild(QListWidget)
    titles = {f"{f.title} ({f.suffix[1:].upper()})": name for name, f in FORMATS.items()}
    return [titles[box.item(row).text()] for row in range(box.count())]


def choose(dialog, name):
    box = dialog.findChild(QListWidget)
    place = box.visualItemRect(box.item(formats(dialog).index(name))).center()
    QTest.mouseClick(box.viewport(), Qt.MouseButton.LeftButton, pos=place)


def wait_for_preview(person, dialog, text):
    person.qtbot.waitUntil(lambda: text in dialog.findChild(QPlainTextEdit).toPlainText())


def press_export(dialog):
    dialog.findChild(QDialogButtonBox).button(QDialogButtonBox.StandardButton.Ok).click()


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("sample:songs", "csv plain png svg"),
        ("sample:tasks", "csv plain wide prolific toloka label-studio jsonl png svg"),
    ],
)
def test_the_formats_suit_the_library(person, source, expected):
    def steps(dialog):
        assert formats(dialog) == expected.split()
        assert person.sees("so there is no playlist") == (source == "sample:songs")
        choose(dialog, "svg")
        person.qtbot.waitUntil(
            lambda: person.sees(".svg") and person.sees("Preview of"), timeout=30_000
        )

    person.open(source)
    person.in_dialog("Export", steps)
    assert not person.sees("Exported")


def test_a_warning_comes_before_writing_and_the_choice_is_remembered(listener, tmp_path):
    playlist = tmp_path / "music/music channels.m3u8"

    def first(dialog):
        press_export(dialog)  # before the preview is there
        listener.qtbot.waitUntil(lambda: listener.sees("VLC will miss 1 song"))
        listener.qtbot.wait(50)
        assert not playlist.exists()
        choose(dialog, "m3u8-vlc")
        listener.field("&Paths").setCurrentIndex(2)
        listener.type(listener.field("&Replace"), str(tmp_path))
        wait_for_preview(listener, dialog, "\nmusic/a%20%231.wav")
        assert not listener.sees("VLC will miss")
        press_export(dialog)
        listener.qtbot.waitUntil(dialog.isHidden)

    listener.in_dialog("Export", first)
    assert entries(playlist) == ["music/a%20%231.wav"]
    listener.in_dialog("Export", lambda dialog: wait_for_preview(listener, dialog, "\nmusic/a%20"))


@pytest.mark.parametrize(("answer", "replaced"), [("Cancel", False), ("Replace 1 file", True)])
def test_an_existing_file_needs_a_yes(listener, write, answer, replaced):
    old = write("old", "music/music channels.m3u8")

    def reply():
        buttons = QApplication.activeModalWidget().buttons()
        next(b for b in buttons if b.text().replace("&", "") == answer).click()

    def steps(dialog):
        wait_for_preview(listener, dialog, "#EXTM3U")
        QTimer.singleShot(0, reply)
        press_export(dialog)
        listener.qtbot.waitUntil(lambda: not dialog.jobs.busy)

    listener.in_dialog("Export", steps)
    assert (old.read_text("utf-8") != "old") == replaced == listener.sees("Exported")


def test_after_a_refusal_or_a_failure_the_dialog_stays(person, write, tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    def steps(dialog):
        person.type(person.field("&Name"), "table")
        person.qtbot.waitUntil(lambda: person.sees("is a source"))
        person.type(person.field("&Name"), "out")
        with monkeypatch.context() as patch:
            patch.setattr(os, "fsync", full)
            press_export(dialog)
            person.qtbot.waitUntil(lambda: person.sees("No space left"))
        assert os.listdir(tmp_path) == ["table.csv"]
        press_export(dialog)
        person.qtbot.waitUntil(dialog.isHidden)

    person.open(write("pay\n1\n2\n"))
    person.in_dialog("Export", steps)
    assert sorted(os.listdir(tmp_path)) == ["out.csv", "table.csv"]


def test_a_column_that_may_be_an_answer_starts_unticked_and_can_be_shown(person, write):
    person.open(write("text,label,note\nA fine day,good,x\nA sad day,bad,y\n"))

    def steps(dialog):
        choose(dialog, "wide")
        wait_for_preview(person, dialog, "text_1,note_1,text_2")
        person.tick(person.named("Columns", dialog), "note")
        person.tick(person.named("Columns", dialog), "label")
        wait_for_preview(person, dialog, "text_1,label_1,text_2")
        assert person.sees("may give away the answers. Untick a column to hide it.")

    person.in_dialog("Export", steps)


def test_settings_of_version_1_still_apply(listener):
    (folder := app_dirs.config_dir()).mkdir(parents=True, exist_ok=True)
    shutil.copy(Path(__file__).parents[2] / "saved/settings-1.ini", folder / "settings.ini")

    def steps(dialog):
        wait_for_preview(listener, dialog, "E:\\Music\\a #1.wav")
        assert listener.sees("Preview of music channels 01 Channel 1.m3u")

    listener.in_dialog("Export", steps)


def test_a_table_taken_for_want_of_a_playlist_is_not_remembered(person, write, tmp_path):
    person.open(write("title,artist\nOne,A\nTwo,B\n"))
    person.export("songs")
    make_song(tmp_path / "music/a.wav")
    person.open(tmp_path / "music")
    person.export("mix")
    assert (tmp_path / "songs.csv").exists()
    assert entries(tmp_path / "music/mix.m3u8") == ["a.wav"]
