"""Paints a list. Qt's own painting would call into Python ten times for each cell."""

from PySide6.QtCore import QPoint, QRect, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter, QPalette, QPen
from PySide6.QtWidgets import QStyle, QStyleOption, QTableView

from seqdiv_gui.ui.sequence.model import Section, SectionModel, cell_alignment, cell_text
from seqdiv_gui.ui.widgets.controls import mix

INDENT = 22
"""The width of a heading's arrow, and the margin before each item."""
_GAP, _MARGIN, _SIGN = 10, 4, 18
_ELIDE = Qt.TextElideMode.ElideRight


class Painting:
    def __init__(self, view: QTableView, model: SectionModel, painter: QPainter) -> None:
        self._view, self._model, self._painter = view, model, painter
        self._font, self._bold = view.font(), QFont(view.font())
        self._bold.setBold(True)
        self._metrics, self._palette = view.fontMetrics(), view.palette()
        self._cells = [
            (
                column,
                max(view.columnViewportPosition(n) + _MARGIN, INDENT),
                view.columnViewportPosition(n) + view.columnWidth(n) - _MARGIN,
            )
            for n, column in enumerate(model.columns)
        ]

    def paint(self, number: int, line: QRect, *, selected: bool) -> None:
        section, position = self._model.line(number)
        palette, painter = self._palette, self._painter
        ground, ink = palette.base().color(), palette.text().color()
        if selected:
            ground, ink = palette.highlight().color(), palette.highlightedText().color()
        elif position is None:
            ground = mix(ground, ink, 0.08)
        painter.fillRect(line, ground)
        if position is None:
            self._paint_heading(section, line, ground, ink)
            return

        if (place := section.places[position]) in self._model.composition.pinned:
            _paint_pin(painter, QPoint(INDENT // 2, line.center().y()), ink)
        painter.setPen(ink)
        painter.setFont(self._font)
        top, height = line.top(), line.height()
        for column, left, right in self._cells:
            text = self._metrics.elidedText(cell_text(column, place.row), _ELIDE, right - left)
            painter.drawText(QRect(left, top, right - left, height), cell_alignment(column), text)

    def paint_cursor(self, line: QRect) -> None:
        """It shows only where Ctrl and an arrow have taken it away from the selection."""
        self._painter.setPen(self._palette.highlight().color())
        self._painter.drawRect(line.adjusted(0, 0, -1, -1))

    def _paint_heading(self, section: Section, line: QRect, ground: QColor, ink: QColor) -> None:
        painter, room = self._painter, line.adjusted(INDENT, 0, -_GAP, 0)
        if section.rows:
            arrow = QStyleOption()
            arrow.rect = QRect(6, line.center().y() - 5, 11, 11)
            for role in (QPalette.ColorRole.WindowText, QPalette.ColorRole.ButtonText):
                arrow.palette.setColor(role, ink)
            shapes = QStyle.PrimitiveElement
            folded = self._model.is_folded(section)
            shape = shapes.PE_IndicatorArrowRight if folded else shapes.PE_IndicatorArrowDown
            self._view.style().drawPrimitive(shape, arrow, painter)

        def write(text: str, font: QFont, colour: QColor, leaving: int = 0) -> None:
            metrics = QFontMetrics(font)
            text = metrics.elidedText(text, _ELIDE, room.width() - leaving)
            painter.setFont(font)
            painter.setPen(colour)
            painter.drawText(room, Qt.AlignmentFlag.AlignVCenter, text)
            room.setLeft(room.left() + metrics.horizontalAdvance(text) + _GAP)

        faint, summary = mix(ground, ink, 0.7), self._model.summary(section)
        if section.session is not None:
            write(f"{section.session + 1:,}", self._bold, faint)
        if self._model.is_locked(section):
            _paint_lock(painter, QPoint(room.left() + 5, room.center().y()), ink)
            room.setLeft(room.left() + _SIGN)
        leaving = self._metrics.horizontalAdvance(summary) + _GAP + 1
        write(self._model.title(section), self._bold, ink, leaving)
        write(summary, self._font, faint)


# Drawn, since a font may lack the emoji.
def _paint_pin(painter: QPainter, centre: QPoint, ink: QColor) -> None:
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.translate(centre + QPoint(0, 1))
    painter.rotate(40)
    for part in (-3, -7, 6, 1.5), (-2, -6, 4, 6), (-4, -1, 8, 2), (-0.6, 0, 1.2, 7):
        painter.fillRect(QRectF(*part), ink)
    painter.restore()


def _paint_lock(painter: QPainter, centre: QPoint, ink: QColor) -> None:
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.translate(centre)
    painter.setPen(QPen(ink, 1.5))
    painter.drawRoundedRect(QRectF(-3, -5, 6, 8), 3, 3)
    painter.fillRect(QRectF(-5, -1, 10, 8), ink)
    painter.restore()
