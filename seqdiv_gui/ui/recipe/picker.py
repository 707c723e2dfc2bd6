"""What the parts of the recipe panel have in common."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from seqdiv_gui.model.library import Library
from seqdiv_gui.model.recipe import Recipe


class Picker(QWidget):
    """It tells only of the fields that the user changed, so the others stay exactly as they are."""

    changed = Signal(object)
    refused = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.library: Library
        self.recipe: Recipe

    def offer(self, library: Library) -> None:
        """Fill the controls with what this library allows."""
        self.library = library

    def display(self, recipe: Recipe) -> None:
        self.recipe = recipe

    def change(self, **fields: object) -> None:
        self.changed.emit(fields)
