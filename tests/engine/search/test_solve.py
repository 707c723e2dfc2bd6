"""The search as a whole, and on hard kinds of table that each have a planted best answer."""

import numpy as np
import pytest

from seqdiv_gui import Recipe, compose
from support import library_of

pytestmark = pytest.mark.full_search


@pytest.mark.parametrize("recipe", [{"k": 5, "l": 10}, {"k": 30, "balance": "skill"}])
def test_one_seed_gives_one_answer_on_any_number_of_cores(recipe, monkeypatch):
    answers = []
    for count in (1, 2, 8):
        monkeypatch.setattr("seqdiv_gui.engine.search.annealer.cores", lambda count=count: count)
        aims = {"intra": "max:duration", "inter": "max:reward"}
        answers.append(compose("sample:tasks", Recipe(**aims, **recipe)).sessions)
    assert answers[0] == answers[1] == answers[2]


def test_every_column_of_a_wide_blend_counts():
    values = np.random.default_rng(0).normal(size=(12, 200))
    library = library_of(**{f"c{n}": column for n, column in enumerate(values)})
    terms = [f"c{n}={10 if n >= 8 else 1}" for n in range(12)]
    last, first = (
        compose(library, Recipe(intra="min:" + ",".join(order), k=20)).intra
        for order in (terms, terms[::-1])
    )
    assert last == pytest.approx(first, rel=0.03)


def test_smooth_labels_are_found_in_a_large_pool():
    random = np.random.default_rng(0)
    years, labels = random.integers(60, size=1500), random.integers(300, size=1500)
    # Five years have ten songs with the same labels.
    years[:50], labels[:50] = np.repeat([3, 17, 30, 41, 58], 10), np.tile(np.arange(10) // 3, 5)
    library = library_of(x=years, y=[f"label {n}" for n in labels])
    composition = compose(library, Recipe(intra="min:x", inter="min:y", k=5, l=10))
    assert (composition.intra, composition.inter) == (0, pytest.approx(0))


def test_tied_values_are_shared_out_for_a_smooth_inter():
    # Each of four values has the same mix of labels, so all sessions can be alike in them.
    order = np.random.default_rng(0).permutation(400)
    library = library_of(x=order // 100, y=["aaaaabbbcd"[n % 10] for n in order])
    composition = compose(library, Recipe(intra="min:x", inter="min:y", l=10))
    assert (composition.intra, composition.inter) == (0, pytest.approx(0))


def test_unequal_lengths_find_their_places_in_a_pool():
    random, lengths = np.random.default_rng(0), [12, 3, 9, 5, 16, 7]
    x, y = np.repeat(np.arange(30), 16), random.uniform(-5, 5, 480)
    for position, (value, length) in enumerate(zip([4, 27, 11, 19, 8, 22], lengths, strict=True)):
        y[16 * value :][:length] = 10 * (-1) ** position
    recipe = Recipe(intra="min:x", inter="max:y", lengths=lengths)
    composition = compose(library_of(x=x, y=y), recipe)
    assert (composition.intra, composition.inter) == (0, pytest.approx(5 * 20**2))


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("inter", ["max:genre", "min:tempo"])
def test_a_decade_is_not_used_twice_where_that_gains_nothing(inter, seed):
    recipe = Recipe(intra="min:decade", inter=inter, seed=seed, pick="best")
    composition = compose("sample:songs", recipe)
    decades = composition.library.column("decade").numbers
    assert len({decades[session.rows[0]] for session in composition.sessions}) == 5
    assert composition.intra == 0
    assert composition.inter == pytest.approx(8 if inter == "max:genre" else 0, abs=1e-3)
