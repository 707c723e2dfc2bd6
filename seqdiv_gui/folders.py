"""The user's folders in which SeqDiv keeps its own files."""

from pathlib import Path

import platformdirs

_NAME = "seqdiv"


def cache() -> Path:
    return platformdirs.user_cache_path(_NAME, appauthor=False)


def config() -> Path:
    return platformdirs.user_config_path(_NAME, appauthor=False)


def data() -> Path:
    return platformdirs.user_data_path(_NAME, appauthor=False)


def log() -> Path:
    return platformdirs.user_log_path(_NAME, appauthor=False)


def state() -> Path:
    return platformdirs.user_state_path(_NAME, appauthor=False)
