"""Whole jobs, from the empty window to the exported file."""

import random
from functools import partial
from itertools import chain, pairwise

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from seqdiv_gui.ui.state.selection import Selection
from support import at, entries, every_row, make_song, pinned_rows, read_csv, rows_of, state, values


def test_a_listener(start, tmp_path):
    music, person = tmp_path / "Music", start()
    for n in range(36):
        genre, year = [("rock", 1971), ("jazz", 1955), ("punk", 1982)][n % 3]
        tags = {"TPE1": f"{genre} band {n % 4}", "TCON": genre, "TDRC": str(year + n % 4)}
        make_song(music / f"{n}.wav", TIT2=f"Song {n}", **tags)
    person.answer_file_dialog(music)
    person.click("Open folder")

    person.choose("Preset", "Long drive (needs tempo and popularity)")
    assert person.sees("Long drive needs tempo and popularity")
    person.choose("Preset", "Theme party")
    person.type(person.field("Channels (k)"), "2")
    person.type(person.field("Songs in each (l)"), "4")
    person.wait()

    def rate(dialog):
        QTest.keyClicks(person.named("Search", dialog), "punk")
        QTest.keyClicks(dialog.table, "1")
        person.button("&Leave out songs that score under 3").click()
        person.button("&Use the songs that I rate highest first").click()
        dialog.ok.click()

    person.in_dialog("Taste…", rate)
    assert person.sees("From 24 of 36 songs")
    assert {person.composition.title(n) for n in (0, 1)} == {"70s rock", "50s jazz"}

    person.select(person.sessions, 2)
    person.in_dialog(lambda: person.keys("Ctrl+R"), lambda dialog: dialog.ok.click())
    person.keys("Ctrl+P")
    (favourite,) = pinned_rows(person.composition)
    before = person.composition
    person.click("Shuffle")
    assert rows_of(person.composition) != rows_of(before)
    assert person.composition.sessions[0].rows[1] == favourite
    assert person.sees("Undo brings them back")

    work = person.composition
    person.save_as(tmp_path / "Party")
    person.window.close()
    person = start()
    person.click(f"Party.seqdiv  ({tmp_path.name})")
    assert state(person.composition) == state(work)
    person.export("party")
    rows, artists = list(chain(*rows_of(work))), values(work.library, "artist")
    titles = values(work.library, "title")
    assert entries(music / "party.m3u8") == [f"{titles[row][5:]}.wav" for row in rows]
    assert all(artists[a] != artists[b] for a, b in pairwise(rows))


def test_a_requester(person, write, tmp_path):
    lines = [f"T{n},{['tag', 'write', 'check'][n % 3]},{n % 7 + 1}" for n in range(33)]
    person.drop_files(write("\n".join(["id,skill,reward", *lines])))
    person.choose("Preset", "Mixed skills, even pay")

    def add_filter(dialog):
        person.choose("Column", "reward", dialog)
        QTest.keyClicks(person.named("Value", dialog), "2")
        person.qtbot.waitUntil(lambda: person.sees("28 of 33 tasks would remain"))
        dialog.ok.click()

    person.in_dialog("Filter…", add_filter)
    person.click("More")
    person.choose("Order", "By reward, falling")
    person.wait()
    assert person.sees("28 tasks in 3 batches · 5 skipped")

    person.menu("Compare")
    compare = person.window.bench.compare
    person.qtbot.waitUntil(lambda: len(compare.found) == 7)
    best, *others = (other.composition for other in compare.found)
    assert all(best.inter <= other.inter + 1e-9 for other in others if other.intra >= best.intra)

    person.select(person.sessions, 1)
    person.select(person.sessions, 2, Qt.KeyboardModifier.ShiftModifier)
    dearest = person.sessions.selection().places.rows
    person.keys("Ctrl+N")
    person.keys("F2")
    person.type(person.window.focusWidget(), "Pilot")
    person.press(Qt.Key.Key_Return)
    person.window.bench.lists.reveal(Selection(at(*dearest)))

    def move(dialog):
        QTest.keyClick(person.named("Where to", dialog), Qt.Key.Key_Down)
        dialog.ok.click()

    person.in_dialog(lambda: person.keys("Ctrl+M"), move)
    person.export("batches")
    header, *rows = read_csv(tmp_path / "batches.csv")
    assert header == ["id", "skill", "reward", "batch", "position", "batch_name"]
    assert [row[0] for row in rows if row[5] == "Pilot"] == [f"T{row}" for row in dearest]
    assert sorted(row[0] for row in rows) == sorted(f"T{n}" for n in range(33) if n % 7)
    assert "table.csv" in person.answer(person.window.close, "Cancel")
    assert person.window.isVisible()


