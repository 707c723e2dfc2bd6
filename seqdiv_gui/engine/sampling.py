"""Samples the items that a method gets from a larger pool."""

import math
from contextlib import suppress
from dataclasses import replace

import numpy as np

from seqdiv_gui.engine.bounds import sample_variance, shuffled_intra
from seqdiv_gui.engine.construct.initial import construct, first_sessions
from seqdiv_gui.engine.features import Numbers
from seqdiv_gui.engine.paper import random_sessions
from seqdiv_gui.engine.problem import Callbacks, Curve, Goal, NoWayFound, Objective, Problem, Trend
from seqdiv_gui.engine.search.feasibility import feasible
from seqdiv_gui.engine.search.solve import solve
from seqdiv_gui.engine.sequencing.sessions import ordered
from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.progress import Progress
from seqdiv_gui.util.arrays import Floats, Ints, cumcount

_SHARES_TO_DROP = 0.5, 0.25, 0.1
_ROUNDS_OF_PINNING = 3
_EFFORT_TO_DRAW = 0.3
_TOLERATED_LOSS = 0.02
"""The share of the gap between the best Intra and a shuffle's that a subsample may cost."""


def draw(problem: Problem, preferred: Ints, progress: Progress) -> tuple[Problem, Ints]:
    """Choose enough items to fill the sessions: the pinned, then the first that the rules allow.

    Return the problem and the items. If this took a search, the problem has its solution as
    `known`, and that solution's lengths.
    """
    ranked = _pinned_first(problem, preferred)
    if problem.needs_search:
        known = _earliest_feasible(problem, ranked, progress)
        return replace(problem, lengths=known.lengths, known=known), np.sort(known.items)
    for cap in problem.constraints:
        labels = cap.take(ranked)
        is_beyond = cumcount(labels.columns) >= cap.high[0, labels.columns] * len(problem.lengths)
        is_late = np.bincount(labels.item_of, is_beyond, len(ranked)) > 0
        ranked = ranked[np.argsort(is_late, kind="stable")]

    # Unequal lengths, pins or several caps may still not fit. Then more items are let in.
    size = problem.needed
    while problem.constraints:
        part = problem.take(ranked[:size]).without_objectives()
        try:
            return problem, np.sort(ranked[construct(part, random_sessions, progress).items])
        except NoWayFound:
            if size >= problem.count:
                raise
            size += max(size // 4, size - problem.needed, 2)
    return problem, np.sort(ranked[:size])


def proven_feasible(problem: Problem, items: Ints, progress: Progress) -> Problem:
    """Raise `NoWayFound` unless these items can meet the hard constraints.

    Return the problem, with a `known` solution if this took a search.
    """
    part = problem.take(items).without_objectives()
    if not problem.needs_search:
        construct(part, random_sessions, progress)
        return problem
    if problem.is_draft:  # a draft would start from `known`, which ignores the objectives
        return problem
    known = feasible(part, progress).known
    return replace(problem, known=known and known.mapped_to(items))


def _pinned_first(problem: Problem, items: Ints) -> Ints:
    return items[np.argsort(problem.pinned_to[items] < 0, kind="stable")]


def _earliest_feasible(problem: Problem, ranked: Ints, progress: Progress) -> Solution:
    """Search for the least sum of ranks, which is the distance from a flat curve at 0."""
    ranks = np.argsort(ranked) / len(ranked)
    earliness = Objective(Numbers(np.sqrt(ranks)), Goal.MIN, curve=Curve(Trend.RISE, 0, 0))
    return solve(
        replace(problem, intra=None, inter=earliness), Callbacks(progress), _EFFORT_TO_DRAW
    )


def widen_to_tie(
    problem: Problem, drawn: Ints, values: Floats, progress: Progress
) -> tuple[Problem, Ints]:
    """Widen a draw of the highest `values` to all of a tie, if that tie is most of the draw.

    The method can then choose within the tie. The items above it must still be used, so they are
    pinned to sessions that suit them. Return the problem with those pins, and the wider draw.
    An item whose value is NaN ties with none.
    """
    if problem.needs_search or not len(free := drawn[problem.pinned_to[drawn] < 0]):
        return problem, drawn
    tied = values == values[free].min()
    if 2 * tied[free].sum() < len(free) or tied[problem.pinned_to < 0].sum() == tied[free].sum():
        return problem, drawn
    above, allowed = set(free[~tied[free]].tolist()), np.union1d(drawn, np.flatnonzero(tied))
    pinned, chosen = problem, drawn
    with suppress(NoWayFound):
        for _ in range(_ROUNDS_OF_PINNING if above else 0):
            part = problem.take(chosen)
            solution = construct(part, first_sessions, progress)
            solution = ordered(part, solution, progress).mapped_to(chosen)
            placements = zip(solution.items.tolist(), solution.session_of.tolist(), strict=True)
            pins = {item: session for item, session in placements if item in above}
            pinned = replace(problem, pins=problem.pins | pins, lengths=solution.lengths)
            chosen = np.sort(
                allowed[construct(pinned.take(allowed), first_sessions, progress).items]
            )
        return pinned, allowed
    return problem, drawn


def subsample(
    problem: Problem, progress: Progress, *, may_drop: bool = True
) -> tuple[Problem, Ints]:
    """Shuffle the items, and drop as many spare ones as a good Intra can do without.

    The search finds much the same answer from any seed, so dropping items makes a shuffle differ.
    """
    ranked = _pinned_first(problem, np.random.default_rng(problem.seed).permutation(problem.count))
    spare = problem.count - problem.needed
    if not (spare and may_drop) or problem.groups is not None:
        return problem, ranked
    if problem.needs_search:  # one solution is kept whole, so that the rules can still be met
        problem = feasible(problem, progress)
        assert problem.known
        ranked = ranked[np.argsort(~np.isin(ranked, problem.known.items), kind="stable")]
        spare = max(problem.count - max(problem.needed, len(problem.known.items)) - 1, 0)

    def quick_cost(items: Ints) -> float:
        part = replace(problem.take(items), inter=None)
        return part.costs(construct(part, first_sessions, progress))[0]

    with suppress(NoWayFound):
        limit = quick_cost(ranked)
        if objective := problem.intra:
            variance = sample_variance(objective.points)
            shuffled = objective.goal.sign * shuffled_intra(variance, problem.lengths)
            limit += _TOLERATED_LOSS * abs(shuffled - limit)
        for share in _SHARES_TO_DROP:
            kept = ranked[: problem.count - math.ceil(share * spare)]
            with suppress(NoWayFound):
                if quick_cost(kept) <= limit:
                    return problem, kept
    return problem, ranked
