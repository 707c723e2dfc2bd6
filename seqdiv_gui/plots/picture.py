"""Draws plots into a file. With matplotlib, since pyqtgraph cannot work without Qt."""

import io
import warnings
from collections.abc import Callable, Mapping
from contextlib import suppress
from threading import Lock

import numpy as np
from matplotlib import font_manager, style
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from seqdiv_gui.plots.catalogue import PLOTS
from seqdiv_gui.plots.drawing import Bars, Dots, Drawing, Line, Mark, round_step, tick_text
from seqdiv_gui.util.text import figure, one_line, shortened

_INCHES_WIDE, _INCHES_PER_HEIGHT, _DOTS_PER_INCH, _POINTS_PER_PIXEL = 8, 0.7, 200, 0.75
_LONGEST_HEADING = 64
_FONT = "DejaVu Sans"
_STYLE = {
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlesize": "medium",
    "figure.constrained_layout.h_pad": 0.1,
    "figure.constrained_layout.w_pad": 0.1,
    "font.size": 9,
    "svg.fonttype": "none",
    "svg.hashsalt": "seqdiv",  # the same plots give the same file
    "text.parse_math": False,  # A$AP and Ke$ha are no formula
}
_ONE_AT_A_TIME = Lock()  # the style is global


def picture(drawings: Mapping[str, Drawing], session: str, kind: str) -> tuple[bytes, str]:
    """Return the file's content, and the letters for which no font was found."""
    texts = (t for plot in drawings.values() for t in (plot.heading, *(t for _, t in plot.key)))
    heights, file = [PLOTS[name].height for name in drawings], io.BytesIO()
    with _ONE_AT_A_TIME, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph|Matplotlib currently does not support")
        fonts, lacking = _fonts_for(one_line(" ".join(texts)))
        with style.context(["default", _STYLE | {"font.family": [*fonts, "sans-serif"]}]):
            sheet = Figure((_INCHES_WIDE, _INCHES_PER_HEIGHT * sum(heights)), layout="constrained")
            grid = sheet.subplots(len(drawings), squeeze=False, height_ratios=heights)
            for axes, drawing in zip(grid.flat, drawings.values(), strict=True):
                _draw(axes, drawing)
            axes.set_xlabel(session)
            sheet.savefig(file, format=kind, dpi=_DOTS_PER_INCH, metadata={"Date": None})
    return file.getvalue(), lacking


def _draw(axes: Axes, drawing: Drawing) -> None:
    for order, mark in enumerate(drawing.marks):
        _add(axes, mark, order)
    axes.set_title(shortened(drawing.heading, _LONGEST_HEADING), loc="left", weight="bold")
    axes.set_title(drawing.score, loc="right")
    axes.set(xlim=drawing.x_range, ylim=drawing.y_range)
    _tick(axes.xaxis, max(np.ptp(drawing.x_range) // 1 / 12, 1), figure)
    _tick(axes.yaxis, max(np.ptp(drawing.y_range) / 8, 1e-300), drawing.y_text)
    if drawing.key:
        patches = [Patch(color=colour or "none") for colour, _ in drawing.key]
        labels = [shortened(text) for _, text in drawing.key]
        axes.legend(patches, labels, loc="upper left", bbox_to_anchor=(1, 1), frameon=False)


def _add(axes: Axes, mark: Mark, order: int) -> None:
    match mark:
        case Dots(x, y, colour, size):
            axes.scatter(x, y, (size * _POINTS_PER_PIXEL) ** 2, colour, lw=0, zorder=order)
        case Line(x, y, colour, width, dashed):
            axes.plot(
                x,
                y,
                "--" if dashed else "-",
                color=colour,
                lw=width * _POINTS_PER_PIXEL,
                zorder=order,
            )
        case Bars(x, low, high, colour, width, outlined):
            # One collection, since `Axes.bar` takes seconds for thousands of bars.
            across = np.add.outer(x, np.array([-1, 1, 1, -1]) * width / 2)
            corners = np.stack([across, np.column_stack([low, low, high, high])], axis=-1)
            bars = PolyCollection(list(corners), color=colour, lw=0.5 * outlined, zorder=order)
            axes.add_collection(bars)


def _tick(axis: Axis, rough: float, text: Callable[[float], str]) -> None:
    (low, high), step = axis.get_view_interval(), round_step(rough, text)
    values = (np.arange(np.ceil(low / step), np.floor(high / step) + 1) * step).tolist()
    axis.set_ticks(values, [tick_text(value, step, text) for value in values])


def _fonts_for(text: str) -> tuple[list[str], str]:
    """Return installed fonts that cover the text, and the letters that none has."""
    fonts, lacking = [], set(text)
    regular = (f for f in font_manager.fontManager.ttflist if "Last Resort" not in f.name)
    for font in sorted(regular, key=lambda font: (font.name != _FONT, font.name)):
        with suppress(OSError, RuntimeError):  # it was removed since matplotlib listed it
            index = font_manager.get_font(font.fname).get_char_index
            if found := {letter for letter in lacking if index(ord(letter))}:
                fonts.append(font.name)
                lacking -= found
        if not lacking:
            break
    return list(dict.fromkeys(fonts)), "".join(sorted(lacking))
