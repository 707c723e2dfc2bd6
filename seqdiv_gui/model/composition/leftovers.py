"""The unused rows of a composition, and why the house rules keep some of them out."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from seqdiv_gui.model.composition.places import Places, Rows
from seqdiv_gui.model.rules.house import HouseRule
from seqdiv_gui.util.arrays import Ints


@dataclass(frozen=True, eq=False)
class Leftovers:
    rows: Rows
    placed: Ints
    rules: tuple[HouseRule, ...]

    @cached_property
    def keys(self) -> Ints:
        return Places(self.rows).keys

    @property
    def kept_out(self) -> dict[str, Rows]:
        """The rows that a house rule keeps out, under the first reason that applies."""
        return self._partition[0]

    @property
    def spare(self) -> Places:
        """The unused rows that no house rule keeps out."""
        return self._partition[1]

    @cached_property
    def _partition(self) -> tuple[dict[str, Rows], Places]:
        if not self.rules:
            return {}, Places(self.rows)
        rest, pool, groups = self.keys, np.append(self.placed, self.keys), {}
        for rule in self.rules:
            for reason, applies in rule.kept_out(self.placed, pool).items():
                if applies.any() and (is_out := applies[rest]).any():
                    groups[reason], rest = tuple(rest[is_out].tolist()), rest[~is_out]
        return groups, Places.from_keys(rest)
