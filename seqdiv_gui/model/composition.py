"""The answer to a recipe, as composed or as edited since."""

from dataclasses import dataclass, field
from functools import cached_property

from seqdiv_gui.engine.arrays import Floats
from seqdiv_gui.engine.groups import Groups
from seqdiv_gui.engine.problem import Goal
from seqdiv_gui.model.columns import Column, Dimension, Role
from seqdiv_gui.model.library import Library
from seqdiv_gui.model.recipe import Recipe

Rows = tuple[int, ...]


@dataclass(frozen=True)
class Session:
    key: int
    """Stays with the session when it is moved or changed."""
    rows: Rows
    name: str = ""
    """What the user called it, if anything."""


@dataclass(frozen=True)
class Skipped:
    reason: str
    rows: Rows


@dataclass(frozen=True)
class Measure:
    """An aim whose column has been found in the library."""

    goal: Goal
    column: Dimension


@dataclass(frozen=True)
class Composition:
    """Every row of the library is in exactly one of `sessions`, `unused` and `skipped`."""

    library: Library
    recipe: Recipe
    intra: Measure | None
    inter: Measure | None
    sessions: tuple[Session, ...]
    unused: Rows
    skipped: tuple[Skipped, ...]
    warnings: tuple[str, ...] = ()
    seconds: float = field(default=0, compare=False)

    def title(self, index: int) -> str:
        return self.sessions[index].name or f"{self.library.domain.session.one.title()} {index + 1}"

    @property
    def columns(self) -> list[Column]:
        """What a list shows of each item: what it is called, and why it stands where it does."""
        artist = self.library.by_role(Role.ARTIST)
        dimensions = [measure.column for measure in (self.intra, self.inter) if measure]
        return list(dict.fromkeys(filter(None, [self.library.caption, artist, *dimensions])))

    @cached_property
    def filled(self) -> list[int]:
        """The sessions that count. One that was emptied by hand is neither scored nor exported."""
        return [index for index, session in enumerate(self.sessions) if session.rows]

    @cached_property
    def groups(self) -> Groups:
        """The rows of the `filled` sessions."""
        return Groups.of([self.sessions[index].rows for index in self.filled])

    @cached_property
    def variances(self) -> Floats | None:
        """Of each `filled` session, on the Intra dimension."""
        if self.intra is None:
            return None
        return self.intra.column.points.spreads(self.groups) / self.groups.lengths

    @cached_property
    def intra_score(self) -> float | None:
        return self.intra.column.points.intra(self.groups) if self.intra else None

    @cached_property
    def inter_score(self) -> float | None:
        return self.inter.column.points.inter(self.groups) if self.inter else None

    @property
    def summary(self) -> str:
        domain, placed = self.library.domain, len(self.groups.items)
        left = {"unused": len(self.unused), "skipped": sum(len(s.rows) for s in self.skipped)}
        parts = [f"{domain.item.count(placed)} in {domain.session.count(len(self.filled))}"]
        return " · ".join(parts + [f"{count:,} {what}" for what, count in left.items() if count])
