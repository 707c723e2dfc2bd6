"""The pages shown while no document is open: the drop target, and the progress of opening."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QIcon, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QHBoxLayout, QLabel, QVBoxLayout, QWidget

from seqdiv_gui.ui.state.jobs import Jobs
from seqdiv_gui.ui.widgets.controls import ProgressBar, button, enlarged, label
from seqdiv_gui.util.app_dirs import ICON
from seqdiv_gui.util.text import shortened

_MOST_RECENT = 4


class Welcome(QWidget):
    def __init__(self, rows: Sequence[Sequence[QAction]], recent: Sequence[QAction]) -> None:
        super().__init__()
        heading = _heading("Drop a music folder or a table of tasks here")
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
        grid = QVBoxLayout(buttons)
        for actions in rows:
            grid.addLayout(row := QHBoxLayout())
            for action in actions:
                row.addWidget(opener := button(action.iconText(), action.trigger))
                opener.setMinimumSize(160, 40)

        lately = QWidget()
        column = QVBoxLayout(lately)
        column.setSpacing(0)
        column.addWidget(label("Recent", bold=True), alignment=Qt.AlignmentFlag.AlignHCenter)
        for action in recent[:_MOST_RECENT]:
            column.addWidget(opener := button(action.text(), action.trigger))
            opener.setFlat(True)
            opener.setCursor(Qt.CursorShape.PointingHandCursor)
        _lay_out(self, heading, pitch, buttons, footnote, *[lately] * bool(recent))

    def add_below(self, widget: QWidget) -> None:
        if layout := self.layout():
            layout.setContentsMargins(36, 36, 36, 24)
            layout.addWidget(widget)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(self.palette().mid(), 2, Qt.PenStyle.DashLine))
            painter.drawRoundedRect(self.rect().adjusted(24, 24, -24, -12), 14, 14)


class Loading(QWidget):
    def __init__(self, jobs: Jobs) -> None:
        super().__init__()
        self._heading, self._doing = _heading(""), label(faint=True, wrap=False)
        self._bar = ProgressBar("Opening", 360)
        _lay_out(self, self._heading, self._bar, self._doing, button("Cancel", jobs.abandon))
        jobs.progressed.connect(self._show_progress)

    def display(self, name: str) -> None:
        self._heading.setText(f"Opening {shortened(name, 50)}")
        self._show_progress("Starting", None)

    def _show_progress(self, doing: str, share: float | None) -> None:
        self._doing.setText(f"{shortened(doing, 80)}…")
        self._bar.show_share(share)


def _heading(text: str) -> QLabel:
    return enlarged(label(text, bold=True, wrap=False), 1.7)


def _lay_out(page: QWidget, *widgets: QWidget) -> None:
    """Centre the widgets in a column, under the application's icon."""
    layout = QVBoxLayout(page)
    layout.setSpacing(14)
    layout.addStretch()
    for widget in (QLabel(pixmap=QIcon(str(ICON)).pixmap(88)), *widgets):
        layout.addWidget(widget, alignment=Qt.AlignmentFlag.AlignHCenter)
    layout.addStretch()
