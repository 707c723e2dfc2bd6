"""One list: its look, its selection and the folding of its sections."""

from dataclasses import dataclass

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QPoint, Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent, QResizeEvent
from PySide6.QtWidgets import QHeaderView, QTableView

from seqdiv_gui.model.columns import Column
from seqdiv_gui.model.composition import Rows
from seqdiv_gui.model.words import Domain
from seqdiv_gui.ui.lists.delegate import INDENT, SectionDelegate
from seqdiv_gui.ui.lists.model import Line, SectionModel

_ROWS_TO_MEASURE = 60
_PADDING = 18


@dataclass(frozen=True)
class Choice:
    """What a gesture acts on: items, or else whole sessions."""

    rows: Rows = ()
    sessions: tuple[int, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.rows or self.sessions)

    def counted(self, domain: Domain) -> str:
        noun = domain.item if self.rows else domain.session
        return noun.count(len(self.rows or self.sessions))


class SectionView(QTableView):
    def __init__(self, name: str) -> None:
        super().__init__(showGrid=False, wordWrap=False)
        self.lines = SectionModel()
        self.lines.setParent(self)
        self.setModel(self.lines)
        self.setItemDelegate(SectionDelegate(self, self.lines))
        self.setAccessibleName(name)
        self.setSelectionBehavior(self.SelectionBehavior.SelectRows)
        self.setEditTriggers(self.EditTrigger.DoubleClicked)
        self.setTabKeyNavigation(False)
        # Always there, so that two lists above each other have the same room for their columns.
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)

        self.line_height = self.fontMetrics().height() + 7
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(1)
        self.verticalHeader().setDefaultSectionSize(self.line_height)
        header = self.horizontalHeader()
        header.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        header.setSectionsClickable(False)
        # With the list's own selection, a header asks about every selected row at each paint.
        header.setSelectionModel(QItemSelectionModel(self.lines, self))
        header.setHighlightSections(False)
        header.setStretchLastSection(True)
        header.setTextElideMode(Qt.TextElideMode.ElideRight)
        self.lines.modelReset.connect(self._share_width)

    def line_at(self, point: QPoint) -> Line | None:
        number = self.rowAt(point.y())
        return self.lines.line(number) if number >= 0 else None

    def choice(self) -> Choice:
        # From the ranges: Qt's own list of selected cells is slow for a long selection.
        selection = self.selectionModel().selection()
        spans = (selection.at(i) for i in range(selection.count()))
        numbers = sorted({n for span in spans for n in range(span.top(), span.bottom() + 1)})
        lines = [line for line in map(self.lines.line, numbers) if not line.section.skipped_for]
        if rows := tuple(s.rows[position] for s, position in lines if position is not None):
            return Choice(rows=rows)
        return Choice(sessions=tuple(s.session for s, _ in lines if s.session is not None))

    def select_lines(self, numbers: list[int]) -> None:
        selection, last_column = QItemSelection(), self.lines.columnCount() - 1
        wanted = set(numbers)
        firsts = [n for n in sorted(wanted) if n - 1 not in wanted]
        lasts = [n for n in sorted(wanted) if n + 1 not in wanted]
        for first, last in zip(firsts, lasts, strict=True):
            selection.select(self.lines.index(first, 0), self.lines.index(last, last_column))
        flags = QItemSelectionModel.SelectionFlag
        self.selectionModel().select(selection, flags.ClearAndSelect)
        if numbers:
            self.selectionModel().setCurrentIndex(self.lines.index(numbers[0], 0), flags.NoUpdate)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if not self._fold_on_click(event):
            super().mousePressEvent(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if not self._fold_on_click(event):
            super().mouseDoubleClickEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Left, Qt.Key.Key_Right) and self.currentIndex().isValid():
            section = self.lines.line(self.currentIndex().row()).section
            self.select_lines([self.lines.lines_of(section).start])
            self.lines.set_folded(section, event.key() == Qt.Key.Key_Left)
        else:
            super().keyPressEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._share_width()

    def _fold_on_click(self, event: QMouseEvent) -> bool:
        line = self.line_at(event.position().toPoint())
        if line is None or line.position is not None or event.button() != Qt.MouseButton.LeftButton:
            return False
        # The rest of a session's heading is for dragging and renaming it.
        if event.position().x() >= INDENT and line.section.session is not None:
            return False
        self.lines.set_folded(line.section, not self.lines.is_folded(line.section))
        return True

    def _share_width(self) -> None:
        """Narrow columns get what their contents need, and the wide ones share the rest."""
        if not self.lines.columns:
            return
        needs = [self._width_needed(column) for column in self.lines.columns]
        needs[0] += INDENT
        room = self.viewport().width()
        fair = room // (len(needs) + 1)  # the first column counts twice
        widths = [min(need, fair * (1 + (index == 0))) for index, need in enumerate(needs)]
        wants = [min(need, room) - width for need, width in zip(needs, widths, strict=True)]
        wants[0] += 1 + max(room - sum(needs), 0)
        spare = room - sum(widths)
        for index, (width, want) in enumerate(zip(widths, wants, strict=True)):
            self.setColumnWidth(index, width + spare * want // sum(wants))

    def _width_needed(self, column: Column) -> int:
        rows = range(0, len(column.cells), len(column.cells) // _ROWS_TO_MEASURE + 1)
        measure = self.fontMetrics().horizontalAdvance
        widths = sorted(measure(column.shown(row)[:100]) for row in rows)
        return max(widths[len(widths) * 9 // 10], measure(column.name)) + _PADDING
