"""The sessions above what is left over. At most one of the two has a selection."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtWidgets import QMenu, QSplitter

from seqdiv_gui.model.composition.composition import Composition
from seqdiv_gui.model.composition.places import Places
from seqdiv_gui.ui.sequence.commands import Commands
from seqdiv_gui.ui.sequence.dragging import DraggableView, Target
from seqdiv_gui.ui.sequence.model import leftover_sections, session_sections
from seqdiv_gui.ui.state.document import Document
from seqdiv_gui.ui.state.selection import Selection
from seqdiv_gui.ui.widgets.controls import fill_menu

_MOST_LEFTOVER_LINES = 6


class SequencePanel(QSplitter):
    """Two lists, so that Unused is always within reach of a drag."""

    chosen = Signal(object)
    scrolled = Signal(object)
    """The range of sessions that are on screen."""

    def __init__(self, document: Document) -> None:
        super().__init__(Qt.Orientation.Vertical, childrenCollapsible=False)
        self._shown: Composition | None = None
        self.sessions, self.leftovers = DraggableView("Sequence"), DraggableView("Left over")
        self.commands = Commands(self, self, document)
        self.menu = QMenu(self)
        fill_menu(self.menu, self.commands.groups)
        self.leftovers.horizontalHeader().hide()
        self.leftovers.setMinimumHeight(2 * self.leftovers.line_height)
        for view, other in ((self.sessions, self.leftovers), (self.leftovers, self.sessions)):
            self.addWidget(view)
            view.dropped.connect(partial(self._drop, view))
            view.menu_requested.connect(self.menu.popup)
            view.selectionModel().selectionChanged.connect(partial(self._on_select, view, other))
        self.setStretchFactor(0, 1)
        self.sessions.lines.rename_requested.connect(self._rename)
        self.sessions.verticalScrollBar().valueChanged.connect(self._on_scroll)

    def display(self, composition: Composition) -> None:
        old, self._shown = self._shown, composition
        afresh = not old or old.library.columns[0] is not composition.library.columns[0]
        self.sessions.lines.display(composition, session_sections(composition), afresh=afresh)
        self.leftovers.lines.display(composition, leftover_sections(composition), afresh=afresh)
        self.commands.update()
        if (
            not old
            or old.between is not composition.between
            or old.within is not composition.within
        ):
            lines = min(self.leftovers.lines.rowCount() + 1, _MOST_LEFTOVER_LINES)
            height = lines * self.leftovers.line_height + 2 * self.leftovers.frameWidth()
            self.setSizes([max(self.height(), 500) - self.handleWidth() - height, height])
        if afresh:
            self.sessions.scrollToTop()
            self.leftovers.scrollToTop()
        self._on_scroll()

    def selection(self) -> Selection:
        return self.sessions.selection() or self.leftovers.selection()

    def selected_places(self) -> Places:
        """The skipped ones too, which no edit can move."""
        return self.commands.selection.places or self.leftovers.selection(skipped=True).places

    def select(self, selection: Selection) -> None:
        view = self._view_of(selection)
        view.select_lines(view.lines.lines_with(selection))

    def reveal(self, selection: Selection) -> None:
        """Select it even in a folded section, and make ready for keys."""
        view = self._view_of(selection)
        for place in selection.places:
            view.lines.set_folded(view.lines.section_of(place), False)
        self.select(selection)
        if selection.sessions:
            view.scrollTo(view.currentIndex(), view.ScrollHint.PositionAtTop)
        view.setFocus()

    def select_after_removal(self, remove: Callable[[], None]) -> None:
        """The next item takes the selection, but no heading: one more press would remove it."""
        line, model = self.sessions.currentIndex().row(), self.sessions.lines
        remove()
        if 0 <= line < model.rowCount() and model.line(line).position is not None:
            self.sessions.select_lines([line])

    def start_renaming(self, session: int) -> None:
        self.select(Selection(sessions=(session,)))
        self.sessions.edit(self.sessions.currentIndex())

    def finish_renaming(self) -> None:
        if self.sessions.state() == self.sessions.State.EditingState:
            self.sessions.commitData(self.sessions.indexWidget(self.sessions.currentIndex()))

    def menu_point(self) -> QPoint:
        return self.sessions.menu_point()

    def _view_of(self, selection: Selection) -> DraggableView:
        places, composition = selection.places, self.sessions.lines.composition
        return (
            self.leftovers
            if places and composition.session_of(places[0]) is None
            else self.sessions
        )

    def _on_select(self, view: DraggableView, other: DraggableView, *_: object) -> None:
        if view.selectionModel().hasSelection():
            other.clearSelection()
        self.commands.update()
        self.chosen.emit(self.commands.selection)

    def _on_scroll(self) -> None:
        self.scrolled.emit(self.sessions.sessions_on_screen())

    def _drop(self, view: DraggableView, selection: Selection, target: Target) -> None:
        self.commands.drop(selection, target.section.session, target.position)
        view.setFocus()

    def _rename(self, index: int, name: str) -> None:
        typing = self.sessions.isAncestorOf(self.window().focusWidget())
        self.commands.rename(index, name)
        if typing:  # the editor went with the reset, and handed the focus to the next widget
            self.sessions.setFocus()
