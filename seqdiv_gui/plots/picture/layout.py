"""Lays plots out one below the other, as plain shapes and texts that any surface can paint."""

from collections.abc import Callable, Iterator, Mapping
from typing import Literal, Protocol

import numpy as np

from seqdiv_gui.plots.catalogue import PLOTS
from seqdiv_gui.plots.drawing import Bars, Dots, Drawing, Line, Mark, round_step, tick_text
from seqdiv_gui.plots.picture.fonts import TEXT_SIZE, Fonts
from seqdiv_gui.util.arrays import Floats, Ints
from seqdiv_gui.util.text import figure, shortened

Anchor = Literal["start", "middle", "end"]

_WIDTH, _PIXELS_PER_HEIGHT = 800, 70
_MARGIN, _GAP, _TICK, _LINE_HEIGHT, _SWATCH, _DASH = 12, 6, 4, 19, 11, 4
_MOST_X_TICKS, _MOST_Y_TICKS, _LONGEST_HEADING = 12, 8, 80
_TO_BASELINE = 0.36 * TEXT_SIZE
"""How far below the middle of a line of text its baseline is."""
_INK = "#000000"


class Surface(Protocol):
    """What a picture is painted on. Positions are in pixels from its top left corner."""

    def dots(self, centres: Floats, colour: str, diameter: float) -> None: ...

    def line(self, points: Floats, colour: str, width: float) -> None: ...

    def rectangles(self, edges: Floats, colour: str) -> None:
        """Fill a rectangle for each row, which has its left, top, right and bottom."""

    def text(self, x: float, y: float, text: str, anchor: Anchor, *, bold: bool = False) -> None:
        """Write one line on the baseline `y`."""

    def content(self) -> bytes:
        """Return the file."""


def picture(
    drawings: Mapping[str, Drawing],
    x_caption: str,
    fonts: Fonts,
    new_surface: Callable[[int, int], Surface],
) -> bytes:
    """Paint the named plots on a new surface of the size that they need, and return its file."""
    tops = np.cumsum([0, *(PLOTS[name].height * _PIXELS_PER_HEIGHT for name in drawings)]).tolist()
    surface = new_surface(_WIDTH, tops[-1] + _LINE_HEIGHT + _GAP)

    # All plots share their left and right edges, so that a session lines up through them.
    tick_labels = [text for drawing in drawings.values() for _, text in _y_ticks(drawing)]
    key_labels = [shortened(text) for drawing in drawings.values() for _, text in drawing.key]
    left = _MARGIN + max(map(fonts.width, tick_labels), default=0) + _TICK + _GAP
    key_width = max(map(fonts.width, key_labels), default=0) + _SWATCH + _GAP
    right = _WIDTH - 2 * _MARGIN - key_width
    for drawing, top, bottom in zip(drawings.values(), tops, tops[1:], strict=False):
        frame = left, top + _MARGIN + _LINE_HEIGHT, right, bottom - _LINE_HEIGHT - _GAP
        _Plot(drawing, frame, surface, fonts).paint()
    surface.text((left + right) / 2, tops[-1] + _MARGIN, x_caption, "middle")
    return surface.content()


