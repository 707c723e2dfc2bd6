"""The Export dialog. It renders after each change, so that the preview is what is written."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QFontDatabase, QImage, QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QHBoxLayout,
    QListWidget,
    QPlainTextEdit,
    QSizePolicy,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from seqdiv_gui.errors import ExportError
from seqdiv_gui.exports.catalogue import offered
from seqdiv_gui.exports.format import Format
from seqdiv_gui.model.composition.composition import Composition
from seqdiv_gui.model.library.domain import MUSIC
from seqdiv_gui.ui.export.form import ExportForm
from seqdiv_gui.ui.settings import Settings
from seqdiv_gui.ui.state.jobs import Jobs, Reporter
from seqdiv_gui.ui.widgets.controls import Dialog, flush_column, label
from seqdiv_gui.ui.widgets.dialogs import may_replace
from seqdiv_gui.ui.widgets.notice import Notice
from seqdiv_gui.util.text import FILES, one_line
from seqdiv_gui.workflows.exporting import PreparedExport, prepare_export

_PAUSE_IN_TYPING_MS = 150

_MOST_LINES, _LONGEST_LINE = 40, 400


class ExportDialog(Dialog):
    def __init__(
        self,
        parent: QWidget,
        composition: Composition,
        cautions: Sequence[str] = (),
        copy_to: str = "",
    ) -> None:
        """`cautions` are about the composition. With `copy_to`, the songs are copied there."""
        super().__init__(
            parent, "Copy to a folder" if copy_to else "Export", "Copy" if copy_to else "Export"
        )
        self._composition = composition
        self._formats = [
            format for format in offered(composition) if format.has_paths or not copy_to
        ]
        self._caution = Notice()
        if cautions:
            self._caution.show_warning(*cautions)
        self._ready: PreparedExport | None = None
        self._written: PreparedExport | None = None
        self._shown_warnings: tuple[str, ...] = ()
        self._asked_early = False
        self.jobs = Jobs(self)
        settings = Settings(f"export-{composition.library.domain.item.many}")

        self._list = QListWidget()
        self._list.setAccessibleName("Format")
        self._list.setSpacing(1)
        self._list.addItems([_title(format) for format in self._formats])
        self._list.setFixedWidth(self._list.sizeHintForColumn(0) + 24)
        self._description, self._doing = label(), label(faint=True, wrap=False)
        self._form, self._preview = ExportForm(composition, settings, copy_to), Preview()
        self._notice = Notice()
        self._lay_out()

        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_IN_TYPING_MS)
        self._pause.timeout.connect(self._prepare)
        self._form.changed.connect(self._invalidate)
        self._list.currentRowChanged.connect(self._show_format)
        self.jobs.failed.connect(self._refuse)
        self.jobs.progressed.connect(self._show_progress)
        self.jobs.busy_changed.connect(self._doing.clear)
        names, last = [format.name for format in self._formats], settings.text("format")
        self._list.setCurrentRow(names.index(last) if last in names else 0)
        self._list.setFocus()

    def run(self) -> PreparedExport | None:
        """Show the dialog, and return what was written, if anything."""
        self.ask()
        self._pause.stop()
        self.jobs.shut_down()
        return self._written

    def _lay_out(self) -> None:
        left, right = QVBoxLayout(), QVBoxLayout()
        left.addWidget(self._list, 1)
        if self._composition.library.domain is MUSIC and not self._formats[0].has_paths:
            reason = label("No song here has a file path, so there is no playlist.", faint=True)
            reason.setFixedWidth(self._list.maximumWidth())
            left.addWidget(reason)
        right.setSpacing(10)
        for widget in (self._description, self._form, self._preview, self._notice):
            right.addWidget(widget, widget is self._preview)
        top, bottom, layout = QHBoxLayout(), QHBoxLayout(), QVBoxLayout(self)
        top.setSpacing(12)
        top.addLayout(left)
        top.addLayout(right, 1)
        bottom.addWidget(self._doing, 1)
        bottom.addWidget(self.buttons)
        layout.addWidget(self._caution)
        layout.addLayout(top, 1)
        layout.addLayout(bottom)
        self.resize(900, 560)

    def _show_format(self, row: int) -> None:
        self._description.setText(self._formats[row].description)
        self._form.show_format(self._formats[row])

    def _invalidate(self) -> None:
        self._ready, self._asked_early = None, False
        self.ok.setEnabled(True)
        self.jobs.abandon()
        self._pause.start()

    def _prepare(self) -> None:
        try:
            asked = self._composition, self._form.path(), self._form.options()
        except ExportError as error:
            self._refuse(error)
        else:
            self.jobs.start(lambda job: prepare_export(*asked, job.progress), self._offer)

    def _offer(self, export: PreparedExport) -> None:
        if self._form.untick_secrets(export.secrets):
            return  # the form has changed, so another comes
        self._ready = export
        self._preview.display(export)
        self._notice.show_info(*export.warnings)
        self._notice.setVisible(bool(export.warnings))
        seen, self._shown_warnings = self._shown_warnings, export.warnings
        if self._asked_early and set(export.warnings) <= set(seen):
            QTimer.singleShot(0, self.ok.click)  # once this job is over

    def _refuse(self, error: Exception) -> None:
        self._notice.report(error)
        self._let_choose(True)
        if not self._ready:
            self._preview.clear()

    def accept(self) -> None:
        """The dialog closes only once the files are written."""
        # Enter may come right after typing. It then counts, unless there is a new warning to read.
        self._asked_early = self._ready is None
        if (export := self._ready) is None:
            return
        if (existing := export.existing()) and not may_replace(self, existing):
            return

        def task(job: Reporter) -> None:
            export.write(job.progress, force=bool(existing))
            # Set here, because Cancel may come too late to stop it.
            self._written = export

        self._form.remember(usual=self._formats[0])
        self._let_choose(False)
        self.jobs.start(task, lambda _: self.done(self.DialogCode.Accepted))

    def _let_choose(self, allowed: bool) -> None:
        self._list.setEnabled(allowed)
        self._form.setEnabled(allowed)
        self.ok.setEnabled(allowed and self._ready is not None)

    def _show_progress(self, doing: str, share: float | None) -> None:
        self._doing.setText(f"{doing}… {share:.0%}" if share else f"{doing}…")


class Preview(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._caption = label(faint=True, wrap=False)
        self._caption.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._lines = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self._lines.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        self._lines.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        self._lines.setAccessibleName("Preview")
        self._picture = _Picture()
        self._pages = QStackedWidget()
        self._pages.addWidget(self._lines)
        self._pages.addWidget(self._picture)
        flush_column(self, self._caption, spacing=3).addWidget(self._pages, 1)

    def clear(self) -> None:
        self._caption.setText("Preview")
        self._lines.clear()
        self._pages.setCurrentWidget(self._lines)

    def display(self, export: PreparedExport) -> None:
        (path, data), *others = export.files.items()
        more = f", the first of {FILES.count(len(export.files))}" if others else ""
        self._caption.setText(one_line(f"Preview of {path.name}{more}"))
        if export.format.is_picture:
            self._picture.image = QImage.fromData(data)
            self._picture.update()
        else:
            lines = data[: 2**20].splitlines()[: _MOST_LINES + 1]
            texts = [_shortened(line.decode("utf-8-sig", "replace")) for line in lines]
            self._lines.setPlainText(
                "\n".join(texts[:_MOST_LINES] + ["…"] * len(texts[_MOST_LINES:]))
            )
        self._pages.setCurrentWidget(self._picture if export.format.is_picture else self._lines)


class _Picture(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.image = QImage()
        self.setAccessibleName("Preview of the plots")

    def paintEvent(self, event: QPaintEvent) -> None:
        ratio = self.devicePixelRatio()
        fitted = self.image.scaled(
            self.size() * ratio,
            Qt.AspectRatioMode.KeepAspectRatio,
            Qt.TransformationMode.SmoothTransformation,
        )
        fitted.setDevicePixelRatio(ratio)
        with QPainter(self) as painter:
            painter.drawImage(round((self.width() - fitted.width() / ratio) / 2), 0, fitted)


def _title(format: Format) -> str:
    return f"{format.title} ({format.suffix[1:].upper()})"


def _shortened(line: str) -> str:
    return line if len(line) <= _LONGEST_LINE else f"{line[:_LONGEST_LINE]}…"
