"""The edits on the selection, their actions, and the dialogs of Replace and Move to."""

import random
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple, Protocol

import numpy as np
from PySide6.QtCore import QObject, QPoint, Qt, Signal
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QVBoxLayout, QWidget

from seqdiv_gui.model.composing.pool import reason_in_words
from seqdiv_gui.model.composition import edits
from seqdiv_gui.model.composition.composition import Composition, Skipped
from seqdiv_gui.model.composition.places import Place, Places
from seqdiv_gui.model.composition.replacements import replacements
from seqdiv_gui.model.library.columns import NumberColumn
from seqdiv_gui.ui.recipe.controls import orders
from seqdiv_gui.ui.sequence.cards import brief
from seqdiv_gui.ui.state.document import Document
from seqdiv_gui.ui.state.selection import Selection
from seqdiv_gui.ui.widgets.controls import Dialog, Keys, action, label, literal
from seqdiv_gui.ui.widgets.tables import TextTable
from seqdiv_gui.util.text import examples, shortened

_MOST_REPLACEMENTS = 50


class Lists(Protocol):
    """What the commands need from the sequence panel."""

    def selection(self) -> Selection: ...
    def select(self, selection: Selection) -> None: ...
    def select_after_removal(self, remove: Callable[[], None]) -> None: ...
    def start_renaming(self, session: int) -> None: ...
    def menu_point(self) -> QPoint: ...


class _Command(NamedTuple):
    text: str
    run: Callable[[], None]
    applies: Callable[[], object]
    keys: Sequence[Keys]

    @property
    def asks(self) -> bool:
        return self.text.endswith("…")


