"""Halving, doubling and typing the tempo of the selected songs."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QFormLayout, QWidget

from seqdiv_gui.errors import SeqDivError
from seqdiv_gui.model.amending import (
    FASTEST_TYPED,
    SLOWEST_TYPED,
    Values,
    amendable,
    with_typed_tempos,
)
from seqdiv_gui.model.columns import NumberColumn, Role
from seqdiv_gui.model.composition import Composition, Rows
from seqdiv_gui.model.library import Library
from seqdiv_gui.model.rereading import with_library
from seqdiv_gui.ui.document import Document
from seqdiv_gui.ui.spin_boxes import Amount
from seqdiv_gui.ui.widgets import Dialog, action, label
from seqdiv_gui.workflows import tempos


class TempoCommands(QObject):
    about_to_change = Signal(object)
    """With what to call once no answer is on its way."""
    changed = Signal(object)
    """The rows, which are to be selected again."""
    failed = Signal(object)

    def __init__(self, parent: QWidget, document: Document, selected: Callable[[], Rows]) -> None:
        super().__init__(parent)
        self._parent, self._document, self._selected = parent, document, selected
        self._library: Library | None = None
        self.actions = [
            action(parent, text, partial(self._start, change), key)
            for text, change, key in (
                ("&Halve the tempo", partial(self._scale, 0.5), "Ctrl+Shift+H"),
                ("Dou&ble the tempo", partial(self._scale, 2), "Ctrl+Shift+D"),
                ("T&ype the tempo…", self._ask, "Ctrl+B"),
            )
        ]
        for own in self.actions:
            own.setEnabled(False)

    def display(self, composition: Composition) -> None:
        if composition.library is not self._library:
            self._library = composition.library
            for own in self.actions:
                own.setVisible(amendable(self._library, Role.TEMPO) is not None)

    def update(self) -> None:
        for own in self.actions:
            own.setEnabled(bool(self._selected()))

    def _start(self, change: Callable[[NumberColumn, Rows], Values]) -> None:
        def run() -> None:
            old, rows = self._document.composition, self._selected()
            column = amendable(old.library, Role.TEMPO)
            if rows and column and (values := change(column, rows)):
                new = with_library(old, with_typed_tempos(old.library, values))
                name = f"Tempo of {old.library.domain.item.count(len(values))}"
                self._document.push(name, new, self._toggle_for(old.library, values))
                self.changed.emit(rows)

        self.about_to_change.emit(run)

    def _toggle_for(self, library: Library, values: Values) -> Callable[[], None]:
        """Remembers these tempos for their files, and at the next call puts back what was there."""
        paths = library.by_role(Role.PATH)
        changes = {str(paths.value(r)): v for r, v in values.items() if paths and paths.value(r)}

        def toggle() -> None:
            nonlocal changes
            try:
                changes = changes and tempos.remember(changes)
            except SeqDivError as error:
                changes = {}
                self.failed.emit(error)

        return toggle

    def _scale(self, factor: float, column: NumberColumn, rows: Rows) -> Values:
        scaled = {row: round(factor * float(column.numbers[row]), 3) for row in rows}
        return {row: bpm for row, bpm in scaled.items() if SLOWEST_TYPED <= bpm <= FASTEST_TYPED}

    def _ask(self, column: NumberColumn, rows: Rows) -> Values:
        dialog, box = Dialog(self._parent, "Tempo"), Amount("Tempo", FASTEST_TYPED)
        box.setSpecialValueText("As tagged or measured")
        box.setValue(0 if column.missing[rows[0]] else column.numbers[rows[0]])
        box.selectAll()
        form = QFormLayout(dialog)
        form.addRow("Beats per minute", box)
        form.addRow(
            label("0 takes your value back. Your files are never changed.", faint=True, wrap=False)
        )
        form.addRow(dialog.buttons)
        if not dialog.ask():
            return {}
        return dict.fromkeys(rows, max(box.value(), SLOWEST_TYPED) if box.value() else None)
