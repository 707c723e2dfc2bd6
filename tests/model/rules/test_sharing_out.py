"""Copies, checks and workers, alone and mixed with the other rules, against plain statements."""

import tempfile
from collections import Counter
from dataclasses import replace
from itertools import combinations
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import support
from seqdiv_gui import Recipe, SeqDivError, compose, export, load
from seqdiv_gui.model.composing.recompose import recompose
from seqdiv_gui.model.composition import edits
from seqdiv_gui.model.composition.places import Places
from seqdiv_gui.model.composition.replacements import replacements
from seqdiv_gui.plots.catalogue import drawings
from seqdiv_gui.workflows.opening import open_sources
from support import every_row, rows_of, state

SEEDS = st.integers(0, 10**6)
GOLD = "gold=yes"


def tasks(count, checks=0, seed=0):
    """The first rows are the checks."""
    random, rows = np.random.default_rng(seed), np.arange(checks + count)
    return pd.DataFrame(
        {
            "id": [f"t{row}" for row in rows],
            "gold": np.where(rows < checks, "yes", "no"),
            "colour": np.array(["red", "green", "blue"])[rows % 3],
            "cost": random.integers(1, 20, len(rows)),
            "doc": [f"d{row // 2}" for row in rows],
        }
    )


def by_worker(composition):
    shares = {}
    for session in composition.sessions:
        shares.setdefault(session.worker, []).append(list(session.rows))
    return shares


def most_shared(sessions):
    return max(len(set(one) & set(other)) for one, other in combinations(sessions, 2))


def broken(composition):
    return " ".join(rule.message for rule in composition.broken_rules if not rule.rule.is_soft)


def test_copies_overlap_as_little_as_a_perfect_design():
    """In the Fano plane 7 tasks stand in 3 of 7 batches each, and any two batches share one."""
    composition = compose(tasks(7)[["id"]], Recipe(copies=3, l=3))
    assert (len(composition.sessions), most_shared(rows_of(composition))) == (7, 1)


def test_little_overlap_goes_before_a_similar_intra():
    composition = compose(tasks(60), Recipe(intra="min:cost", copies=2, l=6))
    assert most_shared(rows_of(composition)) == 1
    assert composition.explanation["intra"].value < composition.explanation["intra"].shuffle


def test_a_shape_with_room_for_some_takes_them_with_all_their_copies():
    recipe = Recipe(k=4, l=3, copies=2, pick="top:cost", at_most_overall="2:colour")
    composition = compose(frame := tasks(30), recipe)
    uses = Counter(composition.solution.items.tolist())
    assert list(uses.values()) == [2] * 6
    assert sorted(frame["cost"][list(uses)]) == sorted(frame.groupby("colour")["cost"].nlargest(2))


def test_few_tasks_get_a_batch_for_each_copy():
    assert list(map(sorted, rows_of(compose(tasks(3), Recipe(copies=3))))) == [[0, 1, 2]] * 3


def test_checks_count_in_the_total_and_in_no_score():
    frame = tasks(40, checks=4)
    frame["skill"] = np.where(frame["gold"] == "yes", np.nan, frame["cost"] % 5)
    recipe = Recipe(intra="min:skill", inter="max:cost", checks=f"1:{GOLD}", total="cost=..60")
    composition = compose(frame, recipe)
    sessions = rows_of(composition)
    others = [[row for row in rows if row >= 4] for rows in sessions]
    assert max(frame["cost"][rows].sum() for rows in sessions) <= 60
    assert not composition.skipped
    assert composition.intra == pytest.approx(support.intra(frame["skill"].tolist(), others))
    assert composition.inter == pytest.approx(support.inter(frame["cost"].tolist(), others))
    assert drawings(composition)["Contents"].spots().ids.min() >= 4


@pytest.mark.parametrize("seed", range(4))
def test_a_heavy_check_goes_with_a_light_one(seed):
    frame = tasks(8, checks=4).assign(cost=[60, 60, 5, 5] + [10] * 8)
    recipe = Recipe(checks=f"2:{GOLD}", total="cost=..85", k=4, seed=seed)
    assert {frame["cost"][rows].sum() for rows in rows_of(compose(frame, recipe))} == {85}


