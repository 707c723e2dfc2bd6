"""The main page: the recipe, the plots, the sequence and the drawer, and the signals among them."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QSplitter, QVBoxLayout, QWidget

from seqdiv_gui.model.composition.composition import Composition
from seqdiv_gui.model.composition.places import Place, Places
from seqdiv_gui.model.recipe.recipe import NEVER_USE
from seqdiv_gui.ui.heading import Heading
from seqdiv_gui.ui.library.drawer import Drawer
from seqdiv_gui.ui.library.panel import LibraryPanel
from seqdiv_gui.ui.plots.panel import PlotCard
from seqdiv_gui.ui.recipe.panel import RecipePanel
from seqdiv_gui.ui.recipe.rule_chips import NEVER_USED, TASTE
from seqdiv_gui.ui.recipe.taste import TasteDialog
from seqdiv_gui.ui.sequence.cards import Cards
from seqdiv_gui.ui.sequence.panel import SequencePanel
from seqdiv_gui.ui.sequence.song_commands import SongCommands
from seqdiv_gui.ui.settings import Settings
from seqdiv_gui.ui.state.composer import Composer
from seqdiv_gui.ui.state.document import Document
from seqdiv_gui.ui.state.jobs import Jobs
from seqdiv_gui.ui.state.selection import Selection
from seqdiv_gui.ui.widgets.chips import Segments
from seqdiv_gui.ui.widgets.controls import action, button, flush_row, popup_below, search_box
from seqdiv_gui.ui.widgets.icons import icon
from seqdiv_gui.ui.widgets.notice import Notice

_MS_TO_PAINT = 80
_MOST_BROKEN_RULES = 2
"""How many are spelled out under the sequence. All of them are marked on their chips."""


class Workbench(QSplitter):
    selection_changed = Signal()

    def __init__(
        self, document: Document, composer: Composer, jobs: Jobs, reading_options: QAction
    ) -> None:
        super().__init__(childrenCollapsible=False, handleWidth=1)
        self._document, self._composer = document, composer
        self.recipe, self.cards = RecipePanel(), Cards(self)
        self.drawer, self.search = Drawer(self.cards), search_box("Find in the library")
        self.views = Segments({name: name for name in ("Board", "List", "All data")})
        self._show_button, self._show_menu = button("Show", self._ask_what_to_show), QMenu(self)
        self._heading = Heading(self._show_button, self.views)
        self.plots, self.library = PlotCard(jobs), LibraryPanel(reading_options)
        self.lists = SequencePanel(document, self.cards, self.drawer.view)
        self.song_commands = SongCommands(
            self, document, composer, self.recipe, self.selected_places
        )
        self.broken_rules, self._broken = Notice(closable=True), list[str]()
        self._plot_height = 1
        """The height to which the user dragged the plots."""
        # Validating takes a pass over every item, so an edit is painted first.
        self._validation = QTimer(self, singleShot=True, interval=_MS_TO_PAINT)
        self._validation.timeout.connect(self._show_broken_rules)
        self._result = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False, handleWidth=6)
        self._lay_out()
        self._add_actions()

        self.recipe.touched.connect(composer.cancel_composing)
        self.recipe.compose_requested.connect(composer.compose)
        self.recipe.shuffle_requested.connect(composer.shuffle)
        self.recipe.rules.opened.connect(self._open_from_chip)
        self.recipe.advanced.toggle.toggled.connect(self.plots.show_scores)
        document.leaving.connect(self.recipe.start_afresh)
        self.views.chosen.connect(self.show_view)
        self.lists.commands.about_to_ask.connect(self.when_settled)
        self.lists.chosen.connect(self._on_selection)
        self.lists.board.add_requested.connect(self._offer_items)
        for plots in self.plots.session_plots:
            self.lists.scrolled.connect(plots.follow)
        self.plots.picked.connect(self.lists.reveal)
        self.plots.minimum_height_changed.connect(self._size_plots)
        self._result.splitterMoved.connect(self._keep_plot_height)
        self.plots.taken.connect(composer.take)
        self.search.textChanged.connect(self._on_search)
        self.search.returnPressed.connect(self._go_to_drawer)
        self.drawer.view.pressed.connect(composer.keep_what_is_shown)
        self.drawer.add_requested.connect(self._add_from_drawer)
        self.drawer.toggled.connect(self._on_drawer)
        self.library.item_requested.connect(self._show_item)
        self.library.corrected.connect(composer.correct)
        cursor_moved = self.library.table.selectionModel().currentChanged
        cursor_moved.connect(self.selection_changed)
        for signal in (cursor_moved, self.library.table.pressed):
            signal.connect(self.drawer.view.clearSelection)
        self.selection_changed.connect(self.song_commands.update)
        jobs.busy_changed.connect(self.library.revert_when_idle)
        # Queued, since a refusal comes just after the end of its job.
        jobs.busy_changed.connect(self._drop_stopped_changes, Qt.ConnectionType.QueuedConnection)

    def display(self, composition: Composition) -> None:
        self._validation.start()
        self.search.setPlaceholderText(f"Find a {composition.library.domain.item}")
        # The plots come before the lists, which tell them what is on screen.
        for panel in (
            self.cards,
            self.recipe,
            self._heading,
            self.plots,
            self.drawer,
            self.lists,
            self.library,
        ):
            panel.display(composition)
        self._mark_view()
        self.selection_changed.emit()

    def selected_places(self) -> Places:
        """Return what is selected in whichever list is on show."""
        if self.library.isVisible() and not self.drawer.view.selection():
            return Places.of(
                map(self._document.composition.first_place_of, self.library.selected())
            )
        return self.lists.commands.selection.places

    def mark_playing(self, place: Place | None) -> None:
        for part in (self.cards, *self.plots.session_plots):
            part.mark_playing(place)

    def show_view(self, name: str) -> None:
        """Show the "Board", the "List" or "All data"."""
        self._show_library(name == "All data")
        if name == "All data":
            self.library.search.setFocus()
        else:
            self.lists.show_view(self.lists.board if name == "Board" else self.lists.list)
        self._mark_view()

    def when_settled(self, then: Callable[[], object]) -> None:
        """Call `then` once any recipe change that is under way has its answer."""
        self.lists.finish_renaming()
        self.recipe.flush()
        self._composer.when_settled(then)

    def remember(self, settings: Settings) -> None:
        """Store the panes' layout in the settings."""
        more = self.recipe.advanced.toggle.isChecked()
        settings.update(panes=self.saveState(), plot_height=str(self._plot_height), more=more)

    def recall(self, settings: Settings) -> None:
        """Restore the panes' layout from the settings."""
        self.restoreState(settings.state("panes"))
        self._plot_height = settings.number("plot_height", 1, most_digits=4)
        self._size_plots()
        self.recipe.advanced.toggle.setChecked(settings.flag("more"))

    def _add_actions(self) -> None:
        self.compose = action(self, "&Compose", self.recipe.compose, "Ctrl+Return")
        self.compose.setToolTip("The best answer, around what is pinned and locked")
        self.shuffle = action(self, "&Shuffle", self.recipe.shuffle, "F5")
        self.shuffle.setToolTip("Another good answer")
        self.rule_actions = [
            action(self, "Add a &rule", self.recipe.rules.show_menu, "Ctrl+Shift+A"),
            action(self, "Add a &filter…", self.recipe.rules.ask_for_filter, "Ctrl+Shift+F"),
            action(self, "T&aste…", partial(self._open_from_chip, TASTE), "Ctrl+Shift+T"),
        ]
        self.drawer_toggle = action(self, "Library dra&wer", self._toggle_drawer, "Ctrl+Shift+L")
        self.drawer_toggle.setCheckable(True)
        self.drawer_toggle.setIconText("Library")
        self.drawer_toggle.setToolTip("The library, and what is unused and why")
        by_key = Qt.FocusReason.ShortcutFocusReason
        self.focus_actions = [
            action(self, "&Recipe", lambda: self.recipe.goals.setFocus(by_key), "Ctrl+1"),
            action(self, "Se&quence", self._go_to_sequence, "Ctrl+2"),
            action(self, "&Unused", partial(self._offer_items, None), "Ctrl+3"),
            action(self, "&Find in the library", self._go_to_search, QKeySequence.StandardKey.Find),
            self.drawer_toggle,
        ]
        self.view_actions = [
            action(self, name, partial(self._show_plots, name), f"Ctrl+{number}")
            for number, name in enumerate(("Timeline", "Trade-off", "Compare", "Details"), 4)
        ]
        self.view_actions += [
            action(self, name, partial(self.show_view, name), f"Ctrl+{number % 10}")
            for number, name in enumerate(self.views.buttons, 8)
        ]
        self.lists.menu_groups.insert(0, self.song_commands.actions)
        self.library.table.addActions(self.song_commands.actions)
        for entry in (self.song_commands.use_again, self.song_commands.open_with):
            self.drawer.offer(entry)

    def _lay_out(self) -> None:
        self._show_button.setIcon(icon("chevron-down"))
        self._show_button.setFlat(True)
        self._show_button.setToolTip("Choose what each row shows")
        self._result.addWidget(self.plots)
        self._result.addWidget(self.lists)
        self._result.setStretchFactor(1, 1)
        self.library.hide()
        self.centre = QVBoxLayout()
        """The middle column. Notices go at its bottom, so that nothing moves under the mouse."""
        self.centre.setContentsMargins(10, 6, 10, 6)
        self.centre.setSpacing(5)
        for widget in (
            self._heading,
            self._result,
            self.library,
            self.broken_rules,
            self.recipe.refusal,
        ):
            self.centre.addWidget(widget, widget in (self._result, self.library))
        right = QWidget()
        right.setLayout(row := flush_row(spacing=0))
        row.addLayout(self.centre, 1)
        row.addWidget(self.drawer)
        self.addWidget(self.recipe)
        self.addWidget(right)
        self.setStretchFactor(1, 1)
        self.setSizes([1, 1000])

    def _show_broken_rules(self) -> None:
        broken = self._document.composition.broken_rules
        messages = [rule.message for rule in broken[:_MOST_BROKEN_RULES]]
        if not messages:
            self.broken_rules.hide()
        elif messages != self._broken:  # or a dismissed notice would come back
            self.broken_rules.show_warning(*messages)
        self._broken = messages
        self.cards.mark_faulty({index for rule in broken for index in rule.sessions})
        self.recipe.show_broken(broken)

    def _drop_stopped_changes(self) -> None:
        """Reset the recipe's controls if their job was stopped before it gave an answer."""
        recipe = self.recipe
        if not (self._composer.is_busy or recipe.pause.isActive()) and recipe.refusal.isHidden():
            recipe.forget_changes()

    def _size_plots(self) -> None:
        height = max(self._plot_height, self.plots.minimumHeight())
        self._result.setSizes([height, max(self._result.height() - height, 1)])

    def _keep_plot_height(self, height: int) -> None:
        self._plot_height = height

    def _show_library(self, shown: bool) -> None:
        (self._result if shown else self.library).hide()
        (self.library if shown else self._result).show()
        self._show_button.setVisible(not shown)
        self._mark_view()
        self.selection_changed.emit()

    def _mark_view(self) -> None:
        name = self.lists.view.accessibleName() if self.library.isHidden() else "All data"
        self.views.display(name)

    def _show_plots(self, name: str) -> None:
        self._show_library(False)
        self.plots.show_page(name)
        self.plots.tabs.buttons[name].setFocus()

    def _go_to_sequence(self) -> None:
        self._show_library(False)
        self.lists.view.clearFocus()  # it selects a line only when the focus arrives
        self.lists.view.setFocus(Qt.FocusReason.ShortcutFocusReason)

    def _go_to_search(self) -> None:
        search = self.library.search if self.library.isVisible() else self.search
        search.setFocus()
        search.selectAll()

    def _go_to_drawer(self) -> None:
        self.drawer.show()
        self.drawer.view.setFocus()
        if not self.drawer.view.selection():
            self.drawer.view.selectRow(0)

    def _toggle_drawer(self) -> None:
        self.drawer.setVisible(self.drawer.isHidden())

    def _on_drawer(self, is_open: bool) -> None:
        self.drawer_toggle.setChecked(is_open)
        if not is_open:
            self.search.clear()

    def _on_search(self, text: str) -> None:
        if text:
            self.drawer.show()
        self.drawer.search(text)

    def _offer_items(self, session: int | None) -> None:
        self.drawer.show_unused(session)
        if session is None:
            self._go_to_drawer()
        else:
            self._go_to_search()

    def _add_from_drawer(self, session: int | None) -> None:
        commands = self.lists.commands
        if session is None:
            commands.move_to.trigger()
        else:
            end = len(self._document.composition.sessions[session].rows)
            commands.drop(commands.selection, session, end)

    def _ask_what_to_show(self) -> None:
        self.cards.fill_menu(self._show_menu)
        popup_below(self._show_menu, self._show_button)

    def _show_item(self, row: int, to_move: bool) -> None:
        composition = self._document.composition
        self._show_library(False)
        if composition.session_of(place := composition.first_place_of(row)) is None:
            self.search.clear()
            self.drawer.show_group_of(row)
        else:
            self.lists.reveal(Selection.of_place(place))
        if to_move:
            self.lists.commands.move_to.trigger()

    def _on_selection(self, selection: Selection) -> None:
        if self.lists.view.selectionModel().hasSelection():
            self._composer.keep_what_is_shown()
        for plots in self.plots.session_plots:
            plots.select(selection)
        self.selection_changed.emit()

    def _open_from_chip(self, name: str) -> None:
        composition = self._document.composition
        if name == TASTE:
            self.when_settled(self._ask_for_taste)
        elif name == NEVER_USED:
            for row in composition.library.listed_in[NEVER_USE][:1]:
                self._show_item(row, to_move=False)
        else:
            self._show_library(False)
            self.lists.reveal(Selection(sessions=tuple(sorted(self.cards.faulty))))

    def _ask_for_taste(self) -> None:
        old = self._document.composition
        dialog = TasteDialog(self, old.library, old.recipe)
        if (chosen := dialog.run()) and chosen != (old.library.ratings, old.recipe):
            self._composer.rate(*chosen, dialog.files)