def test_through_random_edits_undos_saves_and_reloads_each_item_is_in_one_place(listener, tmp_path):
    choose, window = random.Random(6), listener.window
    listener.save_as(path := tmp_path / "work.seqdiv")
    keys = ["Del", "Alt+Up", "Alt+Down", "Ctrl+P", "Ctrl+L", "Ctrl+N", "Ctrl+Z", "Ctrl+Shift+Z"]
    seen = set()

    def select(view):
        view.setFocus()
        lines = range(min(view.lines.rowCount(), 70))
        view.select_lines(choose.sample(lines, min(choose.choice([1, 1, 3]), len(lines))))

    for _ in range(250):
        select(view := choose.choice([listener.sessions] * 3 + [listener.leftovers]))
        deed = choose.choices(["key", "drag", "compose", "reload"], [12, 6, 1, 1])[0]
        if deed == "key":
            listener.keys(choose.choice(keys))
        elif deed == "drag":
            target = choose.choice([listener.sessions] * 3 + [listener.leftovers])
            listener.drop(view.mime_data(), target, max(target.rowAt(0), 0) + choose.randrange(15))
        elif deed == "compose":
            listener.keys(choose.choice(["F5", "Ctrl+Return"]))
        else:
            before = state(listener.composition)
            listener.keys("Ctrl+S")
            listener.open(path)
            assert state(listener.composition) == before
        composition = listener.composition
        assert every_row(composition) == list(range(600))
        assert pinned_rows(composition) <= set(chain(*rows_of(composition)))
        assert listener.sessions.lines.composition is composition
        assert not window.notice.text().count("fault")
        seen.add(repr(rows_of(composition)))
    assert len(seen) > 60


@pytest.mark.parametrize("seed", range(3))
def test_a_requester_shares_out_copies_and_takes_back_wrong_moves(person, write, seed):
    kinds = ["check"] * 2 + ["cat", "dog"] * 3
    person.open(write("task,kind\n" + "".join(f"t{n},{kind}\n" for n, kind in enumerate(kinds))))
    assert person.sees("Balances kind")
    for rule, answer in (("Checks", None), ("Copies", "2"), ("Workers", "Ann, Bo")):

        def fill_in(dialog, rule=rule, answer=answer):
            if answer:
                person.type(person.named(rule, dialog), answer)
            dialog.accept()

        person.in_dialog(partial(person.menu, rule), fill_in)
    first = person.composition
    assert [(s.worker, len(s.rows)) for s in first.sessions] == [("Ann", 7), ("Bo", 7)]

    tasks = [line for line, row in enumerate(first.sessions[0].rows, 1) if row >= 2]
    for done, line in enumerate(sorted(random.Random(seed).sample(tasks, 3), reverse=True), 1):
        person.drag(person.sessions, line, person.sessions, 10 - done)
        assert sorted(person.composition.place_keys) == sorted(first.place_keys)
        assert len(person.composition.sessions[1].rows) == 7 + done
        assert person.sees("which its worker already has")
    for _ in range(3):
        person.keys("Ctrl+Z")
    assert person.composition.sessions == first.sessions
    assert not person.sees("which its worker already has")
