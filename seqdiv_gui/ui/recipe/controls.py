"""Parts of the recipe panel: the pickers' base, a removable list, the notes and the orders."""

from collections.abc import Callable, Iterable, Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QHBoxLayout, QPlainTextEdit, QSizePolicy, QWidget

from seqdiv_gui.model.library.columns import Column, Kind, NumberColumn
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.recipe.recipe import AS_COMPOSED, AS_IN_SOURCE, SHUFFLED, Recipe
from seqdiv_gui.ui.widgets.controls import ElidedLabel, dismiss_button, flush_column, label, tooltip
from seqdiv_gui.ui.widgets.notice import with_controls
from seqdiv_gui.util.text import one_line

_MOST_NOTES = 300


class Picker(QWidget):
    """It tells only of the fields that the user changed, so the others stay exactly as they are."""

    changed = Signal(object)
    refused = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.library: Library
        self.recipe: Recipe

    def offer(self, library: Library) -> None:
        """Fill the controls with what this library allows."""
        self.library = library

    def display(self, recipe: Recipe) -> None:
        self.recipe = recipe

    def change(self, **fields: object) -> None:
        self.changed.emit(fields)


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
        more = [f"And {len(notes) - _MOST_NOTES:,} more; 'seqdiv inspect --json' lists them all."]
        self._heading.setText(f"Notes ({len(notes):,})")
        self._text.setPlainText(
            "\n\n".join(
                [*map(with_controls, notes[:_MOST_NOTES]), *more * (len(notes) > _MOST_NOTES)]
            )
        )
        self.setVisible(bool(notes))


def orders(columns: Iterable[Column]) -> list[tuple[str, str]]:
    found = [
        ("As composed", AS_COMPOSED),
        ("Shuffled", SHUFFLED),
        ("As in the source", AS_IN_SOURCE),
    ]
    for column in columns:
        if isinstance(column, NumberColumn):
            found.append((f"By {column.name}, rising", f"up:{column.name}"))
            found.append((f"By {column.name}, falling", f"down:{column.name}"))
        elif column.kind is not Kind.VECTOR:
            found.append((f"By {column.name}", f"up:{column.name}"))
    return found
