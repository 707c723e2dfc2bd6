"""The commands on a song that change the recipe: open with it, more like it, and never use it."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from seqdiv_gui.model.composition.places import Places, Rows
from seqdiv_gui.model.library.domain import MUSIC
from seqdiv_gui.model.library.filters import filter_for_row
from seqdiv_gui.model.recipe.recipe import NEVER_USE
from seqdiv_gui.model.rules.first import First
from seqdiv_gui.ui.recipe.panel import RecipePanel
from seqdiv_gui.ui.state.composer import Composer
from seqdiv_gui.ui.state.document import Document
from seqdiv_gui.ui.widgets.controls import action


class SongCommands(QObject):
    def __init__(
        self,
        parent: QWidget,
        document: Document,
        composer: Composer,
        recipe: RecipePanel,
        selected: Callable[[], Places],
    ) -> None:
        super().__init__(parent)
        self._document, self._composer, self._recipe = document, composer, recipe
        self._selected = selected
        self.open_with = action(parent, "Open &with this", self._open_with, "Ctrl+I")
        self.more_like = action(parent, "More li&ke this", self._more_like, "Ctrl+K")
        self.never_use = action(parent, "N&ever use", partial(self._ban, True), "Ctrl+Shift+N")
        self.use_again = action(parent, "Use a&gain", partial(self._ban, False), "Ctrl+Shift+U")
        self.actions = [self.open_with, self.more_like, self.never_use, self.use_again]
        for entry in self.actions:
            entry.setVisible(False)

    def update(self) -> None:
        """Show and enable the actions that apply to the selection."""
        library, rows = self._document.composition.library, self._rows()
        is_banned = not set(library.listed_in.get(NEVER_USE, ())).isdisjoint(rows)
        for entry in self.actions:
            entry.setVisible(library.domain is MUSIC and is_banned == (entry is self.use_again))
            entry.setEnabled(
                len(rows) == 1 if entry in (self.open_with, self.more_like) else bool(rows)
            )

    def _rows(self) -> Rows:
        return self._selected().rows

    def _filter(self) -> str:
        return filter_for_row(self._document.composition.library, self._rows()[0])

    def _open_with(self) -> None:
        self._recipe.change(First.fields([self._filter()]))

    def _more_like(self) -> None:
        self._recipe.change(self._recipe.rules.adding("like", self._filter()))

    def _ban(self, is_banned: bool) -> None:
        self._recipe.flush()
        self._composer.when_settled(partial(self._composer.set_never_used, self._rows(), is_banned))
