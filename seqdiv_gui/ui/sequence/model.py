"""Presents a composition as lines: a heading for each session, then its items unless folded."""

from bisect import bisect_right
from typing import Any, NamedTuple

import numpy as np
from PySide6.QtCore import QAbstractTableModel, Qt, Signal

from seqdiv_gui.model.composition.composition import Composition
from seqdiv_gui.model.composition.places import Place, Places, rows_of
from seqdiv_gui.model.library.columns import Column, NumberColumn, Role
from seqdiv_gui.model.library.overrides import stand_in_source
from seqdiv_gui.ui.sequence.cards import Cards
from seqdiv_gui.ui.state.selection import Selection
from seqdiv_gui.ui.widgets.controls import tooltip
from seqdiv_gui.ui.widgets.tables import ROOT, DataRole, Index, alignment, clipped
from seqdiv_gui.util.arrays import Ints
from seqdiv_gui.util.text import one_line, shortened

Flag = Qt.ItemFlag
MOVABLE = Flag.ItemIsEnabled | Flag.ItemIsSelectable | Flag.ItemIsDragEnabled


class Line(NamedTuple):
    session: int
    position: int | None
    """None for a heading."""
    is_worker: bool = False
    """Whether it is the heading above all of a worker's sessions, of which this is the first."""


