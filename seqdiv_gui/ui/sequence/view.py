"""One list of sessions: its painting, its selection and the folding of its sections."""

import numpy as np
from PySide6.QtCore import QItemSelection, QItemSelectionModel, QPoint, QRect, QRectF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QContextMenuEvent,
    QFocusEvent,
    QFont,
    QFontMetrics,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPalette,
    QPen,
    QResizeEvent,
)
from PySide6.QtWidgets import (
    QHeaderView,
    QStyle,
    QStyledItemDelegate,
    QStyleOption,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from seqdiv_gui.model.composition.places import Places
from seqdiv_gui.model.library.columns import Column
from seqdiv_gui.ui.sequence.model import Line, Section, SectionModel, cell_alignment, cell_text
from seqdiv_gui.ui.state.selection import Selection
from seqdiv_gui.ui.widgets.controls import mix
from seqdiv_gui.ui.widgets.tables import Index, Table

_ROWS_TO_MEASURE = 60
_PADDING = 18
_BY_KEY = (
    Qt.FocusReason.TabFocusReason,
    Qt.FocusReason.BacktabFocusReason,
    Qt.FocusReason.ShortcutFocusReason,
)

INDENT = 22
"""The width of a heading's arrow, and the margin before each item."""
_GAP, _MARGIN, _SIGN = 10, 4, 18
_ELIDE = Qt.TextElideMode.ElideRight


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


class Painting:
    """Paints a list's lines. Qt's painting would call into Python ten times for each cell."""

    def __init__(self, view: QTableView, model: SectionModel, painter: QPainter) -> None:
        self._view, self._model, self._painter = view, model, painter
        self._font, self._bold = view.font(), QFont(view.font())
        self._bold.setBold(True)
        self._metrics, self._palette = view.fontMetrics(), view.palette()
        self._cells = [
            (
                column,
                max(view.columnViewportPosition(n) + _MARGIN, INDENT),
                view.columnViewportPosition(n) + view.columnWidth(n) - _MARGIN,
            )
            for n, column in enumerate(model.columns)
        ]

    def paint(self, number: int, line: QRect, *, selected: bool) -> None:
        section, position = self._model.line(number)
        palette, painter = self._palette, self._painter
        ground, ink = palette.base().color(), palette.text().color()
        if selected:
            ground, ink = palette.highlight().color(), palette.highlightedText().color()
        elif position is None:
            ground = mix(ground, ink, 0.08)
        painter.fillRect(line, ground)
        if position is None:
            self._paint_heading(section, line, ground, ink)
            return

        if (place := section.places[position]) in self._model.composition.pinned:
            _paint_pin(painter, QPoint(INDENT // 2, line.center().y()), ink)
        painter.setPen(ink)
        painter.setFont(self._font)
        top, height = line.top(), line.height()
        cells = [
            (cell_text(column, place.row), cell_alignment(column), left, right)
            for column, left, right in self._cells
        ]
        if section.reasons:  # it takes the place of all but the caption
            caption, aligned, left, right = cells[0]
            middle = min(right, line.width() * 3 // 5)
            cells = [(caption, aligned, left, middle)]
            cells.append((section.reasons[position], aligned, middle + 2 * _MARGIN, line.right()))
        for text, aligned, left, right in cells:
            elided = self._metrics.elidedText(text, _ELIDE, right - left)
            painter.drawText(QRect(left, top, right - left, height), aligned, elided)

    def paint_cursor(self, line: QRect) -> None:
        """It shows only where Ctrl and an arrow have taken it away from the selection."""
        self._painter.setPen(self._palette.highlight().color())
        self._painter.drawRect(line.adjusted(0, 0, -1, -1))

    def _paint_heading(self, section: Section, line: QRect, ground: QColor, ink: QColor) -> None:
        painter, room = self._painter, line.adjusted(INDENT, 0, -_GAP, 0)
        if section.rows:
            arrow = QStyleOption()
            arrow.rect = QRect(6, line.center().y() - 5, 11, 11)
            for role in (QPalette.ColorRole.WindowText, QPalette.ColorRole.ButtonText):
                arrow.palette.setColor(role, ink)
            shapes = QStyle.PrimitiveElement
            folded = self._model.is_folded(section)
            shape = shapes.PE_IndicatorArrowRight if folded else shapes.PE_IndicatorArrowDown
            self._view.style().drawPrimitive(shape, arrow, painter)

        def write(text: str, font: QFont, colour: QColor, leaving: int = 0) -> None:
            metrics = QFontMetrics(font)
            text = metrics.elidedText(text, _ELIDE, room.width() - leaving)
            painter.setFont(font)
            painter.setPen(colour)
            painter.drawText(room, Qt.AlignmentFlag.AlignVCenter, text)
            room.setLeft(room.left() + metrics.horizontalAdvance(text) + _GAP)

        faint, summary = mix(ground, ink, 0.7), self._model.summary(section)
        if section.session is not None:
            write(f"{section.session + 1:,}", self._bold, faint)
        if self._model.is_locked(section):
            _paint_lock(painter, QPoint(room.left() + 5, room.center().y()), ink)
            room.setLeft(room.left() + _SIGN)
        leaving = self._metrics.horizontalAdvance(summary) + _GAP + 1
        write(self._model.title(section), self._bold, ink, leaving)
        write(summary, self._font, faint)


# Drawn, since a font may lack the emoji.
def _paint_pin(painter: QPainter, centre: QPoint, ink: QColor) -> None:
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.translate(centre + QPoint(0, 1))
    painter.rotate(40)
    for part in (-3, -7, 6, 1.5), (-2, -6, 4, 6), (-4, -1, 8, 2), (-0.6, 0, 1.2, 7):
        painter.fillRect(QRectF(*part), ink)
    painter.restore()


def _paint_lock(painter: QPainter, centre: QPoint, ink: QColor) -> None:
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.translate(centre)
    painter.setPen(QPen(ink, 1.5))
    painter.drawRoundedRect(QRectF(-3, -5, 6, 8), 3, 3)
    painter.fillRect(QRectF(-5, -1, 10, 8), ink)
    painter.restore()
