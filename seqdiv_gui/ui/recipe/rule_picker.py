"""The Add rule menu, the dialog behind each of its entries, and the list of the recipe's rules."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QFormLayout, QLineEdit, QMenu, QPushButton, QWidget

from seqdiv_gui.errors import RecipeError
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.recipe.recipe import Recipe
from seqdiv_gui.model.rules.catalogue import RULES
from seqdiv_gui.model.rules.rule import CountInput, Form, Rule, TextInput
from seqdiv_gui.ui.recipe.controls import Picker, RuleList
from seqdiv_gui.ui.widgets.controls import Combo, Count, Dialog, action, flush_column, label


class RulePicker(Picker):
    """Lists the recipe's rules in words. Its button, `add`, is for the parent to place."""

    def __init__(self) -> None:
        super().__init__()
        self.add = QPushButton("Add rule", autoDefault=False)
        menu = QMenu(self.add)
        self.add.setMenu(menu)
        self._entries = {
            rule: action(menu, f"{rule.title}…", partial(self._ask, rule)) for rule in RULES
        }
        menu.addActions(list(self._entries.values()))
        self._lists = {rule: RuleList(partial(self._describe, rule)) for rule in RULES}
        for rule, rule_list in self._lists.items():
            rule_list.removed.connect(partial(self._set, rule))
        flush_column(self, *self._lists.values(), spacing=0)

    def offer(self, library: Library) -> None:
        super().offer(library)
        for rule, entry in self._entries.items():
            entry.setVisible(rule.form(library) is not None)
        self.add.setEnabled(any(entry.isVisible() for entry in self._entries.values()))

    def display(self, recipe: Recipe) -> None:
        super().display(recipe)
        for rule, rule_list in self._lists.items():
            rule_list.display(recipe.texts_of(rule))
        self.setVisible(any(map(recipe.texts_of, RULES)))

    def _describe(self, rule: type[Rule], text: str) -> str:
        return rule.parse(text, self.library).describe()

    def _set(self, rule: type[Rule], texts: list[str]) -> None:
        if rule.is_repeatable():
            self.change(**{rule.keyword: texts})
        else:
            self.change(**{rule.keyword: rule.value_type(texts[-1]) if texts else None})

    def _ask(self, rule: type[Rule]) -> None:
        def column_names(text: str) -> list[str]:
            return [column.name for column in rule.parse(text, self.library).columns]

        if (form := rule.form(self.library)) and (new := _fill_in(self, rule.title, form)):
            try:
                columns = column_names(new)
            except RecipeError as error:
                self.refused.emit(error)
            else:
                others = (t for t in self.recipe.texts_of(rule) if column_names(t) != columns)
                self._set(rule, [*others, new])


def _fill_in(parent: QWidget, title: str, form: Form) -> str | None:
    """Show a rule's form, and return the rule's text unless the user cancels."""
    dialog = Dialog(parent, title, "Add rule")
    layout = QFormLayout(dialog)
    layout.addRow(label(form.question, wrap=False))
    readers: list[Callable[[], object]] = []
    for field in form.inputs:
        if isinstance(field, CountInput):
            layout.addRow(field.label, count := Count(field.label, 1))
            count.setValue(field.default)
            readers.append(count.value)
        elif isinstance(field, TextInput):
            line = QLineEdit(field.default)
            line.setAccessibleName(field.label)
            layout.addRow(field.label, line)
            layout.addRow("", label(f"Such as {field.hint}", wrap=False))
            readers.append(line.text)
        else:
            choices = Combo(field.label, ((text, text) for text in field.choices))
            layout.addRow(field.label, choices)
            choices.choose(field.default)
            readers.append(choices.currentData)
    layout.addRow(dialog.buttons)
    return form.template.format(*(read() for read in readers)) if dialog.ask() else None
