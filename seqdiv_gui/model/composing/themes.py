"""Draws the songs for Similar channels, so that each style, decade or artist gets its turn.

The scores cannot tell five styles from one style five times, and a plain draw holds too few songs
of any but the largest. So each channel gets a *theme*, one label or cluster of Intra, and the
draw holds too few songs of a theme to fill one channel more than it was given.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from seqdiv_gui.engine.constraints import Constraint, Scope
from seqdiv_gui.engine.problem import Goal, Problem
from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.util.arrays import Floats, Ints, Mask

_MOST_TRIES = 8  # themes for one channel
_SUITABLE = 0.4
"""The share of the songs, nearest to a channel's target in Inter, by which a theme is judged."""
_ON_TARGET, _SMOOTH_ENOUGH = 0.2, 0.8
"""The share of the songs that count as on target, on a curve and for a smooth Inter."""
_LEAST_OF_A_CHANNEL = 0.7
"""The share of a channel's length that the search must use of that channel's draw."""
_RARE = 0.05
"""A theme is rare below this share of the suitable songs, unless it could fill two channels."""
_RARE_FIRST_TURN, _RARE_RETURN = 1.5, 3.5
"""A rare theme waits as if it had had this many more turns."""
_CANDIDATE_FACTOR = 3
"""A channel is drawn from at least this many times its length, where its theme has them."""


class DrawResult(NamedTuple):
    channel_of: Ints
    """For each item the channel that it was drawn for, or -1."""
    example: Solution | None
    """Channels of one theme each, or None if the themes could not fill them."""

    def with_every_draw_used(self, problem: Problem) -> Problem:
        """Return the problem so that the search uses songs of every channel's draw.

        Intra comes first, and would otherwise give up a whole end of a curve for a little more
        likeness. A problem that needs no search is returned unchanged.
        """
        if not (self.example and (problem.curve or problem.needs_search)):
            return problem
        is_drawn, low = self.channel_of >= 0, np.ceil(_LEAST_OF_A_CHANNEL * self.example.lengths)
        turns = Constraint.on_labels(
            self.channel_of[is_drawn],
            is_drawn.astype(np.intp),
            low,
            problem.count,
            scope=Scope.SEQUENCE,
            is_soft=True,
        )
        return replace(problem.constrained(turns), known=self.example)


