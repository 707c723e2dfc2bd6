"""Saves the document as a project, and asks before unsaved work would be lost."""

from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from seqdiv_gui.exports.suggestions import usual_folder, usual_name
from seqdiv_gui.project.file import SUFFIX, save
from seqdiv_gui.ui import dialogs
from seqdiv_gui.ui.composer import Composer
from seqdiv_gui.ui.dialogs import Answer
from seqdiv_gui.ui.document import Document
from seqdiv_gui.ui.waiting import wait_for


class Saver(QObject):
    saved = Signal(object)
    failed = Signal(object)

    def __init__(self, window: QWidget, document: Document, composer: Composer) -> None:
        super().__init__(window)
        self._window, self._document, self._composer = window, document, composer

    def save(self) -> bool:
        return self._write(self._document.path) if self._document.path else self.save_as()

    def save_as(self) -> bool:
        library = self._document.composition.library
        usual = self._document.path or usual_folder(library) / (usual_name(library) + SUFFIX)
        path = dialogs.ask_where_to_save(self._window, usual)
        return path is not None and self._write(path)

    def may_leave(self) -> bool:
        if not self._document.is_modified:
            return True
        name, is_project = self._document.name, self._document.path is not None
        answer = dialogs.ask_to_save(self._window, name, is_project=is_project)
        return self.save() if answer == Answer.Save else answer == Answer.Discard

    def _write(self, path: Path) -> bool:
        self._composer.keep_what_is_shown()
        composition = self._document.composition
        try:
            if not wait_for(self._window, "Saving", lambda job: save(composition, path, job)):
                return False
        except Exception as error:
            self.failed.emit(error)
            return False
        self._document.path = path
        if self._document.composition is composition:
            self._document.history.setClean()
        else:  # an answer came while it was written
            self._document.history.resetClean()
        self.saved.emit(path)
        return True
