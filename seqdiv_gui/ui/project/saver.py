"""Saves the document as a project, and asks before unsaved work would be lost."""

from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from seqdiv_gui.progress import Progress
from seqdiv_gui.ui.state.composer import Composer
from seqdiv_gui.ui.state.document import Document
from seqdiv_gui.ui.state.jobs import wait_for
from seqdiv_gui.ui.widgets import dialogs
from seqdiv_gui.ui.widgets.dialogs import Answer
from seqdiv_gui.workflows.saving import ChangedElsewhere, default_path, save_project


class Saver(QObject):
    saved = Signal(object)
    failed = Signal(object)

    def __init__(self, window: QWidget, document: Document, composer: Composer) -> None:
        super().__init__(window)
        self._window, self._document, self._composer = window, document, composer

    def save(self) -> bool:
        return self._write(self._document.path) if self._document.path else self.save_as()

    def save_as(self) -> bool:
        return self._save_under(
            self._document.path or default_path(self._document.composition.library)
        )

    def may_leave(self) -> bool:
        """Ask about any unsaved work, and return whether the document may be closed."""
        if not self._document.is_modified:
            return True
        name, is_project = self._document.name, self._document.path is not None
        answer = dialogs.ask_to_save(self._window, name, is_project=is_project)
        return self.save() if answer == Answer.Save else answer == Answer.Discard

    def _save_under(self, suggestion: Path) -> bool:
        path = dialogs.ask_where_to_save(self._window, suggestion)
        return path is not None and self._write(path)

    def _write(self, path: Path, *, replace_changes: bool = False) -> bool:
        self._composer.keep_what_is_shown()
        composition, file = self._document.composition, self._document.file

        def task(progress: Progress) -> None:
            nonlocal file
            file = save_project(
                composition, path, progress, known=None if replace_changes else file
            )

        try:
            if not wait_for(self._window, "Saving", task):
                return False
        except ChangedElsewhere:
            return self._settle_conflict(path)
        except Exception as error:
            self.failed.emit(error)
            return False
        self._document.file = file
        if self._document.composition is composition:
            self._document.history.setClean()
        else:  # an answer came while it was written
            self._document.history.resetClean()
        self.saved.emit(path)
        return True

    def _settle_conflict(self, path: Path) -> bool:
        answer = dialogs.ask_about_changed_project(self._window, path.name)
        if answer == Answer.Save:
            return self._save_under(path.with_stem(f"{path.stem} (my version)"))
        return answer == Answer.Yes and self._write(path, replace_changes=True)
