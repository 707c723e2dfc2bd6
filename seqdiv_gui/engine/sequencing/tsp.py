"""The travelling salesman's path through a symmetric cost matrix: Held–Karp, and 2-opt.

`classes` says what may stand where: node j may take position i if their classes are equal.
"""

import numpy as np

from seqdiv_gui.util.arrays import Floats, Ints


def held_karp(costs: Floats, classes: Ints) -> Ints:
    """Return the cheapest path. Time and memory double with each node."""
    cheapest = _cheapest(costs, classes)
    remaining = len(cheapest) - 1
    backwards = [int(cheapest[remaining].argmin())]
    while remaining := remaining ^ (1 << backwards[-1]):
        backwards.append(int((cheapest[remaining] + costs[backwards[-1]]).argmin()))
    return np.array(backwards[::-1])


def least_costs(costs: Floats, classes: Ints) -> Floats:
    """Return the cost of the cheapest path, for many matrices stacked along the last axis."""
    return np.asarray(_cheapest(costs, classes)[-1].min(axis=0))


def _cheapest(costs: Floats, classes: Ints) -> Floats:
    """Return the least cost, indexed by the set of nodes visited and the last of them."""
    k = len(costs)
    subsets = np.arange(1 << k)
    sizes = np.bitwise_count(subsets)
    cheapest = np.full((1 << k, *costs.shape[1:]), np.inf)
    firsts = np.flatnonzero(classes == classes[0])
    cheapest[1 << firsts, firsts] = 0
    for position in range(1, k):
        visited = subsets[sizes == position]
        for node in np.flatnonzero(classes == classes[position]):
            before = visited[visited & (1 << node) == 0]
            cheapest[before | (1 << node), node] = (cheapest[before] + costs[node]).min(axis=1)
    return cheapest


def improve(costs: Floats, classes: Ints, sweeps: int) -> Ints:
    """Improve the path 0, 1, 2 ... by exchanges and reversals. Its two ends stay."""
    path = np.arange(len(costs))
    may_reverse = len(np.unique(classes[1:-1])) == 1
    noise = 1e-12 * np.abs(costs).max()
    for _ in range(sweeps):
        improved = False
        for i in range(1, len(path) - 2):
            before, node, after = path[i - 1 : i + 2]
            others, nexts = path[i + 1 : -1], path[i + 2 :]
            reversals = costs[before, others] + costs[node, nexts] - costs[others, nexts]
            reversals -= costs[before, node]
            # An exchange also changes the two inner edges, unless the nodes are neighbours.
            exchanges = reversals.copy()
            exchanges[1:] += (
                costs[after, others[1:]] + costs[node, others[:-1]] - costs[others[:-1], others[1:]]
            ) - costs[node, after]
            exchanges[classes[i + 1 : -1] != classes[i]] = np.inf

            reverse = may_reverse and reversals.min() < exchanges.min()
            changes = reversals if reverse else exchanges
            if changes.min() < -noise:
                j = i + 1 + int(changes.argmin())
                moved = np.arange(i, j + 1) if reverse else np.array([i, j])
                path[moved] = path[moved[::-1]]
                improved = True
        if not improved:
            break
    return path
