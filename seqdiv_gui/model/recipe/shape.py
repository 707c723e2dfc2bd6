"""A recipe's shape: how many sessions there are, how long, and which rows are fixed in them."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from seqdiv_gui.errors import RecipeError
from seqdiv_gui.model.library.domain import MUSIC, Domain
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.recipe.recipe import Recipe
from seqdiv_gui.util.arrays import Ints

DEFAULT_CHANNELS = 5
DEFAULT_LENGTH = 10
SESSIONS_FOR_A_PEAK = 3


def default_shape(domain: Domain, available: int) -> tuple[int | None, int]:
    """Return k and l for a recipe that gives neither. For tasks k is None, so all are used."""
    enough = available >= DEFAULT_CHANNELS * DEFAULT_LENGTH
    return DEFAULT_CHANNELS if domain is MUSIC and enough else None, DEFAULT_LENGTH


@dataclass(frozen=True, eq=False)
class Shape:
    """The counts, pins and locks of a recipe, checked against a library."""

    domain: Domain
    k: int | None
    l: int | None
    lengths: Sequence[int]
    """One for each session, or none if k and l decide."""
    pins: Mapping[int, int]
    locks: Mapping[int, Sequence[int]]
    fixed: Mapping[int, int]
    """The session of each row that is pinned or is in a locked session."""

    @classmethod
    def parse(cls, recipe: Recipe, library: Library) -> Self:
        item, session = library.domain.item, library.domain.session
        fixed: dict[int, int] = {}
        for index, rows in recipe.locks.items():
            if not rows or len(set(rows)) < len(rows) or fixed.keys() & set(rows):
                raise RecipeError(f"Locked {session} {index + 1} is empty, or repeats a {item}.")
            fixed |= dict.fromkeys(rows, index)
        for row, index in recipe.pins.items():
            if fixed.setdefault(row, index) != index:
                raise RecipeError(f"Row {row} is pinned to one {session} and locked in another.")
        if (last := max(fixed, default=0)) >= len(library):
            raise RecipeError(f"Row {last} is pinned, but the rows end at {len(library) - 1}.")
        lengths = recipe.lengths or ()
        return cls(library.domain, recipe.k, recipe.l, lengths, recipe.pins, recipe.locks, fixed)

    @property
    def is_default(self) -> bool:
        return not (self.k or self.l or self.lengths)

    def session_lengths(self, available: int, skipped: int, fewest: int = 1) -> Ints:
        """Return each session's length, for a pool of `available` items, or raise `RecipeError`.

        A locked session keeps its length, whatever the counts say. A shape that gives no counts
        has at least `fewest` sessions.
        """
        k, l, given = self.k, self.l, self.lengths
        if self.is_default:
            k, l = default_shape(self.domain, available)
            k, l = (fewest, None) if available <= (fewest - 1) * l else (k, l)
        locked = {index: len(rows) for index, rows in self.locks.items()}
        in_locked = sum(locked.values())
        count = len(given) or k or len(locked) - (in_locked - available) // (l or 1)
        self._check_sessions_exist(count)
        free = count - len(locked)
        if given:
            each, needed = " of these lengths", sum(given) - sum(given[index] for index in locked)
        else:
            each, needed = (f" of {l:,}", free * l) if k and l else ("", free)
        if in_locked + needed > available:
            raise self._too_few(count, each, in_locked + needed, available, skipped)

        lengths = np.array(given or [1] * count, np.intp)
        if free and not given:
            share, rest = divmod(needed if k and l else available - in_locked, free)
            pinned = np.bincount(np.array(list(self.pins.values()), np.intp), minlength=count)
            # Where lengths differ by one, the longer go first to sessions whose pins need them.
            indexes = np.argsort(pinned <= share, kind="stable")
            lengths[indexes[~np.isin(indexes, list(locked))]] = share + (np.arange(free) < rest)
        lengths[list(locked)] = list(locked.values())
        self._check_room_for_pins(lengths)
        return lengths

    def shared_lengths(self, count: int, items: int, available: int, skipped: int) -> Ints:
        """Return a first guess at free counts: about `items` in `count` sessions, evenly."""
        self._check_sessions_exist(count)
        if count > available:
            raise self._too_few(count, "", count, available, skipped)
        lengths = np.bincount(np.array(list(self.fixed.values()), np.intp), minlength=count).clip(1)
        if lengths.sum() > available:
            raise self._too_few(count, "", int(lengths.sum()), available, skipped)
        unlocked = np.setdiff1d(np.arange(count), list(self.locks))
        # The shortest are filled up first.
        while len(unlocked) and (left := items - int(lengths.sum())) > 0:
            shortest = unlocked[lengths[unlocked] == lengths[unlocked].min()][:left]
            lengths[shortest] += max(left // len(unlocked), 1)
        return lengths

    def _check_sessions_exist(self, count: int) -> None:
        session = self.domain.session
        if (last := max(self.fixed.values(), default=0)) >= count:
            raise RecipeError(
                f"{session.one.title()} {last + 1} is locked or has pins, but the shape has only"
                f" {session.count(count)}. Ask for more, or release it.",
                "shape",
            )

    def _check_room_for_pins(self, lengths: Ints) -> None:
        item, session = self.domain.item, self.domain.session
        for index, count in Counter(self.fixed.values()).items():
            if count > lengths[index]:
                raise RecipeError(
                    f"{item.count(count)} are pinned to {session} {index + 1}, which holds"
                    f" {lengths[index]}. Release some, or make it longer."
                )

    def _too_few(
        self, count: int, each: str, needed: int, available: int, skipped: int
    ) -> RecipeError:
        item, session = self.domain.item, self.domain.session
        locks = f", {len(self.locks):,} locked," if self.locks else ""
        need = "needs" if count == 1 else "need"
        there = "there is 1" if available == 1 else f"there are {available:,}"
        lacking = f", after skipping {skipped:,}" if skipped else ""
        return RecipeError(
            f"{session.count(count)}{each}{locks} {need} {item.count(needed)};"
            f" {there}{lacking}. Ask for fewer or shorter {session.many}.",
            "shape",
        )
