"""The Sound menu: play, measure, and halve, double or type the tempo of the selected songs."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QFormLayout, QWidget

from seqdiv_gui.errors import SeqDivError
from seqdiv_gui.model.composing.refresh import with_library
from seqdiv_gui.model.composition.composition import Composition
from seqdiv_gui.model.composition.places import Place, Places, Rows
from seqdiv_gui.model.library.columns import NumberColumn, Role
from seqdiv_gui.model.library.domain import MUSIC
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.library.overrides import (
    FASTEST_TYPED,
    SLOWEST_TYPED,
    Values,
    override_column,
    with_typed_tempos,
)
from seqdiv_gui.model.recipe.recipe import Recipe
from seqdiv_gui.sources.audio.analysis import Found
from seqdiv_gui.ui.player.bar import PlayerBar
from seqdiv_gui.ui.player.measuring import Measuring
from seqdiv_gui.ui.state.composer import Composer
from seqdiv_gui.ui.state.document import Document
from seqdiv_gui.ui.state.selection import Selection
from seqdiv_gui.ui.widgets.controls import Amount, Dialog, action, label
from seqdiv_gui.ui.workbench import Workbench
from seqdiv_gui.workflows import typed_tempos


class Sound(QObject):
    failed = Signal(object)

    def __init__(self, document: Document, composer: Composer, bench: Workbench) -> None:
        super().__init__(bench)
        self._document, self._composer, self._bench = document, composer, bench
        self.measuring = Measuring(
            document, lambda: composer.is_busy or bench.recipe.pause.isActive()
        )
        self._started: Place | None = None
        self._tempos = TempoCommands(bench, document, bench.selected_places)
        self._play = action(bench, "Pla&y or pause", self._play_or_pause, "Space", "Media Play")
        # Elsewhere Space presses a button.
        self._play.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self._play.setEnabled(False)
        self._joins = action(bench, "Hear the &joins", self._hear_joins, "Ctrl+Shift+J")
        self._joins.setToolTip("Play the last seconds of each song and the first of the next")
        self._joins.setCheckable(True)
        self._joins.setEnabled(False)
        self.bar = bar = PlayerBar(bench.cards, self._play, self._joins)
        self._playback = [self._play, self._joins, bar.previous, bar.next, bar.end]
        self.groups = [self._playback, self._tempos.actions, [self.measuring.start]]

        table = bench.library.table
        bench.lists.menu_groups.insert(0, [self._play])
        bench.lists.menu_groups.append(self._tempos.actions)
        table.addActions([self._play, *self._tempos.actions])
        for view in (*bench.lists.views, table):
            view.addAction(self._play)
            view.doubleClicked.connect(lambda: self._play_first(bench.selected_places()))
        bench.selection_changed.connect(self._tempos.update)
        bar.place_changed.connect(bench.mark_playing)

        bench.recipe.recipe_requested.connect(self.measuring.offer_for)
        bench.recipe.refused.connect(self.measuring.remember_refusal)
        document.leaving.connect(self.measuring.forget_refusal)
        composer.opened.connect(self.measuring.reset)
        self.measuring.measured.connect(self._apply_measurements)
        self._tempos.about_to_change.connect(bench.when_settled)
        self._tempos.changed.connect(self._select_again)
        for part in (self._tempos, self.bar):
            part.failed.connect(self.failed)

    def display(self, composition: Composition) -> None:
        is_music = composition.library.domain is MUSIC
        for entry in (*self._playback, self.measuring.start):
            entry.setVisible(is_music)
        for entry in (self._play, self._joins):
            entry.setEnabled(is_music and composition.library.by_role(Role.PATH) is not None)
        self.bar.display(composition)
        self._tempos.display(composition)
        self._tempos.update()

    def _select_again(self, places: Places) -> None:
        if not self._bench.library.isVisible():
            self._bench.lists.select(Selection(places))

    def _apply_measurements(self, found: Found, pending: Recipe | None) -> None:
        self._bench.lists.finish_renaming()
        self._composer.apply_measurements(found, pending)

    def _selected_songs(self) -> Places:
        """Return the selected songs, or else those of the selected channel."""
        places, chosen = self._bench.selected_places(), self._bench.lists.selection().sessions
        return places or (
            self._document.composition.sessions[chosen[0]].places if chosen else places
        )

    def _first_song(self) -> Places:
        return Places.from_keys(self._document.composition.place_keys[:1])

    def _play_or_pause(self) -> None:
        """Play the selected song, or else the first. Pause unless another was selected since."""
        places = self._selected_songs()
        if self.bar.place is not None and (
            not places or places[0] in (self.bar.place, self._started)
        ):
            self.bar.toggle()
        else:
            self._play_first(places or self._first_song())

    def _play_first(self, places: Places) -> None:
        if places and self._play.isEnabled():
            self._started = places[0]
            self.bar.play_whole()
            self.bar.play(places[0])

    def _hear_joins(self) -> None:
        def start() -> None:
            composition, places = self._document.composition, self._selected_songs()
            has_a_join = places and places[0].key in composition.place_keys[:-1]
            if places := places if has_a_join else self._first_song():
                self._started = places[0]
                self.bar.play_joins(places[0])

        if self._joins.isChecked():
            self._bench.when_settled(start)
        else:
            self.bar.stop()


class TempoCommands(QObject):
    about_to_change = Signal(object)
    """Carries the change, as a function to call once any composing has its answer."""
    changed = Signal(object)
    """Carries the changed places, so that they can be selected again."""
    failed = Signal(object)

    def __init__(self, parent: QWidget, document: Document, selected: Callable[[], Places]) -> None:
        super().__init__(parent)
        self._parent, self._document, self._selected = parent, document, selected
        self._library: Library | None = None
        self.actions = [
            action(parent, text, partial(self._start, change), key)
            for text, change, key in (
                ("&Halve the tempo", partial(self._scale, 0.5), "Ctrl+Shift+H"),
                ("Dou&ble the tempo", partial(self._scale, 2), "Ctrl+Shift+D"),
                ("Typ&e the tempo…", self._ask, "Ctrl+B"),
            )
        ]
        for entry in self.actions:
            entry.setEnabled(False)

    def display(self, composition: Composition) -> None:
        if composition.library is not self._library:
            self._library = composition.library
            for entry in self.actions:
                entry.setVisible(override_column(self._library, Role.TEMPO) is not None)

    def update(self) -> None:
        for entry in self.actions:
            entry.setEnabled(bool(self._selected()))

    def _start(self, change: Callable[[NumberColumn, Rows], Values]) -> None:
        def run() -> None:
            old, places = self._document.composition, self._selected()
            column = override_column(old.library, Role.TEMPO)
            assert column is None or isinstance(column, NumberColumn)
            if places and column and (values := change(column, places.rows)):
                new = with_library(old, with_typed_tempos(old.library, values))
                name = f"Tempo of {old.library.domain.item.count(len(values))}"
                self._document.push(name, new, self._toggle_for(old.library, values))
                self.changed.emit(places)

        self.about_to_change.emit(run)

    def _toggle_for(self, library: Library, values: Values) -> Callable[[], None]:
        """Return a function whose calls store these tempos and restore the old ones, in turn."""
        paths = library.by_role(Role.PATH)
        changes = {str(paths.value(r)): v for r, v in values.items() if paths and paths.value(r)}

        def toggle() -> None:
            nonlocal changes
            try:
                changes = changes and typed_tempos.remember(changes)
            except SeqDivError as error:
                changes = {}
                self.failed.emit(error)

        return toggle

    def _scale(self, factor: float, column: NumberColumn, rows: Rows) -> Values:
        scaled = {row: round(factor * float(column.numbers[row]), 3) for row in rows}
        return {row: bpm for row, bpm in scaled.items() if SLOWEST_TYPED <= bpm <= FASTEST_TYPED}

    def _ask(self, column: NumberColumn, rows: Rows) -> Values:
        dialog, box = Dialog(self._parent, "Tempo"), Amount("Tempo", FASTEST_TYPED)
        box.setSpecialValueText("As tagged or measured")
        box.setValue(0 if column.missing[rows[0]] else column.numbers[rows[0]])
        box.selectAll()
        form = QFormLayout(dialog)
        form.addRow("Beats per minute", box)
        form.addRow(
            label("0 takes your value back. Your files are never changed.", faint=True, wrap=False)
        )
        form.addRow(dialog.buttons)
        if not dialog.ask():
            return {}
        return dict.fromkeys(rows, max(box.value(), SLOWEST_TYPED) if box.value() else None)
