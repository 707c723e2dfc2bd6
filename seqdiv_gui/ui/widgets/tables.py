"""The base of the window's tables, a simple table of texts, and a list to tick."""

from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any

from PySide6.QtCore import (
    QAbstractTableModel,
    QItemSelectionModel,
    QModelIndex,
    QPersistentModelIndex,
    Qt,
    Signal,
)
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QHeaderView, QListWidget, QListWidgetItem, QTableView

from seqdiv_gui.ui.widgets.controls import tooltip
from seqdiv_gui.util.text import one_line

ROOT = QModelIndex()
_LONGEST_CELL = 600
_WIDEST_COLUMN = 190

Index = QModelIndex | QPersistentModelIndex
DataRole = Qt.ItemDataRole


class Table(QTableView):
    """A read-only table whose rows are selected whole."""

    def __init__(self, name: str) -> None:
        super().__init__(showGrid=False, wordWrap=False)
        self.setAccessibleName(name)
        self.setSelectionBehavior(self.SelectionBehavior.SelectRows)
        self.setEditTriggers(self.EditTrigger.NoEditTriggers)
        self.setTabKeyNavigation(False)
        self.line_height = self.fontMetrics().height() + 7
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(1)
        self.verticalHeader().setDefaultSectionSize(self.line_height)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setTextElideMode(Qt.TextElideMode.ElideRight)

    def detach_header(self) -> None:
        """Give the header its own selection, or it asks about each selected row at each paint."""
        self.horizontalHeader().setSelectionModel(QItemSelectionModel(self.model(), self))


def clipped(text: str) -> str:
    """Return text on one line, cut to what a cell or its tooltip could show."""
    return one_line(text[:_LONGEST_CELL])


def alignment(*, numeric: bool) -> Qt.AlignmentFlag:
    flags = Qt.AlignmentFlag
    return flags.AlignVCenter | (flags.AlignRight if numeric else flags.AlignLeft)


class _TextModel(QAbstractTableModel):
    headers: Sequence[str] = ()
    count = 0
    numeric: Collection[int] = ()
    cell: Callable[[int, int], str]

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self.count

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.headers)

    def headerData(self, number: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation == Qt.Orientation.Horizontal and number < len(self.headers):
            return self._answer(role, number, lambda: self.headers[number])
        return None

    def data(self, index: Index, role: int = DataRole.DisplayRole) -> Any:
        return self._answer(role, index.column(), lambda: self.cell(index.row(), index.column()))

    def _answer(self, role: int, column: int, text: Callable[[], str]) -> Any:
        if role == DataRole.TextAlignmentRole:
            return alignment(numeric=column in self.numeric)
        if role == DataRole.DisplayRole:
            return clipped(text())
        return tooltip(clipped(text())) if role == DataRole.ToolTipRole and text() else None


class TextTable(Table):
    """A table whose texts are fetched only when they are on screen."""

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self._model = _TextModel(self)
        self.setModel(self._model)
        self.detach_header()
        self.setSelectionMode(self.SelectionMode.SingleSelection)
        self.horizontalHeader().setSectionsClickable(False)
        self.horizontalHeader().setResizeContentsPrecision(30)

    @property
    def current(self) -> int:
        return self.currentIndex().row()

    def display(
        self,
        headers: Sequence[str],
        count: int,
        cell: Callable[[int, int], str],
        *,
        numeric: Collection[int] = (),
    ) -> None:
        """Show `count` lines. `cell(line, column)` gives a cell's text."""
        model = self._model
        model.beginResetModel()
        model.headers, model.count, model.cell, model.numeric = headers, count, cell, numeric
        model.endResetModel()
        header = self.horizontalHeader()
        for column in range(len(headers)):
            need = max(self.sizeHintForColumn(column), header.sectionSizeHint(column)) + 8
            self.setColumnWidth(column, min(need, _WIDEST_COLUMN))
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)


class TickList(QListWidget):
    """Names with a box each. A click anywhere on a line ticks it."""

    ticked = Signal(str, bool)

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setSpacing(1)
        self.setAccessibleName(name)
        self.setSelectionMode(self.SelectionMode.NoSelection)
        self.itemChanged.connect(self._on_change)

    def display(self, texts: Mapping[str, str], ticked: Collection[str]) -> None:
        """List the names in `texts`, each shown as its text, and tick those in `ticked`."""
        self.clear()
        for name, text in texts.items():
            item = QListWidgetItem(clipped(text))
            item.setData(DataRole.UserRole, name)
            item.setCheckState(Qt.CheckState.Checked if name in ticked else Qt.CheckState.Unchecked)
            self.addItem(item)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if item := self.itemAt(event.position().toPoint()):
            self.setCurrentItem(item)
            was_ticked = item.checkState() == Qt.CheckState.Checked
            item.setCheckState(Qt.CheckState.Unchecked if was_ticked else Qt.CheckState.Checked)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def _on_change(self, item: QListWidgetItem) -> None:
        self.ticked.emit(item.data(DataRole.UserRole), item.checkState() == Qt.CheckState.Checked)
