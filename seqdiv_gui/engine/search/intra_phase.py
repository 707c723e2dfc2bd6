"""The first half of the search: the best Intra, whatever becomes of Inter."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from seqdiv_gui.engine.construct.initial import Constructor, construct, picked_sessions
from seqdiv_gui.engine.construct.label_packing import (
    MOST_SESSIONS_TO_EVOLVE,
    pack_by_evolving,
    pack_greedily,
)
from seqdiv_gui.engine.construct.sorted_runs import NumberLine
from seqdiv_gui.engine.features import Numbers
from seqdiv_gui.engine.problem import CapsNotMet, Problem
from seqdiv_gui.engine.search.annealing import Annealer
from seqdiv_gui.engine.search.leader import Leader
from seqdiv_gui.engine.search.rankings import Rankings
from seqdiv_gui.engine.search.reseating import Reseater
from seqdiv_gui.engine.solution import Solution, round_robin
from seqdiv_gui.progress import Progress
from seqdiv_gui.util.arrays import Floats, argsorted, concatenated_ranges


def start_intra(leader: Leader, random: np.random.Generator, progress: Progress) -> None:
    """Offer what can be built directly. The leader's problem has no Inter."""
    for rule in _rules(leader.problem, random):
        if not leader.is_perfect:
            with suppress(CapsNotMet):
                leader.offer(construct(leader.problem, rule, progress))


def is_settled(leader: Leader, tolerance: float) -> bool:
    """Whether Intra is known to be within this share of the best possible."""
    problem = leader.problem
    assert problem.intra
    points = problem.intra.points
    if problem.similar:
        runs_are_best = isinstance(points, Numbers) and not problem.caps and not problem.pins
        return runs_are_best or leader.is_perfect
    most = points.variance() * problem.count
    return (
        problem.needed == problem.count and points.intra(leader.solution) >= (1 - tolerance) * most
    )


def improve_intra(
    leader: Leader, random: np.random.Generator, share: float, progress: Progress
) -> None:
    if leader.problem.similar and (part := _mixed_part(leader)):
        leader = part
        start_intra(leader, random, progress)
        if leader.is_perfect:
            return
    problem, rankings = leader.problem, Rankings.of(leader.problem, random)
    if problem.intra and problem.similar and problem.count > problem.needed:
        worst = problem.intra.points.spreads(leader.solution).max()
        reseater = Reseater(problem, rankings.intra, worst)
        for _ in range(2):
            leader.offer(reseater.sweep(leader.solution, 0, random, progress))
    Annealer(leader, rankings, random, share).run([leader.solution], progress)


def _rules(problem: Problem, random: np.random.Generator) -> Iterator[Constructor]:
    assert problem.intra
    uneven = np.ptp(problem.lengths) > 0
    if not problem.similar:
        yield _dealt_out
    elif isinstance(problem.intra.points, Numbers):
        if uneven:
            yield lambda part, progress: NumberLine(_line(part)).in_any_order(
                part.lengths, random, progress
            )
    else:
        yield lambda part, _: pack_greedily(_line(part), part.lengths)
        if len(problem.lengths) <= MOST_SESSIONS_TO_EVOLVE:
            yield lambda part, _: pack_by_evolving(_line(part), part.lengths, random)


def _dealt_out(problem: Problem, progress: Progress) -> Solution:
    items = picked_sessions(problem, progress).items
    return round_robin(items[argsorted(_line(problem)[items])], problem.lengths)


def _line(problem: Problem) -> Floats:
    assert problem.intra
    return problem.intra.points.line()


def _mixed_part(leader: Leader) -> Leader | None:
    """A leader for just the sessions that are not yet of one value, which reports to this one."""
    problem, solution = leader.problem, leader.solution
    assert problem.intra
    mixed = np.flatnonzero(problem.intra.points.spreads(solution) > 0)
    # With unequal lengths or pins, a session of one value may be just what is in the way.
    if np.ptp(problem.lengths) > 0 or problem.pins or len(mixed) == len(solution):
        return None
    places = concatenated_ranges(solution.starts[mixed], solution.lengths[mixed])
    pool = np.concatenate(
        [solution.items[places], np.delete(np.arange(problem.count), solution.items)]
    )

    def report(part: Solution) -> None:
        items = solution.items.copy()
        items[places] = pool[part.items]
        leader.offer(Solution(items, solution.lengths))

    part = replace(problem.take(pool), lengths=solution.lengths[mixed])
    return Leader(part, Solution(np.arange(len(places)), part.lengths), report)
