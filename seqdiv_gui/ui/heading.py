"""The line above the plots: how long the result is, what it achieves, and the notes on it."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QMenu, QPlainTextEdit, QWidget, QWidgetAction

from seqdiv_gui.model.composition.composition import Composition
from seqdiv_gui.model.library.domain import MUSIC
from seqdiv_gui.ui.widgets.controls import (
    ElidedLabel,
    button,
    enlarged,
    flush_column,
    flush_row,
    label,
    popup_below,
    tooltip,
)
from seqdiv_gui.ui.widgets.icons import icon
from seqdiv_gui.ui.widgets.notice import flags_as_controls
from seqdiv_gui.util.text import Noun, one_line

_NOTES = Noun("note", "notes")
_MOST_NOTES = 300


class Heading(QWidget):
    def __init__(self, *controls: QWidget) -> None:
        super().__init__()
        self._title = enlarged(label(bold=True, wrap=False), 1.3)
        self._sentence = ElidedLabel(faint=True)
        self._notes: tuple[str, ...] = ()
        self._notes_button = button(
            "", self._show_notes, "What SeqDiv noticed in your files and your recipe"
        )
        self._notes_button.setIcon(icon("info"))
        self._notes_button.setFlat(True)
        layout = flush_column(self, spacing=0)
        layout.addLayout(top := flush_row(self._title, self._notes_button))
        top.addStretch()
        for control in controls:
            top.addWidget(control)
        layout.addWidget(self._sentence)

    def display(self, composition: Composition) -> None:
        library = composition.library
        solution = composition.solution
        title = library.summary(solution.items)
        if library.domain is not MUSIC and len(solution):  # copies would swell a count of tasks
            sizes = " to ".join(
                f"{n:,}" for n in sorted({solution.lengths.min(), solution.lengths.max()})
            )
            _, dot, time = title.partition(" · ")
            title = f"{library.domain.session.count(len(solution))} of {sizes}{dot}{time}"
        self._title.setText(title)
        gists = [f"{verdict.gist()}." for verdict in composition.verdicts.values()]
        gists += ["Checks do not count in that."] * bool(gists and composition.recipe.checks)
        self._sentence.setText(one_line(" ".join(gists)))
        self._sentence.setToolTip(tooltip(composition.sentence))
        self._notes = composition.notes + library.warnings
        self._notes_button.setText(_NOTES.count(len(self._notes)))
        self._notes_button.setVisible(bool(self._notes))

    def _show_notes(self) -> None:
        notes = [flags_as_controls(note) for note in self._notes[:_MOST_NOTES]]
        notes += [f"And {more:,} more."] if (more := len(self._notes) - len(notes)) else []
        text = QPlainTextEdit("\n\n".join(notes), readOnly=True, tabChangesFocus=True)
        text.setAccessibleName("Notes")
        text.setFrameShape(QFrame.Shape.NoFrame)
        lines = min(sum(2 + len(note) // 70 for note in notes), 24)
        text.setFixedSize(540, lines * self.fontMetrics().lineSpacing() + 12)
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        holder = QWidgetAction(menu)
        holder.setDefaultWidget(text)
        menu.addAction(holder)
        popup_below(menu, self._notes_button)
        text.setFocus()
