"""The dialog in which a user rates genres, artists or keywords."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCheckBox, QDialogButtonBox, QLineEdit, QVBoxLayout, QWidget

from seqdiv_gui.errors import SeqDivError
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.library.taste import (
    BEST,
    NEUTRAL,
    WORST,
    Ratable,
    Ratings,
    ratable,
    taste_name,
)
from seqdiv_gui.model.recipe.recipe import Recipe
from seqdiv_gui.progress import Progress
from seqdiv_gui.sources.ratings import read_ratings
from seqdiv_gui.ui.state.jobs import wait_for
from seqdiv_gui.ui.widgets import dialogs
from seqdiv_gui.ui.widgets.controls import Dialog, button, label
from seqdiv_gui.ui.widgets.notice import Notice
from seqdiv_gui.ui.widgets.tables import TextTable
from seqdiv_gui.util.text import folded

_FIRST_STAR, _STAR_WIDTH = 3, 24
"""Each star is a column, so that Qt tells which one is clicked."""
_KEYWORD = "keyword"


class TasteDialog(Dialog):
    def __init__(self, parent: QWidget, library: Library, recipe: Recipe) -> None:
        super().__init__(parent, "Taste")
        self._recipe, self._item = recipe, library.domain.item
        self._ratings = {folded(name): (name, r) for name, r in library.ratings.items()}
        self._known = {folded(entry.label): entry for entry in ratable(library)}
        self._listed: list[Ratable] = []
        self._top = f"top:{taste_name(library)}"
        self._filter = f"{taste_name(library)} >= {NEUTRAL}"
        self.search = QLineEdit(
            placeholderText="Search, or type a keyword", clearButtonEnabled=True
        )
        self.search.setAccessibleName("Search")
        self.table, self._notice = _Stars("Ratings"), Notice()
        self._prefer = QCheckBox(f"&Use the {self._item.many} that I rate highest first")
        self._avoid = QCheckBox(f"&Leave out {self._item.many} that score under {NEUTRAL}")
        self._prefer.setChecked(recipe.pick == self._top or not (library.ratings or recipe.pick))
        self._avoid.setChecked(self._filter in recipe.where)
        read = button("&Read a file…", self._read, "A table of two columns, as in jazz,5")
        self.buttons.addButton(read, QDialogButtonBox.ButtonRole.ResetRole)

        layout = QVBoxLayout(self)
        about = (
            f"Click the stars, or press {WORST} to {BEST}; 0 takes a rating back. A {self._item}’s"
            f" taste is the mean of the ratings that fit it, and {NEUTRAL} where none does."
        )
        parts = label(about), self.search, self.table, self._notice, self._prefer, self._avoid
        for widget in (*parts, self.buttons):
            layout.addWidget(widget)
        self.resize(560, 520)
        self.search.textChanged.connect(self._list)
        self.table.rated.connect(self._rate)
        self.files: list[Path] = []
        """The files that ratings were read from."""
        self.table.clicked.connect(self._on_click)
        self._list()

    def run(self) -> tuple[Ratings, Recipe] | None:
        if not self.ask():
            return None
        ratings, recipe = dict(self._ratings.values()), self._recipe
        pick = None if recipe.pick == self._top else recipe.pick
        where = [rule for rule in recipe.where if rule != self._filter]
        return ratings, replace(
            recipe,
            pick=self._top if ratings and self._prefer.isChecked() else pick,
            where=where + [self._filter] * bool(ratings and self._avoid.isChecked()),
        )

    def _rate(self, rating: int) -> None:
        """Rate the current line. 0 removes its rating."""
        if self.table.current >= 0:
            name = self._listed[self.table.current].label
            self._ratings[folded(name)] = name, rating
            if not rating:
                del self._ratings[folded(name)]
            self.table.viewport().update()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        onward = event.key() in (Qt.Key.Key_Down, Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if onward and self.search.hasFocus() and self.search.text():
            self.table.setFocus()
        else:
            super().keyPressEvent(event)

    def _rating(self, line: int) -> float:
        return self._ratings.get(folded(self._listed[line].label), ("", 0))[1]

    def _list(self) -> None:
        """List the names that match the search: rated ones first, and a new keyword last."""
        wanted = folded(typed := self.search.text().strip())
        every = {key: Ratable(name, _KEYWORD, 0) for key, (name, _) in self._ratings.items()}
        every |= self._known
        self._listed = [entry for key, entry in every.items() if wanted in key]
        if wanted and wanted not in every:
            self._listed.append(Ratable(typed, _KEYWORD, 0))
        headers = ["Name", "Kind", self._item.many.title(), *map(str, range(WORST, BEST + 1))]
        self.table.display(headers, len(self._listed), self._cell, numeric=range(2, len(headers)))
        for column in range(_FIRST_STAR, len(headers)):
            self.table.setColumnWidth(column, _STAR_WIDTH)
        self.table.selectRow(0)

    def _cell(self, line: int, column: int) -> str:
        if column >= _FIRST_STAR:
            return "★" if round(self._rating(line)) > column - _FIRST_STAR else "☆"
        name, kind, items = self._listed[line]
        return (name, kind, f"{items:,}" if items else "")[column]

    def _on_click(self, index: QModelIndex) -> None:
        if (stars := index.column() - _FIRST_STAR + 1) > 0:
            self._rate(0 if stars == self._rating(index.row()) else stars)

    def _read(self) -> None:
        read: dict[str, float] = {}
        try:
            for path in (paths := dialogs.ask_for_table(self, "Read ratings")):
                if not wait_for(self, "Reading", partial(_read_into, read, path)):
                    return
        except SeqDivError as error:
            self._notice.report(error)
        else:
            self.files += map(Path, paths)
            self._ratings |= {folded(name): (name, rating) for name, rating in read.items()}
            self._notice.hide()
            self._list()


def _read_into(ratings: dict[str, float], path: str, progress: Progress) -> None:
    ratings.update(read_ratings(path, progress))


class _Stars(TextTable):
    rated = Signal(int)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.text() in [str(stars) for stars in range(BEST + 1)]:
            self.rated.emit(int(event.text()))
        elif event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self.rated.emit(0)
        else:
            super().keyPressEvent(event)
