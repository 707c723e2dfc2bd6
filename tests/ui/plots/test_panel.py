import numpy as np
import pytest
from PySide6.QtGui import QColor, QPalette, QTextDocumentFragment
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QToolTip

from person import LEFT, point_at
from seqdiv_gui.plots.drawing import Bars, Line
from support import rows_of


def drawn(person, name, kind):
    marks = person.window.bench.plots.charts[name].plot.drawing.marks
    return [mark for mark in marks if isinstance(mark, kind)]


def test_means_and_variances_follow_an_edit(listener):
    listener.pick("Intra", "energy")
    listener.click("Compose")
    library = listener.composition.library
    tempo, energy = library.column("tempo").numbers, library.column("energy").numbers
    for _ in range(2):
        sessions = rows_of(listener.composition)
        (line,) = drawn(listener, "Means", Line)
        (bars,) = drawn(listener, "Variances", Bars)
        assert line.y == pytest.approx([tempo[rows].mean() for rows in sessions])
        assert bars.high == pytest.approx([energy[rows].var() for rows in sessions])
        listener.drag(listener.sessions, 1, listener.sessions, 13)


def test_labels_are_drawn_as_shares_and_stay_text(person, write):
    person.open(write("skill,reward\n" + "<b>R&B,1\n" * 3 + "jazz,2\n"))
    heights = [bars.high - bars.low for bars in drawn(person, "Contents", Bars)]
    assert np.concatenate(heights).tolist() == [0.75, 0.25]
    assert person.sees("&lt;b&gt;R&amp;B")


@pytest.mark.parametrize(
    ("cell", "count"),
    [
        ("7", 3),
        ("19{:02}-05-01", 30),
        ('"a{}|b|c"', 60),
        ("{}e-200", 30),
        ("{}e130", 30),
        ("1{:015}", 30),
        ("{}:30", 4000),
        ("a{}", 4000),
    ],
)
def test_odd_columns_are_drawn(person, write, cell, count):
    person.open(write("x\n" + "".join(cell.format(i % 97) + "\n" for i in range(count))))
    person.pick("Intra", "x")
    person.pick("Inter", "x")
    person.click("Compose")
    assert not person.window.grab().isNull()
    for chart in person.window.bench.plots.charts.values():
        low, high = chart.plot.box.viewRange()[1]
        assert chart.isVisible()
        assert -np.inf < low < high < np.inf


def test_with_both_aims_off_the_plots_say_what_to_do(person, write):
    person.open(write("text\nOne thing\nAn other!\n"))
    assert person.sees("Choose a column")


def test_plots_take_a_dark_palette(listener):
    listener.window.setPalette(QPalette(QColor("#202020")))
    plot = listener.window.bench.plots.charts["Means"].plot
    assert plot.backgroundBrush().color().lightness() < 60


def point_of(plot, row):
    spots = plot.spots()
    (spot,) = np.flatnonzero(spots.ids == row)
    return point_at(plot, spots.x[spot], spots.y[spot])


@pytest.mark.parametrize("column", ["pay", "skill"])
def test_plots_and_lists_are_linked(person, write, column):
    lines = (f"<b>R&B</b> <3 no. {n},{'ab'[n % 2]},{n}\n" for n in range(12))
    person.open(write("title,skill,pay\n" + "".join(lines)))
    person.pick("Intra", column)
    person.wait()
    plot, (first, second) = (
        person.window.bench.plots.charts["Contents"].plot,
        rows_of(person.composition),
    )

    QTest.mouseMove(plot.viewport(), point_of(plot, second[2]))
    person.qtbot.waitUntil(QToolTip.isVisible)
    shown = QTextDocumentFragment.fromHtml(QToolTip.text()).toPlainText()
    assert shown.startswith(f"<b>R&B</b> <3 no. {second[2]}\n")
    QTest.mouseClick(plot.viewport(), LEFT, pos=point_of(plot, second[2]))
    assert person.sessions.selection().places.rows == (second[2],)

    person.select(person.sessions, 1)
    person.wait()
    (x,), (y,) = plot.marks.rings
    assert (point_at(plot, x, y), plot.marks.bands) == (point_of(plot, first[0]), [range(1)])


def test_a_long_sequence_has_an_overview_and_a_close_up_that_follows_the_list(listener):
    listener.type(listener.field("Songs in each (l)"), "2")
    listener.type(listener.field("Channels (k)"), "250")
    listener.wait()
    plots = listener.window.bench.plots
    assert (plots.overview.isVisible(), plots.span) == (True, range(30))
    overview = plots.overview.plot
    QTest.mouseClick(overview.viewport(), LEFT, pos=point_at(overview, 200, 120))
    listener.wait()
    (chosen,) = listener.sessions.selection().sessions
    assert abs(chosen - 199) <= 1
    assert chosen in listener.sessions.sessions_on_screen()
    assert chosen + 1 in drawn(listener, "Means", Line)[0].x


def test_a_smooth_sequence_looks_flat(listener):
    listener.choose("Preset", "Long drive")
    listener.wait()
    drawing = listener.window.bench.plots.charts["Means"].plot.drawing
    assert np.ptp(drawn(listener, "Means", Line)[0].y) < np.ptp(drawing.y_range) / 10
