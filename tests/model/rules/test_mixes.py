"""Random mixes of rules, against a plain statement of each and against brute force."""

from collections import Counter
from dataclasses import replace
from itertools import product

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import support
from seqdiv_gui import Recipe, compose, load
from seqdiv_gui.errors import RecipeError
from support import every_row, rows_of

SEEDS = st.integers(0, 10**6)
KINDS = dict.fromkeys(["x", "y", "cost", "doc"], "number") | {"tag": "tags", "artist": "category"}


def library_from(columns):
    return load(pd.DataFrame(columns), kinds=KINDS | {"duration": "duration"})


def keeps_hard_rules(columns, recipe, sessions):
    placed = [row for rows in sessions for row in rows]
    holds = [row in sessions[index] for row, index in recipe.pins.items()]
    holds += [sorted(sessions[index]) == sorted(rows) for index, rows in recipe.locks.items()]
    for texts, scopes in ((recipe.at_most, sessions), (recipe.at_most_overall, [placed])):
        for most, name in (text.split(":") for text in texts):
            labels = ([n for row in rows for n in columns[name][row].split(";")] for rows in scopes)
            holds += [max(Counter(found).values()) <= int(most) for found in labels]
    for low, high in (text.partition("=")[2].split("..") for text in recipe.total if ".." in text):
        sums = [columns["cost"][list(rows)].sum() for rows in sessions]
        holds.append(float(low or "-inf") <= min(sums) <= max(sums) <= float(high or "inf"))
    if recipe.together:
        docs = [set(columns["doc"][list(rows)]) for rows in sessions]
        holds.append(sum(map(len, docs)) == len(set().union(*docs)))
        ceilings = recipe.lengths or [recipe.l or np.inf] * len(sessions)
        holds += [len(rows) <= most for rows, most in zip(sessions, ceilings, strict=True)]
    if recipe.minutes:
        times = np.array([columns["duration"][list(rows)].sum() for rows in sessions])
        holds.append(abs(times.sum() - 60 * recipe.minutes) <= max(30, 0.6 * recipe.minutes))
        if not recipe.lengths:
            holds += [min(map(len, sessions)) >= 2, np.abs(times / times.mean() - 1).max() <= 0.25]
    return all(holds)


def planted(random, k, length, spare):
    """Return columns, and a recipe whose rules are drawn tightly around a hidden answer."""

    def sometimes(share=0.4):
        return random.random() < share

    count = k * length + spare
    order = random.permutation(count)
    hidden = order[: k * length].reshape(k, length)
    columns = {
        "x": random.integers(8, size=count),
        "y": random.normal(size=count).round(2),
        "cost": random.integers(1, 30, count),
        "duration": random.integers(200, 240, count),
        "doc": np.empty(count, int),
        "artist": random.choice(list("abcdefgh"), count),
        "tag": random.choice(["a", "a;b", "b;c", "c;d;e", "f"], count),
    }
    places = np.arange(count)
    columns["doc"][order] = np.cumsum((random.random(count) < 0.6) | (places % length == 0))

    def cap(name, scopes):
        labels = ([n for row in rows for n in columns[name][row].split(";")] for rows in scopes)
        return f"{max(max(Counter(found).values()) for found in labels)}:{name}"

    sums = columns["cost"][hidden].sum(axis=1)
    ranges = f"{sums.min()}..{sums.max()}", f"..{sums.max()}", f"{sums.min()}..", "even"
    rules = {
        "at_most": [cap(name, hidden) for name in ("artist", "tag") if sometimes(0.25)],
        "at_most_overall": [cap("artist", [hidden.ravel()])] * sometimes(0.25),
        "total": [f"cost={random.choice(ranges)}"] * sometimes(),
        "together": ["doc"] * sometimes(0.3),
        "balance": [name for name in ("artist", "y") if sometimes(0.25)],
        "minutes": columns["duration"][hidden].sum() / 60 if sometimes(0.3) else None,
    }
    shapes = [{"k": k, "l": length}, {"lengths": [length] * k}]
    if rules["minutes"]:
        shapes[0] = {"k": k}
    elif not spare:
        shapes.append({"k": k})
    curves = ["rise:y", "fall:y", "peak:y"][: 2 + (k > 2)]
    recipe = Recipe(
        intra=random.choice(["off", "min:x", "max:x", "min:tag", "max:artist", "min:x,y"]),
        inter=random.choice(["off", "min:y", "max:y", "min:tag", "max:artist", *curves]),
        **shapes[random.integers(len(shapes))],
        **rules,
        pins={hidden[-1, 0]: k - 1} if sometimes(0.3) else {},
        locks={0: hidden[0].tolist()} if sometimes(0.2) else {},
        pick=[None, "best", "sample", "top:cost"][random.integers(4)],
        shuffle=random.integers(2),
    )
    assert keeps_hard_rules(columns, recipe, hidden.tolist())
    return columns, recipe


