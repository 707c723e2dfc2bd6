"""Narrows the pool by filters and by taste, and says how many items remain."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHBoxLayout

from seqdiv_gui.model.composition import Composition
from seqdiv_gui.model.recipe import Recipe
from seqdiv_gui.model.taste import taste_name
from seqdiv_gui.model.words import Noun
from seqdiv_gui.ui.recipe.filter import FilterDialog
from seqdiv_gui.ui.recipe.picker import Picker
from seqdiv_gui.ui.recipe.rules import RuleList
from seqdiv_gui.ui.widgets import button, flush_column, label

_RATINGS = Noun("rating", "ratings")


class PoolPicker(Picker):
    taste_requested = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._heading, self._filters = label(bold=True), RuleList()
        self._taste = label(faint=True)
        self._filters.removed.connect(lambda left: self.change(where=left))
        buttons = QHBoxLayout()
        buttons.addWidget(button("Filter…", self.add_filter, "Leave some out, by any column"))
        buttons.addWidget(button("Taste…", self.taste_requested.emit, "Rate what you like"))
        layout = flush_column(self)
        layout.addWidget(self._heading)
        layout.addLayout(buttons)
        for widget in (self._filters, self._taste):
            layout.addWidget(widget)

    def display(self, recipe: Recipe) -> None:
        super().display(recipe)
        self._filters.display(recipe.where)
        ratings = len(self.library.ratings)
        prefers = (
            "; the highest go first" if recipe.pick == f"top:{taste_name(self.library)}" else ""
        )
        self._taste.setText(f"{_RATINGS.count(ratings)}{prefers}")
        self._taste.setVisible(ratings > 0)

    def count(self, composition: Composition) -> None:
        library = composition.library
        left, total = len(library) - sum(len(own.rows) for own in composition.skipped), len(library)
        part = f"{left:,} of " if left < total else ""
        self._heading.setText(f"From {part}{library.domain.item.count(total)}")

    def add_filter(self) -> None:
        if rule := FilterDialog(self, self.library, self.recipe.where).run():
            self.change(where=list(dict.fromkeys([*self.recipe.where, rule])))
