"""The answer to a recipe, as composed or as edited since."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.model.composition.explain import Standing, Verdict, judge_inter, judge_intra
from seqdiv_gui.model.composition.scores import SessionScores
from seqdiv_gui.model.composition.titles import content_name
from seqdiv_gui.model.library.columns import Column, Dimension, Role
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.recipe.objectives import ColumnObjective
from seqdiv_gui.model.recipe.recipe import Recipe, rule_column
from seqdiv_gui.util.arrays import Ints

Rows = tuple[int, ...]


@dataclass(frozen=True)
class Session:
    key: int
    """Stays with the session when it is moved or changed."""
    rows: Rows
    name: str = ""
    """What the user called it, if anything."""
    locked: bool = False


@dataclass(frozen=True)
class Skipped:
    reason: str
    rows: Rows


@dataclass(frozen=True)
class Composition:
    """Every row of the library is in exactly one of `sessions`, `unused` and `skipped`."""

    library: Library = field(repr=False)
    recipe: Recipe
    within: ColumnObjective | None = field(compare=False, repr=False)
    between: ColumnObjective | None = field(compare=False, repr=False)
    sessions: tuple[Session, ...]
    unused: Rows = field(repr=False)
    skipped: tuple[Skipped, ...] = field(repr=False)
    composed: Ints = field(compare=False, repr=False)
    """The items in the order that the method gave, so that a sort can be taken back."""
    pinned: frozenset[int] = field(default=frozenset(), repr=False)
    edited: bool = field(default=False, compare=False, repr=False)
    """Whether it holds work by hand that composing again would replace."""
    notes: tuple[str, ...] = ()
    """The warnings that come of the recipe."""
    seconds: float = field(default=0, compare=False)
    earlier: SessionScores | None = field(default=None, compare=False, repr=False)
    """That of the composition of which this is an edit."""

    @property
    def warnings(self) -> tuple[str, ...]:
        return self.library.warnings + self.notes

    def title(self, index: int) -> str:
        if index not in self._titles:
            own = self.sessions[index]
            self._titles[index] = (
                own.name
                or content_name(self.library, self.scored_columns, own.rows)
                or f"{self.library.domain.session.one.title()} {index + 1}"
            )
        return self._titles[index]

    @cached_property
    def _titles(self) -> dict[int, str]:
        return {}

    @property
    def scored_columns(self) -> list[Dimension]:
        return [c for own in (self.within, self.between) if own for c in own.columns]

    @property
    def columns(self) -> list[Column]:
        """What a list shows of each item: what it is called, and why it stands where it does."""
        library, recipe = self.library, self.recipe
        names = [column.name for column in self.scored_columns]
        names += [rule_column(recipe.pick), rule_column(recipe.order)]
        reasons = [library.column(name) for name in names if name and library.has_column(name)]
        artist = library.by_role(Role.ARTIST)
        return list(dict.fromkeys(filter(None, [library.caption, artist, *reasons])))

    @cached_property
    def has_names(self) -> bool:
        return any(session.name for session in self.sessions)

    @property
    def has_pins_or_locks(self) -> bool:
        """Whether anything is pinned or locked."""
        return bool(self.pinned) or any(session.locked for session in self.sessions)

    @cached_property
    def scores(self) -> SessionScores:
        return SessionScores(
            [own.rows for own in self.sessions], self.within, self.between, self.earlier
        )

    @property
    def filled(self) -> list[int]:
        """The sessions that count. One that was emptied by hand is neither scored nor exported."""
        return self.scores.filled

    @property
    def solution(self) -> Solution:
        """The rows of the `filled` sessions."""
        return self.scores.solution

    @cached_property
    def homes(self) -> Ints:
        """For each row, the index of its session, or -1."""
        homes = np.full(len(self.library), -1)
        homes[self.solution.items] = np.repeat(np.arange(len(self.sessions)), self.scores.lengths)
        return homes

    @property
    def intra(self) -> float | None:
        return float(self.scores.spreads.sum()) if self.within else None

    @property
    def inter(self) -> float | None:
        return float(self.scores.steps.sum()) if self.between else None

    @cached_property
    def verdicts(self) -> dict[str, Verdict]:
        """Under "intra" and "inter", unless that aim is off or there is nothing to compare."""
        facts = self.solution, self.library.domain
        verdicts = {
            "intra": self.within and judge_intra(self.within, self.intra or 0, *facts),
            "inter": self.between and judge_inter(self.between, self.inter or 0, *facts),
        }
        return {name: verdict for name, verdict in verdicts.items() if verdict}

    @cached_property
    def explanation(self) -> dict[str, Standing]:
        return {name: verdict.standing() for name, verdict in self.verdicts.items()}

    @property
    def sentence(self) -> str:
        """What was achieved."""
        first, *others = [verdict.clause() for verdict in self.verdicts.values()] or [""]
        return first and ", and ".join([first, *(o[0].lower() + o[1:] for o in others)]) + "."

    @property
    def summary(self) -> str:
        domain, placed = self.library.domain, len(self.solution.items)
        left = {"unused": len(self.unused), "skipped": sum(len(s.rows) for s in self.skipped)}
        parts = [f"{domain.item.count(placed)} in {domain.session.count(len(self.filled))}"]
        return " · ".join(parts + [f"{count:,} {what}" for what, count in left.items() if count])
