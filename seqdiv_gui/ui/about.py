"""The Help menu: what this program is, and what it rests on."""

from functools import partial

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QApplication, QMessageBox, QWidget

from seqdiv_gui.ui.widgets import action
from seqdiv_gui.version import __version__

_TEXT = f"""<h3>SeqDiv {__version__}</h3>
<p>It arranges songs into channels and tasks into batches. Your files are only read, and nothing
leaves this computer.</p>
<p>It implements <i>Diversifying recommendations on sequences of sets</i>, by S. Nikookar,
M. Esfandiari, R. M. Borromeo, P. Sakharkar, S. Amer-Yahia and S. Basu Roy, The VLDB Journal,
2022.</p>"""


def about_actions(window: QWidget) -> list[QAction]:
    own = action(window, "&About SeqDiv", partial(QMessageBox.about, window, "About SeqDiv", _TEXT))
    own.setMenuRole(QAction.MenuRole.AboutRole)
    qt = action(window, "About &Qt", QApplication.aboutQt)
    qt.setMenuRole(QAction.MenuRole.AboutQtRole)
    return [own, qt]
