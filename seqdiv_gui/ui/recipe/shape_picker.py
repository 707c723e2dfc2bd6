"""Chooses how many sessions there are, and how long."""

from PySide6.QtWidgets import QCheckBox, QFormLayout, QLineEdit

from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.recipe.recipe import Recipe
from seqdiv_gui.model.recipe.shape import DEFAULT_LENGTH
from seqdiv_gui.ui.recipe.controls import Picker
from seqdiv_gui.ui.widgets.controls import Count, label

_MOST_LENGTHS_TO_WRITE = 20


class ShapePicker(Picker):
    def __init__(self) -> None:
        super().__init__()
        self._k, self._l = Count(""), Count("")
        self._k_label, self._l_label = label(wrap=False), label(wrap=False)
        self.uneven = QCheckBox()
        """It is rarely needed, so it stands under More."""
        self._lengths = QLineEdit(placeholderText="8, 12, 10")
        self._lengths.setAccessibleName("Lengths")

        self._form = QFormLayout(self)
        self._form.setContentsMargins(0, 0, 0, 0)
        self._form.setVerticalSpacing(4)
        for caption, box in ((self._k_label, self._k), (self._l_label, self._l)):
            caption.setBuddy(box)
            box.setSpecialValueText("Auto")
            box.valueChanged.connect(self._on_change)
            self._form.addRow(caption, box)
        self._form.addRow("Lengths", self._lengths)
        self._lengths.textEdited.connect(self._on_change)
        self.uneven.clicked.connect(self._on_uneven)

    def offer(self, library: Library) -> None:
        item, session = library.domain.item, library.domain.session
        self._lengths.clear()
        self._k_label.setText(f"{session.many.title()} (k)")
        self._l_label.setText(f"{item.many.title()} in each (l)")
        self.uneven.setText(f"Set each {session}’s length")
        for caption, box in ((self._k_label, self._k), (self._l_label, self._l)):
            box.setAccessibleName(caption.text())
            box.setToolTip(f"With one of the two on Auto (0), every {item} is used.")

    def display(self, recipe: Recipe) -> None:
        if not recipe.lengths:
            self._k.show_value(recipe.k or 0)
            self._l.show_value(recipe.l or 0)
        elif self._lengths.text().replace(",", " ").split() != list(map(str, recipe.lengths)):
            self._lengths.setText(", ".join(map(str, recipe.lengths)))
        self.uneven.setChecked(uneven := bool(recipe.lengths))
        for field in (self._k, self._l, self._lengths):
            self._form.setRowVisible(field, uneven == (field is self._lengths))

    def _on_uneven(self, uneven: bool) -> None:
        if uneven:
            count = min(self._k.value() or 1, _MOST_LENGTHS_TO_WRITE)
            self._lengths.setText(", ".join([str(self._l.value() or DEFAULT_LENGTH)] * count))
        self._on_change()

    def _on_change(self) -> None:
        if self.uneven.isChecked():
            self.change(k=None, l=None, lengths=self._lengths.text())
        else:
            self.change(k=self._k.value() or None, l=self._l.value() or None, lengths=None)
