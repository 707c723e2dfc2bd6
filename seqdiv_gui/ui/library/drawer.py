"""The drawer beside the sequence: the library and the unused items, to search and to drag from."""

from typing import Any

import numpy as np
from PySide6.QtCore import (
    QAbstractListModel,
    QItemSelectionModel,
    QLine,
    QPoint,
    QRect,
    Qt,
    QTimer,
    Signal,
)
from PySide6.QtGui import QAction, QHideEvent, QPainter, QPaintEvent, QShowEvent
from PySide6.QtWidgets import QFrame, QVBoxLayout, QWidget

from seqdiv_gui.model.composing.pool import reason_in_words
from seqdiv_gui.model.composition.composition import Composition
from seqdiv_gui.model.composition.places import Place, Places
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.library.search import LibrarySearch
from seqdiv_gui.ui.sequence.cards import Cards
from seqdiv_gui.ui.sequence.dragging import DraggableView, Target, is_in_spans
from seqdiv_gui.ui.sequence.model import MOVABLE, item_tooltip
from seqdiv_gui.ui.state.document import has_same_items
from seqdiv_gui.ui.state.jobs import Jobs
from seqdiv_gui.ui.state.selection import Selection
from seqdiv_gui.ui.widgets.controls import (
    Combo,
    action_button,
    button,
    flush_row,
    icon_button,
    label,
)
from seqdiv_gui.ui.widgets.tables import ROOT, DataRole, Index, Table, clipped
from seqdiv_gui.util.arrays import Ints
from seqdiv_gui.util.text import one_line

_ALL, _UNUSED, _SPARE = "all", "unused", "Unused: not needed"
_MS_AFTER_A_KEY = 120


class DrawerModel(QAbstractListModel):
    """Some rows of the library, each with where it is or why it is not in the sequence."""

    def __init__(self, cards: Cards) -> None:
        super().__init__()
        self._cards = cards
        self.rows: Ints = np.zeros(0, np.intp)
        self.groups: dict[str, Ints] = {}
        """The rows that are in no session, by their reason."""
        self._group_of = self._key_of = self._session_of = self.rows

    def regroup(self, composition: Composition) -> None:
        """Find each row's session, or the group that says why it has none."""
        leftovers, count = composition.leftovers, len(composition.library)
        self.groups = {_SPARE: leftovers.spare.keys}
        self.groups |= {
            f"Kept out: {why}": Places(rows).keys for why, rows in leftovers.kept_out.items()
        }
        for group in composition.skipped:
            why = reason_in_words(composition.parsed, group)
            self.groups[f"Skipped: {why}"] = Places(group.rows).keys
        self._group_of, self._key_of = np.full(count, -1), np.arange(count)
        for number, rows in enumerate(self.groups.values()):
            self._group_of[rows] = number
        # Backwards, so that a row with copies ends up with its first.
        placed, self._session_of = composition.solution, np.zeros(count, np.intp)
        self._key_of[placed.items[::-1]] = composition.place_keys[::-1]
        filled = np.array(composition.filled, np.intp)
        self._session_of[placed.items[::-1]] = filled[placed.session_of[::-1]]

    def display(self, rows: Ints) -> None:
        self.beginResetModel()
        self.rows = rows
        self.endResetModel()

    def place_keys(self, lines: slice) -> Ints:
        return self._key_of[self.rows[lines]]

    def place(self, line: int) -> Place:
        return Place.from_key(int(self._key_of[self.rows[line]]))

    def whereabouts(self, line: int) -> str:
        row, composition = self.rows[line], self._cards.composition
        if (group := self._group_of[row]) >= 0:
            return one_line(list(self.groups)[group])
        index = int(self._session_of[row])
        names = f"{composition.library.domain.session} {index + 1}", composition.title(index)
        return one_line(f"In {names[0]}" + f", {names[1]}" * (names[1].lower() != names[0]))

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return MOVABLE if index.isValid() else Qt.ItemFlag.ItemIsDropEnabled

    def data(self, index: Index, role: int = DataRole.DisplayRole) -> Any:
        composition, row = self._cards.composition, int(self.rows[index.row()])
        caption = clipped(composition.library.caption.shown(row))
        if role == DataRole.AccessibleTextRole:
            return f"{caption}, {self.whereabouts(index.row())}"
        if role == DataRole.ToolTipRole:
            return item_tooltip(composition.columns, row)
        return caption if role == DataRole.DisplayRole else None


