"""The icons, which are files of the Lucide set, in any colour."""

from functools import lru_cache

from PySide6.QtCore import QPoint, QRect, Qt
from PySide6.QtGui import QColor, QGuiApplication, QIcon, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer

from seqdiv_gui.util.app_dirs import ICONS

_NEUTRAL = "#7b8293"
"""A grey that is visible on light and on dark, so that no icon has to follow the theme."""
_SIZE = 16


def icon(name: str, colour: str = _NEUTRAL) -> QIcon:
    """Return an icon that is sharp on the finest screen. Qt scales it down for any other."""
    ratio = max(screen.devicePixelRatio() for screen in QGuiApplication.screens())
    return QIcon(_pixmap(name, colour, round(_SIZE * ratio)))


def draw_icon(painter: QPainter, name: str, centre: QPoint, colour: QColor, size: int = 14) -> None:
    pixels = round(size * painter.device().devicePixelRatio())
    place = QRect(centre.x() - size // 2, centre.y() - size // 2, size, size)
    painter.drawPixmap(place, _pixmap(name, colour.name(), pixels))


@lru_cache(maxsize=512)
def _pixmap(name: str, colour: str, size: int) -> QPixmap:
    drawing = (ICONS / f"{name}.svg").read_bytes().replace(b"currentColor", colour.encode())
    pixmap = QPixmap(size, size)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        QSvgRenderer(drawing).render(painter)
    return pixmap
