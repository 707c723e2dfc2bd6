"""The dialogs that ask for a file or a folder, and the questions about saving and replacing."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from seqdiv_gui.sources.catalogue import READERS
from seqdiv_gui.sources.music import folder as audio_files
from seqdiv_gui.util.text import FILES, examples, one_line
from seqdiv_gui.workflows.saving import SUFFIX, is_project

Answer = QMessageBox.StandardButton
_PROJECTS = f"SeqDiv projects (*{SUFFIX})"


def ask_for_folder(
    parent: QWidget, title: str = "Open a music folder", start: str = ""
) -> list[str]:
    folder = QFileDialog.getExistingDirectory(parent, title, start)
    return [folder] if folder else []


def ask_for_table(
    parent: QWidget, title: str = "Open a table or a list", *, projects: bool = False
) -> list[str]:
    suffixes = [
        suffix for reader in READERS if reader is not audio_files for suffix in reader.SUFFIXES
    ] + [SUFFIX] * projects
    filters = f"Tables, playlists and libraries (*{' *'.join(suffixes)});;All files (*)"
    return QFileDialog.getOpenFileNames(parent, title, filter=filters)[0]


def ask_for_project(parent: QWidget) -> list[str]:
    path = QFileDialog.getOpenFileName(parent, "Open a project", filter=_PROJECTS)[0]
    return [path] if path else []


def ask_where_to_save(parent: QWidget, usual: Path) -> Path | None:
    name = QFileDialog.getSaveFileName(parent, "Save the project", str(usual), _PROJECTS)[0]
    if not name or is_project(name):
        return Path(name) if name else None
    # The dialog asked only about the name as it was typed.
    path = Path(name + SUFFIX)
    return path if not path.exists() or may_replace(parent, [path]) else None


def may_replace(parent: QWidget, paths: Sequence[Path]) -> bool:
    names = examples([f"“{path.name}”" for path in paths], most=1)
    box = _question(parent, f"Replace {names} in {paths[0].parent}?")
    yes = box.addButton(f"Replace {FILES.count(len(paths))}", QMessageBox.ButtonRole.AcceptRole)
    box.setDefaultButton(box.addButton(Answer.Cancel))
    box.exec()
    box.deleteLater()
    return box.clickedButton() is yes


def ask_to_save(parent: QWidget, name: str, *, is_project: bool) -> Answer:
    # "The changes to Music" would sound as if they went into the user's own folder.
    what = f"the changes to “{name}”" if is_project else f"your work on “{name}” as a project"
    box = _question(parent, f"Save {what}?")
    box.setStandardButtons(Answer.Save | Answer.Discard | Answer.Cancel)
    return _answer(box, Answer.Save)


def ask_about_changed_project(parent: QWidget, name: str) -> Answer:
    """Return Save to use another name, Yes to replace the file, or Cancel."""
    box = _question(parent, f"“{name}” was changed by another window or program.")
    box.setInformativeText("Replacing it loses those changes. Another name keeps both versions.")
    box.addButton(Answer.Save).setText("Save &as…")
    box.addButton(Answer.Yes).setText("&Replace")
    box.addButton(Answer.Cancel)
    return _answer(box, Answer.Save)


def _answer(box: QMessageBox, default: Answer) -> Answer:
    box.setDefaultButton(default)
    answer = Answer(box.exec())
    box.deleteLater()
    return answer


def _question(parent: QWidget, text: str) -> QMessageBox:
    box = QMessageBox(QMessageBox.Icon.Question, "SeqDiv", one_line(text), parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    return box
