"""The notice that offers to measure the values that a recipe lacks, and shows the progress."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QApplication

from seqdiv_gui.model.library.domain import MUSIC
from seqdiv_gui.model.recipe.presets import OFF
from seqdiv_gui.model.recipe.recipe import Recipe
from seqdiv_gui.sources.audio.analysis import Found, advice, analyze, workload_for, worth_measuring
from seqdiv_gui.ui.state.document import Document
from seqdiv_gui.ui.state.jobs import Jobs, Reporter
from seqdiv_gui.ui.widgets.controls import ProgressBar, action
from seqdiv_gui.ui.widgets.notice import Notice

_MS_BETWEEN_TRIES = 200


class Measuring(Notice):
    measured = Signal(object, object)
    """What was found, and the recipe that waited for it, if any."""

    def __init__(self, document: Document, is_composing: Callable[[], bool]) -> None:
        super().__init__(closable=True)
        self._document, self.jobs, self._advice_jobs = document, Jobs(self), Jobs(self)
        self._is_composing = is_composing
        self._asked: Recipe | None = None
        self._refused: Recipe | None = None
        self._awaits_aims = False
        self.start = action(self, "&Measure the songs", self._start)
        self.start.setIconText("Measure")
        self._stop = action(self, "Stop measuring", self.jobs.stop)
        self._bar = ProgressBar("Measuring", 220)
        self.add(self._bar)
        self._show_busy(False)
        self.jobs.busy_changed.connect(self._show_busy)
        self.jobs.progressed.connect(self._show_progress)
        self.jobs.failed.connect(self.report)

    def offer_for(self, recipe: Recipe) -> None:
        """Note the user's latest recipe, and offer measuring if that would help it."""
        self._asked, self._refused, library = recipe, None, self._document.composition.library
        self._awaits_aims = False
        if not self.jobs.busy:
            self._advice_jobs.start(lambda job: advice(library, recipe, job.progress), self._offer)

    def remember_refusal(self) -> None:
        """Keep the refused recipe, to compose it after measuring if that could help."""
        library, asked = self._document.composition.library, self._asked
        self._refused = asked if asked and worth_measuring(library, asked) else None

    def forget_refusal(self) -> None:
        """Drop the refused recipe and the offer, which an undo or a redo makes outdated."""
        self._refused = None
        self.setVisible(self.jobs.busy)

    def reset(self, from_project: bool) -> None:
        """Start over for a new library. If its tags gave no aim, offer to measure for one."""
        self.jobs.abandon()
        self.hide()
        recipe = self._document.composition.recipe
        has_no_aim = _is_aimless(recipe) and not from_project
        self.offer_for(replace(recipe, intra=None, inter=None) if has_no_aim else recipe)
        self._awaits_aims = has_no_aim

    def _offer(self, text: str) -> None:
        self.show_info(text, offers=[self.start])
        self.setVisible(bool(text))

    def _start(self) -> None:
        library = self._document.composition.library

        def task(job: Reporter) -> tuple[Found, int]:
            todo = workload_for(library, job.progress)
            return analyze(todo, job.progress), len(todo.costs)

        if not self.jobs.busy:
            self._advice_jobs.abandon()
            self.show_info("Measuring…", offers=[self._stop])
            self.jobs.start(task, self._finish)

    def _finish(self, outcome: tuple[Found, int]) -> None:
        found, wanted = outcome
        if not wanted:
            self.show_info("There is nothing to measure: no unmeasured song has its file here.")
            return
        faults = sum(bool(measurement.fault) for measurement in found.values())
        beatless = sum(measurement.tempo is None for measurement in found.values()) - faults
        parts = [f"Measured {MUSIC.item.count(len(found) - faults)}."]
        parts += [f"No clear beat was heard in {beatless:,}."] * bool(beatless)
        parts += [f"The notes list {faults:,} that could not be decoded."] * bool(faults)
        parts += [f"{(left := wanted - len(found)):,} more can be measured later."] * bool(left)
        self.show_info(" ".join(parts), offers=[self.start] * bool(left))
        if found:
            self._hand_over(found)

    def _hand_over(self, found: Found) -> None:
        # An open dialog or a running job relies on the present composition, so wait for it.
        if QApplication.activeModalWidget() or self._is_composing():
            QTimer.singleShot(_MS_BETWEEN_TRIES, self, lambda: self._hand_over(found))
            return
        shown, pending = self._document.composition, self._refused
        if self._awaits_aims and _is_aimless(shown.recipe) and not shown.edited:
            pending = replace(shown.recipe, intra=None, inter=None)  # SeqDiv chooses them
        self.measured.emit(found, pending)

    def _show_busy(self, busy: bool) -> None:
        self._bar.setVisible(busy)
        self._bar.show_share(0)
        self.set_closable(not busy)
        if not busy and self.text().endswith("…"):  # stopped before it began
            self.hide()

    def _show_progress(self, doing: str, share: float | None) -> None:
        self.set_text(f"{doing}…")
        self._bar.show_share(share)


def _is_aimless(recipe: Recipe) -> bool:
    return recipe.intra == recipe.inter == OFF
