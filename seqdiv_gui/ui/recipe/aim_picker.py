"""The controls that choose one aim: a column or a blend, and its goal or curve."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Literal

from PySide6.QtGui import QStandardItemModel
from PySide6.QtWidgets import QFormLayout, QScrollArea, QVBoxLayout, QWidget

from seqdiv_gui.engine.problem import Goal, Trend
from seqdiv_gui.errors import ColumnError, RecipeError
from seqdiv_gui.model.library.columns import NumberColumn, Role
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.library.overrides import MEASURABLE, stand_in_source
from seqdiv_gui.model.recipe.objectives import parse_aim, split_aim
from seqdiv_gui.model.recipe.presets import OFF
from seqdiv_gui.model.recipe.recipe import Recipe
from seqdiv_gui.ui.recipe.controls import WORDS, Picker
from seqdiv_gui.ui.state.choices import choices_for
from seqdiv_gui.ui.widgets.chips import Segments
from seqdiv_gui.ui.widgets.controls import Amount, Combo, Dialog, label
from seqdiv_gui.ui.widgets.icons import icon
from seqdiv_gui.util.text import one_line, shortened

_CURVES = {Trend.RISE: "trending-up", Trend.PEAK: "mountain", Trend.FALL: "trending-down"}


class AimPicker(Picker):
    def __init__(self, part: Literal["intra", "inter"]) -> None:
        super().__init__()
        self._part: Literal["intra", "inter"] = part
        self._goal: Goal | Trend = Goal.MIN
        self.aside.setText(part.title())
        self._column = Combo(f"{part.title()} column")
        self._column.activated.connect(lambda: self._aim_at(self._column.currentData()))
        self._goals = Segments({goal: f"{WORDS[part][goal]} ({goal})" for goal in Goal})
        self._curves = Segments({trend: f" {WORDS['inter'][trend]}" for trend in _CURVES})
        for trend, name in _CURVES.items():
            self._curves.buttons[trend].setIcon(icon(name))
        for widget in (self._column, self._goals, self._curves):
            self.body.addWidget(widget)
        self._curves.setVisible(part == "inter")
        self._goals.chosen.connect(self._choose_goal)
        self._curves.chosen.connect(self._choose_goal)

    def offer(self, library: Library) -> None:
        super().offer(library)
        session = library.domain.session
        is_intra = self._part == "intra"
        self.heading.setText(f"Within a {session}" if is_intra else f"Between {session.many}")
        self._column.offer([("Off", "")])
        choices = self._column.model()
        assert isinstance(choices, QStandardItemModel)
        for name, missing, is_usable in choices_for(library).aims:
            gaps = "no values" if missing == len(library) else f"{missing:,} missing"
            self._column.addItem(one_line(name) + f"  ({gaps})" * bool(missing), name)
            choices.item(choices.rowCount() - 1).setEnabled(is_usable)

    def display(self, recipe: Recipe) -> None:
        aim = split_aim(getattr(recipe, self._part))
        self._goal, columns = aim or (Goal.MIN, "")
        self._goals.setEnabled(aim is not None)
        self._curves.setEnabled(aim is not None and self._can_curve(columns))
        self._curves.setToolTip("" if self._curves.isEnabled() else "A curve needs a number")
        for segments in (self._goals, self._curves):
            segments.display(aim and self._goal)
        if self.library.has_column(columns):
            self._column.choose(stand_in_source(self.library, self.library.column(columns)).name)
        elif not columns or columns in MEASURABLE:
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
        if columns := ask_for_blend(self, self.heading.text(), self.library, weights):
            self._aim_at(columns)

    def _weights(self, columns: str) -> dict[str, float]:
        aim = parse_aim(Goal.MIN, columns, self.library)
        names = (column.name for column in aim.columns)
        return dict(zip(names, aim.weights or [1], strict=True))

    def _choose_goal(self, goal: Goal | Trend) -> None:
        self._goal = goal
        self._aim_at(self._column.currentData())

    def _aim_at(self, columns: str) -> None:
        goal = self._goal
        if isinstance(goal, Trend) and not self._can_curve(columns):
            goal = Goal.MIN
        self.change(**{self._part: f"{goal}:{columns}" if columns else OFF})

    def _can_curve(self, columns: str) -> bool:
        if self.library.has_column(columns):
            return isinstance(self.library.column(columns), NumberColumn)
        return columns in (Role.TEMPO, Role.LOUDNESS, Role.ENERGY)  # yet to be measured


def ask_for_blend(
    parent: QWidget, title: str, library: Library, weights: Mapping[str, float]
) -> str | None:
    """Ask for the columns' weights, and return the blend as a recipe writes it."""
    dialog, page = Dialog(parent, title), QWidget()
    form, boxes = QFormLayout(page), dict[str, Amount]()

    def chosen() -> dict[str, float]:
        return {name: box.value() for name, box in boxes.items() if box.value()}

    for column in library.dimensions:
        if column in library.selectable:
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
