"""Plots several answers to one recipe, each as a point with its Intra and its Inter."""

from collections.abc import Mapping

import numpy as np

from seqdiv_gui.model.composition.composition import Composition
from seqdiv_gui.model.composition.explain import Verdict
from seqdiv_gui.plots.drawing import BLUE, ORANGE, Dots, Drawing, Line, Mark, Spots
from seqdiv_gui.plots.sessions import around
from seqdiv_gui.util.arrays import Floats
from seqdiv_gui.util.text import shortened

_NEAR = 0.025


def scores(shown: Composition, named: Mapping[str, Composition], *, joined: bool) -> Drawing:
    """Draw the answers, which must each have both verdicts. A spot's ID is its index in `named`."""
    x, y = (
        np.array([answer.verdicts[name].value for answer in (*named.values(), shown)])
        for name in ("intra", "inter")
    )
    within, between = shown.verdicts["intra"], shown.verdicts["inter"]
    marks: list[Mark] = [Dots(x[-1:], y[-1:], ORANGE, 19), Dots(x[:-1], y[:-1], BLUE, 11)]
    return Drawing(
        f"Between: {caption(between)}",
        [Line(x[:-1], y[:-1], BLUE, 2), *marks] if joined else marks,
        around(y),
        between.tick,
        key=[(ORANGE, "on show"), (BLUE, "click to take")],
        x_range=around(x),
        x_text=within.tick,
        x_caption=f"Within: {caption(within)}",
        names=_names(list(named), x, y),
        spots=lambda: Spots(np.arange(len(named)), x[:-1], y[:-1]),
    )


def _names(names: list[str], x: Floats, y: Floats) -> list[tuple[float, float, str]]:
    """Return the labels and their positions. Points that overlap share one label."""
    across, up = ((values - values.min()) / (np.ptp(values) or 1) for values in (x, y))
    shared: dict[int, list[str]] = {}
    for point, name in enumerate(names):
        near = (
            n
            for n in shared
            if abs(across[n] - across[point]) < _NEAR and abs(up[n] - up[point]) < _NEAR
        )
        shared.setdefault(next(near, point), []).append(name)
    return [(x[n], y[n], shortened(", ".join(values), 36)) for n, values in shared.items()]


def caption(verdict: Verdict) -> str:
    is_said = verdict.unit == "%" or verdict.unit.lower() in verdict.objective.name.lower()
    unit = "" if is_said else f" ({verdict.unit})"
    return f"{verdict.what} {verdict.objective.name}{unit}"
