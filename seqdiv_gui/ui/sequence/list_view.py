"""The sequence as one list, which suits hundreds of sessions: its painting and its folding."""

from PySide6.QtCore import QLine, QPoint, QRect, Qt
from PySide6.QtGui import QColor, QFont, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QApplication, QHeaderView

from seqdiv_gui.model.composition.places import Place
from seqdiv_gui.model.library.columns import Column, Kind, Role
from seqdiv_gui.plots.drawing import session_colour
from seqdiv_gui.ui.sequence.cards import Cards, brief, paint_label_dot
from seqdiv_gui.ui.sequence.dragging import Target, is_in_spans
from seqdiv_gui.ui.sequence.model import Line, SequenceModel, cell_alignment
from seqdiv_gui.ui.sequence.session_view import SessionView
from seqdiv_gui.ui.widgets.colours import tint
from seqdiv_gui.ui.widgets.icons import draw_icon
from seqdiv_gui.ui.widgets.painting import draw_text
from seqdiv_gui.ui.widgets.tables import Index, Table, clipped
from seqdiv_gui.util.arrays import evenly_sampled

_ROWS_TO_MEASURE = 60
_PADDING = 30
_INDENT = 26
"""The width of a heading's arrow, and the margin before each item."""
_GAP, _MARGIN, _SIGN = 10, 5, 18


