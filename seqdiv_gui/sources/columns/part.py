"""One source's share of a library: its columns with their roles, ready to be read as any kind."""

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
from seqdiv_gui.sources.columns.locale_formats import Doubt, Habits
from seqdiv_gui.sources.columns.quantities import ZERO_IS_MISSING, read_quantities
from seqdiv_gui.sources.columns.raw_column import Distinct, Draft, says_missing
from seqdiv_gui.sources.columns.roles import bare, guess_roles
from seqdiv_gui.sources.paths import Locator
from seqdiv_gui.sources.table import Table, texts
from seqdiv_gui.util.arrays import Ints, Mask
from seqdiv_gui.util.text import Noun, one_line

QUANTITIES = (Kind.NUMBER, Kind.DURATION, Kind.DATE)
_PATHS_BETWEEN_REPORTS = 2000
_FILES = Noun("file that is", "files that are")


class Values(NamedTuple):
    different: NDArray[Any]
    """Numbers with NaN for a gap, or else texts."""
    which: Ints


class Part:
    def __init__(self, table: Table, read_options: ReadOptions, progress: Progress) -> None:
        self.table, self._progress = table, progress
        self.warnings = list(table.warnings)
        drafts = _drafts(table, progress)
        self.domain = self._find_domain(drafts, read_options)
        self.guessed = guess_roles(drafts, self.domain)
        drafts = _corrected(self.guessed, read_options)
        self._habits = Habits(table, drafts, read_options)
        self.drafts = [paired_columns.joined(draft, drafts) for draft in drafts]
        self.non_songs: dict[int, str] = {}
        if self.domain is MUSIC:
            self.drafts = derived.with_year_and_decade(self.drafts, self._habits)
            self.non_songs = find_non_songs(self.drafts) | dict(table.non_songs)

    def values(self, draft: Draft, kind: Kind) -> Values:
        if kind in QUANTITIES:
            songs = self.domain is MUSIC
            numbers, doubts = read_quantities(draft, kind, self._habits, songs=songs)
            self._tell(draft, [*doubts, *_junk(draft, kind, np.isnan(numbers))])
            if draft.role in ZERO_IS_MISSING and kind is Kind.NUMBER:
                numbers[numbers == 0] = np.nan
            return Values(numbers, draft.distinct.which)
        if kind is Kind.KEY and draft.completed:
            keys, which = draft.completed
            unread = np.ones(len(draft.distinct.texts), bool)
            unread[draft.distinct.which[(keys != "")[which]]] = False
            self._tell(
                draft,
                _junk(draft, kind, unread & (draft.distinct.texts != paired_columns.NO_PITCH)),
            )
            return Values(keys, which)
        if kind is Kind.KEY:
            keys = texts(camelots(draft.distinct.texts))
            self._tell(draft, _junk(draft, kind, keys == ""))
            return Values(keys, draft.distinct.which)
        if kind is Kind.TAGS and draft.role is Role.ARTIST and draft.completed:
            return Values(*draft.completed)
        is_path = draft.role is Role.PATH and kind is Kind.TEXT and self.paths
        return is_path or Values(*draft.distinct)

    @cached_property
    def paths(self) -> Values | None:
        """Absolute, and as the disk spells them."""
        if not (draft := next((d for d in self.drafts if d.role is Role.PATH), None)):
            return None
        written, which = draft.completed or draft.distinct
        locator = Locator(self.table.source.parent, volumes=bare(draft.name) == "location")
        paths: list[str] = []
        for start in range(0, len(written), _PATHS_BETWEEN_REPORTS):
            self._progress("Looking for the files", start, len(written))
            paths += map(locator.locate, written[start : start + _PATHS_BETWEEN_REPORTS].tolist())
        if self.domain is MUSIC and (away := locator.away):
            self.warnings.append(
                f"{self.table.source.name} names {_FILES.count(len(away))} not on this computer,"
                f" such as {away[0]}. The songs still compose, and a playlist keeps their paths."
            )
        return Values(texts(paths), which)

    def _find_domain(self, drafts: list[Draft], read_options: ReadOptions) -> Domain:
        if read_options.domain:
            return DOMAINS[read_options.domain]
        domain, doubt = guess_domain(_corrected(guess_roles(drafts, MUSIC), read_options))
        if doubt:
            other = TASKS if domain is MUSIC else MUSIC
            self.warnings.append(
                f"{self.table.source.name} is read as {domain.item.many}, because of its column"
                f" '{doubt.name}'. If it holds {other.item.many}, say so (--domain)."
            )
        return domain

    def _tell(self, draft: Draft, doubts: Iterable[Doubt]) -> None:
        different, which = draft.distinct
        for text, message in doubts:
            place = self.table.place(int(np.argmax(which == text)))
            self.warnings.append(
                f"{place}: '{different[text][:40]}' under '{draft.name}' {message}"
            )


def free_name(name: str, place: int, taken: Container[str]) -> str:
    while name in taken:
        name = f"{name} ({place})"
    return name


def _drafts(table: Table, progress: Progress) -> list[Draft]:
    drafts: dict[str, Draft] = {}
    for index, (header, cells) in enumerate(zip(table.headers, table.columns, strict=True)):
        progress("Sorting out the columns", index, len(table.headers))
        name = free_name(one_line(header).strip() or f"column {index + 1}", index + 1, drafts)
        unit, is_list = table.units.get(index, ""), index in table.lists
        distinct = Distinct.of(cells)
        for blank in table.blanks:
            distinct.texts[distinct.texts == blank] = ""
        drafts[name] = Draft(name, header, cells, distinct, unit=unit, is_list=is_list)
    return list(drafts.values())


def _corrected(guessed: list[Draft], read_options: ReadOptions) -> list[Draft]:
    roles = {draft: draft.role for draft in guessed}
    for name, word in read_options.roles.items():
        if draft := matching_column(guessed, name):
            role = None if word.lower() == NO_ROLE else Role(word.lower())
            roles = {other: None if own is role else own for other, own in roles.items()}
            roles[draft] = role
    return [draft.with_role(role) for draft, role in roles.items()]


def _junk(draft: Draft, kind: Kind, unread: Mask) -> list[Doubt]:
    different, which = draft.distinct
    junk = unread.copy()
    junk[unread] = ~says_missing(different[unread])
    if not junk.any():
        return []
    others = int(junk[which].sum()) - 1
    more = f", like {others:,} more in that column" if others else ""
    return [Doubt(int(junk.argmax()), f"is not a {kind} and counts as missing{more}.")]
