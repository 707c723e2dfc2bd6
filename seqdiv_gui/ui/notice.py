"""A message in the window that blocks nothing."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QWidget

from seqdiv_gui.errors import SeqDivError
from seqdiv_gui.model.words import one_line, shortened
from seqdiv_gui.plots.colours import BLUE, RED
from seqdiv_gui.ui import faults
from seqdiv_gui.ui.remedies import with_controls
from seqdiv_gui.ui.widgets import button, dismiss_button, label, mix

_LONGEST_LINE = 500


class Notice(QWidget):
    """Hidden until it has something to say."""

    def __init__(self, *, closable: bool = False) -> None:
        super().__init__()
        self._colour = QColor(BLUE)
        self._label = label()
        self._label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._label.setMinimumWidth(1)  # a long path must not widen the window
        self._buttons: list[QPushButton] = []
        self._layout = QHBoxLayout(self)
        self._layout.setContentsMargins(11, 5, 5, 5)
        self._layout.addWidget(self._label, 1)
        self._close = dismiss_button("Dismiss", self.hide)
        self._layout.addWidget(self._close, alignment=Qt.AlignmentFlag.AlignTop)
        self.set_closable(closable)
        self.hide()

    def text(self) -> str:
        return self._label.text()

    def set_text(self, text: str) -> None:
        self._label.setText(one_line(text))

    def set_closable(self, closable: bool) -> None:
        self._close.setVisible(closable)

    def add(self, widget: QWidget) -> None:
        """Between the text and the buttons."""
        self._layout.insertWidget(1, widget)

    def tell(self, *lines: str, offers: Sequence[QAction] = ()) -> None:
        self._show(lines, BLUE, offers)

    def warn(self, *lines: str, offers: Sequence[QAction] = ()) -> None:
        self._show(lines, RED, offers)

    def report(self, error: BaseException, offers: Sequence[QAction] = ()) -> None:
        if isinstance(error, SeqDivError):
            self.warn(str(error), offers=offers)
        else:
            self.warn(faults.record(error))

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), mix(self.palette().window().color(), self._colour, 0.17))
            painter.fillRect(0, 0, 3, self.height(), self._colour)

    def _show(self, lines: Sequence[str], colour: str, offers: Sequence[QAction]) -> None:
        for old in self._buttons:
            old.hide()
            old.deleteLater()
        self._buttons = [button(offer.iconText(), offer.trigger) for offer in offers]
        for new in self._buttons:
            self._layout.insertWidget(self._layout.count() - 1, new)
        bullet = "• " if len(lines) > 1 else ""  # or a wrapped line looks like the next one
        self._label.setText(
            "\n".join(
                bullet + shortened(with_controls(one_line(own)), _LONGEST_LINE) for own in lines
            )
        )
        self._colour = QColor(colour)
        self.show()
        self.update()
