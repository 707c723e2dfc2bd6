"""The small bar that previews songs. It is hidden until one plays."""

from collections.abc import Iterator
from itertools import islice
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QHBoxLayout, QSlider, QStyle, QWidget

from seqdiv_gui.errors import DesktopError, SeqDivError, SourceError, reason
from seqdiv_gui.model.composition.composition import Composition
from seqdiv_gui.model.composition.places import Place, Places
from seqdiv_gui.model.library.columns import Role
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.ui.settings import Settings
from seqdiv_gui.ui.widgets.controls import ElidedLabel, action, button, dismiss_button, label
from seqdiv_gui.util.paths import is_here
from seqdiv_gui.util.text import clock, one_line

if TYPE_CHECKING:
    from seqdiv_gui.ui.player.media import Player

_ALL_ELSE = "Everything else works without it."


class PreviewBar(QWidget):
    failed = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.player: Player | None = None
        self.place: Place | None = None
        self._rest: Iterator[Place] | None = None
        """What followed the song before it was removed from its session."""
        self._composition: Composition | None = None
        self._settings = Settings("preview")
        self.next = action(
            self, "Play the ne&xt song", self._play_next, "Ctrl+Shift+Space", "Media Next"
        )
        self.next.setEnabled(False)
        self._pause = button("Pause", self.toggle)
        self._title, self._time = ElidedLabel(), label(wrap=False)
        self._seek, self._volume = _slider("Position", 5000), _slider("Volume", 5)
        self._volume.setRange(0, 100)
        self._volume.setFixedWidth(90)
        volume = self._settings.text("volume")
        self._volume.setValue(int(volume) if volume.isdecimal() and len(volume) < 4 else 80)
        close = dismiss_button("Stop playing", self.stop)

        layout = QHBoxLayout(self)
        layout.setContentsMargins(8, 3, 5, 3)
        layout.addWidget(self._pause)
        layout.addWidget(button("Next", self._play_next, "The next song in the sequence"))
        layout.addWidget(self._title, 3)
        layout.addWidget(self._seek, 3)
        for widget in (self._time, label("  Volume", faint=True, wrap=False), self._volume, close):
            layout.addWidget(widget)
        self._seek.actionTriggered.connect(self._on_seek)
        self._volume.valueChanged.connect(self._on_volume)
        self.hide()

    def display(self, composition: Composition) -> None:
        old, self._composition = self._composition, composition
        if old and (place := self.place) is not None:
            library, row = composition.library, place.row
            if row >= len(library) or _path(library, row) != _path(old.library, row):
                self.stop()
                return
            if old.session_of(place) is not None and composition.session_of(place) is None:
                self._rest = _after(old, place)
            self._show_title()

    def play(self, place: Place) -> None:
        assert self._composition
        library, row = self._composition.library, place.row
        try:
            if not is_here(path := _path(library, row)):
                why = f"there is no file {path} on this computer" if path else "it has no file path"
                raise SourceError(f"Cannot play '{library.caption.shown(row)}': {why}.")
            player = self.player = self.player or self._make_player()
        except SeqDivError as error:
            self.failed.emit(error)
            return
        self.place, self._rest = place, None
        self._show_title()
        self.show()
        self.next.setEnabled(True)
        player.start(path)

    def toggle(self) -> None:
        if self.player and self.place is not None:
            if self.player.isPlaying():
                self.player.pause()
            else:
                self.player.play()

    def stop(self) -> None:
        self.place = None
        self.hide()
        self.next.setEnabled(False)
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
        made.playingChanged.connect(lambda on: self._pause.setText("Pause" if on else "Play"))
        # Queued, since the player must not be given another file from within its own signal.
        made.ended.connect(self._play_next, Qt.ConnectionType.QueuedConnection)
        made.errorOccurred.connect(self._on_error)
        return made

    def _play_next(self) -> None:
        """It passes over songs whose file is not here."""
        if self._composition and self.place is not None:
            library = self._composition.library
            places = self._rest or _after(self._composition, self.place)
            place = next((place for place in places if is_here(_path(library, place.row))), None)
            if place is None:
                self.stop()
            else:
                self.play(place)

    def _show_title(self) -> None:
        assert self._composition
        assert self.place is not None
        library, index = self._composition.library, self._composition.session_of(self.place)
        names = (
            column.shown(self.place.row)
            for column in (library.caption, library.by_role(Role.ARTIST))
            if column
        )
        session = "" if index is None else f"  ({library.domain.session} {index + 1:,})"
        self._title.setText(one_line(" – ".join(filter(None, names))) + session)

    def _show_position(self) -> None:
        if self.player:
            position, length = self.player.position(), self.player.duration()
            self._time.setText(f"{clock(position // 1000)} / {clock(length // 1000)}")
            self._seek.setMaximum(min(length, 2**31 - 1))
            if not self._seek.isSliderDown():
                self._seek.setValue(min(position, self._seek.maximum()))

    def _on_seek(self) -> None:
        if self.player:
            self.player.setPosition(self._seek.sliderPosition())

    def _on_volume(self, percent: int) -> None:
        self._settings.update(volume=str(percent))
        if self.player:
            self.player.set_volume(percent)

    def _on_error(self, _kind: object, message: str) -> None:
        if self._composition and self.place is not None:
            path = _path(self._composition.library, self.place.row)
            self._pause.setText("Play")
            self.failed.emit(
                SourceError(f"Cannot play {path}: {message.rstrip('.')}. Next goes on.")
            )


class _Slider(QSlider):
    """A click goes straight to its place, so that the end of a song is one click away."""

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
    """Return what follows a place: in the whole sequence, or in its list of left-over songs."""
    left_over = (composition.unused, *(group.rows for group in composition.skipped))
    for places in (Places.from_keys(composition.place_keys), *map(Places, left_over)):
        if place in places:
            return islice(places, places.index(place) + 1, None)
    return iter(())


def _path(library: Library, row: int) -> str:
    paths = library.by_role(Role.PATH)
    return str(paths.value(row) or "") if paths else ""
