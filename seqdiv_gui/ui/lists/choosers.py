"""The dialogs behind Move to and Replace with."""

from PySide6.QtWidgets import QVBoxLayout, QWidget

from seqdiv_gui.model.alternatives import replacements
from seqdiv_gui.model.columns import NumberColumn
from seqdiv_gui.model.composition import Composition
from seqdiv_gui.model.words import shortened
from seqdiv_gui.ui.text_table import TextTable
from seqdiv_gui.ui.widgets import Dialog, label

_MOST_REPLACEMENTS = 50


def ask_for_session(parent: QWidget, composition: Composition, what: str) -> int | None:
    library, table = composition.library, TextTable("Where to")
    session = library.domain.session

    def cell(line: int, column: int) -> str:
        if column:
            return library.summary(composition.sessions[line].rows)
        return f"{line + 1}  {composition.title(line)}"

    table.display([session.one.title(), "Holds"], len(composition.sessions), cell)
    return _choose(parent, "Move", f"Move {what} to the end of this {session}:", table, 480)


def ask_for_replacement(parent: QWidget, composition: Composition, row: int) -> int | None:
    library, columns = composition.library, composition.columns
    found, verdicts = replacements(composition, row, _MOST_REPLACEMENTS), composition.verdicts

    def cell(line: int, column: int) -> str:
        if column < len(columns):
            return columns[column].shown(found[line].row)
        name, verdict = list(verdicts.items())[column - len(columns)]
        return verdict.written(verdict.convert(getattr(found[line], name)))

    words = {"intra": "Within", "inter": "Between"}
    headers = [column.name for column in columns]
    headers += [f"{words[name]} (now {own.written(own.value)})" for name, own in verdicts.items()]
    numeric = [n for n, column in enumerate(columns) if isinstance(column, NumberColumn)]
    table = TextTable("Replacements")
    table.display(headers, len(found), cell, numeric=[*numeric, *range(len(columns), len(headers))])

    name, item = shortened(library.caption.shown(row), 60), library.domain.item
    prompt = (
        f"The unused {item.many} that fit best in place of “{name}”, with the scores they give:"
        if found
        else f"No unused {item} can take the place of “{name}” within the caps."
    )
    line = _choose(parent, "Replace", prompt, table, 860)
    return None if line is None else found[line].row


def _choose(parent: QWidget, verb: str, prompt: str, table: TextTable, width: int) -> int | None:
    dialog = Dialog(parent, verb, verb)
    layout = QVBoxLayout(dialog)
    for widget in (label(prompt), table, dialog.buttons):
        layout.addWidget(widget)
    dialog.resize(width, 420)
    dialog.ok.setEnabled(table.model().rowCount() > 0)
    table.selectRow(0)
    table.setFocus()
    table.doubleClicked.connect(dialog.accept)
    return table.current if dialog.ask() else None
