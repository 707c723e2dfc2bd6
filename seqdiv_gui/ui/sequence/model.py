"""Presents a composition as lines: a heading for each section, then its items unless folded."""

from bisect import bisect_right
from collections.abc import Hashable, Sequence
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from PySide6.QtCore import QAbstractTableModel, Qt, Signal

from seqdiv_gui.model.composition.composition import Composition
from seqdiv_gui.model.composition.places import Place, Places, Rows
from seqdiv_gui.model.library.columns import Column, NumberColumn
from seqdiv_gui.ui.state.selection import Selection
from seqdiv_gui.ui.widgets.controls import tooltip
from seqdiv_gui.ui.widgets.tables import ROOT, DataRole, Index, alignment, clipped
from seqdiv_gui.util.text import one_line

Flag = Qt.ItemFlag
_FIXED = Flag.ItemIsEnabled | Flag.ItemIsSelectable
_MOVABLE = _FIXED | Flag.ItemIsDragEnabled
_RENAMABLE = _MOVABLE | Flag.ItemIsEditable


class Section(NamedTuple):
    key: Hashable
    places: Places
    session: int | None = None
    skipped_for: str = ""
    """A section that is no session and not skipped holds unused items."""
    reasons: Sequence[str] = ()
    """For unused items that the house rules keep out, each one's reason."""

    @property
    def is_set_aside(self) -> bool:
        """Whether its items are here for a reason, so that no other can join them."""
        return bool(self.skipped_for or self.reasons)

    @property
    def rows(self) -> Rows:
        return self.places.rows


class Line(NamedTuple):
    section: Section
    position: int | None
    """None for the section's heading."""


class _SessionSections(Sequence[Section]):
    """Made when asked for, since there may be 10,000 and an edit shows a few."""

    def __init__(self, composition: Composition) -> None:
        self._sessions = composition.sessions

    def __len__(self) -> int:
        return len(self._sessions)

    def __getitem__(self, index: Any) -> Any:
        session = self._sessions[index]
        return Section(session.key, session.places, int(index) % len(self))


def session_sections(composition: Composition) -> Sequence[Section]:
    return _SessionSections(composition)


def leftover_sections(composition: Composition) -> list[Section]:
    # Those with a reason come first, folded, or the long list would hide that there are any.
    skipped = [Section(s.reason, Places(s.rows), skipped_for=s.reason) for s in composition.skipped]
    groups = composition.leftovers.kept_out.items()
    kept_out = Places(tuple(chain.from_iterable(rows for _, rows in groups)))
    reasons = list(chain.from_iterable([reason] * len(rows) for reason, rows in groups))
    skipped += [Section("kept out", kept_out, reasons=reasons)] * bool(reasons)
    return [*skipped, Section(None, composition.leftovers.spare)]


