"""What an export format consists of."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from seqdiv_gui.model.composition import Composition


@dataclass(frozen=True)
class Rendered:
    data: bytes
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True)
class Format:
    name: str
    description: str
    suffixes: tuple[str, ...]
    render: Callable[[Composition, Path], Rendered]
    """Takes the path that the result will have, and writes nothing."""
    needs_paths: bool = False
