"""The open document: its composition, its undo history and its project file."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QKeySequence, QUndoCommand, QUndoStack

from seqdiv_gui.model.composition.composition import Composition
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.workflows.saving import ProjectFile

_MOST_STEPS = 500  # each takes a few MB with 100,000 items
_MS_BETWEEN_FREES = 10


class Document(QObject):
    """Holds the composition on show, and signals each change to the panels."""

    changed = Signal(object)
    leaving = Signal()
    """Sent just before an undo, a redo or another source replaces the composition."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.history = QUndoStack(self, undoLimit=_MOST_STEPS)
        self.undo = self.history.createUndoAction(self)
        self.redo = self.history.createRedoAction(self)
        keys = QKeySequence.StandardKey
        for step, text, key in ((self.undo, "Undo", keys.Undo), (self.redo, "Redo", keys.Redo)):
            step.setShortcuts(key)
            step.setIconText(text)  # the menu names the step; the button keeps its width
        self.file: ProjectFile | None = None
        self._composition: Composition | None = None

    @property
    def composition(self) -> Composition:
        assert self._composition is not None
        return self._composition

    @property
    def is_open(self) -> bool:
        return self._composition is not None

    @property
    def is_modified(self) -> bool:
        return not self.history.isClean()

    @property
    def path(self) -> Path | None:
        return self.file.path if self.file else None

    @property
    def name(self) -> str:
        return self.path.name if self.path else self.composition.library.name

    def open(self, composition: Composition, file: ProjectFile | None = None) -> None:
        """Show a new composition, and forget the history."""
        self.leaving.emit()
        steps = map(self.history.command, range(self.history.count()))
        old = [self._composition, *(step.old for step in steps if isinstance(step, _Step))]
        self._free_gradually(old)
        self.file, self._composition = file, composition
        self.history.clear()
        self._show(composition)

    def apply(self, name: str, composition: Composition) -> None:
        """Show an edited composition as one undo step, unless nothing changed."""
        if composition != self.composition:
            self.push(name, composition)

    def push(
        self, name: str, composition: Composition, toggle: Callable[[], None] = lambda: None
    ) -> None:
        """Show a composition as one undo step.

        `toggle` is for effects outside the document. It is called now and at each undo and redo.
        """

        def restore(to: Composition) -> None:
            self.leaving.emit()
            self._show(to)
            toggle()

        self.history.push(_Step(name, restore, self.composition, composition))
        self._show(composition)
        toggle()

    def improve(self, composition: Composition) -> None:
        """Put a better answer in the place of the latest one, within the same undo step."""
        step = self.history.command(self.history.index() - 1)
        if isinstance(step, _Step):
            step.new = composition
        if composition != self.composition:
            self._show(composition)

    def _free_gradually(self, compositions: list[Composition | None]) -> None:
        """Free old compositions one by one and later, since all at once stalls the window."""
        if compositions:
            QTimer.singleShot(
                _MS_BETWEEN_FREES, self, lambda: self._free_gradually(compositions[:-1])
            )

    def _show(self, composition: Composition) -> None:
        self._composition = composition
        self.changed.emit(composition)


class _Step(QUndoCommand):
    """An undo step. Compositions are immutable, so it just shows the old one or the new."""

    def __init__(
        self, name: str, show: Callable[[Composition], None], old: Composition, new: Composition
    ) -> None:
        super().__init__(name)
        self._show, self.old, self.new = show, old, new
        self._was_undone = False

    def redo(self) -> None:
        if self._was_undone:  # Qt also calls this when the step is pushed
            self._show(self.new)

    def undo(self) -> None:
        self._was_undone = True
        self._show(self.old)


def has_same_items(old: Library, new: Library) -> bool:
    """Return whether both come from one reading of the sources, so that their rows match."""
    return old.columns[0] is new.columns[0]
