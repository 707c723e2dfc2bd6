from contextlib import contextmanager

from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from person import LEFT, spoken
from seqdiv_gui import Recipe, compose
from support import rows_of, with_copies

# In the sample, channel n's heading is line 11 × (n − 1).


@contextmanager
def one_undo_step(person):
    before, shown = person.composition, (person.lines(person.sessions), person.texts())
    yield rows_of(before)
    after = person.composition
    person.click("Undo")
    assert person.composition is before
    assert (person.lines(person.sessions), person.texts()) == shown
    assert not person.button("Undo").isEnabled()
    person.click("Redo")
    assert person.composition is after


def test_dragging_to_another_channel(listener):
    with one_undo_step(listener) as (first, second, *_):
        listener.drag(listener.sessions, 1, listener.sessions, 13)
        assert rows_of(listener.composition)[:2] == [first[1:], [second[0], first[0], *second[1:]]]
        assert listener.sessions.selection().places.rows == (first[0],)
        assert spoken(listener.sessions)[10].split(", ")[1].startswith("11 songs")


def test_dragging_several_within_a_channel(listener):
    with one_undo_step(listener) as (first, *_):
        listener.select(listener.sessions, 1)
        listener.select(listener.sessions, 3, Qt.KeyboardModifier.ControlModifier)
        listener.drop(listener.sessions.mime_data(), listener.sessions, 10, depth=0.9)
        assert rows_of(listener.composition)[0] == [first[1], *first[3:], first[0], first[2]]


def test_dragging_to_unused(listener):
    drawer = listener.leftovers
    with one_undo_step(listener) as (first, *_):
        listener.drag(listener.sessions, 1, drawer, 0)
        assert listener.composition.unused[0] == first[0]
        assert listener.sees("49 songs in 5 channels · 546 unused")


def test_dragging_from_unused_onto_a_folded_channel(listener):
    row, drawer = listener.composition.unused[0], listener.leftovers
    QTest.mouseClick(listener.sessions.viewport(), LEFT, pos=QPoint(8, 8))
    assert listener.lines(listener.sessions)[:2] == [listener.composition.title(n) for n in (0, 1)]
    with one_undo_step(listener) as (first, *_):
        listener.drag(drawer, 0, listener.sessions, 0)
        assert rows_of(listener.composition)[0] == [*first, row]


def test_dragging_a_channel(listener):
    with one_undo_step(listener) as (first, second, *rest):
        listener.drag(listener.sessions, 0, listener.sessions, 19)
        assert rows_of(listener.composition) == [second, first, *rest]


def test_moving_a_channel_by_key(listener):
    with one_undo_step(listener) as (first, second, *rest):
        listener.select(listener.sessions, 11)
        for _ in range(2):  # the second press finds it at the top already
            listener.press(Qt.Key.Key_Up, Qt.KeyboardModifier.AltModifier)
        assert rows_of(listener.composition) == [second, first, *rest]


def test_removing_a_song(listener):
    with one_undo_step(listener) as (first, *_):
        listener.select(listener.sessions, 2)
        listener.press(Qt.Key.Key_Delete)
        assert listener.composition.unused[0] == first[1]
        assert listener.sessions.selection().places.rows == (first[2],)


def test_removing_a_channel(listener):
    with one_undo_step(listener) as (first, *rest):
        listener.select(listener.sessions, 0)
        listener.menu("Remove")
        assert rows_of(listener.composition) == rest
        assert list(listener.composition.unused[:10]) == first


def test_renaming_a_channel(listener):
    with one_undo_step(listener):
        listener.select(listener.sessions, 11)
        listener.press(Qt.Key.Key_F2)
        listener.type(QApplication.focusWidget(), "<b>R&B</b>")
        listener.press(Qt.Key.Key_Return)
        assert listener.lines(listener.sessions)[11] == "<b>R&B</b>"
        assert listener.sessions.hasFocus()


def test_emptying_every_channel_and_filling_one_again(listener):
    listener.sessions.selectAll()
    listener.menu("Remove")
    assert listener.sees("nothing to plot")
    listener.drag(listener.leftovers, 2, listener.sessions, 3)
    assert [len(rows) for rows in rows_of(listener.composition)] == [0, 0, 0, 1, 0]


