"""Each rule and the curves, by example."""

from collections import Counter

import numpy as np
import pandas as pd
import pytest

from seqdiv_gui import Recipe, compose, export, load
from seqdiv_gui.engine.methods import METHODS
from seqdiv_gui.errors import RecipeError
from seqdiv_gui.model.composing.recompose import amended_recipe
from seqdiv_gui.model.composition.places import Place
from seqdiv_gui.model.composition.replacements import replacements
from seqdiv_gui.plots.catalogue import drawings
from support import library_of, rows_of, state, values, with_copies

SONGS, TASKS = load("sample:songs"), load("sample:tasks")


def per_session(composition, name):
    column = values(composition.library, name)
    return [[column[row] for row in rows] for rows in rows_of(composition)]


def sums(composition, name):
    return np.array(list(map(sum, per_session(composition, name))))


@pytest.mark.parametrize(
    ("recipe", "channels"),
    [
        ({"minutes": 90, "intra": "min:style"}, 4),
        ({"minutes": 45, "inter": "rise:energy"}, 3),
        ({"minutes": 25}, 2),
        ({"minutes": 30, "inter": "peak:energy"}, 3),
        ({"minutes": 240.5, "k": 3, "intra": "max:tempo", "shuffle": 1}, 3),
        ({"minutes": 120, "total": "duration=..12:00", "method": "fast"}, 11),
    ],
)
def test_minutes_give_channels_of_about_one_length_with_songs_of_usual_length(recipe, channels):
    composition = compose(SONGS, Recipe(**recipe))
    times, wanted = sums(composition, "duration"), 60 * recipe["minutes"]
    assert len(times) == channels
    assert abs(times.sum() - wanted) <= max(30, wanted / 100)
    assert np.abs(times / times.mean() - 1).max() <= 0.25
    lengths = SONGS.column("duration").numbers
    usual = wanted / lengths[lengths < 900].mean()  # the house rules keep the long mix out
    assert len(composition.solution.items) == pytest.approx(usual, rel=0.06, abs=1)


def test_a_song_without_a_length_is_skipped_even_if_gaps_are_filled(table):
    songs = table("title,artist,duration\n" + "a,b,3:00\n" * 5 + "c,d,\ne,f,0:00\n")
    composition = compose(songs, Recipe(minutes=12, missing="fill"))
    assert [(group.reason, group.rows) for group in composition.skipped] == [
        ("no duration", (5, 6))
    ]


def test_a_total_takes_as_few_batches_as_will_do():
    # Putting each task, largest first, into the first batch with room would take three.
    composition = compose(library_of(x=[5, 4, 4, 3, 2, 2]), Recipe(total="x=..10"))
    assert sums(composition, "x").tolist() == [10, 10]
    assert (composition.recipe.intra, composition.recipe.inter) == ("off", "off")


def test_a_total_takes_more_batches_than_the_sum_suggests_where_it_must():
    assert len(compose(library_of(x=[6] * 40), Recipe(total="x=..10")).sessions) == 40


def test_a_total_keeps_the_counts_if_they_are_given():
    composition = compose(TASKS, Recipe(l=10, total="duration=25:00..60:00"))
    assert set(map(len, rows_of(composition))) == {10}
    assert (
        1500 <= sums(composition, "duration").min() <= sums(composition, "duration").max() <= 3600
    )


def test_even_totals_differ_by_the_least_step():
    composition = compose(TASKS, Recipe(k=7, total="reward=even", missing="fill"))
    totals = [TASKS.column("reward").filled().numbers[rows].sum() for rows in rows_of(composition)]
    assert np.ptp(totals) <= 0.01 + 1e-9
    assert composition.rules[0] == ("An even total reward", True)


def test_what_cannot_be_even_gives_a_note_and_no_refusal():
    composition = compose(library_of(x=[1, 2, 3, 50]), Recipe(k=2, total="x=even"))
    assert sorted(sums(composition, "x")) == [6, 50]
    assert composition.rules == [("An even total x", False)]
    assert "is not fully met" in composition.warnings[0]


@pytest.mark.parametrize("aims", [{}, {"intra": "min:skill", "inter": "max:duration"}])
def test_balance_holds_against_the_aims(aims):
    composition = compose(TASKS, Recipe(l=15, balance=["skill", "duration"], **aims))
    counts = pd.DataFrame(map(Counter, per_session(composition, "skill"))).fillna(0)
    assert np.ptp(counts.to_numpy(), axis=0).max() <= 1
    durations = TASKS.column("duration").filled().numbers
    means = np.array([durations[rows].mean() for rows in rows_of(composition)])
    assert np.abs(means - durations.mean()).max() <= 0.0401 * durations.std()


