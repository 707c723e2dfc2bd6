"""The notices that stay until they are answered: work to restore, and a source that changed."""

import time
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import Signal

from seqdiv_gui.model.composition.composition import Composition
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.ui.project.saving import RecoveryFile, claim_abandoned
from seqdiv_gui.ui.state.composer import Composer
from seqdiv_gui.ui.state.document import Document, has_same_items
from seqdiv_gui.ui.state.jobs import Jobs, Reporter
from seqdiv_gui.ui.widgets import dialogs
from seqdiv_gui.ui.widgets.controls import action
from seqdiv_gui.ui.widgets.notice import Notice
from seqdiv_gui.workflows.opening import SourceChanges, check_sources, sources_to_relink

_SECONDS_TO_SHOW = 0.15


class RestoreOffer(Notice):
    """Offers the unsaved work that an earlier window left behind."""

    restore_requested = Signal(object)

    def __init__(self) -> None:
        super().__init__(closable=True)
        self._copy: RecoveryFile | None = None
        self._answers = [
            action(self, "Restore", lambda: self.restore_requested.emit(self._copy)),
            action(self, "Discard", self._discard),
        ]

    def offer_next(self) -> None:
        """Offer the next abandoned copy, if there is one."""
        self.hide()
        if copy := claim_abandoned():
            name = f" on “{copy.about()[0]}”" if copy.about()[0] else ""
            when = f"{copy.time().day} {copy.time():%B, %H:%M}"
            self.show_info(
                f"SeqDiv kept your unsaved work{name} from {when}.", offers=self._answers
            )
        self._copy = copy

    def release(self) -> None:
        """Release the copy on offer, so that the next start offers it again."""
        if self._copy:
            self._copy.release()

    def _discard(self) -> None:
        if self._copy:
            self._copy.discard()
        self.release()
        self.offer_next()


class SourceOffer(Notice):
    """Offers to refresh or relink a project whose sources have changed or moved."""

    def __init__(self, document: Document, composer: Composer) -> None:
        super().__init__(closable=True)
        self._document, self._composer, self.jobs = document, composer, Jobs(self)
        self._checked: Library | None = None
        self.refresh = action(self, "Refres&h from the source", composer.refresh, "Ctrl+Shift+R")
        self.refresh.setIconText("Refresh")
        self.relink = action(self, "Re&link the source…", self._relink)
        self.relink.setIconText("Relink…")
        document.changed.connect(self._on_change)
        self.jobs.failed.connect(self.report)

    def check(self) -> None:
        """Read the sources in the background, and report any change since the project was saved."""
        self._checked = library = self._document.composition.library

        def task(job: Reporter) -> SourceChanges:
            time.sleep(_SECONDS_TO_SHOW)  # the project is painted first
            return check_sources(library, job.progress)

        self.jobs.start(task, self._offer)

    def _offer(self, changes: SourceChanges) -> None:
        if changes.message:
            self.show_info(
                changes.message, offers=[self.refresh] * changes.can_refresh + [self.relink]
            )

    def _relink(self) -> None:
        library = self._document.composition.library
        sources = list(library.sources)
        for old, is_folder in sources_to_relink(library).items():
            ask: Callable[..., list[str]] = (
                dialogs.ask_for_folder if is_folder else dialogs.ask_for_table
            )
            if not (chosen := ask(self.window(), f"Where is {old.name} now?")):
                return
            sources[sources.index(old)] = Path(chosen[0])
        self._composer.refresh(sources)

    def _on_change(self, composition: Composition) -> None:
        # Ratings give another library of the same items, to which the offer still applies.
        if self._checked and not has_same_items(self._checked, composition.library):
            self._checked = None
            self.jobs.abandon()
            self.hide()
