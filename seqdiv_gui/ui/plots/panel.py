"""The card above the lists, with its pages: the timeline, the details and the alternatives."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QVBoxLayout, QWidget

from seqdiv_gui.model.composing.alternatives import compare, trade_off_alternatives
from seqdiv_gui.model.composition.composition import Composition
from seqdiv_gui.ui.plots.alternatives import AlternativesPanel
from seqdiv_gui.ui.plots.fairness import FairnessPanel
from seqdiv_gui.ui.plots.sessions import MOST_AT_ONCE, Details, Timeline
from seqdiv_gui.ui.state.jobs import Jobs
from seqdiv_gui.ui.widgets.chips import Segments
from seqdiv_gui.ui.widgets.controls import ElidedLabel, flush_row

_LINES, _LINES_WITH_AN_OVERVIEW, _LINES_FOR_ALTERNATIVES = 14, 20, 19
"""The card's least heights, in lines of text."""


class PlotCard(QFrame):
    picked = Signal(object)
    taken = Signal(object)
    minimum_height_changed = Signal()
    """Sent when its least height has changed."""

    def __init__(self, jobs: Jobs) -> None:
        super().__init__()
        self._has_overview = False
        self.timeline, self.details, self.fairness = Timeline(), Details(), FairnessPanel()
        self.session_plots = self.timeline, self.details
        self.trade_off = AlternativesPanel(
            "Trade-off", trade_off_alternatives, jobs, is_pareto_front=True
        )
        self.compare = AlternativesPanel("Compare", compare, jobs, is_pareto_front=False)
        first = QWidget()
        first.setLayout(row := flush_row(self.timeline, self.fairness))
        row.setStretch(0, 1)
        self._pages = {
            "Timeline": (first, ""),
            "Details": (
                self.details,
                "How the result compares with a shuffle, and the columns of both aims",
            ),
            "Trade-off": (
                self.trade_off,
                "Each gives up some of the aim within, for the aim between. Click to take one.",
            ),
            "Compare": (
                self.compare,
                "This recipe by SeqDiv, the paper and its baselines. Click to take one.",
            ),
        }
        self.tabs = Segments({name: name for name in self._pages})
        self._about = ElidedLabel(faint=True)
        top = flush_row(self.timeline.heading, self._about, self.tabs)
        top.setStretch(0, 1)
        top.setStretch(1, 1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(8, 5, 6, 5)
        layout.setSpacing(2)
        layout.addLayout(top)
        for page, _ in self._pages.values():
            layout.addWidget(page, 1)
        self.show_page("Timeline")

        self.tabs.chosen.connect(self.show_page)
        for plots in self.session_plots:
            plots.picked.connect(self.picked)
        for panel in (self.trade_off, self.compare):
            panel.taken.connect(self.taken)

    def display(self, composition: Composition) -> None:
        for page in (*self.session_plots, self.fairness, self.trade_off, self.compare):
            page.display(composition)
        self._has_overview = len(composition.sessions) > MOST_AT_ONCE
        self._make_room()

    def show_page(self, name: str) -> None:
        self.tabs.display(name)
        for other, (page, _) in sorted(self._pages.items(), key=lambda entry: entry[0] == name):
            page.setVisible(other == name)  # the new one last, or for a moment two need room
        self._about.setText(about := self._pages[name][1])
        self._about.setVisible(bool(about))
        self.timeline.heading.setVisible(not about)
        self._make_room()

    def show_scores(self, shown: bool) -> None:
        """Show or hide the paper's sums of squares among the alternatives' figures."""
        for panel in (self.trade_off, self.compare):
            panel.show_scores(shown)

    def _make_room(self) -> None:
        lines = _LINES_WITH_AN_OVERVIEW if self._has_overview else _LINES
        lines = lines if self.tabs.value == "Timeline" else _LINES_FOR_ALTERNATIVES
        if (height := lines * self.fontMetrics().height()) != self.minimumHeight():
            self.setMinimumHeight(height)
            self.minimum_height_changed.emit()