class SectionModel(QAbstractTableModel):
    """It only translates. Edits go to the document and come back through `display`."""

    rename_requested = Signal(int, str)

    def __init__(self) -> None:
        super().__init__()
        self.composition: Composition
        self.columns: list[Column] = []
        self.sections: Sequence[Section] = []
        self._summaries: dict[Hashable, str] = {}
        self._starts = [0]
        self._toggled: set[Hashable] = set()

    def display(
        self, composition: Composition, sections: Sequence[Section], *, afresh: bool
    ) -> None:
        self.beginResetModel()
        self.composition, self.columns, self.sections = composition, composition.columns, sections
        self._summaries.clear()
        if afresh:
            self._toggled.clear()
        self._count_lines()
        self.endResetModel()

    def line(self, number: int) -> Line:
        index = bisect_right(self._starts, number) - 1
        offset = number - self._starts[index]
        return Line(self.sections[index], offset - 1 if offset else None)

    def lines_of(self, section: Section) -> range:
        index = self.sections.index(section) if section.session is None else section.session
        return range(self._starts[index], self._starts[index + 1])

    def lines_with(self, selection: Selection) -> list[int]:
        """What is in a folded section has none."""
        if not selection.places:
            return [self._starts[index] for index in selection.sessions]
        indexes, lines = set(self.composition.sessions_of(selection.places).tolist()), []
        for section in (
            self.sections if -1 in indexes else map(self.sections.__getitem__, sorted(indexes))
        ):
            if not self.is_folded(section):
                positions = np.flatnonzero(np.isin(section.places.keys, selection.places.keys))
                lines += (positions + self.lines_of(section).start + 1).tolist()
        return lines

    def section_of(self, place: Place) -> Section:
        if (index := self.composition.session_of(place)) is not None:
            return self.sections[index]
        return next(section for section in self.sections if place.row in section.rows)

    def is_locked(self, section: Section) -> bool:
        return section.session is not None and self.composition.sessions[section.session].locked

    def is_folded(self, section: Section) -> bool:
        return (section.key in self._toggled) != section.is_set_aside

    def set_folded(self, section: Section, folded: bool) -> None:
        if folded == self.is_folded(section) or not section.rows:
            return
        heading = self.lines_of(section).start
        begin = self.beginRemoveRows if folded else self.beginInsertRows
        end = self.endRemoveRows if folded else self.endInsertRows
        begin(ROOT, heading + 1, heading + len(section.rows))
        self._toggled ^= {section.key}
        self._count_lines()
        end()

    def title(self, section: Section) -> str:
        if section.session is not None:
            return one_line(self.composition.title(section.session))
        if section.reasons:
            return "Kept out by the house rules"
        return f"Skipped: {section.skipped_for}" if section.skipped_for else "Unused"

    def summary(self, section: Section) -> str:
        library = self.composition.library
        if not section.rows:
            return f"drag {library.domain.item.many} here"
        if section.session is None:
            return library.domain.item.count(len(section.rows))
        if section.key not in self._summaries:
            worker = self.composition.sessions[section.session].worker
            parts = worker, library.summary(section.rows)
            self._summaries[section.key] = one_line(" · ".join(filter(None, parts)))
        return self._summaries[section.key]

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self._starts[-1]

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def headerData(self, number: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation != Qt.Orientation.Horizontal or number >= len(self.columns):
            return None
        return self._cell(self.columns[number], None, role)

    def data(self, index: Index, role: int = DataRole.DisplayRole) -> Any:
        section, position = self.line(index.row())
        if role == DataRole.AccessibleTextRole and index.column() == 0:
            return self._spoken(section, position)
        if position is not None:
            return self._cell(self.columns[index.column()], section.rows[position], role)
        if role == DataRole.EditRole or (role == DataRole.DisplayRole and index.column() == 0):
            return self.title(section)
        return None

    def setData(self, index: Index, value: Any, role: int = DataRole.EditRole) -> bool:
        self.rename_requested.emit(self.line(index.row()).section.session, value)
        return True

    def flags(self, index: Index) -> Qt.ItemFlag:
        if not index.isValid():
            return Flag.ItemIsDropEnabled
        section, position = self.line(index.row())
        if position is None:
            return _FIXED if section.session is None else _RENAMABLE
        return _FIXED if section.skipped_for else _MOVABLE

    def _cell(self, column: Column, row: int | None, role: int) -> Any:
        """Of an item, or of the column's header where `row` is None."""
        if role == DataRole.TextAlignmentRole:
            return cell_alignment(column)
        if role not in (DataRole.DisplayRole, DataRole.ToolTipRole):
            return None
        text = column.name if row is None else cell_text(column, row)
        return tooltip(text) if role == DataRole.ToolTipRole and text else text

    def _spoken(self, section: Section, position: int | None) -> str:
        """With what is otherwise only drawn."""
        if position is None:
            number = "" if section.session is None else f"{section.session + 1}. "
            locked = ", locked" * self.is_locked(section)
            return f"{number}{self.title(section)}, {self.summary(section)}{locked}"
        place = section.places[position]
        words = [cell_text(self.columns[0], place.row), *section.reasons[position : position + 1]]
        return ", ".join(words + ["pinned"] * (place in self.composition.pinned))

    def _count_lines(self) -> None:
        if isinstance(self.sections, _SessionSections):
            sizes = self.composition.scores.lengths + 1
            if self._toggled:
                sizes[[section.key in self._toggled for section in self.composition.sessions]] = 1
        else:
            sizes = np.array(
                [1 + len(section.rows) * (not self.is_folded(section)) for section in self.sections]
            )
        self._starts = [0, *np.cumsum(sizes).tolist()]


def cell_text(column: Column, row: int) -> str:
    return clipped(column.shown(row))


def cell_alignment(column: Column) -> Qt.AlignmentFlag:
    return alignment(numeric=isinstance(column, NumberColumn))