class DrawerView(DraggableView, Table):
    def __init__(self, cards: Cards) -> None:
        Table.__init__(self, "")
        self.lines = DrawerModel(cards)
        self.lines.setParent(self)
        self.setModel(self.lines)
        self.set_up("Library and unused", cards)
        self.detach_header()
        self.horizontalHeader().hide()
        self.horizontalHeader().setStretchLastSection(True)
        self.line_height = 3 * self.fontMetrics().height() + 7
        self.verticalHeader().setDefaultSectionSize(self.line_height)

    def selection(self) -> Selection:
        parts = [self.lines.place_keys(slice(a, b + 1)) for a, b in self.selected_spans()]
        return Selection(Places.from_keys(np.concatenate(parts))) if parts else Selection()

    def target_at(self, point: QPoint) -> Target | None:
        return Target(None, 0, QLine(0, 1, self.viewport().width(), 1))

    def paintEvent(self, event: QPaintEvent) -> None:
        spans, first = self.selected_spans(), max(self.rowAt(0), 0)
        last = min(first + self.viewport().height() // self.line_height + 2, self.lines.rowCount())
        with QPainter(self.viewport()) as painter:
            for line in range(first, last):
                rect = QRect(
                    0, self.rowViewportPosition(line), self.viewport().width(), self.line_height
                )
                is_selected = is_in_spans(line, spans)
                self.cards.paint(
                    painter, rect, self.lines.place(line), is_selected, self.lines.whereabouts(line)
                )
            self.paint_target(painter)


class Drawer(QFrame):
    """The drawer's list and its controls. They are updated only while it is open."""

    add_requested = Signal(object)
    """Carries the index of the session to add the selection to, or None to ask the user."""
    toggled = Signal(bool)

    def __init__(self, cards: Cards) -> None:
        super().__init__()
        self._cards, self._jobs = cards, Jobs(self)
        self._browser: tuple[Library, LibrarySearch] | None = None
        self._search = ""
        self._found: Ints | None = None
        """The rows that the search finds, the best first."""
        self._destination: int | None = None
        """The key of the session whose "Add" opened the drawer."""
        self.view, self._which = DrawerView(cards), Combo("Show")
        self._nothing, self._add = label(faint=True), button("Add to…", self._request_adding)
        self._nothing.setAlignment(Qt.AlignmentFlag.AlignHCenter)
        self._on_selection, self._buttons = QWidget(), flush_row(self._add)
        self._on_selection.setLayout(self._buttons)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(8, 8, 4, 8)
        layout.addLayout(top := flush_row())
        top.addWidget(self._which, 1)
        top.addWidget(icon_button("Close the drawer", "x", self.hide))
        layout.addWidget(self._on_selection)
        layout.addWidget(self._nothing)
        layout.addWidget(self.view, 1)
        self.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * 35))
        self.hide()

        self.pause = QTimer(self, singleShot=True, interval=_MS_AFTER_A_KEY)
        self.pause.timeout.connect(self._find)
        self._which.activated.connect(self._list)
        self.view.selectionModel().selectionChanged.connect(self._show_buttons)

    def offer(self, entry: QAction) -> None:
        """Add a button for an action on the selection."""
        self._buttons.insertWidget(0, made := action_button(entry))
        made.setVisible(entry.isVisible())

    def display(self, composition: Composition) -> None:
        if self._browser is None or not has_same_items(self._browser[0], composition.library):
            self._browser, self._found = (
                (composition.library, LibrarySearch(composition.library)),
                None,
            )
            self._jobs.abandon()
            self.view.lines.display(np.zeros(0, np.intp))
            if self._search.strip():
                self.pause.start()
        if self.isVisible():
            self._fill()

    def showEvent(self, event: QShowEvent) -> None:
        self._fill()
        self.toggled.emit(True)

    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous():  # or the window was only minimised
            self._destination = None
            self.view.clearSelection()
            self.toggled.emit(False)

    def search(self, text: str) -> None:
        if text and not self._search and self._destination is None:
            self._which.choose(_ALL)
        self._search = text
        if text.strip():
            self.pause.start()
        else:
            self.pause.stop()
            self._jobs.abandon()
            self._show_found(None)

    def show_unused(self, destination: int | None) -> None:
        """Open the drawer on the unused items, perhaps to add some to the session at this index."""
        sessions = self._cards.composition.sessions
        self.show()
        self._destination = None if destination is None else sessions[destination].key
        self._which.choose(_UNUSED)
        self._list()

    def show_group_of(self, row: int) -> None:
        """Open the drawer on the items that are left out for the same reason as this row."""
        self.show()
        groups = self.view.lines.groups.items()
        self._which.choose(next((why for why, rows in groups if row in rows), _ALL))
        self._list()
        for line in np.flatnonzero(self.view.lines.rows == row).tolist():
            self.view.selectRow(line)
        self.view.setFocus()

    def _fill(self) -> None:
        composition, lines = self._cards.composition, self.view.lines
        chosen = self._which.currentData()
        lines.regroup(composition)
        library = composition.library
        choices = [(f"All {library.domain.item.count(len(library))}", _ALL)]
        choices.append((f"Unused ({sum(map(len, lines.groups.values())):,})", _UNUSED))
        choices += [
            (f"{why} ({len(rows):,})", why) for why, rows in lines.groups.items() if len(rows)
        ]
        self._which.offer(choices)
        self._which.setCurrentIndex(max(self._which.findData(chosen), 0))
        self._list()

    def _find(self) -> None:
        if self._browser:
            browser, text = self._browser[1], self._search
            self._jobs.start(lambda _: browser.best_first(text), self._show_found)

    def _show_found(self, rows: Ints | None) -> None:
        self._found = rows
        if self.isVisible():
            self._list()
            self.view.scrollToTop()
            if rows is not None:
                self.view.selectRow(0)

    def _list(self) -> None:
        """List the chosen group's rows that the search finds. The first selected row is kept."""
        lines, which = self.view.lines, self._which.currentData()
        selected = lines.rows[[first for first, _ in self.view.selected_spans()]]
        rows = np.arange(len(self._cards.composition.library))
        if which != _ALL:
            rows = (
                np.concatenate(list(lines.groups.values()))
                if which == _UNUSED
                else lines.groups[which]
            )
        lines.display(rows if self._found is None else self._found[np.isin(self._found, rows)])
        flags = QItemSelectionModel.SelectionFlag
        for line in np.flatnonzero(np.isin(lines.rows, selected[:1])).tolist():
            self.view.selectionModel().setCurrentIndex(lines.index(line), flags.ClearAndSelect)
        item = self._cards.composition.library.domain.item
        self._nothing.setText(
            f"No {item} here matches." if self._search else f"No {item} is unused."
        )
        self._nothing.setVisible(not len(lines.rows))
        self._show_buttons()

    def _destination_index(self) -> int | None:
        sessions = self._cards.composition.sessions if self._destination is not None else ()
        return next((n for n, s in enumerate(sessions) if s.key == self._destination), None)

    def _show_buttons(self) -> None:
        index, session = self._destination_index(), self._cards.composition.library.domain.session
        self._add.setText("Add to…" if index is None else f"Add to {session} {index + 1:,}")
        self._on_selection.setEnabled(self.view.selectionModel().hasSelection())

    def _request_adding(self) -> None:
        self.add_requested.emit(self._destination_index())
