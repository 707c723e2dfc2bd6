"""Says how fair the batches are, beside the timeline."""

import html

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QFrame, QScrollArea

from seqdiv_gui.model.composition.composition import Composition
from seqdiv_gui.model.composition.fairness import fairness_facts
from seqdiv_gui.model.library.domain import TASKS
from seqdiv_gui.ui.state.jobs import Jobs
from seqdiv_gui.ui.widgets.controls import label
from seqdiv_gui.util.text import one_line, shortened

_MS_AFTER_AN_EDIT = 100


class FairnessPanel(QScrollArea):
    def __init__(self) -> None:
        super().__init__(widgetResizable=True)
        self._composition: Composition
        self._text, self._jobs = label(), Jobs(self)
        self._text.setTextFormat(Qt.TextFormat.RichText)
        self._text.setAlignment(Qt.AlignmentFlag.AlignTop)
        self._text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.setWidget(self._text)
        self._text.setAutoFillBackground(False)
        self.viewport().setAutoFillBackground(False)
        self.setAccessibleName("Fairness")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * 44))
        # The figures take a pass over every task, which must not hold up the edit itself.
        self.pause = QTimer(self, singleShot=True, interval=_MS_AFTER_AN_EDIT)
        self.pause.timeout.connect(self._measure)

    def display(self, composition: Composition) -> None:
        self._composition = composition
        self._jobs.abandon()
        is_wanted = composition.library.domain is TASKS and bool(composition.filled)
        self.setVisible(is_wanted)
        if is_wanted:
            self.pause.start()
        else:
            self.pause.stop()

    def _measure(self) -> None:
        composition = self._composition
        self._jobs.start(
            lambda _: fairness_facts(composition.parsed, composition.rule_sessions), self._show
        )

    def _show(self, facts: list[tuple[str, str]]) -> None:
        rows = "".join(
            f"<tr><td><b>{html.escape(shortened(name, 22))}</b>&nbsp;&nbsp;</td>"
            f"<td>{html.escape(one_line(value))}</td></tr>"
            for name, value in facts
        )
        self._text.setText(f'<table cellspacing="3">{rows}</table>')
