"""`Composition`: the answer to a recipe, as composed or as edited since."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from seqdiv_gui.engine.problem import Goal
from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.model.composition.channel_names import ChannelNames
from seqdiv_gui.model.composition.explain import Standing, Verdict, judge_inter, judge_intra
from seqdiv_gui.model.composition.fairness import Fairness, measure_fairness
from seqdiv_gui.model.composition.leftovers import Leftovers
from seqdiv_gui.model.composition.places import Place, Places, Rows
from seqdiv_gui.model.composition.scores import SessionScores
from seqdiv_gui.model.composition.titles import content_title
from seqdiv_gui.model.composition.validation import BrokenRule, RuleStatus, validate
from seqdiv_gui.model.library.columns import Column, Dimension, Kind, Role
from seqdiv_gui.model.library.domain import MUSIC
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.library.topics import TopicColumn
from seqdiv_gui.model.recipe.objectives import ColumnObjective
from seqdiv_gui.model.recipe.parsed import ParsedRecipe
from seqdiv_gui.model.recipe.recipe import Recipe
from seqdiv_gui.model.rules.balance import Balance
from seqdiv_gui.model.rules.checks import CHECKS
from seqdiv_gui.model.rules.rule import Sessions
from seqdiv_gui.util.arrays import Ints, Mask, index_of
from seqdiv_gui.util.factorize import factorized
from seqdiv_gui.util.text import uncapitalised

_MOST_NAMED_TOGETHER = 30
_MOST_BALANCED_SHOWN = 2


@dataclass(frozen=True)
class Session:
    """A channel or a batch."""

    key: int
    """Identifies the session when it is moved or changed."""
    places: Places
    name: str = ""
    """What the user called it, if anything."""
    locked: bool = False
    worker: str | None = None

    @property
    def rows(self) -> Rows:
        return self.places.rows


@dataclass(frozen=True)
class Skipped:
    """The rows that cannot take part for one reason, such as a missing value."""

    reason: str
    rows: Rows


@dataclass(frozen=True)
class Composition:
    """A sequence of sessions. Every row of the library is either placed, unused or skipped."""

    library: Library = field(repr=False)
    parsed: ParsedRecipe
    intra_objective: ColumnObjective | None = field(compare=False, repr=False)
    inter_objective: ColumnObjective | None = field(compare=False, repr=False)
    """`within` is the objective of Intra, and `between` that of Inter."""
    sessions: tuple[Session, ...]
    unused: Rows = field(repr=False)
    skipped: tuple[Skipped, ...] = field(repr=False)
    composed: Ints = field(compare=False, repr=False)
    """The place keys in the order that the method gave, so that a sort can be taken back."""
    pinned: frozenset[Place] = field(default=frozenset(), repr=False)
    edited: bool = field(default=False, compare=False, repr=False)
    """Whether it holds hand edits, which composing again would replace."""
    notes: tuple[str, ...] = ()
    """Warnings about the recipe, as opposed to the library."""
    seconds: float = field(default=0, compare=False)
    earlier_scores: SessionScores | None = field(default=None, compare=False, repr=False)
    """The scores before the latest edit, which are reused for the sessions that it left alone."""
    earlier_leftovers: Leftovers | None = field(default=None, compare=False, repr=False)
    """The leftovers before the latest edit, which are reused if it left the unused rows alone."""
    earlier_names: ChannelNames | None = field(default=None, compare=False, repr=False)
    """The channel names before the latest edit, which are reused for their cache."""

    @property
    def recipe(self) -> Recipe:
        return self.parsed.recipe

    @cached_property
    def broken_rules(self) -> list[BrokenRule]:
        if not self.parsed.conditions:
            return []
        return validate(self.parsed, self.rule_sessions, self.pool)

    @cached_property
    def rule_sessions(self) -> Sessions:
        """The `filled` sessions with their indexes and workers, as the rules check them."""
        indexes = np.array(self.filled, np.intp)
        return Sessions(self.solution.items, self.solution.lengths, indexes, self.worker_of)

    @property
    def has_workers(self) -> bool:
        return bool(self.sessions) and self.sessions[0].worker is not None

    @cached_property
    def worker_of(self) -> Ints:
        """The worker of each `filled` session, numbered from 0 in their order."""
        if not self.has_workers:
            return np.zeros(len(self.filled), np.intp)
        return factorized(np.array([self.sessions[i].worker for i in self.filled], object))[0]

    @property
    def joins(self) -> Mask:
        """For each `filled` session but the last, whether the next is the same worker's."""
        return np.asarray(np.diff(self.worker_of) == 0)

    @cached_property
    def fairness(self) -> Fairness | None:
        """How alike the batches are. Channels and an empty sequence have no such report."""
        if self.library.domain is MUSIC or not self.filled:
            return None
        return measure_fairness(self.parsed, self.rule_sessions)

    @cached_property
    def pool(self) -> Ints:
        """The placed rows, and then the unused ones."""
        return np.append(self.solution.items, self.leftovers.keys)

    @cached_property
    def leftovers(self) -> Leftovers:
        earlier, rules = self.earlier_leftovers, self.parsed.house_rules
        if earlier and earlier.rows is self.unused and earlier.rules is rules:
            return earlier
        return Leftovers(self.unused, self.solution.items, rules)

    @property
    def rules(self) -> list[RuleStatus]:
        """Every rule in force, and whether the sessions meet it."""
        broken, rules = [found.rule for found in self.broken_rules], self.parsed.conditions
        return [RuleStatus(rule.describe(), rule not in broken) for rule in rules]

    @property
    def warnings(self) -> tuple[str, ...]:
        broken = tuple(rule.message for rule in self.broken_rules)
        return broken + self._curve_warning + self.library.warnings + self.notes

    @property
    def _curve_warning(self) -> tuple[str, ...]:
        """A warning if a Similar Intra, which comes first, left nothing of the curve."""
        intra, inter, domain = self.intra_objective, self.inter_objective, self.library.domain
        if self.edited or not (intra and intra.goal is Goal.MIN and inter and inter.curve):
            return ()
        if not (verdict := self.verdicts.get("inter")) or verdict.score <= verdict.shuffled_score:
            return ()
        return (
            f"The {domain.item.many} follow the curve no better than a shuffle, since alike"
            f" {domain.session.many} come first. Ask for more of those, or turn Intra off.",
        )

    def title(self, index: int) -> str:
        """Return a session's name: the user's, else one from its contents, else its number."""
        if index not in self._titles:
            session = self.sessions[index]
            if self.library.domain is MUSIC:
                title = self.channel_names.numbered(index, session.rows)
            elif self.recipe.is_fair and not self._similar_columns:
                title = ""  # the batches are alike, so their contents would not tell them apart
            else:
                rows = [row for row in session.rows if not self.parsed.is_check[row]]
                title = content_title(self.library, self._naming_columns, rows)
            noun = self.library.domain.session.one.title()
            self._titles[index] = session.name or title or f"{noun} {index + 1}"
        return self._titles[index]

    @cached_property
    def _titles(self) -> dict[int, str]:
        """The titles so far. A few channels are named together, so that they all differ."""
        if self.library.domain is not MUSIC or len(self.sessions) > _MOST_NAMED_TOGETHER:
            return {}
        rows, names = [s.rows for s in self.sessions], [s.name for s in self.sessions]
        return dict(enumerate(self.channel_names.distinct_names(rows, names)))

    @cached_property
    def channel_names(self) -> ChannelNames:
        inputs = self.library, self._similar_columns, self.scored_columns
        earlier = self.earlier_names
        return earlier if earlier and earlier.inputs == inputs else ChannelNames(*inputs)

    @property
    def scored_columns(self) -> list[Dimension]:
        return [
            c
            for objective in (self.intra_objective, self.inter_objective)
            if objective
            for c in objective.columns
        ]

    @property
    def _naming_columns(self) -> list[Dimension]:
        """The scored columns, less any topic that a session's items are not meant to share."""
        similar = self._similar_columns
        return [c for c in self.scored_columns if c.kind is not Kind.VECTOR or c in similar]

    @property
    def _similar_columns(self) -> tuple[Dimension, ...]:
        return (
            self.intra_objective.columns
            if self.intra_objective and self.intra_objective.goal is Goal.MIN
            else ()
        )

    @property
    def columns(self) -> list[Column]:
        """The columns that a list shows: the item's caption, its artist, and what placed it."""
        library, parsed = self.library, self.parsed
        used = [*parsed.aim_columns, parsed.pick.column, parsed.order.column]
        if not parsed.aim_columns:
            used += [rule.column for rule in parsed.rules_of(Balance)][:_MOST_BALANCED_SHOWN]
        # By name, since an aim's column may have its gaps filled. Nobody can read a vector.
        as_read = [
            library.column(column.text_name if isinstance(column, TopicColumn) else column.name)
            for column in used
            if column and (column.kind is not Kind.VECTOR or isinstance(column, TopicColumn))
        ]
        artist = library.by_role(Role.ARTIST)
        return list(dict.fromkeys(filter(None, [library.caption, artist, *as_read])))

    @cached_property
    def has_names(self) -> bool:
        """Whether the user named any session."""
        return any(session.name for session in self.sessions)

    @property
    def has_pins_or_locks(self) -> bool:
        return bool(self.pinned) or any(session.locked for session in self.sessions)

    @cached_property
    def scores(self) -> SessionScores:
        rows = [session.places.rows for session in self.sessions]
        return SessionScores(
            rows,
            self.intra_objective,
            self.inter_objective,
            self.parsed.is_check,
            self.earlier_scores,
        )

    @property
    def filled(self) -> list[int]:
        """The indexes of the sessions with items. An emptied one is neither scored nor exported."""
        return self.scores.filled

    @property
    def solution(self) -> Solution:
        """The rows of the `filled` sessions, as arrays."""
        return self.scores.solution

    @cached_property
    def place_keys(self) -> Ints:
        """The key of every place in the sequence, in the order of `solution.items`."""
        keys, ends = self.solution.items.copy(), np.cumsum(self.scores.lengths)
        for index, session in enumerate(self.sessions):
            if session.places.copies:
                keys[ends[index] - len(session.places) : ends[index]] = session.places.keys
        return keys

    def sessions_of(self, places: Places) -> Ints:
        """Return the index of each place's session, or -1 for an unused or skipped item."""
        positions = index_of(places.keys, self.place_keys)
        indexes = np.searchsorted(np.cumsum(self.scores.lengths), positions, side="right")
        return np.where(positions < 0, -1, indexes)

    def session_of(self, place: Place) -> int | None:
        """Return the index of the place's session, or None for an unused or skipped item."""
        index = int(self.sessions_of(Places.of([place]))[0])
        return None if index < 0 else index

    def first_place_of(self, row: int) -> Place:
        """Return where a row first appears, in the sequence or else among the left-over items."""
        keys = self.place_keys[self.solution.items == row]
        return Place.from_key(int(keys[0])) if len(keys) else Place(row)

    def has_same_sessions(self, other: "Composition") -> bool:
        """Return whether both have the same rows in each session, in whatever order."""
        pairs = zip(self.sessions, other.sessions, strict=False)
        return self.filled == other.filled and all(
            sorted(a.rows) == sorted(b.rows) for a, b in pairs
        )

    @property
    def skipped_count(self) -> int:
        return sum(len(group.rows) for group in self.skipped)

    @property
    def intra(self) -> float | None:
        return float(self.scores.spreads.sum()) if self.intra_objective else None

    @property
    def inter(self) -> float | None:
        if self.inter_objective and (curve := self.inter_objective.curve) and self.filled:
            misses = curve.misses(self.inter_objective.points, self.scores.scored, self.worker_of)
            return float(misses.sum())
        return float(self.scores.steps[self.joins].sum()) if self.inter_objective else None

    @cached_property
    def verdicts(self) -> dict[str, Verdict]:
        """The scores in words, by "intra" and "inter". One that is off or undefined is absent."""
        scored, domain = self.scores.scored, self.library.domain
        verdicts = {
            "intra": self.intra_objective
            and judge_intra(self.intra_objective, self.intra or 0, scored, domain),
            "inter": self.inter_objective
            and judge_inter(self.inter_objective, self.inter or 0, scored, self.worker_of, domain),
        }
        return {name: verdict for name, verdict in verdicts.items() if verdict}

    @cached_property
    def explanation(self) -> dict[str, Standing]:
        return {name: verdict.standing() for name, verdict in self.verdicts.items()}

    @property
    def sentence(self) -> str:
        """Both scores in one sentence."""
        first, *others = [verdict.clause() for verdict in self.verdicts.values()] or [""]
        return first and ", and ".join([first, *map(uncapitalised, others)]) + "."

    @property
    def summary(self) -> str:
        """The counts, as in "50 songs in 5 channels · 3 unused"."""
        domain, rows = self.library.domain, np.flatnonzero(np.bincount(self.solution.items))
        checks = int(self.parsed.is_check[rows].sum())
        placed = domain.item.count(len(rows) - checks)
        placed += f" and {CHECKS.count(checks)}" * bool(checks)
        left = {"unused": len(self.unused), "skipped": self.skipped_count}
        parts = [f"{placed} in {domain.session.count(len(self.filled))}"]
        return " · ".join(parts + [f"{count:,} {what}" for what, count in left.items() if count])
