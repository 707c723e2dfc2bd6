"""Loads the songs' covers in the background, as small pictures."""

from functools import partial

from PySide6.QtCore import QBuffer, QByteArray, QObject, QSize, QTimer, Signal
from PySide6.QtGui import QImage, QImageReader

from seqdiv_gui.ui.state.jobs import Jobs, Reporter
from seqdiv_gui.util.paths import is_here

_SIZE = 80  # pixels, enough for a row at 200%
_MOST_PIXELS = 40_000_000
_MOST_KEPT, _MOST_WANTED, _AT_A_TIME = 2000, 200, 12
_FORMATS = b"jpeg", b"png", b"gif", b"bmp", b"webp"
"""Not SVG, which could name other files."""


class Covers(QObject):
    loaded = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._known: dict[str, QImage | None] = {}
        self._wanted: dict[str, None] = {}
        self._jobs = Jobs(self)
        self.pause = QTimer(self, singleShot=True, interval=20)
        self.pause.timeout.connect(self._load_some)

    def of(self, path: str) -> QImage | None:
        """Return a file's cover. If it is yet to be read, `loaded` tells when to ask again."""
        if path and path not in self._known:
            self._wanted[path] = None
            if not self.pause.isActive():
                self.pause.start()
        return self._known.get(path)

    def _load_some(self) -> None:
        # The latest requests are for what is on screen, so they go first and old ones are dropped.
        wanted = [path for path in self._wanted if path not in self._known][-_MOST_WANTED:]
        self._wanted = dict.fromkeys(wanted)
        if wanted and not self._jobs.busy:
            self._jobs.start(partial(_thumbnails, wanted[-_AT_A_TIME:]), self._keep)

    def _keep(self, found: dict[str, QImage | None]) -> None:
        self._known = dict([*self._known.items(), *found.items()][-_MOST_KEPT:])
        self.pause.start()
        if any(found.values()):
            self.loaded.emit()


def _thumbnails(paths: list[str], job: Reporter) -> dict[str, QImage | None]:
    found: dict[str, QImage | None] = dict.fromkeys(paths)
    for path in filter(is_here, paths):
        from seqdiv_gui.sources.music.covers import covers_of  # mutagen loads only if it is needed

        job.progress("Loading covers")
        found[path] = next(filter(None, map(_decoded, covers_of(path))), None)
    return found


def _decoded(data: bytes) -> QImage | None:
    """Return the picture as a small square, or None if it is damaged or too large to decode."""
    buffer = QBuffer()
    buffer.setData(QByteArray(data))
    reader = QImageReader(buffer)
    size = reader.size() if reader.format().data() in _FORMATS else QSize()
    if size.isEmpty() or size.width() * size.height() > _MOST_PIXELS:
        return None
    reader.setScaledSize(QSize(_SIZE, _SIZE))
    return None if (image := reader.read()).isNull() else image