def test_the_later_column_gives_way_and_a_gap_is_a_label(table):
    # Any two columns can be balanced, but not these three.
    tasks = table("a,b,c\nx,x,x\nx,y,\ny,x,\ny,y,x\n", a="category", b="category", c="category")
    for order in ("abc", "cba"):
        composition = compose(tasks, Recipe(k=2, balance=list(order)))
        assert [rule.met for rule in composition.rules] == [True, True, False]
        assert not composition.skipped


def test_groups_stay_whole_in_as_few_batches_as_will_do():
    documents = np.repeat([11, 12, 13, 14, 15, 16], [5, 4, 4, 3, 2, 2])
    composition = compose(library_of(x=documents), Recipe(together="x", l=10))
    assert [len(set(found)) for found in per_session(composition, "x")] == [3, 3]
    assert not composition.unused


def test_shared_tags_and_a_second_column_chain_groups():
    library = library_of(x=["a", "a;b", "b", "c", "d", "e"], y=[1, 2, 3, 4, 4, 5])
    composition = compose(library, Recipe(together=["x", "y"], k=3))
    assert sorted(map(sorted, rows_of(composition))) == [[0, 1, 2], [3, 4], [5]]


def test_groups_from_a_pool_fill_the_batches():
    documents = np.repeat(np.arange(7), [9, 4, 3, 3, 2, 2, 5])
    composition = compose(library_of(x=documents), Recipe(together="x", k=2, l=6))
    assert list(map(len, rows_of(composition))) == [6, 6]


@pytest.mark.parametrize("pick", ["best", "sample", "top:popularity"])
def test_an_overall_cap_holds_for_every_pick(pick):
    recipe = Recipe(intra="min:genre", k=4, l=5, at_most_overall="1:artist", pick=pick)
    assert len({a for found in per_session(compose(SONGS, recipe), "artist") for a in found}) == 20


def test_the_top_pick_takes_the_highest_that_a_rule_allows():
    library = library_of(x=list("aaabbbcccddd"), y=[12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1])
    composition = compose(library, Recipe(k=3, l=1, at_most_overall="1:x", pick="top:y"))
    assert sorted(composition.solution.items) == [0, 3, 6]


@pytest.mark.parametrize("method", ["best", "fast"])
@pytest.mark.parametrize(
    ("trend", "targets"),
    [("rise", [15, 50, 85]), ("fall", [85, 50, 15]), ("peak", [15, 50, 85, 50, 15])],
)
def test_a_curve_scores_the_items_gaps_from_its_targets(trend, targets, method):
    library = library_of(y=np.repeat(np.arange(1000, 1101), 2))
    composition = compose(library, Recipe(inter=f"{trend}:y", k=len(targets), l=1, method=method))
    assert (sums(composition, "y") - 1000).tolist() == targets
    # The means stay on the curve, and the items leave it.
    edited = with_copies(composition, *([2 * target - 6, 2 * target + 6] for target in targets))
    assert edited.inter == pytest.approx(9 * len(targets))
    assert edited.explanation["inter"].value == pytest.approx(3)
    assert "1,015" in edited.explanation["inter"].text
    assert drawings(edited)["Means"].marks[0].y - 1000 == pytest.approx(targets)


def test_a_curve_takes_its_targets_before_the_draw():
    recipe = Recipe(intra="max:y", inter="rise:y", k=2, l=3, pick="top:y")
    composition = compose(library_of(y=range(101)), recipe)
    assert "rise from 15 to 85" in composition.explanation["inter"].text


def test_replacements_keep_the_rules_and_report_the_curves_score():
    composition = compose(
        SONGS, Recipe(minutes=45, inter="rise:energy", at_most_overall="1:artist")
    )
    first, *others = rows_of(composition)
    offered = replacements(composition, Place(first[0]), 5)
    assert offered
    for row, _, inter in offered:
        edited = with_copies(composition, [row, *first[1:]], *others)
        assert (edited.broken_rules, edited.inter) == ([], pytest.approx(inter))


@pytest.mark.parametrize(
    ("recipe", "sessions", "message"),
    [
        ({"total": "x=3..7"}, [[0], [1, 2, 3]], "batch 1 has 1; batch 2 has 9"),
        ({"together": "y"}, [[0, 2], [1, 3]], "batch 1 has only part of 'a'"),
        ({"balance": "y"}, [[0, 1], [2, 3]], "batch 1 has 2 with 'a', for a share of 1.0"),
        ({"balance": "x"}, [[0, 1], [2, 3]], "batch 1 has a mean of 1.5, for 2.5 overall"),
        ({"at_most_overall": "1:y", "l": 1}, [[0], [1]], "the sequence has 2 tasks with 'a'"),
    ],
)
def test_a_hand_edit_that_breaks_a_rule_is_flagged(recipe, sessions, message):
    composition = compose(library_of(x=[1, 2, 3, 4], y=list("aabb")), Recipe(k=2, **recipe))
    edited = with_copies(composition, *sessions)
    assert (composition.rules[0].met, edited.rules[0].met) == (True, False)
    assert message in edited.warnings[0]


