"""The method `optimal`: it scores every grouping, and orders those with a good enough Intra."""

import math
from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial
from itertools import chain, combinations

import numpy as np
from numpy.typing import NDArray

from seqdiv_gui.engine.features import Numbers, Points
from seqdiv_gui.engine.problem import Callbacks, NoWayFound, Problem, TooLarge
from seqdiv_gui.engine.sequencing import tsp
from seqdiv_gui.engine.sequencing.sessions import THOROUGH, ordered
from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.progress import Progress
from seqdiv_gui.util.arrays import Floats, concatenated_ranges

MOST_GROUPINGS = 3_000_000
_MOST_WORK = 800_000_000  # numbers looked at
_MOST_ITEMS = 1000
_CHUNK = 2_000_000

Table = NDArray[np.int16]
"""A row for each grouping, holding the items of its sessions, concatenated."""


def is_small(problem: Problem) -> bool:
    """Return whether `optimal` can solve the problem in reasonable time and memory."""
    if problem.needs_search or problem.curve or problem.count > _MOST_ITEMS:
        return False
    if problem.inter and len(problem.lengths) > THOROUGH.most_exact:
        return False
    count = _grouping_count(problem)
    return count <= MOST_GROUPINGS and count * _work_per_grouping(problem) <= _MOST_WORK


def optimal(problem: Problem, callbacks: Callbacks) -> Solution:
    """Return the best solution by enumeration, or raise `TooLarge` or `NoWayFound`."""
    if not is_small(problem):
        raise TooLarge(problem)
    table, shape = _groupings(problem), Solution(np.arange(problem.needed), problem.lengths)
    step = max(_CHUNK // _work_per_grouping(problem), 1)

    def score_all(score: Callable[[Table], Floats]) -> Floats:
        return np.concatenate([score(part) for part in _chunks(table, step, callbacks.progress)])

    for cap in problem.constraints:
        different, codes = np.unique(cap.columns, return_inverse=True)
        labels = np.zeros((problem.count, len(different)))
        labels[cap.item_of, codes] = 1
        fullest = score_all(partial(_fullest, labels, shape=shape))
        if not len(table := table[fullest <= cap.high.max()]):
            raise NoWayFound

    if problem.intra:
        x, sign = problem.intra.points.dense(), problem.intra.goal.sign
        costs = sign * score_all(lambda part: _intra(x, part, shape))
        good = np.flatnonzero(costs <= problem.limit(costs.min()) + 1e-12 * np.abs(costs).max())
        table = table[good[np.argsort(costs[good], kind="stable")]]  # so ties go to a better Intra

    if problem.inter:
        y, sign = problem.inter.points.dense(), problem.inter.goal.sign
        classes = problem.classes
        costs = score_all(lambda part: tsp.least_costs(sign * _distances(y, part, shape), classes))
        table = table[costs <= costs.min() + 1e-13 * np.abs(costs).max()]
    return ordered(problem, Solution(table[0].astype(np.intp), problem.lengths))


def _chunks(table: Table, step: int, progress: Progress) -> Iterator[Table]:
    for start in range(0, len(table), step):
        progress("Trying every grouping", start, len(table))
        yield table[start : start + step]


def _sums(points: Floats, part: Table, shape: Solution) -> Floats:
    """Return the sessions' sums, indexed by grouping, session and coordinate."""
    return np.add.reduceat(points[part], shape.starts, axis=1)


def _fullest(labels: Floats, part: Table, shape: Solution) -> Floats:
    """Return, for each grouping, the highest count of one label in one session."""
    return np.asarray(_sums(labels, part, shape).max(axis=(1, 2), initial=0))


def _intra(points: Floats, part: Table, shape: Solution) -> Floats:
    # From each session's first item, so that tight sessions far from 0 lose no precision.
    offsets = points[part] - points[part[:, shape.starts[shape.session_of]]]
    sums = np.add.reduceat(offsets, shape.starts, axis=1)
    return np.asarray((offsets**2).sum(axis=(1, 2)) - (sums**2).sum(axis=2) @ (1 / shape.lengths))


def _distances(points: Floats, part: Table, shape: Solution) -> Floats:
    """Return the distances between sessions' means, indexed by two sessions and the grouping."""
    means = _sums(points, part, shape) / shape.lengths[:, None]
    return np.asarray(((means[:, None] - means[:, :, None]) ** 2).sum(axis=3).T)


def _kinds(problem: Problem) -> list[tuple[int, int]]:
    """Return each session's class and unpinned length. Sessions of one kind are interchangeable."""
    return list(zip(problem.classes.tolist(), problem.unpinned_lengths().tolist(), strict=True))


def _grouping_count(problem: Problem) -> int:
    """Return the number of groupings."""
    count, left = 1, problem.count - len(problem.pins)
    for (_, room), sessions in Counter(_kinds(problem)).items():
        count *= math.perm(left, room * sessions)
        count //= math.factorial(room) ** sessions * math.factorial(sessions)
        left -= room * sessions
    return count


def _work_per_grouping(problem: Problem) -> int:
    """Return roughly how many numbers it takes to score one grouping."""

    def width(points: Points) -> int:
        return 1 if isinstance(points, Numbers) else points.dense().shape[1]

    k = len(problem.lengths)
    widths = sum(
        width(objective.points) for objective in (problem.intra, problem.inter) if objective
    )
    widths += sum(len(np.unique(cap.columns)) for cap in problem.constraints)
    return problem.count + problem.needed * widths + (2**k * k * k // 4 if problem.inter else 0)


def _groupings(problem: Problem) -> Table:
    """Return the table of all groupings that keep the pins."""
    table = np.flatnonzero(problem.pinned_to < 0).astype(np.int16)[None]
    kinds, starts = _kinds(problem), np.cumsum(problem.lengths) - problem.lengths
    done, places = 0, []
    for kind, sessions in Counter(kinds).items():
        room, positions = kind[1], [p for p, other in enumerate(kinds) if other == kind]
        stop = done + room * sessions
        table = _split(table, done, table.shape[1], stop - done, keep_first=False)
        for start in range(done, stop - room, room or 1):
            table = _split(table, start, stop, room, keep_first=True)
        places.append(concatenated_ranges(starts[positions], np.full(sessions, room)))
        done = stop

    whole = np.empty((len(table), problem.needed), np.int16)
    whole[:, np.concatenate(places)] = table[:, :done]
    pinned = sorted(problem.pins, key=problem.pins.__getitem__)
    whole[:, np.delete(np.arange(problem.needed), np.concatenate(places))] = pinned
    return whole


def _split(table: Table, start: int, stop: int, size: int, *, keep_first: bool) -> Table:
    """Expand each row by every way to bring `size` of the columns in a range to its front."""
    start, size = start + keep_first, size - keep_first
    width = stop - start
    ways = math.comb(width, size)
    chosen = np.fromiter(chain.from_iterable(combinations(range(width), size)), np.int16)
    behind = np.ones((ways, width), bool)
    behind[np.arange(ways)[:, None], chosen.reshape(ways, size)] = False
    wider = np.repeat(table, ways, axis=0)
    orders = np.argsort(behind, axis=1, kind="stable")
    wider[:, start:stop] = table[:, start:stop][:, orders].reshape(len(wider), width)
    return wider
