"""`Library`: a table of songs or tasks, and how its columns are found by name."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from functools import cached_property
from pathlib import Path
from typing import Protocol, TypeVar

import numpy as np

from seqdiv_gui.errors import ColumnError
from seqdiv_gui.model.library.columns import (
    Column,
    Dimension,
    Kind,
    NumberColumn,
    Role,
    Texts,
    by_role,
)
from seqdiv_gui.model.library.domain import MUSIC, Domain
from seqdiv_gui.model.library.oddities import OddityFinder
from seqdiv_gui.model.library.read_options import ReadOptions
from seqdiv_gui.model.library.task_columns import TaskColumns
from seqdiv_gui.model.library.versions import Versions, album_codes, artist_codes, versions_of
from seqdiv_gui.util.arrays import Ints, Mask, evenly_sampled
from seqdiv_gui.util.text import examples, one_line, shortened, span

_ROWS_TO_SAMPLE = 200


@dataclass(frozen=True, eq=False)
class Library:
    """The items that were read from some sources. An item is known by its row, counted from 0."""

    name: str
    domain: Domain
    columns: tuple[Column, ...]
    sources: tuple[Path, ...] = ()
    warnings: tuple[str, ...] = ()
    read_options: ReadOptions = field(default_factory=ReadOptions)
    read_as: Mapping[str, str | int] = field(default_factory=dict)
    """The settings that its sources were read with, by their names in `ReadOptions`."""
    sheets: tuple[str, ...] = ()
    ratings: Mapping[str, float] = field(default_factory=dict)
    """The user's ratings by name. If there are any, a taste column scores each item."""
    records: Texts | None = None
    """Each item's original object as JSON text, or an empty text if it came from no JSON."""
    non_songs: Mapping[int, str] = field(default_factory=dict)
    """By row, why an item does not belong in a playlist, such as "a podcast"."""
    also_read: tuple[Path, ...] = ()
    """Other files that went into it, such as ratings. No export may replace them."""
    listed_in: Mapping[str, tuple[int, ...]] = field(default_factory=dict)
    """The rows that each exclusion file lists, by the file's name in `Recipe.exclude`."""

    def __len__(self) -> int:
        return len(self.columns[0].cells)

    def __repr__(self) -> str:
        return f"<Library {self.name}: {self.domain.item.count(len(self))}>"

    def column(self, name: str) -> Column:
        """Return the column with this name or role, or raise `ColumnError`."""
        return find_column(self.columns, name)

    def has_column(self, name: str) -> bool:
        return matching_column(self.columns, name) is not None

    def by_role(self, role: Role) -> Column | None:
        return by_role(self.columns, role)

    def having_read(self, *paths: Path) -> "Library":
        """Return the library with these files added to `also_read`."""
        files = (*self.also_read, *(path.absolute() for path in paths))
        return replace(self, also_read=tuple(dict.fromkeys(files)))

    @cached_property
    def non_songs_by_reason(self) -> dict[str, list[int]]:
        groups: dict[str, list[int]] = {}
        for row, reason in self.non_songs.items():
            groups.setdefault(reason, []).append(row)
        return groups

    @cached_property
    def is_song(self) -> Mask:
        """Which rows belong in a playlist. If every row is marked as a non-song, all do."""
        is_song = np.ones(len(self), bool)
        is_song[list(self.non_songs)] = len(self.non_songs) == len(self)
        return is_song

    @cached_property
    def versions(self) -> Versions:
        return versions_of(self.columns)

    @cached_property
    def oddities(self) -> OddityFinder:
        return OddityFinder(self.columns)

    @cached_property
    def task_columns(self) -> TaskColumns:
        return TaskColumns(self.columns)

    @cached_property
    def artist_of(self) -> Ints:
        """A code for each row's first artist, or -1 for none."""
        return artist_codes(self.columns)

    @cached_property
    def album_of(self) -> Ints:
        """A code for each row's album, or -1 for none."""
        return album_codes(self.columns)

    @property
    def dimensions(self) -> list[Dimension]:
        return [column for column in self.columns if isinstance(column, Dimension)]

    @property
    def selectable(self) -> list[Column]:
        """The columns to offer in a list: all but the empty ones and popularity's stand-in."""
        return [c for c in self.columns if not (c.is_stand_in or c.missing.all())]

    @cached_property
    def caption(self) -> Column:
        """The column that best identifies an item to a person, such as its title or text."""

        def rank(column: Column) -> tuple[bool, bool, bool]:
            cells = evenly_sampled(column.cells, _ROWS_TO_SAMPLE)
            distinct = 2 * len(set(cells)) > len(cells) and column.kind is not Kind.VECTOR
            prose = column.kind is Kind.TEXT and np.mean([c.count(" ") for c in cells]) >= 2
            title = column.role is Role.TITLE
            return distinct or (title and self.domain is MUSIC), title, bool(prose)

        return max((column for column in self.columns if not column.is_derived), key=rank)

    def path_of(self, row: int) -> str:
        """Return where an item's file is, or an empty text."""
        paths = self.by_role(Role.PATH)
        return str(paths.value(row) or "") if paths else ""

    def quoted(self, row: int) -> str:
        """Return an item's caption as a message names it: shortened, and in quotes."""
        return f"'{shortened(self.caption.shown(row), 40)}'"

    def summary(self, rows: Sequence[int] | Ints) -> str:
        """Describe these rows by their number and any total time, as in "12 songs · 45 min"."""
        text = self.domain.item.count(len(rows))
        durations = self.by_role(Role.DURATION)
        if isinstance(durations, NumberColumn):
            seconds = durations.numbers[np.asarray(rows, np.intp)]
            if (total := float(np.nansum(seconds))) > 0:
                text += f" · {'over ' if np.isnan(seconds).any() else ''}{span(total)}"
        return text


class _Named(Protocol):
    @property
    def name(self) -> str: ...
    @property
    def role(self) -> Role | None: ...


NamedT = TypeVar("NamedT", bound=_Named)


def _by_folded_name(columns: Sequence[NamedT]) -> dict[str, NamedT]:
    roles = {str(column.role): column for column in columns if column.role}
    return roles | {column.name.casefold(): column for column in reversed(columns)}


def matching_column(columns: Sequence[NamedT], name: str) -> NamedT | None:
    """Return the column with this exact name, else ignoring case, else with this role."""
    exact = {column.name: column for column in columns}.get(name.strip())
    return exact or _by_folded_name(columns).get(name.strip().casefold())


def find_column(columns: Sequence[NamedT], name: str) -> NamedT:
    """Return the `matching_column`, or raise a `ColumnError` that suggests near names."""
    if column := matching_column(columns, name):
        return column

    folded, by_folded = name.strip().casefold(), _by_folded_name(columns)
    near = get_close_matches(folded, by_folded, n=3) + [key for key in by_folded if folded in key]
    names = list(dict.fromkeys(f"'{by_folded[key].name}'" for key in near))[:3]
    if names:
        remedy = f"Did you mean {' or '.join(names)}?"
    else:
        remedy = f"The columns are {examples([column.name for column in columns], most=12)}."
    raise ColumnError(one_line(f"There is no column '{name}'. {remedy}"))
