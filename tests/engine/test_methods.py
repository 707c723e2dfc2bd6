"""What must hold for every method, and what `best` and `optimal` promise besides."""

from collections import Counter
from dataclasses import replace
from itertools import pairwise, product

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import support
from seqdiv_gui import Recipe, compose, load, trade_off
from seqdiv_gui.engine.methods import METHODS
from seqdiv_gui.errors import RecipeError
from support import every_row, library_of, rows_of, sequences

SIGNS = {"min": 1, "max": -1, "off": 0}
GOALS = list(product(["min", "max"], repeat=2))
CELLS = [
    st.integers(-9, 9),
    st.floats(-1e3, 1e3).map(lambda value: round(value, 3)),
    st.sampled_from("abcde"),
    st.sampled_from(["a", "a;b", "b;c", "c;d;e", "f"]),
]


@st.composite
def cases(draw, most_sessions, most_length, spares):
    """A hidden valid answer comes first, so that the cap and the pins can be met."""
    lengths = draw(st.lists(st.integers(1, most_length), min_size=1, max_size=most_sessions))
    k, total = len(lengths), sum(lengths)
    shape = draw(st.sampled_from([{"lengths": lengths}, {"k": k}, {"k": k, "l": lengths[0]}]))
    if "l" in shape:
        lengths = [lengths[0]] * k
    elif "k" in shape:
        lengths = [total // k + (i < total % k) for i in range(k)]
    count = sum(lengths) + (0 if list(shape) == ["k"] else draw(st.sampled_from(spares)))
    x, y, z = (
        draw(st.lists(cell, min_size=count, max_size=count))
        for cell in (draw(st.sampled_from(CELLS)), draw(st.sampled_from(CELLS)), CELLS[2])
    )
    order = draw(st.permutations(range(count)))
    hidden = [order[a:b] for a, b in pairwise([0, *np.cumsum(lengths)])]
    most = max(max(Counter(z[row] for row in rows).values()) for rows in hidden)
    homes = {row: position for position, rows in enumerate(hidden) for row in rows}
    within, between = (draw(st.sampled_from(list(SIGNS))) for _ in "xy")
    recipe = Recipe(
        intra=within if within == "off" else f"{within}:x",
        inter=between if between == "off" else f"{between}:y",
        **shape,
        at_most=[f"{most}:z"] * draw(st.booleans()),
        pins={row: homes[row] for row in draw(st.sets(st.sampled_from(list(homes)), max_size=2))},
        locks={p: hidden[p] for p in draw(st.sets(st.just(0))) if "lengths" in shape},
        pick=draw(st.sampled_from([None, "best", "sample"])),
        slack=draw(st.sampled_from([0, 0.01, 0.3])),
        seed=draw(st.integers(0, 3)),
    )
    return {"x": x, "y": y, "z": z}, lengths, recipe


def keeps_limits(columns, recipe, sessions):
    most = int(recipe.at_most[0].partition(":")[0]) if recipe.at_most else np.inf
    return (
        all(max(Counter(columns["z"][row] for row in rows).values()) <= most for rows in sessions)
        and all(row in sessions[position] for row, position in recipe.pins.items())
        and all(set(sessions[position]) == set(rows) for position, rows in recipe.locks.items())
    )


def costs(columns, recipe, sessions):
    return (
        SIGNS[recipe.intra[:3]] * support.intra(columns["x"], sessions),
        SIGNS[recipe.inter[:3]] * support.inter(columns["y"], sessions),
    )


def check(columns, lengths, composition):
    recipe, sessions = composition.recipe, rows_of(composition)
    assert every_row(composition) == list(range(len(columns["x"])))
    in_place = list if recipe.lengths else sorted
    assert in_place(map(len, sessions)) == in_place(lengths)
    assert keeps_limits(columns, recipe, sessions)
    assert all(sessions[position] == list(rows) for position, rows in recipe.locks.items())
    truths = map(abs, costs(columns, recipe, sessions))
    for aim, score in [(recipe.intra, composition.intra), (recipe.inter, composition.inter)]:
        truth = next(truths)
        assert score == (None if aim == "off" else pytest.approx(truth, abs=1e-6))
    for standing in composition.explanation.values():
        assert np.isfinite([standing.value, standing.shuffle, standing.bound or 0]).all()


@pytest.mark.parametrize("method", [method for method in METHODS if method != "optimal"])
@given(case=cases(24, 6, [0, 0, 1, 30]))
def test_every_answer_is_valid_and_reports_its_true_scores(method, case):
    columns, lengths, recipe = case
    check(columns, lengths, compose(library_of(**columns), replace(recipe, method=method)))


@pytest.mark.parametrize("method", ["optimal", "best"])
@settings(max_examples=120)
@given(case=cases(3, 3, [0, 1, 2]))
def test_small_answers_equal_brute_force(method, case):
    columns, lengths, recipe = case
    assume(len(columns["x"]) <= 7 and (recipe.lengths or len(set(lengths)) == 1))
    composition = compose(library_of(**columns), replace(recipe, method=method, pick="best"))
    check(columns, lengths, composition)

    valid = [
        s for s in sequences(range(len(columns["x"])), lengths) if keeps_limits(columns, recipe, s)
    ]
    intras, inters = np.array([costs(columns, recipe, sessions) for sessions in valid]).T
    limit = intras.min() + (recipe.inter != "off") * recipe.slack * abs(intras.min()) + 1e-7
    intra, inter = costs(columns, recipe, rows_of(composition))
    assert intra <= limit
    assert inter == pytest.approx(inters[intras <= limit].min(), abs=1e-7)


@given(cases(24, 6, [0, 30]))
def test_best_is_never_worse_than_fast_on_both_scores(case):
    columns, _, recipe = case
    library = library_of(**columns)
    best, fast = (
        costs(columns, recipe, rows_of(compose(library, replace(recipe, method=m))))
        for m in ("best", "fast")
    )
    assert best[0] <= fast[0] + recipe.slack * abs(fast[0]) + 1e-6
    assert best[0] < fast[0] or best[1] <= fast[1] + 1e-6


@pytest.mark.full_search
@pytest.mark.parametrize(("within", "between"), GOALS)
def test_the_search_alone_finds_the_optimum_of_a_small_case(within, between, monkeypatch):
    x, y = np.random.default_rng(0).normal(size=(2, 15))
    library, recipe = (
        library_of(x=x, y=y),
        Recipe(intra=f"{within}:x", inter=f"{between}:y", k=3, slack=0.1),
    )
    optimum = compose(library, replace(recipe, method="optimal"))
    monkeypatch.setattr("seqdiv_gui.engine.exact.MOST_GROUPINGS", 0)
    assert compose(library, recipe).inter == pytest.approx(optimum.inter, rel=0.02, abs=1e-4)


@pytest.mark.full_search
@pytest.mark.parametrize(
    ("within", "between", "gain"),
    [(*GOALS[0], 1.5), (*GOALS[1], 1.2), (*GOALS[2], 100), (*GOALS[3], 4)],
)
def test_best_beats_fast_by_far_within_the_slack(within, between, gain):
    library = load("sample:songs")
    recipe = Recipe(intra=f"{within}:tempo", inter=f"{between}:loudness", k=60)
    best, fast = (compose(library, replace(recipe, method=method)) for method in ("best", "fast"))
    assert SIGNS[within] * (best.intra - fast.intra) <= 0.01 * fast.intra
    worse, better = (fast, best) if between == "min" else (best, fast)
    assert worse.inter > gain * better.inter


def test_one_seed_gives_one_answer():
    library, recipe = load("sample:tasks"), Recipe(intra="max:skill", inter="max:reward")
    first, again, other = (compose(library, replace(recipe, seed=seed)) for seed in (1, 1, 2))
    assert first.sessions == again.sessions != other.sessions


@pytest.mark.parametrize("inter", ["off", "min:tempo"])
def test_equally_good_channels_are_by_different_artists(inter):
    composition = compose("sample:songs", Recipe(intra="min:artist", inter=inter))
    artist = composition.library.column("artist")
    assert composition.intra == 0
    assert len({artist.value(session.rows[0]) for session in composition.sessions}) == 5


def test_a_pinned_song_gets_company_like_itself():
    composition = compose(
        "sample:songs", Recipe(intra="min:artist", inter="max:tempo", pins={7: 3})
    )
    assert 7 in composition.sessions[3].rows
    assert composition.intra == 0


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("shape", [{"k": 1}, {"l": 1}, {"k": 3}, {"k": 2, "l": 2}])
@pytest.mark.parametrize(
    "column",
    [
        lambda i: 7,
        lambda i: "one",
        lambda i: f"own {i}",
        lambda i: i * 1e-300,
        lambda i: i * 1e135,
        lambda i: 10.0 ** (7 * i % 30),
    ],
)
def test_degenerate_input_gives_a_valid_answer(method, shape, column):
    count = 7 if method == "optimal" else 26
    library = library_of(x=[column(i) for i in range(count)])
    for within, between in GOALS[1:3]:
        recipe = Recipe(intra=f"{within}:x", inter=f"{between}:x", method=method, **shape)
        composition = compose(library, recipe)
        assert every_row(composition) == list(range(count))
        assert np.isfinite([composition.intra, composition.inter]).all()
        assert "nan" not in str(composition.explanation).lower()


@pytest.mark.parametrize(("count", "k"), [(16, 4), (24, 2)])
def test_optimal_takes_what_its_refusal_says(count, k, monkeypatch):
    class Started(Exception):
        pass

    def start(_):
        raise Started

    monkeypatch.setattr("seqdiv_gui.engine.exact._groupings", start)
    recipe = Recipe(intra="min:x", inter="max:x", k=k, method="optimal")
    with pytest.raises(Started):
        compose(library_of(x=range(count)), recipe)
    with pytest.raises(RecipeError, match="16 in 4 batches or 24 in 2"):
        compose(library_of(x=range(count + k)), recipe)


def test_each_baseline_does_what_it_is_known_for():
    library, recipe = (
        load("sample:songs"),
        Recipe(intra="min:tempo", inter="min:energy", k=20, l=10),
    )
    random, mmr, kmeans, similar = (
        compose(library, replace(recipe, method=m)) for m in ("random", "mmr", "kmeans", "similar")
    )
    tempo, energy = (library.column(name).numbers for name in ("tempo", "energy"))
    standing = random.explanation["intra"]
    assert standing.value == pytest.approx(standing.shuffle, rel=0.15)
    assert max(mmr.intra, kmeans.intra) < random.intra / 4
    means = [energy[rows].mean() for rows in rows_of(kmeans)]
    assert means == pytest.approx(sorted(means))
    assert tempo[similar.solution.items].std() < tempo[random.solution.items].std() / 2


def test_along_the_trade_off_intra_is_given_up_for_inter():
    front = trade_off("sample:songs", Recipe(intra="min:decade", inter="min:tempo", k=6), count=4)
    assert 2 <= len(front) <= 4
    assert all(a.intra < b.intra and a.inter > b.inter for a, b in pairwise(front))
