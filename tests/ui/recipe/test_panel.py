import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QMenu, QWidget

from person import LEFT, caption, point_at, spoken
from seqdiv_gui import Recipe, compose, export, load
from seqdiv_gui.ui.widgets import dialogs
from support import pinned_rows, read_csv, rows_of, values


def test_what_is_under_advanced_reaches_the_recipe(listener):
    listener.click("Advanced")
    for name, text in (
        ("Method", "The paper"),
        ("Pick", "Highest energy"),
        ("Missing values", "Fill"),
    ):
        listener.choose(name, text)
    listener.type(listener.named("Slack"), "5")
    listener.type(listener.named("Seed"), "7")
    listener.click("Keep an artist’s songs apart")
    listener.add_rule("Limit repeats in each channel")
    assert "At most 2 for each artist" in listener.chips()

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
    listener.goal("Long drive")
    listener.wait()
    assert listener.sees("This result replaces your edits")
    listener.click("Undo")
    assert listener.composition is edited
    assert "Long drive" not in listener.chips()


def test_a_pin_that_is_set_while_a_recipe_waits_is_kept(listener):
    listener.select(listener.sessions, 1)
    listener.button("Long drive").click()
    listener.window.bench.recipe.flush()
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
    panel, before = listener.window.bench.plots.trade_off, listener.composition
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
    assert all(
        edit.shortcuts() for group in listener.window.bench.lists.menu_groups for edit in group
    )
    entries = {a for part in listener.window.findChildren(QMenu) for a in part.actions()}
    keys = [key.toString() for entry in entries for key in entry.shortcuts()]
    assert len(keys) == len(set(keys)) > 25


@pytest.mark.parametrize("page", ["Timeline", "Compare", "All data", "Unused", "List"])
@pytest.mark.parametrize("sample", ["Sample songs", "Sample tasks"])
def test_all_that_takes_keys_has_a_name_and_fits_a_small_screen(person, sample, page):
    (listener := person).click(sample)
    listener.click("Advanced")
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
    listener.button("Long drive").click()
    listener.keys("Ctrl+R")  # would wait for ever in a dialog
    assert listener.composition.recipe.intra == "max:tempo"


def test_undo_works_from_a_field(listener):
    before = listener.composition
    (field := listener.field("Channels (k)")).setFocus()
    listener.type(field, "6")
    listener.keys("Return")
    listener.keys("Ctrl+Z")
    assert (listener.composition, field.value()) == (before, 5)


def test_a_method_that_is_not_the_usual_one_shows_with_advanced_folded(listener):
    listener.menu("Compare")
    panel = listener.window.bench.plots.compare
    listener.qtbot.waitUntil(lambda: len(panel.found) == 7)
    QTest.mouseClick(panel.table.viewport(), LEFT, pos=listener.point(panel.table, 3))
    assert (listener.composition.recipe.method, "Method: Random" in listener.chips()) == (
        "random",
        True,
    )
    listener.click("Remove Method: Random")
    assert listener.composition.recipe.method == "best"


def test_a_total_is_added_in_minutes_and_removed(listener):
    def fill_in(dialog):
        listener.type(listener.named("At most", dialog), "soon")
        listener.qtbot.waitUntil(lambda: not dialog.ok.isEnabled())
        listener.type(listener.named("At most", dialog), "39")

    listener.add_rule("Total in each channel", fill_in)
    assert listener.composition.rules == [("A total duration of at most 39 min", True)]
    listener.click("Remove A total duration of at most 39 min")
    assert listener.composition.rules == []


def test_a_filter_is_ticked_together_and_counts_what_the_result_then_has(listener):
    def fill_in(dialog):
        listener.choose("Column", "genre", dialog)
        for genre in ("rock  (", "jazz  ("):
            listener.tick(listener.named("Values", dialog), genre)
        listener.qtbot.waitUntil(lambda: listener.sees(f"{count} of 600 songs would remain"))

    genres, tempos = (values(listener.composition.library, name) for name in ("genre", "tempo"))
    passing = [
        tempo for genre, tempo in zip(genres, tempos, strict=True) if genre in ("rock", "jazz")
    ]
    count = sum(tempo is not None for tempo in passing)
    assert count < len(passing)
    listener.add_rule("Only some songs", fill_in)
    assert listener.sees(f"from {count} of 600 songs")
    assert "Only if genre is rock or jazz" in listener.chips()
    assert "Skipped: fails ‘genre is rock or jazz’" in spoken(listener.leftovers)[-10]


def test_a_preference_starts_from_a_usual_value(listener):
    listener.add_rule("Prefer some songs", lambda box: listener.choose("Column", "year", box))
    years = sorted(filter(None, values(listener.composition.library, "year")))
    assert listener.composition.recipe.prefer == (f"year >= {years[len(years) // 2]}",)


def test_an_earlier_playlist_is_left_out_and_an_unreadable_one_refused(
    listener, tmp_path, monkeypatch
):
    heard, file = set(listener.composition.solution.items), tmp_path / "last week.csv"
    monkeypatch.setattr(dialogs, "ask_for_table", lambda *_, **__: [str(file)])
    listener.from_menu("Add rule", "None from an earlier playlist")
    assert listener.sees("last week.csv", listener.window.bench.recipe.refusal)
    export(listener.composition, file)
    listener.click("Compose")
    assert heard.isdisjoint(listener.composition.solution.items)
    assert "None from last week.csv" in listener.chips()