def test_a_cap_leaves_room_for_the_checks_but_is_not_broken_by_them():
    frame = tasks(36, checks=3)
    for rows in rows_of(compose(frame, Recipe(checks=f"1:{GOLD}", at_most="2:colour", l=6))):
        assert frame["colour"][rows].value_counts().max() == 2
    fillers = Recipe(checks=f"all:{GOLD}", at_most="1:colour", l=6)
    assert not broken(compose(frame, fillers))


def test_each_kind_of_check_is_dealt_and_a_sort_leaves_their_places():
    frame = tasks(200, checks=6)
    frame.loc[:1, "gold"] = "trap"
    recipe = Recipe(checks=["all:gold=trap", f"1:{GOLD}"], l=13, order="up:cost")
    sessions = rows_of(compose(frame, recipe))
    assert all({0, 1} < set(rows) and sum(row < 6 for row in rows) == 3 for rows in sessions)
    assert all(
        frame["cost"][[r for r in rows if r >= 6]].is_monotonic_increasing for rows in sessions
    )
    assert len({rows.index(0) for rows in sessions}) > 6


def test_the_checks_may_be_the_tasks_with_a_known_answer():
    frame = tasks(12).assign(answer=["cat", "dog"] + [""] * 10)
    assert all(
        {0, 1} < set(rows) for rows in rows_of(compose(frame, Recipe(checks='2:answer!=""')))
    )


def test_a_worker_meets_no_check_again_while_there_are_others():
    composition = compose(tasks(60, checks=6), Recipe(checks=f"2:{GOLD}", l=7, workers=4))
    for sessions in by_worker(composition).values():
        assert sorted(row for rows in sessions for row in rows if row < 6) == [*range(6)]


def test_only_a_spare_check_replaces_a_check():
    composition = compose(tasks(12, checks=5), Recipe(checks=f"1:{GOLD}", k=2, l=4))
    for place in composition.sessions[0].places:
        found = replacements(composition, place, 20)
        assert {option.row < 5 for option in found} == {place.row < 5}


def test_each_worker_follows_the_whole_curve():
    composition = compose(
        frame := tasks(90), Recipe(inter="rise:cost", workers=["Ann", "Bo"], l=15)
    )
    for sessions in by_worker(composition).values():
        low, middle, high = (frame["cost"][rows].mean() for rows in sessions)
        assert low + 3 < middle < high - 3
    assert list(by_worker(composition)) == ["Ann", "Bo"]


@pytest.mark.parametrize("inter", ["off", "max:colour"])
def test_no_worker_gets_all_the_batches_of_one_kind(inter):
    composition = compose(frame := tasks(90), Recipe(intra="min:colour", inter=inter, workers=3))
    assert composition.intra == 0
    for sessions in by_worker(composition).values():
        assert len({frame["colour"][rows[0]] for rows in sessions}) > 1


def test_a_document_stays_in_its_order_in_every_copy():
    frame = tasks(40).assign(doc=[f"d{row // 4}" for row in range(40)])
    for rows in rows_of(compose(frame, Recipe(together="doc", copies=2, l=12))):
        assert all(
            rows[n] % 4 == n % 4 and rows[n] - n % 4 == rows[n - n % 4] for n in range(len(rows))
        )