class SequenceModel(QAbstractTableModel):
    """A view's lines. It never edits: edits go to the document, and return through `display`."""

    rename_requested = Signal(int, str)

    def __init__(self, cards: Cards, *, groups_workers: bool) -> None:
        super().__init__()
        self.cards, self._groups_workers = cards, groups_workers
        self.composition: Composition
        self.columns: list[Column] = []
        self._summaries: dict[Line, str] = {}
        self._starts = [0]
        """The first line of each session, which may be its worker's heading, and then the end."""
        self._begins_a_worker: Ints = np.zeros(0, np.intp)
        self._folded: set[int] = set()

    def display(self, composition: Composition, *, afresh: bool) -> None:
        self.beginResetModel()
        self.composition, library = composition, composition.library
        columns = (stand_in_source(library, column) for column in composition.columns)
        self.columns = list(dict.fromkeys([*columns, *self.cards.chosen_columns]))
        self._summaries.clear()
        if afresh:
            self._folded.clear()
        self._begins_a_worker = np.zeros(len(composition.sessions), np.intp)
        if self._groups_workers and composition.has_workers:
            workers = np.array([None, *(s.worker for s in composition.sessions)], object)
            self._begins_a_worker += workers[1:] != workers[:-1]
        self._count_lines()
        self.endResetModel()

    def line(self, number: int) -> Line:
        session = bisect_right(self._starts, number) - 1
        offset = number - self.lines_of(session).start
        return Line(session, offset - 1 if offset > 0 else None, offset < 0)

    def lines_of(self, session: int) -> range:
        """Return a session's lines, from its heading."""
        return range(
            self._starts[session] + int(self._begins_a_worker[session]), self._starts[session + 1]
        )

    def places_of(self, session: int) -> Places:
        return self.composition.sessions[session].places

    def place_at(self, number: int) -> Place | None:
        session, position, _ = self.line(number)
        return None if position is None else self.places_of(session)[position]

    def lines_with(self, selection: Selection) -> list[int]:
        """Return the lines of a selection. What is folded away or in no session has none."""
        if not selection.places:
            return [self.lines_of(session).start for session in selection.sessions]
        lines: list[int] = []
        for session in selection.touched_sessions(self.composition):
            if not self.is_folded(session):
                positions = np.flatnonzero(
                    np.isin(self.places_of(session).keys, selection.places.keys)
                )
                lines += (positions + self.lines_of(session).start + 1).tolist()
        return lines

    def is_folded(self, session: int) -> bool:
        return self.composition.sessions[session].key in self._folded

    def set_folded(self, sessions: list[int], folded: bool) -> None:
        for session in sessions:
            if folded != self.is_folded(session) and (count := len(self.places_of(session))):
                heading = self.lines_of(session).start
                begin = self.beginRemoveRows if folded else self.beginInsertRows
                end = self.endRemoveRows if folded else self.endInsertRows
                begin(ROOT, heading + 1, heading + count)
                self._folded ^= {self.composition.sessions[session].key}
                self._count_lines()
                end()

    def title(self, heading: Line) -> str:
        worker = self.composition.sessions[heading.session].worker
        return one_line(
            str(worker) if heading.is_worker else self.composition.title(heading.session)
        )

    def summary(self, heading: Line) -> str:
        if heading not in self._summaries:
            self._summaries[heading] = one_line(" · ".join(filter(None, self._facts(heading))))
        return self._summaries[heading]

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self._starts[-1]

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def headerData(self, number: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation != Qt.Orientation.Horizontal or number >= len(self.columns):
            return None
        if role == DataRole.TextAlignmentRole:
            return cell_alignment(self.columns[number])
        return one_line(self.columns[number].name) if role == DataRole.DisplayRole else None

    def data(self, index: Index, role: int = DataRole.DisplayRole) -> Any:
        line, place = self.line(index.row()), self.place_at(index.row())
        if role == DataRole.AccessibleTextRole and index.column() == 0:
            return self._spoken(line, place)
        if place is None:
            if role == DataRole.ToolTipRole:
                return tooltip(f"{self.title(line)}\n{self.summary(line)}")
            has_text = role == DataRole.EditRole or (
                role == DataRole.DisplayRole and not index.column()
            )
            return self.title(line) if has_text else None
        if role == DataRole.ToolTipRole:
            return item_tooltip(self.columns, place.row)
        return (
            clipped(self.columns[index.column()].shown(place.row))
            if role == DataRole.DisplayRole
            else None
        )

    def setData(self, index: Index, value: Any, role: int = DataRole.EditRole) -> bool:
        self.rename_requested.emit(self.line(index.row()).session, value)
        return True

    def flags(self, index: Index) -> Qt.ItemFlag:
        if not index.isValid():
            return Flag.ItemIsDropEnabled
        line = self.line(index.row())
        if line.is_worker:
            return Flag.ItemIsEnabled | Flag.ItemIsSelectable
        return MOVABLE | Flag.ItemIsEditable if line.position is None else MOVABLE

    def _facts(self, heading: Line) -> list[str | None]:
        library, sessions = self.composition.library, self.composition.sessions
        first, keys = sessions[heading.session], self.places_of(heading.session).keys
        facts = [None if self._groups_workers else first.worker]
        if heading.is_worker:
            theirs = [session for session in sessions if session.worker == first.worker]
            keys = np.concatenate([session.places.keys for session in theirs])
            facts.append(library.domain.session.count(len(theirs)))
        if not len(keys):
            return [*facts, f"drag {library.domain.item.many} here"]
        facts.append(library.summary(rows := rows_of(keys)))
        rewards = library.by_role(Role.REWARD)
        if isinstance(rewards, NumberColumn) and not rewards.missing[rows].all():
            pay = rewards.amount(float(np.nansum(rewards.numbers[rows])))
            facts.append(pay if rewards.currency else f"{rewards.name} {pay}")
        return facts

    def _spoken(self, line: Line, place: Place | None) -> str:
        if place is not None:
            return ", ".join([clipped(self.columns[0].shown(place.row)), *self.cards.spoken(place)])
        if line.is_worker:
            return f"{self.title(line)}, {self.summary(line)}"
        locked = ", locked" * self.composition.sessions[line.session].locked
        return f"{line.session + 1}. {self.title(line)}, {self.summary(line)}{locked}"

    def _count_lines(self) -> None:
        sizes = self.composition.scores.lengths + 1
        if self._folded:
            sizes[[session.key in self._folded for session in self.composition.sessions]] = 1
        self._starts = [0, *np.cumsum(sizes + self._begins_a_worker).tolist()]


def item_tooltip(columns: list[Column], row: int) -> str:
    caption, *others = columns
    cells = (f"{c.name}: {shortened(c.shown(row), 200)}" for c in others if not c.missing[row])
    return tooltip("\n".join([clipped(caption.shown(row)), *cells]))


def cell_alignment(column: Column) -> Qt.AlignmentFlag:
    return alignment(numeric=isinstance(column, NumberColumn))
