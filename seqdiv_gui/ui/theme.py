"""The light and dark themes, and the menu entries that choose one."""

from functools import partial
from string import Template
from typing import NamedTuple

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QActionGroup, QColor, QPalette
from PySide6.QtWidgets import QApplication, QWidget

from seqdiv_gui.ui.settings import Settings
from seqdiv_gui.ui.widgets.colours import is_dark, mix
from seqdiv_gui.ui.widgets.controls import action
from seqdiv_gui.util.app_dirs import STYLE_SHEET

Scheme, ColourRole = Qt.ColorScheme, QPalette.ColorRole
_THEMES = {
    "system": ("&System theme", Scheme.Unknown),
    "light": ("&Light theme", Scheme.Light),
    "dark": ("&Dark theme", Scheme.Dark),
}


class _Colours(NamedTuple):
    """The colours of a theme, under their names in the style sheet."""

    ground: str
    card: str
    raised: str
    """Of menus, and of the chosen one among several buttons."""
    well: str
    line: str
    edge: str
    ink: str
    faint: str
    accent: str
    accent_ink: str


_LIGHT = _Colours(
    ground="#f2f3f7",
    card="#ffffff",
    raised="#ffffff",
    well="#eceef3",
    line="#e0e3ea",
    edge="#b9bfcc",
    ink="#1c1f26",
    faint="#5f6675",
    accent="#2f55d4",
    accent_ink="#2a4cc0",
)
_DARK = _Colours(
    ground="#15171c",
    card="#1f2229",
    raised="#363b47",
    well="#2a2e37",
    line="#323743",
    edge="#565d6e",
    ink="#e9ebf0",
    faint="#a2a9b8",
    accent="#4a6cf0",
    accent_ink="#9db2ff",
)


class Theme(QObject):
    """Keeps a window in the remembered theme, or in step with the system's."""

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._window, self._settings, group = window, Settings("window"), QActionGroup(self)
        self._name = name if (name := self._settings.text("theme")) in _THEMES else "system"
        for name, (text, _) in _THEMES.items():
            entry = group.addAction(action(window, text, partial(self._choose, name)))
            entry.setCheckable(True)
            entry.setChecked(name == self._name)
        self.actions = group.actions()
        QApplication.styleHints().setColorScheme(_THEMES[self._name][1])  # for the title bar
        self._apply()
        # Queued, since the system's palette is still the old one while this is sent.
        changed = QApplication.styleHints().colorSchemeChanged
        changed.connect(self._apply, Qt.ConnectionType.QueuedConnection)

    def _choose(self, name: str) -> None:
        self._name = name
        self._settings.update(theme=name)
        QApplication.styleHints().setColorScheme(_THEMES[name][1])
        self._apply()

    def _apply(self) -> None:
        scheme = _THEMES[self._name][1]
        if scheme is Scheme.Unknown:
            QApplication.setPalette(QPalette())  # an empty one gives the system's back
            scheme = Scheme.Dark if is_dark(QApplication.palette()) else Scheme.Light
        colours = _DARK if scheme is Scheme.Dark else _LIGHT
        QApplication.setPalette(_palette(colours))
        tint = mix(QColor(colours.card), QColor(colours.accent), 0.15).name()
        sheet = Template(STYLE_SHEET.read_text("utf-8"))
        self._window.setStyleSheet(sheet.substitute(colours._asdict(), accent_tint=tint))


def _palette(colours: _Colours) -> QPalette:
    palette = QPalette(QColor(colours.card), QColor(colours.ground))
    inks = ColourRole.WindowText, ColourRole.Text, ColourRole.ButtonText
    roles = dict.fromkeys((*inks, ColourRole.ToolTipText), colours.ink) | {
        ColourRole.Base: colours.card,
        ColourRole.ToolTipBase: colours.raised,
        ColourRole.AlternateBase: colours.ground,
        ColourRole.Midlight: colours.line,
        ColourRole.Mid: colours.edge,
        ColourRole.PlaceholderText: colours.faint,
        ColourRole.Highlight: colours.accent,
        ColourRole.Accent: colours.accent,
        ColourRole.Link: colours.accent_ink,
        ColourRole.HighlightedText: "white",
    }
    for role, colour in roles.items():
        palette.setColor(role, QColor(colour))
    for role in inks:
        palette.setColor(QPalette.ColorGroup.Disabled, role, QColor(colours.edge))
    return palette
