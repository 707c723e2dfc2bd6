"""How much work the search does, and at which temperatures.

Work is counted in moves and no clock is read, so a seed gives one answer on any number of cores.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from seqdiv_gui.engine.bounds import shuffled_inter, shuffled_intra
from seqdiv_gui.engine.constraints import LEAST_PENALTY
from seqdiv_gui.engine.problem import Goal, Problem
from seqdiv_gui.engine.search.layout import Layout
from seqdiv_gui.engine.search.state import FIRST_CONSTRAINT, INTER, INTRA, Schedule
from seqdiv_gui.engine.solution import Solution

_MOVES = {10: 4e4, 50: 3e5, 100: 8e5, 1_000: 4e6, 10_000: 5e6, 100_000: 16e6, 1_000_000: 12e6}
"""The moves in one cooling of all the chains together, by the number of items placed."""
_ROUNDS, _LEAST_MOVES_IN_A_ROUND = 500, 64
_HEATS = {
    (INTER, Goal.MIN): (0.1, 0.0003),
    (INTER, Goal.MAX): (0.1, 0.001),
    (INTRA, Goal.MIN): (0.1, 0.003),
    (INTRA, Goal.MAX): (0.3, 0.03),
}
"""The first and the last temperature, as shares of the score for each session or item."""
_HEATS_OF_A_CONSTRAINT = 0.3, 0.01
_SHARE_FOR_ORDERING, _SHARE_FOR_RESEATING = 0.1, 0.4
_FREE_LOOK_UPS, _LOOK_UPS_TO_REORDER = 2.2, 10
"""With more look-ups than these for a unit or a session, moves are slow, so fewer are made."""
_EFFORT_FOR_CONTRASTING_LABELS = 0.55  # more gains nothing
_SESSIONS_FOR_A_MOVE = 16
_PROHIBITIVE = 1e6
_NEGLIGIBLE = 1e-3
"""The share of a shuffle's Inter that hardly counts."""
_WORTHWHILE = 0.002
"""The least share of the score that a cooling must gain to count as fruitful."""


class Population(NamedTuple):
    """How the work is divided. A small problem gains more from many short tries."""

    chains: int
    hottest: float
    """The last chain's temperature over the first one's. No one temperature suits all columns."""
    most_coolings: int
    legs: int
    """The parts of a cooling, between which the sessions are reordered and the best is shown."""


_POPULATIONS = {
    16: Population(8, 300, 12, 1),
    200: Population(4, 10, 12, 1),
    3_000: Population(2, 3, 5, 4),
    20_000: Population(2, 3, 1, 4),
    200_000: Population(1, 1, 1, 4),
    np.inf: Population(1, 1, 1, 1),
}
"""Each is for problems that place up to so many items."""
_COOLINGS_TO_CHOOSE, _MOST_ITEMS_FOR_MORE_COOLINGS = 3, 20_000
"""Choosing from a larger pool takes longer to settle than arranging."""


class Stage(NamedTuple):
    """One term to minimise, within limits on others."""

    main: int
    limits: dict[int, float]
    effort: float
    """A factor on the usual number of moves."""
    is_descent: bool = False
    """Whether it stays cold and exceeds no limit. Annealing with prices finds more, but in a
    large problem some limit is then always exceeded, so that nothing found can be kept."""


