"""The sequence as a board, with a column for each session."""

from PySide6.QtCore import (
    QItemSelection,
    QItemSelectionModel,
    QLine,
    QModelIndex,
    QPoint,
    QRect,
    Qt,
    Signal,
)
from PySide6.QtGui import QColor, QFont, QMouseEvent, QPainter, QPaintEvent, QRegion
from PySide6.QtWidgets import QAbstractItemView, QApplication, QFrame

from seqdiv_gui.plots.drawing import session_colour
from seqdiv_gui.ui.sequence.cards import Cards
from seqdiv_gui.ui.sequence.dragging import Target, is_in_spans
from seqdiv_gui.ui.sequence.model import Line, SequenceModel
from seqdiv_gui.ui.sequence.session_view import SessionView
from seqdiv_gui.ui.widgets.colours import AMBER, tint
from seqdiv_gui.ui.widgets.icons import draw_icon
from seqdiv_gui.ui.widgets.notice import announce
from seqdiv_gui.ui.widgets.painting import draw_text, fill_rounded
from seqdiv_gui.ui.widgets.tables import Index

Move, SelectionFlag = QAbstractItemView.CursorAction, QItemSelectionModel.SelectionFlag
_GAP, _PADDING, _BUTTON = 6, 4, 24
_NARROWEST, _USUAL = 17, 24
"""A column's width in digits: the least at which all are shown, and the width if they scroll."""


