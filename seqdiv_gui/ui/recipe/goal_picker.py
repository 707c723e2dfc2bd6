"""The chips that choose a goal, which is a preset for both aims."""

from functools import partial
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QMenu

from seqdiv_gui.errors import RecipeError
from seqdiv_gui.model.library.domain import MUSIC
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.recipe.objectives import split_aim
from seqdiv_gui.model.recipe.presets import OFF, PRESETS, Preset
from seqdiv_gui.model.recipe.recipe import Recipe
from seqdiv_gui.ui.recipe.controls import WORDS, Picker
from seqdiv_gui.ui.state.choices import choices_for
from seqdiv_gui.ui.widgets.chips import Chip, Flow
from seqdiv_gui.ui.widgets.controls import action, popup_below

_CHIPS_FOR_MUSIC, _CHIPS_FOR_TASKS = 5, 1
"""How many goals get a chip. The others are in a menu."""


class GoalPicker(Picker):
    refused = Signal(object)
    """The `RecipeError` that says why the library cannot serve the chosen goal."""

    def __init__(self) -> None:
        super().__init__("Goal")
        self.waiting = ""
        """The name of a goal that was asked for, and that measuring may make possible."""
        self._chips: dict[str, Chip] = {}
        self._goals: dict[str, dict[str, Any] | RecipeError] = {}
        self._flow, self._menu = Flow(), QMenu(self, toolTipsVisible=True)
        self._others = Chip("More", self._show_others, "chevron-down")
        self._others.setAccessibleName("More goals")
        self.body.addWidget(self._flow)

    def offer(self, library: Library) -> None:
        super().offer(library)
        count = _CHIPS_FOR_MUSIC if library.domain is MUSIC else _CHIPS_FOR_TASKS
        self._goals = choices_for(library).goals
        presets = [PRESETS[name] for name in self._goals]
        if not (isinstance(self._goals.get(self.waiting), RecipeError) and self._can_wait):
            self.waiting = ""
        self._chips = {
            p.name: Chip(p.title, partial(self._choose, p.name)) for p in presets[:count]
        }
        for name, chip in self._chips.items():
            chip.set_hint(self._hint(PRESETS[name]))
        self._menu.clear()
        for preset in presets[count:]:
            entry = action(self._menu, preset.title, partial(self._choose, preset.name))
            entry.setToolTip(self._hint(preset))
            self._menu.addAction(entry)
        self._flow.set_chips([*self._chips.values(), self._others])
        self.setFocusProxy(self._flow.chips[0])

    def display(self, recipe: Recipe) -> None:
        super().display(recipe)
        chosen = self.waiting or next(filter(self._is_in_force, self._goals), "")
        for name, chip in self._chips.items():
            chip.setChecked(name == chosen)
        self._others.setChecked(is_other := bool(chosen) and chosen not in self._chips)
        self._others.set_caption(PRESETS[chosen].title if is_other else "More")
        self._flow.arrange()

    def preferences_in_words(self) -> str:
        """Return a goal's short name for the recipe's preferences, if they are that goal's."""
        for name, fields in self._goals.items():
            if isinstance(fields, dict) and fields["prefer"] == self.recipe.prefer != ():
                return PRESETS[name].preference_label
        return ""

    @property
    def _can_wait(self) -> bool:
        return choices_for(self.library).can_measure

    def _is_in_force(self, name: str) -> bool:
        recipe, fields = self.recipe, self._goals[name]
        # Without any aim, several presets are the same, and none is worth naming.
        if isinstance(fields, RecipeError) or not (
            recipe.preset or {recipe.intra, recipe.inter} - {OFF}
        ):
            return False
        return all(getattr(recipe, key) == value for key, value in fields.items())

    def _hint(self, preset: Preset) -> str:
        if isinstance(fields := self._goals[preset.name], RecipeError):
            return f"Needs {preset.lacks(self.library) or 'values that these songs lack'}"
        session = preset.domain.session
        wheres = {"intra": f"within a {session}", "inter": f"between {session.many}"}
        parts = [
            f"{WORDS[part][aim[0]]} {aim[1]} {where}"
            for part, where in wheres.items()
            if (aim := split_aim(fields[part]))
        ]
        parts += [f"From the {preset.preference_label} songs"] * bool(fields["prefer"])
        parts += ["Batches that are alike in labels and workload"] * preset.implies_rules
        return "\n".join(parts)

    def _choose(self, name: str) -> None:
        if isinstance(fields := self._goals[name], RecipeError):
            self.waiting = name * self._can_wait
            self.refused.emit(fields)
        else:
            self.change(**fields, unbalanced=())

    def _show_others(self) -> None:
        popup_below(self._menu, self._others)
