"""The bar that plays the songs, whole or only where one joins the next."""

from collections.abc import Iterable, Iterator
from itertools import islice, tee
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QAction, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QLabel, QSlider, QStyle, QWidget

from seqdiv_gui.errors import DesktopError, SeqDivError, SourceError, reason
from seqdiv_gui.model.composition.composition import Composition
from seqdiv_gui.model.composition.places import Place, Places
from seqdiv_gui.model.library.columns import Role
from seqdiv_gui.ui.sequence.cards import Cards
from seqdiv_gui.ui.settings import Settings
from seqdiv_gui.ui.state.choices import choices_for
from seqdiv_gui.ui.widgets.controls import (
    ElidedLabel,
    action,
    action_button,
    action_icon,
    flush_column,
    label,
)
from seqdiv_gui.ui.widgets.icons import draw_icon, icon
from seqdiv_gui.util.paths import is_here
from seqdiv_gui.util.text import clock, one_line

if TYPE_CHECKING:
    from seqdiv_gui.ui.player.media import Player

_ALL_ELSE = "Everything else works without it."
_MS_OF_A_JOIN = 6000
"""How much of each song's end, and of the next one's start, Hear the joins plays."""


class PlayerBar(QFrame):
    failed = Signal(object)
    place_changed = Signal(object)

    def __init__(self, cards: Cards, play: QAction, hear_joins: QAction) -> None:
        super().__init__()
        self.player: Player | None = None
        self.place: Place | None = None
        self._rest: Iterator[Place] | None = None
        """What followed the song before it was removed from its session."""
        self._skip_from: int | None = None
        """While joins are heard, the position from which the song's middle is skipped."""
        self._composition: Composition | None = None
        self._has_files = self._is_allowed = False
        self._settings, self._hear_joins = Settings("preview"), hear_joins
        self.previous = action(
            self, "Play the pre&vious song", self._play_previous, "Ctrl+Alt+Space", "Media Previous"
        )
        self.next = action(
            self, "Play the ne&xt song", self._play_next, "Ctrl+Shift+Space", "Media Next"
        )
        self.end = action(self, "S&top playing", self.stop, "Ctrl+.", "Media Stop")
        self._cover, self._play_button = _Cover(cards), action_icon(play, "play")
        self._title, self._artist = ElidedLabel(bold=True), ElidedLabel(faint=True)
        self._time = label(faint=True, wrap=False)
        self._seek, self._volume = _slider("Position", 5000), _slider("Volume", 5)
        self._volume.setRange(0, 100)
        self._volume.setFixedWidth(80)
        self._volume.setValue(self._settings.number("volume", 80, most_digits=3))

        names, layout = QWidget(), QHBoxLayout(self)
        flush_column(names, self._title, self._artist, spacing=0)
        layout.setContentsMargins(12, 5, 12, 5)
        for widget, share in (
            (self._cover, 0),
            (names, 2),
            (action_icon(self.previous, "skip-back"), 0),
            (self._play_button, 0),
            (action_icon(self.next, "skip-forward"), 0),
            (self._seek, 5),
            (self._time, 0),
            (action_button(hear_joins, "headphones"), 0),
            (QLabel(pixmap=icon("volume-2").pixmap(16)), 0),
            (self._volume, 0),
        ):
            layout.addWidget(widget, share)
        self._seek.actionTriggered.connect(self._on_seek)
        self._volume.valueChanged.connect(self._on_volume)
        self._show_place(None)

    def set_allowed(self, allowed: bool) -> None:
        """Allow or forbid the bar. It shows only for songs with files, or while one is playing."""
        self._is_allowed = allowed
        self.setVisible(allowed and (self._has_files or self.place is not None))

    def display(self, composition: Composition) -> None:
        old, self._composition = self._composition, composition
        self._has_files = choices_for(composition.library).has_files
        self.set_allowed(self._is_allowed)
        if old and (place := self.place) is not None:
            library, row = composition.library, place.row
            if row >= len(library) or library.path_of(row) != old.library.path_of(row):
                self.stop()
                return
            if old.session_of(place) is not None and composition.session_of(place) is None:
                self._rest = _after(old, place)
            self._show_place(place)

    def play_joins(self, place: Place) -> None:
        """Play this song's end, the next one's start and end, and so on."""
        self.play(place)
        self._hear_joins.setChecked(self.place == place)
        self._skip_from = 0 if self.place == place else None

    def play_whole(self) -> None:
        """Go on with the song that is playing, without skipping to the joins."""
        self._skip_from = None
        self._hear_joins.setChecked(False)

    def play(self, place: Place) -> None:
        assert self._composition
        library, row = self._composition.library, place.row
        try:
            if not is_here(path := library.path_of(row)):
                why = f"there is no file {path} on this computer" if path else "it has no file path"
                raise SourceError(f"Cannot play '{library.caption.shown(row)}': {why}.")
            player = self.player = self.player or self._make_player()
        except SeqDivError as error:
            self.failed.emit(error)
            return
        self._rest, self._skip_from = None, None
        self._show_place(place)
        player.start(path)
        self._skip_from = _MS_OF_A_JOIN if self._hear_joins.isChecked() else None

    def toggle(self) -> None:
        if self.player and self.place is not None:
            if self.player.isPlaying():
                self.player.pause()
            else:
                self.player.play()

    def stop(self) -> None:
        self.play_whole()
        self._show_place(None)
        if self.player:
            self.player.release()

    def _make_player(self) -> "Player":
        try:
            from seqdiv_gui.ui.player import media
        except ImportError as error:
            raise DesktopError(
                f"The preview needs Qt Multimedia, which did not load: {reason(error)}."
                f" On Debian or Ubuntu, install libpulse0, libva2 and libva-drm2. {_ALL_ELSE}"
            ) from error
        if not media.has_device():
            raise DesktopError(
                f"There is no sound device for the preview. Connect one. {_ALL_ELSE}"
            )
        if not (made := media.Player(self)).isAvailable():
            raise DesktopError(
                "The preview needs Qt's FFmpeg plugin, which did not load. On Debian or Ubuntu,"
                f" install libva2, libva-drm2 and libxrandr2. {_ALL_ELSE}"
            )
        made.set_volume(self._volume.value())
        made.positionChanged.connect(self._show_position)
        made.durationChanged.connect(self._show_position)
        made.playingChanged.connect(
            lambda on: self._play_button.defaultAction().setIcon(icon("pause" if on else "play"))
        )
        # Queued, since the player must not be given another file from within its own signal.
        made.ended.connect(self._play_next, Qt.ConnectionType.QueuedConnection)
        made.errorOccurred.connect(self._on_error)
        return made

    def _following(self) -> Place | None:
        """Return the next song whose file is on this computer."""
        if not self._composition or self.place is None:
            return None
        if self._rest:
            self._rest, places = tee(self._rest)
        else:
            places = _after(self._composition, self.place)
        return self._first_playable(places)

    def _first_playable(self, places: Iterable[Place]) -> Place | None:
        assert self._composition
        library = self._composition.library
        return next((place for place in places if is_here(library.path_of(place.row))), None)

    def _play_next(self) -> None:
        if (place := self._following()) is None:
            self.stop()
        else:
            self.play(place)

    def _play_previous(self) -> None:
        if self._composition and self.place is not None:
            places, index = _list_with(self._composition, self.place)
            before = (places[earlier] for earlier in reversed(range(index)))
            self.play(self._first_playable(before) or self.place)

    def _show_place(self, place: Place | None) -> None:
        self.place, names = place, ["Nothing is playing", "Double-click a song to hear it"]
        if self._composition and place is not None:
            library, index = self._composition.library, self._composition.session_of(place)
            artists = library.by_role(Role.ARTIST)
            where = "" if index is None else f"{library.domain.session} {index + 1:,}"
            details = filter(None, [artists.shown(place.row) if artists else "", where])
            names = [library.caption.shown(place.row), " · ".join(details)]
        self._title.setText(one_line(names[0]))
        self._artist.setText(one_line(names[1]))
        for control in (self.previous, self.next, self.end, self._seek):
            control.setEnabled(place is not None)
        if place is None:
            self._time.setText("0:00 / 0:00")
        self.set_allowed(self._is_allowed)
        self.place_changed.emit(place)

    def _show_position(self) -> None:
        if self.player:
            position, length = self.player.position(), self.player.duration()
            if self._skip_from is not None and position > self._skip_from and length:
                self._skip_to_the_end(position, length)
            self._time.setText(f"{clock(position // 1000)} / {clock(length // 1000)}")
            self._seek.setMaximum(min(length, 2**31 - 1))
            if not self._seek.isSliderDown():
                self._seek.setValue(min(position, self._seek.maximum()))

    def _skip_to_the_end(self, position: int, length: int) -> None:
        assert self.player
        self._skip_from = None
        if self._following() is None:
            QTimer.singleShot(0, self, self.stop)  # there is no join after the last song
        elif position < length - _MS_OF_A_JOIN:
            self.player.setPosition(length - _MS_OF_A_JOIN)

    def _on_seek(self) -> None:
        self.play_whole()
        if self.player:
            self.player.setPosition(self._seek.sliderPosition())

    def _on_volume(self, percent: int) -> None:
        self._settings.update(volume=str(percent))
        if self.player:
            self.player.set_volume(percent)

    def _on_error(self, _kind: object, message: str) -> None:
        if self._composition and self.place is not None:
            path = self._composition.library.path_of(self.place.row)
            self.failed.emit(
                SourceError(f"Cannot play {path}: {message.rstrip('.')}. Next goes on.")
            )


