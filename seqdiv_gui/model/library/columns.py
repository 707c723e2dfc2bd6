"""The kinds of column. Each holds its cells' original text, and the values read from them."""

import math
import re
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import StrEnum, auto
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from seqdiv_gui.engine.features import Numbers, Points
from seqdiv_gui.model.parsing.dates import iso_date
from seqdiv_gui.model.parsing.keys import CAMELOT
from seqdiv_gui.util.arrays import Floats, Ints, Mask, concatenated_ranges
from seqdiv_gui.util.text import clock, exact_span, figure, span

_IDENTIFIER = re.compile(r"(?i:(^|[\W_])(id|index|no|nr|row)$|^#$|^column \d+$)|[a-z]ID$|Id$")

_UNIT_OF_TIME = re.compile("(?i)(min(ute)?|sec(ond)?|millisecond|hour|m)s?")
_CURRENCY = re.compile("[$€£¥₹₽₩]")

_LONGEST_WITH_SECONDS = 3600

LARGEST_NUMBER = 1e140  # the sum of the squares of larger ones could overflow

Texts = NDArray[np.object_]


class Kind(StrEnum):
    """What a column's values are."""

    NUMBER = auto()
    DURATION = auto()
    DATE = auto()
    CATEGORY = auto()
    TAGS = auto()
    KEY = auto()
    TEXT = auto()
    VECTOR = auto()


class Role(StrEnum):
    """What a column means, whatever its header calls it."""

    TITLE = auto()
    ARTIST = auto()
    ALBUM = auto()
    GENRE = auto()
    STYLE = auto()
    YEAR = auto()
    DECADE = auto()
    TEMPO = auto()
    KEY = auto()
    DURATION = auto()
    POPULARITY = auto()
    RATING = auto()
    PLAYS = auto()
    LOUDNESS = auto()
    ENERGY = auto()
    SOUND = auto()
    PATH = auto()
    REWARD = auto()
    SKILL = auto()
    CREATED = auto()


@dataclass(frozen=True, eq=False, kw_only=True)
class Column(ABC):
    """One column of a library, with a text cell for every row."""

    name: str
    """Never empty, and unique in its library."""
    header: str | None
    """The header as the source spells it, or None for a column that SeqDiv derived."""
    kind: Kind
    role: Role | None
    cells: Texts
    caveat: str = ""
    """A note for the user, shown when a recipe uses the column."""

    @property
    def is_derived(self) -> bool:
        """Whether SeqDiv made the column, which the source therefore lacks."""
        return self.header is None

    @property
    @abstractmethod
    def missing(self) -> Mask: ...

    @abstractmethod
    def value(self, row: int) -> float | str | list[str] | list[float] | None:
        """Return a row's value as JSON would hold it, or None if it is missing."""

    @property
    def spoken_name(self) -> str:
        """Its name in a sentence: "duration" if the header is only a unit, such as "minutes"."""
        is_a_unit = self.kind is Kind.DURATION and _UNIT_OF_TIME.fullmatch(self.name)
        return "duration" if is_a_unit else self.name

    @property
    def is_stand_in(self) -> bool:
        """Whether it is a copy of another column that serves as popularity."""
        return self.role is Role.POPULARITY and self.is_derived

    @property
    def cells_as_read(self) -> Texts:
        """The source's cells, without any measured or typed values."""
        return self.cells

    def shown(self, row: int) -> str:
        """Return a row's value as text for a list."""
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
        """A point for every row. The points of missing values must not be used."""

    @property
    @abstractmethod
    def identities(self) -> Floats:
        """A number for every row, equal for two rows exactly when their values are."""

    @abstractmethod
    def filled(self, rows: Mask | bool = True) -> Self:
        """Return the column with the missing values of these rows filled in.

        Numbers get the median, and labels a "(no NAME)" label. The cells are not changed.
        """


@dataclass(frozen=True, eq=False)
class Layers:
    """A column's values by origin: read from the source, measured, or typed by the user.

    Each layer has a number for every row, or NaN. Typed overrides read, which overrides measured.
    """

    cells: Texts
    read: Floats
    measured: Floats
    tried: Mask
    """Whether the row's audio was measured, even if that gave no value."""
    typed: Floats

    @cached_property
    def origins(self) -> Texts:
        """For each row "typed", "measured", or an empty text if it is as the source has it."""
        is_measured = np.isnan(self.read) & ~np.isnan(self.measured)
        which = np.where(np.isnan(self.typed), is_measured, 2)
        return np.array(["", "measured", "typed"], object)[which]


