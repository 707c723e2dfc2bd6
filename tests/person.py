"""Uses the real window as a person does: by the words on it, with mouse and keys."""

from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QAction, QDragEnterEvent, QDragMoveEvent, QDropEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QLabel, QLineEdit, QMessageBox, QWidget

from seqdiv_gui.ui.state.jobs import Jobs
from seqdiv_gui.ui.widgets.chips import Chip

LEFT = Qt.MouseButton.LeftButton
PLAIN = Qt.KeyboardModifier.NoModifier


def point_at(plot, x, y):
    return plot.mapFromScene(plot.box.mapViewToScene(QPointF(x, y)))


def spoken(view):
    """What a screen reader says of each line."""
    lines = (view.model().index(line, 0) for line in range(view.model().rowCount()))
    return [line.data(Qt.ItemDataRole.AccessibleTextRole) for line in lines]


def caption(action):
    """Its text without the mnemonic and the ellipsis, which only a newer Qt removes itself."""
    return action.iconText().rstrip("…")


def _names(button):
    return button.text().strip(), button.text().strip().rstrip("…"), button.accessibleName()


class Person:
    def __init__(self, qtbot, window):
        self.qtbot, self.window = qtbot, window
        self.board = window.bench.lists.board

    @property
    def sessions(self):
        """The sequence as a list."""
        if not self.window.bench.lists.list.isVisible():
            self.click("List")
        return self.window.bench.lists.list

    @property
    def leftovers(self):
        """The drawer's list, which is opened on the unused items."""
        if self.window.bench.drawer.isHidden():
            self.click("Library")
            self.choose("Show", "Unused (")
        return self.window.bench.drawer.view

    @property
    def composition(self):
        return self.window.document.composition

    def wait(self):
        """Until the window has nothing left to do."""
        for _ in range(2):
            QApplication.processEvents()
            self.qtbot.waitUntil(self._is_idle, timeout=30_000)
        if not QApplication.activeModalWidget() and not QApplication.focusWidget():
            self.window.activateWindow()  # after a dialog, as a window manager would
        QApplication.processEvents()

    def _is_idle(self):
        busy = any(jobs.busy for jobs in self.window.findChildren(Jobs))
        timers = (timer for timer in self.window.findChildren(QTimer) if timer.isSingleShot())
        return not (busy or any(timer.isActive() and timer.interval() < 300 for timer in timers))

    def open(self, source):
        self.window.open([source])
        self.wait()

    def texts(self, within=None):
        labels = (within or self.window).findChildren(QLabel)
        return [label.text() for label in labels if label.isVisible()]

    def sees(self, text, within=None):
        return any(text in shown for shown in self.texts(within))

    def button(self, text):
        buttons = self.window.findChildren(QAbstractButton)
        named = (b for b in reversed(buttons) if text in _names(b))
        return next(button for button in named if button.isVisible())

    def click(self, text):
        button = self.button(text)
        x = button.width() - 12 if isinstance(button, Chip) else 8
        QTest.mouseClick(button, LEFT, pos=QPoint(x, button.height() // 2))
        self.wait()

    def menu(self, text):
        actions = self.window.findChildren(QAction)
        (action,) = (a for a in actions if caption(a) == text and a.associatedObjects())
        assert action.isEnabled()
        action.trigger()
        self.wait()

    def from_menu(self, opener, *texts):
        """Opens a pop-up menu by its button, and takes an entry, perhaps from a submenu."""
        self.button(opener).click()
        menu = popup = QApplication.activePopupWidget()
        for text in texts:
            (entry,) = (a for a in menu.actions() if caption(a) == text and a.isVisible())
            menu = entry.menu()
        popup.close()
        entry.trigger()
        self.wait()

    def goal(self, title):
        if any(
            chip.text() == title and chip.isVisible() for chip in self.window.findChildren(Chip)
        ):
            self.click(title)
        else:
            self.from_menu("More goals", title)

    def add_rule(self, title, fill_in=lambda _: None):
        def steps(dialog):
            fill_in(dialog)
            self.qtbot.waitUntil(dialog.ok.isEnabled)
            dialog.ok.click()

        self.in_dialog(lambda: self.from_menu("Add rule", title), steps)

    def tick(self, ticks, name):
        (item,) = ticks.findItems(name, Qt.MatchFlag.MatchStartsWith)
        QTest.mouseClick(ticks.viewport(), LEFT, pos=ticks.visualItemRect(item).center())

    def chips(self):
        """The texts of the chips that are filled."""
        chips = (chip for chip in self.window.findChildren(Chip) if chip.isVisible())
        return [chip.caption + chip.fault for chip in chips if chip.isChecked()]

    def notes(self):
        buttons = self.window.findChildren(QAbstractButton)
        next(b for b in buttons if b.text().endswith((" note", " notes")) and b.isVisible()).click()
        text = self.named("Notes").toPlainText()
        QApplication.activePopupWidget().close()
        return text

    def find(self, text):
        (search := self.named("Find in the library")).setFocus()
        self.type(search, text)
        self.wait()

    def named(self, name, within=None):
        widgets = reversed((within or self.window).findChildren(QWidget))
        return next(
            widget for widget in widgets if widget.accessibleName() == name and widget.isVisible()
        )

    def choose(self, name, text, within=None):
        box = self.named(name, within)
        index = box.findText(text, Qt.MatchFlag.MatchStartsWith)
        assert index >= 0
        box.setCurrentIndex(index)
        box.activated.emit(index)

    def picker(self, score):
        return self.named(f"{score} column")

    def pick(self, score, column):
        self.choose(f"{score} column", column)

    def field(self, caption):
        labels = reversed(self.window.findChildren(QLabel))  # the newest dialog's first
        return next(label for label in labels if label.text() == caption).buddy()

    def type(self, field, text):
        field.selectAll()
        QTest.keyClick(field, Qt.Key.Key_Backspace)
        QTest.keyClicks(field, text)

    def press(self, key, modifier=PLAIN):
        QTest.keyClick(QApplication.focusWidget(), key, modifier)
        QApplication.processEvents()

    def keys(self, text):
        """Such as "Ctrl+P"."""
        QTest.keySequence(QApplication.focusWidget(), QKeySequence(text))
        self.wait()

    def lines(self, view):
        model = view.model()
        return [model.index(line, 0).data() for line in range(model.rowCount())]

    def point(self, view, line, depth=0.5):
        rect = view.visualRect(view.model().index(line, 0))
        return rect.topLeft() + QPoint(60, int(depth * rect.height()))

    def select(self, view, line, modifier=PLAIN):
        view.setFocus()
        QTest.mouseClick(view.viewport(), LEFT, modifier, self.point(view, line))

    def drop(self, data, view, line, depth=0.1):
        """Qt's drag loop needs a real display, so these are the events that it would send."""
        self._deliver(data, view.viewport(), self.point(view, line, depth))
        self.wait()

    def drag(self, source, line, target, to_line, depth=0.1):
        self.select(source, line)
        self.drop(source.mime_data(), target, to_line, depth)

    def drop_files(self, *paths):
        data = QMimeData()
        data.setUrls([QUrl.fromLocalFile(path) for path in paths])
        event = self._deliver(data, self.window, QPoint(300, 300))
        self.wait()
        return event

    def in_dialog(self, opener, steps):
        """Calls `steps` with the dialog that a button or a function opens, and then closes it."""
        failures = []

        def answer():
            if (dialog := QApplication.activeModalWidget()) is None:
                return
            timer.stop()
            try:
                steps(dialog)
            except BaseException as failure:
                failures.append(failure)
            if dialog.isVisible():
                dialog.reject()

        timer = QTimer(interval=1, timeout=answer)
        timer.start()
        opener() if callable(opener) else self.click(opener)
        self.qtbot.waitUntil(lambda: not timer.isActive(), timeout=30_000)
        self.wait()
        if failures:
            raise failures[0]

    def export(self, name):
        def steps(dialog):
            self.type(self.field("&Name"), name)
            QTest.keyClick(self.field("&Name"), Qt.Key.Key_Return)
            self.qtbot.waitUntil(dialog.isHidden)

        self.in_dialog("Export", steps)

    def answer(self, opener, word):
        """Gives the question."""
        asked = []

        def steps(box):
            asked.append(box.text())
            box.button(getattr(QMessageBox.StandardButton, word)).click()

        self.in_dialog(opener, steps)
        return asked[0]

    def save_as(self, path):
        self.answer_file_dialog(path)
        self.menu("Save as")

    def answer_file_dialog(self, path):
        def answer():
            if (dialog := QApplication.activeModalWidget()) is None:
                QTimer.singleShot(1, self.window, answer)
            else:
                dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path))
                dialog.accept()

        QTimer.singleShot(0, self.window, answer)

    def _deliver(self, data, widget, point):
        actions = Qt.DropAction.MoveAction | Qt.DropAction.CopyAction
        for kind in (QDragEnterEvent, QDragMoveEvent, QDropEvent):
            event = kind(point, actions, data, LEFT, Qt.KeyboardModifier.ShiftModifier)
            QApplication.sendEvent(widget, event)
            if kind is QDragEnterEvent and not event.isAccepted():
                break
        QApplication.processEvents()
        return event
