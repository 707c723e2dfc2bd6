"""Plays one file. It is apart because Qt Multimedia fails to import without its libraries."""

from PySide6.QtCore import QLoggingCategory, QObject, QUrl, Signal
from PySide6.QtMultimedia import QAudioOutput, QMediaDevices, QMediaPlayer

QLoggingCategory.setFilterRules("qt.multimedia.*.info=false")  # or it prints every song's tags


def has_device() -> bool:
    return bool(QMediaDevices.audioOutputs())


class Player(QMediaPlayer):
    ended = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._output = QAudioOutput(self)
        self.setAudioOutput(self._output)
        self.mediaStatusChanged.connect(self._on_status)

    def start(self, path: str) -> None:
        self.setSource(QUrl.fromLocalFile(path))
        self.setPosition(0)
        self.play()

    def release(self) -> None:
        self.stop()
        self.setSource(QUrl())

    def set_volume(self, percent: int) -> None:
        self._output.setVolume((percent / 100) ** 2)  # the ear is not linear

    def _on_status(self, status: QMediaPlayer.MediaStatus) -> None:
        if status == QMediaPlayer.MediaStatus.EndOfMedia:
            self.ended.emit()
