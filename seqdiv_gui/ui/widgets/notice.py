"""A message bar that blocks nothing, and the wording and logging of the errors that it shows."""

import platform
import re
import traceback
from collections.abc import Sequence
from datetime import datetime

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import (
    QAccessible,
    QAccessibleAnnouncementEvent,
    QAction,
    QColor,
    QPainter,
    QPaintEvent,
)
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QWidget

from seqdiv_gui.errors import SeqDivError, reason
from seqdiv_gui.model.library.read_options import ReadOptions
from seqdiv_gui.plots.drawing import BLUE, RED
from seqdiv_gui.ui.widgets.colours import AMBER, tint
from seqdiv_gui.ui.widgets.controls import button, icon_button, label
from seqdiv_gui.ui.widgets.icons import draw_icon
from seqdiv_gui.ui.widgets.painting import fill_rounded
from seqdiv_gui.util import app_dirs
from seqdiv_gui.util.options import options_of
from seqdiv_gui.util.text import one_line, shortened
from seqdiv_gui.version import __version__

_LONGEST_LINE = 500

_OPTION = "|".join(option.flag for option in options_of(ReadOptions))
_CONTROLS = {
    re.compile(rf"\((?:{_OPTION})(?:, (?:{_OPTION}))*\)(?=\.)"): "under Reading options",
    re.compile(r"\(--(?:kind|role) '.*'\)(?=\.)"): "under All data",
    re.compile(r" \(--(?:together|total) [^)]*\)"): ", under Add rule",
    re.compile(r"export as m3u8-vlc"): "choose Playlist for VLC",
    re.compile(r"Hide a column with --hide"): "Untick a column to hide it",
    re.compile(r"(?<=fill missing values)|(?<=Fill missing values)"): " under Advanced",
}

_MOST_LOG_BYTES = 1_000_000


class Notice(QWidget):
    """A coloured message with optional buttons. It is hidden until it has something to say."""

    def __init__(self, *, closable: bool = False) -> None:
        super().__init__()
        self._colour = QColor(BLUE)
        self._label = label()
        self._label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._label.setMinimumWidth(1)  # a long path must not widen the window
        self._buttons: list[QPushButton] = []
        self._layout = QHBoxLayout(self)
        self._layout.setContentsMargins(32, 5, 5, 5)
        self.setMinimumHeight(30)
        self._layout.addWidget(self._label, 1)
        self._close = icon_button("Dismiss", "x", self.hide)
        self._layout.addWidget(self._close)
        self.set_closable(closable)
        self.hide()

    def text(self) -> str:
        return self._label.text()

    def set_text(self, text: str) -> None:
        self._label.setText(one_line(text))

    def set_closable(self, closable: bool) -> None:
        self._close.setVisible(closable)

    def add(self, widget: QWidget) -> None:
        """Add a widget between the text and the buttons."""
        self._layout.insertWidget(1, widget)

    def show_info(self, *lines: str, offers: Sequence[QAction] = ()) -> None:
        self._show(lines, BLUE, offers)

    def show_warning(self, *lines: str) -> None:
        self._show(lines, AMBER.name(), ())

    def show_error(self, *lines: str, offers: Sequence[QAction] = ()) -> None:
        self._show(lines, RED, offers)

    def report(self, error: BaseException, offers: Sequence[QAction] = ()) -> None:
        """Show an error. One that is no `SeqDivError` is also written to the log."""
        if isinstance(error, SeqDivError):
            self.show_error(str(error), offers=offers)
        else:
            self.show_error(log_error(error))

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            fill_rounded(painter, self.rect(), tint(self.palette(), self._colour, 0.17), 7)
            name = "info" if self._colour == QColor(BLUE) else "triangle-alert"
            draw_icon(painter, name, QPoint(16, self.height() // 2), self._colour, 16)

    def _show(self, lines: Sequence[str], colour: str, offers: Sequence[QAction]) -> None:
        for old in self._buttons:
            old.hide()
            old.deleteLater()
        self._buttons = [button(offer.iconText(), offer.trigger) for offer in offers]
        for new in self._buttons:
            new.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # once deleted, it would pass the focus on
            self._layout.insertWidget(self._layout.count() - 1, new)
        bullet = "• " if len(lines) > 1 else ""  # or a wrapped line looks like the next one
        self._label.setText(
            "\n".join(
                bullet + shortened(flags_as_controls(one_line(line)), _LONGEST_LINE)
                for line in lines
            )
        )
        self._colour = QColor(colour)
        self.show()
        self.update()
        announce(self, self.text())


def announce(widget: QWidget, text: str) -> None:
    """Have a screen reader say something that does not take the focus."""
    if text and QAccessible.isActive():
        QAccessible.updateAccessibility(QAccessibleAnnouncementEvent(widget, text))


def flags_as_controls(message: str) -> str:
    """Replace the flags that a message suggests by the window's matching controls."""
    for flags, control in _CONTROLS.items():
        message = flags.sub(control, message)
    return message


def log_error(error: BaseException) -> str:
    """Write an unexpected error to the log, and return the message for the user."""
    path = app_dirs.log_dir() / "seqdiv.log"
    heading = f"{datetime.now():%F %T}, SeqDiv {__version__}, {platform.platform()}\n"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.exists() and path.stat().st_size > _MOST_LOG_BYTES:
            path.replace(path.with_suffix(".old.log"))
        with path.open("a", encoding="utf-8", errors="backslashreplace") as log:
            log.writelines([heading, *traceback.format_exception(error), "\n"])
        details = f"The details are in {path}."
    except OSError as failure:
        details = f"It could not write {path}: {reason(failure)}."
    cause = shortened(reason(error), 200)
    return f"SeqDiv ran into a fault of its own: {cause}. Your work is still here. {details}"
