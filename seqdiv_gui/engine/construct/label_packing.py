"""Min-Intra on labels: packs items of equal value into sessions, with few values in each."""

import heapq
from bisect import bisect_left, insort

import numpy as np

from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.util.arrays import Floats, Ints, argsorted, indices_by_value

MOST_SESSIONS_TO_EVOLVE = 24
_GENERATIONS = 6
_CELLS = 30_000  # of all the trials in a generation


class _Stock:
    """The items grouped by value, and the sessions that are being filled from them."""

    def __init__(self, line: Floats, lengths: Ints) -> None:
        self._ranked, self._lengths = argsorted(line), lengths
        self._ends = np.append(np.flatnonzero(np.diff(line[self._ranked])) + 1, len(line))
        sizes = np.diff(self._ends, prepend=0)
        # No more values than items can be needed, and the commonest serve best.
        self.common: list[int] = np.argsort(-sizes, kind="stable")[: lengths.sum()].tolist()
        self.left: list[int] = sizes.tolist()
        self._room: list[int] = lengths.tolist()
        self._parts: list[list[Ints]] = [[] for _ in lengths]

    def draw(self, session: int, value: int) -> None:
        """Move as many items of a value into a session as are left and fit."""
        count = min(self._room[session], self.left[value])
        self._parts[session].append(self._ranked[self._ends[value] - self.left[value] :][:count])
        self.left[value] -= count
        self._room[session] -= count

    def finish(self) -> Solution:
        """Fill the remaining room: each leftover value, largest first, goes where it fits best."""
        rests = sorted((-self.left[value], value) for value in self.common if self.left[value])
        rooms = sorted((room, session) for session, room in enumerate(self._room) if room)
        while rooms:
            _, value = heapq.heappop(rests)
            _, session = rooms.pop(min(bisect_left(rooms, (self.left[value], 0)), len(rooms) - 1))
            self.draw(session, value)
            if self.left[value]:
                heapq.heappush(rests, (-self.left[value], value))
            if self._room[session]:
                insort(rooms, (self._room[session], session))
        return Solution(
            np.concatenate([part for parts in self._parts for part in parts]), self._lengths
        )


def pack_greedily(line: Floats, lengths: Ints) -> Solution:
    """Open each session, longest first, with the value that fills most of it.

    Of those that fill it whole, the least used is taken: five artists, not one five times.
    """
    stock = _Stock(line, lengths)
    uses = dict.fromkeys(stock.common, 0)

    def rank(value: int, length: int) -> tuple[int, int, int, int]:
        return -min(stock.left[value], length), uses[value], -stock.left[value], value

    for sessions in reversed(indices_by_value(lengths)):
        length = int(lengths[sessions[0]])
        queue = sorted(rank(value, length) for value in stock.common)
        for session in sessions.tolist():
            value = queue[0][-1]
            stock.draw(session, value)
            uses[value] += 1
            heapq.heapreplace(queue, rank(value, length))
    return stock.finish()


def pack_by_evolving(line: Floats, lengths: Ints, random: np.random.Generator) -> Solution:
    """Run many greedy packings at once, each with its own biases, and breed from the best.

    Unequal lengths make this a hard puzzle, whose good answers no single swap leads to.
    """
    stock = _Stock(line, lengths)
    values = stock.common[: 3 * len(lengths)]
    sizes = np.array([stock.left[value] for value in values])
    shape = max(_CELLS // (len(values) * len(lengths)), 16), len(values), len(lengths)
    biases = random.lognormal(size=shape)
    biases[0] = 1
    for _ in range(_GENERATIONS):
        purity, steps = _try_packings(sizes, lengths, biases)
        ranked = np.argsort(-purity, kind="stable")
        best = steps[:, ranked[0]]
        parents = biases[ranked[np.arange(shape[0]) % (shape[0] // 8)]]
        biases = np.where(random.random(shape) < 0.2, random.lognormal(size=shape), parents)
        biases[0] = parents[0]
    for value, session in zip(*np.divmod(best, len(lengths)), strict=True):
        stock.draw(session, values[value])
    return stock.finish()


def _try_packings(sizes: Ints, lengths: Ints, biases: Floats) -> tuple[Floats, Ints]:
    """Pack greedily with each bias. Return the purities (Σ count² / length) and the steps taken."""
    trials = np.arange(len(biases))
    left, room = np.tile(sizes, (len(trials), 1)), np.tile(lengths, (len(trials), 1))
    weights, purity, steps = biases / lengths, np.zeros(len(trials)), []
    while np.minimum(room.max(axis=1), left.max(axis=1)).any():
        counts = np.minimum(left[:, :, None], room[:, None])
        steps.append((counts * weights).reshape(len(trials), -1).argmax(axis=1))
        value, session = np.divmod(steps[-1], len(lengths))
        count = counts[trials, value, session]
        left[trials, value] -= count
        room[trials, session] -= count
        purity += count**2 / lengths[session]
    return purity, np.array(steps)
