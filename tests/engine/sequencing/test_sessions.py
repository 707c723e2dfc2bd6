from itertools import permutations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse import csr_array

from seqdiv_gui.engine.features import Numbers
from seqdiv_gui.engine.problem import Goal
from seqdiv_gui.engine.sequencing import sessions
from seqdiv_gui.engine.sequencing.sessions import best_order
from seqdiv_gui.engine.sparse_features import Vectors

goals = st.sampled_from(Goal)


def cost(means, order, goal):
    return goal.sign * (np.diff(means[list(order)], axis=0) ** 2).sum()


def brute_force(means, goal, classes):
    allowed = (p for p in permutations(range(len(means))) if (classes[list(p)] == classes).all())
    return min(cost(means, order, goal) for order in allowed)


@pytest.mark.parametrize("goal", Goal)
@given(means=st.lists(st.integers(-50, 50).map(float), min_size=1, max_size=7))
def test_the_order_of_numbers_equals_brute_force(goal, means):
    means, classes = np.array(means), np.zeros(len(means), int)
    order = best_order(Numbers(means), goal, classes)
    assert sorted(order) == list(range(len(means)))
    assert cost(means, order, goal) == brute_force(means, goal, classes)


@given(st.integers(0, 999), st.integers(1, 6), st.integers(1, 3), goals)
def test_the_order_of_vectors_in_classes_equals_brute_force(seed, k, kinds, goal):
    random = np.random.default_rng(seed)
    means, classes = random.random((k, 3)), random.integers(kinds, size=k)
    order = best_order(Vectors(csr_array(means)), goal, classes)
    assert list(classes[order]) == list(classes)
    assert cost(means, order, goal) == pytest.approx(brute_force(means, goal, classes))


@pytest.mark.parametrize("goal", Goal)
@pytest.mark.parametrize("kinds", [1, 3])
def test_no_exchange_improves_a_long_order(goal, kinds):
    random = np.random.default_rng(0)
    means, classes = random.random((30, 4)), random.integers(kinds, size=30)
    order = best_order(Vectors(csr_array(means)), goal, classes)
    assert list(classes[order]) == list(classes)
    for i, j in zip(*np.nonzero(np.equal.outer(classes, classes)), strict=True):
        other = order.copy()
        other[[i, j]] = order[[j, i]]
        assert cost(means, other, goal) >= cost(means, order, goal) - 1e-9


def test_windows_of_a_very_long_order_join_up(monkeypatch):
    monkeypatch.setattr(sessions, "_WINDOW", 16)
    means = np.random.default_rng(0).random((50, 4))
    points = Vectors(csr_array(means))
    order = best_order(points, Goal.MIN, np.zeros(50, int))
    assert sorted(order) == list(range(50))
    assert cost(means, order, Goal.MIN) < cost(means, np.argsort(points.line()), Goal.MIN)
