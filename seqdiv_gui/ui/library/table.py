"""The library's table: a model of the listed rows, and a header with kinds and roles."""

from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QRect, QSize, Qt
from PySide6.QtGui import QFont, QFontMetrics, QGuiApplication, QPainter
from PySide6.QtWidgets import QHeaderView

from seqdiv_gui.model.library.columns import Column, Kind, LayeredColumn, NumberColumn
from seqdiv_gui.model.library.vectors import DerivedVectorColumn
from seqdiv_gui.ui.widgets.controls import tooltip
from seqdiv_gui.ui.widgets.painting import draw_text
from seqdiv_gui.ui.widgets.tables import ROOT, DataRole, Index, alignment, clipped
from seqdiv_gui.util.arrays import Ints
from seqdiv_gui.util.text import clock

_MARGIN, _ROOM_FOR_THE_ARROW = 5, 16


class LibraryModel(QAbstractTableModel):
    def __init__(self) -> None:
        super().__init__()
        self.columns: tuple[Column, ...] = ()
        self.captions: list[tuple[str, str, str]] = []
        self.rows: Ints = np.zeros(0, np.intp)

    def display(self, columns: tuple[Column, ...], rows: Ints) -> None:
        self.beginResetModel()
        self.columns, self.rows, self.captions = columns, rows, list(map(_caption, columns))
        self.endResetModel()

    def row_at(self, index: Index) -> int:
        return int(self.rows[index.row()])

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def headerData(self, number: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation != Qt.Orientation.Horizontal or not 0 <= number < len(self.columns):
            return None
        text = ", ".join(filter(None, self.captions[number]))
        return {DataRole.AccessibleTextRole: text, DataRole.ToolTipRole: tooltip(text)}.get(
            DataRole(role)
        )

    def data(self, index: Index, role: int = DataRole.DisplayRole) -> Any:
        column, row = self.columns[index.column()], self.row_at(index)
        if role == DataRole.DisplayRole:
            return cell_text(column, row)
        if role == DataRole.TextAlignmentRole and isinstance(column, NumberColumn):
            return alignment(numeric=True)
        if role == DataRole.ForegroundRole and column.missing[row]:
            return QGuiApplication.palette().placeholderText()
        if role == DataRole.ToolTipRole and (written := _cut(column.cells_as_read[row])):
            if isinstance(column, DerivedVectorColumn):
                return None
            text = parsed_text(column, row)
            if column.missing[row]:
                return tooltip(f"'{written}' counts as missing")
            return tooltip(text if text == written else f"{text}, written as '{written}'")
        return None


def cell_text(column: Column, row: int) -> str:
    """Return a cell's value, after a word on its origin if that is not the source."""
    if not (isinstance(column, LayeredColumn) and (layers := column.layers)):
        return parsed_text(column, row)
    if column.missing[row] and layers.tried[row]:
        return "none heard"
    return f"{layers.origins[row]}  {parsed_text(column, row)}".lstrip()


def parsed_text(column: Column, row: int) -> str:
    """Return the value as it was parsed, not as it is written, so that a misreading shows."""
    if column.kind is Kind.VECTOR:  # nobody can read one, and it may take long to make
        return _cut(column.shown(row))
    value = column.value(row)
    if value is None:
        return _cut(column.cells[row])
    if isinstance(value, list):
        return _cut(" · ".join(map(str, value)))
    if isinstance(value, str):
        return _cut(value.replace("T", " ") if column.kind is Kind.DATE else value)
    if column.kind is Kind.DURATION:
        return clock(value) if value >= 10 else f"{value:.3g} s"
    return f"{value:.12g}"


def _cut(text: str) -> str:
    return clipped(text).strip()


def _caption(column: Column) -> tuple[str, str, str]:
    role = column.role or ("derived" if column.is_derived else "")
    missing = int(column.missing.sum())
    gaps = "all missing" if missing == len(column.cells) else f"{missing:,} missing"
    return column.name, " · ".join(filter(None, [column.kind, role])), gaps if missing else ""


class ColumnHeader(QHeaderView):
    def __init__(self, model: LibraryModel) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self._model = model
        self.marked = 0
        """The column that the controls above act on."""
        self.setSectionsClickable(True)
        self.setSortIndicatorShown(True)
        self.setSortIndicatorClearable(True)

    def sectionSizeFromContents(self, number: int) -> QSize:
        metrics = QFontMetrics(self._font(bold=True))
        name, *others = self._model.captions[number]
        widths = [
            metrics.horizontalAdvance(name),
            *map(self.fontMetrics().horizontalAdvance, others),
        ]
        margins = 2 * _MARGIN
        return QSize(max(widths) + margins + _ROOM_FOR_THE_ARROW, 3 * metrics.height() + margins)

    def paintSection(self, painter: QPainter, rect: QRect, number: int) -> None:
        painter.save()
        super().paintSection(painter, rect, number)
        painter.restore()
        palette, height = self.palette(), self.fontMetrics().height()
        if number == self.marked:
            painter.fillRect(rect.adjusted(0, rect.height() - 3, 0, 0), palette.highlight())
        line = QRect(rect.x() + _MARGIN, rect.y() + _MARGIN, rect.width() - 2 * _MARGIN, height)
        for index, text in enumerate(self._model.captions[number]):
            painter.setFont(self._font(bold=not index))
            colour = (palette.placeholderText() if index else palette.buttonText()).color()
            room = line.translated(0, index * height)
            draw_text(painter, room, text, colour, Qt.AlignmentFlag.AlignLeft)

    def _font(self, *, bold: bool) -> QFont:
        font = self.font()
        font.setBold(bold)
        return font
