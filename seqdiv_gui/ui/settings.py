"""What the window remembers from one run to the next."""

from PySide6.QtCore import QByteArray, QSettings

from seqdiv_gui.util import app_dirs

_VERSION = 1


class Settings:
    """One group of settings. Keys that this version does not know stay in the file."""

    def __init__(self, group: str) -> None:
        path = app_dirs.config_dir() / "settings.ini"
        self._store, self._group = QSettings(str(path), QSettings.Format.IniFormat), group

    def text(self, key: str) -> str:
        value = self._store.value(f"{self._group}/{key}")
        return value if isinstance(value, str) else ""

    def flag(self, key: str) -> bool:
        return self.text(key) == "true"

    def number(self, key: str, default: int, *, most_digits: int) -> int:
        text = self.text(key)
        return int(text) if text.isdecimal() and len(text) <= most_digits else default

    def state(self, key: str) -> QByteArray:
        """Return a widget's saved layout."""
        return QByteArray.fromHex(self.text(key).encode())

    def update(self, **values: str | bool | QByteArray) -> None:
        if not self._store.contains("version"):
            self._store.setValue("version", _VERSION)
        for key, value in values.items():
            if isinstance(value, QByteArray):
                value = bytes(value.data()).hex()
            text = str(value).lower() if isinstance(value, bool) else value
            self._store.setValue(f"{self._group}/{key}", text)
        self._store.sync()
