"""The section for rules: their chips, and the Add rule menu."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QMenu

from seqdiv_gui.errors import ColumnError, RecipeError
from seqdiv_gui.model.composing.recompose import usable_count
from seqdiv_gui.model.library.domain import MUSIC
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.recipe.recipe import Recipe
from seqdiv_gui.model.rules.balance import Balance
from seqdiv_gui.model.rules.catalogue import RULES
from seqdiv_gui.model.rules.first import First
from seqdiv_gui.model.rules.minutes import Minutes
from seqdiv_gui.model.rules.rule import FilterInput, Form, ItemInput, Rule
from seqdiv_gui.progress import Progress
from seqdiv_gui.ui.recipe.controls import Picker, RuleText
from seqdiv_gui.ui.recipe.rule_chips import TASTE, ChipRow, rule_chips
from seqdiv_gui.ui.recipe.rule_dialog import RuleDialog
from seqdiv_gui.ui.widgets import dialogs
from seqdiv_gui.ui.widgets.chips import Chip
from seqdiv_gui.ui.widgets.controls import action, fill_menu, popup_below

Fields = dict[str, object]


class RulePicker(Picker):
    opened = Signal(str)
    """Carries what a chip or the menu asks to show: `TASTE`, `NEVER_USED` or `FAULT`."""

    def __init__(
        self, shown_elsewhere: Callable[[], list[RuleText]], prefers: Callable[[], str]
    ) -> None:
        super().__init__("Rules")
        self._shown_elsewhere, self._prefers = shown_elsewhere, prefers
        self._add = Chip("Add rule", self.show_menu, "plus")
        self._menu, self._chips = QMenu(self), ChipRow(self._add)
        self._chips.chosen.connect(self.changed)
        self._chips.opened.connect(self.opened)
        self.body.addWidget(self._chips)

    def offer(self, library: Library) -> None:
        super().offer(library)
        item, is_music = library.domain.item, library.domain is MUSIC
        earlier = "playlist" if is_music else "round"
        of_the_pool: dict[str, Callable[[], object]] = {
            f"Only some {item.many}": self.ask_for_filter,
            f"Prefer some {item.many}": self._ask_for_preference,
            f"{item.many.title()} like one": self._ask_for_example,
            f"None from an earlier {earlier}": self._ask_for_exclusion,
            "Rate your taste": partial(self.opened.emit, TASTE),
        }
        has_a_control = Minutes if is_music else Balance
        rules = {
            rule.title.format(session=library.domain.session): partial(self.ask_for_rule, rule)
            for rule in reversed(RULES)
            if rule is not has_a_control and rule.form(library)
        }
        self._menu.clear()
        fill_menu(
            self._menu,
            (
                [action(self._menu, f"{text}…", slot) for text, slot in group.items()]
                for group in (of_the_pool, rules)
            ),
        )

    def display(self, recipe: Recipe) -> None:
        super().display(recipe)
        composition, library = self.composition, self.library
        left, total = len(library) - composition.skipped_count, len(library)
        part = f"{left:,} of " if left < total else ""
        self.aside.setText(f"from {part}{library.domain.item.count(total)}")
        self._chips.display(
            rule_chips(recipe, composition, self.broken, self._shown_elsewhere(), self._prefers())
        )

    def show_menu(self) -> None:
        popup_below(self._menu, self._add)

    def ask_for_filter(self) -> None:
        field = FilterInput(f"Use only the {self.library.domain.item.many} whose")
        self._ask("Filter", Form("", [field]), partial(self.adding, "where"), counts=True)

    def ask_for_rule(self, rule: type[Rule], replacing: str = "") -> None:
        if form := rule.form(self.library):
            title = rule.title.format(session=self.library.domain.session)
            self._ask(title, form, partial(self._with_rule, rule, replacing))

    def adding(self, field: str, *texts: str) -> Fields:
        """Return the change that adds these texts to one of the recipe's lists."""
        return {field: list(dict.fromkeys([*getattr(self.recipe, field), *texts]))}

    def _ask_for_preference(self) -> None:
        field = FilterInput(f"Before any others, use the {self.library.domain.item.many} whose")
        self._ask("Prefer", Form("", [field]), partial(self.adding, "prefer"))

    def _ask_for_example(self) -> None:
        item = self.library.domain.item
        form = Form(f"Which {item} should the others be like?", [ItemInput(item.one.title())])
        self._ask(f"{item.many.title()} like one", form, partial(self.adding, "like"), counts=True)

    def _ask_for_exclusion(self) -> None:
        if files := dialogs.ask_for_table(
            self, "Leave out all that this file lists", projects=True
        ):
            self.change(**self.adding("exclude", *files))

    def _with_rule(self, rule: type[Rule], replacing: str, text: str) -> Fields:
        """Return the change that adds a rule, in place of any chip on the same columns."""

        def columns(text: str) -> Sequence[str]:
            with suppress(ColumnError, RecipeError):
                return [column.name for column in rule.parse(text, self.library).columns]
            return [text]

        def stays(other: str) -> bool:
            has_a_control = (rule, other) in self._shown_elsewhere()
            return other != replacing and (has_a_control or columns(other) != columns(text))

        others = () if rule is First else self.recipe.texts_of(rule)
        return rule.fields([*filter(stays, others), text])

    def _ask(
        self, title: str, form: Form, changes: Callable[[str], Fields], *, counts: bool = False
    ) -> None:
        composition, recipe, library = self.composition, self.recipe, self.library

        def try_out(text: str, progress: Progress) -> str:
            try:
                usable_count(composition, recipe, progress)
            except RecipeError:
                return ""  # the fault lies elsewhere, and this rule may even mend it
            count = usable_count(composition, replace(recipe, **changes(text)), progress)  # type: ignore[arg-type]
            return f"{count:,} of {library.domain.item.count(len(library))} would remain." * counts

        if text := RuleDialog(self, title, form, library, try_out).run():
            self.change(**changes(text))
