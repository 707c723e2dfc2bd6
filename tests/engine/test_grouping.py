import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from seqdiv_gui.engine import picking
from seqdiv_gui.engine.grouping import ap_max_intra, ex_min_intra
from seqdiv_gui.engine.points import Numbers
from seqdiv_gui.engine.vectors import Vectors
from support import SKILL, intra, sequences

value = st.integers(-30, 30).map(float)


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
    monkeypatch.setattr(picking, "_MOST_CELLS", 500)
    values, lengths = np.random.default_rng(0).normal(size=2000), np.full(10, 5)
    groups = picking.closest_runs(values, lengths)
    assert len(set(groups.items)) == 50
    assert intra(values, groups) < intra(values, ex_min_intra(values, lengths)) / 100


def test_equally_good_sessions_come_from_different_labels():
    codes = np.repeat([0, 1, 2, 3], [100, 6, 5, 4])
    groups = picking.most_similar(Vectors.one_hot(codes), np.full(4, 5))
    assert sorted(tuple(set(codes[group])) for group in groups) == [(0,), (0,), (1,), (2,)]


def test_the_line_of_labels_is_their_first_principal_component():
    codes = np.repeat([0, 1, 2, 3], [9, 5, 2, 1])
    dense = np.eye(4)[codes] - np.eye(4)[codes].mean(axis=0)
    component = np.linalg.svd(dense)[0][:, 0]
    assert abs(np.corrcoef(Vectors.one_hot(codes).line(), component)[0, 1]) == pytest.approx(1)


def test_equally_common_labels_are_not_mixed():
    codes = np.array([0] * 20 + [1, 2, 3] * 4)
    points = Vectors.one_hot(codes)
    assert points.intra(ex_min_intra(points.line(), np.full(8, 4))) == 0
