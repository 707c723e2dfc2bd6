from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QApplication

from seqdiv_gui.project.file import open_project
from seqdiv_gui.util import app_dirs
from support import python, state

TASKS = "id,skill,reward\nA,x,1\nB,x,2\nC,y,3\nD,y,4\n"


def edit(person):
    person.select(person.sessions, 1)
    person.keys("Del")


def test_unsaved_work_is_asked_about_and_other_work_is_not(listener, tmp_path):
    listener.menu("Sample tasks")
    edit(listener)
    work = listener.composition
    assert listener.window.isWindowModified()
    asked = listener.answer(lambda: listener.menu("Sample songs"), "Cancel")
    assert asked.endswith("as a project?")
    assert listener.composition is work

    listener.save_as(path := tmp_path / "x.seqdiv")
    assert not listener.window.isWindowModified()
    listener.click("Undo")
    listener.answer(listener.window.close, "Save")
    assert not listener.window.isVisible()
    assert len(open_project(path).solution.items) == 300


def test_a_save_that_fails_keeps_the_window_open(listener, tmp_path):
    (folder := tmp_path / "stick").mkdir()
    listener.save_as(folder / "x.seqdiv")
    edit(listener)
    folder.rename(tmp_path / "unplugged")
    listener.answer(listener.window.close, "Save")
    assert listener.window.isVisible()
    assert listener.sees("Could not write")


def test_a_damaged_project_leaves_the_work_and_the_file(listener, write):
    before = listener.composition
    listener.drop_files(path := write("junk", "x.seqdiv"))
    assert listener.sees("x.seqdiv is damaged")
    assert (listener.composition, path.read_text("utf-8")) == (before, "junk")
    assert listener.sessions.isVisible()


def test_a_source_that_changed_or_moved_is_offered(person, write, tmp_path):
    person.open(source := write(TASKS))
    edit(person)
    shown = person.lines(person.sessions)
    person.save_as(project := tmp_path / "x.seqdiv")
    person.open(project)
    assert not person.window.source_offer.isVisible()

    write(TASKS.replace("\nA", "\nE,y,9\nA"))
    person.open(project)
    assert (person.sees("has changed: 1 new"), len(person.composition.library)) == (True, 4)
    person.click("Refresh")
    assert (person.lines(person.sessions)[1:], len(person.composition.unused)) == (shown[1:], 2)
    person.click("Undo")

    moved = source.rename(tmp_path / "moved.csv")
    person.open(project)
    assert person.sees("was moved or deleted")
    person.answer_file_dialog(moved)
    person.click("Relink…")
    assert person.composition.library.sources == (moved,)
    assert not person.window.source_offer.isVisible()


CRASH = """
import os, sys
from PySide6.QtCore import QTimer
from seqdiv_gui.model.composition.edits import rename_session
from seqdiv_gui.ui import app

class Window(app.MainWindow):
    def __init__(self):
        super().__init__()
        self.jobs.busy_changed.connect(lambda busy: busy or QTimer.singleShot(0, self.fail))
        self.autosaver.jobs.busy_changed.connect(lambda busy: busy or os._exit(9))

    def fail(self):
        self.document.apply("Rename", rename_session(self.document.composition, 0, "Kept"))
        print(1 / 0)

app.MainWindow = Window
app.run_window(["sample:songs"])
"""


def test_an_unexpected_error_is_logged_and_after_a_crash_the_work_comes_back(start):
    assert python("-c", CRASH).returncode == 9
    assert "ZeroDivisionError" in (app_dirs.log_dir() / "seqdiv.log").read_text("utf-8")

    start().window.close()  # an offer without an answer stands
    person = start()
    assert person.sees("unsaved work on “Sample songs (made up)”")
    person.click("Restore")
    assert (person.composition.title(0), person.window.isWindowModified()) == ("Kept", True)
    person.answer(person.window.close, "Discard")
    assert not start().sees("unsaved work")


def test_the_copy_of_a_window_that_is_open_is_not_offered(listener, start):
    edit(listener)
    folder = app_dirs.state_dir() / "recovery"
    listener.qtbot.waitUntil(lambda: any(folder.glob("*.txt")))
    assert state(open_project(next(folder.glob("*.seqdiv")))) == state(listener.composition)
    assert not start().sees("unsaved work")


def test_the_layout_and_the_theme_are_remembered(listener, start):
    listener.click("Advanced")
    listener.menu("Dark theme")
    listener.window.bench.setSizes([400, 876])
    listener.window.close()
    QApplication.setPalette(QPalette())

    person = start()
    person.click("Sample songs")
    assert person.named("Method").isVisible()
    assert person.window.bench.recipe.width() == 400
    assert person.window.bench.plots.timeline.plot.backgroundBrush().color().lightness() < 60


def test_saving_takes_in_a_name_being_typed_and_a_recipe_just_chosen(listener, tmp_path):
    listener.save_as(path := tmp_path / "x.seqdiv")
    listener.select(listener.sessions, 0)
    listener.keys("F2")
    listener.type(QApplication.focusWidget(), "Typed")
    listener.keys("Ctrl+S")
    assert open_project(path).title(0) == "Typed"
    listener.button("Varied (max)").click()
    listener.keys("Ctrl+S")
    assert open_project(path).recipe.intra == "max:genre"
    assert not listener.window.isWindowModified()


def test_a_save_from_another_window_is_noticed_and_asked_about(listener, start, tmp_path):
    listener.save_as(path := tmp_path / "x.seqdiv")
    other = start()
    other.open(path)
    edit(other)
    other.menu("Save")
    other.menu("Save")  # its own saves are no change
    theirs = path.read_bytes()

    listener.select(listener.sessions, 2)
    listener.menu("Shuffle")
    asked = listener.answer(lambda: listener.menu("Save"), "Cancel")
    assert asked == "“x.seqdiv” was changed by another window or program."
    assert (path.read_bytes(), listener.window.isWindowModified()) == (theirs, True)
    listener.answer(lambda: listener.menu("Save"), "Yes")
    assert state(open_project(path)) == state(listener.composition)

    def keep_both(box):
        box.finished.connect(lambda: other.answer_file_dialog(tmp_path / "y.seqdiv"))
        box.defaultButton().click()

    other.in_dialog(lambda: other.menu("Save"), keep_both)
    assert (tmp_path / "y.seqdiv").read_bytes() == theirs
    assert state(open_project(path)) == state(listener.composition)
