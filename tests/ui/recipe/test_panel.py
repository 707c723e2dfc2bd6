import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QMenu, QWidget

from person import LEFT, point_at
from seqdiv_gui import Recipe, compose, export
from support import pinned_rows, read_csv, rows_of, values


def test_what_is_under_more_reaches_the_recipe(listener):
    listener.click("More")
    for name, text in (
        ("Method", "The paper"),
        ("Pick", "Highest energy"),
        ("Missing values", "Fill"),
    ):
        listener.choose(name, text)
    listener.type(listener.named("Slack"), "5")
    listener.type(listener.named("Seed"), "7")
    listener.click("Keep an artist’s songs apart")
    listener.in_dialog(lambda: listener.menu("Cap"), lambda dialog: dialog.ok.click())
    assert listener.sees("At most 2 for each artist")

    def blend(dialog):
        listener.type(listener.named("Weight of energy", dialog), "2")
        dialog.ok.click()

    listener.in_dialog("Between…", blend)
    recipe = listener.composition.recipe
    assert (recipe.method, recipe.pick, recipe.missing) == ("paper", "top:energy", "fill")
    assert (recipe.slack, recipe.seed, recipe.spacing, recipe.at_most) == (
        0.05,
        7,
        False,
        ("2:artist",),
    )
    assert recipe.inter == "max:tempo=1,energy=2"
    assert listener.picker("Inter").currentText() == "tempo + 2 × energy"
    listener.click("Remove At most 2 for each artist")
    assert not listener.composition.recipe.at_most


def test_edits_that_a_new_recipe_replaces_come_back(listener):
    listener.drag(listener.sessions, 1, listener.sessions, 13)
    edited = listener.composition
    listener.choose("Preset", "Long drive")
    listener.wait()
    assert listener.sees("This result replaces your edits")
    listener.click("Undo")
    assert listener.composition is edited
    assert listener.named("Preset").currentIndex() == -1


def test_a_pin_that_is_set_while_a_recipe_waits_is_kept(listener):
    listener.select(listener.sessions, 1)
    listener.choose("Preset", "Long drive")
    listener.window.bench.recipe.hurry()
    listener.keys("Ctrl+P")
    composition = listener.composition
    assert (composition.recipe.intra, pinned_rows(composition)) == (
        "max:tempo",
        {rows_of(composition)[0][0]},
    )


def test_export_waits_for_the_recipe_that_was_just_chosen(person, write, tmp_path):
    person.open(write("id,skill,reward\n" + "".join(f"{n},{n % 2}x,{n}\n" for n in range(20))))
    person.type(person.field("Tasks in each (l)"), "4")
    person.export("out")
    assert read_csv(tmp_path / "out.csv")[-1][3] == "5"


def test_shuffle_says_when_there_is_no_other_answer(person, write):
    person.open(write("id,reward\na,1\nb,2\n"))
    person.click("Shuffle")
    assert person.sees("no other answer")


def test_a_click_takes_a_trade_off(listener):
    listener.pick("Intra", "energy")
    listener.menu("Trade-off")
    panel, before = listener.window.bench.trade_off, listener.composition
    listener.qtbot.waitUntil(lambda: len(panel.found) > 2)
    QApplication.processEvents()
    spots, plot = panel.chart.plot.spots(), panel.chart.plot
    QTest.mouseClick(plot.viewport(), LEFT, pos=point_at(plot, spots.x[-1], spots.y[-1]))
    taken = listener.composition
    assert taken is panel.found[-1].composition
    assert (taken.intra > before.intra, taken.inter > before.inter) == (True, True)
    listener.click("Undo")
    assert listener.composition is before


def test_one_channel_is_ordered_by_key(listener):
    listener.select(listener.sessions, 1)
    listener.keys("Ctrl+J")
    menu = QApplication.activePopupWidget()
    next(entry for entry in menu.actions() if entry.text() == "By tempo, falling").trigger()
    menu.close()
    tempos = values(listener.composition.library, "tempo")
    first = [tempos[row] for row in rows_of(listener.composition)[0]]
    assert first == sorted(first, reverse=True)


