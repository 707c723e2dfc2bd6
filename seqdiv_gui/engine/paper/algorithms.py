"""The paper's algorithms: two that form sessions (sections 3.1, 3.2) and one that orders (3.3)."""

from bisect import insort
from dataclasses import dataclass
from operator import attrgetter

import numpy as np

from seqdiv_gui.engine.problem import Goal
from seqdiv_gui.engine.solution import Solution, round_robin
from seqdiv_gui.progress import Progress, silent
from seqdiv_gui.util.arrays import Floats, Ints, argsorted, concatenated_ranges, indices_by_value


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
        solution.items[concatenated_ranges(solution.starts[sessions], lengths[sessions])] = (
            slots.ravel()
        )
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
