import numpy as np
import pytest
from PySide6.QtGui import QTextDocumentFragment
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QToolTip

from person import LEFT, point_at, spoken
from seqdiv_gui import Recipe, compose
from seqdiv_gui.plots.drawing import Bars, Dots, Line
from support import rows_of


def drawn(person, name, kind):
    person.click("Details")
    marks = person.window.bench.plots.details.charts[name].plot.drawing.marks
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
    person.click("Details")
    assert not person.window.grab().isNull()
    card = person.window.bench.plots
    assert all(chart.isVisible() for chart in card.details.charts.values())
    for plot in (card.timeline.plot, *(chart.plot for chart in card.details.charts.values())):
        low, high = plot.box.viewRange()[1]
        assert -np.inf < low < high < np.inf


def test_with_both_aims_off_the_plots_say_what_to_do(person, write):
    person.open(write("text\nOne thing\nAn other!\n"))
    assert person.sees("Choose a column")


def test_the_timeline_has_each_song_each_mean_and_spread_the_curve_and_the_variances(person, write):
    songs = "".join(f"Song {n},A{n},{bpm},{n + 2}:00\n" for n, bpm in enumerate([80, 90, 120, 160]))
    recipe = Recipe(intra="min:bpm", inter="rise:bpm", k=2, order="up:bpm")
    person.window.document.open(compose(write("title,artist,bpm,duration\n" + songs), recipe))
    person.wait()
    timeline = person.window.bench.plots.timeline
    curve, *marks = timeline.plot.drawing.marks
    spreads, means, dots = (
        [m for m in marks if isinstance(m, kind)] for kind in (Bars, Line, Dots)
    )
    assert curve.y == pytest.approx([84.5, 142])
    assert [(m.low[0], m.high[0]) for m in spreads] == [(80, 90), (120, 160)]
    assert ([m.y[0] for m in means], [list(m.y) for m in dots]) == (
        [85, 140],
        [[80, 90], [120, 160]],
    )
    assert [text for _, text in timeline.plot.drawing.x_ticks] == ["0", "5 min"]
    strip = timeline.variances.plot.drawing
    assert [(m.high[0], m.colour[:7]) for m in strip.marks] == [
        (25, dots[0].colour),
        (400, dots[1].colour),
    ]
    assert [text for _, text in strip.notes] == ["±5 BPM", "±20 BPM"]

    assert person.sees("Bpm rises from 85 to 140.")
    person.select(person.board, 0)
    person.keys("Alt+Right")
    assert person.sees("Bpm should rise from 84.5 to 142, and does not follow that.")
    person.keys("Ctrl+Z")

    person.from_menu("Plotted column", "duration")
    assert timeline.plot.drawing.marks[1].y[0] == 150


def test_a_label_keeps_its_colour_from_one_result_to_the_next(listener):
    listener.pick("Inter", "genre")
    seen = set()
    for _ in range(6):
        listener.click("Shuffle")
        seen |= set(listener.window.bench.plots.timeline.plot.drawing.key)
    assert len(seen) == len({name for _, name in seen}) == len({colour for colour, _ in seen}) > 5


def test_hundreds_of_batches_get_the_list_and_an_overview_of_their_fairness(person, write):
    lines = (f"Task {n},{'ab'[n % 4 > 0]},$0.0{n % 2 + 4}\n" for n in range(800))
    person.open(write("title,label,reward\n" + "".join(lines)))
    person.type(person.field("Tasks in each (l)"), "4")
    person.wait()
    assert person.window.bench.lists.list.isVisible()
    assert all(map(person.sees, ["All 200 batches: total reward", "3 b, 1 a", "$0.18", "$36.00"]))
    assert spoken(person.sessions)[0] == "1. Batch 1, 4 tasks · $0.18"


def point_of(plot, row):
    spots = plot.spots()
    (spot,) = np.flatnonzero(spots.ids == row)
    return point_at(plot, spots.x[spot], spots.y[spot])


@pytest.mark.parametrize("column", ["pay", "skill"])
def test_plots_and_lists_are_linked(person, write, column):
    lines = (f"<b>R&B</b> <3 no. {n},{'ab'[n % 2]},{n}\n" for n in range(12))
    person.open(write("title,skill,pay\n" + "".join(lines)))
    person.pick("Intra", column)
    person.pick("Inter", "Off")
    person.wait()
    plot, (first, second) = (
        person.window.bench.plots.timeline.plot,
        rows_of(person.composition),
    )

    QTest.mouseMove(plot.viewport(), point_of(plot, second[2]))
    person.qtbot.waitUntil(QToolTip.isVisible)
    shown = QTextDocumentFragment.fromHtml(QToolTip.text()).toPlainText()
    assert shown.startswith(f"<b>R&B</b> <3 no. {second[2]}\n")
    QTest.mouseClick(plot.viewport(), LEFT, pos=point_of(plot, second[2]))
    assert person.board.selection().places.rows == (second[2],)

    person.select(person.sessions, 1)
    person.wait()
    (x,), (y,) = plot.marks.rings
    assert (point_at(plot, x, y), plot.marks.bands) == (point_of(plot, first[0]), [range(1)])


def test_a_long_sequence_has_an_overview_and_a_close_up_that_follows_the_list(listener):
    listener.type(listener.field("Songs in each (l)"), "2")
    listener.type(listener.field("Channels (k)"), "250")
    listener.wait()
    plots = listener.window.bench.plots.timeline
    assert (plots.overview.isVisible(), plots.span) == (True, range(30))
    overview = plots.overview.plot
    QTest.mouseClick(overview.viewport(), LEFT, pos=point_at(overview, 200, 120))
    listener.wait()
    (chosen,) = listener.sessions.selection().sessions
    assert abs(chosen - 199) <= 1
    assert chosen in listener.sessions.sessions_on_screen()
    assert chosen + 1 in drawn(listener, "Means", Line)[0].x


def test_a_smooth_sequence_looks_flat(listener):
    listener.goal("Long drive")
    listener.wait()
    (means,) = drawn(listener, "Means", Line)
    drawing = listener.window.bench.plots.details.charts["Means"].plot.drawing
    assert np.ptp(means.y) < np.ptp(drawing.y_range) / 10