@pytest.mark.parametrize(
    ("recipe", "message"),
    [
        ({"total": "x=..3"}, "alone has 4"),
        ({"total": "x=..4", "k": 2}, "the 4 tasks come to 10, and 2 batches can hold 8"),
        ({"total": "x=6..", "k": 2}, "2 batches would need 12"),
        ({"total": "x=..2", "k": 1, "l": 2}, "the smallest 2 tasks come to 3"),
        ({"total": "x=..5", "k": 2, "pins": {2: 1, 3: 1}}, "in batch 2 has 7"),
        ({"total": "x=5..5", "k": 2, "pins": {0: 1, 1: 1}}, "Found no way"),
        ({"total": "x=5"}, "Write a column and a range"),
        ({"total": "x=5..1"}, "Write a column and a range"),
        ({"total": "y=even"}, "no amounts to add up"),
        ({"together": "y", "l": 1}, "is in a group of 2 tasks, and a batch holds at most 1"),
        ({"together": "y", "total": "x=..4"}, "with its group of 2 has 7"),
        ({"together": "y", "k": 3}, "2 groups, too few for 3 batches"),
        ({"together": "y", "k": 2, "pins": {0: 0, 1: 1}}, "another of its group in batch 1"),
        ({"together": "y", "k": 2, "locks": {0: [0]}}, "are 2 tasks, and it holds 1"),
        ({"at_most_overall": "1:y"}, "every task is to be used, and 2 have 'a'"),
        ({"at_most_overall": "1:y", "k": 1, "l": 3}, "needs 3 tasks, and the 2 different"),
        ({"minutes": 60}, "the 4 tasks last 10 min"),
        ({"minutes": 5, "k": 2}, "2 batches would need 4 tasks, and the shortest last 10 min"),
        ({"minutes": 9, "lengths": [1, 1]}, "the longest 2 tasks last 7 min"),
        ({"minutes": 0}, "Write a number above 0"),
        ({"inter": "peak:x", "k": 2}, "A peak needs 3 batches"),
        ({"inter": "rise:y"}, "one column of numbers"),
        ({"intra": "rise:x"}, "as Inter"),
    ],
)
def test_refusals(table, recipe, message):
    library = table("x,y,duration\n1,a,1:00\n2,a,2:00\n3,b,3:00\n4,b,4:00\n", y="category")
    with pytest.raises(RecipeError, match=message):
        compose(library, Recipe(**recipe))


@pytest.mark.parametrize("method", sorted(set(METHODS) - {"best", "fast"}))
@pytest.mark.parametrize("recipe", [{"balance": "genre"}, {"minutes": 60}, {"inter": "rise:tempo"}])
def test_other_methods_refuse_what_they_cannot_keep(method, recipe):
    with pytest.raises(RecipeError, match=f"'{method}' cannot (keep the rule|follow a curve)"):
        compose(SONGS, Recipe(method=method, **recipe))


def test_a_project_keeps_rules_and_curves_and_its_shape_can_be_changed(tmp_path):
    rules = {"balance": "genre", "at_most_overall": "2:artist", "total": "energy=..900"}
    composition = compose(SONGS, Recipe(inter="peak:energy", minutes=75, **rules))
    export(composition, tmp_path / "mix.seqdiv")
    saved = compose(tmp_path / "mix.seqdiv")
    assert (state(saved), saved.rules) == (state(composition), composition.rules)
    more, counted = amended_recipe(saved, {"k": 5}), amended_recipe(saved, {"k": 3, "l": 4})
    assert (more.minutes, more.k, more.l, counted.minutes) == (75, 5, None, None)


@pytest.mark.parametrize(
    ("options", "starts"),
    [
        ({"minutes": 60, "l": 4}, ["The minutes decide"]),
        ({"minutes": 60}, []),
        ({"total": "duration=10:00.."}, ["A total with no"]),
        ({"total": "duration=10:00..", "k": 5}, []),
        ({"total": ["duration=10:00..", "reward=..9"]}, []),
    ],
)
def test_a_shape_that_may_surprise_gets_a_note(options, starts):
    notes = compose("sample:tasks", Recipe(method="fast", **options)).warnings
    assert len(notes) == len(starts)
    assert all(map(str.startswith, notes, starts))
