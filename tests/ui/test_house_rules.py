from dataclasses import replace

import pytest
from PySide6.QtCore import Qt

from seqdiv_gui.engine.methods import METHODS
from seqdiv_gui.ui.widgets import dialogs
from support import entries, make_song, rows_of, values


@pytest.fixture
def newcomer(person):
    person.click("Sample songs")
    return person


def test_a_song_that_is_kept_out_shows_why_and_can_be_dragged_in(newcomer):
    newcomer.find("ferry skit")
    spoken = newcomer.leftovers.lines.index(0).data(Qt.ItemDataRole.AccessibleTextRole)
    assert spoken == "Late For The Ferry (Skit), Kept out: skits and interludes"
    newcomer.drag(newcomer.leftovers, 0, newcomer.board, 12)
    composition = newcomer.composition
    assert values(composition.library, "title")[rows_of(composition)[1][0]].endswith("(Skit)")
    assert newcomer.sees("channel 2 has 'Late For The Ferry (Skit)'")
    assert "No skits · channel 2" in newcomer.chips()
    newcomer.click("Undo")
    assert "No skits" in newcomer.chips()


def test_a_house_rule_is_switched_off_and_on(newcomer):
    newcomer.click("Remove No skits")
    newcomer.click("Remove No extremes")
    assert newcomer.composition.recipe.allow == ("extremes", "oddities")
    assert newcomer.chips() == ["Build up", "No song twice", "Mixed artists"]
    newcomer.click("Switch on No skits")
    assert newcomer.composition.recipe.allow == ("extremes",)


def test_a_party_shows_what_it_prefers_until_another_goal_is_chosen(newcomer):
    newcomer.goal("Party")
    assert newcomer.composition.recipe.inter == "peak:energy"
    assert {"Party", "More danceable and popular"} < set(newcomer.chips())
    newcomer.goal("Wind down")
    assert (newcomer.composition.recipe.prefer, newcomer.chips()[:2]) == (
        (),
        ["Wind down", "No song twice"],
    )
    assert newcomer.composition.title(4).startswith("Calm ")


def test_an_opening_song_is_found_under_add_rule(newcomer):
    newcomer.add_rule(
        "Opening song", lambda box: newcomer.type(newcomer.named("Find a song", box), "slow mirror")
    )
    composition = newcomer.composition
    assert values(composition.library, "title")[rows_of(composition)[0][0]] == "Slow Mirror"


def test_the_first_curve_gives_way_to_a_label_or_to_the_papers_method(newcomer):
    newcomer.pick("Inter", "artist")
    newcomer.wait()
    assert newcomer.composition.recipe.inter == "min:artist"
    newcomer.click("Undo")
    newcomer.click("Advanced")
    newcomer.choose("Method", "The paper")
    newcomer.wait()
    recipe = newcomer.composition.recipe
    assert (recipe.method, recipe.inter) == ("paper", "min:energy")


def test_every_method_is_compared_on_the_same_songs_and_curve(newcomer):
    newcomer.menu("Compare")
    panel, count = newcomer.window.bench.plots.compare, sum(m.is_compared for m in METHODS.values())
    newcomer.qtbot.waitUntil(lambda: len(panel.found) == count, timeout=30_000)
    answers, shown = [found.composition for found in panel.found], newcomer.composition
    assert all(replace(answer.recipe, method="best") == shown.recipe for answer in answers)
    assert all(not answer.broken_rules for answer in answers)


def test_the_songs_are_copied_to_a_folder(person, tmp_path, monkeypatch):
    for name in "AB":
        make_song(tmp_path / "Music" / f"{name}.wav", TIT2=name)
    (stick := tmp_path / "stick").mkdir()
    person.open(tmp_path / "Music")

    monkeypatch.setattr(dialogs, "ask_for_folder", lambda *_: [str(stick)])

    def steps(dialog):
        dialog.ok.click()
        person.qtbot.waitUntil(dialog.isHidden)

    person.in_dialog("Copy to a folder", steps)
    listed = entries(stick / "Music channels.m3u8")
    assert sorted(path.name for path in stick.glob("*.wav")) == listed
    assert len(listed) == 2


def test_a_party_from_songs_whose_files_are_elsewhere_has_no_peak(person, write):
    genres = "pop", "soul", "metal", "jazz"
    lines = (f"Song {n},Artist {n},{genres[n % 4]},/gone/{n}.mp3\n" for n in range(200))
    person.open(write("title,artist,genre,path\n" + "".join(lines)))
    person.goal("Party")
    person.wait()
    assert person.composition.recipe.prefer == ("style=pop|soul",)
    person.goal("Build up")
    assert person.sees("these songs do not have enough of any")
