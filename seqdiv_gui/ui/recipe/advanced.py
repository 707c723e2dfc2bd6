"""The recipe's rarely needed controls, folded away under Advanced."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QFormLayout, QHBoxLayout, QToolButton, QWidget

from seqdiv_gui.engine.methods import METHODS
from seqdiv_gui.model.composing.recompose import method_changes
from seqdiv_gui.model.library.columns import NumberColumn, Role
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.recipe.recipe import Recipe
from seqdiv_gui.ui.recipe.controls import Picker, orders
from seqdiv_gui.ui.widgets.controls import Amount, Combo, Count, button, label
from seqdiv_gui.ui.widgets.icons import icon
from seqdiv_gui.util.text import figure

_PICKS = [("Automatic", ""), ("The best fit", "best"), ("A fair draw", "sample")]
_MISSING = [("Leave the item out", "skip"), ("Fill the gap", "fill")]


class AdvancedPicker(Picker):
    blend_requested = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.heading.hide()
        self.aside.hide()
        self.body.setSpacing(0)
        self.toggle = QToolButton(autoRaise=True)
        self.toggle.setCheckable(True)
        self.toggle.setText("Advanced")
        self.toggle.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.toggle.toggled.connect(self._unfold)
        self._page = QWidget()
        self._form = QFormLayout(self._page)
        self._form.setContentsMargins(0, 0, 0, 0)
        self._form.setVerticalSpacing(4)

        self._order, self._pick = Combo("Order"), Combo("Pick")
        self._spacing = QCheckBox("Keep an artist’s songs apart")
        self._missing = Combo("Missing values", _MISSING)
        self._method = Combo("Method", ((method.title, name) for name, method in METHODS.items()))
        self._slack, self._seed = Amount("Slack", 100_000), Count("Seed")
        self._slack.setSuffix("%")
        self._scores = label()
        self._scores.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        blends = QHBoxLayout()
        blends.addWidget(button("Within…", lambda: self.blend_requested.emit("intra")))
        blends.addWidget(button("Between…", lambda: self.blend_requested.emit("inter")))

        self._add("Order", self._order, "The order within each set")
        self._form.addRow(self._spacing)
        self._form.addRow("Blend", blends)
        self._add("Pick", self._pick, "Which items are used, where there are more than needed")
        self._add(
            "Missing", self._missing, "A gap is filled with the median, or a label of its own"
        )
        self._add("Method", self._method, "Compare, above the plots, tries them side by side")
        self._add("Slack", self._slack, "How much of the best Intra may be given up for Inter")
        self._add("Seed", self._seed, "One seed always gives one answer")
        self._add("Scores", self._scores, "The paper’s sums of squares")
        self.body.addWidget(self.toggle)
        self.body.addWidget(self._page)
        self._unfold(False)

        self._order.activated.connect(lambda: self.change(order=self._order.currentData()))
        self._pick.activated.connect(lambda: self.change(pick=self._pick.currentData() or None))
        self._missing.activated.connect(lambda: self.change(missing=self._missing.currentData()))
        self._method.activated.connect(self._choose_method)
        self._spacing.clicked.connect(lambda on: self.change(spacing=on))
        self._slack.valueChanged.connect(lambda percent: self.typed.emit({"slack": percent / 100}))
        self._seed.valueChanged.connect(lambda seed: self.typed.emit({"seed": seed}))

    def offer(self, library: Library) -> None:
        super().offer(library)
        known = library.selectable
        self._order.offer(orders(known))
        numbers = (column.name for column in known if isinstance(column, NumberColumn))
        self._pick.offer([*_PICKS, *((f"Highest {name}", f"top:{name}") for name in numbers)])
        self._form.setRowVisible(self._spacing, library.by_role(Role.ARTIST) is not None)

    def display(self, recipe: Recipe) -> None:
        super().display(recipe)
        self._order.choose(recipe.order)
        self._spacing.setChecked(recipe.spacing)
        self._pick.choose(recipe.pick or "")
        self._missing.choose(recipe.missing)
        self._method.choose(recipe.method)
        self._slack.show_value(100 * recipe.slack)
        self._seed.show_value(recipe.seed)
        scores = {"Intra": self.composition.intra, "Inter": self.composition.inter}
        lines = [f"{name} {figure(score)}" for name, score in scores.items() if score is not None]
        self._scores.setText("\n".join(lines) or "None")

    def _choose_method(self) -> None:
        given = {"method": self._method.currentData()}
        self.change(**given, **method_changes(self.recipe, given))

    def _add(self, caption: str, field: QWidget, hint: str) -> None:
        field.setToolTip(hint)
        self._form.addRow(caption, field)

    def _unfold(self, unfolded: bool) -> None:
        self.toggle.setIcon(icon("chevron-down" if unfolded else "chevron-right"))
        self._page.setVisible(unfolded)
