"""The list of plots, and which of them a composition has."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

from seqdiv_gui.model.composition.composition import Composition
from seqdiv_gui.model.library.columns import Dimension, LabelColumn, NumberColumn
from seqdiv_gui.model.library.vectors import VectorColumn
from seqdiv_gui.plots import sessions
from seqdiv_gui.plots.drawing import Drawing, SessionRange
from seqdiv_gui.util.text import figure


class Plot(NamedTuple):
    score: str
    """"Intra" or "Inter": the score whose column it shows."""
    height: int
    drawers: dict[type, Callable[[SessionRange, Any], Drawing]]
    """The function that draws it, by type of column. For any other type the plot is left out."""


PLOTS = {
    "Means": Plot("Inter", 4, {NumberColumn: sessions.means, LabelColumn: sessions.shares}),
    "Contents": Plot("Intra", 4, {NumberColumn: sessions.items, LabelColumn: sessions.shares}),
    "Variances": Plot("Intra", 3, {Dimension: sessions.variances}),
}

_MAIN_AXIS = (
    "The main axis is the one direction in which the items differ most. {} counts all directions."
)


def drawings(composition: Composition, span: range | None = None) -> dict[str, Drawing]:
    """Draw the plots of these sessions, or of all, by name. Those whose aim is off are left out."""
    criteria = {"Intra": composition.intra_objective, "Inter": composition.inter_objective}
    scores = {"Intra": composition.intra, "Inter": composition.inter}
    shown, found = SessionRange(composition, span), {}
    for name, plot in PLOTS.items():
        if not (len(shown.solution) and (objective := criteria[plot.score])):
            continue
        column = objective.columns[0]
        if isinstance(column, VectorColumn) and NumberColumn in plot.drawers:
            column = column.first_component
        if draw := next((d for kind, d in plot.drawers.items() if isinstance(column, kind)), None):
            drawing = draw(shown, column)
            score = drawing.score or f"{plot.score} {figure(scores[plot.score] or 0)}"
            if column is not objective.columns[0]:
                drawing = replace(drawing, explanation=_MAIN_AXIS.format(plot.score))
            found[name] = replace(drawing, score=score, x_range=shown.x_range)
    return found
