"""Draws a plot with pyqtgraph: its marks, its axes, and its heading and key."""

import html
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPalette, QPen
from PySide6.QtWidgets import (
    QApplication,
    QFrame,
    QLabel,
    QSizePolicy,
    QToolTip,
    QWidget,
)

from seqdiv_gui.plots.drawing import Bars, Dots, Drawing, Line, Spots, round_step, tick_text
from seqdiv_gui.ui.widgets.colours import mix
from seqdiv_gui.ui.widgets.controls import ElidedLabel, flush_column, tooltip
from seqdiv_gui.ui.widgets.icons import draw_icon
from seqdiv_gui.util.arrays import Floats, Ints
from seqdiv_gui.util.text import figure, one_line, shortened

_RING, _NAME_GAP = 6.0, 13

_REACH = 9
"""How many pixels away a spot can be pointed at."""
_MOST_RINGS = 300
_SOLID, _DASHED = Qt.PenStyle.SolidLine, Qt.PenStyle.DashLine


class Marks(pg.GraphicsObject):  # type: ignore[misc]
    """All of a drawing's marks as one item, since each pyqtgraph item is slow to update."""

    def __init__(self, box: pg.ViewBox) -> None:
        super().__init__(box)
        self._box = box
        self.drawing: Drawing | None = None
        self.bands: Sequence[range] = ()
        """Runs of sessions that stand out."""
        self.rings: tuple[Floats | Ints, Floats] = np.zeros(0), np.zeros(0)
        self.playing: tuple[Floats | Ints, Floats] = self.rings
        self.ink = self.shade = self.ground = QColor()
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
                case Line(x, y, _, width, dashed) if len(x):
                    path = pg.arrayToQPath(self.across(x), self.down(y), connect="finite")
                    painter.strokePath(path, QPen(colour, width, _DASHED if dashed else _SOLID))
                case Bars():
                    for left, top, wide, high in self._rects(mark):
                        painter.fillRect(left, top, wide, high, colour)

        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(self.ink, 2))
        for x, y in zip(self.across(self.rings[0]), self.down(self.rings[1]), strict=True):
            painter.drawEllipse(QPointF(x, y), _RING, _RING)
        for x, y in zip(self.across(self.playing[0]), self.down(self.playing[1]), strict=True):
            painter.setBrush(self.ink)
            painter.drawEllipse(QPointF(x, y), 9, 9)
            draw_icon(painter, "volume-2", QPointF(x, y).toPoint(), self.ground, 13)
        self._write(painter, self.drawing.names)
        notes, width = self.drawing.notes, float(np.ptp(self.across(np.arange(2))))
        if all(painter.fontMetrics().horizontalAdvance(text) < width for _, text in notes):
            for at, text in notes:
                left = float(self.across(np.array(at - 0.5)))
                place = QRectF(left, 0, width, self._box.height() - 2)
                painter.drawText(place, Qt.AlignmentFlag.AlignCenter, text)

    def _rects(self, bars: Bars) -> list[list[int]]:
        """Return the bars in whole pixels, without those that are less than one high."""
        left, right = (
            np.round(self.across(bars.x.astype(float) + side * bars.width)) for side in (-0.5, 0.5)
        )
        top, bottom = np.round(self.down(bars.high)), np.round(self.down(bars.low))
        heights = np.maximum(bottom - top, 2 if bars.outlined else 0)
        rects = np.column_stack([left, top, np.maximum(right - left, 1), heights])[heights > 0]
        return list(rects.astype(int).tolist())

    def _write(self, painter: QPainter, names: Sequence[tuple[float, float, str]]) -> None:
        """Write each name beside its point, or on the nearest line where it covers nothing."""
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
                for lines in (0, -0.5, 0.5, -1, 1, -1.5, 1.5, -2, 2, -2.5, -3)
                for aside in (_NAME_GAP, -_NAME_GAP - width)
            ]
            inside = [place for place in places if self.boundingRect().contains(place)] or places
            free = (place for place in inside if not any(map(place.intersects, taken)))
            taken.append(next(free, inside[0]))
            painter.drawText(taken[-1], text)


class Hit(NamedTuple):
    session: int
    """The one above which the mouse is. It may not exist."""
    spot: int | None
    """The ID of the spot under the mouse, if any."""


