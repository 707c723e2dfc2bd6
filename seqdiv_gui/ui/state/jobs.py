"""Runs background tasks on a worker thread, with progress, previews and stopping."""

from collections.abc import Callable
from threading import Event
from time import monotonic
from typing import Any, Protocol, TypeVar

from PySide6.QtCore import QEventLoop, QMetaMethod, QObject, Qt, QThread, QTimer, Signal
from PySide6.QtWidgets import QProgressDialog, QWidget

from seqdiv_gui.progress import Progress, Stopped

_SECONDS_BETWEEN_REPORTS = 0.015
_SECONDS_OF_REST, _SECONDS_TO_SHOW, _MS_TO_PAINT = 0.04, 0.2, 30
_SECONDS_BETWEEN_PREVIEWS = 0.5

_MS_BEFORE_A_DIALOG = 400

T = TypeVar("T")
Callback = Callable[[Any], None]


class Reporter(Protocol):
    """What a task uses to report its progress and to offer previews."""

    def progress(self, doing: str, done: int = 0, total: int = 0) -> None: ...

    def preview(self, make: Callable[[], Any]) -> None:
        """Offer an answer before the last one. `make` is called only if it will be shown."""


class _Job(QThread):
    progressed = Signal(object)
    previewed = Signal(object)

    def __init__(
        self, task: Callable[[Reporter], Any], deliver: Callback, on_preview: Callback
    ) -> None:
        super().__init__()
        self._task, self.deliver, self.on_preview = task, deliver, on_preview
        self._next_report = self._next_preview = 0.0
        self._make_preview: Callable[[], Any] | None = None
        self.progress_shown, self.preview_shown = Event(), Event()
        """Set once the window has caught up. The task waits for them, since both need the GIL."""
        self.answers: list[Any] = []
        self.error: Exception | None = None

    def run(self) -> None:
        try:
            self.answers.append(self._task(self))
        except Stopped:
            pass  # not kept, since its traceback would hold all that the work had read
        except Exception as error:
            self.error = error

    def progress(self, doing: str, done: int = 0, total: int = 0) -> None:
        if self.isInterruptionRequested():
            raise Stopped
        if monotonic() >= self._next_report:
            self._send_preview()
            self.progress_shown.clear()
            self.progressed.emit((doing, done / total if total else None))
            self.progress_shown.wait(_SECONDS_OF_REST)
            self._next_report = monotonic() + _SECONDS_BETWEEN_REPORTS

    def preview(self, make: Callable[[], Any]) -> None:
        self._make_preview = make
        self._send_preview()

    def _send_preview(self) -> None:
        if self._make_preview and (started := monotonic()) >= self._next_preview:
            self.preview_shown.clear()
            self.previewed.emit(self._make_preview())
            # What is slow to make is slow to draw too, so large answers come less often.
            pause = max(_SECONDS_BETWEEN_PREVIEWS, 30 * (monotonic() - started))
            self._make_preview, self._next_preview = None, started + pause
            self.preview_shown.wait(_SECONDS_TO_SHOW)


class Jobs(QObject):
    """Runs one task at a time. Starting another stops the older one and drops its answer."""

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

    def start(
        self,
        task: Callable[[Reporter], T],
        deliver: Callable[[T], None],
        on_preview: Callable[[T], None] | None = None,
    ) -> None:
        """Run a task on a worker thread, and call `deliver` with its result on this thread.

        Previews go to `on_preview` or, without one, to `deliver` too.
        """
        job = _Job(task, deliver, on_preview or deliver)
        job.progressed.connect(self._on_progress)
        job.previewed.connect(self._on_preview)
        job.finished.connect(self._on_finished)
        self._alive.add(job)
        self._replace(job)
        job.start()

    def stop(self) -> None:
        """Ask the task to end early. If it has a best answer so far, that is still delivered."""
        if self._current:
            self._current.requestInterruption()

    def abandon(self) -> None:
        """Stop the task, and drop its answer."""
        self._replace(None)

    def shut_down(self) -> None:
        """Stop every task and wait, since Qt aborts if a running thread is destroyed."""
        self.abandon()
        for job in self._alive:
            job.wait()

    def _replace(self, job: _Job | None) -> None:
        self.stop()
        self._current = job
        self.busy_changed.emit(self.busy)

    def _on_progress(self, report: tuple[str, float | None]) -> None:
        if self._current and self.sender() is self._current:
            self.progressed.emit(*report)
            self._current.progress_shown.set()

    def _on_preview(self, answer: object) -> None:
        if (job := self._current) and self.sender() is job:
            job.on_preview(answer)
            QTimer.singleShot(_MS_TO_PAINT, job.preview_shown.set)

    def _on_finished(self) -> None:
        job = self.sender()
        assert isinstance(job, _Job)
        job.wait()  # `finished` is sent just before the thread really ends
        self._alive.remove(job)
        if job is self._current:
            try:
                for answer in job.answers:
                    job.deliver(answer)
            finally:
                if job is self._current:  # or the answer led to another job
                    self._replace(None)
            if job.error:
                self._fail(job.error)

    def _fail(self, error: Exception) -> None:
        if not self.isSignalConnected(QMetaMethod.fromSignal(self.failed)):
            raise error  # to the hook for unexpected errors
        self.failed.emit(error)


def wait_for(parent: QWidget, doing: str, task: Callable[[Progress], object]) -> bool:
    """Run a task while the window paints but takes no input.

    Return False if the user stopped it.
    """
    jobs, loop, answers, errors = Jobs(parent), QEventLoop(), list[object](), list[Exception]()
    jobs.failed.connect(errors.append)
    jobs.start(lambda job: task(job.progress), answers.append)
    jobs.busy_changed.connect(loop.quit)
    QTimer.singleShot(_MS_BEFORE_A_DIALOG, loop, loop.quit)
    loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
    if jobs.busy:
        dialog = QProgressDialog(f"{doing}…", "Stop", 0, 0, parent)
        dialog.setWindowTitle("SeqDiv")
        dialog.setWindowModality(Qt.WindowModality.WindowModal)
        dialog.canceled.connect(jobs.stop)
        dialog.show()
        while jobs.busy:
            loop.exec()
        dialog.hide()
        dialog.deleteLater()
    jobs.deleteLater()
    if errors:
        raise errors[0]
    return bool(answers)