class ListView(SessionView, Table):
    def __init__(self, cards: Cards) -> None:
        Table.__init__(self, "List")
        self._needs: dict[Column, int] = {}
        self.show_lines("List", SequenceModel(cards, groups_workers=True))
        self.detach_header()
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
        return range(self.lines.line(first).session, self.lines.line(last).session + 1)

    def editor_rect(self, heading: Index) -> QRect:
        top = self.rowViewportPosition(heading.row())
        return QRect(_INDENT, top, self.viewport().width() - _INDENT, self.line_height)

    def target_at(self, point: QPoint) -> Target | None:
        if not self.lines.rowCount():
            return None
        number = self.rowAt(point.y())
        session = self.lines.line(number if number >= 0 else self.lines.rowCount() - 1).session
        lines, count = self.lines.lines_of(session), len(self.lines.places_of(session))
        top, height = self.rowViewportPosition(lines.start), self.line_height
        if self.dragged.sessions:
            after = point.y() > top + len(lines) * height / 2
            position, y = session + after, top + after * len(lines) * height
        elif self.lines.is_folded(session):
            position, y = count, top + height
        else:
            position = min(max(round((point.y() - top) / height) - 1, 0), count)
            y = top + (position + 1) * height
        return Target(session, position, QLine(0, y, self.viewport().width(), y))

    def paintEvent(self, event: QPaintEvent) -> None:
        if (number := self.rowAt(event.rect().top())) < 0:
            return
        spans, top = self.selected_spans(), self.rowViewportPosition(number)
        cursor = self.currentIndex().row() if self.hasFocus() else -1
        with QPainter(self.viewport()) as painter:
            line_painter = _LinePainter(self, painter)
            while top <= event.rect().bottom() and number < self.lines.rowCount():
                line = QRect(0, top, self.viewport().width(), self.line_height)
                line_painter.paint(number, line, selected=is_in_spans(number, spans))
                if number == cursor:
                    painter.setPen(self.palette().highlight().color())
                    painter.setBrush(Qt.BrushStyle.NoBrush)
                    painter.drawRect(line.adjusted(0, 0, -1, -1))
                number, top = number + 1, top + self.line_height
            self.paint_target(painter)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if not self._fold_on_click(event):
            super().mousePressEvent(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if not self._fold_on_click(event):
            super().mouseDoubleClickEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Left, Qt.Key.Key_Right) and self.currentIndex().isValid():
            line = self.lines.line(self.currentIndex().row())
            if not line.is_worker:
                self.select_lines([self.lines.lines_of(line.session).start])
            self._fold(line, event.key() == Qt.Key.Key_Left)
        elif event.key() in (Qt.Key.Key_Home, Qt.Key.Key_End) and (count := self.lines.rowCount()):
            end = count - 1 if event.key() == Qt.Key.Key_End else 0
            here = max(self.currentIndex().row(), 0)
            extends = event.modifiers() & Qt.KeyboardModifier.ShiftModifier
            self.select_lines(
                [end, *(range(min(here, end), max(here, end) + 1) if extends else ())]
            )
        else:
            super().keyPressEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._share_width()

    def _fold_on_click(self, event: QMouseEvent) -> bool:
        number = self.rowAt(round(event.position().y()))
        if number < 0 or event.button() != Qt.MouseButton.LeftButton:
            return False
        line = self.lines.line(number)
        # The rest of a session's heading is for dragging and renaming it.
        if line.position is not None or (event.position().x() >= _INDENT and not line.is_worker):
            return False
        self._fold(line, not self.lines.is_folded(line.session))
        return True

    def _fold(self, line: Line, folded: bool) -> None:
        """Fold or unfold a session, or all of a worker's."""
        sessions = self.lines.composition.sessions
        theirs = (
            n for n, other in enumerate(sessions) if other.worker == sessions[line.session].worker
        )
        self.lines.set_folded(list(theirs) if line.is_worker else [line.session], folded)

    def _share_width(self) -> None:
        """Give narrow columns what their contents need, and share the rest among the wide ones."""
        if not self.lines.columns:
            return
        self._needs = {c: self._needs.get(c) or self._width_needed(c) for c in self.lines.columns}
        needs = list(self._needs.values())
        needs[0] += _INDENT
        room = self.viewport().width()
        fair = room // (len(needs) + 1)  # the first column counts twice
        widths = [min(need, fair * (1 + (index == 0))) for index, need in enumerate(needs)]
        wants = [min(need, room) - width for need, width in zip(needs, widths, strict=True)]
        wants[0] += 1 + max(room - sum(needs), 0)
        spare = room - sum(widths)
        for index, (width, want) in enumerate(zip(widths, wants, strict=True)):
            self.setColumnWidth(index, width + spare * want // sum(wants))

    def _width_needed(self, column: Column) -> int:
        rows = evenly_sampled(range(len(column.cells)), _ROWS_TO_MEASURE)
        measure = self.fontMetrics().horizontalAdvance
        widths = sorted(measure(column.shown(row)[:100]) for row in rows)
        return max(widths[len(widths) * 9 // 10], measure(column.name)) + _PADDING


class _LinePainter:
    """Paints a list's lines. Qt's painting would call into Python ten times for each cell."""

    def __init__(self, view: ListView, painter: QPainter) -> None:
        self._model, self._cards, self._painter = view.lines, view.cards, painter
        self._font, self._bold = view.font(), QFont(view.font())
        self._bold.setBold(True)
        self._palette = palette = QApplication.palette()
        self._ink, self._faint = palette.text().color(), palette.placeholderText().color()
        self._cells = [
            (
                column,
                max(view.columnViewportPosition(n) + _MARGIN, _INDENT),
                view.columnViewportPosition(n) + view.columnWidth(n) - _MARGIN,
            )
            for n, column in enumerate(self._model.columns)
        ]

    def paint(self, number: int, rect: QRect, *, selected: bool) -> None:
        line, place = self._model.line(number), self._model.place_at(number)
        colour = QColor(session_colour(self._model.composition.sessions[line.session]))
        ground = tint(self._palette, colour, 0.13 * (place is None))
        if selected:
            ground = tint(self._palette, self._palette.accent().color(), 0.25)
        elif line.is_worker:
            ground = tint(self._palette, self._ink, 0.17)
        self._painter.fillRect(rect, ground)
        if not line.is_worker:
            self._painter.fillRect(0, rect.top(), 3, rect.height(), colour)
        if place is None:
            self._paint_heading(line, rect)
        else:
            self._paint_item(place, rect)

    def _paint_item(self, place: Place, rect: QRect) -> None:
        painter, library, ink = self._painter, self._model.composition.library, self._ink
        painter.setFont(self._font)
        if place == self._cards.playing:
            ink = self._palette.link().color()
            draw_icon(painter, "volume-2", QPoint(_INDENT // 2 + 1, rect.center().y()), ink)
        for number, (column, left, right) in enumerate(self._cells):
            room = QRect(left, rect.top(), right - left, rect.height())
            if not number and self._cards.has_badges:  # before the text, however wide its column
                width = painter.fontMetrics().horizontalAdvance("0" * 9)
                slot = QRect(left, rect.top(), width, rect.height())
                room.setLeft(slot.right() + _GAP)
                self._cards.paint_marks(painter, slot, place)
            elif not number:
                self._cards.paint_marks(painter, room, place)
            elif column.role is not Role.ARTIST:
                paint_label_dot(painter, room, library, column, place.row)
            text = brief(column, place.row) if column.kind is Kind.TAGS else column.shown(place.row)
            draw_text(painter, room, clipped(text), ink, cell_alignment(column))

    def _paint_heading(self, line: Line, rect: QRect) -> None:
        painter, room = self._painter, rect.adjusted(_INDENT, 0, -_GAP, 0)
        session = self._model.composition.sessions[line.session]
        if session.rows:
            arrow = "chevron-right" if self._model.is_folded(line.session) else "chevron-down"
            draw_icon(painter, arrow, QPoint(_INDENT // 2 + 1, rect.center().y() + 1), self._faint)

        def append(text: str, font: QFont, colour: QColor, leaving: int = 0) -> None:
            painter.setFont(font)
            part = room.adjusted(0, 0, -leaving, 0)
            draw_text(painter, part, text, colour)
            width = min(painter.fontMetrics().horizontalAdvance(text), part.width())
            room.setLeft(room.left() + width + _GAP)

        summary, title = self._model.summary(line), self._model.title(line)
        painter.setFont(self._font)
        leaving = painter.fontMetrics().horizontalAdvance(summary) + _GAP + 2
        if not (line.is_worker or title.endswith(f" {line.session + 1}")):
            append(f"{line.session + 1:,}", self._bold, self._faint)
        if session.locked and not line.is_worker:
            draw_icon(painter, "lock", QPoint(room.left() + 6, room.center().y()), self._ink, 13)
            room.setLeft(room.left() + _SIGN)
        append(title, self._bold, self._ink, leaving)
        append(summary, self._font, self._faint)