@pytest.mark.full_search
@settings(max_examples=120)
@given(seed=SEEDS, method=st.sampled_from(["best", "fast"]))
def test_a_planted_answer_means_that_a_valid_one_is_found(seed, method):
    random = np.random.default_rng(seed)
    shape = random.integers(2, 7), random.integers(2, 8), random.choice([0, 0, 3, 40])
    columns, recipe = planted(random, *shape)
    composition = compose(library_from(columns), replace(recipe, method=method))
    assert keeps_hard_rules(columns, recipe, rows_of(composition))
    assert all(broken.rule.is_soft for broken in composition.broken_rules)
    assert every_row(composition) == list(range(len(columns["x"])))
    assert len(composition.sessions) == shape[0]
    assert shape[2] or recipe.minutes or not composition.unused


def every_answer(count, k, length):
    """Yield each way to place items: `length` in each session, or else all in any counts."""
    for session_of in product(range(-bool(length), k), repeat=count):
        sessions = [[row for row in range(count) if session_of[row] == n] for n in range(k)]
        if all(len(rows) == length if length else rows for rows in sessions):
            yield sessions


def costs(columns, recipe, sessions):
    signs = {"min": 1, "max": -1}
    intra = signs[recipe.intra[:3]] * support.intra(columns["x"], sessions)
    if recipe.inter != "rise:y":
        return intra, signs[recipe.inter[:3]] * support.inter(columns["y"], sessions)
    targets = np.linspace(*np.percentile(columns["y"], [15, 85]), len(sessions))
    pairs = zip(sessions, targets, strict=True)
    return intra, sum(((columns["y"][rows] - target) ** 2).mean() for rows, target in pairs)


@pytest.mark.full_search
@settings(max_examples=150)
@given(SEEDS)
def test_tiny_answers_and_refusals_equal_brute_force(seed):
    random = np.random.default_rng(seed)
    k, length = [(2, None), (3, None), (2, 2), (2, 3), (3, 2)][random.integers(5)]
    count = 7 if length else 6
    columns, _ = planted(random, 2, 3, count - 6)
    middle = int(columns["cost"].mean() * (length or count / k))
    recipe = Recipe(
        intra=random.choice(["min:x", "max:x"]),
        inter=random.choice(["min:y", "max:y", "rise:y"]),
        k=k,
        l=length,
        total=f"cost={middle - random.integers(15)}..{middle + random.integers(15)}",
        together=["doc"] * (not length and random.random() < 0.5),
        at_most=["2:tag"] * (random.random() < 0.3),
        at_most_overall=["2:artist"] * (random.random() < 0.3),
        pins={0: 1} if random.random() < 0.3 else {},
        pick="best",
        slack=0.1,
    )
    valid = [s for s in every_answer(count, k, length) if keeps_hard_rules(columns, recipe, s)]
    if not valid:
        with pytest.raises(RecipeError, match=r"cannot be met|Found no way"):
            compose(library_from(columns), recipe)
        return
    intra, inter = costs(columns, recipe, rows_of(compose(library_from(columns), recipe)))
    intras, inters = np.array([costs(columns, recipe, sessions) for sessions in valid]).T
    limit = intras.min() + 0.1 * abs(intras.min()) + 1e-9
    assert intra <= limit
    assert inter == pytest.approx(inters[intras <= limit].min(), abs=1e-6)
