"""The status bar: what the composition holds, and the job that is running."""

from PySide6.QtWidgets import QSizePolicy, QStatusBar, QToolButton

from seqdiv_gui.model.composition import Composition
from seqdiv_gui.model.words import one_line
from seqdiv_gui.ui.jobs import Jobs
from seqdiv_gui.ui.widgets import ProgressBar, action, label


class StatusBar(QStatusBar):
    def __init__(self, jobs: Jobs) -> None:
        super().__init__()
        self._summary = label(wrap=False)
        self._summary.setIndent(6)
        self._summary.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.addWidget(self._summary, 1)

        self._doing = label(wrap=False)
        self._bar = ProgressBar("Working", 160)
        self.stop = action(self, "S&top", jobs.stop, "Esc")
        self._stop = QToolButton()
        self._stop.setDefaultAction(self.stop)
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
        self.stop.setEnabled(busy)
        for widget in (self._doing, self._bar, self._stop):
            widget.setVisible(busy)

    def _show_progress(self, doing: str, share: float | None) -> None:
        self._doing.setText(f"{one_line(doing)}…")
        self._bar.show_share(share)
