"""The search's running totals against the real scores, as swaps are applied."""

import numpy as np
import pytest
from scipy.sparse import random_array

from seqdiv_gui.engine.features import Numbers
from seqdiv_gui.engine.problem import Goal, Objective, Problem
from seqdiv_gui.engine.search.chains import Chains
from seqdiv_gui.engine.search.features import features_of
from seqdiv_gui.engine.search.partners import Partners
from seqdiv_gui.engine.search.rankings import Rankings
from seqdiv_gui.engine.search.sorted_inter import SortedInter
from seqdiv_gui.engine.search.terms import Score
from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.engine.sparse_features import Vectors


@pytest.mark.parametrize("kind", ["numbers", "vectors"])
def test_totals_stay_true(kind):
    random = np.random.default_rng(0)
    sparse = Vectors(random_array((60, 70), density=0.04, rng=random, format="csr"))
    points = Numbers(random.normal(size=60)) if kind == "numbers" else sparse
    lengths = random.integers(1, 6, size=12)
    problem = Problem(60, lengths, Objective(points, Goal.MAX), Objective(points, Goal.MIN))
    chains = Chains(
        problem, [Solution(random.permutation(60)[: lengths.sum()], lengths) for _ in range(3)]
    )
    features = features_of(points, 39)
    terms = [
        Score.intra(problem.intra, features, chains),
        Score.inter(problem.inter, features, chains),
        SortedInter(points.line(), chains),
    ]
    partners, applied = Partners(problem, Rankings.of(problem, random), random), 0
    for _ in range(50):
        swaps = partners.draw(chains, 20)
        swaps = swaps.take(swaps.a != swaps.b)
        swaps = swaps.take(chains.independent(swaps, reach=True))
        for term in terms:
            term.apply(swaps, term.changes(swaps))
        chains.apply(swaps)
        applied += len(swaps.i)

    assert applied > 150
    for chain, items in enumerate(chains.items):
        solution = chains.solution(chain, items)
        in_order = np.sort(Numbers(points.line()).means(solution).values)
        truths = [*problem.costs(solution), (np.diff(in_order) ** 2).sum()]
        assert sorted(items) == list(range(60))
        assert [term.totals[chain] for term in terms] == pytest.approx(truths)
