"""The dialog that fills in a rule's form. It offers the library's columns, values and items."""

from collections.abc import Callable
from itertools import islice

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QFormLayout, QLineEdit, QVBoxLayout, QWidget

from seqdiv_gui.model.library.columns import Column, Kind, LabelColumn, NumberColumn, Role
from seqdiv_gui.model.library.filters import (
    filter_for_row,
    filter_value,
    quoted_if_needed,
    sign_in_words,
)
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.library.search import LibrarySearch
from seqdiv_gui.model.rules.rule import CountInput, FilterInput, Form, Input, ItemInput, TextInput
from seqdiv_gui.progress import Progress
from seqdiv_gui.ui.state.jobs import Jobs
from seqdiv_gui.ui.widgets.controls import (
    Combo,
    Count,
    Dialog,
    flush_column,
    flush_row,
    label,
    search_box,
)
from seqdiv_gui.ui.widgets.notice import Notice
from seqdiv_gui.ui.widgets.tables import TextTable, TickList
from seqdiv_gui.util.arrays import Ints
from seqdiv_gui.util.text import folded

_EQUALS, _CONTAINS, _ORDERS = ("=", "!="), ("~", "!~"), (">=", "<=", ">", "<")
_WITHOUT_A_VALUE = [("has a value", '!=""'), ("is empty", '=""')]
_USUAL = (Role.STYLE, Role.GENRE, Role.SKILL)
_MOST_LABELS = 300

Getter = Callable[[], object]
"""Returns a field's value, or None while it has none."""


class RuleDialog(Dialog):
    def __init__(
        self,
        parent: QWidget,
        title: str,
        form: Form,
        library: Library,
        try_out: Callable[[str, Progress], str],
    ) -> None:
        """`try_out` runs in the background, and says what a rule's text would do or refuses it."""
        super().__init__(parent, title, "Add rule")
        self._form, self._library, self._try_out = form, library, try_out
        self._jobs, self._notice, self._rows = Jobs(self), Notice(), QFormLayout()
        layout = QVBoxLayout(self)
        layout.setSpacing(10)
        if form.question:
            layout.addWidget(label(form.question))
        layout.addLayout(self._rows, 1)
        layout.addWidget(self._notice)
        layout.addWidget(self.buttons)
        self._getters = list(map(self._add, form.inputs))
        has_a_list = any(isinstance(field, FilterInput | ItemInput) for field in form.inputs)
        self.resize(*((540, 440) if has_a_list else (440, self.sizeHint().height() + 40)))
        fields = (w for w in self.findChildren(QWidget) if isinstance(w, QLineEdit | Combo | Count))
        next(fields).setFocus()
        self._jobs.failed.connect(self._refuse)
        self._on_change()

    def run(self) -> str | None:
        """Return the rule's text, unless the user cancels."""
        accepted = self.ask()
        for jobs in self.findChildren(Jobs):
            jobs.shut_down()
        return self._text() if accepted else None

    def _add(self, field: Input) -> Getter:
        if isinstance(field, FilterInput | ItemInput):
            kind = FilterChooser if isinstance(field, FilterInput) else ItemChooser
            self._rows.addRow(chooser := kind(self._library, field.label))
            chooser.changed.connect(self._on_change)
            return chooser.text
        if isinstance(field, CountInput):
            self._rows.addRow(field.label, count := Count(field.label, 1))
            count.setValue(field.default)
            count.valueChanged.connect(self._on_change)
            return count.value
        if isinstance(field, TextInput):
            self._rows.addRow(field.label, line := QLineEdit(placeholderText=field.placeholder))
            line.setAccessibleName(field.label)
            line.textChanged.connect(self._on_change)
            return lambda: line.text().strip()
        self._rows.addRow(field.label, box := Combo(field.label, ((t, t) for t in field.choices)))
        box.choose(field.default)
        box.currentIndexChanged.connect(self._on_change)
        return box.currentData

    def _text(self) -> str | None:
        answers = [get() for get in self._getters]
        return None if None in answers else self._form.write(*answers)

    def _on_change(self) -> None:
        text = self._text()
        self.ok.setEnabled(text is not None)
        if text is None:
            self._jobs.abandon()
            self._notice.hide()
        else:
            self._jobs.start(lambda job: self._try_out(text, job.progress), self._tell)

    def _tell(self, effect: str) -> None:
        self._notice.show_info(effect)
        self._notice.setVisible(bool(effect))

    def _refuse(self, error: Exception) -> None:
        self._notice.report(error)
        self.ok.setEnabled(False)


