"""Keeps a copy of unsaved work, and offers it back when the window that made it did not close."""

import os
import secrets
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from time import monotonic

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal

from seqdiv_gui.errors import ExportError, reason
from seqdiv_gui.ui.state.document import Document
from seqdiv_gui.ui.state.jobs import Jobs, Reporter
from seqdiv_gui.util import app_dirs
from seqdiv_gui.util.atomic_write import write_all
from seqdiv_gui.workflows.saving import SUFFIX, ProjectFile, save_project

_PAUSE_MS, _MOST_SECONDS = 1000, 5


class Copy:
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
            name, project, fingerprint, *_ = [
                *os.fsdecode(self._about.read_bytes()).split("\0"),
                "",
                "",
            ]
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


def abandoned() -> Copy | None:
    """Claim and return the newest copy that no window holds."""
    copies = sorted(map(Copy, _folder().glob(f"*{SUFFIX}")), key=Copy.time, reverse=True)
    return next((copy for copy in copies if copy.claim()), None)


class Autosaver(QObject):
    """Writes a copy of the document shortly after each change, while it has unsaved work."""

    failed = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document, self.jobs = document, Jobs(self)
        self._copy = Copy(_folder() / f"{secrets.token_hex(8)}{SUFFIX}")
        self._has_warned, self._due = False, 0.0
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self.keep)
        document.changed.connect(self._on_change)
        document.history.cleanChanged.connect(self._on_change)
        self.jobs.failed.connect(self._warn)

    def adopt(self, copy: Copy) -> None:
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
