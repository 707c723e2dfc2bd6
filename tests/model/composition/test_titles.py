import pandas as pd
import pytest

from seqdiv_gui import Recipe, compose, load
from seqdiv_gui.model.composition import edits


def titles(composition):
    return [composition.title(index) for index in range(len(composition.sessions))]


def test_channels_are_named_by_their_decade_and_style(table):
    lines = "".join(
        f"{genre} {n},a{n},{genre},{year + n}\n"
        for genre, year in (("glam rock", 1971), ("Jazz", 2010))
        for n in range(4)
    )
    library = table("title,artist,genre,year\n" + lines)
    composition = compose(library, Recipe(intra="min:decade", inter="max:style", k=2))
    assert set(titles(composition)) == {"70s rock", "2010s jazz"}
    assert edits.add_session(composition, 2).title(2) == "Channel 3"
    mixed = compose(library, Recipe(intra="max:genre", k=1))
    assert mixed.title(0) in ("Jazz and rock", "Rock and jazz")


def test_channels_on_a_curve_are_named_by_their_mood():
    songs = {"title": [f"Song {n}" for n in range(100)], "genre": "Motown", "energy": range(100)}
    library = load(pd.DataFrame(songs).assign(genre=["classic soul", "funk"] * 50), domain="music")
    assert titles(compose(library, Recipe(inter="rise:energy", k=5))) == [
        "Calm soul",
        "Mellow soul",
        "Soul",
        "Lively soul",
        "High-energy soul",
    ]


@pytest.mark.parametrize("k", [7, 40])
def test_channels_that_are_all_alike_still_differ_in_name(table, k):
    library = table("title,artist,year\n" + "".join(f"Song {n},Ann,1965\n" for n in range(80)))
    names = titles(compose(library, Recipe(intra="min:decade", k=k)))
    assert len(set(names)) == k
    assert names[0].startswith("60s mix")


def test_no_channel_takes_a_name_that_the_user_gave(party):
    renamed = edits.rename_session(party, 4, party.title(0).upper())
    assert renamed.title(0) != party.title(0)


def test_batches_are_named_by_what_their_tasks_share(table):
    library = table("id,skill,reward\n1,audio,1\n2,audio,1\n3,text,9\n4,text,9\n")
    composition = compose(library, Recipe(intra="min:skill", inter="max:reward", k=2))
    assert set(titles(composition)) == {"audio · reward 1", "text · reward 9"}


@pytest.mark.parametrize(
    ("genres", "name"),
    [
        ("rock " * 5 + "soul jazz folk pop metal", "Channel 1"),
        ("rock " * 5 + "soul " * 4 + "pop", "Rock and soul"),
    ],
)
def test_a_mixed_channel_is_not_named_after_a_minority(genres, name):
    songs = pd.DataFrame({"title": list("abcdefghij"), "genre": genres.split()})
    assert titles(compose(load(songs, domain="music"), Recipe(intra="max:style", k=1))) == [name]


def test_a_mixed_batch_is_not_named_after_two_of_its_labels(table):
    library = table("task,skill\n" + "".join(f"t{n},s{n % 5}\n" for n in range(10)))
    assert titles(compose(library, Recipe(intra="max:skill", k=1))) == ["Mixed skill"]
