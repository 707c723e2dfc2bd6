"""One list: its look, its selection and the folding of its sections."""

import numpy as np
from PySide6.QtCore import QItemSelection, QItemSelectionModel, QPoint, QRect, Qt, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QFocusEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
)
from PySide6.QtWidgets import QHeaderView, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from seqdiv_gui.model.composition.places import Places
from seqdiv_gui.model.library.columns import Column
from seqdiv_gui.ui.sequence.model import Line, SectionModel
from seqdiv_gui.ui.sequence.painting import INDENT, Painting
from seqdiv_gui.ui.state.selection import Selection
from seqdiv_gui.ui.widgets.tables import Index, Table

_ROWS_TO_MEASURE = 60
_PADDING = 18
_BY_KEY = (
    Qt.FocusReason.TabFocusReason,
    Qt.FocusReason.BacktabFocusReason,
    Qt.FocusReason.ShortcutFocusReason,
)


class _NameEditor(QStyledItemDelegate):
    def updateEditorGeometry(
        self, editor: QWidget, option: QStyleOptionViewItem, index: Index
    ) -> None:
        if viewport := editor.parentWidget():
            editor.setGeometry(
                INDENT, option.rect.top(), viewport.width() - INDENT, option.rect.height()
            )


class SectionView(Table):
    menu_requested = Signal(QPoint)

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.lines = SectionModel()
        self.lines.setParent(self)
        self._needs: dict[Column, int] = {}
        self.setModel(self.lines)
        self.detach_header()
        self.setItemDelegate(_NameEditor(self))
        self.setEditTriggers(self.EditTrigger.DoubleClicked)
        # Always there, so that two lists above each other have the same room for their columns.
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        header = self.horizontalHeader()
        header.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        header.setSectionsClickable(False)
        header.setStretchLastSection(True)
        self.lines.modelReset.connect(self._share_width)

    def sessions_on_screen(self) -> range:
        first = self.verticalScrollBar().value()
        last = min(first + self.viewport().height() // self.line_height, self.lines.rowCount() - 1)
        if not 0 <= first <= last:
            return range(0)
        start, end = (self.lines.line(number).section.session or 0 for number in (first, last))
        return range(start, end + 1)

    def menu_point(self) -> QPoint:
        """For a menu that a key opens."""
        below = self.rowViewportPosition(max(self.currentIndex().row(), 0)) + self.line_height
        inside = min(max(below, 0), self.viewport().height())
        return self.viewport().mapToGlobal(QPoint(3 * INDENT, inside))

    def line_at(self, point: QPoint) -> Line | None:
        number = self.rowAt(point.y())
        return self.lines.line(number) if number >= 0 else None

    def selection(self, *, skipped: bool = False) -> Selection:
        keys, sessions = list[int](), list[int]()
        for first, last in self._selected():
            while first <= last:
                section, position = self.lines.line(first)
                count = min(last + 1, self.lines.lines_of(section).stop) - first
                if position is None and section.session is not None:
                    sessions.append(section.session)
                if skipped or not section.skipped_for:
                    start = position or 0
                    keys += section.places.keys[start:][: count - (position is None)].tolist()
                first += count
        if keys:
            return Selection(Places.from_keys(np.array(list(dict.fromkeys(keys)))))
        return Selection(sessions=tuple(dict.fromkeys(sessions)))

    def select_lines(self, numbers: list[int]) -> None:
        selection, last_column = QItemSelection(), self.lines.columnCount() - 1
        wanted = set(numbers)
        firsts = [n for n in sorted(wanted) if n - 1 not in wanted]
        lasts = [n for n in sorted(wanted) if n + 1 not in wanted]
        for first, last in zip(firsts, lasts, strict=True):
            selection.select(self.lines.index(first, 0), self.lines.index(last, last_column))
        flags = QItemSelectionModel.SelectionFlag
        self.selectionModel().select(selection, flags.ClearAndSelect)
        if numbers:
            self.selectionModel().setCurrentIndex(self.lines.index(numbers[0], 0), flags.NoUpdate)

    def paintEvent(self, event: QPaintEvent) -> None:
        if (number := self.rowAt(event.rect().top())) < 0:
            return
        spans, top = self._selected(), self.rowViewportPosition(number)
        cursor = self.currentIndex().row() if self.hasFocus() else -1
        with QPainter(self.viewport()) as painter:
            painting = Painting(self, self.lines, painter)
            while top <= event.rect().bottom() and number < self.lines.rowCount():
                line = QRect(0, top, self.viewport().width(), self.line_height)
                painting.paint(number, line, selected=any(a <= number <= b for a, b in spans))
                if number == cursor:
                    painting.paint_cursor(line)
                number, top = number + 1, top + self.line_height

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if not self._fold_on_click(event):
            super().mousePressEvent(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if not self._fold_on_click(event):
            super().mouseDoubleClickEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Left, Qt.Key.Key_Right) and self.currentIndex().isValid():
            section = self.lines.line(self.currentIndex().row()).section
            self.select_lines([self.lines.lines_of(section).start])
            self.lines.set_folded(section, event.key() == Qt.Key.Key_Left)
        elif event.key() in (Qt.Key.Key_Home, Qt.Key.Key_End) and (count := self.lines.rowCount()):
            end = count - 1 if event.key() == Qt.Key.Key_End else 0
            here = max(self.currentIndex().row(), 0)
            extends = event.modifiers() & Qt.KeyboardModifier.ShiftModifier
            self.select_lines(
                [end, *(range(min(here, end), max(here, end) + 1) if extends else ())]
            )
        else:
            super().keyPressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        by_mouse = event.reason() == QContextMenuEvent.Reason.Mouse
        self.menu_requested.emit(event.globalPos() if by_mouse else self.menu_point())

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        # The selection is all that shows where the keys will act.
        by_key = event.reason() in _BY_KEY
        if by_key and self.lines.rowCount() and not self.selectionModel().hasSelection():
            self.select_lines([max(self.rowAt(0), 0)])

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._share_width()

    def _selected(self) -> list[tuple[int, int]]:
        """The first and last line of each range. Qt's list of cells is slow for a long one."""
        selection = self.selectionModel().selection()
        return sorted(
            (span.top(), span.bottom()) for span in map(selection.at, range(selection.count()))
        )

    def _fold_on_click(self, event: QMouseEvent) -> bool:
        line = self.line_at(event.position().toPoint())
        if line is None or line.position is not None or event.button() != Qt.MouseButton.LeftButton:
            return False
        # The rest of a session's heading is for dragging and renaming it.
        if event.position().x() >= INDENT and line.section.session is not None:
            return False
        self.lines.set_folded(line.section, not self.lines.is_folded(line.section))
        return True

    def _share_width(self) -> None:
        """Narrow columns get what their contents need, and the wide ones share the rest."""
        if not self.lines.columns:
            return
        self._needs = {c: self._needs.get(c) or self._width_needed(c) for c in self.lines.columns}
        needs = list(self._needs.values())
        needs[0] += INDENT
        room = self.viewport().width()
        fair = room // (len(needs) + 1)  # the first column counts twice
        widths = [min(need, fair * (1 + (index == 0))) for index, need in enumerate(needs)]
        wants = [min(need, room) - width for need, width in zip(needs, widths, strict=True)]
        wants[0] += 1 + max(room - sum(needs), 0)
        spare = room - sum(widths)
        for index, (width, want) in enumerate(zip(widths, wants, strict=True)):
            self.setColumnWidth(index, width + spare * want // sum(wants))

    def _width_needed(self, column: Column) -> int:
        rows = range(0, len(column.cells), len(column.cells) // _ROWS_TO_MEASURE + 1)
        measure = self.fontMetrics().horizontalAdvance
        widths = sorted(measure(column.shown(row)[:100]) for row in rows)
        return max(widths[len(widths) * 9 // 10], measure(column.name)) + _PADDING
