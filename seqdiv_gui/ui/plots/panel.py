"""The column of plots, which follows the composition and shares its selection with the lists."""

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QVBoxLayout, QWidget

from seqdiv_gui.model.composition.composition import Composition
from seqdiv_gui.model.composition.places import Place
from seqdiv_gui.plots.catalogue import PLOTS, drawings
from seqdiv_gui.plots.sessions import overview
from seqdiv_gui.ui.plots.canvas import Chart, Hit
from seqdiv_gui.ui.state.selection import Selection
from seqdiv_gui.ui.widgets.controls import label
from seqdiv_gui.util.text import shortened

_MOST_AT_ONCE, _CLOSE_UP = 64, 30
"""With more sessions than the first, the plots show a run of the second under an overview."""


class PlotsPanel(QWidget):
    picked = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._composition: Composition
        self._selection, self.span = Selection(), range(0)
        self.overview = Chart("Overview")
        self.charts = {name: Chart(name) for name in PLOTS}
        self._empty = label(faint=True)
        self._empty.setAlignment(Qt.AlignmentFlag.AlignCenter)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(8, 6, 6, 2)
        layout.setSpacing(8)
        layout.addWidget(self.overview, 3)
        for name, plot in PLOTS.items():
            layout.addWidget(self.charts[name], plot.height)
        layout.addWidget(self._empty)
        for chart in (self.overview, *self.charts.values()):
            chart.plot.describe = self._describe
            chart.plot.clicked.connect(self._pick)
        # One gesture may change the composition, the scroll and the selection. It is drawn once.
        self._outdated = False
        self._soon = QTimer(self, singleShot=True, interval=0)
        self._soon.timeout.connect(self._draw)

    def display(self, composition: Composition) -> None:
        self._composition, self._selection, self._outdated = composition, Selection(), True
        self._move_to(self.span.start)
        self._soon.start()

    def follow(self, sessions: range) -> None:
        """Bring these into the close-up, unless they are in it."""
        if sessions and (sessions[0] not in self.span or sessions[:_CLOSE_UP][-1] not in self.span):
            self._move_to(sessions.start - max(_CLOSE_UP - len(sessions), 0) // 2)

    def select(self, selection: Selection) -> None:
        self._selection = selection
        self._soon.start()

    def _move_to(self, start: int) -> None:
        count = len(self._composition.sessions)
        size = count if count <= _MOST_AT_ONCE else _CLOSE_UP
        start = max(min(start, count - size), 0)
        if (span := range(start, start + size)) != self.span:
            self.span, self._outdated = span, True
            self._soon.start()

    def _draw(self) -> None:
        composition, selection = self._composition, self._selection
        if self._outdated:
            self._outdated = False
            self._draw_marks()
        touched = set(selection.touched_sessions(composition))
        bands = [range(index, index + 1) for index in self.span if index in touched]
        for chart in self.charts.values():
            chart.plot.highlight(bands, selection.places.keys)
        self.overview.plot.highlight([self.span])

    def _draw_marks(self) -> None:
        composition = self._composition
        shown = drawings(composition, self.span)
        for name, chart in self.charts.items():
            chart.setVisible(name in shown)
            if name in shown:
                chart.draw(shown[name])
        is_part = len(self.span) < len(composition.sessions) and bool(
            composition.filled and composition.scored_columns
        )
        self.overview.setVisible(is_part)
        if is_part:
            self.overview.draw(overview(composition))

        domain = composition.library.domain
        self._empty.setText(
            f"There is nothing to plot until a {domain.session} has {domain.item.many}."
            if composition.scored_columns
            else "Choose a column for Intra or Inter to see it plotted."
        )
        self._empty.setVisible(not shown)

    def _describe(self, hit: Hit) -> str:
        composition = self._composition
        if hit.spot is not None:
            row, (caption, *others) = Place.from_key(hit.spot).row, composition.columns
            cells = [f"{column.name}: {shortened(column.shown(row), 60)}" for column in others]
            return "\n".join([shortened(caption.shown(row), 80), *cells])
        if not 0 <= hit.session < len(composition.sessions):
            return ""
        summary = composition.library.summary(composition.sessions[hit.session].rows)
        return f"{hit.session + 1:,}. {shortened(composition.title(hit.session), 80)}\n{summary}"

    def _pick(self, hit: Hit) -> None:
        if self._outdated:
            return
        if hit.spot is not None:
            self.picked.emit(Selection.of_place(Place.from_key(hit.spot)))
        elif 0 <= hit.session < len(self._composition.sessions):
            self.picked.emit(Selection(sessions=(hit.session,)))
