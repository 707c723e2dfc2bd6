"""The window's own actions, and the menus and the toolbar that hold them."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QSizePolicy, QWidget

from seqdiv_gui.model.words import shortened
from seqdiv_gui.ui import dialogs
from seqdiv_gui.ui.keeping.recent import forget_all, recent
from seqdiv_gui.ui.theme import theme_actions
from seqdiv_gui.ui.widgets import action, fill_menu, literal

if TYPE_CHECKING:
    from seqdiv_gui.ui.window import MainWindow

Key = QKeySequence.StandardKey


class Menus:
    def __init__(self, window: "MainWindow") -> None:
        self._window, act = window, partial(action, window)
        bench, history = window.bench, window.document.history
        self.openers = [
            act("Open &folder…", lambda: window.open(dialogs.ask_for_folder(window)), Key.Open),
            act("Open &table…", lambda: window.open(dialogs.ask_for_table(window)), "Ctrl+T"),
            act(
                "Open &project…",
                lambda: window.open(dialogs.ask_for_project(window)),
                "Ctrl+Shift+O",
            ),
        ]
        self.samples = [
            act("Sample son&gs", lambda: window.open(["sample:songs"])),
            act("Sample tas&ks", lambda: window.open(["sample:tasks"])),
        ]
        self.undo, redo = history.createUndoAction(window), history.createRedoAction(window)
        for step, text, key in ((self.undo, "Undo", Key.Undo), (redo, "Redo", Key.Redo)):
            step.setShortcuts(key)
            step.setIconText(text)  # the menu names the step; the button keeps its width
        self.stop = act("S&top", window.jobs.stop, "Esc")
        self.stop.setEnabled(False)
        window.jobs.busy_changed.connect(self.stop.setEnabled)

        keeping = [
            act("&Save", partial(bench.when_settled, window.saver.save), Key.Save),
            act(
                "Save &as…",
                partial(bench.when_settled, window.saver.save_as),
                Key.SaveAs,
                "Ctrl+Shift+S",
            ),
            act("&Export…", window.export, "Ctrl+E"),
        ]
        reading = [window.source_offer.refresh, window.source_offer.relink, window.reading_options]
        asking = [
            act("&Compose", bench.recipe.compose, "Ctrl+Return"),
            act("&Shuffle", bench.recipe.shuffle, "F5"),
        ]
        narrowing = [
            act("Add a &filter…", bench.recipe.pool.add_filter, "Ctrl+Shift+F"),
            act("T&aste…", bench.ask_for_taste, "Ctrl+Shift+T"),
        ]
        places = [
            act("&Recipe", partial(bench.go_to, bench.recipe.first), "Ctrl+1"),
            act("Se&quence", partial(bench.go_to, bench.lists.sessions), "Ctrl+2"),
            act("&Unused", partial(bench.go_to, bench.lists.leftovers), "Ctrl+3"),
            act("&Find in the library", partial(bench.go_to, bench.library.search), Key.Find),
        ]
        views = [
            act("&Plots", partial(bench.go_to, bench.plots), "Ctrl+4"),
            act("&Trade-off", partial(bench.go_to, bench.trade_off), "Ctrl+5"),
            act("&Compare", partial(bench.go_to, bench.compare), "Ctrl+6"),
        ]
        self._need_work = [
            *keeping,
            *reading,
            *asking,
            *narrowing,
            *places,
            *views,
            window.sound.measuring.start,
        ]

        self._recent = QMenu("Open &recent", window)
        self._recent.aboutToShow.connect(self._list_recent)
        menus = {
            "&File": [
                [*self.openers, self._recent.menuAction()],
                self.samples,
                keeping,
                reading,
                [act("&Quit", window.close, Key.Quit, "Ctrl+Q")],
            ],
            "&Edit": [[self.undo, redo], *bench.lists.commands.groups],
            "&Recipe": [[*asking, self.stop], narrowing],
            "&Sound": window.sound.groups,
            "&View": [places, views, theme_actions(window)],
        }
        for title, groups in menus.items():
            fill_menu(window.menuBar().addMenu(title), groups)
        self._add_toolbar([[*self.openers[:2], keeping[0]], [self.undo, redo]], keeping[2])
        self.allow_work(False)

    def allow_work(self, allowed: bool) -> None:
        self._toolbar.setVisible(allowed)
        for own in self._need_work:
            own.setEnabled(allowed)

    def recent_actions(self, parent: QWidget) -> list[QAction]:
        actions = []
        for sources in recent():
            first, *others = map(Path, sources)
            name = shortened(first.name, 40) + (f" and {len(others)} more" if others else "")
            text = literal(f"{name}  ({shortened(first.parent.name or str(first.parent), 30)})")
            actions.append(action(parent, text, partial(self._window.open, sources)))
        return actions

    def _list_recent(self) -> None:
        self._recent.clear()
        entries, forget = (
            self.recent_actions(self._recent),
            action(self._recent, "&Clear", forget_all),
        )
        forget.setEnabled(bool(entries))
        fill_menu(self._recent, [entries, [forget]])

    def _add_toolbar(self, left: list[list[QAction]], right: QAction) -> None:
        self._toolbar = toolbar = self._window.addToolBar("Main")
        toolbar.setMovable(False)
        toolbar.toggleViewAction().setVisible(False)
        toolbar.addActions(left[0])
        toolbar.addSeparator()
        toolbar.addActions(left[1])
        gap = QWidget()
        gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        toolbar.addWidget(gap)
        toolbar.addAction(right)
