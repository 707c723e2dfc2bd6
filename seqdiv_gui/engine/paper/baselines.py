"""The baselines that the paper compares itself with (its sections 4.1 and 4.2.2)."""

from bisect import insort

import numpy as np

from seqdiv_gui.engine.problem import Goal, Objective, Problem
from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.progress import Progress
from seqdiv_gui.util.arrays import Floats, Ints, cumcount

_MMR_CHOICE = 2048
_KMEANS_ROUNDS = 10


def random_sessions(problem: Problem, progress: Progress) -> Solution:
    items = np.random.default_rng(problem.seed).permutation(problem.count)
    return Solution(items[: problem.needed], problem.lengths)


def similar_sessions(problem: Problem, progress: Progress) -> Solution:
    """The "no diversity" baseline: the items nearest to a random one, in random order."""
    random, objective = np.random.default_rng(problem.seed), problem.intra or problem.inter
    items = random.permutation(problem.count)
    if objective:
        items = items[
            np.argsort(
                objective.points.gaps(objective.points.take(items[:1]))[items], kind="stable"
            )
        ]
    return Solution(random.permutation(items[: problem.needed]), problem.lengths)


def mmr_sessions(problem: Problem, progress: Progress) -> Solution:
    """Add one item at a time, the best by the sum of its Intra and its Inter.

    Its Inter is to the nearest earlier session when minimising, and else to the farthest. In a
    large pool each step chooses among a random part, or the time would grow with its square.
    """
    items = np.random.default_rng(problem.seed).permutation(problem.count)
    x, y = _standard(problem.intra, problem.count), _standard(problem.inter, problem.count)
    earlier: list[float] = []
    done = 0
    for length in problem.lengths.tolist():
        means, x_sum, y_sum = np.array(earlier), 0.0, 0.0
        for size in range(length):
            progress("Choosing", done, problem.needed)
            choice = items[done : done + _MMR_CHOICE]
            costs = np.zeros(len(choice))
            if problem.intra and size:
                costs += (
                    problem.intra.goal.sign * size / (size + 1) * (x[choice] - x_sum / size) ** 2
                )
            if problem.inter and earlier:
                costs += _inter_costs((y_sum + y[choice]) / (size + 1), means, problem.inter.goal)
            chosen = done + int(costs.argmin())
            items[done], items[chosen] = items[chosen], items[done]
            x_sum, y_sum, done = x_sum + x[items[done]], y_sum + y[items[done]], done + 1
        insort(earlier, y_sum / length)
    return Solution(items[:done], problem.lengths)


def kmeans_sessions(problem: Problem, progress: Progress) -> Solution:
    """Run k-means on both dimensions, with each cluster held to its session's length."""
    points = np.column_stack([_standard(a, problem.count) for a in (problem.intra, problem.inter)])
    random = np.random.default_rng(problem.seed)
    points += random.normal(scale=1e-6, size=points.shape)  # ties would all ask for one centre
    centres = points[random.choice(problem.count, len(problem.lengths), replace=False)]
    for _ in range(_KMEANS_ROUNDS):
        items = _assign(points, centres, problem.lengths, progress)
        solution = Solution(items, problem.lengths)
        centres = np.add.reduceat(points[items], solution.starts) / solution.lengths[:, None]
    return solution


def _standard(objective: Objective | None, count: int) -> Floats:
    """Return an objective's numbers as z-scores, or zeros if it is off."""
    line = objective.points.line() if objective else np.zeros(count)
    return np.asarray((line - line.mean()) / (line.std() or 1))


def _inter_costs(mean: Floats, earlier: Floats, goal: Goal) -> Floats:
    if goal is Goal.MAX:
        return np.asarray(-(np.maximum(mean - earlier[0], earlier[-1] - mean) ** 2))
    above = np.searchsorted(earlier, mean).clip(max=len(earlier) - 1)
    return np.asarray(np.minimum((earlier[above] - mean) ** 2, (earlier[above - 1] - mean) ** 2))


def _assign(points: Floats, centres: Floats, lengths: Ints, progress: Progress) -> Ints:
    """Assign each item to the nearest centre that has room. A centre takes its nearest first."""
    from scipy.spatial import KDTree

    room, owners = lengths.copy(), np.full(len(points), len(lengths))
    waiting = np.arange(len(points))
    while len(open_ := np.flatnonzero(room)):
        progress("Clustering")
        distances, nearest = KDTree(centres[open_]).query(points[waiting])
        order = np.argsort(distances, kind="stable")
        waiting, asked = waiting[order], open_[np.asarray(nearest)[order]]
        taken = cumcount(asked) < room[asked]
        owners[waiting[taken]] = asked[taken]
        room -= np.bincount(asked[taken], minlength=len(room))
        waiting = waiting[~taken]
    return np.argsort(owners, kind="stable")[: lengths.sum()]
