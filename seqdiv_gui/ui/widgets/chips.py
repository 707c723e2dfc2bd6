"""Chips, rows of them that wrap, and a row of buttons of which one is chosen."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from itertools import pairwise
from typing import Any

from PySide6.QtCore import QPoint, QRect, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QPainter, QPaintEvent, QPen, QResizeEvent
from PySide6.QtWidgets import QFrame, QPushButton, QSizePolicy, QWidget

from seqdiv_gui.ui.widgets.colours import AMBER, as_ink, tint
from seqdiv_gui.ui.widgets.controls import button, flush_row, literal, tooltip
from seqdiv_gui.ui.widgets.icons import draw_icon
from seqdiv_gui.util.text import one_line

_GAP, _PADDING, _ICON = 4, 9, 14


class Chip(QPushButton):
    """A rounded button that is filled while it is checked. Only its owner checks it."""

    def __init__(self, text: str, slot: Callable[[], object], icon_name: str = "") -> None:
        super().__init__(autoDefault=False)
        self._icon_name = icon_name
        self.caption, self.fault = "", ""
        self.set_caption(text)
        self.setCheckable(True)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.clicked.connect(lambda: slot())

    def set_caption(self, text: str, fault: str = "") -> None:
        """Set the text. A `fault` follows it, is never elided, and turns the chip amber."""
        self.caption, self.fault = one_line(text), fault and f" · {fault}"
        self.setText(literal(text) + self.fault)

    def set_hint(self, text: str) -> None:
        self.setToolTip(tooltip(text))
        self.setAccessibleDescription(text)

    def hitButton(self, point: QPoint) -> bool:
        """A chip that removes something does so only at its cross."""
        is_off_the_cross = self._icon_name == "x" and point.x() < self.width() - 2 * _ICON
        return super().hitButton(point) and not is_off_the_cross

    def nextCheckState(self) -> None:
        pass

    def sizeHint(self) -> QSize:
        metrics = self.fontMetrics()
        width = metrics.horizontalAdvance(self.caption + self.fault) + 1
        return QSize(width + 2 * _PADDING + _ICON * bool(self._icon_name), metrics.height() + 10)

    def paintEvent(self, event: QPaintEvent) -> None:
        palette, metrics = self.palette(), self.fontMetrics()
        colour = AMBER if self.fault else palette.accent().color()
        ground, edge, ink = tint(palette, colour, 0), palette.mid().color(), palette.text().color()
        if self.isChecked():
            ground = tint(palette, colour, 0.2 if self.fault else 0.12)
            edge = tint(palette, colour, 0.5)
            ink = as_ink(palette, colour) if self.fault else palette.link().color()
        room = self.rect().adjusted(_PADDING, 0, -_PADDING - _ICON * bool(self._icon_name), 0)
        width = room.width() - metrics.horizontalAdvance(self.fault)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setBrush(ground)
            is_active = self.hasFocus() or self.underMouse()
            painter.setPen(QPen(colour if is_active else edge, 2 if self.hasFocus() else 1))
            radius = self.height() / 2
            painter.drawRoundedRect(
                QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), radius, radius
            )
            painter.setPen(ink)
            text = metrics.elidedText(self.caption, Qt.TextElideMode.ElideRight, width)
            painter.drawText(room, Qt.AlignmentFlag.AlignVCenter, text + self.fault)
            if self._icon_name:
                centre = QPoint(self.width() - _PADDING - 4, self.height() // 2)
                draw_icon(painter, self._icon_name, centre, ink, 12)


class Flow(QWidget):
    """Lays chips out like words in a paragraph.

    It tells its layout the height for any width. If it set its own height when resized, a scroll
    area could flip between two widths for ever.
    """

    def __init__(self) -> None:
        super().__init__()
        self.chips: Sequence[Chip] = ()
        policy = QSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        policy.setHeightForWidth(True)
        self.setSizePolicy(policy)

    def set_chips(self, chips: Sequence[Chip]) -> None:
        """Show these chips, and delete any others. The keyboard's focus stays at its position."""
        focused = next((n for n, chip in enumerate(self.chips) if chip.hasFocus()), None)
        for chip in chips:
            chip.setParent(self)
            chip.show()
        # Tab would otherwise reach a new chip last in the whole window.
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        for before, after in pairwise([self, *chips]):
            QWidget.setTabOrder(before, after)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        if focused is not None and chips:
            chips[min(focused, len(chips) - 1)].setFocus()
        for old in set(self.chips).difference(chips):
            old.hide()
            old.deleteLater()
        self.chips = chips
        self.arrange()

    def arrange(self) -> None:
        """Lay the chips out again, after a change to them."""
        self._place_chips()
        self.updateGeometry()

    def heightForWidth(self, width: int) -> int:
        return max((place.bottom() + 1 for place in self._places(width)), default=0)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._place_chips()

    def _place_chips(self) -> None:
        for chip, place in zip(self.chips, self._places(self.width()), strict=True):
            chip.setGeometry(place)

    def _places(self, width: int) -> Iterator[QRect]:
        x = y = 0
        for chip in self.chips:
            size = chip.sizeHint()
            if x and x + size.width() > width:
                x, y = 0, y + size.height() + _GAP
            yield QRect(x, y, min(size.width(), width), size.height())
            x += size.width() + _GAP


class Segments(QFrame):
    """Buttons side by side, each for a value. Only `display` marks one as chosen."""

    chosen = Signal(object)

    def __init__(self, texts: Mapping[Any, str]) -> None:
        super().__init__()
        self.value: object = None
        self.buttons = {v: button(text, partial(self._choose, v)) for v, text in texts.items()}
        for made in self.buttons.values():
            made.setCheckable(True)
            made.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        layout = flush_row(*self.buttons.values(), spacing=0)
        layout.setContentsMargins(2, 2, 2, 2)
        self.setLayout(layout)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)

    def display(self, value: object) -> None:
        self.value = value
        for other, made in self.buttons.items():
            made.setChecked(other == value)

    def _choose(self, value: object) -> None:
        self.display(self.value)  # the click has toggled its button
        if value != self.value:
            self.chosen.emit(value)
