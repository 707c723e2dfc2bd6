"""Min-Intra on numbers, where the best sessions are disjoint runs of the sorted values."""

import numpy as np

from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.progress import Progress, silent
from seqdiv_gui.util.arrays import Floats, Ints, Mask, argsorted, concatenated_ranges

_MOST_CELLS = 100_000_000  # of the recurrence's table, at one byte each
_MOST_STATES = 20_000_000
_TRIALS = 100_000  # runs scored in one round of the climb
_ROUNDS = 150


def can_order_exactly(lengths: Ints, count: int) -> bool:
    """Return whether `in_any_order` tries every order of these lengths among `count` values."""
    kinds, counts = np.unique(lengths, return_counts=True)
    states = np.log(counts + 1).sum() + np.log((count - lengths.sum() + 1) * len(kinds))
    return bool(states <= np.log(_MOST_STATES))


class NumberLine:
    """Sorted values, on which any run's Intra takes constant time.

    `runs` are the runs' lengths from the lowest values up. `skips` are the numbers of unused items
    below each run, and so never fall from one run to the next.
    """

    def __init__(self, values: Floats) -> None:
        self._ranked = argsorted(values)
        centred = values[self._ranked] - values[self._ranked[len(values) // 2]]
        self._sums, self._squares = (np.concatenate([[0], np.cumsum(centred**n)]) for n in (1, 2))

    def in_turn(self, lengths: Ints, progress: Progress = silent) -> Solution:
        """Return the best runs that lie on the line in the order of `lengths`."""
        return self._solution(np.arange(len(lengths)), lengths, self._best_skips(lengths, progress))

    def in_any_order(
        self, lengths: Ints, random: np.random.Generator, progress: Progress
    ) -> Solution:
        """Return runs with the lengths in any order: exact for few, else by hill climbing."""
        kinds, counts = np.unique(lengths, return_counts=True)
        places = len(self._ranked) - lengths.sum() + 1
        if len(kinds) == 1:
            runs = lengths
        elif can_order_exactly(lengths, len(self._ranked)):
            runs = self._best_order(kinds, counts)
        else:
            runs = random.permutation(lengths)
            for _ in range(1 if places == 1 else 3):
                runs = self._climb(runs, self._best_skips(runs, progress), random, progress)
        sessions = np.empty(len(lengths), np.intp)
        sessions[np.argsort(runs, kind="stable")] = np.argsort(lengths, kind="stable")
        return self._solution(sessions, runs, self._best_skips(runs, progress))

    def _costs(self, begin: Ints | slice, end: Ints | slice, lengths: Ints | int) -> Floats:
        sums = self._sums[end] - self._sums[begin]
        return np.asarray(self._squares[end] - self._squares[begin] - sums**2 / lengths)

    def _solution(self, sessions: Ints, runs: Ints, skips: Ints) -> Solution:
        items = self._ranked[concatenated_ranges(np.cumsum(runs) - runs + skips, runs)]
        return Solution(items, runs).reordered(np.argsort(sessions))

    def _best_skips(self, runs: Ints, progress: Progress) -> Ints:
        """Return the `skips` that give the least Intra, by dynamic programming.

        Where the table would be too large, only evenly spaced counts are tried.
        """
        spare = len(self._ranked) - int(runs.sum())
        if not spare:
            return np.zeros(len(runs), np.intp)
        stride = 1 + len(runs) * spare // _MOST_CELLS
        least = np.zeros(spare // stride + 1)
        records: list[Mask] = []
        for end, length in zip(np.cumsum(runs).tolist(), runs.tolist(), strict=True):
            progress("Choosing", len(records), len(runs))
            begins, ends = (slice(at, at + spare + 1, stride) for at in (end - length, end))
            cost = least + self._costs(begins, ends, length)
            least = np.minimum.accumulate(cost)
            records.append(cost == least)

        skips = [len(least) - 1]
        for is_record in reversed(records):
            skips.append(int(np.flatnonzero(is_record[: skips[-1] + 1])[-1]))
        return np.array([stride * count for count in skips[:0:-1]])

    def _best_order(self, kinds: Ints, counts: Ints) -> Ints:
        """Return the best order of lengths, by a table of how many runs of each are placed."""
        placed = np.indices((counts + 1).tolist()).reshape(len(kinds), -1)
        strides = placed.shape[1] // np.cumprod(counts + 1)
        covered, depth = kinds @ placed, placed.sum(axis=0)
        skips = np.arange(len(self._ranked) - covered[-1] + 1)
        least = np.full((len(covered), len(skips)), np.inf)
        least[0] = 0

        def ending_with(kind: int, states: Ints) -> Floats:
            ends = covered[states, None] + skips
            before: Floats = least[states - strides[kind]]
            return before + self._costs(ends - kinds[kind], ends, kinds[kind])

        for layer in np.split(np.argsort(depth), np.cumsum(np.bincount(depth)))[1:-1]:
            for kind in range(len(kinds)):
                states = layer[placed[kind, layer] > 0]
                costs = np.minimum.accumulate(ending_with(kind, states), axis=1)
                least[states] = np.minimum(least[states], costs)

        backwards, state, most = [], len(covered) - 1, len(skips) - 1
        while state:
            options = {
                kind: ending_with(kind, np.array([state]))[0, : most + 1]
                for kind in np.flatnonzero(placed[:, state]).tolist()
            }
            kind = min(options, key=lambda kind: options[kind].min())
            backwards.append(kinds[kind])
            state, most = state - strides[kind], int(options[kind].argmin())
        return np.array(backwards[::-1])

    def _climb(
        self, runs: Ints, skips: Ints, random: np.random.Generator, progress: Progress
    ) -> Ints:
        """Try many exchanges and moves of one length, and take the best that do not overlap."""
        k = len(runs)
        places, count = np.arange(k), int(np.clip(_TRIALS // k, 8, 400))
        for done in range(_ROUNDS):
            progress("Choosing", done, _ROUNDS)
            first = random.integers(k, size=(count, 1))
            second = (first + (k ** random.random((count, 1))).astype(np.intp)) % k
            low, high = np.minimum(first, second), np.maximum(first, second)
            shift = random.integers(-1, 2, size=(count, 1))  # 0 exchanges the two ends
            inside = (places >= low) & (places <= high)
            turned = low + (places - low + shift) % (high - low + 1)
            at_ends = (shift == 0) & ((places == low) | (places == high))
            sources = np.where(at_ends, low + high - places, np.where(inside, turned, places))
            trials = np.vstack([runs[sources], runs])
            ends = np.cumsum(trials, axis=1) + skips
            totals = self._costs(ends - trials, ends, trials).sum(axis=1)

            runs, touched = runs.copy(), np.zeros(k, bool)
            for trial in np.argsort(totals)[: np.count_nonzero(totals < totals[-1])]:
                if not touched[inside[trial]].any():
                    runs[inside[trial]] = trials[trial, inside[trial]]
                    touched |= inside[trial]
        return runs