@dataclass(frozen=True)
class Cooling:
    """The plan for a stage."""

    population: Population
    base: Schedule
    """The coolest chain's schedule, with the rounds of one leg and the heats of a whole cooling."""
    negligible: float
    """An amount of the main term that hardly counts."""

    @classmethod
    def of(cls, layout: Layout, stage: Stage, starts: Sequence[Solution]) -> Self:
        problem = layout.problem
        population = next(p for most, p in _POPULATIONS.items() if problem.needed <= most)
        chooses = problem.needed < min(problem.count, _MOST_ITEMS_FOR_MORE_COOLINGS)
        population = population._replace(
            most_coolings=max(population.most_coolings, _COOLINGS_TO_CHOOSE * chooses),
            chains=max(population.chains, min(len(starts), 2) * problem.needs_search),
            legs=population.legs if stage.main == INTER else 1,
        )
        sizes, budgets = np.log(list(_MOVES)), np.log(list(_MOVES.values()))
        work = stage.effort * np.exp(np.interp(np.log(problem.needed), sizes, budgets))
        look_ups = [layout.look_ups(term) for term in {stage.main, *stage.limits}]
        work /= population.chains * max(sum(look_ups) / _FREE_LOOK_UPS, 1)
        is_contrast = stage.main == INTER and problem.inter and problem.inter.goal is Goal.MAX
        if is_contrast and layout.look_ups(INTER):
            work *= _EFFORT_FOR_CONTRASTING_LABELS
        # A descent mostly works on the broken sessions, whose list is made anew for each round.
        least = len(problem.lengths) / (_SESSIONS_FOR_A_MOVE if stage.is_descent else 1)
        moves = int(max(work / _ROUNDS, _LEAST_MOVES_IN_A_ROUND, least))
        schedule, negligible = _base_schedule(problem, stage.main, starts[0])
        base = schedule._replace(
            rounds=max(int(work / moves / population.legs), 1),
            moves=moves,
            reorderings=_reorderings(layout, moves) if stage.main == INTER else 0,
        )
        if stage.is_descent:
            base = base._replace(first_heat=base.last_heat, least_price=_PROHIBITIVE)
            population = population._replace(most_coolings=1)
        return cls(population, base, negligible)

    def schedule(self, chain: int, leg: int) -> Schedule:
        chains, hottest, _, legs = self.population
        heats = np.geomspace(self.base.first_heat, self.base.last_heat, legs + 1)
        first, last = (heats[leg : leg + 2] * hottest ** (chain / max(chains - 1, 1))).tolist()
        return self.base._replace(first_heat=first, last_heat=last)

    def size_of(self, total: float) -> float:
        """Return how much of a main total there is to gain."""
        return abs(total - self.base.floor) + self.negligible

    def is_much_better(self, total: float, other: float) -> bool:
        return total < np.inf and other - total > _WORTHWHILE * self.size_of(total)


def smooth_enough(problem: Problem) -> float:
    """Return the Inter cost at which to stop: for Min-Inter, steps of 0.03% of a shuffle's."""
    if not problem.inter or problem.inter.goal is Goal.MAX:
        return -np.inf
    return 1e-7 * shuffled_inter(problem.inter.points.variance(), problem.lengths)


def _reorderings(layout: Layout, moves: int) -> int:
    """Return how often in a round to try another order. On labels a try reads whole sessions."""
    lengths = layout.problem.lengths
    cost = max(layout.look_ups(INTER) * lengths.mean() / _LOOK_UPS_TO_REORDER, 1)
    return int(min(_SHARE_FOR_ORDERING * moves / cost, len(lengths) ** 2 / 10)) + 1


def _base_schedule(problem: Problem, main: int, start: Solution) -> tuple[Schedule, float]:
    """Return a schedule, without its length, that suits the term, and a negligible amount of it."""
    if main >= FIRST_CONSTRAINT:
        first, last = _HEATS_OF_A_CONSTRAINT
        return Schedule(first_heat=first, last_heat=last, enough=LEAST_PENALTY / 2), LEAST_PENALTY
    objective = problem.inter if main == INTER else problem.intra
    assert objective
    variance, is_minimised = objective.points.variance(), objective.goal is Goal.MIN
    floor, enough = 0.0, -np.inf
    if main == INTER:
        shuffled = shuffled_inter(variance, problem.lengths) or variance
        negligible, enough = _NEGLIGIBLE * shuffled, smooth_enough(problem)
    elif is_minimised:
        negligible = enough = 1e-13 * shuffled_intra(variance, problem.lengths)
    else:
        # What there is to gain is the part of the items' variance that lies between the sessions.
        floor = -objective.points.take(start.items).variance() * len(start.items)
        uses_all = problem.needed == problem.count
        enough = floor * (1 - 1e-15) if uses_all else enough
        negligible = -floor * (10 * problem.slack if problem.inter else 1e-15 if uses_all else 1e-4)
    parts = len(problem.lengths) if (main == INTER) == is_minimised else problem.needed
    first, last = _HEATS[main, objective.goal]
    return Schedule(
        first_heat=first / parts,
        last_heat=last / parts,
        floor=float(floor),
        enough=float(enough),
        reseating=_SHARE_FOR_RESEATING,
    ), negligible
