"""The warnings about a library and its recipe."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QPlainTextEdit, QSizePolicy, QWidget

from seqdiv_gui.ui.remedies import with_controls
from seqdiv_gui.ui.widgets import flush_column, label

_MOST = 300


class Notes(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._heading = label(bold=True)
        self._text = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self._text.setFrameShape(QFrame.Shape.NoFrame)
        self._text.viewport().setAutoFillBackground(False)
        self._text.document().setDocumentMargin(0)
        self._text.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._text.setAccessibleName("Notes")
        self._text.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self._text.setMinimumHeight(4 * self.fontMetrics().height())
        flush_column(self, self._heading).addWidget(self._text, 1)

    def display(self, notes: Sequence[str]) -> None:
        more = [f"And {len(notes) - _MOST:,} more; 'seqdiv inspect --json' lists them all."]
        self._heading.setText(f"Notes ({len(notes):,})")
        self._text.setPlainText(
            "\n\n".join([*map(with_controls, notes[:_MOST]), *more * (len(notes) > _MOST)])
        )
        self.setVisible(bool(notes))
