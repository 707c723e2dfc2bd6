"""What was opened or saved lately."""

import json
import os
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from seqdiv_gui.resources import SAMPLES
from seqdiv_gui.ui.settings import Settings

_MOST = 8


def recent() -> list[list[str]]:
    """Newest first. An entry has the sources that were opened together."""
    with suppress(ValueError, TypeError):
        entries = json.loads(Settings("recent").text("entries"))
        return [own for own in entries if own and isinstance(own, list) and _are_texts(own)]
    return []


def remember(sources: Sequence[Path]) -> None:
    if not set(sources) & set(SAMPLES.values()):
        entry = [os.path.abspath(source) for source in sources]
        _store([entry, *(own for own in recent() if own != entry)][:_MOST])


def forget_all() -> None:
    _store([])


def _store(entries: list[list[str]]) -> None:
    Settings("recent").update(entries=json.dumps(entries))


def _are_texts(values: list[object]) -> bool:
    return all(isinstance(value, str) for value in values)
