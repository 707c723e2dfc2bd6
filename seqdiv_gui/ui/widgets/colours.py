"""Colours made from the palette's, so that they suit both the light and the dark theme."""

from PySide6.QtGui import QColor, QPalette

AMBER = QColor("#e8990c")


def mix(under: QColor, over: QColor, share: float) -> QColor:
    pairs = zip(_rgb(under), _rgb(over), strict=True)
    return QColor(*(round(a + (b - a) * share) for a, b in pairs))


def tint(palette: QPalette, colour: QColor, share: float) -> QColor:
    """Return a pale form of the colour, on which text can be read."""
    return mix(palette.base().color(), colour, share)


def as_ink(palette: QPalette, colour: QColor) -> QColor:
    """Return a form of the colour that can be read as text."""
    return mix(colour, palette.text().color(), 0.45)


def is_dark(palette: QPalette) -> bool:
    return palette.window().color().lightness() < 128


def _rgb(colour: QColor) -> tuple[int, int, int]:
    return colour.red(), colour.green(), colour.blue()
