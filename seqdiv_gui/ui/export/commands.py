"""The ways out of the window: the Export dialog, the clipboard for Spotify, and a stick."""

from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtGui import QGuiApplication

from seqdiv_gui.errors import SeqDivError
from seqdiv_gui.model.composition.composition import Composition
from seqdiv_gui.ui.export.dialog import ExportDialog
from seqdiv_gui.ui.state.choices import choices_for
from seqdiv_gui.ui.state.document import Document
from seqdiv_gui.ui.widgets import dialogs
from seqdiv_gui.ui.widgets.controls import action
from seqdiv_gui.ui.widgets.notice import Notice
from seqdiv_gui.ui.workbench import Workbench
from seqdiv_gui.workflows.exporting import as_text

_OUTDATED = "Your latest change could not be met. This is the result from before it, as on show."


class ExportCommands(QObject):
    def __init__(self, bench: Workbench, document: Document, notice: Notice) -> None:
        super().__init__(bench)
        self._bench, self._document, self._notice = bench, document, notice
        self.export, self.for_spotify, self.to_a_folder = self.actions = [
            action(bench, text, partial(bench.when_settled, slot), key)
            for text, slot, key in (
                ("&Export…", self._export, "Ctrl+E"),
                ("Copy for Spotif&y", self._copy_uris, "Ctrl+Shift+C"),
                ("&Copy to a folder…", self._copy_songs, "Ctrl+Shift+E"),
            )
        ]
        self.for_spotify.setToolTip(
            "Put the songs’ links on the clipboard, to paste into a playlist"
        )
        self.to_a_folder.setToolTip("Copy the songs in their order, as for a USB stick")

    def display(self, composition: Composition) -> None:
        choices = choices_for(composition.library)
        self.for_spotify.setVisible(choices.has_uris)
        self.to_a_folder.setVisible(choices.has_files)

    def _cautions(self) -> list[str]:
        return [] if self._bench.recipe.is_met else [_OUTDATED]

    def _export(self, copy_to: str = "") -> None:
        dialog = ExportDialog(
            self._bench.window(), self._document.composition, self._cautions(), copy_to
        )
        if export := dialog.run():
            self._notice.show_info(f"Exported {export.summary}", *export.warnings)

    def _copy_songs(self) -> None:
        for folder in dialogs.ask_for_folder(self._bench.window(), "Copy the songs to"):
            self._export(folder)

    def _copy_uris(self) -> None:
        composition = self._document.composition
        try:
            text, warnings = as_text(composition, "uris")
        except SeqDivError as error:
            self._notice.report(error)
            return
        QGuiApplication.clipboard().setText(text)
        count = composition.library.domain.item.count(text.count("\n"))
        how = "In Spotify’s desktop app, open a playlist and paste."
        self._notice.show_info(f"Copied {count}. {how}", *self._cautions(), *warnings)
