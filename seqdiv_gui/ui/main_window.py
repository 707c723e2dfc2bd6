"""The main window: it opens, saves and exports work, and says how that went."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QKeySequence
from PySide6.QtWidgets import QMainWindow, QStackedWidget, QWidget

from seqdiv_gui.errors import LayoutError, ProjectError, RecipeError
from seqdiv_gui.model.composition.composition import Composition
from seqdiv_gui.model.library.read_options import ReadOptions
from seqdiv_gui.sources.catalogue import Source
from seqdiv_gui.ui.bars import ShortcutGuard, TopBar, about_actions, add_menus
from seqdiv_gui.ui.export.commands import ExportCommands
from seqdiv_gui.ui.library.read_options import ask_for_options
from seqdiv_gui.ui.manual import Manual
from seqdiv_gui.ui.player.commands import Sound
from seqdiv_gui.ui.project.offers import RestoreOffer, SourceOffer
from seqdiv_gui.ui.project.open_menu import Openers, remember
from seqdiv_gui.ui.project.saving import Autosaver, RecoveryFile, Saver
from seqdiv_gui.ui.settings import Settings
from seqdiv_gui.ui.state.composer import Composer
from seqdiv_gui.ui.state.document import Document
from seqdiv_gui.ui.state.jobs import Jobs
from seqdiv_gui.ui.theme import Theme
from seqdiv_gui.ui.welcome import Loading, Welcome
from seqdiv_gui.ui.widgets.controls import action, action_button, flush_column
from seqdiv_gui.ui.widgets.icons import icon
from seqdiv_gui.ui.widgets.notice import Notice
from seqdiv_gui.ui.workbench import Workbench
from seqdiv_gui.util.text import one_line
from seqdiv_gui.workflows.opening import project_among

_USUAL_SIZE = QSize(1280, 800)


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self._theme = Theme(self)  # first, since restyling widgets takes longer than styling them
        self.document, self.jobs = Document(self), Jobs(self)
        self._composer = composer = Composer(self.document, self.jobs)
        self.saver, self.autosaver = Saver(self, self.document, composer), Autosaver(self.document)
        self.notice, self._restore_offer = Notice(closable=True), RestoreOffer()
        self.source_offer = SourceOffer(self.document, composer)
        self._reading_options = action(self, "Rea&ding options…", self._ask_for_options)
        self._retry = action(self, "Reading options…", self._ask_and_retry)
        self.bench = Workbench(self.document, composer, self.jobs, self._reading_options)
        self.sound = Sound(self.document, composer, self.bench)
        self._openers, self._settings = Openers(self, self.open), Settings("window")
        self.exports = ExportCommands(self.bench, self.document, self.notice)
        self._manual: Manual | None = None
        self._add_actions()
        self._lay_out()

        self.document.changed.connect(self._display)
        composer.opened.connect(self._on_opened)
        self.document.history.cleanChanged.connect(self._show_title)
        composer.opening.connect(self._show_loading)
        composer.replaced_edits.connect(self._offer_edits_back)
        composer.told.connect(self.notice.show_info)
        self.bench.lists.commands.told.connect(self.notice.show_warning)
        self.jobs.busy_changed.connect(self._show_page)
        self.jobs.failed.connect(self._report)
        self.sound.failed.connect(self.notice.report)
        self.saver.saved.connect(self._on_saved)
        self.saver.failed.connect(self.notice.report)
        self.autosaver.failed.connect(self.notice.show_error)
        self._restore_offer.restore_requested.connect(self._restore)
        self._restore_offer.offer_next()

    def open(self, sources: Sequence[Source]) -> None:
        try:
            project_among(sources)  # before the question about unsaved work
        except ProjectError as error:
            self.notice.report(error)
            return
        if sources and self._may_leave():
            self._composer.open(sources, ReadOptions())

    def report_crash(self, fault: BaseException) -> None:
        """Report an unexpected error, and autosave the work."""
        self.notice.report(fault)
        self.autosaver.keep()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if _local_files(event):
            _accept_as_copy(event)

    def dropEvent(self, event: QDropEvent) -> None:
        _accept_as_copy(event)
        files = _local_files(event)
        QTimer.singleShot(0, self, lambda: self.open(files))  # a question must not hold up the drag

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self._may_leave():
            event.ignore()
            return
        self._settings.update(geometry=self.saveGeometry())
        if self.document.is_open:
            self.bench.remember(self._settings)
        for timer in self.findChildren(QTimer):  # or one could start a job after these end
            timer.stop()
        self.sound.bar.stop()
        for jobs in self.findChildren(Jobs):
            jobs.shut_down()
        self.autosaver.close()
        self._restore_offer.release()
        super().closeEvent(event)

    def _may_leave(self) -> bool:
        self.bench.lists.finish_renaming()
        return self.saver.may_leave()

    def _add_actions(self) -> None:
        bench, openers, keys = self.bench, self._openers, QKeySequence.StandardKey
        save = action(self, "&Save", partial(bench.when_settled, self.saver.save), keys.Save)
        choose_and_save = partial(bench.when_settled, self.saver.save_as)
        save_as = action(self, "Save &as…", choose_and_save, keys.SaveAs, "Ctrl+Shift+S")
        leave = action(self, "&Quit", self.close, keys.Quit, "Ctrl+Q")
        self._help = action(self, "&Manual", self._show_manual, keys.HelpContents, "F1")
        undo, redo = steps = [self.document.undo, self.document.redo]
        reading = [self.source_offer.refresh, self.source_offer.relink, self._reading_options]
        icons = "folder-open", "file-spreadsheet", "save", "undo-2", "redo-2"
        small = dict(zip(icons, (openers.folder, openers.table, save, undo, redo), strict=True))
        self._top = TopBar(self.jobs, small, *self._top_buttons())
        menus = {
            "&File": [*openers.groups, [save, save_as], self.exports.actions, reading, [leave]],
            "&Edit": [steps, bench.song_commands.actions, *bench.lists.commands.groups],
            "&Recipe": [[bench.compose, bench.shuffle, self._top.stop], bench.rule_actions],
            "&Sound": self.sound.groups,
            "&View": [bench.focus_actions, bench.view_actions, self._theme.actions],
            "&Help": [[self._help], about_actions(self)],
        }
        add_menus(self, menus)
        ShortcutGuard(self, steps, bench.recipe)
        self._document_actions = [
            save,
            save_as,
            *self.exports.actions,
            *reading,
            self.sound.measuring.start,
        ]
        self._document_actions += [
            bench.compose,
            bench.shuffle,
            *bench.rule_actions,
            *bench.focus_actions,
            *bench.view_actions,
        ]

    def _top_buttons(self) -> list[QWidget]:
        bench, exports = self.bench, self.exports
        bench.search.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * 23))
        export = action_button(exports.export, "download")
        export.setIcon(icon("download", "white"))
        export.setProperty("primary", True)
        return [
            bench.search,
            action_button(bench.drawer_toggle, "panel-right"),
            action_button(bench.compose, "wand-sparkles"),
            action_button(bench.shuffle, "shuffle"),
            action_button(exports.for_spotify, "clipboard-copy"),
            action_button(exports.to_a_folder, "usb"),
            export,
        ]

    def _enable_document_actions(self, allowed: bool) -> None:
        """Enable or disable the actions that need an open document."""
        self._top.setVisible(allowed)
        self.sound.bar.set_allowed(allowed)
        for entry in self._document_actions:
            entry.setEnabled(allowed)

    def _lay_out(self) -> None:
        openers = self._openers
        self._welcome = Welcome(
            [openers.files, [*openers.samples, self._help]], openers.recent(self)
        )
        self._loading, self._pages = Loading(self.jobs), QStackedWidget()
        for page in (self._welcome, self._loading):
            self._pages.addWidget(page)
        self._notices, centre = QWidget(), QWidget()
        self.setCentralWidget(centre)
        flush_column(
            self._notices, self._restore_offer, self.source_offer, self.sound.measuring, self.notice
        )
        self._welcome.add_below(self._notices)
        layout = flush_column(centre, self._top, self._pages, self.sound.bar, spacing=0)
        layout.setStretchFactor(self._pages, 1)
        self._pages.addWidget(self.bench)  # last, since each new ancestor restyles all its parts
        self.setWindowTitle("SeqDiv")
        self.setAcceptDrops(True)
        self._enable_document_actions(False)

        self.bench.recall(self._settings)
        if not self.restoreGeometry(self._settings.state("geometry")):
            room = self.screen().availableSize()
            self.resize(room.boundedTo(_USUAL_SIZE))
            if self.height() == room.height():  # or the title bar pushes the bottom off the screen
                self.setWindowState(Qt.WindowState.WindowMaximized)

    def _display(self, composition: Composition) -> None:
        self.notice.hide()
        self._show_title()
        self._top.display(self.document.name, composition)
        self.exports.display(composition)
        self.bench.display(composition)
        self.sound.display(composition)
        self._show_page()

    def _show_title(self) -> None:
        name = one_line(self.document.name).replace("[*]", "[*][*]")  # Qt's mark for the star
        self.setWindowTitle(f"{name}[*] – SeqDiv")
        self.setWindowModified(self.document.is_modified)

    def _show_loading(self, name: str) -> None:
        self.notice.hide()
        self.bench.recipe.start_afresh()
        self._loading.display(name)
        self._pages.setCurrentWidget(self._loading)
        self.sound.bar.stop()
        self._enable_document_actions(False)

    def _show_page(self) -> None:
        page = self.bench if self.document.is_open else self._welcome
        if self._pages.currentWidget() is not page:
            self._pages.setCurrentWidget(page)
            if page is self.bench:  # where they take no room from the recipe
                self.bench.centre.addWidget(self._notices)
                self.bench.lists.view.setFocus()
            self._enable_document_actions(self.document.is_open)

    def _on_opened(self, from_project: bool) -> None:
        path, library = self.document.path, self.document.composition.library
        remember([path] if path else library.sources)
        if from_project:
            self.source_offer.check()

    def _on_saved(self, path: Path) -> None:
        remember([path])
        self._show_title()
        self._top.display(self.document.name, self.document.composition)
        self._top.flash(f"Saved {path}")

    def _restore(self, copy: RecoveryFile) -> None:
        def adopt() -> None:
            self.document.history.resetClean()
            self.autosaver.adopt(copy)
            self._restore_offer.offer_next()

        if self._may_leave():
            self._composer.restore(copy.path, copy.about()[1], adopt)

    def _offer_edits_back(self) -> None:
        domain = self.document.composition.library.domain
        self.notice.show_info(
            f"This result replaces your edits, and Undo brings them back. Pinned {domain.item.many}"
            f" and locked {domain.session.many} always stay.",
            offers=[self.document.undo],
        )

    def _ask_for_options(self) -> None:
        library = self.document.composition.library
        read_as = {**library.read_as, "domain": library.domain.name}
        chosen = ask_for_options(self, library.read_options, read_as, library.sheets)
        if chosen and chosen != library.read_options:
            self._composer.correct(chosen)

    def _ask_and_retry(self) -> None:
        read_options, retry = self._composer.retry
        if chosen := ask_for_options(self, read_options):
            retry(chosen)

    def _show_manual(self) -> None:
        self._manual = self._manual or Manual(self)
        self._manual.show()
        self._manual.raise_()

    def _report(self, error: Exception) -> None:
        if isinstance(error, RecipeError) and self.document.is_open:
            self.bench.recipe.refuse(error)
        else:
            self.notice.report(error, [self._retry] * isinstance(error, LayoutError))


def _local_files(event: QDropEvent) -> list[str]:
    return [url.toLocalFile() for url in event.mimeData().urls() if url.isLocalFile()]


def _accept_as_copy(event: QDropEvent) -> None:
    # After a drop that was accepted as a move, a file manager may delete the files.
    event.setDropAction(Qt.DropAction.CopyAction)
    event.accept()
