"""Drag and drop. A drop is only reported, so that it becomes one edit and one undo step."""

import json
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QMimeData, QPoint, Qt, Signal
from PySide6.QtGui import (
    QDrag,
    QDragEnterEvent,
    QDragLeaveEvent,
    QDragMoveEvent,
    QDropEvent,
    QPainter,
    QPaintEvent,
    QPen,
)

from seqdiv_gui.model.composition.places import Places
from seqdiv_gui.ui.sequence.model import Line, Section
from seqdiv_gui.ui.sequence.view import SectionView
from seqdiv_gui.ui.state.selection import Selection
from seqdiv_gui.ui.widgets.controls import label
from seqdiv_gui.util.text import one_line

_MIME_TYPE = "application/x-seqdiv-choice"


class Target(NamedTuple):
    section: Section
    position: int
    """Among the section's items or, when sessions are dragged, among the sessions."""
    y: int


class DraggableView(SectionView):
    dropped = Signal(object, object)
    """The `Selection` and its `Target`."""

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self._dragged = Selection()
        self._target: Target | None = None
        self.setDragDropMode(self.DragDropMode.DragDrop)
        self.setDropIndicatorShown(False)
        self.setAutoScrollMargin(self.line_height)

    def mime_data(self) -> QMimeData:
        """The selection, as it travels in a drag."""
        selection, data = self.selection(), QMimeData()
        content = [id(self.lines.composition), selection.places.keys.tolist(), selection.sessions]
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
        self._dragged = self._read(event.mimeData())
        event.setAccepted(bool(self._dragged))

    def dragMoveEvent(self, event: QDragMoveEvent) -> None:
        super().dragMoveEvent(event)  # scrolls near the edges
        self._mark(self._target_at(event.position().toPoint()))
        event.setDropAction(Qt.DropAction.MoveAction)
        event.accept()

    def dragLeaveEvent(self, event: QDragLeaveEvent) -> None:
        super().dragLeaveEvent(event)
        self._mark(None)

    def dropEvent(self, event: QDropEvent) -> None:
        self.stopAutoScroll()
        self._mark(None)
        self._dragged = self._read(event.mimeData())
        if self._dragged and (target := self._target_at(event.position().toPoint())):
            event.accept()
            self.dropped.emit(self._dragged, target)

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        super().scrollContentsBy(dx, dy)
        if self._target:
            self._mark(self._target_at(self.viewport().mapFromGlobal(self.cursor().pos())))

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self._target:
            with QPainter(self.viewport()) as painter:
                painter.setPen(QPen(self.palette().highlight(), 3))
                painter.drawLine(0, self._target.y, self.viewport().width(), self._target.y)

    def _read(self, data: QMimeData) -> Selection:
        if not data.hasFormat(_MIME_TYPE):
            return Selection()
        origin, keys, sessions = json.loads(bytes(data.data(_MIME_TYPE).data()))
        # The drag may come from another window, or a job may have ended in the middle of it.
        stale = origin != id(self.lines.composition)
        places = Places.from_keys(np.array(keys, np.intp))
        return Selection() if stale else Selection(places, tuple(sessions))

    def _target_at(self, point: QPoint) -> Target | None:
        if not self.lines.sections:
            return None
        last = self.lines.sections[-1]
        section, position = self.line_at(point) or Line(last, len(last.rows))
        if section.is_set_aside:  # what is dropped there goes to the unused
            section, position = last, None
        lines = self.lines.lines_of(section)
        top, height = self.rowViewportPosition(lines.start), self.line_height

        if self._dragged.sessions and section.session is not None:
            after = point.y() > top + len(lines) * height / 2
            return Target(section, section.session + after, top + after * len(lines) * height)
        if self.lines.is_folded(section):
            return Target(section, len(section.rows), top + height)
        nearest_gap = round((point.y() - top) / height) - 1
        gap = 0 if position is None else min(max(nearest_gap, 0), len(section.rows))
        return Target(section, gap, top + (gap + 1) * height)

    def _mark(self, target: Target | None) -> None:
        self._target = target
        self.viewport().update()

    def _describe(self, selection: Selection) -> str:
        composition = self.lines.composition
        library = composition.library
        if len(selection.places) == 1:
            return one_line(library.caption.shown(selection.places.rows[0]))[:50]
        if len(selection.sessions) == 1:
            return one_line(composition.title(selection.sessions[0]))[:50]
        return selection.counted(library.domain)
