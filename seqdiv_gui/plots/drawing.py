"""One plot, as marks. Colours are `#rrggbb` or `#rrggbbaa`, and sizes are in pixels."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from seqdiv_gui.engine.arrays import Floats, Ints
from seqdiv_gui.model.words import figure


@dataclass(frozen=True, eq=False)
class Dots:
    x: Floats | Ints
    y: Floats
    colour: str
    size: float


@dataclass(frozen=True, eq=False)
class Line:
    """A NaN in `y` breaks it."""

    x: Floats | Ints
    y: Floats
    colour: str
    width: float


@dataclass(frozen=True, eq=False)
class Bars:
    x: Floats | Ints
    low: Floats
    high: Floats
    colour: str
    width: float
    """In steps from one session to the next."""
    outlined: bool = False
    """Then even a bar of no height shows."""


Mark = Dots | Line | Bars


class Spots(NamedTuple):
    """Where the things are that can be pointed at."""

    rows: Ints
    x: Floats | Ints
    y: Floats
    half_width: float = 0
    """Of a spot that is a slice of a bar."""


@dataclass(frozen=True, eq=False)
class Drawing:
    heading: str
    marks: list[Mark]
    y_range: tuple[float, float]
    y_text: Callable[[float], str] = figure
    key: list[tuple[str, str]] = field(default_factory=list)
    """Colours, and what each stands for."""
    explanation: str = ""
    score: str = ""
    x_range: tuple[float, float] = (0, 1)
    x_text: Callable[[float], str] | None = None
    """None where the bottom counts sessions."""
    x_caption: str = ""
    names: list[tuple[float, float, str]] = field(default_factory=list)
    """Texts that stand beside points."""
    spots: Callable[[], Spots] | None = None
