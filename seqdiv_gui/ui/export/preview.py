"""The start of the first file of an export, and the names of the others."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QFontDatabase, QImage, QPainter, QPaintEvent
from PySide6.QtWidgets import QPlainTextEdit, QSizePolicy, QStackedWidget, QWidget

from seqdiv_gui.exports.export import Export
from seqdiv_gui.model.words import FILES, one_line
from seqdiv_gui.ui.widgets import flush_column, label

_MOST_LINES, _LONGEST_LINE = 40, 400


class Preview(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._caption = label(faint=True, wrap=False)
        self._caption.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._lines = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self._lines.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        self._lines.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        self._lines.setAccessibleName("Preview")
        self._picture = _Picture()
        self._pages = QStackedWidget()
        self._pages.addWidget(self._lines)
        self._pages.addWidget(self._picture)
        flush_column(self, self._caption, spacing=3).addWidget(self._pages, 1)

    def clear(self) -> None:
        self._caption.setText("Preview")
        self._lines.clear()
        self._pages.setCurrentWidget(self._lines)

    def display(self, export: Export) -> None:
        (path, data), *others = export.files.items()
        more = f", the first of {FILES.count(len(export.files))}" if others else ""
        self._caption.setText(one_line(f"Preview of {path.name}{more}"))
        if export.format.is_picture:
            self._picture.image = QImage.fromData(data)
            self._picture.update()
        else:
            lines = data[: 2**20].splitlines()[: _MOST_LINES + 1]
            texts = [_shortened(line.decode("utf-8-sig", "replace")) for line in lines]
            self._lines.setPlainText(
                "\n".join(texts[:_MOST_LINES] + ["…"] * len(texts[_MOST_LINES:]))
            )
        self._pages.setCurrentWidget(self._picture if export.format.is_picture else self._lines)


class _Picture(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.image = QImage()
        self.setAccessibleName("Preview of the plots")

    def paintEvent(self, event: QPaintEvent) -> None:
        ratio = self.devicePixelRatio()
        fitted = self.image.scaled(
            self.size() * ratio,
            Qt.AspectRatioMode.KeepAspectRatio,
            Qt.TransformationMode.SmoothTransformation,
        )
        fitted.setDevicePixelRatio(ratio)
        with QPainter(self) as painter:
            painter.drawImage(round((self.width() - fitted.width() / ratio) / 2), 0, fitted)


def _shortened(line: str) -> str:
    return line if len(line) <= _LONGEST_LINE else f"{line[:_LONGEST_LINE]}…"
