"""Several answers to one recipe, each a point between its two scores."""

from collections.abc import Mapping

import numpy as np

from seqdiv_gui.model.composition.composition import Composition
from seqdiv_gui.model.composition.explain import Verdict
from seqdiv_gui.plots.drawing import BLUE, ORANGE, Dots, Drawing, Line, Mark, Spots
from seqdiv_gui.plots.numbers import around
from seqdiv_gui.util.arrays import Floats
from seqdiv_gui.util.text import shortened

_NEAR = 0.025


def scores(shown: Composition, named: Mapping[str, Composition], *, joined: bool) -> Drawing:
    """Each must have both verdicts. The spots count in `named`."""
    x, y = (
        np.array([own.verdicts[name].value for own in (*named.values(), shown)])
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
    """Points that are drawn on top of each other share one text."""
    across, up = ((own - own.min()) / (np.ptp(own) or 1) for own in (x, y))
    shared: dict[int, list[str]] = {}
    for point, name in enumerate(names):
        near = (
            n
            for n in shared
            if abs(across[n] - across[point]) < _NEAR and abs(up[n] - up[point]) < _NEAR
        )
        shared.setdefault(next(near, point), []).append(name)
    return [(x[n], y[n], shortened(", ".join(own), 36)) for n, own in shared.items()]


def caption(verdict: Verdict) -> str:
    is_said = verdict.unit == "%" or verdict.unit.lower() in verdict.objective.name.lower()
    unit = "" if is_said else f" ({verdict.unit})"
    return f"{verdict.what} {verdict.objective.name}{unit}"
