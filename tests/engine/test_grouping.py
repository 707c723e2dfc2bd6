import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from seqdiv_gui.engine import line, picking
from seqdiv_gui.engine.arrays import argsorted
from seqdiv_gui.engine.grouping import ap_max_intra, ex_min_intra
from seqdiv_gui.engine.packing import pack_by_evolving
from seqdiv_gui.engine.points import Numbers
from seqdiv_gui.engine.vectors import Vectors
from seqdiv_gui.progress import silent
from support import SKILL, intra, sequences

value = st.integers(-30, 30).map(float)


def one_hot(codes):
    return Vectors.of_labels(codes, np.ones_like(codes))


def sets(groups):
    return [set(group.tolist()) for group in groups]


@given(st.sampled_from([(1, 4), (2, 2), (2, 4), (3, 2), (4, 2), (5, 1)]), st.data())
def test_ex_min_intra_equals_brute_force(shape, data):
    k, l = shape
    values = data.draw(st.lists(value, min_size=k * l, max_size=k * l))
    best = min(intra(values, s) for s in sequences(range(k * l), [l] * k))
    assert intra(values, ex_min_intra(np.array(values), np.full(k, l))) == pytest.approx(best)


def test_variable_length_min_intra_follows_the_papers_example():
    groups = ex_min_intra(np.array(SKILL), np.array([2, 3, 2, 3]))
    assert sets(groups) == [{0, 1}, {2, 3, 4}, {5, 6}, {7, 8, 9}]


def test_ap_max_intra_merges_as_in_the_papers_figure_3():
    groups = ap_max_intra(np.array(SKILL), np.full(4, 3))
    assert sets(groups) == [{0, 4, 11}, {1, 5, 10}, {2, 6, 9}, {3, 7, 8}]


def test_variable_length_max_intra_skips_the_last_merge_of_a_full_session():
    groups = ap_max_intra(np.array(SKILL), np.array([2, 3, 2, 3]))
    assert sets(groups) == [{4, 11}, {1, 5, 10}, {6, 9}, {3, 7, 8}]


@pytest.mark.parametrize("lengths", [[25] * 8, [29] * 4 + [28] * 3, [100, 60, 30, 6, 4]])
def test_ap_max_intra_leaves_almost_nothing_between_sessions(lengths):
    values = np.random.default_rng(1).uniform(0, 500, 200)
    groups = ap_max_intra(values, np.array(lengths))
    assert sorted(groups.items) == list(range(200))
    assert intra(values, groups) > 0.999 * intra(values, [range(200)])


@given(st.lists(value, min_size=7, max_size=8), st.sampled_from([[3], [2, 2], [3, 3], [2, 2, 2]]))
def test_the_choice_from_a_larger_pool_equals_brute_force(values, lengths):
    groups = picking.most_similar(Numbers(np.array(values)), np.array(lengths))
    best = min(intra(values, s) for s in sequences(range(len(values)), lengths))
    assert len(set(groups.items)) == sum(lengths)
    assert intra(values, groups) == pytest.approx(best, abs=1e-9)


def test_a_thinned_choice_is_still_valid_and_beats_the_first_items(monkeypatch):
    monkeypatch.setattr(line, "_MOST_CELLS", 500)
    values, lengths = np.random.default_rng(0).normal(size=2000), np.full(10, 5)
    groups = line.Line(values).in_turn(lengths)
    assert len(set(groups.items)) == 50
    assert intra(values, groups) < intra(values, ex_min_intra(values, lengths)) / 100


def test_equally_good_sessions_come_from_different_labels():
    codes = np.repeat([0, 1, 2, 3], [100, 6, 5, 4])
    groups = picking.most_similar(one_hot(codes), np.full(4, 5))
    assert sorted(tuple(set(codes[group])) for group in groups) == [(0,), (0,), (1,), (2,)]


def test_the_line_of_labels_is_their_first_principal_component():
    codes = np.repeat([0, 1, 2, 3], [9, 5, 2, 1])
    dense = np.eye(4)[codes] - np.eye(4)[codes].mean(axis=0)
    component = np.linalg.svd(dense)[0][:, 0]
    assert abs(np.corrcoef(one_hot(codes).line(), component)[0, 1]) == pytest.approx(1)


def test_equally_common_labels_are_not_mixed():
    codes = np.array([0] * 20 + [1, 2, 3] * 4)
    points = one_hot(codes)
    assert points.intra(ex_min_intra(points.line(), np.full(8, 4))) == 0


@given(st.lists(value, min_size=7, max_size=8), st.sampled_from([[1, 2, 3], [4, 2], [2, 3, 2]]))
def test_runs_in_any_order_equal_brute_force(values, lengths):
    ranked, random = line.Line(np.array(values)), np.random.default_rng(0)
    groups = ranked.in_any_order(np.array(lengths), random, silent)
    best = min(intra(values, s) for s in sequences(range(len(values)), lengths))
    assert list(groups.lengths) == lengths
    assert intra(values, groups) == pytest.approx(best, abs=1e-9)


def test_climbing_finds_the_order_in_which_clusters_lie(monkeypatch):
    monkeypatch.setattr(line, "_MOST_STATES", 1)
    random, lengths = np.random.default_rng(0), np.array([2, 3, 5, 8, 13])
    values = np.repeat(np.arange(5.0), [8, 2, 13, 3, 5])
    assert intra(values, line.Line(values).in_any_order(lengths, random, silent)) == 0


def test_evolving_finds_a_packing_that_greed_misses():
    codes = np.repeat([0, 1], [6, 5])
    groups = pack_by_evolving(codes * 1.0, np.array([5, 3, 3]), np.random.default_rng(0))
    assert one_hot(codes).intra(groups) == 0


def test_the_quick_sort_is_the_stable_one():
    random = np.random.default_rng(0)
    close = 1 + random.integers(50, size=3000) * 2.0**-52
    values = random.permutation(
        np.concatenate([close, -close, random.normal(size=3000), [0.0, -0.0] * 9])
    )
    assert argsorted(values).tolist() == np.argsort(values, kind="stable").tolist()
