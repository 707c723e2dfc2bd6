"""Saves the document when asked, and autosaves a copy that can be restored after a crash."""

import os
import secrets
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from time import monotonic

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal
from PySide6.QtWidgets import QWidget

from seqdiv_gui.errors import ExportError, reason
from seqdiv_gui.progress import Progress
from seqdiv_gui.ui.state.composer import Composer
from seqdiv_gui.ui.state.document import Document
from seqdiv_gui.ui.state.jobs import Jobs, Reporter, wait_for
from seqdiv_gui.ui.widgets import dialogs
from seqdiv_gui.ui.widgets.dialogs import Answer
from seqdiv_gui.util import app_dirs
from seqdiv_gui.util.atomic_write import write_all
from seqdiv_gui.workflows.saving import (
    SUFFIX,
    ChangedElsewhere,
    ProjectFile,
    default_path,
    save_project,
)

_PAUSE_MS, _MOST_SECONDS = 1000, 5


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


class RecoveryFile:
    """An autosaved project, with a text file that describes it and a lock that its window holds."""

    def __init__(self, path: Path) -> None:
        self.path, self._about = path, path.with_suffix(".txt")
        self._lock = QLockFile(str(path.with_suffix(".lock")))
        self._lock.setStaleLockTime(0)  # only the end of its process makes it stale

    def claim(self) -> bool:
        """Take its lock. Return False if another window holds that."""
        return self._lock.isLocked() or self._lock.tryLock(0)

    def release(self) -> None:
        self._lock.unlock()

    def describe(self, name: str, file: ProjectFile | None) -> None:
        write_all({self._about: os.fsencode("\0".join(map(str, [name, *(file or ())])))})

    def about(self) -> tuple[str, ProjectFile | None]:
        """Return the document's name, and its project file if it had one."""
        with suppress(OSError):
            fields = os.fsdecode(self._about.read_bytes()).split("\0")
            name, project, fingerprint, *_ = [*fields, "", ""]
            return name, ProjectFile(Path(project), fingerprint) if project else None
        return "", None

    def time(self) -> datetime:
        with suppress(OSError):
            return datetime.fromtimestamp(self.path.stat().st_mtime)
        return datetime.min

    def discard(self) -> None:
        for path in (self.path, self._about):
            with suppress(OSError):
                path.unlink()


def claim_abandoned() -> RecoveryFile | None:
    """Claim and return the newest copy that no window holds."""
    copies = sorted(
        map(RecoveryFile, _folder().glob(f"*{SUFFIX}")), key=RecoveryFile.time, reverse=True
    )
    return next((copy for copy in copies if copy.claim()), None)


class Autosaver(QObject):
    """Writes a copy of the document shortly after each change, while it has unsaved work."""

    failed = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document, self.jobs = document, Jobs(self)
        self._copy = RecoveryFile(_folder() / f"{secrets.token_hex(8)}{SUFFIX}")
        self._has_warned, self._due = False, 0.0
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self.keep)
        document.changed.connect(self._on_change)
        document.history.cleanChanged.connect(self._on_change)
        self.jobs.failed.connect(self._warn)

    def adopt(self, copy: RecoveryFile) -> None:
        """Go on saving restored work to its copy, so that there is no moment without one."""
        self.close()
        self._copy = copy

    def keep(self) -> None:
        """Write the copy now, or delete it if the work is saved."""
        if self.jobs.busy:  # two writes could end in the wrong order
            self._pause.start()
        elif not self._document.is_modified:
            self._copy.discard()
        else:
            document, copy = self._document, self._copy
            composition, name, file = document.composition, document.name, document.file
            with suppress(OSError):  # the write then fails, and says why
                copy.path.parent.mkdir(parents=True, exist_ok=True)
            copy.claim()

            def task(job: Reporter) -> None:
                save_project(composition, copy.path, job.progress)
                copy.describe(name, file)

            self.jobs.start(task, lambda _: None)

    def close(self) -> None:
        self._pause.stop()
        self.jobs.shut_down()
        self._copy.discard()
        self._copy.release()

    def _on_change(self) -> None:
        """Schedule a save for the next pause in editing, and at most a few seconds away."""
        if not self._pause.isActive():
            self._due = monotonic() + _MOST_SECONDS
        if monotonic() < self._due:
            self._pause.start()

    def _warn(self, error: Exception) -> None:
        if not self._has_warned:
            self._has_warned = True
            cause = error.__cause__ if isinstance(error, ExportError) and error.__cause__ else error
            self.failed.emit(
                f"Could not keep a spare copy of your work in {_folder()}: {reason(cause)}."
                " Save it often."
            )


def _folder() -> Path:
    return app_dirs.state_dir() / "recovery"