class Commands(QObject):
    about_to_ask = Signal(object)
    """Carries a function that opens a dialog, to call once any composing has its answer."""
    told = Signal(str)

    def __init__(self, panel: QWidget, lists: Lists, document: Document) -> None:
        super().__init__(panel)
        self._panel, self._lists, self._document = panel, lists, document
        self.selection = Selection()
        self._touched: list[int] = []
        """The sessions that are selected or that hold a selected item."""
        delete = QKeySequence.StandardKey.Delete
        groups = [
            [
                _Command("Re&place…", self._replace, self._can_replace, ["Ctrl+R"]),
                _Command("Move &to…", self._move_to, self._can_move_to, ["Ctrl+M"]),
                _Command("Move &up", partial(self._nudge, -1), self._is_placed, ["Alt+Up"]),
                _Command("Move &down", partial(self._nudge, 1), self._is_placed, ["Alt+Down"]),
                _Command(
                    "Move to the pre&vious {}",
                    partial(self._shift, -1),
                    self._is_placed,
                    ["Alt+Left"],
                ),
                _Command(
                    "Move to the ne&xt {}", partial(self._shift, 1), self._is_placed, ["Alt+Right"]
                ),
                _Command("Re&move", self._remove, self._is_placed, [delete, "Backspace"]),
            ],
            [
                _Command(
                    "P&in", self._pin, lambda: self.selection.places and self._touched, ["Ctrl+P"]
                )
            ],
            [
                _Command("&Lock {}", self._lock, self._is_placed, ["Ctrl+L"]),
                _Command("Re&name {}", self._rename, lambda: len(self._touched) == 1, ["F2"]),
                _Command("&Order {}…", self._ask_for_order, self._is_placed, ["Ctrl+J"]),
                _Command("&Add {}", self._add, lambda: True, ["Ctrl+N"]),
            ],
        ]
        self._actions: dict[QAction, _Command] = {}
        self.groups = [[self._action(command) for command in group] for group in groups]
        self.move_to = self.groups[0][1]
        self.nudges = self.groups[0][2:-1]
        """The moves by one step. The context menu omits them, since a mouse can drag."""
        self.on_sessions = self.groups[2]

    def update(self) -> None:
        """Update the actions' texts and enabled states for the present selection."""
        composition, selection = self._document.composition, self._lists.selection()
        self.selection, self._touched = selection, selection.touched_sessions(composition)
        for entry, command in self._actions.items():
            text = command.text.format(composition.library.domain.session)
            if command.run == self._pin and self._is_pinned():
                text = "Unp&in"
            elif command.run == self._lock and self._is_locked():
                text = text.replace("&Lock", "Un&lock")
            entry.setText(text)
            entry.setEnabled(bool(command.applies()))

    def drop(self, selection: Selection, session: int | None, position: int) -> None:
        """Move the selection to a position in a session, or remove it if `session` is None.

        For selected sessions, `position` is among the sessions.
        """
        old = self._document.composition
        if selection.places:
            new = edits.move_items(old, selection.places, session, position)
            self._apply("Move", new, selection)
            if session is not None:
                self._report_skipped(selection.places)
        elif session is None:
            self._apply(
                "Remove", edits.remove_sessions(old, selection.sessions), selection, Selection()
            )
        else:
            new = edits.move_sessions(old, selection.sessions, position)
            first = position - sum(index < position for index in selection.sessions)
            first = min(first, len(old.sessions) - len(selection.sessions))
            indexes = tuple(range(first, first + len(selection.sessions)))
            self._apply("Move", new, selection, Selection(sessions=indexes))

    def rename(self, index: int, name: str) -> None:
        new = edits.rename_session(self._document.composition, index, name)
        self._apply("Rename", new, Selection(sessions=(index,)))

    def _action(self, command: _Command) -> QAction:
        made = action(
            self._panel,
            command.text.format("channel"),
            partial(self._start, command),
            *command.keys,
        )
        made.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
        made.setEnabled(False)
        self._panel.addAction(made)
        self._actions[made] = command
        return made

    def _start(self, command: _Command) -> None:
        if command.asks:
            self.about_to_ask.emit(lambda: command.applies() and command.run())
        else:
            command.run()

    def _is_placed(self) -> bool:
        return bool(self._touched)

    def _is_pinned(self) -> bool:
        return not self._document.composition.pinned.isdisjoint(self.selection.places)

    def _is_locked(self) -> bool:
        sessions = self._document.composition.sessions
        return bool(self._touched) and all(sessions[index].locked for index in self._touched)

    def _can_replace(self) -> bool:
        return bool(
            len(self.selection.places) == 1 and self._touched and self._document.composition.unused
        )

    def _can_move_to(self) -> bool:
        return bool(self.selection.places and self._document.composition.sessions)

    def _replace(self) -> None:
        old, selection = self._document.composition, self.selection
        if (newcomer := ask_for_replacement(self._panel, old, selection.places[0])) is not None:
            new = edits.replace_item(old, selection.places[0], newcomer)
            self._apply("Replace", new, selection, Selection.of_place(Place(newcomer)))

    def _move_to(self) -> None:
        old, selection = self._document.composition, self.selection
        if self._report_skipped(selection.places) < len(selection.places):
            index = ask_for_session(self._panel, old, selection.counted(old.library.domain))
            if index is not None:
                self.drop(selection, index, len(old.sessions[index].rows))

    def _report_skipped(self, places: Places) -> int:
        """Say why any of these items cannot be placed, and return how many cannot."""
        composition, count = self._document.composition, 0
        for group in composition.skipped:
            if rows := sorted(set(places.rows).intersection(group.rows)):
                count += len(rows)
                self.told.emit(_why_not_placed(composition, group, rows))
        return count

    def _shift(self, step: int) -> None:
        """Move items to the same position in the next or previous session."""
        sessions, selection = self._document.composition.sessions, self.selection
        if not selection.places:
            self._nudge(step)
        elif 0 <= (to := (start := self._touched[0 if step < 0 else -1]) + step) < len(sessions):
            position = np.isin(sessions[start].places.keys, selection.places.keys).argmax()
            self.drop(selection, to, int(position))

    def _nudge(self, step: int) -> None:
        old, selection = self._document.composition, self.selection
        if selection.places:
            self._apply("Move", edits.nudge_items(old, selection.places, step), selection)
        else:
            first, last = selection.sessions[0], selection.sessions[-1]
            self.drop(selection, first, max(first - 1, 0) if step < 0 else last + 2)

    def _remove(self) -> None:
        old, selection = self._document.composition, self.selection
        if selection.places:
            new = edits.move_items(old, selection.places, None, 0)
            self._lists.select_after_removal(
                partial(self._apply, "Remove", new, selection, Selection())
            )
        else:
            self.drop(selection, None, 0)

    def _pin(self) -> None:
        pins = not self._is_pinned()
        new = edits.pin_items(self._document.composition, self.selection.places, pins)
        self._apply("Pin" if pins else "Unpin", new, self.selection)

    def _lock(self) -> None:
        locks = not self._is_locked()
        new = edits.lock_sessions(self._document.composition, self._touched, locks)
        self._apply("Lock" if locks else "Unlock", new, self._sessions(), self.selection)

    def _rename(self) -> None:
        self._lists.start_renaming(self._touched[0])

    def _ask_for_order(self) -> None:
        menu = QMenu(self._panel)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for text, order in orders(self._document.composition.columns):
            menu.addAction(action(menu, literal(text), partial(self._order, order)))
        menu.setActiveAction(menu.actions()[0])
        menu.popup(self._lists.menu_point())

    def _order(self, order: str) -> None:
        seed = random.randrange(2**32)
        new = edits.order_sessions(self._document.composition, self._touched, order, seed)
        self._apply("Order", new, self._sessions(), self.selection)

    def _add(self) -> None:
        old = self._document.composition
        position = self._touched[-1] + 1 if self._touched else len(old.sessions)
        self._apply("Add", edits.add_session(old, position), Selection(sessions=(position,)))

    def _sessions(self) -> Selection:
        return Selection(sessions=tuple(self._touched))

    def _apply(
        self, verb: str, new: Composition, what: Selection, then: Selection | None = None
    ) -> None:
        """Apply an edit of `what` as one undo step, and select `then`, or else `what` again."""
        self._document.apply(f"{verb} {what.counted(new.library.domain)}", new)
        self._lists.select(what if then is None else then)


