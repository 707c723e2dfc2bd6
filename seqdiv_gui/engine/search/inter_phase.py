"""The second half of the search: the best Inter within the limit on Intra."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from seqdiv_gui.engine.construct.initial import construct, picked_sessions
from seqdiv_gui.engine.construct.sorted_runs import NumberLine
from seqdiv_gui.engine.features import Numbers
from seqdiv_gui.engine.problem import CapsNotMet, Goal, Objective, Problem
from seqdiv_gui.engine.search.annealing import Annealer
from seqdiv_gui.engine.search.leader import Leader
from seqdiv_gui.engine.search.rankings import Rankings
from seqdiv_gui.engine.search.reseating import Reseater
from seqdiv_gui.engine.sequencing.sessions import QUICK, ordered
from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.progress import Progress
from seqdiv_gui.util.arrays import Mask, cumcount

_SESSIONS_TO_RESEAT = 25
_MOST_SESSIONS_TO_SHAKE, _ITEMS_TO_SHAKE = 10, 6000


def improve_inter(
    leader: Leader, random: np.random.Generator, share: float, progress: Progress
) -> None:
    rankings = Rankings.of(leader.problem, random)
    starts = _starts(leader, rankings, random, progress)
    if not leader.is_perfect:
        Annealer(leader, rankings, random, share).run(starts, progress)


def _starts(
    leader: Leader, rankings: Rankings, random: np.random.Generator, progress: Progress
) -> list[Solution]:
    """Most promising first. They may lie beyond the limit, since the price pulls them in."""
    problem, solution = leader.problem, leader.tightest
    if not (problem.intra and problem.inter):
        return [solution]
    shared = _share_ties(
        solution, problem.intra, problem.inter, problem.pinned_to[solution.items] < 0
    )
    if problem.keeps_caps(shared):
        solution = ordered(problem, shared, progress, QUICK)

    starts = [solution, *_other_runs(leader, problem.intra, random, progress)]
    if problem.similar and problem.count > problem.needed:
        worst = (
            problem.intra.points.spreads(solution).max() + leader.limit - problem.costs(solution)[0]
        )
        reseater = Reseater(problem, rankings.intra, worst)
        sweep = partial(reseater.sweep, limit=leader.limit, random=random, progress=progress)
        starts += [
            sweep(solution, blind=True) for _ in range(min(_SESSIONS_TO_RESEAT // len(solution), 5))
        ]
        for _ in range(2):
            starts = [ordered(problem, sweep(start), progress, QUICK) for start in starts]
    starts.sort(key=lambda start: problem.costs(start)[1])
    if not problem.similar or problem.allowance == np.inf:
        # Varied sessions are easy to regain from those that are best for Inter alone.
        items = np.sort(solution.items)
        with suppress(CapsNotMet):
            alone = construct(replace(problem.take(items), intra=None), picked_sessions, progress)
            starts.insert(0, ordered(problem, alone.within(items), progress, QUICK))
    for start in starts:
        leader.offer(start)
    return starts


def _other_runs(
    leader: Leader, intra: Objective, random: np.random.Generator, progress: Progress
) -> Iterator[Solution]:
    """Unequal lengths may lie along the line in other orders that are nearly as good.

    They are the best orders for slightly shaken values. No run of swaps leads from one to another.
    """
    problem = leader.problem
    uneven = np.ptp(problem.lengths) > 0 and len(problem.lengths) <= _MOST_SESSIONS_TO_SHAKE
    if not (uneven and problem.similar and isinstance(intra.points, Numbers)):
        return
    best = intra.points.intra(leader.tightest)
    shake = problem.slack * np.sqrt(best)

    def shaken(part: Problem, progress: Progress) -> Solution:
        assert part.intra
        values = part.intra.points.line()
        ranked = np.argsort(values)
        line = NumberLine(np.sort(values + random.normal(scale=shake, size=part.count)))
        return line.in_any_order(part.lengths, random, progress).within(ranked)

    seen = {best}
    for _ in range(min(_ITEMS_TO_SHAKE // problem.count, 24)):
        with suppress(CapsNotMet):
            solution = construct(problem, shaken, progress)
            if (cost := intra.points.intra(solution)) <= leader.limit and cost not in seen:
                seen.add(cost)
                yield ordered(problem, solution, progress, QUICK)


def _share_ties(solution: Solution, intra: Objective, inter: Objective, loose: Mask) -> Solution:
    """The same Intra, with the items that tie in it shared out as Inter likes."""
    items, owners = solution.items[loose], solution.session_of[loose]
    x, y = intra.points.line()[items], inter.points.line()[items]
    wish = owners / len(solution)
    if inter.goal is Goal.MIN:  # each session's part of a tie spans it, dealt to and fro
        parts = np.unique(x, return_inverse=True)[1] * len(solution) + owners
        _, parts, sizes = np.unique(parts, return_inverse=True, return_counts=True)
        turn = cumcount(parts)
        wish = (turn + 0.25 + 0.5 * np.where(turn % 2, wish, 1 - wish)) / sizes[parts]
    changed = solution.items.copy()
    changed[np.flatnonzero(loose)[np.lexsort((wish, x))]] = items[np.lexsort((y, x))]
    return Solution(changed, solution.lengths)