class FilterChooser(QWidget):
    """A column, a comparison, and a value or ticked labels."""

    changed = Signal()

    def __init__(self, library: Library, caption: str) -> None:
        super().__init__()
        self._library, self._ticked = library, dict[str, None]()
        columns = [column for column in library.selectable if column.kind is not Kind.VECTOR]
        self._columns = Combo("Column", ((column.name, column.name) for column in columns))
        self._sign, self._value = Combo("Comparison"), QLineEdit()
        self._value.setAccessibleName("Value")
        self._hint, self._labels = label(faint=True), TickList("Values")
        layout = flush_column(self, label(caption), spacing=6)
        layout.addLayout(row := flush_row())
        for box in (self._columns, self._sign, self._value):
            row.addWidget(box, 1)
        layout.addWidget(self._hint)
        layout.addWidget(self._labels, 1)
        layout.addStretch()

        usual = [c for role in _USUAL for c in columns if c.role is role]
        first = usual[0] if usual else min(columns, key=lambda c: (c.kind is Kind.TEXT, not c.role))
        self._columns.choose(first.name)
        self._show_column()
        self._columns.currentIndexChanged.connect(self._show_column)
        self._sign.currentIndexChanged.connect(self._show_values)
        self._value.textChanged.connect(self._show_values)
        self._labels.ticked.connect(self._tick)

    def text(self) -> str | None:
        name, sign = self._column.name, self._sign.currentData() or ""
        if sign.endswith('""'):
            return f"{name} {sign}"
        value = "|".join(self._ticked) if self._takes_labels else self._value.text().strip()
        return f"{name} {sign} {quoted_if_needed(value)}" if value else None

    @property
    def _column(self) -> Column:
        return self._library.column(self._columns.currentData())

    @property
    def _takes_labels(self) -> bool:
        return isinstance(self._column, LabelColumn) and self._sign.currentData() in _EQUALS

    def _show_column(self) -> None:
        column, self._ticked = self._column, {}
        signs: tuple[str, ...] = (*_CONTAINS, *_EQUALS)
        hint = usual = ""
        if isinstance(column, NumberColumn):
            known = np.argsort(column.numbers)[: int((~column.missing).sum())].tolist()
            low, usual, high = (filter_value(column, known[n]) for n in (0, len(known) // 2, -1))
            signs, hint = (*_ORDERS, *_EQUALS), f"The values run from {low} to {high}."
        elif isinstance(column, LabelColumn):
            signs = (*_EQUALS, *_CONTAINS)
        choices = [(sign_in_words(column, sign), sign) for sign in signs]
        self._sign.offer(choices + _WITHOUT_A_VALUE * bool(column.missing.any()))
        self._hint.setText(hint)
        self._hint.setVisible(bool(hint))
        self._value.setText(usual)
        self._show_values()

    def _show_values(self) -> None:
        column = self._column
        self._value.setEnabled(not (self._sign.currentData() or "").endswith('""'))
        self._value.setPlaceholderText("Search" if self._takes_labels else "")
        self._labels.setVisible(self._takes_labels)
        if self._takes_labels and isinstance(column, LabelColumn):
            wanted, counts = folded(self._value.text()), np.bincount(column.codes)
            ranked = np.argsort(column.ranks)[: np.count_nonzero(counts)].tolist()
            found = (code for code in ranked if wanted in folded(column.labels[code]))
            names = {
                column.labels[c]: f"{column.labels[c]}  ({counts[c]:,})"
                for c in islice(found, _MOST_LABELS)
            }
            self._labels.display(names, self._ticked)
        self.changed.emit()

    def _tick(self, name: str, is_ticked: bool) -> None:
        if is_ticked:
            self._ticked[name] = None
        else:
            self._ticked.pop(name, None)
        self.changed.emit()


class ItemChooser(QWidget):
    """A search, and the items that it finds."""

    changed = Signal()

    def __init__(self, library: Library, name: str) -> None:
        super().__init__()
        self._library, self._browser, self._jobs = library, LibrarySearch(library), Jobs(self)
        self._rows: Ints = np.zeros(0, np.intp)
        self._search, self._table = search_box(f"Find a {library.domain.item}"), TextTable(name)
        flush_column(self, self._search, self._table, spacing=6)
        self._show(np.arange(len(library)))
        self._search.textChanged.connect(self._find)
        self._jobs.busy_changed.connect(self.changed)
        self._table.selectionModel().currentChanged.connect(self.changed)

    def text(self) -> str | None:
        line = -1 if self._jobs.busy else self._table.current
        return None if line < 0 else filter_for_row(self._library, int(self._rows[line]))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Down and self._search.hasFocus():
            self._table.setFocus()
        else:
            super().keyPressEvent(event)

    def _find(self, text: str) -> None:
        self._jobs.start(lambda _: self._browser.best_first(text), self._show)

    def _show(self, rows: Ints) -> None:
        library, self._rows = self._library, rows
        columns = [library.caption, *filter(None, map(library.by_role, (Role.ARTIST, Role.ALBUM)))]
        headers = [column.name for column in columns]
        self._table.display(headers, len(rows), lambda line, at: columns[at].shown(int(rows[line])))
        if self._search.text():
            self._table.selectRow(0)
