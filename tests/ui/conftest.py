import gc

import pytest

from person import Person
from seqdiv_gui.ui.window import MainWindow


@pytest.fixture
def person(qtbot):
    gc.disable()  # as in the app: a Qt object must not be collected on a worker thread
    window = MainWindow()
    qtbot.addWidget(window)
    window.showNormal()
    window.resize(1280, 700)
    with qtbot.waitActive(window):
        window.activateWindow()
    yield Person(qtbot, window)
    gc.enable()


@pytest.fixture
def listener(person):
    person.click("Sample songs")
    return person
