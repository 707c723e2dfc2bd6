"""The paper's way to order sessions (its section 3.3)."""

import numpy as np

from seqdiv_gui.engine.arrays import Floats, Ints
from seqdiv_gui.engine.problem import Goal
from seqdiv_gui.progress import Progress, silent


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
    """Each node's children in the cheapest tree, in the order in which they joined it."""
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
