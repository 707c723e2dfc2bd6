import pandas as pd
import pytest

from seqdiv_gui import load
from support import in_order, rows_of, values


def songs(*genres, **options):
    return load(pd.DataFrame({"song": "x", "genre": genres}), **options)


@pytest.mark.parametrize(
    "genres",
    [
        ["Folk, World, & Country"],
        ["Rock", "Funk / Soul", "Folk, World, & Country", "Pop"],
        ["Singer/Songwriter", "hip hop/rap"],
        ["Techno (Peak Time / Driving)", "House"],
        ["hip hop", "rap", "funk", "soul"],
    ],
)
@pytest.mark.parametrize("separator", [", ", ";"])
def test_a_genre_with_separators_in_its_name_stays_whole(genres, separator):
    assert values(songs(separator.join(genres), "a;b"), "genre")[0] == genres


@pytest.mark.parametrize(
    "spellings",
    [
        ["Hip-Hop", "Hip Hop", "HipHop", "hip_hop"],
        ["Drum & Bass", "Drum and Bass", "Drum'n'Bass", "drum n bass"],
        ["R&B", "R&amp;B", "RnB", "R & B"],
        ["Électro", "Electro"],
    ],
)
def test_spellings_are_one_genre_and_each_finds_it(spellings):
    library = songs(*spellings, "Trip Hop", taste={spellings[-1]: 5})
    assert values(library, "genre") == [spellings[0]] * len(spellings) + ["Trip Hop"]
    assert values(library, "taste") == [5] * len(spellings) + [3]
    for rule in (f"genre{sign}{spelling}" for spelling in spellings for sign in "=~"):
        assert sorted(*rows_of(in_order(library, where=rule))) == list(range(len(spellings)))


def test_a_list_may_end_with_and():
    assert values(songs("Blues, Soul, and Gospel"), "genre") == [["Blues", "Soul", "Gospel"]]


def test_different_genres_stay_apart():
    genres = ["Rock", "Rock & Roll", "ポップ", "ボップ", "фолк", "?", "!"]
    assert values(songs(*genres), "genre") == genres


def test_a_part_of_a_name_still_finds_it():
    library = songs("Hip-Hop/Rap", "Trap", taste={"rap": 5})
    assert rows_of(in_order(library, where="genre=Rap")) == [[0]]
    assert values(library, "taste") == [5, 3]
