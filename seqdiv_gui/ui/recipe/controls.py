"""What the parts of the recipe panel share: their base class, and their wording."""

from collections.abc import Iterable, Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QApplication, QWidget

from seqdiv_gui.engine.problem import Goal, Trend
from seqdiv_gui.model.composition.composition import Composition
from seqdiv_gui.model.composition.validation import BrokenRule
from seqdiv_gui.model.library.columns import Column, Kind, NumberColumn
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.recipe.recipe import AS_COMPOSED, AS_IN_SOURCE, SHUFFLED, Recipe
from seqdiv_gui.model.rules.rule import Rule
from seqdiv_gui.ui.widgets.colours import AMBER, as_ink
from seqdiv_gui.ui.widgets.controls import ElidedLabel, flush_column, flush_row, label

WORDS: dict[str, dict[Goal | Trend, str]] = {
    "intra": {Goal.MIN: "Similar", Goal.MAX: "Varied"},
    "inter": {
        Goal.MIN: "Smooth",
        Goal.MAX: "Contrasting",
        Trend.RISE: "Rising",
        Trend.PEAK: "Peak",
        Trend.FALL: "Falling",
    },
}

RuleText = tuple[type[Rule], str]
"""One use of a rule in a recipe: its kind and its text."""


class Picker(QWidget):
    """A section of the recipe panel, under a heading.

    Its signals carry only the fields that the user changed, so the others stay as they are.
    """

    changed = Signal(object)
    typed = Signal(object)
    """Like `changed`, but more keys may follow."""

    def __init__(self, heading: str = "") -> None:
        super().__init__()
        self.library: Library
        self.recipe: Recipe
        self.composition: Composition
        """The result on show, whose recipe may be an older one."""
        self.broken: Sequence[BrokenRule] = ()
        self.heading, self.aside = label(heading, bold=True, wrap=False), ElidedLabel(faint=True)
        self.body = flush_column(self)
        self.body.addLayout(top := flush_row(self.heading))
        top.addWidget(self.aside, 1)

    def offer(self, library: Library) -> None:
        """Fill the controls with what this library allows."""
        self.library = library

    def display(self, recipe: Recipe) -> None:
        self.recipe = recipe

    def shown_rules(self) -> list[RuleText]:
        """Return the recipe's rules that these controls show, and that so need no chip."""
        return []

    def change(self, **fields: object) -> None:
        self.changed.emit(fields)

    def mark_refused(self, refused: bool) -> None:
        """Colour the heading while this section is the cause of a refusal."""
        colour = as_ink(QApplication.palette(), AMBER).name()
        self.heading.setStyleSheet(f"color: {colour}" * refused)


class Field(QWidget):
    """A control under its caption, which is also its accessible name."""

    def __init__(self, control: QWidget, caption: str = "") -> None:
        super().__init__()
        self.control, self._caption = control, ElidedLabel(faint=True)
        self._caption.setBuddy(control)
        flush_column(self, self._caption, control, spacing=1)
        self.set_caption(caption or control.accessibleName())

    def set_caption(self, text: str) -> None:
        self._caption.setText(text)
        self.control.setAccessibleName(text)


def orders(columns: Iterable[Column]) -> list[tuple[str, str]]:
    """Return the ways to order a session, each as its caption and its text in a recipe."""
    found = [
        ("As composed", AS_COMPOSED),
        ("Shuffled", SHUFFLED),
        ("As in the source", AS_IN_SOURCE),
    ]
    for column in columns:
        if isinstance(column, NumberColumn):
            found.append((f"By {column.name}, rising", f"up:{column.name}"))
            found.append((f"By {column.name}, falling", f"down:{column.name}"))
        elif column.kind is not Kind.VECTOR:
            found.append((f"By {column.name}", f"up:{column.name}"))
    return found
