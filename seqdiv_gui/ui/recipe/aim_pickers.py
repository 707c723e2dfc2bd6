"""The controls that choose the aims: one column each, a preset for both, or a blend."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Literal

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QStandardItemModel
from PySide6.QtWidgets import (
    QButtonGroup,
    QFormLayout,
    QHBoxLayout,
    QRadioButton,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from seqdiv_gui.engine.problem import Goal, Trend
from seqdiv_gui.errors import ColumnError, RecipeError
from seqdiv_gui.model.library.columns import NumberColumn, Role
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.library.overrides import MEASURABLE, roles_without_a_column, unmeasured
from seqdiv_gui.model.recipe.objectives import parse_aim, split_aim
from seqdiv_gui.model.recipe.presets import OFF, PRESETS, Preset
from seqdiv_gui.model.recipe.recipe import Recipe
from seqdiv_gui.ui.recipe.controls import Picker
from seqdiv_gui.ui.widgets.controls import Amount, Combo, Dialog, flush_column, label
from seqdiv_gui.util.text import shortened

WORDS: dict[str, dict[Goal | Trend, str]] = {
    "intra": {Goal.MIN: "Similar", Goal.MAX: "Varied"},
    "inter": {
        Goal.MIN: "Smooth",
        Goal.MAX: "Contrasting",
        Trend.RISE: "Rising",
        Trend.FALL: "Falling",
        Trend.PEAK: "Peaking",
    },
}


class AimPicker(Picker):
    def __init__(self, part: Literal["intra", "inter"]) -> None:
        super().__init__()
        self._part: Literal["intra", "inter"] = part
        self._heading = label(bold=True)
        self._column = Combo(f"{part.title()} column")
        self._column.activated.connect(self._on_change)

        self._goals = {goal: QRadioButton(f"{WORDS[part][goal]} ({goal})") for goal in Goal}
        self._goals[Goal.MIN].setChecked(True)
        group, toggles = QButtonGroup(self), QHBoxLayout()
        for button in self._goals.values():
            group.addButton(button)
            toggles.addWidget(button)
        # As wide in every picker, so that the buttons of two line up.
        self._goals[Goal.MIN].setMinimumWidth(self.fontMetrics().averageCharWidth() * 17)
        toggles.addStretch()
        # Shown only for a recipe that has a curve, so that the toggles do not misreport it.
        self._curve, self._trend = QRadioButton(), Trend.RISE
        self._curve.hide()
        group.addButton(self._curve)
        group.buttonClicked.connect(self._on_change)

        column = flush_column(self, self._heading, self._column)
        column.addLayout(toggles)
        column.addWidget(self._curve)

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
        for role in roles_without_a_column(library):  # choosing one brings the offer to measure
            self._column.addItem(f"{role}  (no values)", str(role))

    def display(self, recipe: Recipe) -> None:
        aim = split_aim(getattr(recipe, self._part))
        for button in self._goals.values():
            button.setEnabled(aim is not None)
        self._curve.setVisible(aim is not None and isinstance(aim[0], Trend))
        if aim is None:
            if self._curve.isChecked():
                self._goals[Goal.MIN].setChecked(True)
            self._column.choose("")
            return
        goal, columns = aim
        if isinstance(goal, Trend):
            self._trend = goal
            self._curve.setText(f"{WORDS[self._part][goal]} ({goal})")
        (self._curve if isinstance(goal, Trend) else self._goals[goal]).setChecked(True)
        if self.library.has_column(columns):
            self._column.choose(self.library.column(columns).name)
        elif columns in MEASURABLE:
            self._column.choose(columns)
        else:
            weights = self._weights(columns).items()
            text = " + ".join(name if w == 1 else f"{w:g} × {name}" for name, w in weights)
            self._column.choose(columns, text)

    def blend(self) -> None:
        chosen = self._column.currentData()
        weights = {}
        with suppress(ColumnError, RecipeError):  # it is off, or yet to be measured
            weights = self._weights(chosen)
        if columns := ask_for_blend(self, self._heading.text(), self.library, weights):
            self._aim_at(columns)

    def _weights(self, columns: str) -> dict[str, float]:
        aim = parse_aim(Goal.MIN, columns, self.library)
        names = (column.name for column in aim.columns)
        return dict(zip(names, aim.weights or [1], strict=True))

    def _on_change(self) -> None:
        self._aim_at(self._column.currentData())

    def _aim_at(self, columns: str) -> None:
        goal = next((g for g, button in self._goals.items() if button.isChecked()), self._trend)
        if isinstance(goal, Trend) and not self._can_curve(columns):
            goal = Goal.MIN
        self.change(**{self._part: f"{goal}:{columns}" if columns else OFF})

    def _can_curve(self, columns: str) -> bool:
        if self.library.has_column(columns):
            return isinstance(self.library.column(columns), NumberColumn)
        return columns in (Role.TEMPO, Role.LOUDNESS, Role.ENERGY)  # yet to be measured


class PresetPicker(Picker):
    wished = Signal(str)
    """A preset that the library cannot serve as it is."""

    def __init__(self) -> None:
        super().__init__()
        self._presets = Combo("Preset")
        self._known: dict[str, dict[str, object]] = {}
        self._presets.setPlaceholderText("Choose a preset…")
        self._presets.activated.connect(self._choose)
        self.setFocusProxy(self._presets)
        flush_column(self, label("Preset", bold=True), self._presets)

    def offer(self, library: Library) -> None:
        super().offer(library)
        self._known = {}
        presets = [preset for preset in PRESETS.values() if preset.domain is library.domain]
        self._presets.offer((_preset_text(preset, library), preset.name) for preset in presets)
        for index, preset in enumerate(presets):
            self._presets.setItemData(index, _preset_meaning(preset), Qt.ItemDataRole.ToolTipRole)

    def display(self, recipe: Recipe) -> None:
        self._presets.setCurrentIndex(-1)
        for index in range(self._presets.count()):
            with suppress(RecipeError):
                fields = self._fields(self._presets.itemData(index))
                is_the_one = all(getattr(recipe, name) == value for name, value in fields.items())
                # Without any aim, several presets are the same, and none is worth naming.
                if is_the_one and (recipe.preset or (recipe.intra, recipe.inter) != (OFF, OFF)):
                    self._presets.setCurrentIndex(index)

    def _fields(self, name: str) -> dict[str, object]:
        if name not in self._known:
            self._known[name] = dict(PRESETS[name].fields(self.library))
        return self._known[name]

    def _choose(self) -> None:
        name = self._presets.currentData()
        try:
            fields = self._fields(name)
        except RecipeError as error:
            self.wished.emit(name)
            self.refused.emit(error)
            return
        if notes := PRESETS[name].notes(self.library):
            self.wished.emit(name)
            self.refused.emit(RecipeError(" ".join(notes), "preset"))
        else:
            self.change(**fields)


def _preset_text(preset: Preset, library: Library) -> str:
    return f"{preset.title} (needs {lack})" if (lack := preset.lacks(library)) else preset.title


def _preset_meaning(preset: Preset) -> str:
    (within, first), (between, second), session = preset.intra, preset.inter, preset.domain.session
    prefers = f", from the {preset.prefers} songs" if preset.prefers else ""
    return (
        f"{WORDS['intra'][within]} in {first[0]} within a {session},"
        f" and {WORDS['inter'][between].lower()} in {second[0]} between {session.many}{prefers}"
    )


def ask_for_blend(
    parent: QWidget, title: str, library: Library, weights: Mapping[str, float]
) -> str | None:
    """As a recipe writes it."""
    dialog, page = Dialog(parent, title), QWidget()
    form, boxes = QFormLayout(page), dict[str, Amount]()

    def chosen() -> dict[str, float]:
        return {name: box.value() for name, box in boxes.items() if box.value()}

    for column in library.dimensions:
        if not column.missing.all():
            box = boxes[column.name] = Amount(f"Weight of {column.name}", 1000)
            box.setSpecialValueText("Not used")
            box.setValue(weights.get(column.name, 0))
            box.valueChanged.connect(lambda: dialog.ok.setEnabled(bool(chosen())))
            form.addRow(label(shortened(column.name, 32), wrap=False), box)
    scroll = QScrollArea(widgetResizable=True)
    scroll.setWidget(page)
    layout = QVBoxLayout(dialog)
    layout.addWidget(
        label("Give a weight to each column that should count. Their units do not matter.")
    )
    layout.addWidget(scroll)
    layout.addWidget(dialog.buttons)
    dialog.ok.setEnabled(bool(weights))
    dialog.resize(380, min(page.sizeHint().height() + 110, 520))
    if not dialog.ask():
        return None
    if len(blend := chosen()) == 1:
        return next(iter(blend))
    return ",".join(f"{name}={weight:g}" for name, weight in blend.items())