def test_add_rule_lists_only_what_suits_the_library(person, write):
    def entries():
        person.button("Add rule").click()
        texts = {caption(entry) for entry in QApplication.activePopupWidget().actions()}
        QApplication.activePopupWidget().close()
        return texts

    person.click("Sample songs")
    assert ("Opening song" in entries(), "Checks" in entries()) == (True, False)
    person.open(write("text\nOne thing\nAn other!\n"))
    assert {"Opening song", "Time in all", "Keep together"}.isdisjoint(entries())
    assert not person.button("Minutes").isEnabled()


def test_batches_go_by_time_and_are_alike_in_what_is_chosen(person):
    person.click("Sample tasks")
    person.click("Minutes")
    person.type(person.field("Minutes, at most"), "30")
    person.wait()
    seconds = values(person.composition.library, "duration")
    totals = [sum(seconds[row] for row in rows) for rows in rows_of(person.composition)]
    assert (max(totals) <= 1800, len(totals)) == (True, -(-sum(seconds) // 1800))

    def balanced():
        return [text[9:] for text, _ in person.composition.rules if text.startswith("Balanced ")]

    person.click("Tasks")
    assert balanced() == ["skill", "difficulty", "duration"]
    person.from_menu("Balance another column", "reward")
    person.click("Remove difficulty")
    assert (balanced(), person.composition.title(0)) == (["reward", "skill", "duration"], "Batch 1")


def test_the_curves_need_a_number(listener):
    listener.click("Falling")
    assert listener.composition.recipe.inter == "fall:tempo"
    listener.pick("Inter", "genre")
    listener.wait()
    assert (listener.composition.recipe.inter, listener.button("Peak").isEnabled()) == (
        "min:genre",
        False,
    )


def test_sums_of_squares_are_only_under_advanced(listener):
    score = f"Inter {listener.composition.inter:,.0f}"
    for page in ("Timeline", "Details"):
        listener.click(page)
        assert not listener.sees(score)
    listener.click("Advanced")
    assert listener.sees(score)


def test_the_topic_is_in_the_picker_and_names_the_batches(person, write):
    subjects = "lost my luggage", "bitter coffee again"
    lines = (f"{subjects[n % 2]} {n}\n" for n in range(20))
    person.open(write("text\n" + "".join(lines)))
    person.click("All data")
    assert person.window.bench.library.table.model().index(0, 2).data() == "from 'text'"
    person.pick("Intra", "topic")
    person.click("Similar (min)")
    names = {person.composition.title(n).partition(" · ")[0] for n in range(2)}
    assert names == {"lost, luggage", "bitter, coffee"}


def test_what_a_project_is_like_shows_and_can_be_removed(person, tmp_path):
    export(compose("sample:songs", Recipe(like="genre=jazz")), project := tmp_path / "x.seqdiv")
    person.open(project)
    person.click("Remove Like a song whose genre is jazz")
    assert not person.composition.recipe.like


def test_a_total_leaves_the_time_limit_of_the_batches(person):
    person.click("Sample tasks")
    person.click("Minutes")
    limit = person.composition.recipe.total
    person.add_rule(
        "Total in each batch", lambda box: person.type(person.named("At least", box), "5")
    )
    assert person.composition.recipe.total == (*limit, "duration=5 min..")


def test_each_its_own_starts_from_all_the_batches(person):
    person.click("Sample tasks")
    person.click("Each its own")
    assert person.composition.recipe.lengths == (10,) * 30


@pytest.mark.parametrize(
    ("column", "label", "count"), [("ok!", "y", 4), ("kind", "a|b", 3), ("day", "", 6)]
)
def test_a_filter_means_what_was_chosen_whatever_the_names(person, write, column, label, count):
    lines = (
        f"t{n},{'ynn'[n % 3]},{'yn'[n % 2]},{['a', 'b', 'a|b', 'c'][n % 4]},3/{n + 13}/2020\n"
        for n in range(12)
    )
    person.window.document.open(
        compose(load(write("task,ok!,ok,kind,day\n" + "".join(lines)), kinds={"kind": "category"}))
    )

    def fill_in(dialog):
        person.choose("Column", column, dialog)
        if label:
            person.tick(person.named("Values", dialog), f"{label}  (")

    person.add_rule("Only some tasks", fill_in)
    assert len(person.composition.solution.items) == count


def test_a_goal_that_nothing_can_serve_is_not_shown_as_chosen(person, write):
    person.open(write("title,artist\nOne,Ann\nTwo,Bo\n"))
    person.click("Party")
    assert (person.sees("Party goes by"), "Party" in person.chips()) == (True, False)


def test_a_change_that_is_stopped_leaves_its_control(listener):
    listener.type(field := listener.field("Channels (k)"), "7")
    listener.window.bench.recipe.flush()
    listener.window.jobs.abandon()
    listener.wait()
    assert (field.value(), len(listener.composition.sessions)) == (5, 5)


def test_save_is_not_lost_with_a_refused_change(listener, tmp_path):
    listener.save_as(tmp_path / "work.seqdiv")
    listener.select(listener.board, 1)
    listener.keys("Del")
    listener.type(listener.field("Channels (k)"), "999")
    listener.keys("Ctrl+S")
    assert (listener.sees("need 9,990"), listener.window.document.is_modified) == (True, False)
