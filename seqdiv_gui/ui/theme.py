"""The light and dark themes, and the menu entries that choose one."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QActionGroup, QColor, QPalette
from PySide6.QtWidgets import QApplication, QWidget

from seqdiv_gui.ui.settings import Settings
from seqdiv_gui.ui.widgets.controls import action, mix

Scheme, ColourRole = Qt.ColorScheme, QPalette.ColorRole
_THEMES = {
    "system": ("&System theme", Scheme.Unknown),
    "light": ("&Light theme", Scheme.Light),
    "dark": ("&Dark theme", Scheme.Dark),
}
# A window, a list and text.
_COLOURS = {
    Scheme.Light: ("#efefef", "#ffffff", "#000000"),
    Scheme.Dark: ("#383b40", "#1b1c1f", "#e8e8e8"),
}


def theme_actions(parent: QWidget) -> list[QAction]:
    """Return the menu's entries, and apply the remembered theme."""
    settings, group = Settings("window"), QActionGroup(parent)

    def choose(name: str) -> None:
        settings.update(theme=name)
        _put_on(_THEMES[name][1])

    remembered = settings.text("theme") if settings.text("theme") in _THEMES else "system"
    for name, (text, _) in _THEMES.items():
        entry = group.addAction(action(parent, text, partial(choose, name)))
        entry.setCheckable(True)
        entry.setChecked(name == remembered)
    _put_on(_THEMES[remembered][1])
    return group.actions()


def _put_on(scheme: Qt.ColorScheme) -> None:
    QApplication.setPalette(QPalette())  # an empty one gives the system's back
    QApplication.styleHints().setColorScheme(scheme)
    is_dark = QApplication.palette().window().color().lightness() < 128
    if scheme in _COLOURS and is_dark != (scheme is Scheme.Dark):  # not every desktop obeys
        window, base, ink = map(QColor, _COLOURS[scheme])
        QApplication.setPalette(_palette(window, base, ink))
        # A dark menu has no visible edge, so it needs another ground than the list under it.
        QApplication.setPalette(_palette(window, window, ink), "QMenu")  # type: ignore[arg-type]


def _palette(window: QColor, base: QColor, ink: QColor) -> QPalette:
    palette = QPalette(mix(window, ink, 0.06), window)
    inks = ColourRole.WindowText, ColourRole.Text, ColourRole.ButtonText
    colours = dict.fromkeys((*inks, ColourRole.ToolTipText), ink) | {
        ColourRole.Base: base,
        ColourRole.ToolTipBase: base,
        ColourRole.AlternateBase: mix(base, ink, 0.04),
        ColourRole.Mid: mix(window, ink, 0.3),
        ColourRole.PlaceholderText: mix(window, ink, 0.65),
        ColourRole.Highlight: QColor("#2a76b8"),
        ColourRole.Accent: QColor("#2a76b8"),
        ColourRole.HighlightedText: QColor("white"),
    }
    for role, colour in colours.items():
        palette.setColor(role, colour)
    for role in inks:
        palette.setColor(QPalette.ColorGroup.Disabled, role, mix(window, ink, 0.35))
    return palette
