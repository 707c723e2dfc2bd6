"""Paints one item as a card: its cover, its title, a second line, a value and its marks."""

from collections.abc import Hashable
from functools import partial
from zlib import crc32

from PySide6.QtCore import QObject, QPoint, QRect, QRectF, Qt, Signal
from PySide6.QtGui import QActionGroup, QColor, QPainter, QPainterPath, QPixmap
from PySide6.QtWidgets import QApplication, QMenu

from seqdiv_gui.model.composition.composition import Composition
from seqdiv_gui.model.composition.places import Place
from seqdiv_gui.model.library.columns import Column, Kind, LabelColumn, NumberColumn, Role
from seqdiv_gui.model.library.domain import MUSIC
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.library.overrides import stand_in_source
from seqdiv_gui.plots.drawing import label_colour
from seqdiv_gui.plots.timeline import usual_column
from seqdiv_gui.ui.state.covers import Covers
from seqdiv_gui.ui.widgets.colours import AMBER, as_ink, tint
from seqdiv_gui.ui.widgets.controls import action, literal
from seqdiv_gui.ui.widgets.icons import draw_icon
from seqdiv_gui.ui.widgets.painting import draw_text, fill_rounded
from seqdiv_gui.ui.widgets.tables import clipped
from seqdiv_gui.util.text import shortened

_UNDER, _BESIDE = "Under the title", "At the right"
_GAP, _NARROWEST_WITH_A_COVER = 6, 150
_MOST_PICTURES = 400
_RIGHT = Qt.AlignmentFlag.AlignVCenter | Qt.AlignmentFlag.AlignRight


