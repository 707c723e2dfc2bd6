"""Drawing helpers for the widgets that paint themselves."""

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QColor, QPainter


def draw_text(
    painter: QPainter,
    room: QRect,
    text: str,
    colour: QColor,
    alignment: Qt.AlignmentFlag = Qt.AlignmentFlag.AlignVCenter,
) -> None:
    """Draw one line of plain text, elided to fit."""
    painter.setPen(colour)
    elided = painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, room.width())
    painter.drawText(room, alignment, elided)


def fill_rounded(painter: QPainter, rect: QRect, colour: QColor, radius: float) -> None:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(colour)
    painter.drawRoundedRect(rect, radius, radius)
