import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from seqdiv_gui.engine.paper import ap_max_intra, ex_min_intra, tree_walk
from seqdiv_gui.engine.problem import Goal
from support import SKILL, intra, sequences

value = st.integers(-30, 30).map(float)


def sets(solution):
    return [set(group.tolist()) for group in solution]


@given(st.sampled_from([(1, 4), (2, 2), (2, 4), (3, 2), (4, 2), (5, 1)]), st.data())
def test_ex_min_intra_equals_brute_force(shape, data):
    k, l = shape
    values = data.draw(st.lists(value, min_size=k * l, max_size=k * l))
    best = min(intra(values, s) for s in sequences(range(k * l), [l] * k))
    assert intra(values, ex_min_intra(np.array(values), np.full(k, l))) == pytest.approx(best)


def test_variable_length_min_intra_follows_the_papers_example():
    solution = ex_min_intra(np.array(SKILL), np.array([2, 3, 2, 3]))
    assert sets(solution) == [{0, 1}, {2, 3, 4}, {5, 6}, {7, 8, 9}]


def test_ap_max_intra_merges_as_in_the_papers_figure_3():
    solution = ap_max_intra(np.array(SKILL), np.full(4, 3))
    assert sets(solution) == [{0, 4, 11}, {1, 5, 10}, {2, 6, 9}, {3, 7, 8}]


def test_variable_length_max_intra_skips_the_last_merge_of_a_full_session():
    solution = ap_max_intra(np.array(SKILL), np.array([2, 3, 2, 3]))
    assert sets(solution) == [{4, 11}, {1, 5, 10}, {6, 9}, {3, 7, 8}]


@pytest.mark.parametrize("lengths", [[25] * 8, [29] * 4 + [28] * 3, [100, 60, 30, 6, 4]])
def test_ap_max_intra_leaves_almost_nothing_between_sessions(lengths):
    values = np.random.default_rng(1).uniform(0, 500, 200)
    solution = ap_max_intra(values, np.array(lengths))
    assert sorted(solution.items) == list(range(200))
    assert intra(values, solution) > 0.999 * intra(values, [range(200)])


def test_the_tree_walk_starts_at_the_first_session_and_cuts_the_worst_edge():
    # From 2 the tree grows 2-3, 2-0, 3-7: the cycle 2, 3, 7, 0 is cut between 7 and 0.
    means = np.array([2.0, 0, 3, 7])
    assert list(means[tree_walk(means, Goal.MIN)]) == [0, 2, 3, 7]
    # Here the walk has to jump back, which is where it loses to the exact order.
    means = np.array([4.0, 3, 0, 6, 9])
    assert list(means[tree_walk(means, Goal.MIN)]) == [6, 9, 4, 3, 0]
