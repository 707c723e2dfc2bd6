import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from seqdiv_gui.engine.construct import initial, sorted_runs
from seqdiv_gui.engine.construct.label_packing import pack_by_evolving
from seqdiv_gui.engine.features import Numbers
from seqdiv_gui.engine.paper import ex_min_intra
from seqdiv_gui.engine.sparse_features import Vectors
from seqdiv_gui.progress import silent
from support import intra, sequences

value = st.integers(-30, 30).map(float)


def one_hot(codes):
    return Vectors.of_labels(codes, np.ones_like(codes))


@given(st.lists(value, min_size=7, max_size=8), st.sampled_from([[3], [2, 2], [3, 3], [2, 2, 2]]))
def test_the_choice_from_a_larger_pool_equals_brute_force(values, lengths):
    solution = initial.most_similar(Numbers(np.array(values)), np.array(lengths))
    best = min(intra(values, s) for s in sequences(range(len(values)), lengths))
    assert len(set(solution.items)) == sum(lengths)
    assert intra(values, solution) == pytest.approx(best, abs=1e-9)


def test_a_thinned_choice_is_still_valid_and_beats_the_first_items(monkeypatch):
    monkeypatch.setattr(sorted_runs, "_MOST_CELLS", 500)
    values, lengths = np.random.default_rng(0).normal(size=2000), np.full(10, 5)
    solution = sorted_runs.NumberLine(values).in_turn(lengths)
    assert len(set(solution.items)) == 50
    assert intra(values, solution) < intra(values, ex_min_intra(values, lengths)) / 100


def test_equally_good_sessions_come_from_different_labels():
    codes = np.repeat([0, 1, 2, 3], [100, 6, 5, 4])
    solution = initial.most_similar(one_hot(codes), np.full(4, 5))
    assert sorted(tuple(set(codes[group])) for group in solution) == [(0,), (0,), (1,), (2,)]


def test_equally_common_labels_are_not_mixed():
    codes = np.array([0] * 20 + [1, 2, 3] * 4)
    points = one_hot(codes)
    assert points.intra(ex_min_intra(points.line(), np.full(8, 4))) == 0


@given(st.lists(value, min_size=7, max_size=8), st.sampled_from([[1, 2, 3], [4, 2], [2, 3, 2]]))
def test_runs_in_any_order_equal_brute_force(values, lengths):
    ranked, random = sorted_runs.NumberLine(np.array(values)), np.random.default_rng(0)
    solution = ranked.in_any_order(np.array(lengths), random, silent)
    best = min(intra(values, s) for s in sequences(range(len(values)), lengths))
    assert list(solution.lengths) == lengths
    assert intra(values, solution) == pytest.approx(best, abs=1e-9)


def test_climbing_finds_the_order_in_which_clusters_lie(monkeypatch):
    monkeypatch.setattr(sorted_runs, "_MOST_STATES", 1)
    random, lengths = np.random.default_rng(0), np.array([2, 3, 5, 8, 13])
    values = np.repeat(np.arange(5.0), [8, 2, 13, 3, 5])
    assert intra(values, sorted_runs.NumberLine(values).in_any_order(lengths, random, silent)) == 0


def test_evolving_finds_a_packing_that_greed_misses():
    codes = np.repeat([0, 1], [6, 5])
    solution = pack_by_evolving(codes * 1.0, np.array([5, 3, 3]), np.random.default_rng(0))
    assert one_hot(codes).intra(solution) == 0
