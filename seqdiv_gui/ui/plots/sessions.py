"""The pages of plots that follow the composition, and share its selection with the lists."""

from functools import partial

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QMenu, QToolButton, QWidget

from seqdiv_gui.model.composition.composition import Composition
from seqdiv_gui.model.composition.places import Place
from seqdiv_gui.model.library.columns import Column, LabelColumn, NumberColumn
from seqdiv_gui.plots.catalogue import PLOTS, drawings
from seqdiv_gui.plots.drawing import Drawing, SessionRange
from seqdiv_gui.plots.timeline import overview, timeline, usual_column, variance_strip
from seqdiv_gui.ui.plots.canvas import Canvas, Chart, Hit, Key
from seqdiv_gui.ui.state.selection import Selection
from seqdiv_gui.ui.widgets.controls import (
    action,
    flush_column,
    flush_row,
    label,
    literal,
    popup_below,
)
from seqdiv_gui.ui.widgets.icons import icon
from seqdiv_gui.util.text import one_line, shortened

MOST_AT_ONCE, _CLOSE_UP = 64, 30
"""With more than `MOST_AT_ONCE` sessions, the plots show `_CLOSE_UP` of them at a time."""


class SessionPlots(QWidget):
    """The base of a page of plots. It draws only while it is visible."""

    picked = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._composition: Composition
        self._selection, self.span = Selection(), range(0)
        self._playing: list[int] = []
        self._close_ups: list[Canvas] = []
        self._empty = label(faint=True)
        self._empty.setAlignment(Qt.AlignmentFlag.AlignCenter)
        # One gesture may change the composition, the scroll and the selection. It is drawn once.
        self._outdated = False
        self._redraw = QTimer(self, singleShot=True, interval=0)
        self._redraw.timeout.connect(self._draw)

    def display(self, composition: Composition) -> None:
        self._composition, self._selection, self._outdated = composition, Selection(), True
        self._move_to(self.span.start)
        self._redraw.start()

    def follow(self, sessions: range) -> None:
        """Move the close-up so that it shows these sessions, unless it does already."""
        if sessions and (sessions[0] not in self.span or sessions[:_CLOSE_UP][-1] not in self.span):
            self._move_to(sessions.start - max(_CLOSE_UP - len(sessions), 0) // 2)

    def select(self, selection: Selection) -> None:
        self._selection = selection
        self._redraw.start()

    def mark_playing(self, place: Place | None) -> None:
        self._playing = [] if place is None else [place.key]
        self._redraw.start()

    def showEvent(self, event: QShowEvent) -> None:
        self._redraw.start()

    def _draw_plots(self) -> bool:
        """Draw the page's plots, and return whether there are any."""
        raise NotImplementedError

    def _listen_to(self, *plots: Canvas) -> None:
        for plot in plots:
            plot.describe = self._describe
            plot.clicked.connect(self._pick)

    def _move_to(self, start: int) -> None:
        count = len(self._composition.sessions)
        size = count if count <= MOST_AT_ONCE else _CLOSE_UP
        start = max(min(start, count - size), 0)
        if (span := range(start, start + size)) != self.span:
            self.span, self._outdated = span, True
            self._redraw.start()

    def _draw(self) -> None:
        if not self.isVisible():
            return
        composition, selection = self._composition, self._selection
        if self._outdated:
            self._outdated, domain = False, composition.library.domain
            self._empty.setVisible(not self._draw_plots())
            self._empty.setText(
                "Choose a column for Intra or Inter to see it plotted."
                if len(SessionRange(composition, self.span).solution)
                else f"There is nothing to plot until a {domain.session} has {domain.item.many}."
            )
        touched = set(selection.touched_sessions(composition))
        bands = [range(index, index + 1) for index in self.span if index in touched]
        for plot in self._close_ups:
            plot.highlight(bands, selection.places.keys, self._playing)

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


class Timeline(SessionPlots):
    def __init__(self) -> None:
        super().__init__()
        self._chosen, self._aims = "", ""
        """The column that the user chose to see, and the aims under which they did."""
        self.overview, self.plot = Chart("Overview"), Canvas("Timeline")
        self.variances = Chart("Variances", has_axes=False)
        self._close_ups = [self.plot]  # behind the variances, a band would look like a bar
        self._listen_to(self.overview.plot, self.plot, self.variances.plot)

        self._title, self._key, self._menu = QToolButton(), Key(wrap=False), QMenu(self)
        self._title.setAccessibleName("Plotted column")
        self._title.setIcon(icon("chevron-down"))
        self._title.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self._title.setLayoutDirection(Qt.LayoutDirection.RightToLeft)  # the arrow comes last
        self._title.setStyleSheet("font-weight: bold; padding: 3px 0")
        self._title.clicked.connect(self._ask_for_column)
        self.heading = QWidget()
        """The title and the key, which `PlotCard` places in its top row."""
        self.heading.setLayout(row := flush_row(self._title, self._key))
        row.addStretch()

        layout = flush_column(
            self, self.plot, self.variances, self.overview, self._empty, spacing=0
        )
        layout.setStretchFactor(self.plot, 5)
        layout.setStretchFactor(self.overview, 4)
        self.variances.setFixedHeight(2 * self.fontMetrics().height() + 10)

    def _column(self) -> Column | None:
        composition = self._composition
        library, recipe = composition.library, composition.recipe
        aims = f"{recipe.intra} {recipe.inter}"
        if aims != self._aims or not library.has_column(self._chosen):
            self._chosen, self._aims = "", aims
        return library.column(self._chosen) if self._chosen else usual_column(composition)

    def _draw_plots(self) -> bool:
        composition, column = self._composition, self._column()
        shown = SessionRange(composition, self.span)
        drawing = timeline(shown, column) if column and len(shown.solution) else None
        self._title.setText(literal(shortened(drawing.heading if drawing else "Plot", 28)))
        self._key.display(drawing.key if drawing else ())
        self.plot.setVisible(drawing is not None)
        if drawing:
            self.plot.draw(drawing)
        _show(self.variances, variance_strip(shown, column) if drawing and column else None)
        self.variances.plot.indent = self.plot.indent
        self.variances.heading.setContentsMargins(self.plot.indent + 3, 0, 0, 0)
        is_part = len(self.span) < len(composition.sessions) and bool(composition.filled)
        _show(self.overview, overview(composition) if is_part else None)
        self.overview.plot.highlight([self.span])
        return drawing is not None

    def _ask_for_column(self) -> None:
        self._menu.clear()
        for column in self._composition.library.selectable:
            if isinstance(column, LabelColumn) or (
                isinstance(column, NumberColumn) and not column.is_too_large
            ):
                text = literal(shortened(column.name, 40))
                self._menu.addAction(action(self._menu, text, partial(self._plot, column.name)))
        popup_below(self._menu, self._title)

    def _plot(self, name: str) -> None:
        self._chosen, self._outdated = name, True
        self._redraw.start()


class Details(SessionPlots):
    """The plots of both aims, side by side, as a picture of them is exported."""

    def __init__(self) -> None:
        super().__init__()
        self.charts = {name: Chart(name) for name in PLOTS}
        self._close_ups = [chart.plot for chart in self.charts.values()]
        self._listen_to(*self._close_ups)
        self._sentence, layout = label(), flush_row(spacing=12)
        for widget in (*self.charts.values(), self._empty):
            layout.addWidget(widget, 1)
        flush_column(self, self._sentence).addLayout(layout, 1)

    def _draw_plots(self) -> bool:
        self._sentence.setText(one_line(self._composition.sentence))
        shown = drawings(self._composition, self.span)
        for name, chart in self.charts.items():
            _show(chart, shown.get(name))
        return bool(shown)


def _show(chart: Chart, drawing: Drawing | None) -> None:
    chart.setVisible(drawing is not None)
    if drawing:
        chart.draw(drawing)
