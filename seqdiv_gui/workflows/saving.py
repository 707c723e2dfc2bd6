"""Saves a composition as a project, without overwriting another program's changes."""

import os
from pathlib import Path
from typing import NamedTuple

from seqdiv_gui.exports.destinations import check_free, default_folder, default_name
from seqdiv_gui.model.composition.composition import Composition
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.progress import Progress, silent
from seqdiv_gui.project.file import SUFFIX, fingerprint, is_project, save

__all__ = [
    "SUFFIX",
    "ChangedElsewhere",
    "ProjectFile",
    "default_path",
    "is_project",
    "save_project",
]


class ProjectFile(NamedTuple):
    """A project's file, as it was when it was last opened or saved."""

    path: Path
    fingerprint: str = ""
    """A hash of its content at that time."""

    def was_changed(self) -> bool:
        """Return whether the file has other content now. One that is gone has none to lose."""
        return fingerprint(self.path) not in ("", self.fingerprint)


class ChangedElsewhere(Exception):
    """Saving would overwrite what another window or program wrote to the project."""


def default_path(library: Library) -> Path:
    """Return the path to suggest for a project that was never saved."""
    return default_folder(library) / (default_name(library) + SUFFIX)


def save_project(
    composition: Composition,
    path: Path,
    progress: Progress = silent,
    *,
    overwrite: bool = True,
    known: ProjectFile | None = None,
) -> ProjectFile:
    """Write the project. If `path` is the `known` file and it changed, raise `ChangedElsewhere`."""

    def check_target() -> None:
        check_free([] if overwrite else [path])
        if known and os.path.realpath(known.path) == os.path.realpath(path) and known.was_changed():
            raise ChangedElsewhere

    return ProjectFile(path, save(composition, path, progress, before_renaming=check_target))
