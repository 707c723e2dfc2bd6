"""What an export format consists of, and what it gets in order to render one file."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from pathlib import Path
from typing import NamedTuple

from seqdiv_gui.exports.options import ExportOptions
from seqdiv_gui.model.composition.composition import Composition
from seqdiv_gui.model.library.columns import Column
from seqdiv_gui.model.library.domain import TASKS
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.progress import Progress
from seqdiv_gui.util.text import Noun, one_line

CELLS = Noun("cell", "cells")
_LONGEST_EXAMPLE = 120


class Block(NamedTuple):
    """A session as it is exported."""

    number: int
    title: str
    rows: Sequence[int]
    worker: str | None


class Warnings:
    """Collects one warning for each kind of trouble, however often and in however many files."""

    def __init__(self) -> None:
        self._counts: Counter[tuple[str, Noun]] = Counter()
        self._examples: dict[str, str] = {}

    def add(self, text: str, noun: Noun = CELLS, example: str = "") -> None:
        """Count one occurrence. `text` may hold `{count}` and `{example}`."""
        self._counts[text, noun] += 1
        self._examples.setdefault(text, example)

    def say(self, text: str) -> None:
        """Give a warning just as it is written, once."""
        self.add(one_line(text).replace("{", "{{").replace("}", "}}"))

    def __iter__(self) -> Iterator[str]:
        for (text, noun), count in self._counts.items():
            example = one_line(self._examples[text])
            if len(example) > _LONGEST_EXAMPLE:
                example = f"{example[: _LONGEST_EXAMPLE // 2]}…{example[-_LONGEST_EXAMPLE // 2 :]}"
            yield text.format(count=noun.count(count), example=example)


@dataclass(frozen=True, eq=False)
class Page:
    """One file to render: its sessions, its path and the options."""

    composition: Composition
    blocks: Sequence[Block]
    path: Path
    """Where the file will be. A format writes nothing itself."""
    options: ExportOptions
    progress: Progress
    needed: Mapping[int, str] = field(default_factory=dict)
    """By row, the value that the format's `Requirement` found."""
    warnings: Warnings = field(default_factory=Warnings)
    secrets: list[str] = field(default_factory=list)
    """The columns that workers would see, and that look as if they should not."""
    folders: dict[str, str | None] = field(default_factory=dict)
    """A cache of how this export spells each song folder, which takes visits to the disk."""

    @property
    def library(self) -> Library:
        return self.composition.library

    def places(self) -> Iterator[tuple[Block, int, int]]:
        """Yield each place's block, its position from 1, and its row."""
        for block in self.blocks:
            for position, row in enumerate(block.rows, 1):
                if position % 1000 == 1:
                    self.progress("Preparing", block.number - 1, len(self.composition.filled))
                yield block, position, row

    def encode(self, text: str, encoding: str = "utf-8") -> bytes:
        try:
            return text.encode(encoding)
        except UnicodeEncodeError:
            self.warnings.add("Some file names hold bytes that are no text. '?' stands for them.")
            return text.encode(encoding, "replace")


class Requirement(NamedTuple):
    """What an item must have in order to be written. Those without it are left out."""

    what: str
    column: Callable[[Library], Column | None]
    read: Callable[[str], str]
    """Turns that column's value into what is written, or into an empty text if it is unusable."""


@dataclass(frozen=True)
class Format:
    name: str
    title: str
    description: str
    suffix: str
    render: Callable[[Page], bytes]
    _: KW_ONLY
    requirement: Requirement | None = None
    offered: Callable[[Composition], bool] = lambda _: True
    """Whether the window lists it. The command line and Python can always use it."""
    has_paths: bool = False
    is_picture: bool = False
    is_exact: bool = False
    """Whether it promises to change no cell, which then holds for the leftovers too."""
    leftovers: Callable[[Page], bytes] | None = None
    """Renders the table of leftovers, where the usual comma-separated one does not suit."""
    shown_to_workers: Callable[[Page], list[Column]] | None = None
    """For an upload to a platform, the columns that workers will see there."""

    @property
    def is_table(self) -> bool:
        return not (self.requirement or self.is_picture)


def for_tasks(composition: Composition) -> bool:
    return composition.library.domain is TASKS
