"""The main window's menu bar and top bar. Each panel declares its actions itself."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import cast

from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QAbstractSpinBox,
    QApplication,
    QFrame,
    QLineEdit,
    QMainWindow,
    QMenu,
    QMessageBox,
    QVBoxLayout,
    QWidget,
)

from seqdiv_gui.model.composition.composition import Composition
from seqdiv_gui.ui.state.jobs import Jobs
from seqdiv_gui.ui.widgets.controls import (
    ElidedLabel,
    ProgressBar,
    action,
    action_button,
    action_icon,
    fill_menu,
    flush_row,
    label,
)
from seqdiv_gui.util.text import one_line, shortened
from seqdiv_gui.version import __version__

_ABOUT = f"""<h3>SeqDiv {__version__}</h3>
<p>It arranges songs into channels and tasks into batches. Your files are only read, and nothing
leaves this computer.</p>
<p>It implements <i>Diversifying recommendations on sequences of sets</i>, by S. Nikookar,
M. Esfandiari, R. M. Borromeo, P. Sakharkar, S. Amer-Yahia and S. Basu Roy, The VLDB Journal,
2022.</p>
<p>The icons are those of Lucide, under the ISC licence.</p>"""

_MS_FOR_A_MESSAGE = 4000

ActionGroups = Sequence[Sequence[QAction]]


def add_menus(window: QMainWindow, menus: Mapping[str, ActionGroups]) -> None:
    for title, groups in menus.items():
        fill_menu(window.menuBar().addMenu(title), groups)


class TopBar(QFrame):
    """The document's name and counts, the running job, and the buttons that are used most."""

    def __init__(self, jobs: Jobs, small: Mapping[str, QAction], *others: QWidget) -> None:
        """`small` maps icon names to the actions that are shown as an icon alone."""
        super().__init__()
        self._name, self._summary = label(bold=True, wrap=False), ElidedLabel(faint=True)
        self._counts, self._bar = "", ProgressBar("Working", 60)
        self.stop = action(self, "S&top", jobs.stop, "Esc")
        self._stop = action_button(self.stop)
        self._stop.setFlat(True)
        self._stop.setStyleSheet("padding: 0 4px")
        self._name.setMinimumHeight(self._stop.sizeHint().height())  # or each job would shift it
        self._message = QTimer(self, singleShot=True, interval=_MS_FOR_A_MESSAGE)
        self._message.timeout.connect(lambda: self._summary.setText(self._counts))

        self.setLayout(layout := flush_row())
        layout.setContentsMargins(12, 2, 10, 5)
        layout.addLayout(texts := QVBoxLayout(), 1)
        texts.setSpacing(0)
        texts.addLayout(first_line := flush_row(self._name, self._bar, self._stop))
        first_line.addStretch()
        texts.addWidget(self._summary)
        layout.addLayout(flush_row(*(action_icon(a, name) for name, a in small.items()), spacing=1))
        for widget in others:
            layout.addWidget(widget)
        self._show_busy(False)
        jobs.busy_changed.connect(self._show_busy)
        jobs.progressed.connect(self._show_progress)

    def display(self, name: str, composition: Composition) -> None:
        self._name.setText(shortened(name, 28))
        self._counts = composition.summary
        self._summary.setText(self._counts)

    def flash(self, message: str) -> None:
        """Show a message for a moment."""
        self._summary.setText(one_line(message))
        self._message.start()

    def _show_busy(self, busy: bool) -> None:
        self._summary.setText(self._counts)
        self._bar.show_share(None)
        self.stop.setEnabled(busy)
        for widget in (self._bar, self._stop):
            widget.setVisible(busy)

    def _show_progress(self, doing: str, share: float | None) -> None:
        self._summary.setText(f"{one_line(doing)}…")
        self._bar.show_share(share)


class ShortcutGuard(QObject):
    """Lets the menus' keys work in a text field, which would take Ctrl+E and others for itself."""

    def __init__(self, window: QMainWindow, steps: Sequence[QAction], recipe: QWidget) -> None:
        """`steps` are Undo and Redo. Outside `recipe`, a text field keeps them for its own text."""
        super().__init__(window)
        self._window, self._steps, self._recipe = window, steps, recipe
        cast(QApplication, QApplication.instance()).focusChanged.connect(self._watch)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not (isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride):
            return False
        keys = QKeySequence(event.keyCombination())
        is_in_recipe = self._recipe.isAncestorOf(cast(QWidget, watched))
        return bool(event.modifiers() & Qt.KeyboardModifier.ControlModifier) and any(
            keys in entry.shortcuts() and (is_in_recipe or entry not in self._steps)
            for menu in self._window.menuBar().findChildren(QMenu)
            for entry in menu.actions()
            if entry.shortcutContext() == Qt.ShortcutContext.WindowShortcut
        )

    def _watch(self, _old: QWidget | None, new: QWidget | None) -> None:
        if isinstance(new, QLineEdit | QAbstractSpinBox) and new.window() is self._window:
            new.installEventFilter(self)


def about_actions(window: QWidget) -> list[QAction]:
    about = action(
        window, "&About SeqDiv", partial(QMessageBox.about, window, "About SeqDiv", _ABOUT)
    )
    about.setMenuRole(QAction.MenuRole.AboutRole)
    qt = action(window, "About &Qt", QApplication.aboutQt)
    qt.setMenuRole(QAction.MenuRole.AboutQtRole)
    return [about, qt]
