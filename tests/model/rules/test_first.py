import pytest

from seqdiv_gui import Recipe, SeqDivError, compose, export
from seqdiv_gui.model.composing.recompose import recompose
from seqdiv_gui.model.composition import edits
from support import at, rows_of

SONGS = (
    "title,artist,genre,bpm,duration\nHelpless,Ann,rock,90,3:00\nHelp,Bob,rock,100,3:00\n"
    "Bare,Cy,,,\nAlso bare,Di,,,\n"
) + "".join(f"Song {n},Band {n},{('rock', 'jazz')[n % 2]},{80 + 5 * n},3:00\n" for n in range(20))


@pytest.mark.parametrize("method", ["best", "fast", "paper", "random"])
@pytest.mark.parametrize("order", ["composed", "shuffled", "down:bpm"])
def test_the_song_opens_in_any_order_and_shuffle(table, method, order):
    recipe = Recipe(first="title~help", intra="min:genre", method=method, order=order, shuffle=1)
    composition = compose(table(SONGS), recipe)
    assert rows_of(composition)[0][0] == 1
    assert ("Opens with help", True) in composition.rules
    assert not composition.pinned


def test_a_title_stands_for_its_remaster(table):
    library = table(SONGS.replace("Help,", "Help - 2009 Remaster,"))
    assert rows_of(compose(library, Recipe(first="title=help")))[0][0] == 1


def test_the_opener_needs_no_values_and_passes_no_filter(table, tmp_path):
    recipe = Recipe(first="title=Bare", intra="min:genre", inter="rise:bpm", minutes=30)
    composition = compose(table(SONGS), recipe)
    assert rows_of(composition)[0][0] == 2
    assert [(group.reason, group.rows) for group in composition.skipped] == [("no genre", (3,))]
    export(composition, tmp_path / "mix.seqdiv")
    assert rows_of(compose(tmp_path / "mix.seqdiv")) == rows_of(composition)
    filtered = compose(table(SONGS), Recipe(first="title=Help", where="genre=jazz"))
    assert rows_of(filtered)[0][0] == 1


def test_the_opener_stays_first_through_a_sort_and_before_a_pin(table):
    composition = compose(table(SONGS), Recipe(first="title=Help", k=2, l=5))
    assert rows_of(edits.order_sessions(composition, [0], "down:bpm"))[0][0] == 1
    moved = edits.move_items(composition, at(other := rows_of(composition)[0][3]), 0, 0)
    assert "is broken: channel 1 has" in moved.warnings[0]
    again = recompose(edits.pin_items(moved, at(other), True), composition.recipe)
    assert rows_of(again)[0][:2] == [1, other]


@pytest.mark.parametrize(
    ("recipe", "message"),
    [
        ({"first": "title=Hepl"}, "No song passes 'title=Hepl'.*spelling"),
        ({"first": ["title=Help", "artist=Ann"]}, "'title=Help' and 'artist=Ann' at once"),
        ({"first": "title=Help", "pins": {1: 1}}, "pinned or locked in a later channel"),
        ({"first": "title=Help", "locks": {0: [0, 1]}}, "first channel is locked"),
    ],
)
def test_refusals(table, recipe, message):
    with pytest.raises(SeqDivError, match=message):
        compose(table(SONGS), Recipe(**recipe))


def test_a_title_with_its_artist_can_be_negated(table):
    library = table("title,artist\nAlpha,Ann\nBeta,Bob\n")
    assert rows_of(compose(library, Recipe(first="title!=Alpha by Ann", k=1)))[0][0] == 1
