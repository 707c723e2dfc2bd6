"""What the board, the list and the drawer share: their menu, and drag and drop.

A drop is only reported, so that it becomes one edit and one undo step.
"""

import json
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from PySide6.QtCore import QLine, QMimeData, QPoint, Qt, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QDrag,
    QDragEnterEvent,
    QDragLeaveEvent,
    QDragMoveEvent,
    QDropEvent,
    QPainter,
    QPen,
)
from PySide6.QtWidgets import QAbstractItemView

from seqdiv_gui.model.composition.places import Places
from seqdiv_gui.ui.sequence.cards import Cards
from seqdiv_gui.ui.state.selection import Selection
from seqdiv_gui.ui.widgets.controls import label
from seqdiv_gui.util.text import shortened

# A class can have only one Qt base, and each view has its own, so this base is only for mypy.
if TYPE_CHECKING:
    _View = QAbstractItemView
else:
    _View = object

_MIME_TYPE = "application/x-seqdiv-choice"


class Target(NamedTuple):
    """Where a drop would land."""

    session: int | None
    """None for a drop on the drawer, which removes from the sequence."""
    position: int
    """Among the session's items or, when sessions are dragged, among the sessions."""
    mark: QLine


class DraggableView(_View):
    """A mixin for a view, whose `paintEvent` must end by calling `paint_target`."""

    dropped = Signal(object, object)
    """The `Selection` and its `Target`."""
    menu_requested = Signal(QPoint)

    cards: Cards
    dragged = Selection()
    target: Target | None = None

    def set_up(self, name: str, cards: Cards) -> None:
        self.cards = cards
        self.setAccessibleName(name)
        self.setDragDropMode(self.DragDropMode.DragDrop)
        self.setDropIndicatorShown(False)
        self.setSelectionMode(self.SelectionMode.ExtendedSelection)
        self.setSelectionBehavior(self.SelectionBehavior.SelectRows)
        self.setAutoScrollMargin(20)
        cards.changed.connect(self.viewport().update)

    def selection(self) -> Selection:
        raise NotImplementedError

    def target_at(self, point: QPoint) -> Target | None:
        raise NotImplementedError

    def selected_spans(self) -> list[tuple[int, int]]:
        """Return each range's first and last row. Qt's list of cells is slow for a long one."""
        selection = self.selectionModel().selection()
        spans = map(selection.at, range(selection.count()))
        return sorted((span.top(), span.bottom()) for span in spans)

    def menu_point(self) -> QPoint:
        """Return the screen position for a menu that is opened by keyboard."""
        corner, room = self.visualRect(self.currentIndex()).bottomLeft(), self.viewport().rect()
        return self.viewport().mapToGlobal(
            corner + QPoint(40, 0) if room.contains(corner) else room.center()
        )

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        by_mouse = event.reason() == QContextMenuEvent.Reason.Mouse
        self.menu_requested.emit(event.globalPos() if by_mouse else self.menu_point())

    def mime_data(self) -> QMimeData:
        """Return the selection, as it travels in a drag."""
        selection, data = self.selection(), QMimeData()
        content = [id(self.cards.composition), selection.places.keys.tolist(), selection.sessions]
        data.setData(_MIME_TYPE, json.dumps(content).encode())
        return data

    def startDrag(self, actions: Qt.DropAction) -> None:
        # Qt's own would go on to remove the dragged rows from the model.
        if selection := self.selection():
            badge = label(self._describe(selection), wrap=False)
            badge.setStyleSheet(
                "background: palette(highlight); color: palette(highlighted-text); padding: 3px 8px"
            )
            drag = QDrag(self)
            drag.setMimeData(self.mime_data())
            drag.setPixmap(badge.grab())
            drag.setHotSpot(QPoint(-14, -10))
            drag.exec(Qt.DropAction.MoveAction)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        self.dragged = self._read(event.mimeData())
        event.setAccepted(bool(self.dragged))

    def dragMoveEvent(self, event: QDragMoveEvent) -> None:
        super().dragMoveEvent(event)  # scrolls near the edges
        self._mark(self.target_at(event.position().toPoint()))
        event.setDropAction(Qt.DropAction.MoveAction)
        event.accept()

    def dragLeaveEvent(self, event: QDragLeaveEvent) -> None:
        super().dragLeaveEvent(event)
        self._mark(None)

    def dropEvent(self, event: QDropEvent) -> None:
        self.stopAutoScroll()
        self._mark(None)
        self.dragged = self._read(event.mimeData())
        if self.dragged and (target := self.target_at(event.position().toPoint())):
            event.accept()
            self.dropped.emit(self.dragged, target)

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        super().scrollContentsBy(dx, dy)
        if self.target:
            self._mark(self.target_at(self.viewport().mapFromGlobal(self.cursor().pos())))

    def paint_target(self, painter: QPainter) -> None:
        if self.target:
            painter.setPen(QPen(self.palette().highlight(), 3))
            painter.drawLine(self.target.mark)

    def _read(self, data: QMimeData) -> Selection:
        if not data.hasFormat(_MIME_TYPE):
            return Selection()
        origin, keys, sessions = json.loads(bytes(data.data(_MIME_TYPE).data()))
        # The drag may come from another window, or a job may have ended in the middle of it.
        stale = origin != id(self.cards.composition)
        places = Places.from_keys(np.array(keys, np.intp))
        return Selection() if stale else Selection(places, tuple(sessions))

    def _mark(self, target: Target | None) -> None:
        self.target = target
        self.viewport().update()

    def _describe(self, selection: Selection) -> str:
        composition = self.cards.composition
        library = composition.library
        if len(selection.places) == 1:
            return shortened(library.caption.shown(selection.places.rows[0]), 50)
        if len(selection.sessions) == 1:
            return shortened(composition.title(selection.sessions[0]), 50)
        return selection.counted(library.domain)


def is_in_spans(line: int, spans: list[tuple[int, int]]) -> bool:
    return any(first <= line <= last for first, last in spans)
