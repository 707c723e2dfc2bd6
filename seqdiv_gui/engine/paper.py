"""The paper's algorithms (its sections 3.1 to 3.3) and baselines (4.1 and 4.2.2), as printed."""

from bisect import insort
from dataclasses import dataclass
from operator import attrgetter

import numpy as np

from seqdiv_gui.engine.problem import Goal, Objective, Problem
from seqdiv_gui.engine.solution import Solution, round_robin
from seqdiv_gui.progress import Progress, silent
from seqdiv_gui.util.arrays import (
    Floats,
    Ints,
    argsorted,
    concatenated_ranges,
    cumcount,
    indices_by_value,
)

_MMR_CANDIDATES = 2048
_KMEANS_ROUNDS = 10


def ex_min_intra(values: Floats, lengths: Ints) -> Solution:
    """Minimise Intra: sort, and cut off one session after another. The highest are left over."""
    return Solution(argsorted(values)[: lengths.sum()], lengths)


def ap_max_intra(values: Floats, lengths: Ints, progress: Progress = silent) -> Solution:
    """Maximise Intra, by forming sessions whose means are all near the overall mean."""
    ranked = argsorted(values)
    k, l = len(lengths), len(values) // len(lengths)
    if lengths.max() <= l:
        slots = _merge_bins(values, ranked[: k * l].reshape(l, k), progress)
        # The variable-length form: a session that is full takes no part in later merges.
        return Solution(slots[np.arange(l) < lengths[:, None]], lengths)

    # The paper has no form for sessions longer than N / k. Those of each length get an even
    # share of the sorted items, and are then the fixed-length case.
    classes = indices_by_value(lengths)
    shares = round_robin(ranked, np.array([lengths[sessions].sum() for sessions in classes]))
    solution = Solution(np.empty(lengths.sum(), np.intp), lengths)
    for sessions, share in zip(classes, shares, strict=True):
        slots = _merge_bins(values, share.reshape(-1, len(sessions)), progress)
        positions = concatenated_ranges(solution.starts[sessions], lengths[sessions])
        solution.items[positions] = slots.ravel()
    return solution


@dataclass(slots=True)
class _Bin:
    """The paper's bin: k slots by rising sum, each a linked list of `depth` items."""

    heads: Ints
    tails: Ints
    sums: Floats
    depth: int

    @property
    def score(self) -> float:
        """The paper's Definition 1: how far a slot's mean strays from the overall mean."""
        return float(max(-self.sums[0], self.sums[-1])) / self.depth


def _merge_bins(values: Floats, layers: Ints, progress: Progress) -> Ints:
    """Run Algorithm 1: turn l rows of k sorted items into k rows of l, earliest merged first."""
    l, k = layers.shape
    centred = values[layers] - values[layers].mean()
    # Linking, where copying the slots at every merge would take time in the square of l.
    following = np.zeros(l * k, np.intp)
    places = np.arange(l * k).reshape(l, k)
    score = attrgetter("score")
    bins = sorted((_Bin(p, p, sums, 1) for p, sums in zip(places, centred, strict=True)), key=score)
    while len(bins) > 1:
        progress("Grouping", l - len(bins), l)
        shallow, deep = sorted([bins.pop(), bins.pop(0)], key=attrgetter("depth"))
        following[deep.tails[::-1]] = shallow.heads
        sums = deep.sums[::-1] + shallow.sums
        order = np.argsort(sums, kind="stable") if bins else np.arange(k)
        heads, depth = deep.heads[::-1][order], deep.depth + shallow.depth
        insort(bins, _Bin(heads, shallow.tails[order], sums[order], depth), key=score)

    places[0] = bins[0].heads
    for depth in range(1, l):
        places[depth] = following[places[depth - 1]]
    return np.asarray(layers.ravel()[places.T])


