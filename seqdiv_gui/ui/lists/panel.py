"""The sessions above what is left over, and the edits that gestures on them stand for."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QSplitter

from seqdiv_gui.model import edits
from seqdiv_gui.model.composition import Composition
from seqdiv_gui.ui.document import Document
from seqdiv_gui.ui.lists.dragging import DraggableView, Target
from seqdiv_gui.ui.lists.model import leftover_sections, session_sections
from seqdiv_gui.ui.lists.view import Choice
from seqdiv_gui.ui.widgets import action

_MOST_LEFTOVER_LINES = 7


class ListsPanel(QSplitter):
    """Two lists, so that Unused is always within reach of a drag."""

    def __init__(self, document: Document) -> None:
        super().__init__(Qt.Orientation.Vertical, childrenCollapsible=False)
        self._document = document
        self._shown: Composition | None = None
        self.sessions, self.leftovers = DraggableView("Sequence"), DraggableView("Left over")
        self.leftovers.horizontalHeader().hide()
        self.leftovers.setMinimumHeight(2 * self.leftovers.line_height)
        for view, other in ((self.sessions, self.leftovers), (self.leftovers, self.sessions)):
            self.addWidget(view)
            view.dropped.connect(partial(self._drop, view))
            view.pressed.connect(other.clearSelection)
        self.setStretchFactor(0, 1)

        self._rename = action(self, "Re&name", self._start_renaming, "F2")
        self._up = action(self, "Move &up", partial(self._shift, -1), "Alt+Up")
        self._down = action(self, "Move &down", partial(self._shift, 1), "Alt+Down")
        self._remove = action(
            self, "Re&move", self._remove_chosen, QKeySequence.StandardKey.Delete, "Backspace"
        )
        self.edit_actions = [self._rename, self._up, self._down, self._remove]
        for edit in self.edit_actions:
            edit.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.sessions.addActions(self.edit_actions)
        self.sessions.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.sessions.selectionModel().selectionChanged.connect(self._enable_actions)
        self.sessions.lines.rename_requested.connect(self._rename_session)
        self._enable_actions()

    def display(self, composition: Composition) -> None:
        old, self._shown = self._shown, composition
        afresh = not old or (old.library, old.recipe) != (composition.library, composition.recipe)
        self.sessions.lines.display(composition, session_sections(composition), afresh=afresh)
        self.leftovers.lines.display(composition, leftover_sections(composition), afresh=afresh)
        self._enable_actions()
        if afresh:
            self.sessions.scrollToTop()
            self.leftovers.scrollToTop()
            lines = min(self.leftovers.lines.rowCount() + 2, _MOST_LEFTOVER_LINES)
            height = lines * self.leftovers.line_height + 2 * self.leftovers.frameWidth()
            self.setSizes([self.height() - self.handleWidth() - height, height])

    def _enable_actions(self) -> None:
        choice = self.sessions.choice()
        self._remove.setEnabled(bool(choice))
        for edit in (self._rename, self._up, self._down):
            edit.setEnabled(len(choice.sessions) == 1)

    def _drop(self, view: DraggableView, choice: Choice, target: Target) -> None:
        session = target.section.session
        if choice.sessions and session is not None:
            self._move_sessions(choice, target.position)
        elif choice.sessions:
            self._send_to_unused(choice)
        else:
            moved = edits.move_items(
                self._document.composition, choice.rows, session, target.position
            )
            self._apply("Move", choice, moved)
            section = view.lines.sections[-1 if session is None else session]
            rows = set(choice.rows)
            lines = zip(view.lines.lines_of(section)[1:], section.rows, strict=False)  # if folded
            view.select_lines([line for line, row in lines if row in rows])
        view.setFocus()

    def _shift(self, step: int) -> None:
        choice = self.sessions.choice()
        (index,) = choice.sessions
        self._move_sessions(choice, max(index - 1, 0) if step < 0 else index + 2)

    def _move_sessions(self, choice: Choice, position: int) -> None:
        composition, model = self._document.composition, self.sessions.lines
        keys = {composition.sessions[index].key for index in choice.sessions}
        self._apply("Move", choice, edits.move_sessions(composition, choice.sessions, position))
        self.sessions.select_lines(
            [model.lines_of(s).start for s in model.sections if s.key in keys]
        )

    def _remove_chosen(self) -> None:
        line = self.sessions.currentIndex().row()
        self._send_to_unused(self.sessions.choice())
        # The next item takes the selection, but never a heading: one more press would remove it.
        model = self.sessions.lines
        if 0 <= line < model.rowCount() and model.line(line).position is not None:
            self.sessions.select_lines([line])

    def _send_to_unused(self, choice: Choice) -> None:
        composition = self._document.composition
        if choice.rows:
            self._apply("Remove", choice, edits.move_items(composition, choice.rows, None, 0))
        else:
            self._apply("Remove", choice, edits.remove_sessions(composition, choice.sessions))

    def _start_renaming(self) -> None:
        model = self.sessions.lines
        (index,) = self.sessions.choice().sessions
        self.sessions.edit(model.index(model.lines_of(model.sections[index]).start, 0))

    def _rename_session(self, index: int, name: str) -> None:
        renamed = edits.rename_session(self._document.composition, index, name)
        typing = self.sessions.isAncestorOf(self.window().focusWidget())
        self._apply("Rename", Choice(sessions=(index,)), renamed)
        if typing:  # the editor went with the reset, and handed the focus to the next widget
            self.sessions.setFocus()
        model = self.sessions.lines
        self.sessions.select_lines([model.lines_of(model.sections[index]).start])

    def _apply(self, verb: str, choice: Choice, composition: Composition) -> None:
        self._document.apply(f"{verb} {choice.counted(composition.library.domain)}", composition)