class ThemedDraw:
    """Gives each channel a theme and draws its songs. The arrays have an entry for each item."""

    def __init__(
        self,
        problem: Problem,
        themes: Ints,
        contrasts: Ints,
        dislikes: Ints,
        caps: Sequence[Constraint],
    ) -> None:
        """`contrasts` has the labels in which neighbouring channels should differ, if any.

        A *cell* is one theme with one of those labels. Items with lower `dislikes` go first.
        """
        self._problem, self._themes, self._dislikes, self._caps = problem, themes, dislikes, caps
        _, firsts, self._cells = np.unique(
            themes * (contrasts.max() + 1) + contrasts, return_index=True, return_inverse=True
        )
        self._theme_of, self._contrast_of = themes[firsts], contrasts[firsts]
        self._turns, self._contrast_turns = np.zeros((2, problem.count), np.intp)
        self._is_taken = np.zeros(problem.count, bool)
        self._overall = Counter[tuple[int, int]]()
        self._random = np.random.default_rng([problem.seed, 1])

    def draw(self, ranked: Ints) -> DrawResult:
        """Draw from these items, which are in the random order in which they should be taken."""
        problem, targets = self._problem, self._targets(ranked)
        members = [np.flatnonzero(problem.pinned_to == n).tolist() for n in range(len(targets))]
        self._take([item for items in members for item in items])
        order = np.argsort(self._random.random(len(members)) + [not items for items in members])
        channels, is_pure = [], True
        for position in order.tolist():
            length, pinned = int(problem.lengths[position]), members[position]
            queue, chosen = self._choose(ranked, targets[position], pinned, length)
            self._take(chosen)
            lead, members[position] = (chosen or pinned or [0])[0], pinned + chosen
            self._turns[self._themes[lead]] += 1
            self._contrast_turns[self._contrast_of[self._cells[lead]]] += 1
            is_pure &= len(pinned + chosen) >= length and len(set(self._themes[chosen])) <= 1
            channels.append((position, queue, self._themes[lead]))
        channel_of = np.full(problem.count, -1)
        for position, queue, theme in channels:
            items = members[position]
            is_spare = ~self._is_taken[queue] & (self._themes[queue] == theme)
            is_spare &= self._dislikes[queue] <= self._dislikes[items].max(initial=0)
            # Meeting the minutes takes more spare songs. A constraint then keeps the turns.
            room = 2 * len(items) if problem.free_counts else (len(items) - 1) // self._turns[theme]
            self._take(spare := self._fitting(queue[is_spare], items, int(room)))
            channel_of[items + spare] = position
        return DrawResult(channel_of, Solution.of(members) if is_pure else None)

    def _targets(self, ranked: Ints) -> Floats:
        """Return the value of Inter's number that would suit each channel."""
        problem, count = self._problem, len(self._problem.lengths)
        if problem.curve:
            return problem.curve.targets(problem.worker_of)
        return np.full(count, np.median(self._values[self._most_preferred(ranked)]))

    @property
    def _values(self) -> Floats:
        inter = self._problem.inter
        is_steered = inter and inter.goal is Goal.MIN
        return inter.points.line() if inter and is_steered else np.zeros(self._problem.count)

    def _most_preferred(self, items: Ints) -> Ints:
        return np.asarray(items[self._dislikes[items] == self._dislikes[items].min()])

    def _choose(
        self, ranked: Ints, target: float, pinned: list[int], length: int
    ) -> tuple[Ints, list[int]]:
        """Return the items that could join `pinned` in a channel, best first, and those that do."""
        free, count = ranked[~self._is_taken[ranked]], length - len(pinned)
        if count <= 0 or not len(free):
            return free[:0], []
        gaps, preferred = np.abs(self._values - target), self._most_preferred(free)
        shares = _ON_TARGET if self._problem.curve else _SMOOTH_ENOUGH, _SUITABLE
        on_target, suitable = np.quantile(gaps[preferred], shares)
        near, nearest = (preferred[gaps[preferred] <= most] for most in (suitable, on_target))
        cells = self._ranked_cells(free, near, nearest, pinned, count)

        def best_first(items: Ints, ranks: Ints | Mask) -> Ints:
            # Always taking a small theme's nearest songs would bring them to every shuffle.
            choice = np.sort(gaps[items])[: _CANDIDATE_FACTOR * count].max(initial=0)
            equally_near = max(on_target, min(choice, suitable))
            return items[np.lexsort((gaps[items].clip(equally_near), self._dislikes[items], ranks))]

        # The caps may leave a theme too few songs near the target, or too few at all.
        for allowed in (free[gaps[free] <= max(suitable, on_target)], free):
            for cell in cells[:_MOST_TRIES].tolist():
                queue = allowed[self._themes[allowed] == self._theme_of[cell]]
                queue = best_first(queue, self._cells[queue] != cell)
                if len(chosen := self._fitting(queue, pinned, count)) == count:
                    return queue, chosen
                if self._theme_of[cell] in self._themes[pinned] and allowed is not free:
                    break  # the theme of the pinned songs goes before the target
        queue = best_first(free, np.argsort(cells)[self._cells[free]])
        return queue, self._fitting(queue, pinned, count)

    def _ranked_cells(
        self, free: Ints, suitable: Ints, on_target: Ints, pinned: list[int], count: int
    ) -> Ints:
        """Order the cells, each a theme with one contrasting label, by their claim to a channel."""
        themes, turns = self._theme_of, self._turns[self._theme_of]
        sizes, near = (
            np.bincount(self._themes[items], minlength=themes.max() + 1)[themes]
            for items in (free, on_target)
        )
        supply = np.bincount(self._cells[suitable], minlength=len(themes))
        is_short = supply < count
        # A theme with barely enough songs would have to use the same ones in every shuffle.
        is_rare = supply < (1 + (turns > 0)) * min(2 * count, _RARE * len(suitable))
        # Metal has its ballads, but a calm channel is more at home in a calm style.
        weights = np.sqrt(supply + 1) * (near + 1) / (sizes + 1)
        keys = [
            ~np.isin(themes, self._themes[pinned]) | (sizes == 0),
            sizes < count,
            is_short,
            turns + is_rare * np.where(turns > 0, _RARE_RETURN, _RARE_FIRST_TURN),
            self._contrast_turns[self._contrast_of],
            np.where(is_short, -supply - sizes / (len(free) + 1), 0),
            np.where(turns > 0, -supply, 0),  # the largest come back first
            self._random.exponential(size=len(themes)) / weights,
        ]
        return np.lexsort(keys[::-1])

    def _fitting(self, queue: Ints, pinned: list[int], count: int) -> list[int]:
        """Return the first `count` items of the queue that the caps allow beside `pinned`."""
        counts, chosen = self._overall.copy(), list[int]()
        counts.update(self._labels(pinned, Scope.SESSION))
        for item in queue.tolist():
            if len(chosen) >= count:
                break
            labels = self._labels([item], *Scope)
            if all(counts[cap, n] < self._caps[cap].high[0, n] for cap, n in labels):
                counts.update(labels)
                chosen.append(item)
        return chosen

    def _take(self, items: list[int]) -> None:
        self._is_taken[items] = True
        self._overall.update(self._labels(items, Scope.SEQUENCE))

    def _labels(self, items: Iterable[int], *scopes: Scope) -> list[tuple[int, int]]:
        """Return each label of these items as a cap's index and the label's column in it."""
        return [
            (index, label)
            for item in items
            for index, cap in enumerate(self._caps)
            if cap.scope in scopes
            for label in cap.columns[cap.starts[item] :][: cap.sizes[item]].tolist()
        ]
