"""Chooses one aim: a column, and whether its score should be small or large."""

from PySide6.QtCore import Signal
from PySide6.QtGui import QStandardItem, QStandardItemModel
from PySide6.QtWidgets import (
    QButtonGroup,
    QComboBox,
    QHBoxLayout,
    QRadioButton,
    QVBoxLayout,
    QWidget,
)

from seqdiv_gui.engine.problem import Goal
from seqdiv_gui.model.library import Library
from seqdiv_gui.model.recipe import OFF, Aim
from seqdiv_gui.ui.notice import Notice
from seqdiv_gui.ui.widgets import label


class AimPicker(QWidget):
    changed = Signal()

    def __init__(self, score: str, words: dict[Goal, str]) -> None:
        super().__init__()
        self._score = score
        self._heading = label(bold=True)
        self.notice = Notice()
        self._choices = QStandardItemModel(self)
        self._column = QComboBox(maxVisibleItems=20, minimumContentsLength=12)
        self._column.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self._column.setModel(self._choices)
        self._column.setAccessibleName(f"{score} column")
        self._column.currentIndexChanged.connect(self._on_change)

        self._goals = {goal: QRadioButton(f"{word} ({goal})") for goal, word in words.items()}
        self._goals[Goal.MIN].setChecked(True)
        group, toggles = QButtonGroup(self), QHBoxLayout()
        for button in self._goals.values():
            group.addButton(button)
            toggles.addWidget(button)
        # As wide in every picker, so that the buttons of two line up.
        self._goals[Goal.MIN].setMinimumWidth(self.fontMetrics().averageCharWidth() * 18)
        toggles.addStretch()
        group.buttonToggled.connect(self._on_change)

        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self._heading)
        layout.addWidget(self._column)
        layout.addLayout(toggles)
        layout.addWidget(self.notice)

    def offer(self, library: Library, heading: str) -> None:
        self._heading.setText(f"{heading} ({self._score})")
        self._choices.clear()
        self._choices.appendRow(QStandardItem("Off"))
        for column in library.dimensions:
            missing = int(column.missing.sum())
            gaps = "no values" if missing == len(library) else f"{missing:,} missing"
            self._column.addItem(
                f"{column.name}  ({gaps})" if missing else column.name, column.name
            )
            self._choices.item(self._choices.rowCount() - 1).setEnabled(missing < len(library))

    def aim(self) -> str:
        name = self._column.currentData()
        goal = Goal.MIN if self._goals[Goal.MIN].isChecked() else Goal.MAX
        return OFF if name is None else str(Aim(goal, name))

    def set_aim(self, aim: Aim | None) -> None:
        self._column.setCurrentIndex(self._column.findData(aim.columns) if aim else 0)
        if aim:
            self._goals[aim.goal].setChecked(True)

    def _on_change(self) -> None:
        for button in self._goals.values():
            button.setEnabled(self._column.currentIndex() > 0)
        self.changed.emit()
