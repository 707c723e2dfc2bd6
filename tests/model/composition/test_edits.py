from random import Random

import pytest

import support
from seqdiv_gui import Recipe, compose, load
from seqdiv_gui.model.composition import edits
from seqdiv_gui.model.composition.places import Place
from support import at, every_row, rows_of


@pytest.fixture
def start(table):
    """Sessions [0, 1, 2] and [3, 4, 5]; 6 is unused and 7 skipped."""
    library = table("x,y\n0,1\n1,1\n2,1\n3,1\n4,1\n5,1\n60,1\n,1\n")
    return compose(library, Recipe(intra="min:x", k=2, l=3, order="source"))


@pytest.mark.parametrize(
    ("rows", "session", "position", "sessions", "unused"),
    [
        ([0], 0, 2, [[1, 0, 2], [3, 4, 5]], (6,)),
        ([2], 0, 0, [[2, 0, 1], [3, 4, 5]], (6,)),
        ([0, 4], 1, 3, [[1, 2], [3, 5, 0, 4]], (6,)),
        ([6], 1, 1, [[0, 1, 2], [3, 6, 4, 5]], ()),
        ([1], None, 0, [[0, 2], [3, 4, 5]], (1, 6)),
        ([7], 0, 0, [[0, 1, 2], [3, 4, 5]], (6,)),
    ],
)
def test_moving_items(start, rows, session, position, sessions, unused):
    moved = edits.move_items(start, at(*rows), session, position)
    assert (rows_of(moved), moved.unused) == (sessions, unused)
    assert rows_of(start) == [[0, 1, 2], [3, 4, 5]]


def test_a_name_travels_with_its_session(start):
    moved = edits.move_sessions(edits.rename_session(start, 0, " First "), [0], 2)
    assert rows_of(moved) == [[3, 4, 5], [0, 1, 2]]
    assert [moved.title(0), moved.title(1)] == ["x 3–5", "First"]
    assert edits.rename_session(moved, 1, "").title(1) == "x 0–2"
    assert edits.rename_session(start, 0, "x 0–2") == start


def test_removing_sessions_keeps_their_items(start):
    empty = edits.remove_sessions(start, [0, 1])
    assert (empty.sessions, empty.unused, empty.intra) == ((), tuple(range(7)), 0)


def test_random_edits_keep_each_item_in_one_place_and_the_scores_true():
    library, random = load("sample:songs"), Random(0)
    composition = compose(library, Recipe(intra="min:genre", inter="max:tempo"))
    genres, tempos = (
        [library.column(c).value(r) or 0 for r in range(600)] for c in ("genre", "tempo")
    )
    for _ in range(60):
        first, second = random.sample(range(5), 2)
        rows = random.choice([random.sample(range(600), 3), composition.sessions[first].rows])
        target = random.choice([None, second])
        composition = edits.move_items(composition, at(*rows), target, random.randrange(12))
        composition = edits.move_sessions(composition, [first], second)

        filled = list(filter(None, rows_of(composition)))
        assert every_row(composition) == list(range(600))
        assert composition.intra == pytest.approx(support.intra(genres, filled))
        assert composition.inter == pytest.approx(support.inter(tempos, filled))


def test_an_item_that_leaves_its_session_loses_its_pin(party):
    row = party.sessions[0].rows[0]
    pinned = edits.pin_items(party, at(row, party.unused[0]), True)
    assert pinned.pinned == edits.move_items(pinned, at(row), 1, 0).pinned == {Place(row)}
    assert not edits.move_items(pinned, at(row), None, 0).pinned
    assert not edits.remove_sessions(pinned, [0]).pinned


def test_the_shape_follows_added_and_removed_sessions(party):
    added = edits.add_session(party, 1)
    assert (added.sessions[1].rows, added.recipe.k) == ((), 6)
    uneven = compose("sample:songs", Recipe(lengths=[2, 3, 4]))
    assert edits.remove_sessions(edits.add_session(uneven, 3), [0]).recipe.lengths == (3, 4, 10)


def test_nudging_crosses_the_join(party):
    first, second, *_ = rows_of(party)
    down = edits.nudge_items(party, at(*first[-1:]), 1)
    assert rows_of(down)[:2] == [first[:-1], [first[-1], *second]]
    assert rows_of(edits.nudge_items(down, at(*first[-1:]), -1)) == rows_of(party)
    assert edits.nudge_items(party, at(*first[:1]), -1) == party
