"""What the board and the list share: selecting among their lines, and renaming a session."""

import numpy as np
from PySide6.QtCore import QItemSelection, QItemSelectionModel, QRect, Qt
from PySide6.QtGui import QFocusEvent
from PySide6.QtWidgets import QStyledItemDelegate, QStyleOptionViewItem, QWidget

from seqdiv_gui.model.composition.places import Places
from seqdiv_gui.ui.sequence.dragging import DraggableView
from seqdiv_gui.ui.sequence.model import SequenceModel
from seqdiv_gui.ui.state.selection import Selection
from seqdiv_gui.ui.widgets.tables import Index

_BY_KEY = (
    Qt.FocusReason.TabFocusReason,
    Qt.FocusReason.BacktabFocusReason,
    Qt.FocusReason.ShortcutFocusReason,
)


class SessionView(DraggableView):
    """A mixin for a view of a `SequenceModel`."""

    lines: SequenceModel

    def show_lines(self, name: str, lines: SequenceModel) -> None:
        self.lines = lines
        lines.setParent(self)
        self.setModel(lines)
        self.set_up(name, lines.cards)
        self.setItemDelegate(_NameEditor(self))
        self.setEditTriggers(self.EditTrigger.DoubleClicked)

    def sessions_on_screen(self) -> range:
        raise NotImplementedError

    def editor_rect(self, heading: Index) -> QRect:
        raise NotImplementedError

    def selection(self) -> Selection:
        keys, sessions = list[int](), list[int]()
        for first, last in self.selected_spans():
            while first <= last:
                session, position, is_worker = self.lines.line(first)
                count = 1 if is_worker else min(last + 1, self.lines.lines_of(session).stop) - first
                if position is None and not is_worker:
                    sessions.append(session)
                all_keys = self.lines.places_of(session).keys
                keys += all_keys[position or 0 :][: count - (position is None)].tolist()
                first += count
        if keys:
            return Selection(Places.from_keys(np.array(list(dict.fromkeys(keys)))))
        return Selection(sessions=tuple(dict.fromkeys(sessions)))

    def select_lines(self, numbers: list[int]) -> None:
        flags = QItemSelectionModel.SelectionFlag
        self.selectionModel().select(self.as_ranges(numbers), flags.ClearAndSelect)
        if numbers:
            self.selectionModel().setCurrentIndex(self.lines.index(numbers[0], 0), flags.NoUpdate)

    def as_ranges(self, numbers: list[int]) -> QItemSelection:
        selection, last_column = QItemSelection(), self.lines.columnCount() - 1
        wanted = set(numbers)
        firsts = [n for n in sorted(wanted) if n - 1 not in wanted]
        lasts = [n for n in sorted(wanted) if n + 1 not in wanted]
        for first, last in zip(firsts, lasts, strict=True):
            selection.select(self.lines.index(first, 0), self.lines.index(last, last_column))
        return selection

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        # Only a selection shows where the keys will act, so make one if the focus came by key.
        is_lacking = event.reason() in _BY_KEY and not self.selectionModel().hasSelection()
        if is_lacking and (sessions := self.sessions_on_screen()):
            self.select_lines([self.lines.lines_of(sessions[0]).start])


class _NameEditor(QStyledItemDelegate):
    def __init__(self, view: SessionView) -> None:
        super().__init__(view)
        self._view = view

    def updateEditorGeometry(
        self, editor: QWidget, option: QStyleOptionViewItem, index: Index
    ) -> None:
        editor.setGeometry(self._view.editor_rect(index))
