"""Chooses both aims at once, by the occasion."""

from contextlib import suppress

from PySide6.QtCore import Qt, Signal

from seqdiv_gui.errors import RecipeError
from seqdiv_gui.model.library import Library
from seqdiv_gui.model.presets import PRESETS, Preset
from seqdiv_gui.model.recipe import Recipe
from seqdiv_gui.ui.recipe.aim_picker import WORDS
from seqdiv_gui.ui.recipe.picker import Picker
from seqdiv_gui.ui.widgets import Combo, flush_column, label


class PresetPicker(Picker):
    wished = Signal(str)
    """A preset that the library cannot serve as it is."""

    def __init__(self) -> None:
        super().__init__()
        self._presets = Combo("Preset")
        self._presets.setPlaceholderText("Choose a preset…")
        self._presets.activated.connect(self._choose)
        self.setFocusProxy(self._presets)
        flush_column(self, label("Preset", bold=True), self._presets)

    def offer(self, library: Library) -> None:
        super().offer(library)
        own = [preset for preset in PRESETS.values() if preset.domain is library.domain]
        self._presets.offer((_text(preset, library), preset.name) for preset in own)
        for index, preset in enumerate(own):
            self._presets.setItemData(index, _meaning(preset), Qt.ItemDataRole.ToolTipRole)

    def display(self, recipe: Recipe) -> None:
        self._presets.setCurrentIndex(-1)
        for index in range(self._presets.count()):
            with suppress(RecipeError):
                aims = PRESETS[self._presets.itemData(index)].aims(self.library)
                if aims == (recipe.intra, recipe.inter):
                    self._presets.setCurrentIndex(index)

    def _choose(self) -> None:
        try:
            intra, inter = PRESETS[self._presets.currentData()].aims(self.library)
        except RecipeError as error:
            self.wished.emit(self._presets.currentData())
            self.refused.emit(error)
        else:
            self.change(intra=intra, inter=inter)


def _text(preset: Preset, library: Library) -> str:
    return f"{preset.title} (needs {lack})" if (lack := preset.lacks(library)) else preset.title


def _meaning(preset: Preset) -> str:
    (within, first), (between, second), session = preset.intra, preset.inter, preset.domain.session
    return (
        f"{WORDS['intra'][within]} in {first} within a {session},"
        f" and {WORDS['inter'][between].lower()} in {second} between {session.many}"
    )