def test_every_edit_has_a_key_and_no_key_is_used_twice(listener):
    (menu,) = listener.window.bench.lists.findChildren(QMenu)
    assert all(part.shortcuts() for part in menu.actions() if not part.isSeparator())
    entries = {a for part in listener.window.findChildren(QMenu) for a in part.actions()}
    keys = [key.toString() for entry in entries for key in entry.shortcuts()]
    assert len(keys) == len(set(keys)) > 25


@pytest.mark.parametrize("page", ["Plots", "Compare", "Find in the library"])
def test_all_that_takes_keys_has_a_name_and_fits_a_small_screen(listener, page):
    listener.click("More")
    listener.menu(page)
    for widget in listener.window.findChildren(QWidget):
        is_part = (
            widget.focusProxy()
            or widget.parent().focusProxy() is widget
            or widget.objectName().startswith("qt_")
        )
        if (
            widget.isVisible()
            and widget.focusPolicy().value & Qt.FocusPolicy.TabFocus.value
            and not is_part
        ):
            assert widget.accessibleName() or (
                isinstance(widget, QAbstractButton) and widget.text()
            ), widget
    least = listener.window.minimumSizeHint()
    assert (least.width() <= 1280, least.height() <= 660) == (True, True)


def test_a_dialog_does_not_open_on_a_result_that_is_about_to_go(listener):
    listener.select(listener.sessions, 1)
    listener.choose("Preset", "Long drive")
    listener.keys("Ctrl+R")  # would wait for ever in a dialog
    assert listener.composition.recipe.intra == "max:tempo"


def test_undo_works_from_a_field(listener):
    before = listener.composition
    (field := listener.field("Channels (k)")).setFocus()
    listener.type(field, "6")
    listener.keys("Return")
    listener.keys("Ctrl+Z")
    assert (listener.composition, field.value()) == (before, 5)


def test_a_method_that_is_not_the_usual_one_shows_with_more_folded(listener):
    listener.menu("Compare")
    panel = listener.window.bench.compare
    listener.qtbot.waitUntil(lambda: len(panel.found) == 7)
    QTest.mouseClick(panel.table.viewport(), LEFT, pos=listener.point(panel.table, 3))
    assert (listener.composition.recipe.method, listener.sees("Method: Random")) == ("random", True)
    listener.click("Remove Method: Random")
    assert listener.composition.recipe.method == "best"


def test_rules_are_added_from_their_menu_and_removed(listener):
    def range_of(text):
        def fill_in(dialog):
            listener.type(listener.named("Range", dialog), text)
            dialog.ok.click()

        return fill_in

    listener.click("More")
    listener.in_dialog(lambda: listener.menu("Minutes"), lambda dialog: dialog.ok.click())
    listener.in_dialog(lambda: listener.menu("Total"), range_of("soon"))
    assert listener.sees("Write a column and a range")
    listener.in_dialog(lambda: listener.menu("Total"), range_of("..19:00"))
    assert listener.composition.rules == [
        ("90 minutes in all", True),
        ("A total duration of at most 19:00", True),
    ]
    for text, _ in listener.composition.rules[::-1]:
        listener.named(f"Remove {text}").click()
        listener.wait()
    assert (listener.composition.recipe.minutes, listener.composition.rules) == (None, [])


def test_the_topic_is_in_the_picker_and_names_the_batches(person, write):
    subjects = "lost my luggage", "bitter coffee again"
    lines = (f"{subjects[n % 2]} {n}\n" for n in range(20))
    person.open(write("text\n" + "".join(lines)))
    person.menu("Find in the library")
    assert person.window.bench.library.table.model().index(0, 2).data() == "from 'text'"
    person.pick("Intra", "topic")
    person.click("Similar (min)")
    names = {person.composition.title(n).partition(" · ")[0] for n in range(2)}
    assert names == {"lost, luggage", "bitter, coffee"}


def test_what_a_project_is_like_shows_and_can_be_removed(person, tmp_path):
    export(compose("sample:songs", Recipe(like="genre=jazz")), project := tmp_path / "x.seqdiv")
    person.open(project)
    person.click("Remove Like genre=jazz")
    assert not person.composition.recipe.like
