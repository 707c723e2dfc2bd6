"""A drawing's marks as one item, since each of pyqtgraph's own takes milliseconds to update."""

from collections.abc import Sequence

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from seqdiv_gui.engine.arrays import Floats, Ints
from seqdiv_gui.plots.drawing import Bars, Dots, Drawing, Line

_RING, _NAME_GAP = 6.0, 13


class Marks(pg.GraphicsObject):  # type: ignore[misc]
    """A child of the view box, in its pixels."""

    def __init__(self, box: pg.ViewBox) -> None:
        super().__init__(box)
        self._box = box
        self.drawing: Drawing | None = None
        self.bands: Sequence[range] = ()
        """Runs of sessions that stand out."""
        self.rings: tuple[Floats | Ints, Floats] = np.zeros(0), np.zeros(0)
        self.ink = self.shade = QColor()
        box.sigResized.connect(lambda: self.prepareGeometryChange())

    def boundingRect(self) -> QRectF:
        return QRectF(self._box.rect())

    def across(self, x: Floats | Ints) -> Floats:
        assert self.drawing
        low, high = self.drawing.x_range
        return np.asarray((x - low) / (high - low) * self._box.width())

    def down(self, y: Floats) -> Floats:
        assert self.drawing
        low, high = self.drawing.y_range
        return np.asarray((high - y) / (high - low) * self._box.height())

    def paint(self, painter: QPainter, *_: object) -> None:
        if self.drawing is None:
            return
        for run in self.bands:
            left, right = self.across(np.array([run.start, run.stop]) + 0.5)
            grow = max(6 - (right - left), 0) / 2
            painter.fillRect(
                QRectF(left - grow, 0, right - left + 2 * grow, self._box.height()), self.shade
            )
        for mark in self.drawing.marks:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing, not isinstance(mark, Bars))
            colour = pg.mkColor(mark.colour)
            match mark:
                case Dots(x, y, _, size):
                    painter.setPen(QPen(colour, size, c=Qt.PenCapStyle.RoundCap))
                    painter.drawPoints(pg.functions.arrayToQPolygonF(self.across(x), self.down(y)))
                case Line(x, y, _, width):
                    path = pg.arrayToQPath(self.across(x), self.down(y), connect="finite")
                    painter.strokePath(path, QPen(colour, width))
                case Bars():
                    for left, top, wide, high in self._rects(mark):
                        painter.fillRect(left, top, wide, high, colour)

        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(self.ink, 2))
        for x, y in zip(self.across(self.rings[0]), self.down(self.rings[1]), strict=True):
            painter.drawEllipse(QPointF(x, y), _RING, _RING)
        for name in self.drawing.names:
            self._write(painter, *name)

    def _rects(self, bars: Bars) -> list[list[int]]:
        """On whole pixels, and without those that have none."""
        left, right = (
            np.round(self.across(bars.x.astype(float) + side * bars.width)) for side in (-0.5, 0.5)
        )
        top, bottom = np.round(self.down(bars.high)), np.round(self.down(bars.low))
        heights = np.maximum(bottom - top, 2 if bars.outlined else 0)
        rects = np.column_stack([left, top, np.maximum(right - left, 1), heights])[heights > 0]
        return list(rects.astype(int).tolist())

    def _write(self, painter: QPainter, x: float, y: float, text: str) -> None:
        metrics, place = painter.fontMetrics(), float(self.across(np.array(x)))
        to_the_left = place > self._box.width() / 2
        start = (
            place - _NAME_GAP - metrics.horizontalAdvance(text)
            if to_the_left
            else place + _NAME_GAP
        )
        painter.drawText(
            QPointF(start, float(self.down(np.array(y))) + metrics.xHeight() / 2), text
        )
