"""One row in several places: each place is selected, pinned, moved and exported by itself."""

from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

import support
from seqdiv_gui import Recipe, SeqDivError, compose, export
from seqdiv_gui.model.composing.recompose import recompose
from seqdiv_gui.model.composition import edits
from seqdiv_gui.model.composition.places import Place, Places
from seqdiv_gui.model.composition.replacements import replacements
from seqdiv_gui.workflows.opening import open_sources
from support import library_of, read_csv, rows_of, state, with_copies

X = [0, 10, 20, 30, 40]
RECIPE = Recipe(intra="min:x", inter="max:x", k=2, l=2, method="fast")
SESSIONS = [1, 0], [2, 0, 3], [0, 1]
SECOND_ZERO = Places.of([Place(0, 1)])


@pytest.fixture(scope="module")
def copies():
    """Row 0 is in all three sessions, row 1 in two, and row 4 is unused."""
    return with_copies(compose(library_of(x=X), RECIPE), *SESSIONS)


def test_each_place_knows_its_session(copies):
    places = Places.of([Place(0, 2), Place(4), Place(0), Place(0, 1), Place(1, 1)])
    assert copies.sessions_of(places).tolist() == [2, -1, 0, 1, 2]
    assert copies.summary == "4 tasks in 3 batches · 1 unused"


def test_a_pin_and_a_move_take_one_copy(copies):
    moved = edits.move_items(edits.pin_items(copies, SECOND_ZERO, True), SECOND_ZERO, 0, 0)
    assert rows_of(moved) == [[0, 1, 0], [2, 3], [0, 1]]
    assert moved.pinned == {moved.sessions[0].places[0]} == {Place(0, 1)}
    assert rows_of(edits.nudge_items(copies, SECOND_ZERO, 1)) == [[1, 0], [2, 3, 0], [0, 1]]


def test_a_row_becomes_unused_only_with_its_last_place(copies):
    without_first = edits.remove_sessions(copies, [0])
    assert without_first.unused == (4,)
    assert edits.remove_sessions(without_first, [1]).unused == (1, 4)
    assert edits.move_items(without_first, Places((0, 0), (1, 2)), None, 1).unused == (4, 0)


def test_a_sort_keeps_a_pinned_copy_and_can_be_taken_back(copies):
    falling = edits.order_sessions(edits.pin_items(copies, SECOND_ZERO, True), [1, 2], "down:x")
    assert rows_of(falling) == [[1, 0], [3, 0, 2], [1, 0]]
    assert edits.order_sessions(falling, [0, 1, 2], "composed").sessions == copies.sessions


def test_a_copy_is_replaced_by_itself(copies):
    (best,) = replacements(copies, Place(0, 1), 5)
    replaced = edits.replace_item(copies, Place(0, 1), best.row)
    assert (rows_of(replaced), replaced.unused) == ([[1, 0], [2, 4, 3], [0, 1]], ())
    assert (best.intra, best.inter) == pytest.approx((replaced.intra, replaced.inter))


def test_an_export_has_a_line_for_each_place(copies, tmp_path):
    export(copies, tmp_path / "out.csv", leftovers=True)
    lines = [(x, batch) for x, batch, _ in read_csv(tmp_path / "out.csv")[1:]]
    assert lines == [(str(X[r]), str(n)) for n, rows in enumerate(SESSIONS, 1) for r in rows]
    assert read_csv(tmp_path / "out left out.csv")[1:] == [["40", "unused"]]


def test_a_project_and_a_refresh_keep_the_copies(write, tmp_path):
    source = write("name,x\na,0\nb,10\nc,20\nd,30\ne,40\n")
    pinned = edits.pin_items(with_copies(compose(source, RECIPE), *SESSIONS), SECOND_ZERO, True)
    export(pinned, project := tmp_path / "copies.seqdiv")
    assert state(compose(project)) == state(pinned)

    write("name,x\ne,40\nd,30\nc,20\na,0\n")
    refreshed = open_sources([project], refresh_from=[]).saved
    assert (rows_of(refreshed), refreshed.pinned) == ([[3], [2, 3, 1], [3]], {Place(3, 1)})
    assert "lost 1 task," in refreshed.notes[-1]


def test_composing_again_keeps_one_pinned_copy(copies):
    one = edits.pin_items(copies, SECOND_ZERO, True)
    new = recompose(one, RECIPE)
    assert new.pinned == {new.sessions[1].places[1]} == {Place(0)}


@pytest.mark.parametrize(("pinned", "locked"), [((0, 1), []), ((1, 2), []), ((1,), [0]), ((), [1])])
def test_composing_again_refuses_to_lose_a_pinned_or_locked_copy(copies, pinned, locked):
    old = with_copies(copies, [1, 0], [0, 0])
    old = edits.pin_items(old, Places.of(Place(0, copy) for copy in pinned), True)
    old = edits.lock_sessions(old, locked, True)
    with pytest.raises(SeqDivError, match=r"'0' is pinned .*in 2 places|batch 2 .* repeats a task"):
        recompose(old, RECIPE)


@given(st.data())
def test_random_moves_agree_with_plain_lists(copies, data):
    composition, lists = copies, [list(session.places) for session in copies.sessions]
    for _ in range(6):
        every = [*(place for places in lists for place in places), *Places(composition.unused)]
        moved = data.draw(st.lists(st.sampled_from(every), min_size=1, max_size=3, unique=True))
        target, position = data.draw(st.sampled_from([0, 1, 2, None])), data.draw(st.integers(0, 3))
        composition = edits.move_items(composition, Places.of(moved), target, position)

        for index, places in enumerate(lists):
            before = [place for place in places[:position] if place not in moved]
            after = [place for place in places[position:] if place not in moved]
            lists[index] = before + moved * (index == target) + after
        assert [list(session.places) for session in composition.sessions] == lists
        placed = {place.row for places in lists for place in places}
        assert Counter(composition.unused) == Counter(set(range(5)) - placed)
        filled = list(filter(None, rows_of(composition)))
        assert composition.intra == pytest.approx(support.intra(X, filled))
