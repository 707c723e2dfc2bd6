import pytest

from seqdiv_gui import Recipe, compose
from seqdiv_gui.errors import RecipeError
from support import library_of, rows_of

SONGS = """title,artist,genre,tempo,length,added,key,a>b
Sun,Ash,rock;pop,90,2:00,2020-01-31,Am,1
Moon,Ash,Pop,100,3:30,2020-12-31T23:00,C,2
Sunset,Elm,,120,5:00,2021-06-01,8A,3
Star,Oak,jazz,,4:00,2019-03-01,G,4
"""


def placed(composition):
    return sorted(composition.solution.items.tolist())


@pytest.mark.parametrize(
    ("where", "rows"),
    [
        ("tempo>=100", [1, 2]),
        ("tempo != 100", [0, 2]),
        ("duration<3:30", [0]),
        ("added<=2020", [0, 1, 3]),
        ("added>2020-01", [1, 2]),
        ("added==2020-12-31", [1]),
        ("genre=POP", [0, 1]),
        ("genre!=pop", [2, 3]),
        ("artist='elm|oak'", [2, 3]),
        ("title~sun", [0, 2]),
        ("key=A minor", [0, 2]),
        ("a>b>3", [3]),
        (["artist=Ash", "tempo<100"], [0]),
    ],
)
def test_filters(table, where, rows):
    assert placed(compose(table(SONGS), Recipe(intra="off", where=where))) == rows


def test_a_filter_gives_its_reason(table):
    skipped = compose(table(SONGS), Recipe(intra="off", where="tempo>95")).skipped
    assert {s.reason: s.rows for s in skipped} == {"no tempo": (3,), "not tempo>95": (0,)}


@pytest.mark.parametrize(
    ("recipe", "message"),
    [
        ({"where": "tempo>__import__('os').getpid()"}, "'tempo' is a number"),
        ({"where": "tmpo>1"}, "Did you mean 'tempo'"),
        ({"where": "artist>A"}, "has no order"),
        ({"where": "genre=jaz"}, "Did you mean 'jazz'"),
        ({"where": "tempo>500"}, "Every song would be skipped"),
        ({"pick": "top:artist"}, "no highest values"),
        ({"at_most": "1:artist", "k": 1}, "2 songs have 'Ash', and 1 channel can hold 1"),
        (
            {"at_most": "1:artist", "k": 2, "pins": {0: 1, 1: 1}},
            "channel 2 has 2 pinned with 'Ash'",
        ),
        ({"k": 2, "l": 1, "pins": {0: 0, 1: 0}}, "2 songs are pinned to channel 1, which holds 1"),
        ({"k": 2, "pins": {0: 2}}, "the shape has only 2 channels"),
        ({"pins": {4: 0}}, "the rows end at 3"),
        ({"inter": "min:tempo", "pins": {3: 0}}, "'Star' is pinned or locked, but has no tempo"),
        (
            {"k": 2, "pins": {0: 0}, "locks": {1: [0]}},
            "pinned or locked in 2 places",
        ),
    ],
)
def test_refusals(table, recipe, message):
    with pytest.raises(RecipeError, match=message):
        compose(table(SONGS), Recipe(intra="off", **recipe))


def test_picks():
    library = library_of(x=range(100), artist=["a"] * 90 + ["b"] * 10)

    def picked(**options):
        return placed(compose(library, Recipe(intra="max:x", k=2, l=2, allow="all", **options)))

    assert picked(pick="best") == [0, 1, 98, 99]
    assert picked(pick="top:x") == [96, 97, 98, 99]
    assert picked(pick="top:x", at_most="1:artist") == [88, 89, 98, 99]
    assert picked() == picked(pick="sample", method="random") != picked(seed=1)


def test_filling_uses_the_median_or_a_label_of_its_own(table):
    library = table("id,x,genre\n1,1,a\n2,2,a\n3,9,\n4,,\n")
    composition = compose(library, Recipe(intra="min:genre", inter="max:x", k=2, missing="fill"))
    assert (composition.skipped, composition.intra, composition.inter) == ((), 0, (5.5 - 1.5) ** 2)


def test_a_locked_session_keeps_its_place_order_and_length():
    composition = compose(
        library_of(x=range(11)), Recipe(intra="min:x", inter="max:x", k=3, locks={1: [9, 0, 5]})
    )
    assert rows_of(composition)[1] == [9, 0, 5]
    assert [len(rows) for rows in rows_of(composition)] == [4, 3, 4]


def test_the_longer_session_is_the_one_whose_pins_need_it():
    composition = compose(
        library_of(x=range(5)), Recipe(intra="min:x", k=2, pins={0: 1, 1: 1, 2: 1})
    )
    assert list(map(sorted, rows_of(composition))) == [[3, 4], [0, 1, 2]]


def test_a_filter_that_leaves_out_nothing_says_so(table):
    composition = compose(table(SONGS), Recipe(intra="off", where="genre!=rok", k=1))
    assert composition.warnings == ("The filter 'genre!=rok' leaves out no song.",)
