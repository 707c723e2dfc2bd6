"""The composition on show, and the way back to earlier ones."""

from collections.abc import Callable

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from seqdiv_gui.model.composition import Composition


class Document(QObject):
    changed = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.history = QUndoStack(self)
        self._composition: Composition | None = None

    @property
    def composition(self) -> Composition:
        assert self._composition is not None
        return self._composition

    def open(self, composition: Composition) -> None:
        self.history.clear()
        self._show(composition)

    def apply(self, name: str, composition: Composition) -> None:
        """One undo step, unless nothing would change."""
        if composition != self.composition:
            self.push(name, composition)

    def push(self, name: str, composition: Composition) -> None:
        self.history.push(_Step(name, self._show, self.composition, composition))

    def improve(self, composition: Composition) -> None:
        """Put a better answer in the place of the latest one, within the same undo step."""
        step = self.history.command(self.history.index() - 1)
        if isinstance(step, _Step):
            step.new = composition
        if composition != self.composition:
            self._show(composition)

    def _show(self, composition: Composition) -> None:
        self._composition = composition
        self.changed.emit(composition)


class _Step(QUndoCommand):
    """Compositions are immutable, so every step is the same: show one or the other."""

    def __init__(
        self, name: str, show: Callable[[Composition], None], old: Composition, new: Composition
    ) -> None:
        super().__init__(name)
        self._show, self._old, self.new = show, old, new

    def redo(self) -> None:
        self._show(self.new)

    def undo(self) -> None:
        self._show(self._old)
