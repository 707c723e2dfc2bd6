"""The surface that becomes a PNG file."""

import io

import numpy as np
from PIL import Image, ImageDraw

from seqdiv_gui.plots.picture.fonts import Fonts
from seqdiv_gui.plots.picture.layout import Anchor
from seqdiv_gui.util.arrays import Floats

# Pillow does not smooth edges, so it paints a larger picture, which is then reduced.
_PIXEL_RATIO, _OVERSAMPLING = 2, 3
SCALE = _PIXEL_RATIO * _OVERSAMPLING
_SHARE_BEFORE_ANCHOR = {"start": 0, "middle": 0.5, "end": 1}


class Png:
    def __init__(self, width: int, height: int, fonts: Fonts) -> None:
        self._image = Image.new("RGB", (width * SCALE, height * SCALE), "white")
        self._draw, self._fonts = ImageDraw.Draw(self._image, "RGBA"), fonts

    def dots(self, centres: Floats, colour: str, diameter: float) -> None:
        for centre in (centres * SCALE).tolist():
            self._draw.circle(centre, diameter * SCALE / 2, colour)

    def line(self, points: Floats, colour: str, width: float) -> None:
        self._draw.line((points * SCALE).ravel().tolist(), colour, round(width * SCALE), "curve")
        self.dots(points[[0, -1]], colour, width)  # round ends, so that even a short line shows

    def rectangles(self, edges: Floats, colour: str) -> None:
        # Pillow fills the last row and column too.
        for left, top, right, bottom in np.round(edges * SCALE).tolist():
            self._draw.rectangle((left, top, max(right - 1, left), max(bottom - 1, top)), colour)

    def text(self, x: float, y: float, text: str, anchor: Anchor, *, bold: bool = False) -> None:
        left = (x - _SHARE_BEFORE_ANCHOR[anchor] * self._fonts.width(text)) * SCALE
        for font, run in self._fonts.runs(text):
            self._draw.text((left, y * SCALE), run, "black", font, "ls", stroke_width=2 * bold)
            left += font.getlength(run)

    def content(self) -> bytes:
        file, dots_per_inch = io.BytesIO(), 100 * _PIXEL_RATIO
        self._image.reduce(_OVERSAMPLING).save(file, "PNG", dpi=(dots_per_inch, dots_per_inch))
        return file.getvalue()
