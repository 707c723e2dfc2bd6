"""Pins, locks, names and replacements."""

from dataclasses import replace

import pytest

import support
from seqdiv_gui import Recipe, compose, load
from seqdiv_gui.model import edits
from seqdiv_gui.model.alternatives import replacements
from seqdiv_gui.model.recomposing import recompose, reshuffle
from seqdiv_gui.model.rereading import corrected
from seqdiv_gui.progress import silent
from support import library_of, rows_of, values


@pytest.fixture(scope="module")
def party():
    return compose("sample:songs", Recipe(preset="theme-party", k=5, l=10))


@pytest.mark.parametrize("again", [recompose, reshuffle])
def test_composing_works_around_pins_and_locks(party, again):
    stranger = party.unused[0]
    held = edits.pin_items(edits.move_items(party, [stranger], 1, 3), [stranger], True)
    held = edits.rename_session(edits.lock_sessions(held, [4], True), 4, "Last orders")
    held = edits.move_sessions(held, [4], 0)
    new = again(held, replace(held.recipe, intra="max:energy"))
    assert new.sessions[0].rows == party.sessions[4].rows
    assert (new.title(0), new.sessions[0].locked) == ("Last orders", True)
    assert (new.sessions[2].rows[3], new.pinned) == (stranger, {stranger})
    assert not new.edited


def test_an_item_that_leaves_its_session_loses_its_pin(party):
    row = party.sessions[0].rows[0]
    pinned = edits.pin_items(party, [row, party.unused[0]], True)
    assert pinned.pinned == edits.move_items(pinned, [row], 1, 0).pinned == {row}
    assert not edits.move_items(pinned, [row], None, 0).pinned
    assert not edits.remove_sessions(pinned, [0]).pinned


def test_the_shape_follows_added_and_removed_sessions(party):
    added = edits.add_session(party, 1)
    assert (added.sessions[1].rows, added.recipe.k) == ((), 6)
    uneven = compose("sample:songs", Recipe(lengths=[2, 3, 4]))
    assert edits.remove_sessions(edits.add_session(uneven, 3), [0]).recipe.lengths == (3, 4, 10)


def test_nudging_crosses_the_join(party):
    first, second, *_ = rows_of(party)
    down = edits.nudge_items(party, first[-1:], 1)
    assert rows_of(down)[:2] == [first[:-1], [first[-1], *second]]
    assert rows_of(edits.nudge_items(down, first[-1:], -1)) == rows_of(party)
    assert edits.nudge_items(party, first[:1], -1) == party


def test_sessions_name_themselves(table):
    lines = "".join(
        f"t{n},a{n},{genre},{year + n}\n"
        for genre, year in (("rock", 1971), ("jazz", 1990))
        for n in range(4)
    )
    library = table("title,artist,genre,year\n" + lines)
    composition = compose(library, Recipe(intra="min:decade", inter="max:genre", k=2))
    assert {composition.title(0), composition.title(1)} == {"1970s · rock", "1990s · jazz"}
    assert edits.add_session(composition, 2).title(2) == "Channel 3"
    mixed = compose(library, Recipe(intra="max:genre", k=1))
    assert sorted(mixed.title(0).split(", ")) == ["jazz", "rock"]


@pytest.mark.parametrize("length", [1, 4])
@pytest.mark.parametrize(
    ("within", "between"), [("min:tempo", "max:genre"), ("max:genre", "min:tempo")]
)
def test_replacements_against_trying_each(within, between, length):
    recipe = Recipe(intra=within, inter=between, k=3, l=length, slack=0, where="year<1970")
    composition = compose("sample:songs", recipe)
    x, y = ([v or 0 for v in values(composition.library, aim[4:])] for aim in (within, between))
    row = composition.sessions[1].rows[0]
    found = replacements(composition, row, 1000)
    assert sorted(own.row for own in found) == sorted(composition.unused)
    costs = []
    for own in found:
        sessions = rows_of(edits.replace_item(composition, row, own.row))
        true = support.intra(x, sessions), support.inter(y, sessions)
        assert (own.intra, own.inter) == pytest.approx(true, abs=1e-6)
        signs = (1 if aim.startswith("min") else -1 for aim in (within, between))
        costs.append([round(sign * score, 6) for sign, score in zip(signs, true, strict=True)])
    assert costs == sorted(costs)


def test_replacements_keep_the_caps():
    library = library_of(x=[0, 1, 2, 9], who=["a", "b", "a", "c"])
    composition = compose(
        library, Recipe(intra="min:x", locks={0: [0, 1]}, k=1, l=2, at_most="1:who")
    )
    assert [own.row for own in replacements(composition, 1, 9)] == [3]
    assert [own.row for own in replacements(composition, 0, 9)] == [2, 3]


def test_one_sentence_tells_both_scores():
    composition = compose(load("sample:songs"), Recipe(intra="min:genre", inter="max:tempo"))
    assert composition.sentence.startswith(
        "Two songs in a channel are 100% alike in genre (a shuffle: 12%), and neighbouring"
    )


def test_an_added_batch_can_hold_pins():
    tasks = edits.add_session(compose("sample:tasks", Recipe(method="fast")), 30)
    tasks = edits.pin_items(edits.move_items(tasks, [7], 30, 0), [7], True)
    new = recompose(tasks, tasks.recipe)
    assert (len(new.sessions), new.sessions[30].rows[0], new.unused) == (31, 7, ())


def test_a_correction_drops_only_the_rules_that_it_makes_impossible():
    rules = {"intra": "min:tempo", "k": 3, "l": 4, "where": "year>1970"}
    old = compose("sample:songs", Recipe(**rules, inter="max:genre", at_most="2:genre"))
    new = corrected(old, load("sample:songs", kinds={"genre": "text"}), silent, lambda _: None)
    assert new.recipe == Recipe(**rules, inter="off")
    assert sum("no longer says" in note for note in new.notes) == 2
