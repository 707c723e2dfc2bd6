"""The table of all items, with a search above it and the controls that correct a column."""

from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtCore import QModelIndex, Qt, QTimer, Signal
from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QToolButton, QVBoxLayout, QWidget

from seqdiv_gui.model.composition.composition import Composition
from seqdiv_gui.model.composition.places import Rows
from seqdiv_gui.model.library.columns import Column, Kind, Role
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.library.read_options import NO_ROLE
from seqdiv_gui.model.library.search import LibrarySearch
from seqdiv_gui.ui.library.table import ColumnHeader, LibraryModel, cell_text
from seqdiv_gui.ui.state.document import has_same_items
from seqdiv_gui.ui.state.jobs import Jobs
from seqdiv_gui.ui.widgets.controls import Combo, action, label
from seqdiv_gui.ui.widgets.tables import Index, Table
from seqdiv_gui.util.arrays import Ints, evenly_sampled

_PAUSE_IN_TYPING_MS = 200
_ROWS_TO_MEASURE, _WIDEST_COLUMN = 20, 260


class LibraryPanel(QWidget):
    corrected = Signal(object)
    item_requested = Signal(int, bool)
    """Carries the row of an item to show in its list, and whether to open Move to for it."""

    def __init__(self, reading_options: QAction) -> None:
        super().__init__()
        self._library: Library
        self._listed: Library | None = None
        """The library in the table. It lags behind `_library` while the panel is hidden."""
        self._browser: LibrarySearch
        self._model, self.jobs = LibraryModel(), Jobs(self)
        self._header = ColumnHeader(self._model)
        self.table = self._make_table()
        self.search = QLineEdit(placeholderText="Search", clearButtonEnabled=True)
        self.search.setAccessibleName("Search the library")
        self._count = label(faint=True, wrap=False)
        self._column, self._kind, self._role = Combo("Column"), Combo("Kind"), Combo("Role")
        self._column.setMinimumContentsLength(14)
        self._kind.addItems(list(Kind))
        self._role.addItems([NO_ROLE, *Role])
        options = QToolButton()
        options.setDefaultAction(reading_options)

        bar = QHBoxLayout()
        bar.addWidget(self.search, 1)
        bar.addSpacing(8)
        for text, box in (("Column", self._column), ("Kind", self._kind), ("Role", self._role)):
            bar.addWidget(caption := label(text, wrap=False))
            bar.addWidget(box)
            caption.setBuddy(box)
        bar.addSpacing(8)
        bar.addWidget(options)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(6, 6, 6, 4)
        layout.addLayout(bar)
        layout.addWidget(self.table, 1)
        layout.addWidget(self._count)

        pause = QTimer(self, singleShot=True, interval=_PAUSE_IN_TYPING_MS)
        pause.timeout.connect(self._list_rows)
        self.search.textChanged.connect(lambda: pause.start())
        self._header.sortIndicatorChanged.connect(self._list_rows)
        self._header.sectionClicked.connect(self._column.setCurrentIndex)
        self.table.selectionModel().currentColumnChanged.connect(self._follow_the_cursor)
        self._column.currentIndexChanged.connect(self._show_column)
        self._kind.textActivated.connect(self._correct_kind)
        self._role.textActivated.connect(self._correct_role)

    def display(self, composition: Composition) -> None:
        self._library = composition.library
        if self.isVisible():
            self._fill()

    def showEvent(self, event: QShowEvent) -> None:
        self._fill()

    def selected(self) -> Rows:
        index = self.table.currentIndex()
        return (self._model.row_at(index),) if index.isValid() else ()

    def revert_when_idle(self, busy: bool) -> None:
        """Reset Kind and Role after a job, in case their correction failed or was stopped."""
        if not busy:
            self._show_column()

    def _follow_the_cursor(self, index: Index) -> None:
        if index.isValid():
            self._column.setCurrentIndex(index.column())

    def _show_column(self) -> None:
        if (number := self._column.currentIndex()) < 0:
            return
        column = self._model.columns[number]
        self._kind.setCurrentText(column.kind)
        self._role.setCurrentText(column.role or NO_ROLE)
        for box in (self._kind, self._role):
            box.setEnabled(not column.is_derived)
        self._header.marked = number
        self._header.viewport().update()
        self.table.scrollTo(self._model.index(max(self.table.rowAt(0), 0), number))

    def _make_table(self) -> Table:
        table = Table("Library")
        table.setShowGrid(True)
        table.setAlternatingRowColors(True)
        self._model.setParent(table)
        table.setHorizontalHeader(self._header)
        table.setModel(self._model)
        table.detach_header()
        table.setSelectionMode(Table.SelectionMode.SingleSelection)
        table.setHorizontalScrollMode(Table.ScrollMode.ScrollPerPixel)
        table.addAction(
            action(table, "&Show in its list", partial(self._request_item, False), "Return")
        )
        table.addAction(action(table, "Move &to…", partial(self._request_item, True), "Ctrl+M"))
        for entry in table.actions():
            entry.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        table.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        return table

    def _request_item(self, to_move: bool) -> None:
        for row in self.selected():
            self.item_requested.emit(row, to_move)

    def _fill(self) -> None:
        if (old := self._listed) is self._library:
            return
        self._listed, self._browser = self._library, LibrarySearch(self._library)
        columns, chosen = self._library.columns, self._column.currentText()
        names = [column.name for column in columns]
        if old and old.sources != self._library.sources:
            self.search.clear()
        if names != [column.name for column in self._model.columns]:
            self._header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        # Where only values changed, the lines stay where they are until they are sorted anew.
        same_items = old and has_same_items(old, self._library)
        if not same_items:
            self.table.setCurrentIndex(QModelIndex())
        self._show_rows(
            self._library, self._model.rows if same_items else np.arange(len(self._library))
        )
        self._list_rows()
        for number, column in enumerate(columns):
            self.table.setColumnWidth(number, self._width(number, column))
        self._column.clear()
        self._column.addItems(names)
        self._column.setCurrentText(chosen)

    def _width(self, number: int, column: Column) -> int:
        rows = evenly_sampled(range(len(column.cells)), _ROWS_TO_MEASURE)
        cells = (self.fontMetrics().horizontalAdvance(cell_text(column, r)[:60]) for r in rows)
        return min(max(max(cells) + 14, self._header.sectionSizeHint(number)), _WIDEST_COLUMN)

    def _list_rows(self) -> None:
        if (library := self._listed) is None:
            return
        number = self._header.sortIndicatorSection()
        find = partial(
            self._browser.rows,
            self.search.text(),
            library.columns[number] if 0 <= number < len(library.columns) else None,
            descending=self._header.sortIndicatorOrder() == Qt.SortOrder.DescendingOrder,
        )
        self.jobs.start(lambda _: find(), partial(self._show_rows, library))

    def _show_rows(self, library: Library, rows: Ints) -> None:
        chosen, column = self.selected(), max(self._column.currentIndex(), 0)
        self._model.display(library.columns, rows)
        for line in np.flatnonzero(np.isin(rows, chosen)).tolist():
            self.table.setCurrentIndex(self._model.index(line, column))
        total = library.domain.item.count(len(library))
        self._count.setText(total if len(rows) == len(library) else f"{len(rows):,} of {total}")

    def _correct_kind(self, kind: str) -> None:
        column, old = self._model.columns[self._column.currentIndex()], self._library.read_options
        if kind != column.kind:
            self.corrected.emit(replace(old, kinds={**old.kinds, column.name: kind}))

    def _correct_role(self, role: str) -> None:
        column, old = self._model.columns[self._column.currentIndex()], self._library.read_options
        if role != (column.role or NO_ROLE):
            # The new entry goes last, since it takes the role from whichever column had it.
            others = {name: word for name, word in old.roles.items() if name != column.name}
            self.corrected.emit(replace(old, roles={**others, column.name: role}))
