"""A column: each cell's original text, beside what was read from it."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from enum import StrEnum, auto
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from seqdiv_gui.engine.arrays import Floats, Ints, Mask
from seqdiv_gui.engine.points import Numbers, Points
from seqdiv_gui.model.words import clock

Texts = NDArray[np.object_]


class Kind(StrEnum):
    NUMBER = auto()
    DURATION = auto()
    CATEGORY = auto()
    TEXT = auto()


class Role(StrEnum):
    """What a column means, whatever its header calls it."""

    TITLE = auto()
    ARTIST = auto()
    ALBUM = auto()
    GENRE = auto()
    YEAR = auto()
    DECADE = auto()
    TEMPO = auto()
    KEY = auto()
    DURATION = auto()
    POPULARITY = auto()
    LOUDNESS = auto()
    ENERGY = auto()
    PATH = auto()
    REWARD = auto()
    SKILL = auto()
    CREATED = auto()


@dataclass(frozen=True, eq=False, kw_only=True)
class Column(ABC):
    name: str
    """Never empty, and unique in its library."""
    header: str | None
    """As the source spells it, or None for a column that we derived."""
    kind: Kind
    role: Role | None
    cells: Texts
    doubt: str = ""
    """What the user should know about how it was read."""

    @property
    @abstractmethod
    def missing(self) -> Mask: ...

    @abstractmethod
    def value(self, row: int) -> float | str | None: ...

    def shown(self, row: int) -> str:
        return str(self.cells[row]).strip()


@dataclass(frozen=True, eq=False, kw_only=True)
class TextColumn(Column):
    texts: Texts

    @cached_property
    def missing(self) -> Mask:
        return np.asarray(self.texts == "")

    def value(self, row: int) -> str | None:
        return str(self.texts[row]) or None


class Dimension(Column):
    """A column on which items can be compared."""

    @property
    @abstractmethod
    def points(self) -> Points:
        """A point for every row. Those of missing values must not be used."""

    @property
    @abstractmethod
    def identities(self) -> Floats | Ints:
        """A number for every row, equal just where the values are."""

    def is_constant(self, rows: Ints) -> bool:
        return bool(np.ptp(self.identities[rows]) == 0)


@dataclass(frozen=True, eq=False, kw_only=True)
class NumberColumn(Dimension):
    numbers: Floats
    """NaN where missing. Durations are in seconds."""

    @cached_property
    def missing(self) -> Mask:
        return np.isnan(self.numbers)

    @cached_property
    def points(self) -> Numbers:
        # Centred, so that large values such as timestamps lose no precision in the scores.
        return Numbers(self.numbers - np.nanmedian(self.numbers))

    @property
    def identities(self) -> Floats:
        return self.numbers

    def value(self, row: int) -> float | None:
        number = float(self.numbers[row])
        if self.missing[row]:
            return None
        return int(number) if number.is_integer() and abs(number) < 2**53 else number

    def shown(self, row: int) -> str:
        if self.kind is Kind.DURATION and not self.missing[row]:
            return clock(self.numbers[row])
        return super().shown(row)


@dataclass(frozen=True, eq=False, kw_only=True)
class LabelColumn(Dimension):
    codes: Ints
    """Places in `labels`, and -1 where missing."""
    labels: tuple[str, ...]

    @cached_property
    def missing(self) -> Mask:
        return self.codes < 0

    @cached_property
    def points(self) -> Points:
        from seqdiv_gui.engine.vectors import Vectors  # scipy loads only when labels are used

        return Vectors.one_hot(self.codes)

    @property
    def identities(self) -> Ints:
        return self.codes

    def value(self, row: int) -> str | None:
        return None if self.missing[row] else self.labels[self.codes[row]]
