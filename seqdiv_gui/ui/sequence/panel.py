"""The sequence, as a board or as a list, and the drawer's list. At most one has a selection."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QPoint, Signal
from PySide6.QtWidgets import QMenu, QStackedWidget

from seqdiv_gui.model.composition.composition import Composition
from seqdiv_gui.model.library.domain import MUSIC
from seqdiv_gui.ui.sequence.board import Board
from seqdiv_gui.ui.sequence.cards import Cards
from seqdiv_gui.ui.sequence.commands import Commands
from seqdiv_gui.ui.sequence.dragging import DraggableView, Target
from seqdiv_gui.ui.sequence.list_view import ListView
from seqdiv_gui.ui.sequence.session_view import SessionView
from seqdiv_gui.ui.state.document import Document, has_same_items
from seqdiv_gui.ui.state.selection import Selection
from seqdiv_gui.ui.widgets.controls import fill_menu

_MOST_CHANNELS_ON_A_BOARD, _MOST_BATCHES_ON_A_BOARD = 40, 5


class SequencePanel(QStackedWidget):
    chosen = Signal(object)
    scrolled = Signal(object)
    """The range of sessions that are on screen."""

    def __init__(self, document: Document, cards: Cards, drawer: DraggableView) -> None:
        super().__init__()
        self._shown: Composition | None = None
        self._preferred: SessionView | None = None
        self.drawer = drawer
        self.board, self.list = Board(cards), ListView(cards)
        self.views: tuple[DraggableView, ...] = self.board, self.list, drawer
        self.commands, self.menu = Commands(self, self, document), QMenu(self)
        self.menu_groups = [*self.commands.groups]
        """The context menu lists those of these actions that apply."""
        drawer.addActions(self.actions())
        for view in self.views:
            view.dropped.connect(partial(self._drop, view))
            view.menu_requested.connect(self._show_menu)
            view.selectionModel().selectionChanged.connect(partial(self._on_select, view))
        for view in (self.board, self.list):
            self.addWidget(view)
            view.lines.rename_requested.connect(self._rename)
            for bar in (view.horizontalScrollBar(), view.verticalScrollBar()):
                bar.valueChanged.connect(self._on_scroll)
        cards.columns_chosen.connect(lambda: self.show_view(self.view))

    @property
    def view(self) -> SessionView:
        return self.board if self.currentWidget() is self.board else self.list

    def display(self, composition: Composition) -> None:
        old, self._shown = self._shown, composition
        if afresh := not old or not has_same_items(old.library, composition.library):
            self._preferred = None
        is_music = composition.library.domain is MUSIC
        most = _MOST_CHANNELS_ON_A_BOARD if is_music else _MOST_BATCHES_ON_A_BOARD
        usual = self.board if len(composition.sessions) <= most else self.list
        is_an_edit = not afresh and composition.edited  # which must not take the view away
        self._fill(self._preferred or (self.view if is_an_edit else usual), afresh=afresh)
        if afresh:
            self.view.horizontalScrollBar().setValue(0)
            self.view.verticalScrollBar().setValue(0)

    def show_view(self, view: SessionView) -> None:
        """Show the board or the list until another library is opened."""
        self.finish_renaming()
        selection, self._preferred = self.view.selection(), view
        self._fill(view, afresh=False)
        if selection:
            self.select(selection)

    def selection(self) -> Selection:
        return self.view.selection() or self.drawer.selection()

    def select(self, selection: Selection) -> None:
        self.view.select_lines(self.view.lines.lines_with(selection))

    def reveal(self, selection: Selection) -> None:
        """Select something, unfold its session if need be, and give the view the focus."""
        view = self.view
        if selection.places:
            view.lines.set_folded(selection.touched_sessions(view.lines.composition), False)
        self.select(selection)
        if selection.sessions:
            view.scrollTo(view.currentIndex(), view.ScrollHint.PositionAtTop)
        view.setFocus()

    def select_after_removal(self, remove: Callable[[], None]) -> None:
        """Call `remove`, and select the item that moves up into the line.

        A heading is not selected, since one more press of Delete would remove its session.
        """
        line = self.view.currentIndex().row() if self.view.selection() else -1
        remove()
        if 0 <= line < self.view.lines.rowCount() and self.view.lines.place_at(line):
            self.view.select_lines([line])

    def start_renaming(self, session: int) -> None:
        self.select(Selection(sessions=(session,)))
        self.view.edit(self.view.currentIndex())

    def finish_renaming(self) -> None:
        if self.view.state() == self.view.State.EditingState:
            self.view.commitData(self.view.indexWidget(self.view.currentIndex()))

    def menu_point(self) -> QPoint:
        return self.view.menu_point()

    def _fill(self, view: SessionView, *, afresh: bool) -> None:
        assert self._shown
        view.lines.display(self._shown, afresh=afresh or view is not self.view)
        self.setCurrentWidget(view)
        self.commands.update()
        self._on_scroll()

    def _on_select(self, view: DraggableView, *_: object) -> None:
        if view.selectionModel().hasSelection():
            (self.view if view is self.drawer else self.drawer).clearSelection()
        self.commands.update()
        self.chosen.emit(self.commands.selection)

    def _show_menu(self, point: QPoint) -> None:
        self.menu.clear()
        commands = self.commands
        unwanted = commands.nudges + commands.on_sessions * bool(commands.selection.places)
        groups = ([a for a in g if a.isEnabled() and a not in unwanted] for g in self.menu_groups)
        fill_menu(self.menu, groups)
        self.menu.popup(point)

    def _on_scroll(self) -> None:
        self.scrolled.emit(self.view.sessions_on_screen())

    def _drop(self, view: DraggableView, selection: Selection, target: Target) -> None:
        self.commands.drop(selection, target.session, target.position)
        view.setFocus()

    def _rename(self, index: int, name: str) -> None:
        typing = self.view.isAncestorOf(self.window().focusWidget())
        self.commands.rename(index, name)
        if typing:  # the editor went with the reset, and handed the focus to the next widget
            self.view.setFocus()
