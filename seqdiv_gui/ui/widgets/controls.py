"""Small controls that several panels use, and functions that make them."""

import html
import sys
from collections.abc import Callable, Iterable, Sequence

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import (
    QAction,
    QIcon,
    QKeySequence,
    QPainter,
    QPaintEvent,
    QPalette,
    QValidator,
    QWheelEvent,
)
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QDoubleSpinBox,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QMenu,
    QProgressBar,
    QPushButton,
    QSizePolicy,
    QSpinBox,
    QStyledItemDelegate,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from seqdiv_gui.ui.widgets.icons import draw_icon, icon
from seqdiv_gui.ui.widgets.painting import draw_text
from seqdiv_gui.util.text import one_line

_PROGRESS_STEPS = 1000
_LARGEST_COUNT = 9_999_999

Keys = QKeySequence.StandardKey | str
Button = QDialogButtonBox.StandardButton


_ON_MACOS = {"Ctrl+M": "Ctrl+Shift+M", "Ctrl+Alt+Space": "Ctrl+["}
"""Stand-ins for the keys with which macOS minimises a window and searches in Finder."""


def action(parent: QWidget, text: str, slot: Callable[[], object], *keys: Keys) -> QAction:
    """Make an action that calls `slot`, with these shortcuts."""
    made = QAction(text, parent)
    made.setShortcuts(list(dict.fromkeys(sequence for key in keys for sequence in _sequences(key))))
    made.triggered.connect(lambda: slot())
    return made


def _sequences(key: Keys) -> list[QKeySequence]:
    if not isinstance(key, str):
        return QKeySequence.keyBindings(key)
    return [QKeySequence(_ON_MACOS.get(key, key) if sys.platform == "darwin" else key)]


def fill_menu(menu: QMenu, groups: Iterable[Sequence[QAction]]) -> None:
    for group in groups:
        menu.addActions(list(group))
        menu.addSeparator()


def popup_below(menu: QMenu, opener: QWidget) -> None:
    menu.popup(opener.mapToGlobal(opener.rect().bottomLeft()))


def flush_column(owner: QWidget, *widgets: QWidget, spacing: int = 4) -> QVBoxLayout:
    """Lay widgets out in a column without margins, for a part that stands inside another."""
    layout = QVBoxLayout(owner)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(spacing)
    for widget in widgets:
        layout.addWidget(widget)
    return layout


def flush_row(*widgets: QWidget, spacing: int = 6) -> QHBoxLayout:
    layout = QHBoxLayout()
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(spacing)
    for widget in widgets:
        layout.addWidget(widget)
    return layout


def button(text: str, slot: Callable[[], object], hint: str = "") -> QPushButton:
    made = QPushButton(text, autoDefault=False)
    made.setToolTip(hint)
    made.clicked.connect(lambda: slot())
    return made


def icon_button(name: str, icon_name: str, slot: Callable[[], object]) -> QToolButton:
    """Make a button without text. `name` is its tooltip, and what a screen reader says."""
    made = QToolButton(autoRaise=True)
    made.setIcon(icon(icon_name))
    made.setAccessibleName(name)
    made.setToolTip(name)
    made.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    made.clicked.connect(lambda: slot())
    return made


def action_icon(entry: QAction, icon_name: str) -> QToolButton:
    """Make a button without text that follows an action."""
    entry.setIcon(icon(icon_name))
    entry.setIconVisibleInMenu(False)
    made = QToolButton(autoRaise=True)
    made.setDefaultAction(entry)
    made.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    return made


def action_button(entry: QAction, icon_name: str = "") -> QPushButton:
    """Make a button with text that follows an action."""
    made = button("", entry.trigger)
    if icon_name:
        made.setIcon(icon(icon_name))
    made.setCheckable(entry.isCheckable())
    made.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # a click must not take the keyboard focus

    def follow() -> None:
        keys = entry.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        gap = " " * (not made.icon().isNull())  # which a style sheet cannot widen
        made.setText(gap + literal(entry.iconText()))
        made.setToolTip(tooltip(entry.toolTip() + f" ({keys})" * bool(keys)))
        made.setEnabled(entry.isEnabled())
        made.setChecked(entry.isChecked())
        if made.parentWidget():  # or it would become a window
            made.setVisible(entry.isVisible())

    entry.changed.connect(follow)
    made.clicked.connect(follow)
    follow()
    return made


def search_box(name: str) -> QLineEdit:
    made = QLineEdit(placeholderText=name, clearButtonEnabled=True)
    made.setAccessibleName(name)
    made.addAction(icon("search"), QLineEdit.ActionPosition.LeadingPosition)
    return made


def enlarged(made: QLabel, factor: float) -> QLabel:
    font = made.font()
    font.setPointSizeF(font.pointSizeF() * factor)
    made.setFont(font)
    return made


def label(text: str = "", *, bold: bool = False, faint: bool = False, wrap: bool = True) -> QLabel:
    """Make a label of plain text. Qt would otherwise take a title such as `<b>` for markup."""
    return _styled(QLabel(text, wordWrap=wrap), bold=bold, faint=faint)


