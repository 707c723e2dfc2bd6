"""A short list of rules, such as filters, each with a button that removes it."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHBoxLayout, QWidget

from seqdiv_gui.model.words import one_line
from seqdiv_gui.ui.widgets import ElidedLabel, dismiss_button, flush_column, tooltip


class RuleList(QWidget):
    removed = Signal(object)
    """The rules that are left."""

    def __init__(self, wording: Callable[[str], str] = str) -> None:
        super().__init__()
        self._wording, self._rules, self._lines = wording, tuple[str, ...](), list[QWidget]()
        self._layout = flush_column(self, spacing=0)
        self.hide()

    def display(self, rules: Sequence[str]) -> None:
        if tuple(rules) == self._rules:
            return
        for line in self._lines:
            line.hide()
            line.deleteLater()
        self._rules, self._lines = tuple(rules), list(map(self._line, rules))
        self.setVisible(bool(rules))

    def _line(self, rule: str) -> QWidget:
        line, text = QWidget(), one_line(self._wording(rule))
        caption = ElidedLabel(text)
        caption.setToolTip(tooltip(text))
        remove = dismiss_button(
            f"Remove {text}", lambda: self.removed.emit([r for r in self._rules if r != rule])
        )
        layout = QHBoxLayout(line)
        layout.setContentsMargins(2, 0, 0, 0)
        layout.addWidget(caption, 1)
        layout.addWidget(remove)
        self._layout.addWidget(line)
        return line
