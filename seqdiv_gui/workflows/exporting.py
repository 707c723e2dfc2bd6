"""Where a program sends a composition: into a project, an export or standard output."""

import os
import sys
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

from seqdiv_gui.errors import ExportError
from seqdiv_gui.exports.catalogue import choose, usual
from seqdiv_gui.exports.destinations import check_free, usual_name
from seqdiv_gui.exports.options import ExportOptions
from seqdiv_gui.exports.render import prepare, render
from seqdiv_gui.model.composition.composition import Composition
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.progress import Progress, silent
from seqdiv_gui.project.file import is_project, save
from seqdiv_gui.util.paths import user_path
from seqdiv_gui.util.text import one_line


class Written(NamedTuple):
    files: list[Path]
    summary: str
    warnings: tuple[str, ...] = ()


class FileOutput:
    """It refuses what it can at once, so that a mistake need not wait for the search."""

    def __init__(
        self, library: Library, path: str | os.PathLike[str], options: ExportOptions, *, force: bool
    ) -> None:
        self._path, self._options, self._force = user_path(path), options, force
        self._check_free = partial(check_free, [] if force else [self._path])
        if not is_project(self._path):
            choose(library, self._path, options)
        elif options != ExportOptions():
            raise ExportError(f"{self._path} is a project. Leave out the export flags.")
        elif os.path.isfile(self._path):
            self._check_free()

    def write(self, composition: Composition, progress: Progress = silent) -> Written:
        if is_project(self._path):
            save(composition, self._path, progress, before_renaming=self._check_free)
            return Written([self._path], one_line(str(self._path)))
        export = prepare(composition, self._path, self._options, progress)
        export.write(progress, force=self._force)
        return Written(list(export.files), export.summary, export.warnings)


class StandardOutput:
    """An export of one file, as if that were in the working folder."""

    def __init__(self, library: Library, options: ExportOptions) -> None:
        if options.split or options.leftovers:
            raise ExportError(
                "Standard output takes one file. Leave out --split and --leftovers, or give -o a"
                " file's name."
            )
        self._options = replace(options, format=options.format or usual(library).name)
        self._path = Path(f"{usual_name(library)}.out")
        choose(library, self._path, self._options)

    def write(self, composition: Composition, progress: Progress = silent) -> Written:
        export = render(composition, self._path, self._options, progress)
        sys.stdout.flush()
        sys.stdout.buffer.write(export.files[self._path])
        sys.stdout.buffer.flush()
        return Written([], f"{export.format.name} to standard output", export.warnings)


def is_standard_output(path: str) -> bool:
    """Whether this is `-`, or a name such as /dev/stdout for the process's own output."""
    with suppress(OSError, ValueError):
        # The name of a file that the output is redirected to, or /dev/null, is no request for it.
        is_alias = os.path.islink(path) or path.startswith("/dev/fd/")
        return path == "-" or (is_alias and os.path.samestat(os.stat(path), os.fstat(1)))
    return False