def _why_not_placed(composition: Composition, group: Skipped, rows: Sequence[int]) -> str:
    """Explain that these rows of a skipped group cannot be moved, and what would allow it."""
    library = composition.library
    remedy = "Change the rule that leaves it out."
    if group.reason in {f"no {column.name}" for column in composition.parsed.needed_columns}:
        remedy = "Fill missing values, or choose another column."
    elif group.reason in library.non_songs_by_reason:
        remedy = "Its source marks it as not for a playlist."
    names = examples([library.quoted(row) for row in rows[:2]], len(rows))
    return f"Cannot place {names}. Skipped: {reason_in_words(composition.parsed, group)}. {remedy}"


def ask_for_session(parent: QWidget, composition: Composition, what: str) -> int | None:
    library, table = composition.library, TextTable("Where to")
    session = library.domain.session

    def cell(line: int, column: int) -> str:
        if column:
            return library.summary(composition.sessions[line].rows)
        return f"{line + 1}  {composition.title(line)}"

    table.display([session.one.title(), "Holds"], len(composition.sessions), cell)
    return _choose(parent, "Move", f"Move {what} to the end of this {session}:", table, 480)


def ask_for_replacement(parent: QWidget, composition: Composition, place: Place) -> int | None:
    library, columns = composition.library, composition.columns
    found, verdicts = replacements(composition, place, _MOST_REPLACEMENTS), composition.verdicts

    def cell(line: int, column: int) -> str:
        if column < len(columns):
            return brief(columns[column], found[line].row)
        name, verdict = list(verdicts.items())[column - len(columns)]
        return verdict.written(verdict.convert(getattr(found[line], name)))

    words = {"intra": "Within", "inter": "Between"}
    headers = [column.name for column in columns]
    headers += [
        f"{words[name]} (now {verdict.written(verdict.value)})"
        for name, verdict in verdicts.items()
    ]
    numeric = [n for n, column in enumerate(columns) if isinstance(column, NumberColumn)]
    table = TextTable("Replacements")
    table.display(headers, len(found), cell, numeric=[*numeric, *range(len(columns), len(headers))])

    name, item = shortened(library.caption.shown(place.row), 60), library.domain.item
    prompt = (
        f"The unused {item.many} that fit best in place of “{name}”, with the scores they give:"
        if found
        else f"No unused {item} can take the place of “{name}” within the rules."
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