class _Axis(pg.AxisItem):  # type: ignore[misc]
    """One level of ticks at round numbers, written as the drawing says."""

    def __init__(self, side: str, pixels_per_tick: int, box: pg.ViewBox) -> None:
        super().__init__(side, linkView=box, maxTickLength=3)
        self._pixels_per_tick = pixels_per_tick
        self._text: Callable[[float], str] | None = None
        self._fixed: list[tuple[float, str]] | None = None
        self.enableAutoSIPrefix(False)
        self.setStyle(hideOverlappingLabels=False)

    def write_with(self, text: Callable[[float], str] | None) -> None:
        """Set the function that writes the ticks. With None they count sessions."""
        if text != self._text:
            self._text, self.picture = text, None
            self.update()

    def fix_ticks(self, ticks: list[tuple[float, str]] | None) -> None:
        """Set the ticks. With None they stand at round numbers."""
        if ticks != self._fixed:
            self._fixed = ticks
            self.setTicks(None if ticks is None else [ticks])

    def tickSpacing(self, low: float, high: float, pixels: float) -> list[tuple[float, float]]:
        rough = abs(high - low) * self._pixels_per_tick / max(pixels, 1)
        return [(round_step(max(rough, 1e-300 if self._text else 1), self._text or figure), 0)]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return [tick_text(value, spacing, self._text or figure) for value in values]


class Canvas(pg.GraphicsLayoutWidget):  # type: ignore[misc]
    """Not a `PlotWidget`, whose hidden menus and axes take most of the time to build one."""

    clicked = Signal(object)

    def __init__(self, name: str, *, has_axes: bool = True) -> None:
        """Without axes it keeps the left one's room, so that it lines up with a plot above."""
        self._ready = False
        super().__init__()
        self.box = pg.ViewBox(enableMouse=False, enableMenu=False)
        self.box.disableAutoRange()
        self._left, self._bottom = _Axis("left", 22, self.box), _Axis("bottom", 48, self.box)
        for item, row, column in (self._left, 0, 0), (self.box, 0, 1), (self._bottom, 1, 1):
            self.addItem(item, row, column)
        self.ci.setSpacing(0)
        self.ci.setContentsMargins(1, 6 * has_axes, 10, 0)
        self._bottom.setVisible(has_axes)
        self._left.fix_ticks(None if has_axes else [])
        self._has_axes = has_axes
        self.describe: Callable[[Hit], str] = lambda _: ""
        self.marks = Marks(self.box)
        self._spots: Spots | None = None

        self.setAccessibleName(name)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAcceptDrops(False)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)  # the lists do by key all that a click does
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.setMinimumSize(160, 48 if has_axes else 20)
        self._ready = True
        self._take_colours()

    @property
    def drawing(self) -> Drawing | None:
        return self.marks.drawing

    def draw(self, drawing: Drawing) -> None:
        old, self.marks.drawing, self._spots = self.drawing, drawing, None
        self.setAccessibleDescription(drawing.heading)
        self._left.write_with(drawing.y_text)
        self._bottom.write_with(drawing.x_text)
        self._bottom.fix_ticks(drawing.x_ticks)
        if old is None or (old.x_range, old.y_range) != (drawing.x_range, drawing.y_range):
            self.box.setRange(xRange=drawing.x_range, yRange=drawing.y_range, padding=0)
        if self._has_axes:
            widest = max(drawing.y_text(round(drawing.y_range[1])), "0.000", key=len)
            self.indent = self.fontMetrics().horizontalAdvance(widest) + 10
        self.marks.update()

    @property
    def indent(self) -> int:
        """The width of the left axis."""
        return int(self._left.fixedWidth or 0)

    @indent.setter
    def indent(self, width: int) -> None:
        if width != self.indent:
            self._left.setWidth(width)

    def highlight(
        self, runs: Sequence[range], ringed: Sequence[int] | Ints = (), playing: Sequence[int] = ()
    ) -> None:
        """Put a band behind these runs of sessions, and mark the spots with these IDs."""
        self.marks.bands = runs
        self.marks.rings, self.marks.playing = self._points_of(ringed), self._points_of(playing)
        self.marks.update()

    def _points_of(self, ids: Sequence[int] | Ints) -> tuple[Floats | Ints, Floats]:
        if not (len(ids) and (spots := self.spots())):
            return np.zeros(0), np.zeros(0)
        found = np.flatnonzero(np.isin(spots.ids, ids))[:_MOST_RINGS]
        return spots.x[found], spots.y[found]

    def spots(self) -> Spots | None:
        if self._spots is None and self.drawing and self.drawing.spots:
            self._spots = self.drawing.spots()
        return self._spots

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        hit = self._hit(event)
        text = self.describe(hit) if hit else ""
        QToolTip.showText(event.globalPosition().toPoint(), text and tooltip(text), self)
        shapes = Qt.CursorShape
        self.viewport().setCursor(shapes.PointingHandCursor if text else shapes.ArrowCursor)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and (hit := self._hit(event)):
            self.clicked.emit(hit)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        """pyqtgraph saw no press, so it must see no release."""

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() in (QEvent.Type.PaletteChange, QEvent.Type.StyleChange) and self._ready:
            self._take_colours()
        super().changeEvent(event)

    def _hit(self, event: QMouseEvent) -> Hit | None:
        box, place = self.box, self.mapToScene(event.position().toPoint())
        if self.drawing is None or not box.sceneBoundingRect().contains(place):
            return None
        point, spot = box.mapSceneToView(place), None
        if (spots := self.spots()) and len(spots.ids):
            across = np.maximum(np.abs(spots.x - point.x()) - spots.half_width, 0)
            across *= box.width() / np.ptp(self.drawing.x_range)
            up = (spots.y - point.y()) / np.ptp(self.drawing.y_range) * box.height()
            gaps = (
                np.where(across == 0, np.abs(up), np.inf)
                if spots.half_width
                else np.hypot(across, up)
            )
            if gaps.min() < (np.inf if spots.half_width else _REACH):
                spot = int(spots.ids[gaps.argmin()])
        return Hit(round(point.x()) - 1, spot)

    def _take_colours(self) -> None:
        palette = QApplication.palette()
        ground, ink = palette.base().color(), palette.text().color()
        self.setBackground(ground)
        for axis in (self._left, self._bottom):
            axis.setPen(mix(ground, ink, 0.18 * self._has_axes))
            axis.setTextPen(palette.placeholderText().color())
        self.marks.ink, self.marks.ground, self.marks.shade = ink, ground, mix(ground, ink, 0.07)