@pytest.mark.parametrize(
    ("recipe", "message"),
    [
        ({"copies": 3, "k": 2}, "in 3 batches cannot be met: there are only 2 batches"),
        ({"copies": 3, "workers": 2}, "2 workers.* 3 copies of a task need 3 workers"),
        ({"copies": 2, "workers": 2, "k": 3}, "one worker would get 32 tasks, and there are 24"),
        ({"copies": 2, "k": 3, "l": 3}, "hold 9 tasks, which is no multiple of 2 copies"),
        ({"copies": 2, "k": 9, "l": 9}, "need 81 tasks; there are 48 with 2 copies of each"),
        ({"copies": 10**6}, "1,000,000 copies of 24 tasks .* at most 2,041"),
        ({"copies": 0}, "copies is 0"),
        ({"workers": 3, "k": 2}, "3 workers.* only 2 batches"),
        ({"workers": 30}, "30 batches need 30 tasks; there are 24. Ask for fewer workers"),
        ({"workers": "Ann, ann"}, "'ann' is named twice"),
        ({"workers": ["Lee, Ann"]}, "without a comma"),
        ({"workers": 0}, "The workers are 0"),
        ({"workers": "3 workers"}, "Write a whole number"),
        ({"checks": f"5:{GOLD}"}, "5 checks .* only 4 checks"),
        ({"checks": f"2:{GOLD}", "where": "id!=t0|t1|t2"}, "only 1 check, after skipping 3"),
        ({"checks": f"2:{GOLD}", "where": GOLD}, "All 4 tasks that are left are checks"),
        ({"checks": f"2:{GOLD}", "l": 2}, "batch of 2 has no room for a task beside 2 checks"),
        ({"checks": "1:cost>99"}, "0 of the 24 tasks pass 'cost>99'"),
        ({"checks": "1:cost<99"}, "24 of the 24 tasks pass 'cost<99'"),
        ({"checks": GOLD}, "as in 2:is_gold=yes"),
        ({"checks": [f"1:{GOLD}", "1:colour=red"]}, "have 2 tasks in common"),
        ({"checks": f"4:{GOLD}", "total": "cost=..20"}, "checks of a batch come to 46"),
        ({"checks": f"1:{GOLD}", "minutes": 5}, "do not go with copies or checks"),
        ({"checks": f"1:{GOLD}", "locks": {0: [5, 6]}}, "batch 1 has 2 tasks and 0 checks"),
        ({"checks": f"1:{GOLD}", "together": "colour", "l": 7}, "of 7 tasks.* at most 6 besides"),
    ],
)
def test_refusals_give_the_numbers(recipe, message):
    with pytest.raises(SeqDivError, match=message):
        compose(tasks(20, checks=4), Recipe(**recipe))


def any_mix(random):
    """Return a table and a recipe that is loose enough to be met."""

    def sometimes(share=0.3):
        return random.random() < share

    copies, checks = int(random.integers(1, 4)), int(random.choice([0, 2, 4]))
    recipe = Recipe(
        intra=random.choice([None, "min:cost", "max:colour"]),
        inter=random.choice([None, None, "max:cost", "min:colour", "rise:cost"]),
        copies=copies,
        checks=[f"{random.choice(['1', '2', 'all'])}:{GOLD}"] * bool(checks),
        workers=copies + int(random.integers(3)) if sometimes(0.6) else None,
        balance=["colour"] * sometimes(),
        together=["doc"] * sometimes(),
        at_most=["4:colour"] * sometimes(),
        total=[random.choice(["cost=..130", "cost=even"])] * sometimes(),
        method=random.choice(["best", "fast"]),
        seed=int(random.integers(99)),
        shuffle=int(random.integers(2)),
    )
    recipe = recipe if recipe.total else replace(recipe, l=checks + 6)
    return tasks(2 * int(random.integers(8, 20)), checks, int(random.integers(99))), recipe


def assert_keeps_the_rules(frame, recipe, composition):
    sessions, checks = rows_of(composition), int((frame["gold"] == "yes").sum())
    uses = Counter(row for rows in sessions for row in rows)
    assert all(len(set(rows)) == len(rows) <= (recipe.l or len(rows)) for rows in sessions)
    assert [uses[row] for row in range(checks, len(frame))] == [recipe.copies] * (
        len(frame) - checks
    )
    for count in (text.partition(":")[0].replace("all", str(checks)) for text in recipe.checks):
        assert {sum(row < checks for row in rows) for rows in sessions} == {int(count)}
    if recipe.workers:
        shares = by_worker(composition).values()
        assert len(shares) == int(recipe.workers)
        assert len(set(map(len, shares))) == 1
        for share in shares:
            rows = [row for rows in share for row in rows if row >= checks]
            assert len(set(rows)) == len(rows)
    for rows in sessions:
        others = frame.iloc[[row for row in rows if row >= checks]]
        assert not recipe.together or set(others["doc"].value_counts()) == {2}
        assert not recipe.at_most or others["colour"].value_counts().max() <= 4
        assert "cost=..130" not in recipe.total or frame["cost"][rows].sum() <= 130


