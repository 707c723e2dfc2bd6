"""The dialog that blends several columns into one dimension."""

from collections.abc import Mapping

from PySide6.QtWidgets import QFormLayout, QScrollArea, QVBoxLayout, QWidget

from seqdiv_gui.model.library import Library
from seqdiv_gui.model.words import shortened
from seqdiv_gui.ui.spin_boxes import Amount
from seqdiv_gui.ui.widgets import Dialog, label


def ask_for_blend(
    parent: QWidget, title: str, library: Library, weights: Mapping[str, float]
) -> str | None:
    """As a recipe writes it."""
    dialog, page = Dialog(parent, title), QWidget()
    form, boxes = QFormLayout(page), dict[str, Amount]()

    def chosen() -> dict[str, float]:
        return {name: box.value() for name, box in boxes.items() if box.value()}

    for column in library.dimensions:
        if not column.missing.all():
            box = boxes[column.name] = Amount(f"Weight of {column.name}", 1000)
            box.setSpecialValueText("Not used")
            box.setValue(weights.get(column.name, 0))
            box.valueChanged.connect(lambda: dialog.ok.setEnabled(bool(chosen())))
            form.addRow(label(shortened(column.name, 32), wrap=False), box)
    scroll = QScrollArea(widgetResizable=True)
    scroll.setWidget(page)
    layout = QVBoxLayout(dialog)
    layout.addWidget(
        label("Give a weight to each column that should count. Their units do not matter.")
    )
    layout.addWidget(scroll)
    layout.addWidget(dialog.buttons)
    dialog.ok.setEnabled(bool(weights))
    dialog.resize(380, min(page.sizeHint().height() + 110, 520))
    if not dialog.ask():
        return None
    if len(own := chosen()) == 1:
        return next(iter(own))
    return ",".join(f"{name}={weight:g}" for name, weight in own.items())
