"""Whole jobs, from the empty window to the exported file."""

import random
import shutil
import subprocess
from collections import Counter
from itertools import chain, pairwise

import numpy as np
import pandas as pd
import pytest
from PySide6.QtCore import QItemSelectionModel, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from person import spoken
from seqdiv_gui.ui.state.selection import Selection
from support import at, entries, every_row, make_song, pinned_rows, read_csv, rows_of, state, values


def test_a_party_that_opens_with_a_chosen_song_is_copied_for_spotify(person, real_data):
    person.open(real_data / "songs/exportify.csv")
    person.click("Party")
    person.click("Minutes")
    person.find("hotline bling")  # a click, and a typed value
    person.click("Open with this")
    person.click("Copy for Spotify")

    _, *songs = read_csv(real_data / "songs/exportify.csv")
    titles, seconds = ({song[0]: song[n] for song in songs} for n in (1, 5))
    uris = QApplication.clipboard().text().split()
    assert (titles[uris[0]], len(set(uris))) == ("Hotline Bling", len(uris))
    assert sum(int(seconds[uri]) for uri in uris) / 60_000 == pytest.approx(90, rel=0.01)
    assert person.composition.recipe.inter == "peak:Energy"
    assert person.sees(f"Copied {len(uris)} songs")


def test_an_untagged_folder_is_measured_built_up_heard_and_exported(
    person, real_data, tmp_path, loudspeaker
):
    (music := tmp_path / "music").mkdir()
    for path in sorted((real_data / "tempo").glob("*.opus"))[:24]:
        shutil.copy(path, music)
    person.open(music)
    person.click("Build up")
    person.click("Measure")
    person.click("Minutes")
    person.type(person.field("Minutes in all"), "4.5")  # the excerpts last half a minute
    person.click("Hear the joins")
    composition, bar = person.composition, person.window.sound.bar
    first, second, *_ = order = list(chain(*rows_of(composition)))
    person.qtbot.waitUntil(lambda: bar.player.duration() - bar.player.position() <= 6000)
    assert (bar.place.row, spoken(person.board)[1].endswith("playing")) == (first, True)
    person.qtbot.waitUntil(lambda: bar.place.row == second, timeout=20_000)
    (x,), _ = person.window.bench.plots.timeline.plot.marks.playing
    assert round(x) == 1
    person.export("evening")

    energy, lengths, paths = (
        values(composition.library, n) for n in ("energy", "duration", "path")
    )
    means = [np.mean([energy[row] for row in rows]) for rows in rows_of(composition)]
    assert means == sorted(means)
    assert sum(lengths[row] for row in order) == pytest.approx(270, abs=30)
    assert [str(music / entry) for entry in entries(music / "evening.m3u8")] == [
        paths[row] for row in order
    ]
    if shutil.which("mpv"):
        command = ["mpv", "--no-config", "--ao=null", "--length=0.05", music / "evening.m3u8"]
        played = subprocess.run(command, capture_output=True, text=True, check=True).stdout
        assert played.count("Playing: ") == len(order)


def test_checks_and_copies_go_to_prolific_with_the_gold_column_hidden(person, write, tmp_path):
    lines = (
        f"q{n},Is sentence {n} rude?,{'no' if n % 10 else 'yes'},{n % 7 + 1}\n" for n in range(60)
    )
    person.open(write("id,text,is_gold,minutes\n" + "".join(lines)))
    person.choose("Checks", "is_gold is yes (6)")  # two clicks
    QTest.keyClick(person.named("Copies"), Qt.Key.Key_Up)

    def for_prolific(dialog):
        person.tick(person.named("Format", dialog), "Prolific")
        person.qtbot.waitUntil(lambda: person.sees("give away answers, checks or workers: is_gold"))
        dialog.ok.click()
        person.qtbot.waitUntil(dialog.isHidden)

    person.in_dialog("Export", for_prolific)
    table = pd.read_csv(tmp_path / "table batches.csv")
    assert "is_gold" not in table
    is_check = table["META_is_gold"] == "yes"
    assert set(is_check.groupby(table["META_TASK_GROUP_ID"]).sum()) == {1}
    assert Counter(table["text"][~is_check].value_counts()) == {2: 54}
    assert {
        text.rpartition(", ")[2] for text in spoken(person.sessions) if text.startswith("Is")
    } == {"check", "copy 1", "copy 2"}
    assert person.sees("10 tasks, with 1 check")


