"""The paper's running example: skill for Intra, reward for Inter, four sessions of three."""

from itertools import permutations

import numpy as np
import pytest

from seqdiv_gui.engine.groups import Groups
from seqdiv_gui.engine.points import Numbers
from seqdiv_gui.engine.problem import Goal
from seqdiv_gui.model.compose import compose
from seqdiv_gui.model.recipe import Recipe, parse_aim
from support import REWARD, SKILL, TABLE_1, rows_of, sequences

S1, S2, S3, S4 = [0, 1, 2], [3, 4, 5], [6, 7, 8], [9, 10, 11]


@pytest.fixture
def solve(table):
    def solve(intra, inter, method="fast"):
        aims = parse_aim(intra, "intra"), parse_aim(inter, "inter")
        return compose(table(TABLE_1), Recipe(*aims, k=4, l=3, method=method))

    return solve


def close(value):
    return pytest.approx(value, abs=5e-7)


@pytest.mark.parametrize(("goal", "inter"), [("min", 0.001222), ("max", 0.007078)])
def test_min_intra_in_the_exact_order(solve, goal, inter):
    composition = solve("min:skill", f"{goal}:reward")
    assert composition.intra_score == close(0.016667)
    assert composition.inter_score == close(inter)


@pytest.mark.parametrize("method", ["paper", "fast"])
@pytest.mark.parametrize("goal", Goal)
def test_ap_max_intra(solve, method, goal):
    assert solve("max:skill", f"{goal}:reward", method).intra_score == close(0.230867)


def test_the_papers_walk(solve):
    assert rows_of(solve("min:skill", "max:skill", "paper")) in ([S2, S4, S1, S3], [S3, S1, S4, S2])


def test_with_intra_off_the_groups_come_from_inter(solve):
    assert sorted(rows_of(solve("off", "max:skill", "paper"))) == [S1, S2, S3, S4]
    smooth = solve("off", "min:skill", "paper")
    assert smooth.intra_score is None
    assert sorted(map(sorted, rows_of(smooth))) == [[0, 4, 11], [1, 5, 10], [2, 6, 9], [3, 7, 8]]


def test_our_scores_give_the_known_optima_by_enumeration():
    skill, reward = Numbers(np.array(SKILL)), Numbers(np.array(REWARD))
    partitions = [s for s in sequences(range(12), [3] * 4) if s == sorted(s)]
    scores = np.array([skill.intra(Groups.of(partition)) for partition in partitions])
    assert (scores.min(), scores.max()) == (close(0.016667), close(0.231133))
    for slack, least, most in [(1e-9, 0.010022, 0.055344), (0.01, 0.001789, 0.251800)]:
        inters = [
            reward.inter(Groups.of(order))
            for index in np.flatnonzero(scores >= (1 - slack) * scores.max())
            for order in permutations(partitions[index])
        ]
        assert (min(inters), max(inters)) == (close(least), close(most))
