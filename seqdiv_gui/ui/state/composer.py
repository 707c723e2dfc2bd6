"""Loads and composes in the background, and puts each answer into the document as it comes."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np
from PySide6.QtCore import QObject, QTimer, Signal

from seqdiv_gui.errors import RecipeError, SeqDivError, SourceError
from seqdiv_gui.model.composing.compose import Preview, compose
from seqdiv_gui.model.composing.recompose import recompose, reshuffle
from seqdiv_gui.model.composing.refresh import (
    corrected,
    rerated,
    uses_measurable,
    with_library,
    with_rows_excluded,
    with_rows_readmitted,
)
from seqdiv_gui.model.composition.composition import Composition
from seqdiv_gui.model.library.read_options import ReadOptions
from seqdiv_gui.model.library.taste import Ratings, rated
from seqdiv_gui.model.library.vectors import VectorColumn
from seqdiv_gui.model.recipe.defaults import suggest_recipe
from seqdiv_gui.model.recipe.recipe import NEVER_USE, Recipe
from seqdiv_gui.progress import Progress
from seqdiv_gui.sources.audio.analysis import Found, with_found
from seqdiv_gui.sources.catalogue import Source
from seqdiv_gui.ui.state.choices import choices_for
from seqdiv_gui.ui.state.document import Document
from seqdiv_gui.ui.state.jobs import Jobs, Reporter
from seqdiv_gui.util.text import examples
from seqdiv_gui.workflows import never_use
from seqdiv_gui.workflows.excluding import with_exclusions
from seqdiv_gui.workflows.opening import Opened, open_sources, read_again, refresh
from seqdiv_gui.workflows.saving import ProjectFile

Change = Callable[[Composition, Reporter], Composition]


@dataclass
class _Run:
    """The state of the running job."""

    restart: Callable[[], None] | None
    """Restarts the job on the composition that is then on show."""
    reads: bool = False
    """Whether it loads another library, in which case a recipe change must not cancel it."""
    answer: Composition | None = None
    then: Callable[[], object] | None = None
    """What to call once it has ended."""


class Composer(QObject):
    """Runs the jobs that replace the composition.

    All answers of one job are one undo step. Once the user edits one of them, no more follow.
    """

    opening = Signal(str)
    opened = Signal(bool)
    """Sent when something was opened, with whether it was a project."""
    replaced_edits = Signal()
    told = Signal(str)

    def __init__(self, document: Document, jobs: Jobs) -> None:
        super().__init__(document)
        self._document, self._jobs = document, jobs
        self._run: _Run | None = None
        self._delivering = False
        self.retry: tuple[ReadOptions, Callable[[ReadOptions], None]]
        """The options of the latest reading, and a function that repeats it with other options."""
        document.changed.connect(self._on_change)
        document.leaving.connect(self._on_leaving)
        jobs.busy_changed.connect(self._on_busy)

    @property
    def is_busy(self) -> bool:
        return self._jobs.busy

    def open(self, sources: Sequence[Source], read_options: ReadOptions) -> None:
        """Open a project, or open sources and compose. What was open stays until that succeeds."""

        def begin(opened: Opened, composition: Composition) -> None:
            self._document.open(composition, opened.file)

        self._open(
            ", ".join(Path(str(source)).name for source in sources), sources, read_options, begin
        )
        self.retry = read_options, partial(self.open, sources)

    def restore(self, copy: Path, file: ProjectFile | None, then: Callable[[], None]) -> None:
        """Open an autosaved copy. `file` is the project that it belongs to, if any."""

        def begin(_: Opened, composition: Composition) -> None:
            self._document.open(composition, file)
            then()

        self._open(file.path.name if file else "your work", [copy], ReadOptions(), begin)

    def correct(self, read_options: ReadOptions) -> None:
        """Read the sources again with other options."""

        def change(old: Composition, job: Reporter) -> Composition:
            library = read_again(old.library, job.progress, read_options=read_options)
            return never_use.applied_to(corrected(old, library, job.progress, job.preview))

        self._change("Correction", change, reads=True)
        self.retry = read_options, self.correct

    def refresh(self, sources: Sequence[Source] = ()) -> None:
        """Read the library again, perhaps from other sources, and keep the arrangement."""
        message = ""

        def change(old: Composition, job: Reporter) -> Composition:
            nonlocal message
            new, message = refresh(old, job.progress, sources)
            return never_use.applied_to(new)

        name = "Relink" if sources else "Refresh"
        self._change(name, change, reads=True, then=lambda *_: self.told.emit(message))
        self.retry = self._document.composition.library.read_options, self.correct

    def rate(self, ratings: Ratings, recipe: Recipe, files: Sequence[Path]) -> None:
        def change(old: Composition, job: Reporter) -> Composition:
            library = rated(old.library, ratings, job.progress).having_read(*files)
            return rerated(old, library, recipe, job.progress, job.preview)

        self._change("Taste", change, reads=True)

    def apply_measurements(self, found: Found, pending: Recipe | None) -> None:
        """Add measured values as one undo step, and compose again if the recipe uses them.

        `pending` is a recipe that was refused for lack of them, and is now composed instead.
        """

        def compose_again(_: Composition, new: Composition) -> None:
            fields = choices_for(new.library).goals.get(pending.preset or "") if pending else None
            if pending and isinstance(fields, dict):
                self.compose(replace(pending, **fields))
            elif pending or (not new.edited and uses_measurable(new)):
                self.compose(pending or new.recipe)

        def change(old: Composition, _: Reporter) -> Composition:
            return with_library(old, with_found(old.library, found))

        self._change("Measuring", change, reads=True, then=compose_again)

    def compose(self, recipe: Recipe) -> None:
        def tell(old: Composition, new: Composition) -> None:
            if new.recipe == old.recipe and new.sessions == old.sessions:
                self.told.emit("This is already the best answer found. Shuffle gives another.")

        if not self._is_reading():
            self._change("Compose", partial(_composed, recompose, recipe), then=tell)

    def shuffle(self, recipe: Recipe) -> None:
        def tell(old: Composition, new: Composition) -> None:
            if new.has_same_sessions(old):
                remedy = "Raise the slack under Advanced"
                release = ", or release some pins or locks" * old.has_pins_or_locks
                self.told.emit(f"Found no other answer that is as good. {remedy}{release}.")

        if not self._is_reading():
            self._change("Shuffle", partial(_composed, reshuffle, recipe), then=tell)

    def set_never_used(self, rows: Sequence[int], is_banned: bool) -> None:
        """Put songs on the list of those never to use, or take them off, as one undo step."""
        added, removed = list[never_use.Song](), list[never_use.Song]()

        def change(old: Composition, _: Reporter) -> Composition:
            if is_banned:
                added[:] = never_use.to_remember(old.library, rows)
                return with_rows_excluded(old, NEVER_USE, rows)
            removed[:] = never_use.listed_among(old.library, rows)
            return with_rows_readmitted(old, NEVER_USE, rows)

        def toggle() -> None:
            try:
                never_use.update(added, removed)
            except SeqDivError as error:
                self._jobs.failed.emit(error)
            added[:], removed[:] = removed[:], added[:]

        def tell(old: Composition, new: Composition) -> None:
            newcomers = np.setdiff1d(new.solution.items, old.solution.items).tolist()
            names, instead = (
                examples([old.library.quoted(row) for row in some[:2]], len(some))
                for some in (rows, newcomers)
            )
            text = f"{names} will never be used." if is_banned else f"{names} may be used again."
            self.told.emit(text + f" {instead} came instead." * bool(instead))

        name = "Never use" if is_banned else "Use again"
        self._change(name, change, reads=True, then=tell, toggle=toggle)

    def take(self, alternative: Composition) -> None:
        """Show an alternative from Compare or Trade-off, as one undo step."""
        had_edits = self._document.composition.edited
        self._jobs.abandon()
        self._document.apply("Take an alternative", alternative)
        if had_edits and not alternative.edited:
            self.replaced_edits.emit()

    def cancel_composing(self) -> None:
        """Cancel any composing, since its answer would be to an older recipe."""
        if self._run and not self._is_reading():
            self._jobs.abandon()

    def keep_what_is_shown(self) -> None:
        """Stop improving the answer, so that the lists hold still while the user works."""
        if self._run and self._run.answer is not None:
            self._jobs.abandon()

    def when_settled(self, then: Callable[[], object]) -> None:
        """Call `then` now, or after the running job if that has shown no answer yet."""
        self.keep_what_is_shown()
        if self._run:
            self._run.then = then
        else:
            then()

    def _open(
        self,
        name: str,
        sources: Sequence[Source],
        read_options: ReadOptions,
        show: Callable[[Opened, Composition], None],
    ) -> None:
        opened: Opened

        def task(job: Reporter) -> Composition:
            nonlocal opened
            opened = open_sources(sources, read_options, job.progress)
            if opened.saved:
                return never_use.applied_to(opened.saved)
            asked = never_use.applied_to_recipe(opened.library, suggest_recipe(opened.library))
            return compose(*asked, job.progress, job.preview)

        def begin(composition: Composition) -> None:
            show(opened, composition)
            self.opened.emit(opened.saved is not None)

        self._start(_Run(None, reads=True), task, begin)
        self.opening.emit(name)

    def _is_reading(self) -> bool:
        return bool(self._run and self._run.reads and self._run.answer is None)

    def _change(
        self,
        name: str,
        change: Change,
        *,
        reads: bool = False,
        then: Callable[[Composition, Composition], None] | None = None,
        toggle: Callable[[], None] = lambda: None,
    ) -> None:
        """Start a job that turns the composition into a new one, as the undo step `name`.

        `then` gets the old composition and the final one. `toggle` is as in `Document.push`.
        """
        old = self._document.composition

        def shown(new: Composition, is_last: bool) -> None:
            if old.edited and not new.edited:
                self.replaced_edits.emit()
            if then and is_last:
                then(old, new)

        run = _Run(
            partial(self._change, name, change, reads=reads, then=then, toggle=toggle), reads
        )
        self._start(
            run, partial(change, old), partial(self._document.push, name, toggle=toggle), shown
        )

    def _start(
        self,
        run: _Run,
        task: Callable[[Reporter], Composition],
        begin: Callable[[Composition], None],
        shown: Callable[[Composition, bool], None] = lambda *_: None,
    ) -> None:
        """Start a job. `begin` shows its first answer, and `shown` is called after every answer."""

        def deliver(answer: Composition, is_last: bool) -> None:
            show = begin if run.answer is None else self._document.improve
            run.answer, self._delivering = answer, True
            try:
                show(answer)
            finally:
                self._delivering = False
            shown(answer, is_last)

        self._jobs.start(
            lambda job: _with_caches(task(_CachingReporter(job))),
            partial(deliver, is_last=True),
            partial(deliver, is_last=False),
        )
        self._run = run

    def _on_busy(self) -> None:
        run, self._run = self._run, None
        if run and run.then:  # however it ended, or a Save would be lost with a refusal
            QTimer.singleShot(0, self, partial(self._resume, run.then))

    def _resume(self, then: Callable[[], object]) -> None:
        is_opening_another = self._run and self._run.restart is None
        if not is_opening_another:
            self.when_settled(then)

    def _on_leaving(self) -> None:
        if not self._delivering:
            self._jobs.abandon()

    def _on_change(self) -> None:
        if self._run and not self._delivering:
            # An edit that came before the first answer must be part of that answer.
            restart = self._run.restart if self._run.answer is None else None
            (restart or self._jobs.abandon)()


def _composed(
    method: Callable[[Composition, Recipe, Progress, Preview], Composition],
    recipe: Recipe,
    old: Composition,
    job: Reporter,
) -> Composition:
    """Compose again, after reading any files that the recipe newly excludes."""
    # The recipe may be older than the latest Never use.
    others = [name for name in recipe.exclude if name != NEVER_USE]
    if (NEVER_USE in old.recipe.exclude) != (NEVER_USE in recipe.exclude):
        recipe = replace(recipe, exclude=others + [NEVER_USE] * (NEVER_USE in old.recipe.exclude))
    if unread := [name for name in others if name not in old.recipe.exclude]:
        try:
            old = replace(old, library=with_exclusions(old.library, unread, job.progress))
        except SourceError as error:
            raise RecipeError(str(error)) from error
    return method(old, recipe, job.progress, job.preview)


class _CachingReporter:
    """A `Reporter` that fills each preview's caches before it passes the preview on."""

    def __init__(self, job: Reporter) -> None:
        self._job = job

    def progress(self, doing: str, done: int = 0, total: int = 0) -> None:
        self._job.progress(doing, done, total)

    def preview(self, make: Callable[[], Composition]) -> None:
        self._job.preview(lambda: _with_caches(make()))


def _with_caches(composition: Composition) -> Composition:
    """Fill the caches that the window will use, here on the worker's thread."""
    _ = (
        composition.sentence,
        composition.place_keys,
        composition.broken_rules,
        composition.leftovers.spare,
        composition.library.caption,
        composition.sessions and composition.title(0),
        choices_for(composition.library),
    )
    _ = [column.missing for column in composition.library.columns]
    _ = [c.first_component for c in composition.scored_columns if isinstance(c, VectorColumn)]
    return composition