@settings(max_examples=150)
@given(SEEDS)
def test_any_mix_keeps_its_rules_and_then_its_pins_and_locks(seed):
    frame, recipe = any_mix(random := np.random.default_rng(seed))
    first = compose(load(frame), recipe)
    assert_keeps_the_rules(frame, recipe, first)
    uses = np.bincount(first.solution.items)[: (frame["gold"] == "yes").sum()]
    assert not len(uses) or np.ptp(uses) <= 1

    pinned = Places.from_keys(random.choice(first.place_keys, 4, replace=False))
    locked = int(random.integers(len(first.sessions)))
    held = edits.lock_sessions(edits.pin_items(first, pinned, True), [locked], True)
    again = recompose(held, replace(first.recipe, seed=seed))
    assert_keeps_the_rules(frame, recipe, again)
    assert again.sessions[locked].rows == first.sessions[locked].rows
    places = ({(place.row, one.session_of(place)) for place in one.pinned} for one in (held, again))
    assert len(set(map(frozenset, places))) == 1


def any_edit(composition, random):
    count = len(composition.sessions)
    some = Places.from_keys(random.choice(composition.place_keys, 2, replace=False))
    index, position = int(random.integers(count)), int(random.integers(count + 1))
    return [
        lambda: edits.move_items(composition, some, index, 0),
        lambda: edits.nudge_items(composition, Places.of([some[0]]), random.choice([-1, 1])),
        lambda: edits.move_sessions(composition, [index], position),
        lambda: edits.add_session(composition, position),
        lambda: edits.order_sessions(composition, [index], "shuffled", 1),
        lambda: edits.pin_items(composition, some, True),
    ][random.integers(6)]()


@given(SEEDS)
def test_no_copy_is_lost_through_edits_saving_and_refreshing(seed):
    frame, recipe = any_mix(random := np.random.default_rng(seed))
    checks = int((frame["gold"] == "yes").sum())
    with tempfile.TemporaryDirectory() as folder:
        source, project = Path(folder, "tasks.csv"), Path(folder, "tasks.seqdiv")
        frame.to_csv(source, index=False)
        first = composition = compose(source, recipe)
        before = state(first)
        for _ in range(6):
            composition = any_edit(composition, random)
            assert sorted(composition.place_keys) == sorted(first.place_keys)
            shares = [
                [row for rows in share for row in rows if row >= checks]
                for share in by_worker(composition).values()
            ]
            is_twice = bool(recipe.workers) and any(len(set(s)) < len(s) for s in shares)
            assert ("which its worker already has" in broken(composition)) == is_twice
            assert composition.fairness.sizes.high == max(map(len, rows_of(composition)))
        assert state(first) == before  # which is what undo goes back to

        export(composition, project)
        assert state(compose(project)) == state(composition)
        frame[::-1].to_csv(source, index=False)
        refreshed = open_sources([project], refresh_from=[]).saved
    flipped = {
        worker: [[len(frame) - 1 - row for row in rows] for rows in share]
        for worker, share in by_worker(refreshed).items()
    }
    assert flipped == by_worker(composition)
    assert set(every_row(refreshed)) == set(range(len(frame)))


def test_edits_that_break_the_copies_or_checks_are_flagged():
    composition = compose(tasks(12, checks=2), Recipe(copies=2, checks=f"1:{GOLD}", l=7))
    task, check = (
        Places.of(
            [next(place for place in composition.sessions[0].places if (place.row < 2) == wanted)]
        )
        for wanted in (False, True)
    )
    assert f"has 't{task[0].row}' in 1 batch" in broken(
        edits.move_items(composition, task, None, 0)
    )
    moved = edits.move_items(composition, check, 1, 0)
    assert "batch 1 has 0 checks; batch 2 has 2 checks" in broken(moved)


@pytest.mark.parametrize(
    ("index", "position", "workers"),
    [(0, 3, "abbbcc"), (0, 2, "aabbcc"), (5, 2, "aaabbc"), (5, 0, "aaabbc"), (2, 6, "aabccc")],
)
def test_a_moved_batch_goes_to_the_worker_among_whose_it_lands(index, position, workers):
    composition = compose(tasks(12), Recipe(workers="a,b,c", l=2))
    moved = edits.move_sessions(composition, [index], position)
    assert "".join(session.worker for session in moved.sessions) == workers
