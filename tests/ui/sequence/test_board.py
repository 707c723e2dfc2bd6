import zlib

import mutagen.id3
import pytest
from PySide6.QtCore import QBuffer, QPoint, Qt
from PySide6.QtGui import QImage, QTextDocumentFragment
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from person import LEFT, spoken
from support import make_song, rows_of, values

# In the sample, channel n's heading is line 11 × (n − 1).


def selected(person):
    return list(person.board.selection().places.rows)


def test_five_channels_are_in_view_beside_the_drawer(listener):
    listener.window.resize(1280, 720)
    listener.click("Library")
    board = listener.board
    assert board.viewport().rect().contains(board.visualRect(board.model().index(44, 0)))


def test_the_keys_walk_select_and_move(listener):
    first, second, *_ = rows_of(listener.composition)
    listener.keys("Ctrl+2")
    assert listener.board.selection().sessions == (0,)
    for key in ("Down", "Down", "Right", "Shift+Down"):
        listener.keys(key)
    assert selected(listener) == second[1:3]
    listener.keys("Alt+Left")
    assert rows_of(listener.composition)[0] == [first[0], *second[1:3], *first[1:]]
    assert selected(listener) == second[1:3]
    listener.keys("End")
    assert selected(listener) == rows_of(listener.composition)[-1][-1:]


def test_shift_and_ctrl_add_to_a_click(listener):
    first, second, *_ = rows_of(listener.composition)
    listener.select(listener.board, 2)
    listener.select(listener.board, 4, Qt.KeyboardModifier.ShiftModifier)
    listener.select(listener.board, 12, Qt.KeyboardModifier.ControlModifier)
    assert selected(listener) == [*first[1:4], second[0]]
    listener.click("List")
    assert list(listener.sessions.selection().places.rows) == [*first[1:4], second[0]]


def test_a_channel_is_dragged_and_renamed(listener):
    first, second, third, *_ = rows_of(listener.composition)
    listener.drag(listener.board, 0, listener.board, 22)
    assert rows_of(listener.composition)[:3] == [second, first, third]
    listener.keys("F2")
    listener.type(QApplication.focusWidget(), "Dinner")
    listener.keys("Return")
    assert listener.lines(listener.board)[11] == "Dinner"


def test_a_far_channel_is_scrolled_to(listener):
    listener.type(listener.field("Channels (k)"), "12")
    listener.wait()
    assert 11 not in listener.board.sessions_on_screen()
    listener.select(listener.board, 1)
    listener.keys("End")
    assert 11 in listener.board.sessions_on_screen()


def test_add_a_song_opens_the_drawer_for_that_channel(listener):
    listener.window.resize(1280, 900)
    listener.wait()
    row = listener.composition.unused[7]
    title, artist = (values(listener.composition.library, n)[row] for n in ("title", "artist"))
    QTest.mouseClick(listener.board.viewport(), LEFT, pos=listener.point(listener.board, 21, 1.5))
    QTest.keyClicks(QApplication.focusWidget(), f"{title} {artist}")
    listener.wait()
    listener.click("Add to channel 2")
    assert (
        values(listener.composition.library, "title")[rows_of(listener.composition)[1][10]] == title
    )


def test_what_a_row_shows_is_chosen(listener):
    before = listener.board.grab().toImage()
    listener.from_menu("Show", "At the right", "year")
    assert listener.board.grab().toImage() != before
    assert listener.sessions.lines.columns[-1].name == "year"


def test_markup_in_a_title_stays_text(person, write):
    title = "<b>R&B</b> <3"
    person.open(write(f"title,artist,bpm\n{title},Ann,90\nOther,Bo,100\n"))
    person.find("r&b")
    tip = person.leftovers.lines.index(0).data(Qt.ItemDataRole.ToolTipRole)
    assert QTextDocumentFragment.fromHtml(tip).toPlainText().startswith(title)
    person.click("Open with this")
    assert spoken(person.board)[1] == f"{title}, opens"
    assert f"Opens with {title} by Ann" in person.chips()


def picture(colour, side=64):
    image, buffer = QImage(side, side, QImage.Format.Format_RGB32), QBuffer()
    image.fill(colour)
    image.save(buffer, "PNG")
    return bytes(buffer.data())


def bomb():
    """A PNG of a few bytes that claims 3.6 billion pixels."""
    data = bytearray(picture("red"))
    data[16:24] = (60_000).to_bytes(4) * 2
    data[29:33] = zlib.crc32(data[12:29]).to_bytes(4)
    return bytes(data)


@pytest.mark.parametrize(
    ("tagged", "in_the_folder", "is_red"),
    [
        (lambda: picture("red"), lambda: picture("blue"), True),
        (lambda: picture("red", 3000), None, True),
        (lambda: picture("blue")[:60], lambda: picture("red"), True),
        (bomb, None, False),
        (lambda: b"no picture", None, False),
    ],
)
def test_a_cover_comes_from_the_tags_or_the_folder_and_a_bad_one_does_no_harm(
    person, tmp_path, tagged, in_the_folder, is_red
):
    make_song(path := tmp_path / "music/a.wav", TIT2="A")
    song = mutagen.File(path)
    song.tags.add(mutagen.id3.APIC(type=3, data=tagged()))
    song.save()
    if in_the_folder:
        (path.parent / "Folder.PNG").write_bytes(in_the_folder())
    person.open(path.parent)
    board = person.board
    board.repaint()
    person.wait()
    rect = board.visualRect(board.model().index(1, 0))
    colour = (
        board.viewport().grab().toImage().pixelColor(QPoint(rect.left() + 9, rect.center().y()))
    )
    assert ((colour.name() == "#ff0000"), person.window.notice.isHidden()) == (is_red, True)
