"""Other answers beside the one on show, as a plot and a table. A click on either takes one."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QTimer, Signal
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from seqdiv_gui.model.composing.alternatives import Alternative, OnFound
from seqdiv_gui.model.composing.recompose import pins_and_locks
from seqdiv_gui.model.composition.composition import Composition
from seqdiv_gui.plots.alternatives import scores
from seqdiv_gui.progress import Progress
from seqdiv_gui.ui.plots.canvas import Chart, Hit
from seqdiv_gui.ui.state.jobs import Jobs, Reporter
from seqdiv_gui.ui.widgets.controls import ElidedLabel, ProgressBar, button, flush_row
from seqdiv_gui.ui.widgets.notice import Notice
from seqdiv_gui.ui.widgets.tables import TextTable
from seqdiv_gui.util.text import figure

Find = Callable[[Composition, Progress, OnFound], list[Alternative]]
_PAUSE_MS = 100
_COLUMNS = {"intra": ("Within", "Intra"), "inter": ("Between", "Inter")}


class AlternativesPanel(QWidget):
    """Searches for alternatives, but only while it is visible and `main_jobs` is idle."""

    taken = Signal(object)

    def __init__(self, name: str, find: Find, main_jobs: Jobs, *, is_pareto_front: bool) -> None:
        """On a Pareto front, each alternative gives up some of one score for the other."""
        super().__init__()
        self._find, self._main_jobs, self._is_pareto_front = find, main_jobs, is_pareto_front
        self._shown: Composition
        self._inputs: object = None
        """What `found` was computed from, to tell when it is outdated."""
        self.found: list[Alternative] = []
        self._shows_scores = False
        self.jobs = Jobs(self)
        self.chart, self.table, self._notice = Chart(name), TextTable(name), Notice()
        self._doing, self._bar = ElidedLabel(faint=True), ProgressBar(f"Working on {name}", 90)
        self._stop = button("Stop", self._stop_or_start)

        status = QHBoxLayout()
        status.addWidget(self._doing, 1)
        status.addWidget(self._bar)
        status.addWidget(self._stop)
        left = QVBoxLayout()
        left.addWidget(self._notice)
        left.addWidget(self.table, 1)
        left.addLayout(status)
        self.setLayout(layout := flush_row(spacing=12))
        layout.addLayout(left, 1)
        layout.addWidget(self.chart, 1)

        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self._start)
        self.chart.plot.describe = self._describe
        self.chart.plot.clicked.connect(self._take_point)
        for signal in (self.table.clicked, self.table.activated):
            signal.connect(lambda index: self._take(index.row()))
        self.jobs.progressed.connect(lambda doing: self._doing.setText(f"{doing}…"))
        self.jobs.busy_changed.connect(self._show_busy)
        self.jobs.failed.connect(self._notice.report)
        self._show_busy(False)

    def display(self, composition: Composition) -> None:
        self._shown = composition
        if self.isVisible():
            self._update()

    def show_scores(self, shown: bool) -> None:
        self._shows_scores = shown
        if self.isVisible():
            self._draw()

    def showEvent(self, event: QShowEvent) -> None:
        self._update()

    def hideEvent(self, event: QHideEvent) -> None:
        if self.jobs.busy or self._pause.isActive():
            self._inputs = None
            self._pause.stop()
            self.jobs.abandon()

    def _update(self) -> None:
        shown = self._shown
        names = [session.name for session in shown.sessions if session.name]
        recipe = replace(shown.recipe, method="best"), pins_and_locks(shown)
        inputs = shown.library, recipe, shown.has_pins_or_locks and names
        if inputs != self._inputs:
            self._inputs, self.found = inputs, []
            self.jobs.abandon()
            self._notice.hide()
            self._pause.start()
        self._draw()

    def _start(self) -> None:
        shown = self._shown
        if self._main_jobs.busy:
            self._pause.start()
        elif len(shown.verdicts) <= self._is_pareto_front:
            needed = "both Intra and Inter" if self._is_pareto_front else "Intra or Inter"
            sets = shown.library.domain.session.many
            self._notice.show_info(f"This needs a column for {needed}, and several {sets}.")
        else:

            def task(job: Reporter) -> list[Alternative]:
                return self._find(shown, job.progress, lambda some: job.preview(lambda: some))

            self._notice.hide()
            self.jobs.start(task, self._list)

    def _stop_or_start(self) -> None:
        if self.jobs.busy:
            self.jobs.abandon()
            self._stop.setText("Start again")
            self._stop.show()
        else:
            self._start()

    def _show_busy(self, busy: bool) -> None:
        self._doing.clear()
        self._stop.setText("Stop")
        self._bar.setVisible(busy)
        self._stop.setVisible(busy)

    def _list(self, found: list[Alternative]) -> None:
        self.found = found
        if refusals := [
            f"{alternative.name}: {alternative.refusal}"
            for alternative in found
            if alternative.refusal
        ]:
            self._notice.show_info(refusals[0])
        elif len(found) == 1 and self._is_pareto_front:
            self._notice.show_info("There is nothing to trade: one answer is the best in both.")
        self._draw()

    def _draw(self) -> None:
        shown, found = self._shown, self.found
        names = list(shown.verdicts)
        headers = ["Choice" if self._is_pareto_front else "Method"]
        headers += [
            _COLUMNS[name][part] for part in range(1 + self._shows_scores) for name in names
        ]
        lines = [
            [alternative.name, *_figures(alternative.composition, names)] for alternative in found
        ]
        self.table.display(
            headers, len(lines), lambda line, at: lines[line][at], numeric=range(1, len(headers))
        )
        self.table.setVisible(bool(lines))
        for line, alternative in enumerate(found):
            if alternative.composition == shown:
                self.table.selectRow(line)

        plotted = {
            alternative.name: alternative.composition
            for alternative in self._plotted()
            if alternative.composition
        }
        self.chart.setVisible(can_plot := len(names) == 2 and len(plotted) > 1)
        if can_plot:
            self.chart.draw(scores(shown, plotted, joined=self._is_pareto_front))

    def _plotted(self) -> list[Alternative]:
        return [
            alternative
            for alternative in self.found
            if alternative.composition and len(alternative.composition.verdicts) == 2
        ]

    def _describe(self, hit: Hit) -> str:
        if hit.spot is None:
            return ""
        name, composition, _ = self._plotted()[hit.spot]
        return f"{name}\n{composition and composition.sentence}"

    def _take_point(self, hit: Hit) -> None:
        if hit.spot is not None:
            self.taken.emit(self._plotted()[hit.spot].composition)

    def _take(self, line: int) -> None:
        if composition := self.found[line].composition:
            self.taken.emit(composition)


def _figures(composition: Composition | None, names: list[str]) -> list[str]:
    verdicts = [composition and composition.verdicts.get(name) for name in names]
    plain = [verdict.written(verdict.value) if verdict else "–" for verdict in verdicts]
    return plain + [figure(round(verdict.score, 9)) if verdict else "–" for verdict in verdicts]
