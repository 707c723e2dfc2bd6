"""The whole recipe, the Compose button, and the notes on the result."""

from contextlib import suppress
from dataclasses import replace

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QFrame, QPlainTextEdit, QPushButton, QSizePolicy, QVBoxLayout, QWidget

from seqdiv_gui.engine.problem import Goal
from seqdiv_gui.errors import RecipeError
from seqdiv_gui.model.composition import Composition
from seqdiv_gui.model.recipe import Recipe, parse_aim
from seqdiv_gui.ui.recipe.aim_picker import AimPicker
from seqdiv_gui.ui.recipe.shape_picker import ShapePicker
from seqdiv_gui.ui.widgets import label


class RecipePanel(QWidget):
    compose_requested = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._shown: Composition | None = None
        self._intra = AimPicker("Intra", {Goal.MIN: "Similar", Goal.MAX: "Varied"})
        self._inter = AimPicker("Inter", {Goal.MIN: "Smooth", Goal.MAX: "Contrasting"})
        self._shape = ShapePicker()
        self._pickers: dict[str, AimPicker | ShapePicker] = {
            "intra": self._intra,
            "inter": self._inter,
            "shape": self._shape,
        }
        button = QPushButton("Compose", default=True)
        button.setMinimumHeight(36)
        button.clicked.connect(self.compose_requested)
        self._pending = label("Compose to see this recipe.", faint=True, wrap=False)
        self._explanation = label()
        self._explanation.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._notes_heading = label(bold=True)
        self._notes = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self._notes.setFrameShape(QFrame.Shape.NoFrame)
        self._notes.viewport().setAutoFillBackground(False)
        self._notes.setAccessibleName("Notes")
        self._notes.setMinimumHeight(30)

        layout = QVBoxLayout(self)
        for picker in self._pickers.values():
            picker.changed.connect(self._on_change)
            layout.addWidget(picker)
            layout.addSpacing(12)
        layout.addWidget(button)
        layout.addWidget(self._pending, alignment=Qt.AlignmentFlag.AlignHCenter)
        layout.addSpacing(6)
        layout.addWidget(self._explanation)
        layout.addSpacing(6)
        layout.addWidget(self._notes_heading)
        layout.addWidget(self._notes, 1)
        layout.addStretch()

    def recipe(self) -> Recipe:
        return replace(self._shape.shape(), intra=self._intra.aim(), inter=self._inter.aim())

    def display(self, composition: Composition) -> None:
        old, self._shown = self._shown, composition
        library, recipe = composition.library, composition.recipe
        self._explanation.setText("\n\n".join(s.text for s in composition.explanation.values()))
        if old is None or old.library is not library:
            self._intra.offer(library, f"Within a {library.domain.session}")
            self._inter.offer(library, f"Between {library.domain.session.many}")
            self._shape.offer(library.domain)
        elif old.recipe == recipe:
            return  # an edit, which must not reset what the user is choosing
        self._intra.set_aim(parse_aim(recipe.intra, "intra"))
        self._inter.set_aim(parse_aim(recipe.inter, "inter"))
        self._shape.set_shape(recipe)
        self._on_change()

        self._notes_heading.setText(f"Notes ({len(composition.warnings):,})")
        self._notes.setPlainText("\n\n".join(composition.warnings))
        for widget in (self._notes_heading, self._notes):
            widget.setVisible(bool(composition.warnings))

    def refuse(self, error: RecipeError) -> None:
        self._pickers.get(error.part, self._shape).notice.warn(str(error))
        self._pending.hide()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.compose_requested.emit()
        else:
            super().keyPressEvent(event)

    def _on_change(self) -> None:
        for picker in self._pickers.values():
            picker.notice.hide()
        pending = True
        with suppress(RecipeError):  # lengths that are still being typed
            pending = self._shown is None or self.recipe() != self._shown.recipe
        self._pending.setVisible(pending)
