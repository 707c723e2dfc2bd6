"""Starting points for the search: good solutions that single moves would hardly reach."""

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
from seqdiv_gui.engine.problem import Goal, NoWayFound, Objective, Problem
from seqdiv_gui.engine.sequencing.sessions import QUICK, ordered
from seqdiv_gui.engine.solution import Solution, round_robin
from seqdiv_gui.progress import Progress
from seqdiv_gui.util.arrays import Floats, argsorted, cumcount, means_of_ties

_MOST_SESSIONS_TO_SHAKE, _ITEMS_TO_SHAKE, _MOST_SHAKES = 10, 6000, 24


def intra_starts(
    problem: Problem, random: np.random.Generator, progress: Progress
) -> Iterator[Solution]:
    """Yield solutions with a good Intra. They keep the caps, but may break other constraints."""
    for constructor in _intra_constructors(problem, random):
        with suppress(NoWayFound):
            yield construct(problem, constructor, progress)


def _intra_constructors(problem: Problem, random: np.random.Generator) -> Iterator[Constructor]:
    assert problem.intra
    if not problem.similar:
        yield _varied_sessions
    elif isinstance(problem.intra.points, Numbers):
        yield lambda part, progress: NumberLine(_line(part)).in_any_order(
            part.lengths, random, progress
        )
    else:
        yield lambda part, _: pack_greedily(_line(part), part.lengths)
        if len(problem.lengths) <= MOST_SESSIONS_TO_EVOLVE:
            yield lambda part, _: pack_by_evolving(_line(part), part.lengths, random)


def _varied_sessions(problem: Problem, progress: Progress) -> Solution:
    items = picked_sessions(problem, progress).items
    return round_robin(items[argsorted(_line(problem)[items])], problem.lengths)


def _line(problem: Problem) -> Floats:
    assert problem.intra
    return problem.intra.points.line()


def inter_starts(
    problem: Problem, solution: Solution, random: np.random.Generator, progress: Progress
) -> list[Solution]:
    """Return starts for the Inter stage, the most promising first. `solution` is best in Intra."""
    if not (problem.intra and problem.inter) or problem.groups is not None:
        return [solution]
    shared = _redistribute_ties(problem, solution, problem.intra, problem.inter)
    if shared is not solution and problem.admits(shared):
        solution = ordered(problem, shared, progress, QUICK)
    starts = [solution, *_other_runs(problem, solution, random, progress)]
    if (
        problem.similar
        and not isinstance(problem.intra.points, Numbers)
        and not problem.needs_search
    ):
        with suppress(NoWayFound):
            items = np.sort(solution.items)
            part = replace(problem.take(items), lengths=solution.lengths)
            start = construct(part, _labels_by_their_means, progress).mapped_to(items)
            if problem.costs(start)[0] <= problem.limit(problem.costs(solution)[0]):
                starts.append(ordered(problem, start, progress, QUICK))
    if len(starts) > 1:
        starts.sort(key=lambda start: problem.costs(start)[1])
    if not problem.similar or problem.allowance == np.inf:
        # Varied sessions are easy to regain from those that are best for Inter alone.
        items = np.sort(solution.items)
        alone = replace(problem.take(items), intra=None, lengths=solution.lengths)
        with suppress(NoWayFound):
            start = construct(alone, picked_sessions, progress).mapped_to(items)
            starts.insert(0, ordered(problem, start, progress, QUICK))
    return starts


def _labels_by_their_means(problem: Problem, progress: Progress) -> Solution:
    """Sort the items by their label's mean Inter value, and cut that list into sessions."""
    assert problem.inter
    x, y = _line(problem), problem.inter.points.line()
    return Solution(np.lexsort((y, x, means_of_ties(x, y))), problem.lengths)


def _other_runs(
    problem: Problem, solution: Solution, random: np.random.Generator, progress: Progress
) -> Iterator[Solution]:
    """Yield sorted runs with the unequal lengths in other orders, whose Intra is within the slack.

    Each is the best order for the values with a little noise added.
    """
    assert problem.intra
    points = problem.intra.points
    uneven = np.ptp(problem.lengths) > 0 and len(problem.lengths) <= _MOST_SESSIONS_TO_SHAKE
    if not (uneven and problem.similar and isinstance(points, Numbers)) or problem.needs_search:
        return
    best = points.intra(solution)
    shake, seen = problem.slack * np.sqrt(best), {best}

    def shaken(part: Problem, progress: Progress) -> Solution:
        values = _line(part)
        line = NumberLine(np.sort(values + random.normal(scale=shake, size=part.count)))
        return line.in_any_order(part.lengths, random, progress).mapped_to(np.argsort(values))

    for _ in range(min(_ITEMS_TO_SHAKE // problem.count, _MOST_SHAKES)):
        with suppress(NoWayFound):
            other = construct(problem, shaken, progress)
            if (cost := points.intra(other)) <= problem.limit(best) and cost not in seen:
                seen.add(cost)
                yield ordered(problem, other, progress, QUICK)


def _redistribute_ties(
    problem: Problem, solution: Solution, intra: Objective, inter: Objective
) -> Solution:
    """Exchange items of equal Intra value between sessions, so as to improve Inter."""
    is_unpinned = problem.pinned_to[solution.items] < 0
    items, sessions = solution.items[is_unpinned], solution.session_of[is_unpinned]
    x, y = intra.points.line()[items], inter.points.line()[items]
    if np.diff(np.sort(x)).all():
        return solution
    sort_key = sessions / len(solution)
    if inter.curve:
        sort_key = inter.curve.targets(problem.worker_of)[sessions]
    elif inter.goal is Goal.MIN:  # each session's part of a tie spans it, dealt to and fro
        parts = np.unique(x, return_inverse=True)[1] * len(solution) + sessions
        _, parts, sizes = np.unique(parts, return_inverse=True, return_counts=True)
        turn = cumcount(parts)
        sort_key = (turn + 0.25 + 0.5 * np.where(turn % 2, sort_key, 1 - sort_key)) / sizes[parts]
    changed = solution.items.copy()
    changed[np.flatnonzero(is_unpinned)[np.lexsort((sort_key, x))]] = items[np.lexsort((y, x))]
    return Solution(changed, solution.lengths)