@dataclass(frozen=True, eq=False, kw_only=True)
class LayeredColumn(Dimension):
    """A column that can take measured and typed values, encoded as its `identities` are."""

    layers: Layers | None = None
    """None if no value was measured or typed."""

    @property
    def cells_as_read(self) -> Texts:
        return self.layers.cells if self.layers else self.cells

    def get_layers(self) -> Layers:
        """Return its layers, or new ones that hold only the source's values."""
        none = np.full(len(self.cells), np.nan)
        return self.layers or Layers(self.cells, self.identities, none, ~np.isnan(none), none)

    def layered(self, layers: Layers) -> Self:
        """Return the column with the values that these layers give."""
        numbers = np.where(np.isnan(layers.read), layers.measured, layers.read)
        numbers = np.where(np.isnan(layers.typed), numbers, layers.typed)
        cells, is_added = layers.cells.copy(), layers.origins != ""
        cells[is_added] = list(map(self._cell, numbers[is_added].tolist()))
        return replace(self._with_numbers(numbers), cells=cells, layers=layers)

    @abstractmethod
    def _with_numbers(self, numbers: Floats) -> Self: ...

    @abstractmethod
    def _cell(self, number: float) -> str: ...


@dataclass(frozen=True, eq=False, kw_only=True)
class NumberColumn(LayeredColumn):
    """A column of numbers, durations or dates."""

    numbers: Floats
    """NaN where missing. Durations are in seconds, and dates in days since 1970."""

    def _with_numbers(self, numbers: Floats) -> Self:
        return replace(self, numbers=numbers)

    def _cell(self, number: float) -> str:
        return f"{number:g}"

    @cached_property
    def missing(self) -> Mask:
        return np.isnan(self.numbers)

    @cached_property
    def points(self) -> Numbers:
        return Numbers.centred(self.numbers)

    @property
    def identities(self) -> Floats:
        return self.numbers

    @property
    def is_too_large(self) -> bool:
        return bool((np.abs(self.numbers) > LARGEST_NUMBER).any())

    @cached_property
    def spread(self) -> float:
        """The standard deviation."""
        known = self.numbers[~self.missing]
        scale = float(np.abs(known).max(initial=0)) or 1  # or squares could overflow
        return scale * float((known / scale).std()) if len(known) else 0

    @cached_property
    def currency(self) -> str:
        """The sign of the currency in which the source writes these amounts, if any."""
        sign = _CURRENCY.search(self.cells[int(self.missing.argmin())])
        return sign[0] if sign else ""

    def money(self, amount: float) -> str:
        """Write an amount with cents, and any fractions of them, as in "$0.05"."""
        digits = f"{abs(amount):,.4f}"
        return "-" * bool(amount < 0) + self.currency + digits[:-2] + digits[-2:].rstrip("0")

    def amount(self, number: float) -> str:
        """Format an amount in the column's unit, as in "1 h 30 min", "$0.05" or "1,250"."""
        if self.kind is Kind.DURATION:
            return (
                exact_span(round(number)) if abs(number) < _LONGEST_WITH_SECONDS else span(number)
            )
        return self.money(number) if self.currency or self.role is Role.REWARD else figure(number)

    def filled(self, rows: Mask | bool = True) -> Self:
        median = np.nanmedian(self.numbers)
        return replace(self, numbers=np.where(self.missing & rows, median, self.numbers))

    def value(self, row: int) -> float | str | None:
        number = float(self.numbers[row])
        if self.missing[row]:
            return None
        if self.kind is Kind.DATE:
            return iso_date(number)
        return int(number) if number.is_integer() and abs(number) < 2**53 else number

    def shown(self, row: int) -> str:
        if self.kind is Kind.DURATION and not self.missing[row]:
            return clock(self.numbers[row])
        return super().shown(row)