class Cards(QObject):
    """Paints items for the board, the list and the drawer, and knows which columns they show."""

    changed = Signal()
    """Sent when the lists need painting."""
    columns_chosen = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.composition: Composition
        self.playing: Place | None = None
        self.faulty: set[int] = set()
        """The sessions that break a rule."""
        self.covers = Covers(self)
        self.covers.loaded.connect(self.changed)
        self._chosen: dict[str, str] = {}
        """The name of the column that the user chose for each slot of a card. Empty for none."""
        self._columns: dict[str, Column | None] = {}
        self._pictures: dict[Hashable, QPixmap] = {}
        self._pictured: object = None
        """The library and the columns that the pictures show."""

    @property
    def chosen_columns(self) -> list[Column]:
        return [column for slot in self._chosen if (column := self._columns[slot])]

    def display(self, composition: Composition) -> None:
        self.composition, library = composition, composition.library
        self._chosen = {at: n for at, n in self._chosen.items() if not n or library.has_column(n)}
        readable = [stand_in_source(library, column) for column in composition.columns[1:]]
        usual, artist = usual_column(composition), library.by_role(Role.ARTIST)
        numbers = [column for column in readable if isinstance(column, NumberColumn)]
        beside = usual if isinstance(usual, NumberColumn) else next(iter(numbers), None)
        under = next((c for c in readable if not (beside and c.name == beside.name)), None)
        self._columns = {_UNDER: artist or under, _BESIDE: beside}
        self._columns |= {at: library.column(n) if n else None for at, n in self._chosen.items()}
        if self._pictured != (pictured := (library, *self._columns.values())):
            self._pictures, self._pictured = {}, pictured

    def mark_faulty(self, sessions: set[int]) -> None:
        if sessions != self.faulty:
            self.faulty = sessions
            self.changed.emit()

    def mark_playing(self, place: Place | None) -> None:
        self.playing = place
        self.changed.emit()

    def fill_menu(self, menu: QMenu) -> None:
        """Fill the menu that chooses a column for each slot of a card."""
        for old in menu.findChildren(QMenu):  # `clear` leaves submenus
            old.deleteLater()
        menu.clear()
        columns = (c for c in self.composition.library.selectable if c.kind is not Kind.VECTOR)
        names = ["", *(column.name for column in columns)]
        for slot, shown in self._columns.items():
            choices = menu.addMenu(slot)
            group = QActionGroup(choices)
            for name in names:
                text = literal(shortened(name, 40)) or "Nothing"
                entry = group.addAction(action(choices, text, partial(self._choose, slot, name)))
                entry.setCheckable(True)
                entry.setChecked(name == (shown.name if shown else ""))
            choices.addActions(group.actions())

    def badge(self, place: Place) -> str:
        """Return the word that marks a check, the opener or a copy, if the place holds one."""
        parsed = self.composition.parsed
        if parsed.is_check[place.row]:
            return "check"
        if parsed.order.openers is not None and place.key in self.composition.place_keys[:1]:
            return "opens" * bool(parsed.order.openers[place.row])
        return f"copy {place.copy + 1}" if place.copy or parsed.shape.copies > 1 else ""

    def spoken(self, place: Place) -> list[str]:
        """Return an item's marks in words, for a screen reader."""
        is_pinned, is_playing = place in self.composition.pinned, place == self.playing
        return list(filter(None, [self.badge(place), "pinned" * is_pinned, "playing" * is_playing]))

    def paint(
        self, painter: QPainter, rect: QRect, place: Place, selected: bool, note: str | None = None
    ) -> None:
        """Paint an item's card. A `note` is added as a last line, and replaces the marks."""
        # An edit moves few cards, and laying out their texts anew would be most of its time.
        library, ratio = self.composition.library, painter.device().devicePixelRatio()
        has_cover = self.covers.of(library.path_of(place.row)) is not None
        base = QApplication.palette().base().color()
        key = (
            place,
            selected,
            note,
            has_cover,
            *self.spoken(place),
            rect.width(),
            rect.height(),
            ratio,
            base.rgb(),
        )
        if key not in self._pictures:
            if len(self._pictures) > _MOST_PICTURES:
                self._pictures.clear()
            picture = self._pictures[key] = QPixmap(rect.size() * ratio)
            picture.setDevicePixelRatio(ratio)
            picture.fill(base)
            with QPainter(picture) as card:
                card.setFont(painter.font())
                self._draw(card, QRect(QPoint(), rect.size()), place, selected, note)
        painter.drawPixmap(rect.topLeft(), self._pictures[key])

    def _draw(
        self, painter: QPainter, rect: QRect, place: Place, selected: bool, note: str | None
    ) -> None:
        palette, metrics = QApplication.palette(), painter.fontMetrics()
        library = self.composition.library
        ink, faint = palette.text().color(), palette.placeholderText().color()
        if selected:
            fill_rounded(painter, rect, tint(palette, palette.accent().color(), 0.2), 6)
        room, height = rect.adjusted(4, 0, -_GAP, 0), metrics.height()
        is_playing = place == self.playing
        if library.domain is MUSIC and (rect.width() >= _NARROWEST_WITH_A_COVER or is_playing):
            side = 2 * height
            cover = QRect(room.left(), rect.center().y() - side // 2 + 1, side, side)
            self.paint_cover(painter, cover, place.row, is_playing=is_playing)
            room.setLeft(cover.right() + _GAP + 1)

        under, beside = self._columns[_UNDER], self._columns[_BESIDE]
        second = clipped(brief(under, place.row)) if under else ""
        is_marked = note is None and (place in self.composition.pinned or self.badge(place))
        count = 1 + bool(second or is_marked) + bool(note)
        first = QRect(
            room.left(), rect.center().y() - count * height // 2 + 1, room.width(), height
        )
        lower = first.translated(0, height)
        if is_marked:
            self.paint_marks(painter, lower, place)
        if beside and (value := shortened(brief(beside, place.row), 14)):
            line = lower if second or is_marked else first  # the title needs the room most
            draw_text(painter, line, value, faint, _RIGHT)
            line.setRight(line.right() - metrics.horizontalAdvance(value) - _GAP)
        title = clipped(library.caption.shown(place.row))
        draw_text(painter, first, title, palette.link().color() if is_playing else ink)
        if second and under:
            if under.role is not Role.ARTIST:
                paint_label_dot(painter, lower, library, under, place.row)
            draw_text(painter, lower, second, faint)
        if note:
            line = QRect(room.left(), first.top() + (count - 1) * height, room.width(), height)
            draw_text(painter, line, note, palette.link().color())

    @property
    def has_badges(self) -> bool:
        """Whether the recipe has checks or copies, which give many items a badge."""
        return bool(self.composition.recipe.checks) or self.composition.parsed.shape.copies > 1

    def paint_marks(self, painter: QPainter, room: QRect, place: Place) -> None:
        """Paint the pin and the badge at the right end of `room`, and take their space from it."""
        palette = QApplication.palette()
        if place in self.composition.pinned:
            centre = QPoint(room.right() - 6, room.center().y())
            draw_icon(painter, "pin", centre, palette.text().color(), 13)
            room.setRight(room.right() - 16)
        if text := self.badge(place):
            colour = AMBER if self.composition.parsed.is_check[place.row] else palette.mid().color()
            metrics = painter.fontMetrics()
            badge = QRect(0, 0, metrics.horizontalAdvance(text) + 10, metrics.height() - 1)
            badge.moveCenter(room.center())
            badge.moveRight(room.right())
            fill_rounded(painter, badge, tint(palette, colour, 0.3), 5)
            painter.setPen(as_ink(palette, colour.darker(130)))
            painter.drawText(badge, Qt.AlignmentFlag.AlignCenter, text)
            room.setRight(badge.left() - _GAP)

    def paint_cover(
        self, painter: QPainter, rect: QRect, row: int, *, is_playing: bool = False
    ) -> None:
        library, palette = self.composition.library, QApplication.palette()
        # The songs of one album share a placeholder, as they would a cover.
        named = library.by_role(Role.ALBUM) or library.by_role(Role.ARTIST) or library.caption
        name = named.shown(row) or library.caption.shown(row)
        hue = QColor.fromHsv(crc32(name.encode(errors="replace")) % 360, 150, 190)
        if image := self.covers.of(library.path_of(row)):
            outline = QPainterPath()
            outline.addRoundedRect(QRectF(rect), 4, 4)
            painter.save()
            painter.setRenderHints(
                QPainter.RenderHint.Antialiasing | QPainter.RenderHint.SmoothPixmapTransform
            )
            painter.setClipPath(outline, Qt.ClipOperation.IntersectClip)
            painter.drawImage(rect, image)
            painter.restore()
        else:
            fill_rounded(painter, rect, tint(palette, hue, 0.28), 4)
        centre = rect.center() + QPoint(1, 1)
        if is_playing:
            accent = palette.accent().color()
            accent.setAlpha(215)
            fill_rounded(painter, rect, accent, 4)
            draw_icon(painter, "volume-2", centre, QColor("white"), 16)
        elif not image:
            draw_icon(painter, "music", centre, palette.base().color())

    def _choose(self, slot: str, name: str) -> None:
        self._chosen[slot] = name
        self.display(self.composition)
        self.columns_chosen.emit()


def brief(column: Column, row: int) -> str:
    """Return a value as the source writes it, but tags with commas and numbers rounded."""
    text = column.shown(row)
    if column.kind is Kind.TAGS and isinstance(tags := column.value(row), list):
        return ", ".join(map(str, tags))
    if not isinstance(column, NumberColumn) or column.kind is not Kind.NUMBER or column.currency:
        return text
    if column.missing[row] or not (number := float(column.numbers[row])) % 1:
        return text
    return f"{number:#.2g}" if abs(number) < 10 else f"{number:,.0f}"


def paint_label_dot(
    painter: QPainter, room: QRect, library: Library, column: Column, row: int
) -> None:
    """Paint the colour that a row's label has in the plots, and take its space from `room`."""
    if isinstance(column, LabelColumn) and not column.missing[row]:
        colour = QColor(label_colour(library, column, int(column.codes_of(row)[0])))
        fill_rounded(painter, QRect(room.left(), room.center().y() - 3, 8, 8), colour, 2)
        room.setLeft(room.left() + 13)
