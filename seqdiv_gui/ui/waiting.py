"""For work whose outcome the next step needs. The window stays alive, but takes no input."""

from collections.abc import Callable

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QProgressDialog, QWidget

from seqdiv_gui.progress import Progress
from seqdiv_gui.ui.jobs import Jobs

_PATIENCE_MS = 400


def wait_for(parent: QWidget, doing: str, work: Callable[[Progress], object]) -> bool:
    """False if the user stopped it. What it raises is raised here."""
    jobs, loop, answers, errors = Jobs(parent), QEventLoop(), list[object](), list[Exception]()
    jobs.failed.connect(errors.append)
    jobs.start(lambda job: work(job.progress), answers.append)
    jobs.busy_changed.connect(loop.quit)
    QTimer.singleShot(_PATIENCE_MS, loop, loop.quit)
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
