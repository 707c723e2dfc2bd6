"""The main window's menu bar, toolbar and status bar. Each panel declares its actions itself."""

from collections.abc import Mapping, Sequence
from functools import partial

from PySide6.QtGui import QAction
from PySide6.QtWidgets import (
    QApplication,
    QMainWindow,
    QMessageBox,
    QSizePolicy,
    QStatusBar,
    QToolBar,
    QToolButton,
    QWidget,
)

from seqdiv_gui.model.composition.composition import Composition
from seqdiv_gui.ui.state.jobs import Jobs
from seqdiv_gui.ui.widgets.controls import ProgressBar, action, fill_menu, label
from seqdiv_gui.util.text import one_line
from seqdiv_gui.version import __version__

_ABOUT = f"""<h3>SeqDiv {__version__}</h3>
<p>It arranges songs into channels and tasks into batches. Your files are only read, and nothing
leaves this computer.</p>
<p>It implements <i>Diversifying recommendations on sequences of sets</i>, by S. Nikookar,
M. Esfandiari, R. M. Borromeo, P. Sakharkar, S. Amer-Yahia and S. Basu Roy, The VLDB Journal,
2022.</p>"""

ActionGroups = Sequence[Sequence[QAction]]


def add_menus(window: QMainWindow, menus: Mapping[str, ActionGroups]) -> None:
    for title, groups in menus.items():
        fill_menu(window.menuBar().addMenu(title), groups)


def add_toolbar(window: QMainWindow, left: ActionGroups, right: QAction) -> QToolBar:
    toolbar = window.addToolBar("Main")
    toolbar.setMovable(False)
    toolbar.toggleViewAction().setVisible(False)
    for number, group in enumerate(left):
        if number:
            toolbar.addSeparator()
        toolbar.addActions(list(group))
    gap = QWidget()
    gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
    toolbar.addWidget(gap)
    toolbar.addAction(right)
    return toolbar


class StatusBar(QStatusBar):
    """Shows the composition's counts, and the running job with a Stop button."""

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


def about_actions(window: QWidget) -> list[QAction]:
    about = action(
        window, "&About SeqDiv", partial(QMessageBox.about, window, "About SeqDiv", _ABOUT)
    )
    about.setMenuRole(QAction.MenuRole.AboutRole)
    qt = action(window, "About &Qt", QApplication.aboutQt)
    qt.setMenuRole(QAction.MenuRole.AboutQtRole)
    return [about, qt]
