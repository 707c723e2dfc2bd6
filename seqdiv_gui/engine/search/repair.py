"""Brings sessions within their caps, by the swaps that cost the least Intra."""

import numpy as np

from seqdiv_gui.engine.problem import CapsNotMet, Problem
from seqdiv_gui.engine.search.chains import Chains
from seqdiv_gui.engine.search.features import features_of
from seqdiv_gui.engine.search.partners import Partners
from seqdiv_gui.engine.search.rankings import Rankings
from seqdiv_gui.engine.search.terms import Counts, Score
from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.progress import Progress

_PATIENCE = 300  # rounds without a gain


def within_caps(problem: Problem, solution: Solution, progress: Progress) -> Solution:
    if problem.keeps_caps(solution):
        return solution
    random = np.random.default_rng(problem.seed)
    chains = Chains(problem, [solution])
    partners = Partners(problem, Rankings.of(problem, random), random)
    caps = [Counts(cap, chains) for cap in problem.caps]
    scores = []
    if problem.intra:
        features = features_of(problem.intra.points, chains.height)
        scores.append(Score.intra(problem.intra, features, chains))
    rows, items = chains.rows[0, : chains.placed], chains.items[0, : chains.placed]

    fruitless = 0
    while fruitless < _PATIENCE:
        crowded = np.flatnonzero(np.any([cap.crowded(rows, items) for cap in caps], axis=0))
        if not len(crowded):
            break
        progress("Meeting the caps", len(items) - len(crowded), len(items))
        tries = int(np.clip(len(items) // 2, 512, 32768))
        swaps = partners.pair(chains, random.choice(crowded, tries), 0)
        change = np.sum([np.subtract(*cap.changes(swaps)) for cap in caps], axis=0)
        change[swaps.a == swaps.b] = 1
        # Where no swap helps, an even one may open the way for the next.
        stuck = change.min() >= 0
        fruitless = fruitless + 1 if stuck else 0
        good = np.flatnonzero(change <= 0 if stuck else change < 0)
        if scores and not stuck:
            good = good[np.argsort(scores[0].changes(swaps.take(good)), kind="stable")]
        swaps = swaps.take(good)
        swaps = swaps.take(chains.independent(swaps, reach=False))
        for score in scores:
            score.apply(swaps, score.changes(swaps))
        for cap in caps:
            cap.apply(swaps)
        chains.apply(swaps)

    solution = chains.solution(0, items)
    if not problem.keeps_caps(solution):
        raise CapsNotMet
    return solution
