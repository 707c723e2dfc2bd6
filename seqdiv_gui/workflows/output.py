"""Where a program sends a composition: into a project or an export, as the path's ending says."""

import os
from pathlib import Path
from typing import NamedTuple

from seqdiv_gui.errors import ExportError
from seqdiv_gui.exports.catalogue import choose
from seqdiv_gui.exports.export import prepare
from seqdiv_gui.exports.options import Options
from seqdiv_gui.exports.targets import taken
from seqdiv_gui.model.composition import Composition
from seqdiv_gui.model.library import Library
from seqdiv_gui.model.words import one_line
from seqdiv_gui.progress import Progress, silent
from seqdiv_gui.project.file import is_project, save


class Written(NamedTuple):
    files: list[Path]
    summary: str
    warnings: tuple[str, ...] = ()


class Output:
    """It refuses what it can at once, so that a mistake need not wait for the search."""

    def __init__(self, library: Library, path: Path, options: Options, *, force: bool) -> None:
        self._path, self._options, self._force = path, options, force
        if not is_project(path):
            choose(library, path, options)
        elif options != Options():
            raise ExportError(f"{path} is a project. Leave out the export flags.")
        elif os.path.isfile(path) and not force:
            raise taken(path)

    def write(self, composition: Composition, progress: Progress = silent) -> Written:
        if is_project(self._path):
            save(composition, self._path, progress)
            return Written([self._path], one_line(str(self._path)))
        export = prepare(composition, self._path, self._options, progress)
        export.write(progress, force=self._force)
        return Written(list(export.files), export.summary, export.warnings)
