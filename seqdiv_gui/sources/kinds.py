"""Decides what kind of column some text is, and reads it as that."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np

from seqdiv_gui.engine.arrays import Floats, Ints
from seqdiv_gui.model import notation
from seqdiv_gui.model.columns import (
    Column,
    Kind,
    LabelColumn,
    NumberColumn,
    Role,
    TextColumn,
    Texts,
)
from seqdiv_gui.sources import cells
from seqdiv_gui.sources.roles import seconds_per_unit

_KIND_OF_ROLE = {
    **dict.fromkeys([Role.TITLE, Role.PATH], Kind.TEXT),
    **dict.fromkeys([Role.ARTIST, Role.ALBUM, Role.GENRE], Kind.CATEGORY),
}
_LIKELY_KIND_OF_ROLE = {
    **dict.fromkeys([Role.YEAR, Role.DECADE, Role.TEMPO, Role.REWARD], Kind.NUMBER),
    **dict.fromkeys([Role.POPULARITY, Role.LOUDNESS, Role.ENERGY], Kind.NUMBER),
    Role.DURATION: Kind.DURATION,
    Role.KEY: Kind.KEY,
}
_ZERO_IS_MISSING = {Role.YEAR, Role.DECADE, Role.TEMPO}

# NaN where a text is not of the kind.
_READERS: dict[Kind, Callable[[str], float]] = {
    Kind.NUMBER: notation.number,
    Kind.DURATION: notation.seconds,
    Kind.DATE: lambda text: notation.period(text)[0],
    Kind.KEY: lambda text: 0 if notation.camelot(text) else np.nan,
}
_TAG_HEADERS = {"tags", "labels", "topics", "categories", "moods"}
_BETWEEN_TAGS, _BETWEEN_GENRES = re.compile("[;,|]"), re.compile("[;,|/]")

_CELLS_TO_JUDGE_BY = 2000
_MOSTLY = 0.8
_FEW_LABELS = 20
_LONGEST_LABEL, _LONGEST_TAG = 80, 25
_WITH_COMMA = re.compile(r"[-+$€£]?\s?\d[\d.]*,[\d.,]*\d\s?[$€£%]?")


@dataclass(frozen=True, eq=False)
class Draft:
    """A column whose kind is not yet settled."""

    name: str
    header: str | None
    role: Role | None
    cells: Texts
    paths: Texts | None = None
    """The cells as absolute paths, in the column with that role."""

    def guess_kind(self) -> Kind:
        if self.role in _KIND_OF_ROLE:
            return Kind.TAGS if self._has_lists() else _KIND_OF_ROLE[self.role]
        if self.role in _LIKELY_KIND_OF_ROLE:
            kind = _LIKELY_KIND_OF_ROLE[self.role]
            if not len(self._sample) or self._share_read(kind) >= 0.5:
                return kind
        if not len(self._sample):
            return Kind.TEXT
        # A bare year is a number and a date, so dates must do better.
        dates_win = self._share_read(Kind.DATE) > self._share_read(Kind.NUMBER)
        for kind in [Kind.DATE] * dates_win + [Kind.NUMBER, Kind.DURATION]:
            if self._share_read(kind) >= _MOSTLY:
                return kind
        if self._has_lists():
            return Kind.TAGS

        texts, which = self._distinct
        different = len({text.casefold() for text in texts if text})
        filled = np.count_nonzero(texts[which])
        repeats = different < filled and different <= max(_FEW_LABELS, filled / 2)
        short = np.mean([len(text) for text in self._sample]) <= _LONGEST_LABEL
        words = different <= _FEW_LABELS and all(text.isalpha() for text in self._sample)
        labels = (short and (repeats or words)) or self.role is Role.SKILL
        return Kind.CATEGORY if labels else Kind.TEXT

    def read(self, kind: Kind) -> Column:
        texts, which = self._distinct
        # A program that asks for the duration must get seconds.
        role = None if self.role is Role.DURATION and kind is not Kind.DURATION else self.role
        common: dict[str, Any] = {"name": self.name, "header": self.header, "cells": self.cells}
        if kind is Kind.TEXT:
            values = texts[which] if self.paths is None else self.paths
            return TextColumn(**common, kind=kind, role=role, texts=values)
        if kind in (Kind.NUMBER, Kind.DURATION, Kind.DATE):
            return NumberColumn(**common, kind=kind, role=role, numbers=self.numbers(kind))
        if kind is Kind.KEY:
            texts = np.array(list(map(notation.camelot, texts)), object)
        labels, codes, sizes = cells.labels(
            texts, which, self._separator if kind is Kind.TAGS else None
        )
        return LabelColumn(**common, kind=kind, role=role, labels=labels, codes=codes, sizes=sizes)

    def numbers(self, kind: Kind) -> Floats:
        texts, which = self._distinct
        values = self._parse(texts, kind)
        if self.role in _ZERO_IS_MISSING:
            values[values == 0] = np.nan
        return values[which]

    def doubt(self, column: Column) -> tuple[int, str] | None:
        """What the user should know about how the column was read, and the first row concerned."""
        return self._junk(column) if column.kind in _READERS else self._commas()

    def _junk(self, column: Column) -> tuple[int, str] | None:
        texts, which = self._distinct
        gaps = np.unique(which[column.missing])
        junk = np.isnan(self._parse(texts[gaps], column.kind)) & ~cells.says_missing(texts[gaps])
        rows = np.flatnonzero(np.isin(which, gaps[junk]))
        if not len(rows):
            return None
        more = f", like {len(rows) - 1:,} more in that column" if len(rows) > 1 else ""
        return int(rows[0]), (
            f"'{texts[which[rows[0]]][:40]}' under '{self.name}' is not a {column.kind}"
            f" and counts as missing{more}."
        )

    def _commas(self) -> tuple[int, str] | None:
        texts, which = self._distinct
        commas = [text for text in self._sample if _WITH_COMMA.fullmatch(text)]
        if not commas or len(commas) / len(self._sample) + self._share_read(Kind.NUMBER) < _MOSTLY:
            return None
        return int(np.argmax(texts[which] == commas[0])), (
            f"'{self.name}' is not read as numbers because of commas such as in '{commas[0]}'."
            " Write decimal points and no thousands marks."
        )

    @cached_property
    def _distinct(self) -> tuple[Texts, Ints]:
        return cells.distinct(self.cells)

    @cached_property
    def _sample(self) -> Texts:
        """Cells that say something, from all over the column."""
        texts, which = self._distinct
        filled = which[~cells.says_missing(texts)[which]]
        return texts[filled[:: len(filled) // _CELLS_TO_JUDGE_BY + 1]]

    def _parse(self, texts: Texts, kind: Kind) -> Floats:
        read = _READERS[kind]
        if kind is Kind.DURATION:
            read = partial(notation.seconds, unit=seconds_per_unit(self.name))
        return np.fromiter(map(read, texts), float, len(texts))

    @property
    def _separator(self) -> re.Pattern[str]:
        return _BETWEEN_GENRES if self.role is Role.GENRE else _BETWEEN_TAGS

    def _has_lists(self) -> bool:
        """Unless the header speaks for tags, a comma is more likely prose, a name or a place."""
        if self.role in (Role.GENRE, Role.SKILL) or self.name.lower() in _TAG_HEADERS:
            return any(map(self._separator.search, self._distinct[0]))
        parts = [part.strip() for text in self._sample for part in re.split("[;|]", text)]
        short = bool(parts) and np.mean([len(part) for part in parts]) <= _LONGEST_TAG
        return bool(
            short
            and not self.role
            and len(parts) > max(1.3 * len(self._sample), 2 * len(set(parts)))
        )

    def _share_read(self, kind: Kind) -> float:
        return float(np.mean(~np.isnan(self._parse(self._sample, kind))))
