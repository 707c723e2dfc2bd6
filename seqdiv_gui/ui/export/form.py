"""The controls of an export: its options, and where it goes."""

import os
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QFormLayout,
    QHBoxLayout,
    QLineEdit,
    QWidget,
)

from seqdiv_gui.errors import ExportError
from seqdiv_gui.exports.catalogue import FORMATS
from seqdiv_gui.exports.destinations import default_folder, default_name, songs_folder
from seqdiv_gui.exports.format import Format
from seqdiv_gui.exports.options import ExportOptions
from seqdiv_gui.exports.playlist_paths import below
from seqdiv_gui.model.composition.composition import Composition
from seqdiv_gui.model.library.domain import TASKS
from seqdiv_gui.ui.settings import Settings
from seqdiv_gui.ui.widgets import dialogs
from seqdiv_gui.ui.widgets.controls import Combo, button, label
from seqdiv_gui.ui.widgets.tables import TickList
from seqdiv_gui.util.paths import user_path
from seqdiv_gui.util.text import examples, shortened

_ELSEWHERE = "elsewhere"
_PATHS = {
    "relative": "Relative to the playlist",
    "absolute": "Absolute",
    _ELSEWHERE: "As a phone or a server knows them",
}


class ExportForm(QWidget):
    changed = Signal()

    def __init__(self, composition: Composition, settings: Settings, copy_to: str) -> None:
        super().__init__()
        library, self._settings = composition.library, settings
        self._format: Format
        self._default_folder = default_folder(library)
        self._name, self._folder = QLineEdit(default_name(library)), QLineEdit()
        self._suffix = label(wrap=False)
        browse = button("&Browse…", self._browse)
        self._paths = Combo("Paths", ((text, style) for style, text in _PATHS.items()))
        self._old_root = QLineEdit(songs_folder(library))
        self._new_root = QLineEdit(placeholderText="such as /sdcard/Music")
        self._new_root.setAccessibleName("The music’s folder there")
        each = "worker" if composition.has_workers else library.domain.session
        self._split = QCheckBox(f"&One file for each {each}")
        rest = len(composition.unused) + composition.skipped_count
        those = library.domain.item.count(rest) if rest else library.domain.item.many
        self._leftovers = QCheckBox(f"&Also list the {those} left out")
        self._leftovers.setToolTip("A table of the unused and skipped ones, with the reasons")
        self._copy = QCheckBox("&Copy the songs into this folder, as for a USB stick")
        self._is_for_workers, self._copies_to = library.domain is TASKS, copy_to
        self._names = [column.name for column in library.columns if not column.is_derived]
        self._choices: dict[str, bool] = {}
        """For each column that the user ticked or unticked, whether it is shown."""
        self._suspects: list[str] = []
        """The columns that start unticked in this format, since they may give something away."""
        self._columns, self._columns_caption = TickList("Columns"), label(wrap=False)
        self._columns.setFlow(TickList.Flow.LeftToRight)
        self._columns.setWrapping(True)
        self._columns.setResizeMode(TickList.ResizeMode.Adjust)
        self._columns.setFixedHeight(
            self.fontMetrics().height() * (2 if len(self._names) < 7 else 5) + 2
        )
        self._columns_caption.setBuddy(self._columns)
        self._why_hidden = label(faint=True)

        self._form = QFormLayout(self)
        self._form.setContentsMargins(0, 0, 0, 0)
        self._add_row("&Name", self._name, self._suffix)
        self._add_row("Fol&der", self._folder, browse)
        self._paths_row = self._add_row("&Paths", self._paths)
        arrow = label("with", wrap=False)
        self._roots_row = self._add_row("&Replace", self._old_root, arrow, self._new_root)
        self._add_row("", self._split, self._leftovers).addStretch()
        self._copy_row = self._add_row("", self._copy)
        self._form.addRow(self._columns_caption, self._columns)
        self._form.addRow("", self._why_hidden)
        self._recall()
        if copy_to:
            self._folder.setText(copy_to)
            self._paths.setCurrentIndex(0)
            self._copy.setChecked(True)

        for field in (self._name, self._folder, self._old_root, self._new_root):
            field.textChanged.connect(self.changed)
        for box in (self._split, self._leftovers, self._copy):
            box.toggled.connect(self.changed)
        self._columns.ticked.connect(self._tick)
        self._paths.currentIndexChanged.connect(lambda: self.show_format(self._format))

    def show_format(self, format: Format) -> None:
        self._format = format
        self._suffix.setText(format.suffix)
        self._form.setRowVisible(self._paths_row, format.has_paths)
        self._form.setRowVisible(self._copy_row, format.has_paths)
        self._form.setRowVisible(self._roots_row, self._style == _ELSEWHERE)
        self._split.setVisible(not format.is_picture)
        self._form.setRowVisible(self._columns, format.is_table)
        is_an_upload = self._is_for_workers and format.shown_to_workers
        self._columns_caption.setText("&Workers see" if is_an_upload else "Co&lumns")
        self._suspects = []
        self._show_columns()
        self.changed.emit()

    def untick_secrets(self, secrets: Sequence[str]) -> bool:
        """Untick those of these columns that the user left alone. Return whether there were any."""
        new = [name for name in secrets if name not in self._choices and name not in self._suspects]
        if not new or set(self._names) <= {*self._hidden(), *new}:
            return False
        self._suspects += new
        self._show_columns()
        self.changed.emit()
        return True

    def path(self) -> Path:
        name = Path(self._name.text().strip())
        if not name.name or not self._folder.text():
            raise ExportError("Give the file a name and a folder.")
        typed_too = name.suffix.lower() in {format.suffix for format in FORMATS.values()}
        name = name.with_name((name.stem if typed_too else name.name) + self._format.suffix)
        return Path(os.path.abspath(user_path(self._folder.text())), name)

    def options(self) -> ExportOptions:
        elsewhere = self._style == _ELSEWHERE
        return ExportOptions(
            format=self._format.name,
            split=self._split.isChecked() and not self._format.is_picture,
            paths=ExportOptions.paths if elsewhere else self._style,
            replace_root=(self._old_root.text(), self._new_root.text()) if elsewhere else None,
            leftovers=self._leftovers.isChecked(),
            copy_songs=self._copy.isChecked() and self._format.has_paths,
            hide=self._hidden() if self._format.is_table else (),
        )

    def remember(self, usual: Format) -> None:
        if self._copies_to:  # a stick is no place for the next export
            return
        # Someone who saves beside one source will want to save beside the next. And someone who
        # took a table where there was no playlist will want the playlist where there is one.
        beside = self.path().parent == self._default_folder
        self._settings.update(
            format="" if self._format is usual else self._format.name,
            folder="" if beside else str(self.path().parent),
            paths=self._paths.currentData(),
            old_root=self._old_root.text(),
            new_root=self._new_root.text(),
            split=self._split.isChecked(),
            leftovers=self._leftovers.isChecked(),
        )

    @property
    def _style(self) -> str:
        return str(self._paths.currentData()) if self._format.has_paths else ExportOptions.paths

    def _hidden(self) -> list[str]:
        return [
            name for name in self._names if not self._choices.get(name, name not in self._suspects)
        ]

    def _show_columns(self) -> None:
        shown = set(self._names).difference(self._hidden())
        self._columns.display({name: shortened(name, 30) for name in self._names}, shown)
        self._explain_hidden()

    def _explain_hidden(self) -> None:
        names = [shortened(name, 30) for name in self._suspects if name not in self._choices]
        self._why_hidden.setText(
            f"Unticked, as it may give away answers, checks or workers: {examples(names, most=5)}"
        )
        self._form.setRowVisible(self._why_hidden, bool(names))

    def _tick(self, name: str, is_shown: bool) -> None:
        self._choices[name] = is_shown
        self._explain_hidden()
        self.changed.emit()

    def _recall(self) -> None:
        settings = self._settings
        folder, root = settings.text("folder"), settings.text("old_root")
        self._folder.setText(folder if os.path.isdir(folder) else str(self._default_folder))
        self._paths.setCurrentIndex(max(self._paths.findData(settings.text("paths")), 0))
        if root and below(self._old_root.text(), root) is not None:
            self._old_root.setText(root)
        self._new_root.setText(settings.text("new_root"))
        self._split.setChecked(settings.flag("split"))
        self._leftovers.setChecked(settings.flag("leftovers"))

    def _add_row(self, text: str, *widgets: QWidget) -> QHBoxLayout:
        row, caption = QHBoxLayout(), label(text, wrap=False)
        for widget in widgets:
            row.addWidget(widget)
        caption.setBuddy(widgets[0])
        self._form.addRow(caption, row)
        return row

    def _browse(self) -> None:
        for folder in dialogs.ask_for_folder(self, "Export to", self._folder.text()):
            self._folder.setText(folder)