class _Plot:
    """One drawing within its frame, with its axes, heading and key around that."""

    def __init__(
        self, drawing: Drawing, frame: tuple[float, ...], surface: Surface, fonts: Fonts
    ) -> None:
        self._drawing, self._surface, self._fonts = drawing, surface, fonts
        self._left, self._top, self._right, self._bottom = frame

    def paint(self) -> None:
        for mark in self._drawing.marks:
            self._paint_mark(mark)
        self._paint_axes()
        self._paint_heading()
        self._paint_key()

    def _across(self, x: Floats | Ints | float) -> Floats:
        return np.asarray(np.interp(x, self._drawing.x_range, (self._left, self._right)))

    def _down(self, y: Floats | float) -> Floats:
        return np.asarray(np.interp(y, self._drawing.y_range, (self._bottom, self._top)))

    def _paint_mark(self, mark: Mark) -> None:
        match mark:
            case Dots(x, y, colour, size):
                self._surface.dots(np.column_stack([self._across(x), self._down(y)]), colour, size)
            case Line(x, y, colour, width, dashed):
                for run in _unbroken_runs(np.column_stack([self._across(x), self._down(y)])):
                    for points in _dashes(run) if dashed else [run]:
                        self._surface.line(points, colour, width)
            case Bars(x, low, high, colour, width, outlined):
                left, right = (self._across(x.astype(float) + side * width) for side in (-0.5, 0.5))
                top, bottom = self._down(high) - outlined / 2, self._down(low) + outlined / 2
                edges = np.column_stack([left, top, right, bottom])
                self._surface.rectangles(edges[top < bottom], colour)

    def _paint_axes(self) -> None:
        left, bottom = self._left, self._bottom
        self._rule((left, self._top), (left, bottom), (self._right, bottom))
        for value, text in _x_ticks(self._drawing):
            x = float(self._across(value))
            self._rule((x, bottom), (x, bottom + _TICK))
            self._surface.text(x, bottom + _LINE_HEIGHT, text, "middle")
        for value, text in _y_ticks(self._drawing):
            y = float(self._down(value))
            self._rule((left - _TICK, y), (left, y))
            self._surface.text(left - _TICK - _GAP, y + _TO_BASELINE, text, "end")

    def _rule(self, *points: tuple[float, float]) -> None:
        self._surface.line(np.array(points), _INK, 1)

    def _paint_heading(self) -> None:
        heading, score = shortened(self._drawing.heading, _LONGEST_HEADING), self._drawing.score
        # Bold letters are up to a sixth wider.
        room = (self._right - self._left - self._fonts.width(score) - _MARGIN) * 6 / 7
        while len(heading) > 1 and self._fonts.width(heading) > room:
            heading = shortened(heading, len(heading) - 1)
        y = self._top - _GAP - 1
        self._surface.text(self._left, y, heading, "start", bold=True)
        self._surface.text(self._right, y, score, "end")

    def _paint_key(self) -> None:
        left = self._right + _MARGIN
        for line, (colour, text) in enumerate(self._drawing.key):
            y = self._top + (line + 0.5) * _LINE_HEIGHT
            if colour:
                swatch = left, y - _SWATCH / 2, left + _SWATCH, y + _SWATCH / 2
                self._surface.rectangles(np.array([swatch]), colour)
            self._surface.text(left + _SWATCH + _GAP, y + _TO_BASELINE, shortened(text), "start")


def _x_ticks(drawing: Drawing) -> list[tuple[float, str]]:
    return _ticks(drawing.x_range, max(np.ptp(drawing.x_range) // 1 / _MOST_X_TICKS, 1), figure)


def _y_ticks(drawing: Drawing) -> list[tuple[float, str]]:
    rough = max(np.ptp(drawing.y_range) / _MOST_Y_TICKS, 1e-300)
    return _ticks(drawing.y_range, rough, drawing.y_text)


def _ticks(
    limits: tuple[float, float], rough_step: float, text: Callable[[float], str]
) -> list[tuple[float, str]]:
    """Return the round values between the limits, each with its label."""
    (low, high), step = limits, round_step(rough_step, text)
    values = (np.arange(np.ceil(low / step), np.floor(high / step) + 1) * step).tolist()
    return [(value, tick_text(value, step, text)) for value in values]


def _unbroken_runs(points: Floats) -> Iterator[Floats]:
    """Yield the parts of a line between its NaNs."""
    for run in np.split(points, np.flatnonzero(np.isnan(points[:, 1]))):
        if len(run := run[~np.isnan(run[:, 1])]) > 1:
            yield run


def _dashes(points: Floats) -> list[Floats]:
    """Return the two ends of each dash along a line."""
    distances = np.append(0, np.hypot(*np.diff(points, axis=0).T).cumsum())
    ends = np.add.outer(np.arange(0, distances[-1], 2 * _DASH), [0, _DASH])
    return list(np.stack([np.interp(ends, distances, axis) for axis in points.T], axis=-1))
