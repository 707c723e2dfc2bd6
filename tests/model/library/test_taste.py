import numpy as np
import pytest

from seqdiv_gui import Recipe, SeqDivError, compose, load
from seqdiv_gui.sources.ratings import read_ratings
from support import FOUR_SONGS, values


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
    assert values(load(write(FOUR_SONGS), taste=ratings), "taste") == scores


def test_taste_serves_as_a_dimension_a_filter_and_a_pick(write):
    library = load(write(FOUR_SONGS), taste={"jazz": 1, "rock": 5, "polka": 4})
    top = compose(library, Recipe(intra="max:bpm", k=1, l=2, pick="top:taste"))
    assert sorted(top.sessions[0].rows) == [1, 2]
    assert top.warnings == ("1 rating fits no song, such as 'polka'.",)
    assert compose(library, Recipe(where="taste>=3")).skipped[0].rows == (0,)
    assert compose(library, Recipe(intra="min:taste", k=2)).intra == 2


def test_the_method_chooses_among_the_items_that_tie_for_the_top():
    library = load("sample:songs", taste={"rock": 5, "jazz": 5})
    party = compose(library, Recipe(preset="theme-party", pick="top:taste"))
    assert (party.intra, set(library.column("taste").numbers[party.solution.items])) == (0, {5})


def test_a_few_favourites_go_in_and_the_recipe_chooses_the_rest():
    library = load("sample:songs", taste={"Copper Engine": 5, "Idle Station": 4})
    party = compose(library, Recipe(preset="theme-party", pick="top:taste"))
    favourites = set(np.flatnonzero(library.column("taste").numbers > 3).tolist())
    assert {0, 1} <= favourites <= set(party.solution.items.tolist())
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
