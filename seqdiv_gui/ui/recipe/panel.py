"""The whole recipe. After a change and a short pause, it asks to be composed."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QEvent, QObject, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QAbstractSpinBox,
    QFrame,
    QHBoxLayout,
    QLineEdit,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from seqdiv_gui.engine.methods import METHODS
from seqdiv_gui.errors import RecipeError
from seqdiv_gui.model.composing.recompose import only_reorders
from seqdiv_gui.model.composition.composition import Composition
from seqdiv_gui.model.recipe.recipe import Recipe
from seqdiv_gui.model.rules.balance import Balance
from seqdiv_gui.ui.recipe.advanced import AdvancedPicker
from seqdiv_gui.ui.recipe.aim_pickers import AimPicker, PresetPicker
from seqdiv_gui.ui.recipe.controls import Notes, Picker, RuleList
from seqdiv_gui.ui.recipe.pool_picker import PoolPicker
from seqdiv_gui.ui.recipe.shape_picker import ShapePicker
from seqdiv_gui.ui.widgets.controls import button, label
from seqdiv_gui.ui.widgets.notice import Notice
from seqdiv_gui.util.text import examples, shortened

_PAUSE_MS = 400


class RecipePanel(QScrollArea):
    touched = Signal()
    wished = Signal(object)
    """Every recipe that is asked for, even one that is then `refused`."""
    refused = Signal()
    compose_requested = Signal(object)
    shuffle_requested = Signal(object)

    def __init__(self) -> None:
        super().__init__(widgetResizable=True)
        self._shown: Composition | None = None
        self._changes: dict[str, Any] = {}
        """What the user has asked for and the composition does not yet have."""
        self._filling = False
        self.pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self.pause.timeout.connect(self._on_pause)

        aims, shape = {"intra": AimPicker("intra"), "inter": AimPicker("inter")}, ShapePicker()
        self.first = PresetPicker()
        self._above: dict[str, Picker] = {"preset": self.first, **aims, "shape": shape}
        self.pool, self.more = PoolPicker(), AdvancedPicker(shape.uneven)
        self._pickers = [*self._above.values(), self.pool, self.more]
        for picker in self._pickers:
            picker.changed.connect(self._on_change)
            picker.refused.connect(self.refuse)
        self.first.wished.connect(self._wish_for_preset)
        self.compose_requested.connect(self.wished)
        self.more.blend_requested.connect(lambda part: aims[part].blend())
        self.more.toggle.clicked.connect(lambda: QTimer.singleShot(0, self, self._show_more))
        self.notices = {part: Notice() for part in (*self._above, "options")}
        self._notes, self._balanced = Notes(), label()
        # Compare can set it, and it must not then be forgotten under More.
        self._method = RuleList(lambda method: f"Method: {METHODS[method].title}")
        self._method.removed.connect(lambda: self._on_change({"method": Recipe.method}))
        self._lay_out()
        for kind in (QAbstractSpinBox, QLineEdit):
            for field in self.findChildren(kind):
                field.installEventFilter(self)

    def recipe(self) -> Recipe:
        assert self._shown
        old = self._shown.recipe
        new = replace(old, **self._changes)
        return new if new == old or only_reorders(old, new) else replace(new, shuffle=0)

    def display(self, composition: Composition) -> None:
        old, self._shown = self._shown, composition
        library, recipe = composition.library, composition.recipe
        if is_new := old is None or old.library is not library:
            self._filling = True
            for picker in self._pickers:
                picker.offer(library)
            self._filling = False
        if is_new or (old and old.recipe != recipe):
            self.forget_changes()
        balanced = [shortened(rule.column.name) for rule in composition.parsed.rules_of(Balance)]
        self._balanced.setText(f"Balances {examples(balanced, most=8)}")
        self._balanced.setVisible(bool(balanced) and recipe.is_fair)
        if is_new or (old and (old.notes, old.skipped) != (composition.notes, composition.skipped)):
            self.pool.count(composition)
            self._notes.display(composition.notes + library.warnings)

    def forget_changes(self) -> None:
        self.pause.stop()
        self._changes = {}
        self._hide_notices()
        if self._shown:
            self._fill(self._shown.recipe)

    def compose(self) -> None:
        if recipe := self._checked():
            self.compose_requested.emit(replace(recipe, shuffle=0))

    def shuffle(self) -> None:
        if recipe := self._checked():
            self.shuffle_requested.emit(recipe)

    def hurry(self) -> None:
        if self.pause.isActive():
            self._on_pause()

    def refuse(self, error: RecipeError) -> None:
        notice = self.notices[error.part]
        notice.warn(str(error))
        self.refused.emit()
        QTimer.singleShot(0, self, lambda: self.ensureWidgetVisible(notice, 0, 0))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Undo is the document's, even while a field has the focus."""
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride:
            return any(
                map(event.matches, (QKeySequence.StandardKey.Undo, QKeySequence.StandardKey.Redo))
            )
        return super().eventFilter(watched, event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.hurry()
        else:
            super().keyPressEvent(event)

    def _lay_out(self) -> None:
        buttons = QHBoxLayout()
        for starter in (
            button("Compose", self.compose, "The best answer, around what is pinned and locked"),
            button("Shuffle", self.shuffle, "Another good answer"),
        ):
            starter.setMinimumHeight(32)
            buttons.addWidget(starter)
        page = QWidget()
        layout = QVBoxLayout(page)
        layout.setSpacing(11)
        for part, picker in self._above.items():
            layout.addWidget(picker)
            layout.addWidget(self.notices[part])
        layout.insertWidget(1, self._balanced)
        layout.addLayout(buttons)
        for widget in (self._method, self.notices["options"], self.pool, self.more):
            layout.addWidget(widget)
        layout.addWidget(self._notes, 1)
        layout.addStretch()
        self.setWidget(page)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        bar = self.verticalScrollBar().sizeHint().width()
        self.setMinimumWidth(page.minimumSizeHint().width() + bar)

    def _show_more(self) -> None:
        if page := self.widget():
            page.adjustSize()
        self.ensureWidgetVisible(self.more, 0, 8)

    def _fill(self, recipe: Recipe) -> None:
        self._filling = True
        self._method.display([recipe.method] * (recipe.method != Recipe.method))
        try:
            for picker in self._pickers:
                picker.display(recipe)
        finally:
            self._filling = False

    def _on_change(self, fields: dict[str, Any]) -> None:
        if self._filling:
            return
        self.touched.emit()
        self._changes |= fields
        self._hide_notices()
        self.pause.start()
        with suppress(RecipeError):  # lengths that are still being typed
            self._fill(self.recipe())

    def _wish_for_preset(self, name: str) -> None:
        with suppress(RecipeError):
            self.wished.emit(replace(self.recipe(), preset=name, intra=None, inter=None))

    def _on_pause(self) -> None:
        if (recipe := self._checked()) and self._shown and recipe != self._shown.recipe:
            self.compose_requested.emit(recipe)

    def _checked(self) -> Recipe | None:
        self.pause.stop()
        self._hide_notices()
        try:
            return self.recipe()
        except RecipeError as error:
            self.refuse(error)
            return None

    def _hide_notices(self) -> None:
        for notice in self.notices.values():
            notice.hide()