def test_a_listener(start, tmp_path):
    music, person = tmp_path / "Music", start()
    for n in range(36):
        genre, year = [("rock", 1971), ("jazz", 1955), ("punk", 1982)][n % 3]
        tags = {"TPE1": f"{genre} band {n % 4}", "TCON": genre, "TDRC": str(year + n % 4)}
        make_song(music / f"{n}.wav", TIT2=f"Song {n}", **tags)
    person.answer_file_dialog(music)
    person.click("Open folder")

    person.goal("Long drive")
    assert person.sees("Long drive needs tempo and popularity")
    person.goal("Theme party")
    person.type(person.field("Channels (k)"), "2")
    person.type(person.field("Songs in each (l)"), "4")
    person.wait()

    def rate(dialog):
        QTest.keyClicks(person.named("Search", dialog), "punk")
        QTest.keyClicks(dialog.table, "1")
        person.button("&Leave out songs that score under 3").click()
        person.button("&Use the songs that I rate highest first").click()
        dialog.ok.click()

    person.in_dialog(lambda: person.from_menu("Add rule", "Rate your taste"), rate)
    assert person.sees("from 24 of 36 songs")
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
    person.goal("Mixed skills, even pay")

    def add_filter(dialog):
        person.choose("Column", "reward", dialog)
        person.type(person.named("Value", dialog), "2")
        person.qtbot.waitUntil(lambda: person.sees("28 of 33 tasks would remain"))

    person.add_rule("Only some tasks", add_filter)
    person.click("Advanced")
    person.choose("Order", "By reward, falling")
    person.wait()
    assert person.sees("28 tasks in 3 batches · 5 skipped")

    person.menu("Compare")
    compare = person.window.bench.plots.compare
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
    keys = [
        "Del",
        "Alt+Up",
        "Alt+Down",
        "Alt+Left",
        "Alt+Right",
        "Ctrl+P",
        "Ctrl+L",
        "Ctrl+N",
        "Ctrl+Z",
        "Ctrl+Shift+Z",
    ]
    seen = set()

    def select(view):
        view.setFocus()
        lines = range(min(view.lines.rowCount(), 70))
        for count, line in enumerate(
            choose.sample(lines, min(choose.choice([1, 1, 3]), len(lines)))
        ):
            flags = QItemSelectionModel.SelectionFlag
            command = flags.Rows | (flags.Select if count else flags.ClearAndSelect)
            view.selectionModel().setCurrentIndex(view.model().index(line, 0), command)

    def some_view():
        window.bench.show_view(choose.choice(["Board", "List"]))
        return choose.choice([window.bench.lists.view] * 3 + [listener.leftovers])

    for _ in range(250):
        select(view := some_view())
        deed = choose.choices(["key", "drag", "compose", "reload"], [12, 6, 1, 1])[0]
        if deed == "key":
            listener.keys(choose.choice(keys))
        elif deed == "drag":
            target = choose.choice([window.bench.lists.view] * 3 + [listener.leftovers])
            listener.drop(view.mime_data(), target, choose.randrange(15))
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
        assert window.bench.lists.view.lines.composition is composition
        assert not window.notice.text().count("fault")
        seen.add(repr(rows_of(composition)))
    assert len(seen) > 60


@pytest.mark.parametrize("seed", range(3))
def test_a_requester_shares_out_copies_and_takes_back_wrong_moves(person, write, seed):
    kinds = ["check"] * 2 + ["cat", "dog"] * 3
    person.open(write("task,kind\n" + "".join(f"t{n},{kind}\n" for n, kind in enumerate(kinds))))
    assert "kind" in person.chips()
    person.choose("Checks", "kind is check (2)")
    person.type(person.named("Copies"), "2")
    person.type(person.named("Workers"), "Ann, Bo")
    person.wait()
    first = person.composition
    assert [(s.worker, len(s.rows)) for s in first.sessions] == [("Ann", 7), ("Bo", 7)]

    tasks = [line for line, row in enumerate(first.sessions[0].rows, 1) if row >= 2]
    for done, line in enumerate(sorted(random.Random(seed).sample(tasks, 3), reverse=True), 1):
        person.drag(person.board, line, person.board, 10 - done)
        assert sorted(person.composition.place_keys) == sorted(first.place_keys)
        assert len(person.composition.sessions[1].rows) == 7 + done
        assert person.sees("which its worker already has")
    for _ in range(3):
        person.keys("Ctrl+Z")
    assert person.composition.sessions == first.sessions
    assert not person.sees("which its worker already has")
    assert person.lines(person.sessions)[::9] == ["Ann", "Bo"]
    assert spoken(person.sessions)[0] == "Ann, 1 batch · 7 tasks"
