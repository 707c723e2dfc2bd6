"""Runs one piece of work at a time away from the window's thread."""

from collections.abc import Callable
from time import monotonic
from typing import Any, TypeVar

from PySide6.QtCore import QObject, QThread, Signal

from seqdiv_gui.progress import Progress, Stopped

T = TypeVar("T")

_SECONDS_BETWEEN_REPORTS = 0.05


class _Job(QThread):
    progressed = Signal(object)

    def __init__(self, work: Callable[[Progress], Any], deliver: Callable[[Any], None]) -> None:
        super().__init__()
        self._work, self.deliver = work, deliver
        self._reported = 0.0
        self.result: Any = None
        self.error: Exception | None = None

    def run(self) -> None:
        try:
            self.result = self._work(self._progress)
        except Stopped:
            pass  # not kept, since its traceback would hold all that the work had read
        except Exception as error:
            self.error = error

    def _progress(self, doing: str, done: int = 0, total: int = 0) -> None:
        if self.isInterruptionRequested():
            raise Stopped
        if monotonic() - self._reported >= _SECONDS_BETWEEN_REPORTS:
            self._reported = monotonic()
            self.progressed.emit((doing, done / total if total else None))


class Jobs(QObject):
    """Only the newest job is heard. An older one is told to stop, and its answer is dropped."""

    busy_changed = Signal(bool)
    progressed = Signal(str, object)
    """What is being done, and the share of it that is done, if known."""
    failed = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._current: _Job | None = None
        self._alive: set[_Job] = set()

    @property
    def busy(self) -> bool:
        return self._current is not None

    def start(self, work: Callable[[Progress], T], deliver: Callable[[T], None]) -> None:
        """`deliver` gets the result on the window's thread."""
        job = _Job(work, deliver)
        job.progressed.connect(self._on_progress)
        job.finished.connect(self._on_finished)
        self._alive.add(job)
        self._replace(job)
        job.start()

    def stop(self) -> None:
        self._replace(None)

    def shut_down(self) -> None:
        """Qt aborts the process if a thread is destroyed while it runs."""
        self.stop()
        for job in self._alive:
            job.wait()

    def _replace(self, job: _Job | None) -> None:
        if self._current:
            self._current.requestInterruption()
        self._current = job
        self.busy_changed.emit(self.busy)

    def _on_progress(self, report: tuple[str, float | None]) -> None:
        if self._current and self.sender() is self._current:
            self.progressed.emit(*report)

    def _on_finished(self) -> None:
        job = self.sender()
        assert isinstance(job, _Job)
        job.wait()  # `finished` is sent just before the thread really ends
        self._alive.remove(job)
        if job is self._current:
            self._replace(None)
            if job.error:
                self.failed.emit(job.error)
            else:
                job.deliver(job.result)
