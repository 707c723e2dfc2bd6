"""The recipe's rarely needed controls, folded away under More."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QFormLayout,
    QHBoxLayout,
    QToolButton,
    QWidget,
)

from seqdiv_gui.engine.methods import METHODS
from seqdiv_gui.model.composing.recompose import method_changes
from seqdiv_gui.model.library.columns import NumberColumn, Role
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.recipe.recipe import Recipe
from seqdiv_gui.ui.recipe.controls import Picker, orders
from seqdiv_gui.ui.recipe.rule_picker import RulePicker
from seqdiv_gui.ui.widgets.controls import Amount, Combo, Count, button, flush_column

_PICKS = [("Automatic", ""), ("The best fit", "best"), ("A fair draw", "sample")]
_MISSING = [("Leave the item out", "skip"), ("Fill the gap", "fill")]


class AdvancedPicker(Picker):
    blend_requested = Signal(str)

    def __init__(self, uneven: QCheckBox) -> None:
        super().__init__()
        self.toggle = QToolButton(autoRaise=True)
        self.toggle.setCheckable(True)
        self.toggle.setText("More")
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
        self._rules = RulePicker()
        blends = QHBoxLayout()
        blends.addWidget(button("Within…", lambda: self.blend_requested.emit("intra")))
        blends.addWidget(button("Between…", lambda: self.blend_requested.emit("inter")))

        self._add("Order", self._order, "The order within each set")
        self._form.addRow(self._spacing)
        self._form.addRow(uneven)
        self._form.addRow("Blend", blends)
        self._add("Rules", self._rules.add, "What must hold, such as at most 2 for each artist")
        self._form.addRow(self._rules)
        self._add("Pick", self._pick, "Which items are used, where there are more than needed")
        self._add(
            "Missing", self._missing, "A gap is filled with the median, or a label of its own"
        )
        self._add("Method", self._method, "Compare, beside the plots, tries them side by side")
        self._add("Slack", self._slack, "How much of the best Intra may be given up for Inter")
        self._add("Seed", self._seed, "One seed always gives one answer")
        flush_column(self, self.toggle, self._page)
        self._unfold(False)

        self._order.activated.connect(lambda: self.change(order=self._order.currentData()))
        self._pick.activated.connect(lambda: self.change(pick=self._pick.currentData() or None))
        self._missing.activated.connect(lambda: self.change(missing=self._missing.currentData()))
        self._method.activated.connect(self._choose_method)
        self._spacing.clicked.connect(lambda on: self.change(spacing=on))
        self._slack.valueChanged.connect(lambda percent: self.change(slack=percent / 100))
        self._seed.valueChanged.connect(lambda seed: self.change(seed=seed))
        self._rules.changed.connect(self.changed)
        self._rules.refused.connect(self.refused)

    def offer(self, library: Library) -> None:
        super().offer(library)
        known = [column for column in library.columns if not column.missing.all()]
        self._order.offer(orders(known))
        numbers = (column.name for column in known if isinstance(column, NumberColumn))
        self._pick.offer([*_PICKS, *((f"Highest {name}", f"top:{name}") for name in numbers)])
        self._form.setRowVisible(self._spacing, library.by_role(Role.ARTIST) is not None)
        self._rules.offer(library)

    def display(self, recipe: Recipe) -> None:
        super().display(recipe)
        self._order.choose(recipe.order)
        self._spacing.setChecked(recipe.spacing)
        self._pick.choose(recipe.pick or "")
        self._missing.choose(recipe.missing)
        self._method.choose(recipe.method)
        if abs(self._slack.value() - 100 * recipe.slack) > 1e-9:
            self._slack.setValue(100 * recipe.slack)
        self._seed.show_value(recipe.seed)
        self._rules.display(recipe)

    def _choose_method(self) -> None:
        given = {"method": self._method.currentData()}
        self.change(**given, **method_changes(self.recipe, given))

    def _add(self, caption: str, field: QWidget, hint: str) -> None:
        field.setToolTip(hint)
        self._form.addRow(caption, field)

    def _unfold(self, unfolded: bool) -> None:
        self.toggle.setArrowType(Qt.ArrowType.DownArrow if unfolded else Qt.ArrowType.RightArrow)
        self._page.setVisible(unfolded)
