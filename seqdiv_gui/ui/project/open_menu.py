"""The actions that open a folder, a file or a sample, and the list of recent files."""

import json
import os
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QWidget

from seqdiv_gui.ui.settings import Settings
from seqdiv_gui.ui.widgets import dialogs
from seqdiv_gui.ui.widgets.controls import Keys, action, fill_menu, literal
from seqdiv_gui.util.app_dirs import SAMPLES
from seqdiv_gui.util.text import examples, shortened

_MOST_RECENT = 8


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


def recent() -> list[list[str]]:
    """Return the recent files, newest first. An entry has the sources that were opened together."""
    with suppress(ValueError, TypeError):
        entries = json.loads(Settings("recent").text("entries"))
        return [
            entry for entry in entries if entry and isinstance(entry, list) and _are_texts(entry)
        ]
    return []


def remember(sources: Sequence[Path]) -> None:
    if not set(sources) & set(SAMPLES.values()):
        entry = [os.path.abspath(source) for source in sources]
        _store([entry, *(other for other in recent() if other != entry)][:_MOST_RECENT])


def forget_all() -> None:
    _store([])


def _store(entries: list[list[str]]) -> None:
    Settings("recent").update(entries=json.dumps(entries))


def _are_texts(values: list[object]) -> bool:
    return all(isinstance(value, str) for value in values)
