import shutil
from itertools import chain
from pathlib import Path

import pytest

from person import spoken
from seqdiv_gui import Recipe, compose
from seqdiv_gui.workflows import never_use
from support import rows_of, values

SONGS = "title,artist,bpm\nHello,Adele,80\nHello,Lionel,90\nHello (Live),Adele,85\nRain,Bo,100\n"


@pytest.fixture
def newcomer(person):
    person.click("Sample songs")
    return person


def placed(person):
    return list(chain(*rows_of(person.composition)))


@pytest.mark.parametrize(("search", "row"), [("hello lionel", 1), ("hello adele", 0), ("live", 2)])
def test_open_with_this_means_that_song_and_no_namesake(person, write, search, row):
    person.open(write(SONGS))
    person.find(search)
    person.click("Open with this")
    assert placed(person)[0] == row


def test_more_like_this_keeps_to_its_kind(newcomer):
    newcomer.select(newcomer.board, 1)
    styles, example = values(newcomer.composition.library, "style"), placed(newcomer)[0]
    before = sum(styles[row] == styles[example] for row in placed(newcomer))
    newcomer.keys("Ctrl+K")
    assert sum(styles[row] == styles[example] for row in placed(newcomer)) > before
    title, artist = (values(newcomer.composition.library, n)[example] for n in ("title", "artist"))
    assert f"Like {title} by {artist}" in newcomer.chips()


def test_never_use_replaces_the_song_and_undo_takes_it_back(newcomer):
    before = placed(newcomer)
    newcomer.select(newcomer.board, 1)
    newcomer.menu("Never use")
    assert (before[0] in placed(newcomer), placed(newcomer)[1:]) == (False, before[1:])
    assert [song.title for song in never_use.listed()] == [
        values(newcomer.composition.library, "title")[before[0]]
    ]
    newcomer.click("Undo")
    assert (placed(newcomer), never_use.listed()) == (before, [])


def test_never_use_holds_for_every_version_in_the_next_window_until_it_is_taken_back(start, write):
    person = start()
    person.open(write("title,artist,bpm\nHello - Remastered,ADELE,80\nSun,Cy,95\n", "other.csv"))
    person.find("hello")
    person.menu("Never use")

    person = start()
    person.open(source := write(SONGS))
    assert sorted(placed(person)) == [1, 3]
    assert sorted(compose(source, Recipe(k=1, exclude="list:never-use")).solution.items) == [1, 3]
    person.click("Show Never use 2 songs")
    assert spoken(person.leftovers)[0] == "Hello, Skipped: never to be used"
    person.click("Use again")
    assert (never_use.listed(), person.composition.skipped) == ([], ())


def test_a_list_of_version_1_is_read_and_a_damaged_one_is_kept(person, write):
    never_use.FILE.path.parent.mkdir(parents=True)
    shutil.copy(Path(__file__).parents[2] / "saved/never-use-1.json", never_use.FILE.path)
    person.open(source := write(SONGS))
    assert 3 not in placed(person)

    never_use.FILE.path.write_text("{")
    person.open(source)
    assert "never-use.json" in person.notes()
    person.select(person.board, 1)
    person.menu("Never use")
    assert (person.sees("Mend or remove"), never_use.FILE.path.read_text("utf-8")) == (True, "{")


@pytest.mark.parametrize("row", range(6))
def test_open_with_this_tells_odd_titles_apart(person, write, row):
    songs = "Love | Rain,Zed,81\nRain,Bo,82\nStand,Me,83\nStand by Me,Ed,84\nIntro,,85\nIntro,,86\n"
    person.open(write("title,artist,bpm\n" + songs))
    person.find("rain")  # the drawer's selection must give way to the table's
    person.click("All data")
    person.select(person.window.bench.library.table, row)
    person.keys("Ctrl+I")
    assert placed(person)[0] == row


def test_a_project_says_that_it_has_a_song_never_to_use(newcomer, tmp_path):
    newcomer.save_as(project := tmp_path / "work.seqdiv")
    first = placed(newcomer)[0]
    newcomer.select(newcomer.board, 1)
    newcomer.menu("Never use")
    assert newcomer.sees("came instead")
    newcomer.answer(lambda: newcomer.open(project), "Discard")
    assert (placed(newcomer)[0], "is never to be used" in newcomer.notes()) == (first, True)
    newcomer.click("Compose")
    assert first not in placed(newcomer)
