import gc

import pytest
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QApplication

from person import Person
from seqdiv_gui import Recipe
from seqdiv_gui.ui.main_window import MainWindow
from seqdiv_gui.ui.state import composer


@pytest.fixture
def start(qtbot):
    """Opens one more window each time that it is called."""
    windows = []

    def start():
        windows.append(window := MainWindow())
        window.bench.recipe.pause.setInterval(30)
        window.showNormal()
        if window.width() < 1000:
            window.resize(1280, 700)
        with qtbot.waitActive(window):
            window.activateWindow()
        return Person(qtbot, window)

    gc.disable()  # as in the app: a Qt object must not be collected on a worker thread
    yield start
    for window in windows:
        window.document.history.setClean()
        window.close()
        window.deleteLater()
    QApplication.setPalette(QPalette())
    gc.enable()


@pytest.fixture
def person(start):
    return start()


@pytest.fixture
def listener(person, monkeypatch):
    """A window on the sample songs. Its recipe is fixed here, and leaves a few songs skipped."""
    recipe = Recipe(intra="min:genre", inter="max:tempo", k=5, l=10, allow="all")
    with monkeypatch.context() as patch:
        patch.setattr(composer, "suggest_recipe", lambda _: recipe)
        person.click("Sample songs")
    return person
