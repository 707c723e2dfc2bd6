from dataclasses import replace

import pytest
from PySide6.QtCore import Qt

from seqdiv_gui.engine.methods import METHODS
from support import entries, make_song, rows_of, values


@pytest.fixture
def newcomer(person):
    person.click("Sample songs")
    return person


def test_a_song_that_is_kept_out_shows_why_and_can_be_dragged_in(newcomer):
    assert newcomer.lines(newcomer.leftovers)[:2] == ["Kept out by the house rules", "Unused"]
    newcomer.select(newcomer.leftovers, 0)
    line = newcomer.lines(newcomer.leftovers).index("Late For The Ferry (Skit)")
    spoken = newcomer.leftovers.lines.index(line, 0).data(Qt.ItemDataRole.AccessibleTextRole)
    assert spoken == "Late For The Ferry (Skit), skits and interludes"
    newcomer.leftovers.scrollTo(newcomer.leftovers.lines.index(line, 0))
    newcomer.drag(newcomer.leftovers, line, newcomer.sessions, 1)
    composition = newcomer.composition
    assert values(composition.library, "title")[rows_of(composition)[0][0]].endswith("(Skit)")
    assert newcomer.sees("channel 1 has 'Late For The Ferry (Skit)'")


def test_a_song_dropped_among_the_unused_lands_where_it_was_dropped(newcomer):
    first, spare = rows_of(newcomer.composition)[2][0], newcomer.composition.leftovers.spare.rows
    newcomer.sessions.scrollTo(newcomer.sessions.lines.index(23, 0))
    newcomer.drag(newcomer.sessions, 23, newcomer.leftovers, 4)
    assert newcomer.composition.leftovers.spare.rows[:4] == (*spare[:2], first, spare[2])


def test_a_party_shows_what_it_prefers_until_another_preset_is_chosen(newcomer):
    newcomer.choose("Preset", "Party")
    newcomer.wait()
    assert newcomer.composition.recipe.inter == "peak:energy"
    assert newcomer.sees("Prefer danceability>=")
    newcomer.choose("Preset", "Wind down")
    newcomer.wait()
    assert (newcomer.composition.recipe.prefer, newcomer.sees("Prefer")) == ((), False)
    assert newcomer.composition.title(4).startswith("Calm ")


def test_an_opening_song_is_typed_under_add_rule(newcomer):
    def fill_in(dialog):
        newcomer.type(newcomer.named("Title", dialog), "slow mirror")
        dialog.ok.click()

    newcomer.click("More")
    newcomer.in_dialog(lambda: newcomer.menu("Opening song"), fill_in)
    composition = newcomer.composition
    assert values(composition.library, "title")[rows_of(composition)[0][0]] == "Slow Mirror"


def test_the_first_curve_gives_way_to_a_label_or_to_the_papers_method(newcomer):
    newcomer.pick("Inter", "artist")
    newcomer.wait()
    assert newcomer.composition.recipe.inter == "min:artist"
    newcomer.click("Undo")
    newcomer.click("More")
    newcomer.choose("Method", "The paper")
    newcomer.wait()
    recipe = newcomer.composition.recipe
    assert (recipe.method, recipe.inter) == ("paper", "min:energy")


def test_every_method_is_compared_on_the_same_songs_and_curve(newcomer):
    newcomer.menu("Compare")
    panel, count = newcomer.window.bench.compare, sum(m.is_compared for m in METHODS.values())
    newcomer.qtbot.waitUntil(lambda: len(panel.found) == count, timeout=30_000)
    answers, shown = [found.composition for found in panel.found], newcomer.composition
    assert all(replace(answer.recipe, method="best") == shown.recipe for answer in answers)
    assert all(not answer.broken_rules for answer in answers)


def test_the_songs_are_copied_from_the_export_dialog(person, tmp_path):
    for name in "AB":
        make_song(tmp_path / "Music" / f"{name}.wav", TIT2=name)
    (stick := tmp_path / "stick").mkdir()
    person.open(tmp_path / "Music")

    def steps(dialog):
        person.type(person.field("Fol&der"), str(stick))
        person.button("&Copy the songs into this folder, as for a USB stick").click()
        dialog.ok.click()
        person.qtbot.waitUntil(dialog.isHidden)

    person.in_dialog("Export", steps)
    listed = entries(stick / "Music channels.m3u8")
    assert sorted(path.name for path in stick.glob("*.wav")) == listed
    assert len(listed) == 2
