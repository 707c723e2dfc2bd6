"""The controls that only tasks have: what is balanced, and checks, copies and workers."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit, QMenu

from seqdiv_gui.model.library.columns import Dimension, Kind
from seqdiv_gui.model.library.filters import filter_in_words
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.recipe.recipe import Recipe
from seqdiv_gui.model.rules.balance import Balance
from seqdiv_gui.model.rules.checks import ALL_CHECKS, Checks
from seqdiv_gui.model.rules.copies import Copies
from seqdiv_gui.model.rules.workers import Workers
from seqdiv_gui.ui.recipe.controls import Field, Picker, RuleText
from seqdiv_gui.ui.recipe.rule_chips import ChipRow, ChipSpec, with_fault
from seqdiv_gui.ui.state.choices import choices_for
from seqdiv_gui.ui.widgets.chips import Chip
from seqdiv_gui.ui.widgets.controls import Combo, Count, action, flush_row, literal, popup_below
from seqdiv_gui.util.text import shortened

_OTHERS = "others"
_MOST_CHIPS = 2
"""How many chips of a long row are shown. Many more would push the aims out of view."""


class BalancePicker(Picker):
    def __init__(self) -> None:
        super().__init__("Batches are alike in")
        self._add = Chip("Add", self._ask, "plus")
        self._add.setAccessibleName("Balance another column")
        self._menu, self._chips = QMenu(self), ChipRow(self._add)
        self._chips.chosen.connect(self.changed)
        self._chips.opened.connect(self._show_all)
        self.body.addWidget(self._chips)
        self._shows_all = False

    def offer(self, library: Library) -> None:
        super().offer(library)
        self._shows_all = False

    def display(self, recipe: Recipe) -> None:
        super().display(recipe)
        rules = {rule.column.name: rule for rule in self.composition.parsed.rules_of(Balance)}
        chips = [
            with_fault(ChipSpec(name, self._without(name)), rules.get(name), self.broken)
            for name in self._balanced()
        ]
        if len(chips) > 2 * _MOST_CHIPS and not self._shows_all:
            shown = [chip for n, chip in enumerate(chips) if n < _MOST_CHIPS or chip.fault]
            more = len(chips) - len(shown)
            chips = shown + [ChipSpec(f"{more} more", "all")] * bool(more)
        self._chips.display(chips)

    def shown_rules(self) -> list[RuleText]:
        return [(Balance, text) for text in self.recipe.texts_of(Balance)]

    def _balanced(self) -> list[str]:
        """Return the columns that the user named, and then those that Fair batches adds."""
        parsed = self.composition.parsed
        given = set(parsed.given_rules.values())
        implied = [r for r in parsed.rules_of(Balance) if r not in given and self.recipe.is_fair]
        names = (rule.column.name for rule in implied if rule.column.name not in self._unbalanced())
        return list(dict.fromkeys([*self._names(self.recipe.texts_of(Balance)), *names]))

    def _names(self, texts: Sequence[str]) -> list[str]:
        return [self.library.column(text).name for text in texts]

    def _unbalanced(self) -> list[str]:
        return self._names(self.recipe.unbalanced)

    def _without(self, name: str) -> dict[str, object]:
        others = [other for other in self._names(self.recipe.texts_of(Balance)) if other != name]
        return Balance.fields(others) | {
            "unbalanced": [*self._unbalanced(), name] * self.recipe.is_fair
        }

    def _add_column(self, name: str) -> None:
        unbalanced = [other for other in self._unbalanced() if other != name]
        self.change(**Balance.fields([*self.recipe.texts_of(Balance), name]), unbalanced=unbalanced)

    def _show_all(self) -> None:
        self._shows_all = True
        self.display(self.recipe)

    def _ask(self) -> None:
        self._menu.clear()
        balanced = self._balanced()
        for column in self.library.selectable:
            is_new = column.name not in balanced
            if is_new and isinstance(column, Dimension) and column.kind is not Kind.VECTOR:
                add = partial(self._add_column, column.name)
                self._menu.addAction(action(self._menu, literal(shortened(column.name, 40)), add))
        if self._menu.isEmpty():
            self._menu.addAction("No other column has labels or numbers").setEnabled(False)
        popup_below(self._menu, self._add)


class SharingPicker(Picker):
    other_checks_requested = Signal(str)
    """Carries the text of the Checks rule that the new one replaces, if any."""

    def __init__(self) -> None:
        super().__init__("Checks, copies and workers")
        self._checks, self._per_batch = Combo("Checks"), Count("In each")
        self._copies = Count("Copies", 1)
        self._workers = QLineEdit(placeholderText="How many, or names")
        self._per_batch.setSpecialValueText("All")
        self._per_batch.setValue(1)
        self._checks.setToolTip("Tasks with a known answer, which every batch gets some of")
        self._copies.setToolTip("The number of batches that each task is in")
        self._workers.setToolTip("How many share the batches, or their names: Ann, Bo")
        for wide, narrow in (
            (Field(self._checks), Field(self._per_batch)),
            (Field(self._workers, "Workers"), Field(self._copies)),
        ):
            narrow.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * 8))
            self.body.addLayout(flush_row(wide, narrow))
        self._checks.activated.connect(self._choose_checks)
        self._per_batch.valueChanged.connect(lambda: self.typed.emit(self._check_fields()))
        self._copies.valueChanged.connect(
            lambda n: self.typed.emit({"copies": n if n > 1 else None})
        )
        self._workers.textEdited.connect(lambda t: self.typed.emit({"workers": t.strip() or None}))

    def offer(self, library: Library) -> None:
        super().offer(library)
        likely = [
            (f"{filter_in_words(library, text)} ({count:,})", text)
            for text, count in choices_for(library).checks.items()
        ]
        self._checks.offer([("None", ""), *likely, ("Other tasks…", _OTHERS)])

    def display(self, recipe: Recipe) -> None:
        super().display(recipe)
        count, _, which = "".join(recipe.texts_of(Checks)[:1]).partition(":")
        self._checks.choose(which, filter_in_words(self.library, which))
        self._per_batch.setEnabled(bool(which))
        self._per_batch.show_value(int(count) if count.strip().isdecimal() else int(not which))
        self._copies.show_value(recipe.copies or 1)
        if self._workers.text().strip() != (recipe.workers or ""):
            self._workers.setText(recipe.workers or "")

    def shown_rules(self) -> list[RuleText]:
        kinds = Checks, Copies, Workers
        return [(kind, text) for kind in kinds for text in self.recipe.texts_of(kind)[:1]]

    def _choose_checks(self) -> None:
        if self._checks.currentData() == _OTHERS:
            self.display(self.recipe)
            self.other_checks_requested.emit("".join(self.recipe.texts_of(Checks)[:1]))
        else:
            self.change(**self._check_fields())

    def _check_fields(self) -> dict[str, object]:
        which, others = self._checks.currentData(), self.recipe.texts_of(Checks)[1:]
        first = f"{self._per_batch.value() or ALL_CHECKS}:{which}"
        return Checks.fields([first, *others] if which else others)
