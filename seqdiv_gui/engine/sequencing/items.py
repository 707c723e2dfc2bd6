"""Orders items so that as few neighbours as possible have the same label."""

from collections import Counter, deque
from collections.abc import Sequence
from heapq import heapify, heappop, heappush, heapreplace

import numpy as np

from seqdiv_gui.util.arrays import Ints, Mask


def spaced(labels: Ints, lengths: Ints) -> Ints:
    """Return a permutation that keeps equal labels apart, within runs of these lengths.

    The joins between runs count too. Items keep their given order as long as the best result stays
    within reach.
    """
    order = np.arange(len(labels))
    if not (labels[1:] == labels[:-1]).any():
        return order
    starts = (np.cumsum(lengths) - lengths).tolist()
    runs = [labels[s : s + n].tolist() for s, n in zip(starts, lengths.tolist(), strict=True)]

    # A run that one label half fills must begin with it, so the run before should not end with it.
    followers: list[int | None] = [None]
    for run in reversed(runs[1:]):
        label, pressure = _pressures(run, followers[-1]).most_common(1)[0]
        followers.append(label if pressure > len(run) else None)

    before = None
    for start, run, after in zip(starts, runs, reversed(followers), strict=True):
        different = len(set(run))
        if different > 1 and (different < len(run) or run[0] == before or run[-1] == after):
            order[start : start + len(run)] = [start + n for n in _spaced_run(run, before, after)]
        before = run[order[start + len(run) - 1] - start]
    return order


def spaced_around(labels: Ints, groups: Ints, movable: Mask) -> Ints:
    """Return a permutation that moves items away from a fixed neighbour with the same label.

    The movable item changes places with the nearest of its group that leaves no equal neighbours.
    """
    order, around = np.arange(len(labels)), np.pad(labels, 1, constant_values=labels.min() - 1)
    clashes = np.flatnonzero((labels[1:] == labels[:-1]) & (movable[1:] != movable[:-1]))
    for place in (clashes + movable[clashes + 1]).tolist():
        others = np.flatnonzero(movable & (groups == groups[place]))
        for other in others[np.argsort(np.abs(others - place))][1:].tolist():
            pair = np.array([place, other]) + 1
            around[pair] = around[pair[::-1]]
            swapped = around[pair]
            if (swapped != around[pair - 1]).all() and (swapped != around[pair + 1]).all():
                order[pair - 1] = order[pair[::-1] - 1]
                break
            around[pair] = around[pair[::-1]]
    return order


def _pressures(run: Sequence[int], after: int | None) -> Counter[int]:
    """Return how many positions each label needs.

    One that needs more than are left must come next.
    """
    return Counter({label: 2 * n + (label == after) for label, n in Counter(run).items()})


def _spaced_run(run: Sequence[int], before: int | None, after: int | None) -> list[int]:
    """Return the order for one run, given the labels just before and after it."""
    pressures = _pressures(run, after)
    waiting: dict[int, deque[int]] = {label: deque() for label in pressures}
    for place, label in enumerate(run):
        waiting[label].append(place)
    urgent = [(-pressure, label) for label, pressure in pressures.items()]
    heapify(urgent)
    heads = {queue[0] for queue in waiting.values()}
    early, order = sorted(heads), list[int]()

    def earliest() -> int | None:
        while early and early[0] not in heads:
            heappop(early)
        return heappop(early) if early else None

    for left in range(len(run), 0, -1):
        while -urgent[0][0] != pressures[label := urgent[0][1]]:
            heapreplace(urgent, (-pressures[label], label))
        if pressures[label] <= left or label == before or not waiting[label]:
            first = earliest()
            assert first is not None
            label = run[first]
            if label == before and (second := earliest()) is not None:
                heappush(early, first)
                label = run[second]
        order.append(waiting[label].popleft())
        heads.remove(order[-1])
        if waiting[label]:
            heads.add(waiting[label][0])
            heappush(early, waiting[label][0])
        pressures[label] -= 2
        before = label
    return order
