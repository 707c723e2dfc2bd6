"""Simulated annealing, with a few thousand swaps scored in each round.

With both aims on, a swap costs its change in Inter plus a price times its change in Intra.
"""

from collections.abc import Sequence

import numpy as np

from seqdiv_gui.engine.problem import Goal
from seqdiv_gui.engine.search.budget import Budget, chains_for
from seqdiv_gui.engine.search.chains import Chains
from seqdiv_gui.engine.search.features import features_of
from seqdiv_gui.engine.search.leader import Leader
from seqdiv_gui.engine.search.partners import Partners
from seqdiv_gui.engine.search.price import Price
from seqdiv_gui.engine.search.rankings import Rankings
from seqdiv_gui.engine.search.sorted_inter import SortedInter
from seqdiv_gui.engine.search.terms import Counts, Score, Term
from seqdiv_gui.engine.sequencing.sessions import QUICK, class_by_class, ordered
from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.progress import Progress
from seqdiv_gui.util.arrays import Floats

# The first and the last temperature, as shares of the score for each session or item.
_HEAT = {
    ("inter", Goal.MIN): (0.1, 0.0003),
    ("inter", Goal.MAX): (0.1, 0.001),
    ("intra", Goal.MIN): (0.1, 0.003),
    ("intra", Goal.MAX): (0.3, 0.03),
}
_HOTTEST_CHAIN = 30  # times the coolest: no one temperature suits every kind of column
_MANY_SESSIONS = 20
_DRIFT = 1e-14  # of a running total, for each item. The leader checks the limit exactly.
_NOISES = 1 << 17


