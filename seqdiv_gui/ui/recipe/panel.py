"""The panel that holds the recipe's pickers, and requests a composition after each change."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QScrollArea, QVBoxLayout, QWidget

from seqdiv_gui.errors import RecipeError
from seqdiv_gui.model.composing.recompose import only_reorders
from seqdiv_gui.model.composition.composition import Composition
from seqdiv_gui.model.composition.validation import BrokenRule
from seqdiv_gui.model.library.domain import TASKS
from seqdiv_gui.model.recipe.recipe import Recipe
from seqdiv_gui.model.rules.checks import Checks
from seqdiv_gui.ui.recipe.advanced import AdvancedPicker
from seqdiv_gui.ui.recipe.aim_picker import AimPicker
from seqdiv_gui.ui.recipe.batch_pickers import BalancePicker, SharingPicker
from seqdiv_gui.ui.recipe.controls import Picker, RuleText
from seqdiv_gui.ui.recipe.goal_picker import GoalPicker
from seqdiv_gui.ui.recipe.rule_picker import RulePicker
from seqdiv_gui.ui.recipe.shape_picker import ShapePicker
from seqdiv_gui.ui.widgets.controls import action
from seqdiv_gui.ui.widgets.notice import Notice

_MS_AFTER_A_CLICK, _MS_AFTER_A_KEY = 20, 250
_WIDTH_IN_DIGITS = 35


class RecipePanel(QScrollArea):
    touched = Signal()
    recipe_requested = Signal(object)
    """Carries every recipe that the user asks for, even one that is then refused."""
    refused = Signal()
    compose_requested = Signal(object)
    shuffle_requested = Signal(object)

    def __init__(self) -> None:
        super().__init__(widgetResizable=True)
        self._shown: Composition | None = None
        self._changes: dict[str, Any] = {}
        """What the user has asked for and the composition does not yet have."""
        self._filling = False
        self.pause = QTimer(self, singleShot=True)
        self.pause.timeout.connect(self._on_pause)
        self.refusal = Notice()
        """Says why the recipe cannot be met. The workbench places it, where there is more room."""
        self._take_back = action(self, "Take the change back", self.start_afresh)

        aims = {"intra": AimPicker("intra"), "inter": AimPicker("inter")}
        self.goals, self.advanced, sharing = GoalPicker(), AdvancedPicker(), SharingPicker()
        self.rules = RulePicker(self._shown_rules, self.goals.preferences_in_words)
        shape, self._for_tasks = ShapePicker(), [BalancePicker(), sharing]
        self._by_part = {"preset": self.goals, "shape": shape, **aims}
        self._latest: Picker = self.rules
        """The picker that was changed last. It is marked for a refusal that names no part."""
        self._all_pickers = [
            self.goals,
            shape,
            *self._for_tasks,
            *aims.values(),
            self.rules,
            self.advanced,
        ]
        self._pickers: list[Picker] = []
        """The pickers that apply to this library."""
        for picker in self._all_pickers:
            for signal in (picker.changed, picker.typed):
                signal.connect(partial(self._note_latest, picker))
            picker.changed.connect(self.change)
            picker.typed.connect(partial(self.change, pause=_MS_AFTER_A_KEY))
        self.goals.refused.connect(self._refuse_goal)
        self.compose_requested.connect(self._emit_requested)
        sharing.other_checks_requested.connect(partial(self.rules.ask_for_rule, Checks))
        self.advanced.blend_requested.connect(lambda part: aims[part].blend())
        self.advanced.toggle.clicked.connect(
            lambda: QTimer.singleShot(0, self, self._show_advanced)
        )
        self._lay_out()

    def recipe(self) -> Recipe:
        assert self._shown
        old = self._shown.recipe
        new = replace(old, **self._changes)
        return new if new == old or only_reorders(old, new) else replace(new, shuffle=0)

    @property
    def is_met(self) -> bool:
        """Whether the result on show answers all that the controls ask for."""
        return self.refusal.isHidden() and not self.goals.waiting

    def display(self, composition: Composition) -> None:
        old, self._shown = self._shown, composition
        library = composition.library
        for picker in self._all_pickers:
            picker.composition = composition
            if not old or old.parsed is not composition.parsed:
                picker.broken = ()
        if is_new := old is None or old.library is not library:
            is_music = library.domain is not TASKS
            self._pickers = [
                p for p in self._all_pickers if not (is_music and p in self._for_tasks)
            ]
            self._filling = True
            for picker in self._pickers:
                picker.offer(library)
            self._filling = False
            for picker in self._for_tasks:
                picker.setVisible(not is_music)
            self._layout.setSpacing(13 if is_music else 7)  # tasks have more to fit in
        if is_new or (old and old.recipe != composition.recipe):
            self.forget_changes()
            if self.goals.waiting:
                self._emit_requested(composition.recipe)
        else:
            self._fill()

    def show_broken(self, rules: Sequence[BrokenRule]) -> None:
        for picker in self._all_pickers:
            picker.broken = rules
        self._fill()

    def change(self, fields: dict[str, Any], pause: int = _MS_AFTER_A_CLICK) -> None:
        """Change fields of the recipe, and compose unless more changes follow within the pause."""
        if self._filling:
            return
        self.touched.emit()
        self._changes |= fields
        if fields.keys() & {"intra", "inter"}:
            self.goals.waiting = ""
        self._show_refusal(None)
        self.pause.start(pause)
        self._fill()

    def forget_changes(self) -> None:
        self.pause.stop()
        self._changes = {}
        self._show_refusal(None)
        self._fill()

    def start_afresh(self) -> None:
        """Forget the changes, and also any goal that waits for measuring."""
        self.goals.waiting = ""
        self.forget_changes()

    def compose(self) -> None:
        if recipe := self._recipe_or_refuse():
            self.compose_requested.emit(replace(recipe, shuffle=0))

    def shuffle(self) -> None:
        if recipe := self._recipe_or_refuse():
            self.shuffle_requested.emit(recipe)

    def flush(self) -> None:
        """Request any pending change now, without waiting for the pause to end."""
        if self.pause.isActive():
            self._on_pause()

    def refuse(self, error: RecipeError) -> None:
        self._show_refusal(error)
        self.refused.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.flush()
        else:
            super().keyPressEvent(event)

    def _lay_out(self) -> None:
        page = QWidget()
        page.setObjectName("recipe")
        self._layout = layout = QVBoxLayout(page)
        layout.setContentsMargins(12, 9, 12, 2)
        for picker in self._all_pickers:
            layout.addWidget(picker)
        layout.addStretch()
        self.setWidget(page)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMinimumWidth(self.fontMetrics().horizontalAdvance("0" * _WIDTH_IN_DIGITS))

    def _show_advanced(self) -> None:
        self.ensureWidgetVisible(self.advanced, 0, 8)

    def _shown_rules(self) -> list[RuleText]:
        return [rule for picker in self._pickers for rule in picker.shown_rules()]

    def _fill(self) -> None:
        if not self._shown:
            return
        self._filling = True
        try:
            with suppress(RecipeError):  # lengths or workers that are still being typed
                recipe = self.recipe()
                for picker in self._pickers:
                    picker.display(recipe)
        finally:
            self._filling = False

    def _emit_requested(self, recipe: Recipe) -> None:
        if goal := self.goals.waiting:
            wanted = replace(recipe, preset=goal, intra=None, inter=None, prefer=())
            self.recipe_requested.emit(wanted)
            self.refused.emit()
        else:
            self.recipe_requested.emit(recipe)

    def _refuse_goal(self, error: RecipeError) -> None:
        self._fill()
        with suppress(RecipeError):
            self._emit_requested(self.recipe())
        self.refuse(error)

    def _on_pause(self) -> None:
        if (recipe := self._recipe_or_refuse()) and self._shown and recipe != self._shown.recipe:
            self.compose_requested.emit(recipe)

    def _recipe_or_refuse(self) -> Recipe | None:
        self.pause.stop()
        self._show_refusal(None)
        try:
            return self.recipe()
        except RecipeError as error:
            self.refuse(error)
            return None

    def _show_refusal(self, error: RecipeError | None) -> None:
        if error:
            self.refusal.show_error(
                f"{error} The last result stays on show.", offers=[self._take_back]
            )
        elif self.refusal.isHidden():
            return
        self.refusal.setVisible(error is not None)
        for picker in self._all_pickers:
            picker.mark_refused(
                error is not None and picker is self._by_part.get(error.part, self._latest)
            )

    def _note_latest(self, picker: Picker, _fields: object) -> None:
        if not self._filling:
            self._latest = picker
