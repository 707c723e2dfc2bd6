"""Several compositions side by side in flat arrays, so that one numpy call serves them all.

Each chain has a *slot* for every item that may move: first those in sessions, then the unused.
It has a *row* for each session, in the order of the sequence, and a last one for the unused.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from seqdiv_gui.engine.problem import Problem
from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.util.arrays import Ints, Mask


class Swaps(NamedTuple):
    """Item i, from a session's row a, changes places with item j, from any row b."""

    slot_i: Ints
    slot_j: Ints
    i: Ints
    j: Ints
    a: Ints
    b: Ints

    def take(self, which: Ints | Mask) -> "Swaps":
        return Swaps(*(array[which] for array in self))


class Chains:
    def __init__(self, problem: Problem, members: Sequence[Solution]) -> None:
        self.members = members
        self.count, self.pool = len(members), problem.count
        self.height = len(problem.lengths) + 1
        self.placed = problem.needed - len(problem.pins)
        """How many of a chain's slots are in sessions."""
        self.has_unused = problem.needed < problem.count
        self._loose = [problem.pinned_to[solution.items] < 0 for solution in members]

        self.items = np.empty((self.count, self.pool), np.intp)
        self.rows = np.empty_like(self.items)
        self.slots = np.empty_like(self.items)
        shares = np.zeros((self.count, self.height))
        for chain, (solution, loose) in enumerate(zip(members, self._loose, strict=True)):
            unused = np.ones(self.pool, bool)
            unused[solution.items] = False
            pinned = solution.items[~loose]  # stored last, where no swap is drawn
            self.items[chain] = np.concatenate([solution.items[loose], unused.nonzero()[0], pinned])
            self.rows[chain] = (chain + 1) * self.height - 1
            self.rows[chain, : self.placed] = chain * self.height + solution.session_of[loose]
            self.slots[chain, self.items[chain]] = chain * self.pool + np.arange(self.pool)
            shares[chain, :-1] = 1 / solution.lengths
        self.shares = shares.ravel()
        """For each row 1 / its length, and 0 for the unused."""

    def contents(self) -> tuple[Ints, Ints]:
        """Every item that the sessions started with, and its row."""
        rows = [
            chain * self.height + solution.session_of for chain, solution in enumerate(self.members)
        ]
        return np.concatenate([solution.items for solution in self.members]), np.concatenate(rows)

    def solution(self, chain: int, items: Ints) -> Solution:
        """The chain's sessions with these items in their slots."""
        start = self.members[chain]
        changed = start.items.copy()
        changed[self._loose[chain]] = items[: self.placed]
        return Solution(changed, start.lengths)

    def independent(self, swaps: Swaps, *, reach: bool) -> Mask:
        """Of swaps sorted best first, those that no better one interferes with.

        With `reach`, neighbouring sessions interfere too, as they do in Inter.
        """
        rank = np.arange(len(swaps.a))
        nobody = len(rank)
        claims = np.full(self.count * self.height + 1, nobody)
        np.minimum.at(claims, swaps.a, rank)
        np.minimum.at(claims, swaps.b, rank)
        unused = slice(self.height - 1, None, self.height)
        claims[unused] = nobody
        if reach:
            own = claims.copy()
            np.minimum(claims[1:], own[:-1], out=claims[1:])
            np.minimum(claims[:-1], own[1:], out=claims[:-1])
            claims[unused] = nobody
        free: Mask = (claims[swaps.a] == rank) & (claims[swaps.b] >= rank)
        if self.has_unused and len(winners := free.nonzero()[0]) > 1:
            # Two sessions may want the same unused item.
            winners = winners[swaps.slot_j[winners].argsort(kind="stable")]
            wanted = swaps.slot_j[winners]
            free[winners[1:][wanted[1:] == wanted[:-1]]] = False
        return free

    def apply(self, swaps: Swaps) -> None:
        items, slots = self.items.ravel(), self.slots.ravel()
        base = swaps.slot_i // self.pool * self.pool
        items[swaps.slot_i], items[swaps.slot_j] = swaps.j, swaps.i
        slots[base + swaps.j], slots[base + swaps.i] = swaps.slot_i, swaps.slot_j