def _styled(made: QLabel, *, bold: bool, faint: bool) -> QLabel:
    made.setTextFormat(Qt.TextFormat.PlainText)
    font = made.font()
    font.setBold(bold)
    made.setFont(font)
    if faint:
        made.setForegroundRole(QPalette.ColorRole.PlaceholderText)
    return made


class ElidedLabel(QLabel):
    """One line of plain text, which ends in an ellipsis where it has too little room."""

    def __init__(self, *, bold: bool = False, faint: bool = False) -> None:
        super().__init__()
        _styled(self, bold=bold, faint=faint)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)

    def paintEvent(self, event: QPaintEvent) -> None:
        colour = self.palette().color(self.foregroundRole())
        with QPainter(self) as painter:
            draw_text(painter, self.contentsRect(), self.text(), colour, self.alignment())


class ProgressBar(QProgressBar):
    def __init__(self, name: str, width: int) -> None:
        super().__init__(textVisible=False, maximum=0)
        self.setAccessibleName(name)
        self.setFixedSize(width, 6)

    def show_share(self, share: float | None) -> None:
        """Show the share that is done, or a busy bar for None."""
        self.setMaximum(0 if share is None else _PROGRESS_STEPS)
        self.setValue(round((share or 0) * _PROGRESS_STEPS))


class Combo(QComboBox):
    """A list of texts with values. Long texts do not widen it, and the wheel does not change it."""

    def __init__(self, name: str, choices: Iterable[tuple[str, object]] = ()) -> None:
        super().__init__(maxVisibleItems=20, minimumContentsLength=8)
        self.setSizeAdjustPolicy(self.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName(name)
        self.setItemDelegate(QStyledItemDelegate(self))  # Qt's own ignores the style sheet
        self.offer(choices)

    def offer(self, choices: Iterable[tuple[str, object]]) -> None:
        self.clear()
        for text, value in choices:
            self.addItem(one_line(text), value)

    def choose(self, value: object, text: str = "") -> None:
        """Select a value, first adding it under `text` if it is not listed."""
        if self.findData(value) < 0:
            self.addItem(one_line(text or str(value)), value)
        self.setCurrentIndex(self.findData(value))

    def showPopup(self) -> None:
        self.view().setMinimumWidth(min(self.view().sizeHintForColumn(0) + 24, 600))
        super().showPopup()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        _draw_arrows(self, down=0)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


class Dialog(QDialog):
    """A dialog with OK and Cancel in `buttons`, which the caller must lay out."""

    def __init__(self, parent: QWidget, title: str, verb: str = "OK") -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.buttons = QDialogButtonBox(Button.Ok | Button.Cancel)
        self.ok = self.buttons.button(Button.Ok)
        self.ok.setText(verb)
        self.ok.setDefault(True)
        self.ok.setProperty("primary", True)
        for made in self.buttons.buttons():
            made.setIcon(QIcon())
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)

    def ask(self) -> bool:
        """Run the dialog, and return whether the user accepted it.

        It is then deleted, so its fields can be read only until the event loop runs again.
        """
        accepted = bool(self.exec())
        self.deleteLater()
        return accepted


def tooltip(text: str) -> str:
    """Return plain text as a tooltip, escaped so that it cannot pass for markup."""
    return f"<qt>{html.escape(text).replace(chr(10), '<br>')}</qt>"


def literal(text: str) -> str:
    """Escape text for a menu or a button, where & would mark a shortcut."""
    return one_line(text).replace("&", "&&")


class Count(QSpinBox):
    """A box for a whole number, which the wheel does not change.

    While its text is empty, its value is the minimum.
    """

    def __init__(self, name: str, least: int = 0) -> None:
        super().__init__(minimum=least, maximum=_LARGEST_COUNT)
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def show_value(self, value: int) -> None:
        if value != self.value():  # or the cursor would jump while the user types
            self.setValue(min(value, _LARGEST_COUNT))

    def validate(self, text: str, position: int) -> tuple[QValidator.State, str, int]:
        if not text:
            return QValidator.State.Acceptable, text, position
        return super().validate(text, position)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        _draw_arrows(self, up=-5, down=5)

    def valueFromText(self, text: str) -> int:
        return super().valueFromText(text) if text else self.minimum()

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


class Amount(QDoubleSpinBox):
    """A box for a decimal number, which the wheel does not change."""

    def __init__(self, name: str, most: float) -> None:
        super().__init__(maximum=most, decimals=2)
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def textFromValue(self, value: float) -> str:
        return self.locale().toString(value, "g", 6)

    def show_value(self, value: float) -> None:
        if abs(value - self.value()) > 1e-9:  # or the cursor would jump while the user types
            self.setValue(value)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        _draw_arrows(self, up=-5, down=5)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


def _draw_arrows(box: QWidget, **offsets: int) -> None:
    """Draw a box's arrows. A style sheet could show them only in one fixed colour."""
    colour = (box.palette().placeholderText() if box.isEnabled() else box.palette().mid()).color()
    with QPainter(box) as painter:
        for way, offset in offsets.items():
            centre = QPoint(box.width() - 12, box.height() // 2 + offset)
            draw_icon(painter, f"chevron-{way}", centre, colour, 11 if offset else 14)
