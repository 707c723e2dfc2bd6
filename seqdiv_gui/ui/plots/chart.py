"""The frame that every plot has: a heading, a score, axes in the theme's colours, and a key."""

import html
import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QEvent, Qt
from PySide6.QtWidgets import QHBoxLayout, QSizePolicy, QVBoxLayout, QWidget

from seqdiv_gui.model.words import clock, figure, one_line
from seqdiv_gui.ui.widgets import label, mix, tooltip

_CLOCK_STEPS = 1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600


@dataclass(frozen=True)
class Drawing:
    """What a plot shows. Session i stands at x = i + 1."""

    heading: str
    items: list[Any] = field(default_factory=list)
    y_range: tuple[float, float] = (0, 1)
    y_text: Callable[[float], str] = figure
    key: list[tuple[str, str]] = field(default_factory=list)
    """Colours, and what each stands for."""
    explanation: str = ""


class _Axis(pg.AxisItem):  # type: ignore[misc]
    """One level of ticks at round numbers, written as the drawing says."""

    def __init__(self, side: str, pixels_per_tick: int, least_step: float) -> None:
        super().__init__(side, maxTickLength=3)
        self._pixels_per_tick, self._least_step = pixels_per_tick, least_step
        self.text: Callable[[float], str] = figure
        self.enableAutoSIPrefix(False)
        self.setStyle(hideOverlappingLabels=False)

    def tickSpacing(self, low: float, high: float, pixels: float) -> list[tuple[float, float]]:
        rough = max(abs(high - low) * self._pixels_per_tick / max(pixels, 1), self._least_step)
        if self.text is clock and rough <= _CLOCK_STEPS[-1]:
            return [(next(step for step in _CLOCK_STEPS if step >= rough), 0)]
        power = 10.0 ** math.floor(math.log10(rough))
        return [(next(n * power for n in (1, 2, 5, 10) if n * power >= rough), 0)]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        digits = 1 - math.floor(math.log10(spacing))
        return [self.text(round(value, digits)) for value in values]


class Chart(QWidget):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.heading = label(bold=True, wrap=False)
        self.heading.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.score = label(wrap=False)
        self._key = label()
        self._key.setTextFormat(Qt.TextFormat.RichText)
        self._key.setMinimumWidth(1)

        self._left, self._bottom = _Axis("left", 22, 1e-300), _Axis("bottom", 36, 1)
        self.plot = pg.PlotWidget(
            axisItems={"left": self._left, "bottom": self._bottom}, enableMenu=False
        )
        self.plot.setAntialiasing(True)
        self.plot.setMouseEnabled(x=False, y=False)
        self.plot.hideButtons()
        self.plot.disableAutoRange()
        self.plot.plotItem.setContentsMargins(0, 8, 10, 0)
        self.plot.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.plot.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.plot.setMinimumSize(220, 70)

        top = QHBoxLayout()
        top.addWidget(self.heading, 1)
        top.addWidget(self.score)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(3)
        layout.addLayout(top)
        layout.addWidget(self.plot, 1)
        layout.addWidget(self._key)
        self._take_colours()

    def draw(self, drawing: Drawing, sessions: int, score: str = "") -> None:
        self.heading.setText(one_line(drawing.heading))
        self.setToolTip(tooltip(f"{drawing.heading}. {drawing.explanation}"))
        self.score.setText(score)
        self._key.setText("&nbsp; ".join(_key_entry(*entry) for entry in drawing.key))
        self._key.setVisible(bool(drawing.key))
        self._left.text, self._left.picture = drawing.y_text, None

        widest = max(drawing.y_text(round(drawing.y_range[1])), "000,000", key=len)
        self._left.setWidth(self.fontMetrics().horizontalAdvance(widest) + 8)
        self.plot.clear()
        for item in drawing.items:
            self.plot.addItem(item)
        self.plot.setXRange(0.45, max(sessions, 1) + 0.55, padding=0)
        self.plot.setYRange(*drawing.y_range, padding=0)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._take_colours()
        super().changeEvent(event)

    def _take_colours(self) -> None:
        ground, ink = self.palette().base().color(), self.palette().text().color()
        self.plot.setBackground(ground)
        for axis in (self._left, self._bottom):
            axis.setPen(mix(ground, ink, 0.35))
            axis.setTextPen(mix(ground, ink, 0.8))


def _key_entry(colour: str, text: str) -> str:
    text = one_line(text if len(text) <= 24 else text[:23] + "…")
    unbroken = html.escape(text).replace(" ", "&nbsp;")
    return f'<span style="color: {colour}">■</span>&nbsp;{unbroken}'
