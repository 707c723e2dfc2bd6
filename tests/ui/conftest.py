import gc

import pytest
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QApplication

from person import Person
from seqdiv_gui import Recipe
from seqdiv_gui.ui.main_window import MainWindow
from seqdiv_gui.ui.recipe import panel
from seqdiv_gui.ui.state import composer


@pytest.fixture
def start(qtbot, monkeypatch):
    """Opens one more window each time that it is called."""
    windows = []
    monkeypatch.setattr(panel, "_MS_AFTER_A_KEY", 30)

    def start():
        windows.append(window := MainWindow())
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


@pytest.fixture
def loudspeaker(monkeypatch):
    """Qt plays and keeps time without a device."""
    player = pytest.importorskip("seqdiv_gui.ui.player.media", exc_type=ImportError)
    monkeypatch.setattr(player, "has_device", lambda: True)
    return player
