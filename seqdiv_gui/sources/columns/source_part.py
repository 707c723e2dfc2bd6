"""One source's part of a library: its columns with their roles, ready to parse as any kind."""

from collections.abc import Container, Iterable
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from seqdiv_gui.model.library.columns import Kind, Role
from seqdiv_gui.model.library.domain import DOMAINS, MUSIC, TASKS, Domain
from seqdiv_gui.model.library.library import matching_column
from seqdiv_gui.model.library.read_options import NO_ROLE, ReadOptions
from seqdiv_gui.model.parsing.keys import camelots
from seqdiv_gui.progress import Progress
from seqdiv_gui.sources.columns import derived, paired_columns
from seqdiv_gui.sources.columns.domain import find_non_songs, guess_domain
from seqdiv_gui.sources.columns.locale_formats import CellWarning, LocaleFormats
from seqdiv_gui.sources.columns.quantities import ZERO_IS_MISSING, parse_quantities
from seqdiv_gui.sources.columns.raw_column import Distinct, RawColumn, is_missing
from seqdiv_gui.sources.columns.roles import guess_roles, normalise_header
from seqdiv_gui.sources.paths import Locator
from seqdiv_gui.sources.reader import Table, texts
from seqdiv_gui.util.arrays import Ints, Mask
from seqdiv_gui.util.text import Noun, one_line

QUANTITIES = (Kind.NUMBER, Kind.DURATION, Kind.DATE)
"""The kinds whose values are numbers."""
_PATHS_BETWEEN_REPORTS = 2000
_FILES = Noun("file that is", "files that are")


class Values(NamedTuple):
    """A column's parsed values in factorised form: `unique[codes]` gives one for each row."""

    unique: NDArray[Any]
    """Numbers, with NaN for a missing one, or else texts."""
    codes: Ints


class SourcePart:
    """One source's table with its domain, its columns' roles, its non-songs and its warnings."""

    def __init__(self, table: Table, read_options: ReadOptions, progress: Progress) -> None:
        self.table, self._progress = table, progress
        self.warnings = list(table.warnings)
        columns = _raw_columns(table, progress)
        self.domain = self._find_domain(columns, read_options)
        self.guessed = guess_roles(columns, self.domain)
        """The columns with their guessed roles, before the user's choices are applied."""
        columns = _with_chosen_roles(self.guessed, read_options)
        self._formats = LocaleFormats(table, columns, read_options)
        self.columns = [paired_columns.join_paired(column, columns) for column in columns]
        self.non_songs: dict[int, str] = {}
        if self.domain is MUSIC:
            self.columns = derived.with_year_and_decade(self.columns, self._formats)
            self.non_songs = find_non_songs(self.columns) | dict(table.non_songs)

    def values(self, column: RawColumn, kind: Kind) -> Values:
        """Parse a column as `kind`, and record warnings about doubtful or invalid cells."""
        if kind in QUANTITIES:
            songs = self.domain is MUSIC
            numbers, cell_warnings = parse_quantities(column, kind, self._formats, songs=songs)
            self._warn(
                column, [*cell_warnings, *_unparsed_warnings(column, kind, np.isnan(numbers))]
            )
            if column.role in ZERO_IS_MISSING and kind is Kind.NUMBER:
                numbers[numbers == 0] = np.nan
            return Values(numbers, column.distinct.codes)
        if kind is Kind.KEY and column.combined:
            keys, codes = column.combined
            unparsed = np.ones(len(column.distinct.texts), bool)
            unparsed[column.distinct.codes[(keys != "")[codes]]] = False
            unparsed &= column.distinct.texts != paired_columns.NO_PITCH
            self._warn(column, _unparsed_warnings(column, kind, unparsed))
            return Values(keys, codes)
        if kind is Kind.KEY:
            keys = texts(camelots(column.distinct.texts))
            self._warn(column, _unparsed_warnings(column, kind, keys == ""))
            return Values(keys, column.distinct.codes)
        if kind is Kind.TAGS and column.role is Role.ARTIST and column.combined:
            return Values(*column.combined)
        if column.role is Role.PATH and kind is Kind.TEXT and self.paths:
            return self.paths
        return Values(*column.distinct)

    @cached_property
    def paths(self) -> Values | None:
        """The paths, absolute and as the disk spells them, or None without a path column."""
        if not (column := next((c for c in self.columns if c.role is Role.PATH), None)):
            return None
        written, codes = column.combined or column.distinct
        locator = Locator(
            self.table.source.parent, volumes=normalise_header(column.name) == "location"
        )
        paths: list[str] = []
        for start in range(0, len(written), _PATHS_BETWEEN_REPORTS):
            self._progress("Looking for the files", start, len(written))
            paths += map(locator.locate, written[start : start + _PATHS_BETWEEN_REPORTS].tolist())
        if self.domain is MUSIC and (missing := locator.missing):
            self.warnings.append(
                f"{self.table.source.name} names {_FILES.count(len(missing))} not on this computer,"
                f" such as {missing[0]}. The songs still compose, and a playlist keeps their paths."
            )
        return Values(texts(paths), codes)

    def _find_domain(self, columns: list[RawColumn], read_options: ReadOptions) -> Domain:
        """Return the domain that the user chose, or guess it and warn if the guess is doubtful."""
        if read_options.domain:
            return DOMAINS[read_options.domain]
        domain, deciding_column = guess_domain(
            _with_chosen_roles(guess_roles(columns, MUSIC), read_options)
        )
        if deciding_column:
            other = TASKS if domain is MUSIC else MUSIC
            self.warnings.append(
                f"{self.table.source.name} is read as {domain.item.many}, because of its column"
                f" '{deciding_column.name}'. If it holds {other.item.many}, say so (--domain)."
            )
        return domain

    def _warn(self, column: RawColumn, cell_warnings: Iterable[CellWarning]) -> None:
        """Record each warning, with the position and the text of its example cell."""
        unique, codes = column.distinct
        for index, message in cell_warnings:
            place = self.table.place(int(np.argmax(codes == index)))
            self.warnings.append(f"{place}: '{unique[index][:40]}' under '{column.name}' {message}")


