import csv

import pytest
from PySide6.QtCore import QEvent, QPoint, Qt, QUrl
from PySide6.QtGui import QKeyEvent

from seqdiv_gui import __version__
from seqdiv_gui.ui.bars import ShortcutGuard
from seqdiv_gui.ui.manual import Manual
from support import make_song, rows_of


def lengths(person):
    return [len(rows) for rows in rows_of(person.composition)]


@pytest.mark.parametrize(
    ("button", "words", "foreign"),
    [
        ("Sample songs", ["50 songs in 5 channels", "Within a channel"], ["task", "batch"]),
        ("Sample tasks", ["300 tasks in 30 batches", "Between batches"], ["song", "channel"]),
    ],
)
def test_a_sample_composes_at_once_in_its_own_words(person, button, words, foreign):
    person.click(button)
    assert all(map(person.sees, words))
    shown = " ".join(person.texts() + person.lines(person.sessions)[:1]).lower()
    assert not any(word in shown for word in foreign)


def test_a_dropped_folder_becomes_a_playlist(person, tmp_path):
    for number in range(4):
        make_song(tmp_path / f"{number}.wav", number + 1, TPE1=f"Band {number % 2}")
    (tmp_path / "broken.mp3").write_text("junk")
    assert person.drop_files(tmp_path).dropAction() == Qt.DropAction.CopyAction
    assert "broken.mp3" in person.notes()

    person.export(name="mix vol. 2")
    entries = [
        x for x in (tmp_path / "mix vol. 2.m3u8").read_text("utf-8").splitlines() if x[0] != "#"
    ]
    assert entries == [f"{title}.wav" for title in person.lines(person.sessions)[1:]]
    assert person.sees("Exported")


def test_an_opened_table_is_exported_as_edited(person, write, tmp_path):
    person.answer_file_dialog(write("task,reward\na,1\nb,2\nc,3\n"))
    person.click("Open table")
    _, first, second, third = person.lines(person.sessions)
    person.drag(person.sessions, 3, person.sessions, 1)
    person.export(name="out.csv")
    with (tmp_path / "out.csv").open(encoding="utf-8-sig") as file:
        assert [row["task"] for row in csv.DictReader(file)] == [third, first, second]


def test_a_changed_recipe_composes_by_itself_as_one_undo_step(listener):
    before = listener.composition
    listener.pick("Intra", "energy")
    listener.button("Varied (max)").click()
    listener.pick("Inter", "Off")
    listener.type(listener.field("Channels (k)"), "3")
    listener.wait()
    recipe = listener.composition.recipe
    assert (recipe.intra, recipe.inter, lengths(listener)) == ("max:energy", "off", [10] * 3)

    listener.click("Undo")
    assert listener.composition is before
    assert listener.picker("Intra").currentText() == "genre"
    assert listener.field("Channels (k)").value() == 5


def test_every_way_to_give_the_shape(listener):
    listener.type(listener.field("Songs in each (l)"), "")
    listener.click("Compose")
    assert lengths(listener) == [119] * 5

    listener.click("Minutes")
    listener.type(listener.field("Minutes in all"), "60")
    listener.wait()
    assert listener.sees(" songs · 1 h")
    assert (listener.composition.recipe.l, len(lengths(listener))) == (None, 3)
    listener.click("Songs")
    assert (listener.composition.recipe.minutes, len(set(lengths(listener)))) == (None, 1)

    listener.click("Each its own")
    field = listener.named("Songs in each channel")
    listener.type(field, "2, x")
    listener.click("Compose")
    assert listener.sees("whole numbers", listener.window.bench.recipe.refusal)
    listener.type(field, "2, 7,3")
    field.setFocus()
    listener.press(Qt.Key.Key_Return)
    listener.wait()
    assert lengths(listener) == [2, 7, 3]


def test_an_impossible_recipe_is_explained(listener):
    before, field = listener.composition, listener.field("Channels (k)")
    listener.type(field, "70")
    listener.click("Compose")
    assert listener.sees(
        "70 channels of 10 need 700 songs; there are 595",
        listener.window.bench.recipe.refusal,
    )
    assert listener.composition is before
    listener.type(field, "7")
    assert not listener.sees("need 700")


def test_after_a_refusal_export_says_that_it_has_the_older_result(listener):
    def is_warned():
        said = []
        listener.in_dialog(
            "Export", lambda box: said.append(listener.sees("could not be met", box))
        )
        return said[0]

    listener.type(listener.field("Channels (k)"), "70")
    listener.wait()
    assert is_warned()
    listener.click("Take the change back")
    assert (listener.field("Channels (k)").value(), is_warned()) == (5, False)


@pytest.mark.parametrize("name", ["Channels (k)", "Find in the library"])
def test_the_menus_keys_work_in_a_field(listener, name):
    (field := listener.named(name)).setFocus()
    # Offscreen no field wants Ctrl+E, as one does under X11, so this also asks as Qt would.
    asked = QKeyEvent(
        QEvent.Type.ShortcutOverride, Qt.Key.Key_E, Qt.KeyboardModifier.ControlModifier
    )
    assert listener.window.findChild(ShortcutGuard).eventFilter(field, asked)
    titles = []
    listener.in_dialog(
        lambda: listener.keys("Ctrl+E"), lambda box: titles.append(box.windowTitle())
    )
    assert titles == ["Export"]


def test_a_banner_takes_no_room_from_the_recipe(listener):
    height = listener.window.bench.recipe.height()
    listener.window.notice.show_info("One line", "Another line")
    listener.type(listener.field("Channels (k)"), "70")
    listener.wait()
    assert (listener.sees("need 700"), listener.window.bench.recipe.height()) == (True, height)


def test_help_opens_the_manual_and_follows_its_links(person):
    person.click("Manual")
    page = person.named("Manual", person.window.findChild(Manual))
    assert page.toPlainText().startswith("The window")
    page.anchorClicked.emit(QUrl("playlists.md#house-rules"))
    top = page.cursorForPosition(QPoint(30, 8)).block().text()
    assert (top, "](" in page.toPlainText()) == ("House rules", False)


def test_the_dark_theme_reaches_the_plots_and_is_remembered(listener, start):
    listener.menu("Dark theme")
    assert listener.window.bench.plots.timeline.plot.backgroundBrush().color().lightness() < 60
    listener.menu("Light theme")
    assert listener.window.bench.plots.timeline.plot.backgroundBrush().color().lightness() > 200
    listener.menu("Dark theme")
    assert start().window.grab().toImage().pixelColor(60, 300).lightness() < 60


def test_a_file_that_cannot_be_opened_leaves_the_work(listener, write):
    before = listener.composition
    listener.drop_files(write("a,b\n1,2,3\n"))
    assert listener.sees("table.csv, line 2")
    assert listener.composition is before


def test_the_million_song_subset(person, real_data):
    person.open(real_data / "songs/million_song_subset.csv")
    person.pick("Intra", "tempo")
    person.pick("Inter", "loudness")
    person.type(person.field("Channels (k)"), "128")
    person.type(person.field("Songs in each (l)"), "8")
    person.click("Compose")
    assert person.sees("1,024 songs in 128 channels · 8,951 unused · 25 skipped")


def test_about_gives_the_version(person):
    said = []
    person.in_dialog(lambda: person.menu("About SeqDiv"), lambda box: said.append(box.text()))
    assert f"SeqDiv {__version__}" in said[0]
