"""Chooses one aim: a column, and whether its score should be small or large."""

from typing import Literal

from PySide6.QtGui import QStandardItemModel
from PySide6.QtWidgets import QButtonGroup, QHBoxLayout, QRadioButton

from seqdiv_gui.engine.problem import Goal
from seqdiv_gui.model.amending import MEASURABLE, unmeasured
from seqdiv_gui.model.criteria import find_terms
from seqdiv_gui.model.library import Library
from seqdiv_gui.model.recipe import OFF, Aim, Recipe, parse_aim
from seqdiv_gui.ui.recipe.blend import ask_for_blend
from seqdiv_gui.ui.recipe.picker import Picker
from seqdiv_gui.ui.widgets import Combo, flush_column, label

WORDS = {
    "intra": {Goal.MIN: "Similar", Goal.MAX: "Varied"},
    "inter": {Goal.MIN: "Smooth", Goal.MAX: "Contrasting"},
}


class AimPicker(Picker):
    def __init__(self, part: Literal["intra", "inter"]) -> None:
        super().__init__()
        self._part: Literal["intra", "inter"] = part
        self._heading = label(bold=True)
        self._column = Combo(f"{part.title()} column")
        self._column.activated.connect(self._on_change)

        self._goals = {goal: QRadioButton(f"{word} ({goal})") for goal, word in WORDS[part].items()}
        self._goals[Goal.MIN].setChecked(True)
        group, toggles = QButtonGroup(self), QHBoxLayout()
        for button in self._goals.values():
            group.addButton(button)
            toggles.addWidget(button)
        # As wide in every picker, so that the buttons of two line up.
        self._goals[Goal.MIN].setMinimumWidth(self.fontMetrics().averageCharWidth() * 17)
        toggles.addStretch()
        group.buttonClicked.connect(self._on_change)

        flush_column(self, self._heading, self._column).addLayout(toggles)

    def offer(self, library: Library) -> None:
        super().offer(library)
        session = library.domain.session
        heading = f"Within a {session}" if self._part == "intra" else f"Between {session.many}"
        self._heading.setText(f"{heading} ({self._part.title()})")
        self._column.offer([("Off", "")])
        choices = self._column.model()
        assert isinstance(choices, QStandardItemModel)
        for column in library.dimensions:
            missing = int(column.missing.sum())
            gaps = "no values" if missing == len(library) else f"{missing:,} missing"
            self._column.addItem(
                f"{column.name}  ({gaps})" if missing else column.name, column.name
            )
            measurable = column.role in MEASURABLE and unmeasured(library, column.role).any()
            choices.item(choices.rowCount() - 1).setEnabled(
                missing < len(library) or bool(measurable)
            )

    def display(self, recipe: Recipe) -> None:
        aim = parse_aim(getattr(recipe, self._part), self._part)
        for button in self._goals.values():
            button.setEnabled(aim is not None)
        if aim is None:
            self._column.choose("")
            return
        self._goals[aim.goal].setChecked(True)
        if self.library.has_column(aim.columns):
            self._column.choose(self.library.column(aim.columns).name)
        else:
            weights = self._weights(aim.columns).items()
            text = " + ".join(name if w == 1 else f"{w:g} × {name}" for name, w in weights)
            self._column.choose(aim.columns, text)

    def blend(self) -> None:
        chosen = self._column.currentData()
        weights = self._weights(chosen) if chosen else {}
        if columns := ask_for_blend(self, self._heading.text(), self.library, weights):
            self._aim_at(columns)

    def _weights(self, columns: str) -> dict[str, float]:
        terms = find_terms(self.library, columns, self._part)
        return {column.name: weight or 1 for column, weight in terms}

    def _on_change(self) -> None:
        self._aim_at(self._column.currentData())

    def _aim_at(self, columns: str) -> None:
        goal = Goal.MIN if self._goals[Goal.MIN].isChecked() else Goal.MAX
        self.change(**{self._part: str(Aim(goal, columns)) if columns else OFF})
