"""Presets, taste, Shuffle and the order within sessions."""

from dataclasses import replace
from itertools import chain, pairwise

import numpy as np
import pytest

from seqdiv_gui import Recipe, SeqDivError, compose, load
from seqdiv_gui.model import edits
from seqdiv_gui.model.presets import PRESETS
from seqdiv_gui.model.recomposing import recompose, reshuffle
from seqdiv_gui.sources.ratings import read_ratings
from support import library_of, rows_of, values

SONGS = """title,artist,album,genre,bpm
Blue night,Ann,Rock,jazz,90
Red,Bob,One,rock; pop,100
Nightly,Bob,One,rock,110
Green,Cy,Rock,dance pop,120
"""


@pytest.fixture(scope="module")
def songs():
    return load("sample:songs")


@pytest.mark.parametrize(
    ("name", "sample", "aims"),
    [
        ("long-drive", "songs", "max:tempo min:popularity"),
        ("theme-party", "songs", "min:decade max:genre"),
        ("sunday-morning", "songs", "max:popularity max:genre"),
        ("Learn music", "songs", "max:genre max:tempo"),
        ("artist-sets", "songs", "min:artist min:tempo"),
        ("one-skill-at-a-time", "tasks", "min:skill max:reward"),
        ("Mixed skills, even pay", "tasks", "max:skill min:reward"),
        ("steady-work", "tasks", "min:created min:skill"),
        ("most-variety", "tasks", "max:duration max:skill"),
    ],
)
def test_presets(name, sample, aims):
    recipe = compose(f"sample:{sample}", Recipe(preset=name, method="fast")).recipe
    assert f"{recipe.intra} {recipe.inter}" == aims


def test_a_preset_says_what_is_missing_unless_that_aim_is_given(table):
    library = table(SONGS)
    assert PRESETS["long-drive"].lacks(library) == "popularity"
    with pytest.raises(SeqDivError, match=r"Theme party needs year.*COLUMN=year"):
        compose(library, Recipe(preset="theme-party"))
    assert compose(library, Recipe(preset="long-drive", inter="off")).recipe.intra == "max:bpm"


@pytest.mark.parametrize(
    ("ratings", "scores"),
    [
        ({"ROCK": 5}, [3, 5, 5, 3]),  # the genre, and not the album
        ({"rock": 5, "pop": 2, "bob": 2}, [3, 3, 3.5, 3]),
        ({"night": 1}, [1, 3, 3, 3]),  # a whole word
        ({"one": 4, "dance": 1}, [3, 4, 4, 1]),
    ],
)
def test_taste_is_the_mean_of_the_ratings_that_fit(write, ratings, scores):
    assert values(load(write(SONGS), taste=ratings), "taste") == scores


def test_taste_serves_as_a_dimension_a_filter_and_a_pick(write):
    library = load(write(SONGS), taste={"jazz": 1, "rock": 5, "polka": 4})
    top = compose(library, Recipe(intra="max:bpm", k=1, l=2, pick="top:taste"))
    assert sorted(top.sessions[0].rows) == [1, 2]
    assert top.warnings == ("1 rating fits no song, such as 'polka'.",)
    assert compose(library, Recipe(where="taste>=3")).skipped[0].rows == (0,)
    assert compose(library, Recipe(intra="min:taste", k=2)).intra == 2


def test_the_method_chooses_among_the_items_that_tie_for_the_top():
    library = load("sample:songs", taste={"rock": 5, "jazz": 5})
    party = compose(library, Recipe(preset="theme-party", pick="top:taste"))
    assert (party.intra, set(library.column("taste").numbers[party.groups.items])) == (0, {5})


def test_a_few_favourites_go_in_and_the_recipe_chooses_the_rest():
    library = load("sample:songs", taste={"Copper Engine": 5, "Idle Station": 4})
    party = compose(library, Recipe(preset="theme-party", pick="top:taste"))
    favourites = set(np.flatnonzero(library.column("taste").numbers > 3).tolist())
    assert {0, 1} <= favourites <= set(party.groups.items.tolist())
    assert (party.intra, party.pinned) == (0, set())


def test_a_column_called_taste_is_left_alone(write):
    library = load(write("skill,taste\na,9\nb,8\na,7\n"), taste={"a": 5})
    assert (values(library, "taste"), values(library, "my taste")) == ([9, 8, 7], [5, 3, 5])


@pytest.mark.parametrize(
    "content",
    [
        "jazz,5\nCafé,1.5\n",
        "My taste\n\nname,rating\njazz,5\nCafé,1.5\n",
        "genre;rating\r\njazz;5\r\nCafé;1,5\r\nrock;\r\n".encode("cp1252"),
        "stars\tname\n★★★★★\tjazz\n1.5/5\t Café \n".encode("utf-16"),
    ],
)
def test_ratings_as_people_save_them(write, content):
    assert read_ratings(write(content)) == {"jazz": 5, "Café": 1.5}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("jazz,5\nrock,7\n", "line 2: 'rock' is rated '7'"),
        ("name,rating\njazz,good\n", "line 2: 'jazz' is rated 'good'"),
        ("jazz,5\nJazz,4\n", "line 2: 'Jazz' has two ratings"),
        ("jazz\nrock\n", "needs two columns"),
        ("name,rating\n", "rates nothing"),
    ],
)
def test_bad_ratings(write, content, message):
    with pytest.raises(SeqDivError, match=message):
        read_ratings(write(content))


@pytest.mark.parametrize("preset", ["theme-party", "artist-sets", "long-drive", "steady-work"])
def test_each_shuffle_is_another_good_answer(preset):
    sample = "sample:tasks" if preset == "steady-work" else "sample:songs"
    answers = [compose(sample, Recipe(preset=preset))]
    for _ in range(3):
        answers.append(reshuffle(answers[-1], answers[-1].recipe))
    assert len({tuple(own.homes) for own in answers}) == 4
    assert rows_of(compose(sample, answers[-1].recipe)) == rows_of(answers[-1])
    if answers[0].recipe.intra.startswith("min"):
        best = answers[0].verdicts["intra"]
        assert all(own.intra <= best.score + 0.03 * best.shuffled_score for own in answers)


def test_one_artists_songs_are_kept_apart_across_the_joins_too(songs):
    artists = values(songs, "artist")

    def clashes(**more):
        composition = compose(songs, Recipe(intra="min:tempo", l=10, method="fast", **more))
        return sum(artists[a] == artists[b] for a, b in pairwise(chain(*rows_of(composition))))

    assert clashes(spacing=False) > 20
    assert clashes() == clashes(order="shuffled") == 0


def test_another_order_keeps_the_edits_and_can_be_taken_back(songs):
    start, energy = compose(songs, Recipe(preset="long-drive")), values(songs, "energy")
    falling = recompose(start, replace(start.recipe, order="down:energy"))
    for rows in rows_of(falling):
        assert [energy[row] for row in rows] == sorted((energy[row] for row in rows), reverse=True)
    assert rows_of(recompose(falling, start.recipe)) == rows_of(start)

    edited = edits.move_items(start, [start.unused[0]], 0, 0)
    shuffled = recompose(edited, replace(start.recipe, order="shuffled"))
    assert rows_of(shuffled) != rows_of(edited)
    assert list(map(set, rows_of(shuffled))) == list(map(set, rows_of(edited)))


def test_a_blend_of_headers_with_commas():
    library = library_of(**{"pay, net": [1, 2, 3, 5], "y": [4, 1, 2, 3]})
    assert compose(library, Recipe(intra="min:pay, net=2,y")).within.name == "pay, net + y"
