"""Runs the kernel: several chains at once, reheated and cooled until they stop improving."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from typing import NamedTuple

import numpy as np

from seqdiv_gui.engine.search.compiler import load_kernel
from seqdiv_gui.engine.search.cooling import Cooling, Stage
from seqdiv_gui.engine.search.layout import Layout
from seqdiv_gui.engine.search.state import FIRST_CONSTRAINT, INTER, INTRA, Chain
from seqdiv_gui.engine.sequencing.sessions import ROUGH, ordered
from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.progress import Progress
from seqdiv_gui.util.arrays import Floats
from seqdiv_gui.util.worker_process import cores

_PATIENCE, _WEIGHT_OF_AGREEMENT = 6, 3
"""A stage ends after so many coolings without a gain. One where all chains agree adds more."""
_PRICE_OF_A_BREACH = 10  # temperatures, at first
_SECONDS_BETWEEN_REPORTS = 0.03


class _Member(NamedTuple):
    """A chain's state between legs. `record` is its least main total in the last leg."""

    solution: Solution
    prices: Floats
    record: float = np.inf


class Annealer:
    """One stage of the search. It calls `found` with each better solution within the limits."""

    def __init__(
        self, layout: Layout, stage: Stage, found: Callable[[Solution], None], progress: Progress
    ) -> None:
        self._layout, self._stage, self._found, self._progress = layout, stage, found, progress
        self._kernel = load_kernel(progress)
        self._best: list[_Member] = []
        self._record, self._legs_done = np.inf, 0

    def run(self, starts: Sequence[Solution]) -> None:
        """Anneal from these starts, the most promising first. They may lie beyond the limits."""
        cooling = Cooling.of(self._layout, self._stage, starts)
        count, prices = cooling.population.chains, self._first_prices(cooling, starts[0])
        members = [_Member(starts[index % len(starts)], prices) for index in range(count)]
        unused_starts, stalled = [_Member(start, prices) for start in starts[count:]], 0
        for _ in range(cooling.population.most_coolings):
            earlier = self._record
            for leg in range(cooling.population.legs):
                members = self._run_leg(cooling, leg, members)
                if self._record <= cooling.base.enough:
                    return
            laggards = np.argsort([-member.record for member in members], stable=True).tolist()
            worst = members[laggards[0]].record
            has_improved = unused_starts or cooling.is_much_better(self._record, earlier)
            stalled = 0 if has_improved else stalled + 1
            if self._best and not cooling.is_much_better(self._record, worst):
                stalled += _WEIGHT_OF_AGREEMENT
            if stalled >= _PATIENCE:
                return
            for index, newcomer in zip(laggards, self._best + unused_starts[:1], strict=False):
                members[index] = newcomer
            del unused_starts[:1]

    def _run_leg(self, cooling: Cooling, leg: int, members: list[_Member]) -> list[_Member]:
        layout, stage, chains = self._layout, self._stage, []
        for solution, prices, _ in members:
            if stage.main == INTER and cooling.population.legs > 1 and self._legs_done:
                solution = ordered(layout.problem, solution, effort=ROUGH)
            chains.append(layout.chain(solution, stage.limits, stage.main))
            chains[-1].terms["price"] = prices
        try:
            self._run_in_threads(cooling, leg, chains)
        finally:  # a stop keeps what was found
            records = [float(chain.status["record"][0]) for chain in chains]
            if min(records) < self._record:
                self._record, winner = min(records), chains[int(np.argmin(records))]
                self._best = [_Member(layout.best(winner), winner.terms["price"])]
                self._found(self._best[0].solution)
        self._legs_done += 1
        return [
            _Member(layout.current(chain), chain.terms["price"], record)
            for chain, record in zip(chains, records, strict=True)
        ]

    def _run_in_threads(self, cooling: Cooling, leg: int, chains: list[Chain]) -> None:
        """Run the chains to the end of the leg. If `progress` raises, they stop where they are."""
        doing = "Improving" if self._stage.main < FIRST_CONSTRAINT else "Meeting the rules"
        work = len(chains) * cooling.base.rounds * cooling.base.moves
        total = work * cooling.population.legs * cooling.population.most_coolings

        def report() -> None:
            done = min(sum(int(chain.status["work"][0]) for chain in chains), work)
            self._progress(doing, 1000 * (self._legs_done * work + done) // total, 1000)

        stop = np.zeros(1, bool)
        with ThreadPoolExecutor(min(cores(), len(chains))) as pool:
            try:
                report()
                jobs = [
                    pool.submit(self._kernel, chain, cooling.schedule(index, leg), stop)
                    for index, chain in enumerate(chains)
                ]
                while wait(jobs, _SECONDS_BETWEEN_REPORTS).not_done:
                    report()
            finally:
                stop[0] = True
        for job in jobs:
            job.result()

    def _first_prices(self, cooling: Cooling, start: Solution) -> Floats:
        """Guess what a unit of each term is worth in the main one. The kernel corrects it."""
        problem, (main, limits, *_) = self._layout.problem, self._stage
        size = cooling.size_of(problem.costs(start)[main]) if main < FIRST_CONSTRAINT else 1
        terms = FIRST_CONSTRAINT + len(problem.constraints)
        prices = np.full(terms, _PRICE_OF_A_BREACH * cooling.base.first_heat * size)
        if problem.intra and INTRA in limits:
            # As if using up the slack could gain about as much again.
            room = max(problem.slack, 1e-3) * abs(limits[INTRA])
            prices[INTRA] = size / (room + 1e-6 * problem.intra.points.variance())
        prices[main] = 1
        return prices