@dataclass(frozen=True, eq=False, kw_only=True)
class LabelColumn(Dimension):
    """A column of labels. A category or a key has one in a row, and tags have any number."""

    labels: tuple[str, ...]
    codes: Ints
    """Every row's indexes into `labels`, concatenated."""
    sizes: Ints
    """The number of labels in each row."""

    @cached_property
    def missing(self) -> Mask:
        return np.asarray(self.sizes == 0)

    @cached_property
    def points(self) -> Points:
        from seqdiv_gui.engine.sparse_features import Vectors  # scipy loads only when it is needed

        return Vectors.of_labels(self.codes, self.sizes)

    @cached_property
    def identities(self) -> Floats:
        hashes = np.random.default_rng(0).integers(2**40, size=len(self.labels))
        return np.bincount(self.row_of, hashes[self.codes], len(self.sizes)).astype(float)

    @cached_property
    def ranks(self) -> Ints:
        """Each label's rank by frequency, from 0 for the commonest."""
        counts = np.bincount(self.codes, minlength=len(self.labels))
        return np.argsort(np.argsort(-counts, kind="stable"))

    @cached_property
    def starts(self) -> Ints:
        """The index in `codes` at which each row's labels begin."""
        return np.cumsum(self.sizes) - self.sizes

    @cached_property
    def row_of(self) -> Ints:
        """The row of each entry of `codes`."""
        return np.repeat(np.arange(len(self.sizes)), self.sizes)

    def filled(self, rows: Mask | bool = True) -> Self:
        gaps = self.missing & rows
        return replace(
            self,
            labels=(*self.labels, f"(no {self.name})"),
            codes=np.insert(self.codes, self.starts[gaps], len(self.labels)),
            sizes=self.sizes + gaps,
        )

    def codes_of(self, row: int) -> Ints:
        return self.codes[self.starts[row] :][: self.sizes[row]]

    def codes_of_rows(self, rows: Ints) -> Ints:
        """Return the label codes of all these rows, concatenated."""
        if self.kind is not Kind.TAGS and len(self.codes) == len(self.sizes):  # one in each row
            return self.codes[rows]
        return self.codes[concatenated_ranges(self.starts[rows], self.sizes[rows])]

    def counts_in(self, rows: Ints) -> Ints:
        """Return how often each label occurs in these rows."""
        return np.bincount(self.codes_of_rows(rows), minlength=len(self.labels))

    def value(self, row: int) -> str | list[str] | None:
        labels = [self.labels[code] for code in self.codes_of(row)]
        return None if not labels else labels if self.kind is Kind.TAGS else labels[0]


@dataclass(frozen=True, eq=False, kw_only=True)
class KeyColumn(LabelColumn, LayeredColumn):
    """A column of musical keys, whose labels are their codes on the Camelot wheel."""

    @classmethod
    def empty(cls, **common: Any) -> Self:
        """Return a column without any key. `common` has the fields of `Column`."""
        sizes = np.zeros(len(common["cells"]), np.intp)
        return cls(**common, labels=(), codes=sizes[:0], sizes=sizes)

    @cached_property
    def points(self) -> Points:
        from seqdiv_gui.engine.sparse_features import Vectors

        rows = np.zeros((len(self.sizes), 3))
        rows[~self.missing] = np.array([_wheel_point(label) for label in self.labels])[self.codes]
        return Vectors.of_rows(rows)

    @cached_property
    def identities(self) -> Floats:
        """Each key's index in `CAMELOT`, NaN for a missing one, and -1 for a filled gap."""
        indexes = [CAMELOT.index(label) if label in CAMELOT else -1 for label in self.labels]
        numbers = np.full(len(self.sizes), np.nan)
        numbers[~self.missing] = np.array(indexes)[self.codes]
        return numbers

    def _with_numbers(self, numbers: Floats) -> Self:
        known = ~np.isnan(numbers)
        used, codes = np.unique(numbers[known], return_inverse=True)
        labels = tuple(map(self._cell, used.tolist()))
        return replace(self, labels=labels, codes=codes, sizes=known.astype(np.intp))

    def _cell(self, number: float) -> str:
        return CAMELOT[int(number)]


def _wheel_point(label: str) -> tuple[float, float, float]:
    """Return a key's point: neighbouring hours are 1 apart, and relative major and minor ½."""
    if label not in CAMELOT:
        return 0, 0, 0
    angle, radius = int(label[:-1]) * math.pi / 6, 0.5 / math.sin(math.pi / 12)
    return radius * math.cos(angle), radius * math.sin(angle), 0.25 if label[-1] == "B" else -0.25


def by_role(columns: Sequence[Column], role: Role) -> Column | None:
    return next((column for column in columns if column.role is role), None)


def numbers_of(columns: Sequence[Column], role: Role) -> Floats:
    """Return the numbers of a role, which are all NaN if no column of numbers has it."""
    if isinstance(column := by_role(columns, role), NumberColumn):
        return column.numbers
    return np.full(len(columns[0].cells), np.nan)


def is_identifier(name: str) -> bool:
    """Return whether a header looks like that of an ID or a row number."""
    return bool(_IDENTIFIER.search(name))


def holds_ids(column: Column) -> bool:
    """Return whether the column holds IDs. One without a header must also be numeric."""
    is_unnamed = bool(re.fullmatch(r"(?i)column \d+", column.name))
    return is_identifier(column.name) and (not is_unnamed or column.kind is Kind.NUMBER)
