"""Ties measuring, tempo corrections and the preview to the workbench."""

from functools import partial

from PySide6.QtCore import QModelIndex, QObject, Qt, Signal

from seqdiv_gui.model.composition import Composition, Rows
from seqdiv_gui.model.recipe import Recipe
from seqdiv_gui.model.words import MUSIC
from seqdiv_gui.sources.audio.analysis import Found
from seqdiv_gui.ui.choice import Choice
from seqdiv_gui.ui.composer import Composer
from seqdiv_gui.ui.document import Document
from seqdiv_gui.ui.lists.view import SectionView
from seqdiv_gui.ui.sound.bar import PreviewBar
from seqdiv_gui.ui.sound.measuring import Measuring
from seqdiv_gui.ui.sound.tempos import TempoCommands
from seqdiv_gui.ui.widgets import action, fill_menu
from seqdiv_gui.ui.workbench import Workbench


class Sound(QObject):
    failed = Signal(object)

    def __init__(self, document: Document, composer: Composer, bench: Workbench) -> None:
        super().__init__(bench)
        self._document, self._composer, self._bench = document, composer, bench
        self.measuring = Measuring(
            document, lambda: composer.is_busy or bench.recipe.pause.isActive()
        )
        self.bar = PreviewBar()
        self._started: Rows = ()
        self._tempos = TempoCommands(bench, document, self._selected)
        self._play = action(bench, "Pla&y or pause", self._play_or_pause, "Space", "Media Play")
        # Elsewhere Space presses a button.
        self._play.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self._play.setEnabled(False)
        self.groups = [[self._play, self.bar.next], self._tempos.actions, [self.measuring.start]]

        lists, table = bench.lists, bench.library.table
        fill_menu(lists.menu, [[self._play, *self._tempos.actions]])
        table.addActions([self._play, *self._tempos.actions])
        for view in (lists.sessions, lists.leftovers):
            view.addAction(self._play)
            view.doubleClicked.connect(partial(self._on_double_click, view))
        table.doubleClicked.connect(lambda: self._play_first(self._selected()))
        for moved in (
            lists.chosen,
            table.selectionModel().currentChanged,
            bench.tabs.currentChanged,
        ):
            moved.connect(self._tempos.update)

        bench.recipe.wished.connect(self.measuring.consider)
        bench.recipe.refused.connect(self.measuring.keep_the_wish)
        document.leaving.connect(self.measuring.step_back)
        composer.opened.connect(self.measuring.reset)
        self.measuring.measured.connect(self._take)
        self._tempos.about_to_change.connect(bench.when_settled)
        self._tempos.changed.connect(self._select_again)
        for part in (self._tempos, self.bar):
            part.failed.connect(self.failed)

    def display(self, composition: Composition) -> None:
        self._play.setEnabled(composition.library.domain is MUSIC)
        for own in (self._play, self.bar.next, self.measuring.start):
            own.setVisible(composition.library.domain is MUSIC)
        self.bar.display(composition)
        self._tempos.display(composition)
        self._tempos.update()

    def _selected(self) -> Rows:
        library = self._bench.library
        return library.selected() if library.isVisible() else self._bench.lists.selected_rows()

    def _select_again(self, rows: Rows) -> None:
        if not self._bench.library.isVisible():
            self._bench.lists.select(Choice(rows=rows))

    def _take(self, found: Found, wish: Recipe | None) -> None:
        self._bench.lists.finish_renaming()
        self._composer.take_measurements(found, wish)

    def _play_or_pause(self) -> None:
        """A heading plays its first song. Unless another song was chosen since, it pauses."""
        rows, sessions = self._selected(), self._document.composition.sessions
        if not rows and (chosen := self._bench.lists.choice().sessions):
            rows = sessions[chosen[0]].rows
        if self.bar.row is not None and rows[:1] in ((), (self.bar.row,), self._started):
            self.bar.toggle()
        else:
            self._play_first(rows)

    def _play_first(self, rows: Rows) -> None:
        self._started = rows[:1]
        if rows and self._play.isEnabled():
            self.bar.play(rows[0])

    def _on_double_click(self, view: SectionView, index: QModelIndex) -> None:
        section, position = view.lines.line(index.row())
        if position is not None:
            self._play_first(section.rows[position : position + 1])
