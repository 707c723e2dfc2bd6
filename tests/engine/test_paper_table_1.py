"""The paper's running example: skill for Intra, reward for Inter, four sessions of three."""

from dataclasses import replace

import pytest

from seqdiv_gui.engine.problem import Goal
from seqdiv_gui.model.composing.compose import compose
from seqdiv_gui.model.recipe.recipe import Recipe
from support import TABLE_1, rows_of

S1, S2, S3, S4 = [0, 1, 2], [3, 4, 5], [6, 7, 8], [9, 10, 11]


@pytest.fixture
def solve(table):
    def solve(intra, inter, method="fast", slack=0.01):
        recipe = Recipe(intra=intra, inter=inter, k=4, l=3, method=method, slack=slack)
        return compose(table(TABLE_1), replace(recipe, order="source"))

    return solve


def close(value):
    return pytest.approx(value, abs=5e-7)


@pytest.mark.parametrize(("goal", "inter"), [("min", 0.001222), ("max", 0.007078)])
def test_min_intra_in_the_exact_order(solve, goal, inter):
    composition = solve("min:skill", f"{goal}:reward")
    assert composition.intra == close(0.016667)
    assert composition.inter == close(inter)


@pytest.mark.parametrize("method", ["paper", "fast"])
@pytest.mark.parametrize("goal", Goal)
def test_ap_max_intra(solve, method, goal):
    assert solve("max:skill", f"{goal}:reward", method).intra == close(0.230867)


def test_the_papers_walk(solve):
    assert rows_of(solve("min:skill", "max:skill", "paper")) in ([S2, S4, S1, S3], [S3, S1, S4, S2])


def test_with_intra_off_the_groups_come_from_inter(solve):
    assert sorted(rows_of(solve("off", "max:skill", "paper"))) == [S1, S2, S3, S4]
    smooth = solve("off", "min:skill", "paper")
    assert smooth.intra is None
    assert sorted(map(sorted, rows_of(smooth))) == [[0, 4, 11], [1, 5, 10], [2, 6, 9], [3, 7, 8]]


@pytest.mark.parametrize("method", ["optimal", "best"])
@pytest.mark.parametrize(
    ("goal", "slack", "best", "least", "most"),
    [
        ("min", 0, 0.016667, 0.001222, 0.007078),
        ("min", 0.01, 0.016667, 0.001222, 0.007078),
        ("max", 0, 0.231133, 0.010022, 0.055344),
        ("max", 0.01, 0.231133, 0.001789, 0.251800),
    ],
)
def test_the_known_optima(solve, method, goal, slack, best, least, most):
    assert solve(f"{goal}:skill", "off", method, slack).intra == close(best)
    assert solve(f"{goal}:skill", "min:reward", method, slack).inter == close(least)
    assert solve(f"{goal}:skill", "max:reward", method, slack).inter == close(most)
