"""Shows the manual, whose pages ship with the app."""

import re
from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage, QTextBlock, QTextCursor, QTextDocument
from PySide6.QtWidgets import QDialog, QHBoxLayout, QListWidget, QTextBrowser, QVBoxLayout, QWidget

from seqdiv_gui.ui.widgets.controls import search_box
from seqdiv_gui.util.app_dirs import MANUAL

_PAGES = "window", "playlists", "batches", "recipes", "files", "sound", "projects"
"""The pages that are listed first. Any others follow in alphabetical order."""
_WIDEST_PICTURE = 680


class Manual(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("SeqDiv manual")
        first = [MANUAL / f"{name}.md" for name in _PAGES]
        self._files = list(dict.fromkeys([*first, *sorted(MANUAL.glob("*.md"))]))
        self._contents, self.page = QListWidget(), _Page(openLinks=False)
        self._contents.setAccessibleName("Pages")
        self._contents.setSpacing(3)
        self.page.setAccessibleName("Manual")
        for file in self._files:
            self._contents.addItem(file.read_text("utf-8").partition("\n")[0].lstrip("# "))
        self._contents.setFixedWidth(self._contents.sizeHintForColumn(0) + 24)
        self._search = search_box("Find on this page")
        left, layout = QVBoxLayout(), QHBoxLayout(self)
        left.addWidget(self._search)
        left.addWidget(self._contents)
        layout.addLayout(left)
        layout.addWidget(self.page, 1)
        self.resize(960, 620)

        self._contents.currentRowChanged.connect(self._show)
        self.page.anchorClicked.connect(self.follow)
        self._search.returnPressed.connect(self._find)
        self._contents.setCurrentRow(0)

    def follow(self, link: QUrl) -> None:
        """Go to a page or a heading of the manual. No other link leads anywhere."""
        if (file := MANUAL / link.path()) in self._files:
            self._contents.setCurrentRow(self._files.index(file))
        for block in _blocks(self.page.document()):
            slug = re.sub(r"[^\w\- ]", "", block.text().lower()).replace(" ", "-")
            if block.blockFormat().headingLevel() and slug == link.fragment():
                top = self.page.document().documentLayout().blockBoundingRect(block).top()
                self.page.verticalScrollBar().setValue(round(top))

    def _show(self, row: int) -> None:
        # What lies outside the manual's folder does not ship with it.
        text = re.sub(r"\[([^]]*)\]\(\.\./[^)]*\)", r"\1", self._files[row].read_text("utf-8"))
        self.page.setMarkdown(text)
        self.page.document().setDocumentMargin(18)
        for block in _blocks(self.page.document()):
            if block.blockFormat().headingLevel():
                spaced = block.blockFormat()
                spaced.setTopMargin(16)
                spaced.setBottomMargin(6)
                QTextCursor(block).setBlockFormat(spaced)

    def _find(self) -> None:
        if not self.page.find(self._search.text()):
            self.page.moveCursor(QTextCursor.MoveOperation.Start)
            self.page.find(self._search.text())


class _Page(QTextBrowser):
    def loadResource(self, kind: int, name: QUrl | str) -> QImage:
        image = QImage(str(MANUAL / Path(QUrl(name).path()).name))
        width = min(image.width(), _WIDEST_PICTURE)
        return image.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)


def _blocks(document: QTextDocument) -> list[QTextBlock]:
    return [document.findBlockByNumber(number) for number in range(document.blockCount())]
