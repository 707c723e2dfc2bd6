"""The controls that narrow the pool by filters and taste, and the dialog that writes a filter."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from seqdiv_gui.model.composition.composition import Composition
from seqdiv_gui.model.library.columns import Column, Kind, LabelColumn, NumberColumn, Role
from seqdiv_gui.model.library.filters import parse_filter
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.library.taste import taste_name
from seqdiv_gui.model.recipe.recipe import Recipe
from seqdiv_gui.ui.recipe.controls import Picker, RuleList
from seqdiv_gui.ui.state.jobs import Jobs
from seqdiv_gui.ui.widgets.controls import Combo, Dialog, button, flush_column, label
from seqdiv_gui.ui.widgets.notice import Notice
from seqdiv_gui.util.text import Noun

_RATINGS = Noun("rating", "ratings")

_EQUALS = [("is", "="), ("is not", "!=")]
_CONTAINS = [("contains", "~"), ("does not contain", "!~")]
_ORDERS = [("is at least", ">="), ("is at most", "<="), ("is above", ">"), ("is below", "<")]
_DATES = [("is from", ">="), ("is up to", "<="), ("is after", ">"), ("is before", "<")]
_USUAL = (Role.GENRE, Role.SKILL)
_MOST_LABELS = 300


class PoolPicker(Picker):
    taste_requested = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._heading, self._filters = label(bold=True), RuleList()
        self._taste = label(faint=True)
        self._filters.removed.connect(lambda left: self.change(where=left))
        self._likes = RuleList("Like {}".format)
        self._likes.removed.connect(lambda left: self.change(like=left))
        self._preferences = RuleList("Prefer {}".format)
        self._preferences.removed.connect(lambda left: self.change(prefer=left))
        self._exclusions = RuleList("None from {}".format)
        self._exclusions.removed.connect(lambda left: self.change(exclude=left))
        buttons = QHBoxLayout()
        buttons.addWidget(button("Filter…", self.add_filter, "Leave some out, by any column"))
        buttons.addWidget(button("Taste…", self.taste_requested.emit, "Rate what you like"))
        layout = flush_column(self)
        layout.addWidget(self._heading)
        layout.addLayout(buttons)
        for widget in (
            self._filters,
            self._likes,
            self._preferences,
            self._exclusions,
            self._taste,
        ):
            layout.addWidget(widget)

    def display(self, recipe: Recipe) -> None:
        super().display(recipe)
        self._filters.display(recipe.where)
        self._likes.display(recipe.like)
        self._preferences.display(recipe.prefer)
        self._exclusions.display(recipe.exclude)
        ratings = len(self.library.ratings)
        prefers = (
            "; the highest go first" if recipe.pick == f"top:{taste_name(self.library)}" else ""
        )
        self._taste.setText(f"{_RATINGS.count(ratings)}{prefers}")
        self._taste.setVisible(ratings > 0)

    def count(self, composition: Composition) -> None:
        library = composition.library
        left, total = len(library) - composition.skipped_count, len(library)
        part = f"{left:,} of " if left < total else ""
        self._heading.setText(f"From {part}{library.domain.item.count(total)}")

    def add_filter(self) -> None:
        if rule := FilterDialog(self, self.library, self.recipe.where).run():
            self.change(where=list(dict.fromkeys([*self.recipe.where, rule])))


class FilterDialog(Dialog):
    def __init__(self, parent: QWidget, library: Library, others: Sequence[str]) -> None:
        super().__init__(parent, "Filter", "Add filter")
        self._library, self._others, self.jobs = library, others, Jobs(self)
        columns = [c for c in library.columns if c.kind is not Kind.VECTOR and not c.missing.all()]
        self._column = Combo("Column", ((column.name, column.name) for column in columns))
        self._sign, self._value = Combo("Comparison"), Combo("Value")
        self._value.setEditable(True)
        self._value.setInsertPolicy(Combo.InsertPolicy.NoInsert)
        # Completed within the line, "rock" would become "rockabilly".
        if completer := self._value.completer():
            completer.setCompletionMode(completer.CompletionMode.PopupCompletion)
        self._hint, self._notice = label(faint=True), Notice()

        row, layout = QHBoxLayout(), QVBoxLayout(self)
        for box, share in ((self._column, 4), (self._sign, 4), (self._value, 5)):
            row.addWidget(box, share)
        layout.addWidget(label(f"Keep only the {library.domain.item.many} whose"))
        layout.addLayout(row)
        layout.addWidget(self._hint)
        layout.addWidget(self._notice)
        layout.addStretch()
        layout.addWidget(self.buttons)
        self.resize(520, 190)

        self._column.currentIndexChanged.connect(self._show_column)
        self._sign.currentIndexChanged.connect(self._count)
        self._value.editTextChanged.connect(self._count)
        self.jobs.failed.connect(self._refuse)
        first = min(columns, key=lambda c: (c.role not in _USUAL, c.kind is Kind.TEXT, not c.role))
        self._column.choose(first.name)
        self._show_column()

    def run(self) -> str | None:
        accepted = self.ask()
        self.jobs.shut_down()
        return self._rule() if accepted else None

    def _rule(self) -> str:
        value = self._value.currentText().strip()
        return f"{self._column.currentData()} {self._sign.currentData()} {value}"

    def _show_column(self) -> None:
        column = self._library.column(self._column.currentData())
        labels: list[str] = []
        if isinstance(column, NumberColumn):
            self._sign.offer([*(_DATES if column.kind is Kind.DATE else _ORDERS), *_EQUALS])
        elif isinstance(column, LabelColumn):
            self._sign.offer([*_EQUALS, *_CONTAINS])
            commonest = np.argsort(-np.bincount(column.codes), kind="stable")[:_MOST_LABELS]
            labels = [column.labels[code] for code in commonest]
        else:
            self._sign.offer([*_CONTAINS, *_EQUALS])
        self._value.offer((text, text) for text in labels)
        self._value.setEditText("")
        self._hint.setText(_hint(column))
        self._count()

    def _count(self) -> None:
        library, rules = self._library, [*self._others, self._rule()]
        self.ok.setEnabled(has_value := bool(self._value.currentText().strip()))
        if has_value:
            passes = (parse_filter(library, rule).passes for rule in rules)
            self.jobs.start(lambda _: int(np.all(list(passes), axis=0).sum()), self._show_count)
        else:
            self.jobs.abandon()
            self._notice.hide()

    def _show_count(self, count: int) -> None:
        total = self._library.domain.item.count(len(self._library))
        self._notice.tell(f"{count:,} of {total} would remain.")
        self.ok.setEnabled(count > 0)

    def _refuse(self, error: Exception) -> None:
        self._notice.report(error)
        self.ok.setEnabled(False)


def _hint(column: Column) -> str:
    if isinstance(column, NumberColumn):
        low, high = (column.shown(int(end(column.numbers))) for end in (np.nanargmin, np.nanargmax))
        return f"The values run from {low} to {high}."
    return "Case does not count. For one or another, write a bar between them: this|that."
