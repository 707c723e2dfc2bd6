"""What plots are made of: marks, colours, ticks, and the range of sessions that one shows.

Colours are `#rrggbb` or `#rrggbbaa`. The commonest labels get those of Okabe and Ito, which
colour-blind people can tell apart on light or dark. Sizes are in pixels.
"""

import math
from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.model.composition.composition import Composition, Session
from seqdiv_gui.model.library.columns import Column, LabelColumn
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.util.arrays import Floats, Ints
from seqdiv_gui.util.text import clock, figure

BLUE, ORANGE, GREEN, SKY = "#0072b2", "#e69f00", "#009e73", "#56b4e9"
RED, GREY = "#d55e00", "#8c8c8c"
_LABELS = (
    *(BLUE, ORANGE, GREEN, "#cc79a7", SKY, RED, "#e3d532", "#7b5fc9", "#8fbc3f", "#a5673f"),
    *("#f2a0a0", "#2f6f6f", "#b03a5b", "#9fd8c8", "#4b4f9e", "#c7a8e8", "#7d7a1f", "#f5c98a"),
)
_SESSIONS = "#3b8fd6", "#1fa588", "#e3a02b", "#e2673a", "#b866b4", "#7480e4", "#82ad35", "#dc5a86"

_CLOCK_STEPS = 1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600


@dataclass(frozen=True, eq=False)
class Dots:
    x: Floats | Ints
    y: Floats
    colour: str
    size: float


@dataclass(frozen=True, eq=False)
class Line:
    """A line through points. A NaN in `y` breaks it."""

    x: Floats | Ints
    y: Floats
    colour: str
    width: float
    dashed: bool = False


@dataclass(frozen=True, eq=False)
class Bars:
    x: Floats | Ints
    low: Floats
    high: Floats
    colour: str
    width: float
    """The width, where 1 is the step from one session to the next."""
    outlined: bool = False
    """Whether bars have an outline, so that even one of no height shows."""


Mark = Dots | Line | Bars


class Spots(NamedTuple):
    """The points of a plot that the mouse can pick."""

    ids: Ints
    """What each spot stands for: a place key, or the index of an alternative."""
    x: Floats | Ints
    y: Floats
    half_width: float = 0
    """Half a spot's width, for spots that are slices of a bar."""


@dataclass(frozen=True, eq=False)
class Drawing:
    """One plot, independent of what paints it."""

    heading: str
    marks: list[Mark]
    y_range: tuple[float, float]
    y_text: Callable[[float], str] = figure
    key: list[tuple[str, str]] = field(default_factory=list)
    """The legend: colours, and what each stands for. An entry may have a text alone."""
    explanation: str = ""
    score: str = ""
    x_range: tuple[float, float] = (0, 1)
    x_text: Callable[[float], str] | None = None
    """Writes the bottom axis's numbers. It is None where that axis counts sessions."""
    x_ticks: list[tuple[float, str]] | None = None
    """The bottom axis's ticks, where they are not at round numbers."""
    x_caption: str = ""
    names: list[tuple[float, float, str]] = field(default_factory=list)
    """Texts that stand beside points."""
    notes: list[tuple[float, str]] = field(default_factory=list)
    """Texts across the middle of the plot, each at its x."""
    spots: Callable[[], Spots] | None = None


def session_colour(session: Session) -> str:
    """Return the colour that a session keeps wherever it is moved."""
    return _SESSIONS[session.key % len(_SESSIONS)]


def label_colour(library: Library, column: Column, code: int) -> str:
    """Return a label's colour. It depends on the library alone, and so holds for every result."""
    as_read = library.column(column.name)
    if not isinstance(as_read, LabelColumn) or code >= len(as_read.labels):  # a filled gap
        return GREY
    return _LABELS[as_read.ranks[code] % len(_LABELS)]


def round_step(rough: float, text: Callable[[float], str]) -> float:
    """Return the smallest round step between ticks that is at least `rough`."""
    if text is clock and rough <= _CLOCK_STEPS[-1]:
        return next(step for step in _CLOCK_STEPS if step >= rough)
    power = 10.0 ** math.floor(math.log10(rough))
    return next(n * power for n in (1, 2, 5, 10) if n * power >= rough)


def tick_text(value: float, step: float, text: Callable[[float], str]) -> str:
    return text(round(value, 1 - math.floor(math.log10(step))))


class SessionRange:
    """The consecutive sessions that a plot shows, without the empty ones and the checks."""

    def __init__(self, composition: Composition, span: range | None = None) -> None:
        span = span or range(len(composition.sessions))
        whole, filled = composition.scores.scored, composition.filled
        self.composition, self.domain = composition, composition.library.domain
        self.part = slice(bisect_left(filled, span.start), bisect_left(filled, span.stop))
        """Their slice of the composition's filled sessions."""
        lengths, start = whole.lengths[self.part], whole.lengths[: self.part.start].sum()
        self.solution = Solution(whole.items[start : start + lengths.sum()], lengths)
        self.place_keys = composition.place_keys[composition.scores.is_scored][start:][
            : lengths.sum()
        ]
        self.x = np.array(filled[self.part], np.intp) + 1
        """Their positions on the bottom axis, which counts from 1."""
        self.x_range = span.start + 0.45, span.stop + 0.55
