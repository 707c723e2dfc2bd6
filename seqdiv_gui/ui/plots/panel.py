"""The column of plots, which follows every change to the composition."""

from collections.abc import Callable
from typing import Any, NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QVBoxLayout, QWidget

from seqdiv_gui.model.columns import Dimension, LabelColumn, NumberColumn
from seqdiv_gui.model.composition import Composition
from seqdiv_gui.model.words import figure
from seqdiv_gui.ui.plots import labels, numbers
from seqdiv_gui.ui.plots.chart import Chart, Drawing
from seqdiv_gui.ui.widgets import label


class _Plot(NamedTuple):
    name: str
    score: str
    """Whose dimension it shows."""
    height: int
    drawers: dict[type, Callable[[Composition, Any], Drawing]]
    note: str = ""
    """Stands in place of the score."""


_PLOTS = [
    _Plot("Means", "Inter", 4, {NumberColumn: numbers.means, LabelColumn: labels.shares}),
    _Plot("Contents", "Intra", 4, {NumberColumn: numbers.items, LabelColumn: labels.shares}),
    _Plot("Variances", "Intra", 3, {Dimension: numbers.variances}, note="0 = all alike"),
]


class PlotsPanel(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.charts = {plot.name: Chart(plot.name) for plot in _PLOTS}
        self._empty = label(faint=True)
        self._empty.setAlignment(Qt.AlignmentFlag.AlignCenter)
        layout = QVBoxLayout(self)
        layout.setSpacing(12)
        for plot in _PLOTS:
            layout.addWidget(self.charts[plot.name], plot.height)
        layout.addWidget(self._empty)

    def display(self, composition: Composition) -> None:
        measures = {"Intra": composition.within, "Inter": composition.between}
        scores = {"Intra": composition.intra, "Inter": composition.inter}
        for plot in _PLOTS:
            chart, measure = self.charts[plot.name], measures[plot.score]
            chart.setVisible(bool(measure and composition.filled))
            if measure and composition.filled:
                column = measure.columns[0]
                draw = next(d for kind, d in plot.drawers.items() if isinstance(column, kind))
                score = plot.note or f"{plot.score} {figure(scores[plot.score] or 0)}"
                chart.draw(draw(composition, column), len(composition.sessions), score)

        domain = composition.library.domain
        self._empty.setText(
            "Choose a column for Intra or Inter to see it plotted."
            if composition.filled
            else f"There is nothing to plot until a {domain.session} has {domain.item.many}."
        )
        self._empty.setVisible(all(chart.isHidden() for chart in self.charts.values()))