class _Cover(QWidget):
    def __init__(self, cards: Cards) -> None:
        super().__init__()
        self._cards = cards
        self.setFixedSize(34, 34)
        cards.changed.connect(self.update)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            if (place := self._cards.playing) is None:
                draw_icon(painter, "music", self.rect().center(), self.palette().mid().color(), 20)
            else:
                self._cards.paint_cover(painter, self.rect(), place.row)


class _Slider(QSlider):
    """A slider that jumps to where it is clicked, and not by a page."""

    def mousePressEvent(self, event: QMouseEvent) -> None:
        x = round(event.position().x())
        self.setSliderPosition(QStyle.sliderValueFromPosition(0, self.maximum(), x, self.width()))
        super().mousePressEvent(event)


def _slider(name: str, step: int) -> QSlider:
    slider = _Slider(Qt.Orientation.Horizontal)
    slider.setAccessibleName(name)
    slider.setSingleStep(step)
    slider.setPageStep(4 * step)
    return slider


def _after(composition: Composition, place: Place) -> Iterator[Place]:
    places, index = _list_with(composition, place)
    return islice(places, index + 1, None)


def _list_with(composition: Composition, place: Place) -> tuple[Places, int]:
    """Return the whole sequence, or else the list of left-over songs, and the place's index."""
    left_over = (composition.unused, *(group.rows for group in composition.skipped))
    for places in (Places.from_keys(composition.place_keys), *map(Places, left_over)):
        if place in places:
            return places, places.index(place)
    return Places(()), 0