class Annealer:
    """Improves Inter within the leader's limit on Intra or, with one aim, just that one."""

    def __init__(
        self, leader: Leader, rankings: Rankings, random: np.random.Generator, share: float
    ) -> None:
        self._leader, self._random = leader, random
        self._problem = problem = leader.problem
        rows = (len(problem.lengths) + 1) * chains_for(problem)
        self._aims = {
            n: aim for n, aim in (("intra", problem.intra), ("inter", problem.inter)) if aim
        }
        self._features = {name: features_of(aim.points, rows) for name, aim in self._aims.items()}
        smooth = problem.inter is not None and problem.inter.goal is Goal.MIN
        self._sorting = smooth and problem.sorts_freely and len(problem.lengths) >= _MANY_SESSIONS
        effort = sum(f.effort for f in self._features.values()) + SortedInter.effort * self._sorting
        self._budget = Budget.of(problem, effort, share)
        self._partners = Partners(problem, rankings, random)
        self._noise = random.standard_exponential(_NOISES)
        self._price = Price(self._budget.chains) if len(self._aims) == 2 else None

    def run(self, starts: Sequence[Solution], progress: Progress) -> None:
        """The first start is the one used where there is room for only one."""
        budget = self._budget
        members = [starts[chain % len(starts)] for chain in range(budget.chains)]
        for stage in range(budget.stages):
            members, merits = self._stage(members, stage, progress)
            if self._leader.is_perfect:
                return
            if not self._problem.sorts_freely and 4 * stage < 3 * budget.stages:
                # Ordered afresh, a chain leaves a local optimum that its order had settled in.
                members = [self._shuffled(solution) for solution in members]
            members = [self._ordered(solution, progress) for solution in members]
            if 3 * stage >= budget.stages:  # by now a chain that lags will hardly catch up
                best, worst = int(merits.argmin()), int(merits.argmax())
                members[worst] = members[best]
                if self._price:
                    self._price.values[worst] = self._price.values[best]

    def _stage(
        self, members: list[Solution], stage: int, progress: Progress
    ) -> tuple[list[Solution], Floats]:
        """The chains as they end, and the cost of each."""
        budget, price, limit = self._budget, self._price, self._leader.limit
        chains = Chains(self._problem, members)
        terms = self._terms(chains)
        caps = [Counts(cap, chains) for cap in self._problem.caps]
        first, main = terms[0], terms[-1]
        records, kept = np.full(chains.count, np.inf), chains.items[:, : chains.placed].copy()
        floor, heats = self._cooling(members)
        drift = _DRIFT * chains.placed
        ladder = np.geomspace(1, _HOTTEST_CHAIN, chains.count)
        if price and not stage:
            trial = self._partners.draw(chains, budget.swaps)
            trial = trial.take(trial.a != trial.b)
            price.begin(first.changes(trial), main.changes(trial), high=self._problem.similar)

        for done in range(stage * budget.rounds, (stage + 1) * budget.rounds):
            progress("Improving", done, len(heats))
            before = first.totals.copy()
            self._round(chains, terms, caps, np.abs(main.totals - floor) * ladder * heats[done])
            better = main.totals < records
            if price:
                price.steer(before, first.totals, limit - drift)
                better &= first.totals <= limit + drift
            if better.any():
                records[better] = main.totals[better]
                kept[better] = chains.items[better, : chains.placed]

        if records.min() < np.inf:
            best = int(records.argmin())
            self._leader.offer(self._ordered(chains.solution(best, kept[best]), progress))
        merits = main.totals + (np.median(price.values) * (first.totals - limit) if price else 0)
        return [chains.solution(chain, items) for chain, items in enumerate(chains.items)], merits

    def _round(self, chains: Chains, terms: list[Term], caps: list[Counts], heat: Floats) -> None:
        shape = chains.count, self._budget.swaps
        swaps = self._partners.draw(chains, shape[1])
        changes = [term.changes(swaps) for term in terms]
        noise = self._noise[self._random.integers(_NOISES - len(swaps.i)) :][: len(swaps.i)]
        table = changes[-1].reshape(shape) - heat[:, None] * noise.reshape(shape)
        if self._price:
            table += self._price.values[:, None] * changes[0].reshape(shape)
        costs = table.ravel()

        good = ((costs < 0) & (swaps.a != swaps.b)).nonzero()[0]
        for cap in caps:
            good = good[cap.changes(swaps.take(good))[0] == 0]
        if not len(good):
            return
        good = good[costs[good].argsort()]
        good = good[chains.independent(swaps.take(good), reach=terms[-1].links_neighbours)]
        swaps = swaps.take(good)
        for term, change in zip(terms, changes, strict=True):
            term.apply(swaps, change[good])
        for cap in caps:
            cap.apply(swaps)
        chains.apply(swaps)

    def _terms(self, chains: Chains) -> list[Term]:
        problem, terms = self._problem, list[Term]()
        if problem.intra:
            terms.append(Score.intra(problem.intra, self._features["intra"], chains))
        if inter := problem.inter:
            if self._sorting:
                terms.append(SortedInter(inter.points.line(), chains))
            else:
                terms.append(Score.inter(inter, self._features["inter"], chains))
        return terms

    def _cooling(self, members: list[Solution]) -> tuple[Floats | float, Floats]:
        """The cost to measure from, and each round's temperature as a share of what lies above it.

        A score that can fall a thousandfold needs a temperature that falls with it.
        """
        problem, (name, aim) = self._problem, list(self._aims.items())[-1]
        evens_out = (name == "inter") == (aim.goal is Goal.MIN)
        parts = len(problem.lengths) if evens_out else problem.needed
        heats = (
            np.geomspace(*_HEAT[name, aim.goal], self._budget.stages * self._budget.rounds) / parts
        )
        if name == "inter" or aim.goal is Goal.MIN:
            return 0, heats
        return -problem.needed * np.array(
            [aim.points.take(g.items).variance() for g in members]
        ), heats

    def _shuffled(self, solution: Solution) -> Solution:
        keys = self._random.random(len(solution))
        return solution.reordered(class_by_class(np.argsort, keys, self._problem.classes(solution)))

    def _ordered(self, solution: Solution, progress: Progress) -> Solution:
        return ordered(self._problem, solution, progress, QUICK)
