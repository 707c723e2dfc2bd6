"""The main page: the recipe, sequence, plot and library panels, and the signals between them."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QSplitter, QTabWidget, QWidget

from seqdiv_gui.model.composing.alternatives import compare, trade_offs
from seqdiv_gui.model.composition.composition import Composition
from seqdiv_gui.ui.library.panel import LibraryPanel
from seqdiv_gui.ui.plots.alternatives import AlternativesPanel
from seqdiv_gui.ui.plots.panel import PlotsPanel
from seqdiv_gui.ui.recipe.panel import RecipePanel
from seqdiv_gui.ui.recipe.taste import TasteDialog
from seqdiv_gui.ui.sequence.panel import SequencePanel
from seqdiv_gui.ui.settings import Settings
from seqdiv_gui.ui.state.composer import Composer
from seqdiv_gui.ui.state.document import Document
from seqdiv_gui.ui.state.jobs import Jobs
from seqdiv_gui.ui.state.selection import Selection
from seqdiv_gui.ui.widgets.controls import Keys, action, flush_column, label
from seqdiv_gui.ui.widgets.notice import Notice
from seqdiv_gui.util.text import one_line

_TRADE_OFF = "Each choice gives up more within a set, to gain between sets. Click one to take it."
_COMPARE = (
    "This recipe by SeqDiv, by the paper’s method and by its baselines. Click one to take it."
)


class Workbench(QSplitter):
    def __init__(
        self, document: Document, composer: Composer, jobs: Jobs, reading_options: QAction
    ) -> None:
        super().__init__(childrenCollapsible=False)
        self._document, self._composer = document, composer
        self.recipe, self.lists, self.plots = RecipePanel(), SequencePanel(document), PlotsPanel()
        self.trade_off = AlternativesPanel("Trade-off", _TRADE_OFF, trade_offs, jobs, is_front=True)
        self.compare = AlternativesPanel("Compare", _COMPARE, compare, jobs, is_front=False)
        self.library = LibraryPanel(reading_options)
        self.tabs, self.views = _tabs("Pages"), _tabs("Views")
        self._sentence, self.broken_rules = label(), Notice()
        self._result = QSplitter(childrenCollapsible=False)
        self._lay_out()

        def place(text: str, widget: QWidget, key: Keys) -> QAction:
            return action(self, text, partial(self.go_to, widget), key)

        self.asking = [
            action(self, "&Compose", self.recipe.compose, "Ctrl+Return"),
            action(self, "&Shuffle", self.recipe.shuffle, "F5"),
        ]
        self.narrowing = [
            action(self, "Add a &filter…", self.recipe.pool.add_filter, "Ctrl+Shift+F"),
            action(self, "T&aste…", self.ask_for_taste, "Ctrl+Shift+T"),
        ]
        self.places = [
            place("&Recipe", self.recipe.first, "Ctrl+1"),
            place("Se&quence", self.lists.sessions, "Ctrl+2"),
            place("&Unused", self.lists.leftovers, "Ctrl+3"),
            place("&Find in the library", self.library.search, QKeySequence.StandardKey.Find),
        ]
        self.pictures = [
            place("&Plots", self.plots, "Ctrl+4"),
            place("&Trade-off", self.trade_off, "Ctrl+5"),
            place("&Compare", self.compare, "Ctrl+6"),
        ]

        self.recipe.touched.connect(composer.call_off)
        self.recipe.compose_requested.connect(composer.compose)
        self.recipe.shuffle_requested.connect(composer.shuffle)
        self.recipe.pool.taste_requested.connect(self.ask_for_taste)
        document.leaving.connect(self.recipe.forget_changes)
        self.lists.commands.about_to_ask.connect(self.when_settled)
        self.lists.chosen.connect(self._on_selection)
        self.lists.scrolled.connect(self.plots.follow)
        self.plots.picked.connect(self.lists.reveal)
        self.library.wanted.connect(self._show_item)
        self.library.corrected.connect(composer.correct)
        jobs.busy_changed.connect(self.library.follow_jobs)
        for panel in (self.trade_off, self.compare):
            panel.taken.connect(composer.take)

    def display(self, composition: Composition) -> None:
        self.tabs.setTabText(0, composition.library.domain.session.many.title())
        self._sentence.setText(one_line(composition.sentence))
        self._sentence.setVisible(bool(composition.sentence))
        if composition.broken_rules:
            self.broken_rules.warn(*(rule.message for rule in composition.broken_rules))
        else:
            self.broken_rules.hide()
        # The plots come before the lists, which tell them what is on screen.
        panels = self.recipe, self.plots, self.lists, self.library, self.trade_off, self.compare
        for panel in panels:
            panel.display(composition)

    def go_to(self, place: QWidget) -> None:
        """Show a panel or control, and give it the focus."""
        self.tabs.setCurrentIndex(int(place is self.library.search))
        if self.views.indexOf(place) >= 0:
            self.views.setCurrentWidget(place)
            self.views.setFocus()
        else:
            place.setFocus(Qt.FocusReason.ShortcutFocusReason)

    def when_settled(self, then: Callable[[], object]) -> None:
        """Call `then` once any recipe change that is under way has its answer."""
        self.lists.finish_renaming()
        self.recipe.hurry()
        self._composer.when_settled(then)

    def ask_for_taste(self) -> None:
        self.when_settled(self._ask_for_taste)

    def remember(self, settings: Settings) -> None:
        """Store the panes' layout in the settings."""
        settings.update(
            panes=self.saveState(),
            result=self._result.saveState(),
            more=self.recipe.more.toggle.isChecked(),
        )

    def recall(self, settings: Settings) -> None:
        """Restore the panes' layout from the settings."""
        self.restoreState(settings.state("panes"))
        self._result.restoreState(settings.state("result"))
        self.recipe.more.toggle.setChecked(settings.flag("more"))

    def _lay_out(self) -> None:
        self.views.addTab(self.plots, "Plots")
        self.views.addTab(self.trade_off, "Trade-off")
        self.views.addTab(self.compare, "Compare")
        self._sentence.setContentsMargins(6, 4, 6, 4)
        self._sentence.setMinimumWidth(1)
        self._sentence.setAlignment(Qt.AlignmentFlag.AlignVCenter)
        # Room for two lines, or the list would jump as the figures change.
        self._sentence.setMinimumHeight(2 * self.fontMetrics().lineSpacing() + 10)
        sequence = QWidget()
        layout = flush_column(sequence, self._sentence, spacing=0)
        layout.addWidget(self.lists, 1)
        layout.addWidget(self.broken_rules)  # below, so that nothing moves from under the mouse
        self.tabs.addTab(sequence, "")
        self.tabs.addTab(self.library, "Library")
        self.tabs.setMinimumWidth(360)  # the library needs more, and has the plots' room too
        self.tabs.currentChanged.connect(lambda page: self.views.setVisible(page == 0))
        for splitter, widths in (
            (self._result, {self.tabs: 580, self.views: 420}),
            (self, {self.recipe: 280, self._result: 1000}),
        ):
            for pane in widths:
                splitter.addWidget(pane)
            splitter.setSizes(list(widths.values()))
        self.setStretchFactor(1, 1)

    def _show_item(self, row: int, to_move: bool) -> None:
        self.tabs.setCurrentIndex(0)
        self.lists.reveal(Selection.of_place(self._document.composition.first_place_of(row)))
        if to_move:
            self.lists.commands.move_to.trigger()

    def _on_selection(self, selection: Selection) -> None:
        self._composer.keep_what_is_shown()
        self.plots.select(selection)

    def _ask_for_taste(self) -> None:
        old = self._document.composition
        dialog = TasteDialog(self, old.library, old.recipe)
        if (chosen := dialog.run()) and chosen != (old.library.ratings, old.recipe):
            self._composer.rate(*chosen, dialog.files)


def _tabs(name: str) -> QTabWidget:
    tabs = QTabWidget(documentMode=True)
    tabs.tabBar().setAccessibleName(name)
    return tabs
