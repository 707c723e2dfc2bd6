"""The empty window: a place to drop files, and four ways to begin."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QIcon, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QGridLayout, QLabel, QPushButton, QVBoxLayout, QWidget

from seqdiv_gui.resources import ICON
from seqdiv_gui.ui.widgets import label


class Welcome(QWidget):
    def __init__(self, actions: Sequence[QAction]) -> None:
        super().__init__()
        icon = QLabel(pixmap=QIcon(str(ICON)).pixmap(88))
        heading = label("Drop a music folder or a table of tasks here", bold=True, wrap=False)
        font = heading.font()
        font.setPointSizeF(font.pointSizeF() * 1.6)
        heading.setFont(font)
        pitch = label(
            "SeqDiv arranges songs into channels and tasks into batches:\n"
            "similar or varied within each, smooth or contrasting from one to the next.",
            wrap=False,
        )
        pitch.setAlignment(Qt.AlignmentFlag.AlignCenter)
        footnote = label(
            "Your files are only read. The samples are made up.", faint=True, wrap=False
        )

        buttons = QWidget()
        grid = QGridLayout(buttons)
        for index, action in enumerate(actions):
            button = QPushButton(action.iconText())
            button.setMinimumSize(180, 40)
            button.clicked.connect(action.trigger)
            grid.addWidget(button, *divmod(index, 2))

        layout = QVBoxLayout(self)
        layout.setSpacing(14)
        layout.addStretch()
        for widget in (icon, heading, pitch, buttons, footnote):
            layout.addWidget(widget, alignment=Qt.AlignmentFlag.AlignHCenter)
        layout.addStretch()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(self.palette().mid(), 2, Qt.PenStyle.DashLine))
            painter.drawRoundedRect(self.rect().adjusted(24, 24, -24, -12), 14, 14)
