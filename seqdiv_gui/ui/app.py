"""Starts Qt and shows the window."""

import gc
import os
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from pyqtgraph.util.garbage_collector import GarbageCollector
from PySide6.QtCore import (
    QEvent,
    QMessageLogContext,
    QObject,
    QTimer,
    QtMsgType,
    Signal,
    qInstallMessageHandler,
)
from PySide6.QtGui import QFileOpenEvent, QIcon
from PySide6.QtWidgets import QApplication

from seqdiv_gui.engine.search.compiler import compile_in_background, is_loaded
from seqdiv_gui.ui.main_window import MainWindow
from seqdiv_gui.util import desktop
from seqdiv_gui.util.app_dirs import ICON
from seqdiv_gui.version import __version__

_MILLISECONDS_BETWEEN_FILES = 200


class OpenedFiles(QObject):
    """Gathers the files that macOS hands to the running program, one event for each."""

    gathered = Signal(object)

    def __init__(self, app: QApplication) -> None:
        super().__init__(app)
        self._paths: list[str] = []
        self._pause = QTimer(self, singleShot=True, interval=_MILLISECONDS_BETWEEN_FILES)
        self._pause.timeout.connect(self._send)

    def add(self, path: str) -> None:
        self._paths.append(path)
        self._pause.start()

    def _send(self) -> None:
        paths, self._paths = self._paths, []
        self.gathered.emit(paths)


class Application(QApplication):
    def __init__(self) -> None:
        # With the arguments, Qt knows not to send their files as events too.
        super().__init__(sys.argv)
        self.opened_files = OpenedFiles(self)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent):
            self.opened_files.add(event.file())
            return True
        return super().event(event)


def run_window(sources: list[str]) -> int:
    with application() as app:
        window = MainWindow()
        sys.excepthook = lambda _kind, fault, _traceback: window.report_crash(fault)
        signal.signal(signal.SIGINT, lambda *_: window.close())
        app.opened_files.gathered.connect(window.open)
        window.show()
        compile_in_background()
        if sources:
            window.open(sources)
        return app.exec()


@contextmanager
def application() -> Iterator[Application]:
    """Give the Qt application, set up so that it is safe and smooth beside worker threads."""
    app = _connect()
    app.setStyle("Fusion")  # the style sheet builds on it, and other styles ignore the palette
    app.setApplicationName("SeqDiv")
    app.setDesktopFileName("seqdiv")
    app.setApplicationVersion(__version__)
    app.setWindowIcon(QIcon(str(ICON)))
    # Left to itself, Python may collect a Qt object on the worker thread, which crashes.
    # This collects from a timer instead, which also lets Python notice Ctrl+C.
    collector = GarbageCollector(interval=0.5)
    gc.freeze()  # what is imported stays, and looking through it would stall the window

    def freeze_numba() -> None:
        if is_loaded():
            gc.freeze()
            collector.timer.timeout.disconnect(freeze_numba)

    collector.timer.timeout.connect(freeze_numba)
    # Painting calls into Python hundreds of times, and each call may wait this long for a worker.
    sys.setswitchinterval(0.0005)
    yield app
    collector.timer.stop()


def _connect() -> Application:
    """Start Qt.

    If it would abort because it cannot reach the display, exit with a plain message.
    """
    heard: list[str] = []

    def listen(kind: QtMsgType, _context: QMessageLogContext, message: str) -> None:
        heard.append(message.strip())
        if kind == QtMsgType.QtFatalMsg:
            cause = heard[0].splitlines()[0].rstrip(".")
            advice = f"Check DISPLAY and QT_QPA_PLATFORM. {desktop.WITHOUT_WINDOW}"
            print(f"seqdiv: Cannot open the window: {cause}. {advice}", file=sys.stderr, flush=True)
            os._exit(2)  # Qt aborts as soon as this returns

    qInstallMessageHandler(listen)
    app = Application()
    qInstallMessageHandler(None)
    return app
