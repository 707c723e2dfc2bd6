"""A long sequence at a glance: each bar spans the values of a run of sessions."""

import numpy as np

from seqdiv_gui.engine.arrays import Floats
from seqdiv_gui.engine.points import Numbers
from seqdiv_gui.model.columns import NumberColumn
from seqdiv_gui.model.composition import Composition
from seqdiv_gui.model.words import figure
from seqdiv_gui.plots.colours import BLUE
from seqdiv_gui.plots.drawing import Bars, Drawing
from seqdiv_gui.plots.numbers import around, by_chance, writer
from seqdiv_gui.plots.stretch import Stretch

_MOST_BARS = 200


def overview(composition: Composition) -> Drawing:
    whole, column = Stretch(composition), composition.scored_columns[0]
    if composition.between:
        column = composition.between.columns[0]
    values: Floats
    if isinstance(column, NumberColumn):
        what, values = "mean", Numbers(column.numbers).means(whole.groups).values
    elif composition.between and len(composition.tally.steps):
        what, values = "change in", np.sqrt(composition.tally.steps)
    else:
        what, values = "variance of", composition.tally.spreads / whole.groups.lengths

    size = -(-len(values) // _MOST_BARS)
    starts, session = np.arange(0, len(values), size), whole.domain.session
    low, high = (ufunc.reduceat(values, starts) for ufunc in (np.minimum, np.maximum))
    return Drawing(
        f"All {session.count(len(composition.sessions))}: {what} {column.name}",
        [
            Bars(
                whole.x[starts].astype(float) + (size - 1) / 2, low, high, BLUE, size, outlined=True
            )
        ],
        around(values, by_chance(whole, column) if isinstance(column, NumberColumn) else 0),
        writer(column) if isinstance(column, NumberColumn) else figure,
        explanation=f"Click to see those {session.many} in the list, and close up below.",
        x_range=whole.x_range,
    )
