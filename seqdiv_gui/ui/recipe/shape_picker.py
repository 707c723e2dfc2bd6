"""Chooses how many sessions there are, and how long."""

from PySide6.QtCore import Signal
from PySide6.QtGui import QValidator
from PySide6.QtWidgets import QCheckBox, QFormLayout, QLineEdit, QSpinBox, QWidget

from seqdiv_gui.model.recipe import Recipe, parse_lengths
from seqdiv_gui.model.words import Domain
from seqdiv_gui.ui.notice import Notice
from seqdiv_gui.ui.widgets import label


class _Count(QSpinBox):
    """A number, or Auto, which is 0 and also what an emptied box becomes."""

    def __init__(self) -> None:
        super().__init__(maximum=9_999_999)
        self.setSpecialValueText("Auto")

    def validate(self, text: str, position: int) -> tuple[QValidator.State, str, int]:
        if not text:
            return QValidator.State.Acceptable, text, position
        return super().validate(text, position)

    def valueFromText(self, text: str) -> int:
        return super().valueFromText(text) if text else 0


class ShapePicker(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.notice = Notice()
        self._k, self._l = _Count(), _Count()
        self._k_label, self._l_label = label(wrap=False), label(wrap=False)
        self._uneven = QCheckBox()
        self._lengths = QLineEdit(placeholderText="8, 12, 10")
        self._lengths.setAccessibleName("Lengths")

        form = QFormLayout(self)
        form.setContentsMargins(0, 0, 0, 0)
        form.addRow(label("Size", bold=True))
        for caption, box in ((self._k_label, self._k), (self._l_label, self._l)):
            caption.setBuddy(box)
            form.addRow(caption, box)
            box.valueChanged.connect(self.changed)
        for widget in (self._uneven, self._lengths, self.notice):
            form.addRow(widget)
        self._lengths.hide()
        self._lengths.textChanged.connect(self.changed)
        self._uneven.toggled.connect(self._on_uneven)

    def offer(self, domain: Domain) -> None:
        self._lengths.clear()
        self._k_label.setText(f"{domain.session.many.title()} (k)")
        self._l_label.setText(f"{domain.item.many.title()} in each (l)")
        self._uneven.setText(f"Set each {domain.session}’s length")
        for box in (self._k, self._l):
            box.setToolTip(f"With one of the two on Auto (0), every {domain.item} is used.")

    def shape(self) -> Recipe:
        """A recipe with nothing but the shape."""
        if self._uneven.isChecked():
            return Recipe(lengths=parse_lengths(self._lengths.text()))
        return Recipe(k=self._k.value() or None, l=self._l.value() or None)

    def set_shape(self, recipe: Recipe) -> None:
        if recipe.lengths:
            self._lengths.setText(", ".join(map(str, recipe.lengths)))
        else:
            self._k.setValue(recipe.k or 0)
            self._l.setValue(recipe.l or 0)
        self._uneven.setChecked(bool(recipe.lengths))

    def _on_uneven(self, uneven: bool) -> None:
        self._k.setEnabled(not uneven)
        self._l.setEnabled(not uneven)
        self._lengths.setVisible(uneven)
        if uneven and not self._lengths.text() and self._k.value() <= 20 and self._l.value():
            self._lengths.setText(", ".join([str(self._l.value())] * self._k.value()))
        self.changed.emit()
