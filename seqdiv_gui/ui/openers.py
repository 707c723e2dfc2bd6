"""The actions that open something: by a dialog, a sample, or what was open lately."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QWidget

from seqdiv_gui.model.words import examples, shortened
from seqdiv_gui.ui import dialogs
from seqdiv_gui.ui.keeping.recent import forget_all, recent
from seqdiv_gui.ui.widgets import Keys, action, fill_menu, literal


class Openers:
    def __init__(self, window: QWidget, open_sources: Callable[[Sequence[str]], None]) -> None:
        self._open = open_sources

        def asking(text: str, ask: Callable[[QWidget], list[str]], key: Keys) -> QAction:
            return action(window, text, lambda: open_sources(ask(window)), key)

        self.folder = asking("Open &folder…", dialogs.ask_for_folder, QKeySequence.StandardKey.Open)
        self.table = asking("Open &table…", dialogs.ask_for_table, "Ctrl+T")
        self.files = [
            self.folder,
            self.table,
            asking("Open &project…", dialogs.ask_for_project, "Ctrl+Shift+O"),
        ]
        self.samples = [
            action(window, "Sample son&gs", partial(open_sources, ["sample:songs"])),
            action(window, "Sample tas&ks", partial(open_sources, ["sample:tasks"])),
        ]
        self._menu = QMenu("Open &recent", window)
        self._menu.aboutToShow.connect(self._list_recent)
        self.groups = [[*self.files, self._menu.menuAction()], self.samples]

    def recent(self, parent: QWidget) -> list[QAction]:
        actions = []
        for sources in recent():
            first = Path(sources[0])
            name = examples([shortened(first.name, 40)], len(sources))
            text = literal(f"{name}  ({shortened(first.parent.name or str(first.parent), 30)})")
            actions.append(action(parent, text, partial(self._open, sources)))
        return actions

    def _list_recent(self) -> None:
        self._menu.clear()
        entries, forget = self.recent(self._menu), action(self._menu, "&Clear", forget_all)
        forget.setEnabled(bool(entries))
        fill_menu(self._menu, [entries, [forget]])
