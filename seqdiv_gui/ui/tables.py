"""What the window's tables and their models have in common."""

from PySide6.QtCore import QItemSelectionModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtWidgets import QTableView

from seqdiv_gui.model.words import one_line

Index = QModelIndex | QPersistentModelIndex
DataRole = Qt.ItemDataRole

ROOT = QModelIndex()
_LONGEST_CELL = 600


class Table(QTableView):
    """Plain lines, selected whole."""

    def __init__(self, name: str) -> None:
        super().__init__(showGrid=False, wordWrap=False)
        self.setAccessibleName(name)
        self.setSelectionBehavior(self.SelectionBehavior.SelectRows)
        self.setEditTriggers(self.EditTrigger.NoEditTriggers)
        self.setTabKeyNavigation(False)
        self.line_height = self.fontMetrics().height() + 7
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(1)
        self.verticalHeader().setDefaultSectionSize(self.line_height)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setTextElideMode(Qt.TextElideMode.ElideRight)

    def detach_header(self) -> None:
        """With the table's own selection, a header asks about every selected row at each paint."""
        self.horizontalHeader().setSelectionModel(QItemSelectionModel(self.model(), self))


def clipped(text: str) -> str:
    """One line, and no more of it than a cell or its tooltip could show."""
    return one_line(text[:_LONGEST_CELL])


def alignment(*, numeric: bool) -> Qt.AlignmentFlag:
    flags = Qt.AlignmentFlag
    return flags.AlignVCenter | (flags.AlignRight if numeric else flags.AlignLeft)