class Board(SessionView, QAbstractItemView):
    """A view that paints only what is on screen. The headings stay while the items scroll."""

    add_requested = Signal(int)

    def __init__(self, cards: Cards) -> None:
        QAbstractItemView.__init__(self)
        self._step = 1
        """The distance from one column to the next."""
        self._anchor = 0
        """The line from which Shift extends the selection."""
        height = self.fontMetrics().height()
        self._row_height, self._heading_height = 2 * height + 5, 2 * height + 16
        self.show_lines("Board", SequenceModel(cards, groups_workers=False))
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setTabKeyNavigation(False)
        self.viewport().setAutoFillBackground(False)
        # At once, since Qt would lay it out after the first painting, and paint it again.
        self.lines.modelReset.connect(self.executeDelayedItemsLayout)

    def sessions_on_screen(self) -> range:
        first, last = (self._session_at(x) for x in (0, self.viewport().width()))
        return range(first, last + 1) if self._count else range(0)

    def editor_rect(self, heading: Index) -> QRect:
        rect = self.visualRect(heading)
        return QRect(rect.left() + _PADDING, 5, rect.width() - 2 * _PADDING, rect.height() // 2)

    def target_at(self, point: QPoint) -> Target | None:
        if not self._count:
            return None
        column = self._column(session := self._session_at(point.x()))
        if self.dragged.sessions:
            after = point.x() > column.center().x()
            x = max(column.right() + _GAP // 2 if after else column.left() - _GAP // 2, 1)
            return Target(session, session + after, QLine(x, 0, x, column.bottom()))
        gap = round(self._position_at(max(point.y(), self._heading_height)))
        y = self._row(session, gap := min(gap, len(self.lines.places_of(session)))).top()
        return Target(session, gap, QLine(column.left() + _GAP, y, column.right() - _GAP, y))

    # Geometry.

    @property
    def _count(self) -> int:
        return len(self.lines.composition.sessions) if self.lines.rowCount() else 0

    def _column(self, session: int) -> QRect:
        left = session * self._step - self.horizontalOffset()
        return QRect(left, 0, self._step - _GAP, self.viewport().height())

    def _row(self, session: int, position: int) -> QRect:
        column = self._column(session)
        top = self._heading_height + position * self._row_height - self.verticalOffset()
        return QRect(column.left() + _PADDING, top, column.width() - 2 * _PADDING, self._row_height)

    def _menu_button(self, session: int) -> QRect:
        return QRect(self._column(session).right() - _BUTTON, 4, _BUTTON, _BUTTON - 4)

    def _session_at(self, x: int) -> int:
        return max(min((x + self.horizontalOffset()) // self._step, self._count - 1), 0)

    def _position_at(self, y: int) -> float:
        return (y - self._heading_height + self.verticalOffset()) / self._row_height

    def _index(self, session: int, position: int) -> QModelIndex:
        """Return the nearest line of a session. Position -1 is its heading."""
        lines = self.lines.lines_of(min(max(session, 0), self._count - 1))
        return self.lines.index(lines[min(max(position + 1, 0), len(lines) - 1)], 0)

    # QAbstractItemView's interface.

    def horizontalOffset(self) -> int:
        return self.horizontalScrollBar().value()

    def verticalOffset(self) -> int:
        return self.verticalScrollBar().value()

    def isIndexHidden(self, index: Index) -> bool:
        return index.column() > 0

    def visualRect(self, index: Index) -> QRect:
        if not index.isValid():
            return QRect()
        session, position, _ = self.lines.line(index.row())
        if position is None:
            return QRect(self._column(session).left(), 0, self._step - _GAP, self._heading_height)
        return self._row(session, position)

    def visualRegionForSelection(self, selection: QItemSelection) -> QRegion:
        return QRegion(self.viewport().rect())

    def indexAt(self, point: QPoint) -> QModelIndex:
        session, position = self._session_at(point.x()), int(self._position_at(point.y()))
        if not self._count or not self._column(session).contains(point):
            return QModelIndex()
        if point.y() < self._heading_height:
            return self._index(session, -1)
        is_item = position < len(self.lines.places_of(session))
        return self._index(session, position) if is_item else QModelIndex()

    def scrollTo(
        self,
        index: Index,
        hint: QAbstractItemView.ScrollHint = QAbstractItemView.ScrollHint.EnsureVisible,
    ) -> None:
        rect, room = self.visualRect(index), self.viewport().rect()
        if rect.isNull():
            return
        across = min(rect.left() - _PADDING, 0) or max(rect.right() + _PADDING - room.right(), 0)
        self.horizontalScrollBar().setValue(self.horizontalOffset() + across)
        if self.lines.line(index.row()).position is not None:
            down = min(rect.top() - self._heading_height, 0) or max(
                rect.bottom() - room.bottom(), 0
            )
            self.verticalScrollBar().setValue(self.verticalOffset() + down)

    def moveCursor(
        self, move: QAbstractItemView.CursorAction, modifiers: Qt.KeyboardModifier
    ) -> QModelIndex:
        if not self._count or not self.currentIndex().isValid():
            return self.lines.index(0, 0)
        session, position, _ = self.lines.line(self.currentIndex().row())
        page, far = self.viewport().height() // self._row_height - 1, self.lines.rowCount()
        across, down = {
            Move.MoveLeft: (-1, 0),
            Move.MoveRight: (1, 0),
            Move.MoveUp: (0, -1),
            Move.MoveDown: (0, 1),
            Move.MovePageUp: (0, -page),
            Move.MovePageDown: (0, page),
            Move.MoveHome: (-far, -far),
            Move.MoveEnd: (far, far),
        }.get(move, (0, 0))
        return self._index(session + across, (-1 if position is None else position) + down)

    def setSelection(self, rect: QRect, command: QItemSelectionModel.SelectionFlag) -> None:
        """Select in playing order up to the cursor, which Qt has moved, and not by a rectangle."""
        here = self.currentIndex().row()
        if here < 0 or self.state() == self.State.DragSelectingState:
            return
        if not command & SelectionFlag.Current or self._anchor >= self.lines.rowCount():
            self._anchor = here
        first, last = sorted((self._anchor, here))
        ends = self.lines.line(first), self.lines.line(last)
        numbers = list(range(first, last + 1))
        if all(end.position is None for end in ends):
            numbers = [
                self.lines.lines_of(n).start for n in range(ends[0].session, ends[1].session + 1)
            ]
        self.selectionModel().select(self.as_ranges(numbers), command)

    def select_lines(self, numbers: list[int]) -> None:
        super().select_lines(numbers)
        self._anchor = numbers[0] if numbers else 0

    def currentChanged(self, current: Index, previous: Index) -> None:
        super().currentChanged(current, previous)
        self.viewport().update()
        if current.isValid():
            announce(self, self.lines.data(current, Qt.ItemDataRole.AccessibleTextRole))

    def updateGeometries(self) -> None:
        longest = int(self.lines.composition.scores.lengths.max(initial=0)) if self._count else 0
        room, digit = self.viewport().size(), self.fontMetrics().horizontalAdvance("0")
        shared = (room.width() + _GAP) // max(self._count, 1)
        self._step = shared if shared >= _NARROWEST * digit else _USUAL * digit
        height = self._heading_height + longest * self._row_height + _BUTTON
        for bar, length, page, step in (
            (self.horizontalScrollBar(), self._count * self._step - _GAP, room.width(), 24),
            (self.verticalScrollBar(), height, room.height(), self._row_height),
        ):
            bar.setRange(0, max(length - page, 0))
            bar.setPageStep(page)
            bar.setSingleStep(step)
        super().updateGeometries()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        point = event.position().toPoint()
        session, is_left = self._session_at(point.x()), event.button() == Qt.MouseButton.LeftButton
        if self._count and is_left and self._menu_button(session).contains(point):
            self.select_lines([self.lines.lines_of(session).start])
            self.menu_requested.emit(
                self.viewport().mapToGlobal(self._menu_button(session).bottomLeft())
            )
        elif (
            self._count
            and is_left
            and point.y() >= self._heading_height
            and self._row(session, len(self.lines.places_of(session))).contains(point)
        ):
            self.add_requested.emit(session)
        else:
            super().mousePressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        spans, cursor = self.selected_spans(), self.currentIndex()
        with QPainter(self.viewport()) as painter:
            for session in self.sessions_on_screen():
                self._paint_heading(painter, session, spans)
                self._paint_items(painter, session, spans)
            if self.hasFocus() and cursor.isValid() and spans:
                is_item = self.lines.place_at(cursor.row()) is not None
                painter.setClipRect(
                    self.viewport().rect().adjusted(0, self._heading_height * is_item, 0, 0)
                )
                painter.setPen(self.palette().highlight().color())
                painter.setBrush(Qt.BrushStyle.NoBrush)
                painter.drawRoundedRect(self.visualRect(cursor).adjusted(1, 1, -1, -1), 6, 6)
                painter.setClipping(False)
            self.paint_target(painter)

    def _paint_heading(self, painter: QPainter, index: int, spans: list[tuple[int, int]]) -> None:
        palette, column = QApplication.palette(), self._column(index)
        session = self.lines.composition.sessions[index]
        ink, faint = palette.text().color(), palette.placeholderText().color()
        cap = QRect(column.left(), 0, column.width(), 20)
        fill_rounded(painter, cap, QColor(session_colour(session)), 7)
        fill_rounded(painter, column.adjusted(0, 3, 0, 0), palette.midlight().color(), 7)
        fill_rounded(painter, column.adjusted(1, 3, -1, -1), palette.base().color(), 6)
        if is_in_spans(self.lines.lines_of(index).start, spans):
            face = QRect(column.left() + 2, 4, column.width() - 4, self._heading_height - 5)
            fill_rounded(painter, face, tint(palette, palette.accent().color(), 0.2), 6)

        height, button = painter.fontMetrics().height(), self._menu_button(index)
        title = QRect(column.left() + 9, 9, column.width() - 9 - _BUTTON, height)
        draw_icon(painter, "ellipsis", QPoint(button.center().x(), title.center().y() + 1), faint)
        for name, colour, applies in (
            ("lock", ink, session.locked),
            ("triangle-alert", AMBER, index in self.cards.faulty),
        ):
            if applies:
                draw_icon(
                    painter, name, QPoint(title.right() - 6, title.center().y() + 1), colour, 13
                )
                title.setRight(title.right() - 17)
        heading, bold = Line(index, None), QFont(self.font())
        bold.setBold(True)
        painter.setFont(bold)
        draw_text(painter, title, self.lines.title(heading), ink)
        painter.setFont(self.font())
        below = QRect(title.left(), 10 + height, column.width() - 14, height)
        draw_text(painter, below, self.lines.summary(heading), faint)

    def _paint_items(self, painter: QPainter, session: int, spans: list[tuple[int, int]]) -> None:
        places, start = self.lines.places_of(session), self.lines.lines_of(session).start + 1
        first, last = (
            int(self._position_at(y)) for y in (self._heading_height, self.viewport().height())
        )
        painter.setClipRect(self._column(session).adjusted(0, self._heading_height, 0, -2))
        for position in range(first, min(last + 1, len(places))):
            is_selected = is_in_spans(start + position, spans)
            self.cards.paint(painter, self._row(session, position), places[position], is_selected)
        faint = QApplication.palette().placeholderText().color()
        foot = self._row(session, len(places))
        foot.setHeight(_BUTTON)
        draw_icon(painter, "plus", QPoint(foot.left() + 12, foot.center().y() + 1), faint)
        item = self.lines.composition.library.domain.item
        draw_text(painter, foot.adjusted(24, 0, 0, 0), f"Add a {item}", faint)
        painter.setClipping(False)
