"""Lays actions out in menus and a toolbar. Each part of the window declares its own."""

from collections.abc import Mapping, Sequence

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMainWindow, QSizePolicy, QToolBar, QWidget

from seqdiv_gui.ui.widgets import fill_menu

Groups = Sequence[Sequence[QAction]]


def add_menus(window: QMainWindow, menus: Mapping[str, Groups]) -> None:
    for title, groups in menus.items():
        fill_menu(window.menuBar().addMenu(title), groups)


def add_toolbar(window: QMainWindow, left: Groups, right: QAction) -> QToolBar:
    toolbar = window.addToolBar("Main")
    toolbar.setMovable(False)
    toolbar.toggleViewAction().setVisible(False)
    for number, group in enumerate(left):
        if number:
            toolbar.addSeparator()
        toolbar.addActions(list(group))
    gap = QWidget()
    gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
    toolbar.addWidget(gap)
    toolbar.addAction(right)
    return toolbar