class Key(QLabel):
    """A plot's legend."""

    def __init__(self, *, wrap: bool) -> None:
        super().__init__(wordWrap=wrap, textFormat=Qt.TextFormat.RichText)
        self.setForegroundRole(QPalette.ColorRole.PlaceholderText)
        self.setMinimumWidth(1)

    def display(self, entries: Sequence[tuple[str, str]]) -> None:
        self.setText("&nbsp; ".join(_key_entry(*entry) for entry in entries))
        self.setVisible(bool(entries))


class Chart(QWidget):
    """A plot between its heading and its key."""

    def __init__(self, name: str, *, has_axes: bool = True) -> None:
        super().__init__()
        self.heading = ElidedLabel(bold=has_axes, faint=not has_axes)
        self._caption, self._key = ElidedLabel(bold=True), Key(wrap=True)
        self._caption.setAlignment(Qt.AlignmentFlag.AlignRight)
        self.plot = Canvas(name, has_axes=has_axes)
        layout = flush_column(self, self.heading, self.plot, self._caption, self._key, spacing=0)
        layout.setStretchFactor(self.plot, 1)

    def draw(self, drawing: Drawing) -> None:
        self.heading.setText(one_line(drawing.heading))
        self.heading.setToolTip(tooltip(f"{drawing.heading}. {drawing.explanation}"))
        self._caption.setText(one_line(drawing.x_caption))
        self._caption.setVisible(bool(drawing.x_caption))
        self._key.display(drawing.key)
        self.plot.draw(drawing)


def _key_entry(colour: str, text: str) -> str:
    """Return an entry as HTML. One without a colour has its sign in its text."""
    unbroken = html.escape(shortened(text)).replace(" ", "&nbsp;")
    return f'<span style="color: {colour}">■</span>&nbsp;{unbroken}' if colour else unbroken
