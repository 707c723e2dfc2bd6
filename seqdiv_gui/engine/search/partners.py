"""Draws swaps worth trying: mostly between items that are alike in one of the dimensions."""

import numpy as np

from seqdiv_gui.engine.features import Numbers
from seqdiv_gui.engine.problem import Goal, Problem
from seqdiv_gui.engine.search.chains import Chains, Swaps
from seqdiv_gui.engine.search.rankings import Rankings
from seqdiv_gui.util.arrays import Ints

_JUMPS = 1 << 17


class Partners:
    def __init__(self, problem: Problem, rankings: Rankings, random: np.random.Generator) -> None:
        self._random = random
        orders = rankings.intra + rankings.inter or [np.flatnonzero(problem.pinned_to < 0)]
        size = len(orders[0])
        # Each order stands twice in a row, so that a jump past its end wraps without a division.
        self._ranked = np.concatenate([order for order in orders for _ in range(2)])
        self._ranks = np.zeros((len(orders), problem.count), np.intp)
        for number, order in enumerate(orders):
            self._ranks[number, order] = 2 * number * size + np.arange(size)
        # Log-uniform: as many jumps of 1 to 10 places as of 100 to 1,000.
        jumps = ((size / 2 + 1) ** random.random(_JUMPS)).astype(np.intp)
        self._jumps = np.where(random.random(_JUMPS) < 0.5, jumps, size - jumps)
        self._which = random.integers(len(orders), size=_JUMPS) * problem.count
        self._like_a_mate = problem.similar and len(rankings.intra) > 1
        inter = problem.inter
        self._like_any = inter and inter.goal is Goal.MIN and not isinstance(inter.points, Numbers)

    def draw(self, chains: Chains, each: int) -> Swaps:
        """So many swaps for each chain. Some stay within a session, and are of no use."""
        places = self._random.integers(chains.placed, size=(chains.count, each))
        base = np.arange(chains.count)[:, None] * chains.pool
        return self.pair(chains, (places + base).ravel(), base.repeat(each))

    def pair(self, chains: Chains, slots: Ints, base: Ints | int) -> Swaps:
        items, rows = chains.items.ravel(), chains.rows.ravel()
        i = items[slots]
        # Where labels should recur, the newcomer had better resemble an item that stays.
        like = i.copy()
        if self._like_a_mate:
            like[::2] = items[slots[::2] - 1]
        if self._like_any:
            like[1::2] = i[:-1:2]
        start = int(self._random.integers(_JUMPS - len(slots)))
        part = slice(start, start + len(slots))
        j = self._ranked[self._ranks.ravel()[like + self._which[part]] + self._jumps[part]]
        others = chains.slots.ravel()[base + j]
        return Swaps(slots, others, i, j, rows[slots], rows[others])