def test_a_skipped_song_says_why_it_cannot_be_placed(listener):
    before, drawer = listener.composition, listener.leftovers
    listener.choose("Show", "Skipped: no tempo (5)")
    assert listener.lines(drawer) == [
        before.library.caption.shown(r) for r in before.skipped[0].rows
    ]
    for attempt in (
        lambda: listener.drop(drawer.mime_data(), listener.board, 1),
        lambda: listener.keys("Ctrl+M"),
    ):
        listener.window.notice.hide()
        listener.select(drawer, 0)
        attempt()
        assert listener.sees("Skipped: no tempo. Fill missing values under Advanced")
        assert listener.composition is before


def test_a_drag_that_began_on_an_older_result_is_refused(listener):
    listener.select(listener.sessions, 1)
    data = listener.sessions.mime_data()
    listener.menu("Remove")
    before = listener.composition
    listener.drop(data, listener.sessions, 15)
    assert listener.composition is before


def test_an_edit_keeps_the_scroll(listener):
    listener.sessions.verticalScrollBar().setValue(20)
    listener.drag(listener.sessions, 24, listener.sessions, 35)
    assert listener.sessions.rowAt(0) == 20


def test_home_and_end(listener):
    listener.select(listener.sessions, 3)
    listener.keys("End")
    assert listener.sessions.selection().places.rows == (rows_of(listener.composition)[-1][-1],)
    listener.keys("Ctrl+Home")
    assert listener.sessions.selection().sessions == (0,)


def test_a_song_that_is_found_in_the_library_moves_to_a_channel(listener):
    row = listener.composition.unused[9]
    listener.click("All data")
    listener.select(listener.window.bench.library.table, row)
    listener.in_dialog(lambda: listener.keys("Ctrl+M"), lambda dialog: dialog.ok.click())
    assert rows_of(listener.composition)[0][10:] == [row]


def test_a_drag_may_break_a_cap_and_the_window_says_so(person, write):
    source = write("title,artist,bpm\nA,Ann,90\nB,Bob,91\nC,Ann,140\nD,Cy,141\n")
    person.window.document.open(compose(source, Recipe(intra="min:bpm", k=2, at_most="1:artist")))
    person.wait()
    line = person.lines(person.sessions).index
    assert not person.sees("is broken")
    person.drag(person.sessions, line("C"), person.sessions, line("B"))
    number = next(n for n, rows in enumerate(rows_of(person.composition), 1) if len(rows) == 3)
    assert person.sees(f"for each artist' is broken: channel {number} has 2 songs with 'Ann'")
    assert f"At most 1 for each artist · channel {number}" in person.chips()
    person.keys("Ctrl+Z")
    assert not person.sees("is broken")


def test_one_copy_of_a_row_is_selected_pinned_dragged_and_removed(person, write):
    start = compose(write("task,x\nA,1\nB,2\nC,3\n"), Recipe(intra="min:x", k=1))
    person.window.document.open(start := with_copies(start, [0, 1], [2, 0]))
    person.wait()
    view = person.sessions
    person.select(view, 5)
    person.keys("Ctrl+P")
    assert {index.row() for index in view.selectedIndexes()} == {5}
    assert spoken(view)[1::4] == ["A", "A, copy 2, pinned"]
    assert len(person.window.bench.plots.timeline.plot.marks.rings[0]) == 1

    person.drag(view, 5, view, 4)
    assert rows_of(person.composition) == [[0, 1], [0, 2]]
    person.keys("Del")
    assert (rows_of(person.composition), person.composition.unused) == ([[0, 1], [2]], ())
    for _ in range(3):
        person.keys("Ctrl+Z")
    assert person.composition == start


def test_a_rows_last_copy_is_listed_first_when_dragged_to_the_unused(person, write):
    start = compose(write("task,x\nA,1\nB,2\nC,3\nD,4\n"), Recipe(intra="min:x", k=1))
    person.window.document.open(with_copies(start, [0, 1], [2, 0]))
    person.wait()
    person.select(person.sessions, 1)
    person.keys("Del")
    person.drag(person.sessions, 4, person.leftovers, 0)
    assert rows_of(person.composition) == [[1], [2]]
    assert spoken(person.leftovers)[0] == "A, Unused: not needed"
