from PySide6.QtWidgets import QApplication, QScrollArea, QWidget

from seqdiv_gui.ui.widgets.chips import Chip, Flow
from seqdiv_gui.ui.widgets.controls import flush_column


def test_chips_settle_where_one_pixel_of_a_scroll_area_decides_whether_they_wrap(qtbot):
    area, page, flow = QScrollArea(widgetResizable=True), QWidget(), Flow()
    qtbot.addWidget(area)
    # With this border, a page that fits gets a pixel less than one that does not.
    area.setStyleSheet("QScrollArea { border: none; border-right: 1px solid; }")
    flow.set_chips(chips := [Chip(text, print) for text in ("Theme party", "Long drive")])
    flush_column(page, flow).addStretch()
    area.setWidget(page)
    area.resize(500, 200)
    area.show()
    width, line = chips[1].geometry().right() + 1, chips[0].height()
    area.setMinimumSize(1, 1)

    def height_in(spare_width, height):
        area.resize(width + spare_width, height)
        for _ in range(3):
            QApplication.processEvents()
        return flow.height()

    assert all(height_in(1, height) >= line for height in range(3 * line, line, -1))
    assert (height_in(9, 3 * line), height_in(-9, 3 * line)) == (line, 2 * line + 4)
