"""The status bar: what the composition holds, and the job that is running."""

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QProgressBar, QSizePolicy, QStatusBar, QToolButton

from seqdiv_gui.model.composition import Composition
from seqdiv_gui.model.words import one_line
from seqdiv_gui.ui.jobs import Jobs
from seqdiv_gui.ui.widgets import label

_STEPS = 1000


class StatusBar(QStatusBar):
    def __init__(self, jobs: Jobs, stop: QAction) -> None:
        super().__init__()
        self._summary = label(wrap=False)
        self._summary.setIndent(6)
        self._summary.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.addWidget(self._summary, 1)

        self._doing = label(wrap=False)
        self._bar = QProgressBar(textVisible=False)
        self._bar.setFixedSize(160, 14)
        self._stop = QToolButton()
        self._stop.setDefaultAction(stop)
        for widget in (self._doing, self._bar, self._stop):
            self.addPermanentWidget(widget)
        self.setMinimumHeight(self.sizeHint().height())  # or the window jumps with every job
        self._show_busy(False)
        jobs.busy_changed.connect(self._show_busy)
        jobs.progressed.connect(self._show_progress)

    def display(self, composition: Composition) -> None:
        self._summary.setText(composition.summary)

    def _show_busy(self, busy: bool) -> None:
        self._show_progress("Working", None)
        for widget in (self._doing, self._bar, self._stop):
            widget.setVisible(busy)

    def _show_progress(self, doing: str, share: float | None) -> None:
        self._doing.setText(f"{one_line(doing)}…")
        self._bar.setMaximum(0 if share is None else _STEPS)
        self._bar.setValue(round((share or 0) * _STEPS))
