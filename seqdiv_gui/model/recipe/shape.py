"""A recipe's shape: how many sessions there are, how long, and which rows are fixed in them."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain
from typing import Self

import numpy as np

from seqdiv_gui.errors import RecipeError
from seqdiv_gui.model.library.domain import MUSIC, Domain
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.recipe.recipe import Recipe
from seqdiv_gui.model.rules.checks import CHECKS
from seqdiv_gui.model.rules.workers import worker_names, worker_of
from seqdiv_gui.util.arrays import Ints, Mask, cumcount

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
    pins: Sequence[tuple[int, int]]
    """Each pinned row with each of its sessions."""
    locks: Mapping[int, Sequence[int]]
    copies: int = 1
    workers: int = 1
    checks: int = 0
    """The number of checks in each session. The other fields then leave the checks out."""

    @classmethod
    def parse(cls, recipe: Recipe, library: Library) -> Self:
        item, session = library.domain.item, library.domain.session
        for index, rows in recipe.locks.items():
            if not rows or len(set(rows)) < len(rows):
                raise RecipeError(f"Locked {session} {index + 1} is empty, or repeats a {item}.")
        shape = cls(
            library.domain,
            recipe.k,
            recipe.l,
            recipe.lengths or (),
            recipe.pinned_places,
            recipe.locks,
            recipe.copies or 1,
            len(worker_names(recipe.workers)) if recipe.workers else 1,
        )
        if (last := max(shape.fixed, default=0)) >= len(library):
            raise RecipeError(f"Row {last} is pinned, but the rows end at {len(library) - 1}.")
        for (row, index), count in Counter(shape.pins).items():
            if count > 1:
                raise RecipeError(
                    f"{library.quoted(row)} is pinned in {count:,} places in {session}"
                    f" {index + 1}, which can hold it once. Release all but one."
                )
        return shape

    @cached_property
    def fixed(self) -> Mapping[int, Sequence[int]]:
        """The sessions of each row that is pinned or is in a locked session."""
        locked = ((row, index) for index, rows in self.locks.items() for row in rows)
        sessions: dict[int, list[int]] = {}
        for row, index in dict.fromkeys([*locked, *self.pins]):
            sessions.setdefault(row, []).append(index)
        return sessions

    @cached_property
    def fixed_counts(self) -> Ints:
        """How many rows are pinned or locked in each session, up to the last that has any."""
        return np.bincount(np.fromiter(chain.from_iterable(self.fixed.values()), np.intp))

    @property
    def is_default(self) -> bool:
        return not (self.k or self.l or self.lengths)

    @property
    def has_copies_or_workers(self) -> bool:
        """Whether it has several copies or workers, and so by default uses every item."""
        return self.copies > 1 or self.workers > 1

    @property
    def usual_length(self) -> int:
        """The default length without the checks, which fill at most half of a session."""
        return max(DEFAULT_LENGTH - self.checks, self.checks)

    @property
    def capacity(self) -> int | None:
        """How many items the sessions hold, if the counts say so."""
        if not (lengths := self.lengths or (self.k and self.l)):
            return None
        locked = sum(map(len, self.locks.values()))
        if isinstance(lengths, int):
            return locked + lengths * ((self.k or 0) - len(self.locks))
        return locked + sum(n for index, n in enumerate(lengths) if index not in self.locks)

    def beside_checks(self, is_check: Mask, count: int) -> Self:
        """Return the shape that is left for the other items if each session has `count` checks."""
        item, session = self.domain.item, self.domain.session
        if (shortest := min(self.lengths or [self.l or count + 1])) <= count:
            raise RecipeError(
                f"A {session} of {shortest:,} has no room for a {item} beside"
                f" {CHECKS.count(count)}. Ask for longer {session.many}, or for fewer checks.",
                "shape",
            )
        locks = {n: [row for row in rows if not is_check[row]] for n, rows in self.locks.items()}
        for index, rows in locks.items():
            if (found := len(self.locks[index]) - len(rows)) != count or not rows:
                raise RecipeError(
                    f"Locked {session} {index + 1} has {item.count(len(rows))} and"
                    f" {CHECKS.count(found)}, and needs {CHECKS.count(count)} beside its"
                    f" {item.many}. Release it."
                )
        return replace(
            self,
            l=self.l and self.l - count,
            lengths=[length - count for length in self.lengths],
            pins=[(row, index) for row, index in self.pins if not is_check[row]],
            locks=locks,
            checks=count,
        )

    def sessions_per_worker(self, sessions: int) -> int:
        """Return the number of sessions per worker that gives at least `sessions` in all."""
        return -(-sessions // self.workers)

    def session_lengths(self, available: int, skipped: int, fewest: int = 1) -> Ints:
        """Return each session's length, for a pool of `available` items, or raise `RecipeError`.

        A locked session keeps its length, whatever the counts say. A shape that gives no counts
        has at least `fewest` sessions.
        """
        k, l, given = self.k, self.l, self.lengths
        if self.is_default:
            k = None if self.has_copies_or_workers else default_shape(self.domain, available)[0]
            l = self.usual_length
            k, l = (fewest, None) if available <= (fewest - 1) * l else (k, l)
        locked = {index: len(rows) for index, rows in self.locks.items()}
        in_locked = sum(locked.values())
        least = max(len(locked) - (in_locked - available) // (l or 1), self.copies)
        count = len(given) or k or self.workers * self.sessions_per_worker(least)
        self.check_sessions_exist(count)
        free = count - len(locked)
        if given:
            each, needed = " of these lengths", sum(given) - sum(given[index] for index in locked)
        else:
            each, needed = (f" of {l + self.checks:,}", free * l) if k and l else ("", free)
        if in_locked + needed > available:
            raise self._too_few(count, each, in_locked + needed, available, skipped)

        lengths = np.array(given or [1] * count, np.intp)
        lengths[list(locked)] = list(locked.values())
        if free and not given:
            self._distribute(needed if k and l else available - in_locked, lengths)
        self._check_room_for_pins(lengths)
        return lengths

    def _distribute(self, items: int, lengths: Ints) -> None:
        """Set the lengths of the sessions that are not locked, so that they hold these items."""
        free = np.setdiff1d(np.arange(len(lengths)), list(self.locks))
        lengths[free], rest = divmod(items, len(free))
        workers = worker_of(len(lengths), self.workers)
        # The longer ones go to sessions whose pins need them, then to the workers with least.
        fits_its_pins = self._fixed_per_session(len(lengths))[free] <= lengths[free]
        free = free[np.argsort(fits_its_pins, kind="stable")]
        loads = np.bincount(workers, lengths)[workers[free]] + cumcount(workers[free])
        lengths[free[np.lexsort((loads, np.sort(fits_its_pins)))[:rest]]] += 1

    def _fixed_per_session(self, sessions: int) -> Ints:
        return np.pad(self.fixed_counts, (0, sessions - len(self.fixed_counts)))

    def initial_lengths(self, count: int, items: int, available: int, skipped: int) -> Ints:
        """Return initial lengths for free counts: about `items`, spread over `count` sessions."""
        self.check_sessions_exist(count)
        if count > available:
            raise self._too_few(count, "", count, available, skipped)
        lengths = self._fixed_per_session(count).clip(1)
        if lengths.sum() > available:
            raise self._too_few(count, "", int(lengths.sum()), available, skipped)
        unlocked = np.setdiff1d(np.arange(count), list(self.locks))
        # The shortest are filled up first.
        while len(unlocked) and (left := items - int(lengths.sum())) > 0:
            shortest = unlocked[lengths[unlocked] == lengths[unlocked].min()][:left]
            lengths[shortest] += max(left // len(unlocked), 1)
        return lengths

    def check_sessions_exist(self, count: int) -> None:
        """Refuse pins or locks in a session beyond the first `count`."""
        session = self.domain.session
        if (last := len(self.fixed_counts)) > count:
            raise RecipeError(
                f"{session.one.title()} {last} is locked or has pins, but the shape has only"
                f" {session.count(count)}. Ask for more, or release it.",
                "shape",
            )

    def _check_room_for_pins(self, lengths: Ints) -> None:
        item, session = self.domain.item, self.domain.session
        for index, count in enumerate(self.fixed_counts.tolist()):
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
        besides = " besides the checks" if self.checks else ""
        copies = f" with {self.copies:,} copies of each" if self.copies > 1 else ""
        shorter = (
            "fewer workers" if self.workers == count > 1 else f"fewer or shorter {session.many}"
        )
        return RecipeError(
            f"{session.count(count)}{each}{locks} {need} {item.count(needed)}{besides};"
            f" {there}{copies}{lacking}. Ask for {shorter}.",
            "shape",
        )
