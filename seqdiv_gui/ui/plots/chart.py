"""The frame that every plot has: a heading, a score, the canvas, and a key."""

import html

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QWidget

from seqdiv_gui.model.words import one_line, shortened
from seqdiv_gui.plots.drawing import Drawing
from seqdiv_gui.ui.plots.canvas import Canvas
from seqdiv_gui.ui.widgets import ElidedLabel, flush_column, label, tooltip


class Chart(QWidget):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.heading, self._caption = ElidedLabel(bold=True), ElidedLabel(bold=True)
        self._caption.setAlignment(Qt.AlignmentFlag.AlignRight)
        self.score = label(wrap=False)
        self._key = label()
        self._key.setTextFormat(Qt.TextFormat.RichText)
        self._key.setMinimumWidth(1)
        self.plot = Canvas(name)

        top = QHBoxLayout()
        top.addWidget(self.heading, 1)
        top.addWidget(self.score)
        layout = flush_column(self, spacing=3)
        layout.addLayout(top)
        layout.addWidget(self.plot, 1)
        layout.addWidget(self._caption)
        layout.addWidget(self._key)

    def draw(self, drawing: Drawing) -> None:
        self.heading.setText(one_line(drawing.heading))
        self.heading.setToolTip(tooltip(f"{drawing.heading}. {drawing.explanation}"))
        self.score.setText(drawing.score)
        self._caption.setText(one_line(drawing.x_caption))
        self._caption.setVisible(bool(drawing.x_caption))
        self._key.setText("&nbsp; ".join(_key_entry(*entry) for entry in drawing.key))
        self._key.setVisible(bool(drawing.key))
        self.plot.draw(drawing)


def _key_entry(colour: str, text: str) -> str:
    unbroken = html.escape(shortened(text)).replace(" ", "&nbsp;")
    return f'<span style="color: {colour}">■</span>&nbsp;{unbroken}'
