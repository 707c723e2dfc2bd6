from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from seqdiv_gui import Recipe, compose, load
from seqdiv_gui.model.rules.checks import likely_checks
from support import every_row, rows_of

ROWS = np.arange(60)
TEXTS = [f"Sentence number {row} is" + " long" * (row * 7 % 11) for row in ROWS]
TABLE = pd.DataFrame(
    {
        "id": ROWS,
        "text": TEXTS,
        "source": np.array(["blog", "news", ""])[ROWS % 3],
        "label": ROWS // 20,
        "_trusted_judgments": 3 + ROWS % 2,
        "annotator": ROWS % 4,
        "posted": np.array(["2024-01-01", "2024-06-01"])[ROWS % 2],
    }
)


def rules(source, **recipe):
    return [rule.text for rule in compose(source, Recipe(**recipe)).rules]


def test_every_batch_gets_its_share_of_each_label_and_of_the_work():
    composition = compose(TABLE, Recipe(l=6))
    assert (composition.recipe.intra, composition.recipe.inter) == ("max:label", "min:text length")
    assert composition.rules == [
        (f"Balanced {n}", True) for n in ("label", "source", "text length")
    ]
    assert not composition.skipped
    for rows in rows_of(composition):
        batch = TABLE.iloc[rows]
        assert {*batch["label"].value_counts(), *batch["source"].value_counts()} == {2}
        assert batch["text"].str.len().mean() == pytest.approx(np.mean([*map(len, TEXTS)]), abs=0.7)


def test_a_gap_in_an_aims_column_skips_nothing():
    composition = compose("sample:tasks", Recipe(preset="fair-batches", intra="max:reward"))
    gappy = TABLE.assign(skill=["a", "b", ""] * 20, minutes=[1, 5, 9, None] * 15)
    assert composition.skipped == compose(gappy).skipped == ()


@pytest.mark.parametrize(
    ("columns", "workload"),
    [
        ({"minutes": ROWS + 1, "reward": ROWS}, "minutes"),
        ({"minutes": 5, "reward": ROWS}, "reward"),
        (
            {"reward": 1, "image": [f"https://a.example/{'b' * 99}{n}.png" for n in ROWS]},
            "text length",
        ),
    ],
)
def test_the_workload_is_the_first_that_varies(columns, workload):
    assert compose(TABLE.assign(**columns)).fairness.workload.column == workload