def unique_name(name: str, place: int, taken: Container[str]) -> str:
    """Return `name`, with the column's position appended until it is not in `taken`."""
    while name in taken:
        name = f"{name} ({place})"
    return name


def _raw_columns(table: Table, progress: Progress) -> list[RawColumn]:
    """Return the table's columns under unique names, without roles."""
    columns: dict[str, RawColumn] = {}
    for index, (header, cells) in enumerate(zip(table.headers, table.columns, strict=True)):
        progress("Sorting out the columns", index, len(table.headers))
        name = unique_name(one_line(header).strip() or f"column {index + 1}", index + 1, columns)
        unit, is_list = table.units.get(index, ""), index in table.lists
        distinct = Distinct.of(cells)
        for blank in table.blanks:
            distinct.texts[distinct.texts == blank] = ""
        columns[name] = RawColumn(name, header, cells, distinct, unit=unit, is_list=is_list)
    return list(columns.values())


def _with_chosen_roles(guessed: list[RawColumn], read_options: ReadOptions) -> list[RawColumn]:
    """Apply the roles that the user chose, taking each from the column that had it."""
    roles = {column: column.role for column in guessed}
    for name, word in read_options.roles.items():
        if column := matching_column(guessed, name):
            role = None if word.lower() == NO_ROLE else Role(word.lower())
            roles = {
                other: None if current is role else current for other, current in roles.items()
            }
            roles[column] = role
    return [column.with_role(role) for column, role in roles.items()]


def _unparsed_warnings(column: RawColumn, kind: Kind, unparsed: Mask) -> list[CellWarning]:
    """Return one warning for the unparsed texts, ignoring missing-value markers such as N/A."""
    unique, codes = column.distinct
    invalid = unparsed.copy()
    invalid[unparsed] = ~is_missing(unique[unparsed])
    if not invalid.any():
        return []
    others = int(invalid[codes].sum()) - 1
    more = f", like {others:,} more in that column" if others else ""
    return [CellWarning(int(invalid.argmax()), f"is not a {kind} and counts as missing{more}.")]