def tree_walk(means: Floats, goal: Goal, progress: Progress = silent) -> Ints:
    """Walk a spanning tree in pre-order, close the walk to a cycle and cut its worst edge."""
    children = _prim(means, goal, progress)
    walk, waiting = [], [0]
    while waiting:
        walk.append(waiting.pop())
        waiting.extend(reversed(children[walk[-1]]))
    cycle = np.array(walk)
    arriving = goal.sign * (means[cycle] - means[np.roll(cycle, 1)]) ** 2
    return np.roll(cycle, -int(arriving.argmax()))


def _prim(means: Floats, goal: Goal, progress: Progress) -> list[list[int]]:
    """Return each node's children in the cheapest spanning tree, in order of joining."""
    k = len(means)
    children: list[list[int]] = [[] for _ in range(k)]
    outside = np.ones(k, bool)
    cheapest = np.full(k, np.inf)
    parents = np.zeros(k, np.intp)
    node = 0
    for joined in range(1, k):
        progress("Ordering", joined, k)
        outside[node], cheapest[node] = False, np.inf
        costs = goal.sign * (means - means[node]) ** 2
        better = outside & (costs < cheapest)
        cheapest[better], parents[better] = costs[better], node
        node = int(cheapest.argmin())
        children[parents[node]].append(node)
    return children


def random_sessions(problem: Problem, progress: Progress) -> Solution:
    items = np.random.default_rng(problem.seed).permutation(problem.count)
    return Solution(items[: problem.needed], problem.lengths)


def similar_sessions(problem: Problem, progress: Progress) -> Solution:
    """The "no diversity" baseline: the items nearest to a random one, in random order."""
    random, objective = np.random.default_rng(problem.seed), problem.intra or problem.inter
    items = random.permutation(problem.count)
    if objective:
        gaps = objective.points.gaps(objective.points.take(items[:1]))
        items = items[np.argsort(gaps[items], kind="stable")]
    return Solution(random.permutation(items[: problem.needed]), problem.lengths)


def mmr_sessions(problem: Problem, progress: Progress) -> Solution:
    """Add one item at a time, the best by the sum of its Intra and its Inter.

    Its Inter is to the nearest earlier session when minimising, and else to the farthest. In a
    large pool each step chooses among a random part, or the time would grow with its square.
    """
    items = np.random.default_rng(problem.seed).permutation(problem.count)
    x, y = _z_scores(problem.intra, problem.count), _z_scores(problem.inter, problem.count)
    earlier: list[float] = []
    done = 0
    for length in problem.lengths.tolist():
        means, x_sum, y_sum = np.array(earlier), 0.0, 0.0
        for size in range(length):
            progress("Choosing", done, problem.needed)
            choice = items[done : done + _MMR_CANDIDATES]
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
    points = np.column_stack([_z_scores(o, problem.count) for o in (problem.intra, problem.inter)])
    random = np.random.default_rng(problem.seed)
    points += random.normal(scale=1e-6, size=points.shape)  # ties would all ask for one centre
    centres = points[random.choice(problem.count, len(problem.lengths), replace=False)]
    for _ in range(_KMEANS_ROUNDS):
        items = _assign(points, centres, problem.lengths, progress)
        solution = Solution(items, problem.lengths)
        centres = np.add.reduceat(points[items], solution.starts) / solution.lengths[:, None]
    return solution


def _z_scores(objective: Objective | None, count: int) -> Floats:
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

    room, centre_of = lengths.copy(), np.full(len(points), len(lengths))
    waiting = np.arange(len(points))
    while len(open_ := np.flatnonzero(room)):
        progress("Clustering")
        distances, nearest = KDTree(centres[open_]).query(points[waiting])
        order = np.argsort(distances, kind="stable")
        waiting, asked = waiting[order], open_[np.asarray(nearest)[order]]
        taken = cumcount(asked) < room[asked]
        centre_of[waiting[taken]] = asked[taken]
        room -= np.bincount(asked[taken], minlength=len(room))
        waiting = waiting[~taken]
    return np.argsort(centre_of, kind="stable")[: lengths.sum()]
