"""A drawing's marks as one item, since each of pyqtgraph's own takes milliseconds to update."""

from collections.abc import Sequence

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from seqdiv_gui.plots.drawing import Bars, Dots, Drawing, Line
from seqdiv_gui.util.arrays import Floats, Ints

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
        self._write(painter, self.drawing.names)

    def _rects(self, bars: Bars) -> list[list[int]]:
        """On whole pixels, and without those that have none."""
        left, right = (
            np.round(self.across(bars.x.astype(float) + side * bars.width)) for side in (-0.5, 0.5)
        )
        top, bottom = np.round(self.down(bars.high)), np.round(self.down(bars.low))
        heights = np.maximum(bottom - top, 2 if bars.outlined else 0)
        rects = np.column_stack([left, top, np.maximum(right - left, 1), heights])[heights > 0]
        return list(rects.astype(int).tolist())

    def _write(self, painter: QPainter, names: Sequence[tuple[float, float, str]]) -> None:
        """Each beside its point, or on the nearest line where it covers nothing."""
        metrics, height = painter.fontMetrics(), painter.fontMetrics().height()
        points = [
            QPointF(float(self.across(np.array(x))), float(self.down(np.array(y))))
            for x, y, _ in names
        ]
        taken = [
            QRectF(point.x() - _RING, point.y() - _RING, 2 * _RING, 2 * _RING) for point in points
        ]
        for point, (_, _, text) in zip(points, names, strict=True):
            width = metrics.horizontalAdvance(text) + 1
            places = [
                QRectF(point.x() + aside, point.y() + (lines - 0.5) * height, width, height)
                for lines in (0, -0.5, 0.5, -1, 1, -1.5, 1.5)
                for aside in (_NAME_GAP, -_NAME_GAP - width)
            ]
            inside = [place for place in places if self.boundingRect().contains(place)] or places
            free = (place for place in inside if not any(map(place.intersects, taken)))
            taken.append(next(free, inside[0]))
            painter.drawText(taken[-1], text)
