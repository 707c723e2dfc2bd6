"""Where SeqDiv keeps its files: the user's folders, and the pictures, data and manual it ships."""

from pathlib import Path

import platformdirs

_NAME = "seqdiv"

_INSTALLED = Path(__file__).parents[1] / "bundled"
_FOLDER = _INSTALLED if _INSTALLED.is_dir() else Path(__file__).parents[2] / "resources"

ICON = _FOLDER / "icon.svg"
ICONS = _FOLDER / "icons"
FONT = _FOLDER / "font" / "DejaVuSans.ttf"
STYLE_SHEET = _FOLDER / "window.qss"
MANUAL = (_FOLDER if _FOLDER is _INSTALLED else _FOLDER.parent) / "docs"
STYLES = _FOLDER / "styles.toml"
SAMPLES = {f"sample:{name}": _FOLDER / "samples" / f"{name}.csv" for name in ("songs", "tasks")}


def cache_dir() -> Path:
    return platformdirs.user_cache_path(_NAME, appauthor=False)


def config_dir() -> Path:
    return platformdirs.user_config_path(_NAME, appauthor=False)


def data_dir() -> Path:
    return platformdirs.user_data_path(_NAME, appauthor=False)


def log_dir() -> Path:
    return platformdirs.user_log_path(_NAME, appauthor=False)


def state_dir() -> Path:
    return platformdirs.user_state_path(_NAME, appauthor=False)