@pytest.mark.parametrize(
    ("name", "cells"),
    [
        ("HITId", [f"H{row // 5}" for row in ROWS]),
        ("HITId", [f"H{row // 10}" for row in ROWS]),
        ("item", ROWS // 5),
        ("tweet_id", ROWS // 4),  # which each annotator has once
        ("text", [TEXTS[row // 4] for row in ROWS]),
        ("INPUT:audio", [f"https://a.example/{row // 4}.mp3" for row in ROWS]),
    ],
)
def test_rows_of_one_task_are_kept_apart(name, cells):
    frame = TABLE.assign(**{name: cells})
    composition = compose(frame, Recipe(l=6))
    assert composition.rules[0] == (f"No {name} twice in a batch", True)
    assert all(frame[name][rows].is_unique for rows in rows_of(composition))


def test_a_gold_question_stays_away_from_the_task_that_it_repeats():
    frame = pd.DataFrame({"text": TEXTS[:4] + TEXTS[:20], "gold": ["yes"] * 4 + ["no"] * 20})
    for seed in range(3):
        composition = compose(frame, Recipe(checks="2:gold=yes", l=7, seed=seed))
        assert all(frame["text"][rows].is_unique for rows in rows_of(composition))


@pytest.mark.parametrize("workers", [2, 3])
def test_the_rows_of_one_task_go_to_different_workers_if_there_are_enough(workers):
    composition = compose(TABLE.assign(item=ROWS // 3), Recipe(workers=workers))
    assert ("No item twice for a worker", workers == 3) in composition.rules


def test_labels_are_found_under_headers_like_those_of_bookkeeping():
    columns = {"position": ["for", "against"] * 30, "category_id": ROWS % 3, "label": ROWS % 20}
    assert rules(pd.DataFrame(columns), l=20) == [
        f"Balanced {name}" for name in ("label", "position", "category_id")
    ]


def test_a_list_without_a_header_is_balanced_too(write):
    lines = (f"{text}\t{'ab'[row % 2]}\n" for row, text in enumerate(TEXTS))
    library = load(write("".join(lines), "list.txt"), header_row=0)
    assert [text.lower() for text in rules(library)] == [
        "balanced column 2",
        "balanced column 1 length",
    ]


def test_groups_bring_no_warning_that_they_make_unavoidable():
    frame = pd.DataFrame({"doc": ROWS // 4, "text": [TEXTS[row // 2] for row in ROWS]})
    composition = compose(frame, Recipe(together="doc", copies=2, l=20))
    assert not [text for text in composition.warnings if "twice" in text or "overlap" in text]


def test_a_task_with_more_rows_than_batches_is_spread_and_never_refused():
    frame = pd.DataFrame({"item": [1, 1, 1, 1, 2, 3, 4, 5]})
    composition = compose(frame, Recipe(k=2))
    assert [sum(row < 4 for row in rows) for rows in rows_of(composition)] == [2, 2]
    assert "batch 1 has 2 tasks with '1'" in composition.warnings[0]


def test_with_nothing_to_balance_the_seed_draws_the_batches_and_their_order():
    library = load(pd.DataFrame({"image": [f"{row}.png" for row in ROWS]}))
    first, same, other = (rows_of(compose(library, Recipe(seed=seed))) for seed in (1, 1, 2))
    assert first == same
    assert set(map(frozenset, first)).isdisjoint(map(frozenset, other))
    assert all(rows != sorted(rows) and np.ptp(rows) > 20 for rows in first)


@pytest.mark.parametrize(
    ("recipe", "balanced"),
    [
        ({"copies": 2}, "label, source, text length"),
        ({"total": "text length=..500"}, "label, source"),
        ({"together": "source", "l": 20}, "label, text length"),
        ({"checks": "1:source=blog"}, "label, source, text length"),
        ({"balance": "source"}, "source"),
        ({"balance": "source", "preset": "fair-batches"}, "source, label, text length"),
        ({"preset": "fair-batches", "intra": "min:label"}, ""),
        ({"preset": "fair-batches", "inter": "rise:text length"}, ""),
        ({"intra": "max:label"}, ""),
        ({"method": "paper"}, ""),
        ({"method": "fast"}, ""),
    ],
)
def test_it_never_stands_in_the_way_of_what_is_asked_for(recipe, balanced):
    found = (text for text in rules(TABLE, **recipe) if text.startswith("Balanced"))
    assert ", ".join(text.removeprefix("Balanced ") for text in found) == balanced


def test_its_recipe_gives_the_same_again_and_serves_any_method():
    first = compose(TABLE)
    assert rows_of(compose(TABLE, first.recipe)) == rows_of(first)
    shuffled = compose(TABLE, replace(first.recipe, method="random"))
    assert every_row(shuffled) == [*ROWS]
    assert shuffled.warnings == ("The method 'random' balances nothing. 'best' does.",)


def test_the_report_has_the_figures_of_the_batches_as_they_stand():
    frame = pd.DataFrame(
        {
            "kind": ["check", "a", "a", "a", "b"],
            "seconds": [10, 20, 30, 40, 50],
            "reward": ["$0.05", "$0.10", "$0.10", "", "$0.25"],
        }
    )
    locks = {0: [0, 1, 2], 1: [0, 1, 4, 3], 2: [0, 2, 3, 4]}
    recipe = Recipe(k=3, copies=2, checks="1:kind=check", balance="kind", locks=locks, seed=7)
    report = compose(frame, recipe).fairness
    assert (report.sizes.low, report.workload.high, report.total_pay) == (3, 130, 1.05)
    assert (report.gaps, report.most_shared) == ({"kind": 1}, 2)
    assert report.text == (
        "3 batches of 3 to 4 tasks, including 1 check, with each task in 2 batches."
        " Total seconds of a batch: 1 min to 2 min 10 s."
        " Largest gap between two batches in the count of a label: kind 1."
        " Two batches share at most 2 tasks, checks aside."
        " Total pay: $1.05, without 2 that have no reward. Seed 7."
    )


def test_real_tweets_cannot_be_clicked_through(real_data):
    library = load(real_data / "tasks/figure_eight_airline.csv")
    answers = library.column("airline_sentiment").cells
    assert {(answers[rows] == "negative").sum() for rows in rows_of(compose(library))} == {6, 7}


def test_seven_real_answers_to_a_task_go_to_seven_workers(real_data):
    composition = compose(real_data / "tasks/toloka.tsv", Recipe(workers=7))
    assert ("No INPUT:audio twice for a worker", True) in composition.rules


def test_a_balance_of_ones_own_still_keeps_the_rows_of_one_task_apart():
    tasks = pd.DataFrame({"HITId": np.arange(90) // 3, "label": list("abcde") * 18})
    composition = compose(tasks, Recipe(l=10, balance="label"))
    assert [tasks["HITId"][rows].nunique() for rows in rows_of(composition)] == [10] * 9
    assert all(rule.met for rule in composition.rules)
    assert "90 rows have only 30 different values of 'HITId'" in composition.warnings[-1]


def test_a_label_that_names_checks_is_offered_first_and_a_single_row_is_not(table):
    lines = [f"Task {n},{n % 2 + (n == 9)},HIT{'Test' * (n < 5)}Input\n" for n in range(40)]
    offered = likely_checks(table("text,answer,hitType\n" + "".join(lines)))
    assert next(iter(offered.items())) == ("hitType=HITTestInput", 5)
    assert "answer=2" not in offered
