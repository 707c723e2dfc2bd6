"""What an export format consists of."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from typing import NamedTuple

from seqdiv_gui.exports.page import Page
from seqdiv_gui.model.columns import Column
from seqdiv_gui.model.composition import Composition
from seqdiv_gui.model.library import Library
from seqdiv_gui.model.words import TASKS


class Need(NamedTuple):
    """What an item must have in order to be written. Those without it are left out."""

    what: str
    column: Callable[[Library], Column | None]
    read: Callable[[str], str]
    """From that column's value. Empty if it is of no use."""


@dataclass(frozen=True)
class Format:
    name: str
    title: str
    description: str
    suffix: str
    render: Callable[[Page], bytes]
    _: KW_ONLY
    need: Need | None = None
    offered: Callable[[Composition], bool] = lambda _: True
    """Whether the window lists it. By its name it can always be had."""
    has_paths: bool = False
    is_picture: bool = False
    is_exact: bool = False
    """Whether it promises to change no cell, which then holds for the leftovers too."""
    leftovers: Callable[[Page], bytes] | None = None
    """Renders the table of leftovers, where the usual comma-separated one does not suit."""


def for_tasks(composition: Composition) -> bool:
    return composition.library.domain is TASKS
