"""The controls for the sessions' length: a time, a count, or a list of counts."""

import math
from enum import Enum, auto

import numpy as np
from PySide6.QtWidgets import QLineEdit

from seqdiv_gui.model.library.domain import MUSIC
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.parsing.numbers import seconds
from seqdiv_gui.model.recipe.recipe import Recipe
from seqdiv_gui.model.recipe.shape import DEFAULT_LENGTH
from seqdiv_gui.model.rules.minutes import Minutes, durations_of
from seqdiv_gui.model.rules.total import Total
from seqdiv_gui.ui.recipe.controls import Field, Picker, RuleText
from seqdiv_gui.ui.widgets.chips import Segments
from seqdiv_gui.ui.widgets.controls import Amount, Count, flush_row

_MOST_LENGTHS_TO_WRITE = 2000
_USUAL_MINUTES, _MOST_MINUTES = 90, 999_999


class Mode(Enum):
    TIME = auto()
    """For music the time of the whole sequence, and for tasks the most that a batch may take."""
    COUNT = auto()
    EACH = auto()


class ShapePicker(Picker):
    def __init__(self) -> None:
        super().__init__()
        self._modes = Segments({Mode.TIME: "Minutes", Mode.COUNT: "", Mode.EACH: "Each its own"})
        self._k, self._l, self._minutes = Count(""), Count(""), Amount("", _MOST_MINUTES)
        self._minutes.setMinimum(0.01)
        self._lengths = QLineEdit(placeholderText="8, 12, 10")
        self._fields = {box: Field(box) for box in (self._minutes, self._l, self._k, self._lengths)}
        self.body.addWidget(self._modes)
        self.body.addLayout(row := flush_row())
        for field in self._fields.values():
            row.addWidget(field, 1)
        self._modes.chosen.connect(self._switch_to)
        for box in (self._k, self._l):
            box.setSpecialValueText("Auto")
        self._k.valueChanged.connect(lambda k: self.typed.emit({"k": k or None}))
        self._l.valueChanged.connect(lambda l: self.typed.emit({"l": l or None}))
        self._minutes.valueChanged.connect(
            lambda minutes: self.typed.emit(self._time_fields(minutes))
        )
        self._lengths.textEdited.connect(lambda text: self.typed.emit({"lengths": text}))

    def offer(self, library: Library) -> None:
        super().offer(library)
        item, session, is_music = library.domain.item, library.domain.session, self._is_music
        self.heading.setText("Length" if is_music else "Batch size")
        self._modes.buttons[Mode.COUNT].setText(item.many.title())
        by_time = self._modes.buttons[Mode.TIME]
        by_time.setEnabled(durations_of(library) is not None)
        by_time.setToolTip("" if by_time.isEnabled() else f"No {item} here says how long it takes")
        captions = (
            "Minutes in all" if is_music else "Minutes, at most",
            f"{item.many.title()} in each (l)",
            f"{session.many.title()} (k)",
            f"{item.many.title()} in each {session}",
        )
        for field, caption in zip(self._fields.values(), captions, strict=True):
            field.set_caption(caption)
        self._l.setToolTip(f"On Auto (0), every {item} is used.")
        self._k.setToolTip(f"On Auto (0), as many as the minutes or all the {item.many} fill.")

    def display(self, recipe: Recipe) -> None:
        super().display(recipe)
        minutes = self._shown_minutes()
        mode = Mode.EACH if recipe.lengths else Mode.TIME if minutes else Mode.COUNT
        self._modes.display(mode)
        can_be_listed = len(self.composition.sessions) <= _MOST_LENGTHS_TO_WRITE
        self._modes.buttons[Mode.EACH].setEnabled(can_be_listed or mode is Mode.EACH)
        self._k.show_value(recipe.k or 0)
        self._l.show_value(recipe.l or 0)
        self._minutes.show_value(minutes or self._minutes.value())
        lengths = list(map(str, recipe.lengths or ()))
        if self._lengths.text().replace(",", " ").split() != lengths:
            self._lengths.setText(", ".join(lengths))
        shown = {Mode.TIME: self._minutes, Mode.COUNT: self._l, Mode.EACH: self._lengths}[mode]
        for box, field in self._fields.items():
            field.setVisible(box is shown or (box is self._k and mode is not Mode.EACH))

    def shown_rules(self) -> list[RuleText]:
        if self._modes.value is not Mode.TIME:
            return []
        if self._is_music:
            return [(Minutes, text) for text in self.recipe.texts_of(Minutes)]
        return [(Total, self._time_limit())]

    @property
    def _is_music(self) -> bool:
        return self.library.domain is MUSIC

    def _time_limit(self) -> str:
        """Return the recipe's total that limits a batch's time, if it has one and no count."""
        durations, totals = durations_of(self.library), self.recipe.texts_of(Total)
        limits = (text for text in totals if durations and text.startswith(f"{durations.name}=.."))
        return "" if self.recipe.l or self.recipe.lengths else next(limits, "")

    def _shown_minutes(self) -> float:
        if self._is_music:
            return self.recipe.minutes or 0
        return float(np.nan_to_num(seconds(self._time_limit().rpartition("..")[2]))) / 60

    def _time_fields(self, minutes: float | None) -> dict[str, object]:
        """Return the fields that set the time, or that take it away."""
        if self._is_music:
            return {"minutes": minutes}
        durations, old = durations_of(self.library), self._time_limit()
        totals = [text for text in self.recipe.texts_of(Total) if text != old]
        if durations and minutes:
            totals.append(f"{durations.name}=..{minutes:g} min")
        return Total.fields(totals)

    def _switch_to(self, mode: Mode) -> None:
        """Switch to another mode, with values that are close to the present result."""
        lengths = self.composition.solution.lengths.tolist() or [DEFAULT_LENGTH]
        fields = self._time_fields(None) | {"k": None, "l": None, "lengths": None}
        box: Amount | Count | QLineEdit
        if mode is Mode.TIME:
            box, fields = self._minutes, fields | self._time_fields(self._initial_minutes())
        elif mode is Mode.COUNT:
            box, k = self._l, len(lengths) if self._is_music else None
            fields |= {"k": k, "l": sum(lengths) // len(lengths)}
        else:
            box, fields = self._lengths, fields | {"lengths": lengths}
        self.change(**fields)
        box.setFocus()
        box.selectAll()

    def _initial_minutes(self) -> int:
        durations, solution = durations_of(self.library), self.composition.solution
        assert durations
        minutes = np.nan_to_num(durations.numbers) / 60
        if self._is_music:
            return max(min(int(minutes[self.composition.pool].sum() / 2), _USUAL_MINUTES), 1)
        usual = minutes[solution.items].sum() / max(len(solution), 1)
        return math.ceil(float(max(usual, minutes.max())))
