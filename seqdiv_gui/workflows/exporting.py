"""Writes a composition out: as an export, as a project, or to standard output."""

import os
import sys
from contextlib import ExitStack, suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

from seqdiv_gui.errors import ExportError
from seqdiv_gui.exports.catalogue import choose, default_format
from seqdiv_gui.exports.destinations import check_free, check_replaceable, default_name, files_of
from seqdiv_gui.exports.options import ExportOptions
from seqdiv_gui.exports.render import Export, render
from seqdiv_gui.exports.song_copies import check_room
from seqdiv_gui.model.composition.composition import Composition
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.progress import Progress, silent
from seqdiv_gui.project.file import is_project
from seqdiv_gui.util.atomic_write import naming, write_all
from seqdiv_gui.util.paths import user_path
from seqdiv_gui.util.text import Noun, one_line
from seqdiv_gui.workflows.saving import save_project

_MORE_FILES = Noun("more file", "more files")


@dataclass(frozen=True, eq=False)
class PreparedExport(Export):
    """An export whose destination was checked, so that it can be previewed and then written."""

    new_folder: Path | None
    """A folder to make for the files."""

    @property
    def paths(self) -> list[Path]:
        return [*self.files, *self.copies]

    @property
    def summary(self) -> str:
        first, *others = self.paths
        return one_line(f"{first} and {_MORE_FILES.count(len(others))}" if others else str(first))

    def existing(self) -> list[Path]:
        """Return the files that writing would replace."""
        return [path for path in self.paths if os.path.exists(path)]

    def write(self, progress: Progress = silent, *, force: bool = False) -> None:
        """Write all the files or none. Only `force` replaces one that exists."""
        check = partial(check_free, () if force else self.paths)
        check()
        with ExitStack() as undo:
            if self.new_folder:
                with naming(self.new_folder):
                    self.new_folder.mkdir()
                undo.callback(_remove_if_empty, self.new_folder)
            # The songs come first, so that no playlist ever names one that is not there yet.
            write_all({**self.copies, **self.files}, progress, before_renaming=check)
            undo.pop_all()


def prepare_export(
    composition: Composition, path: Path, options: ExportOptions, progress: Progress = silent
) -> PreparedExport:
    """Render the files, and check that they may be written where they are to go."""
    export = render(composition, path, options, progress)
    folder = next(iter(export.files)).parent
    new_folder = path if folder == path and not os.path.exists(path) else None
    if not os.path.isdir(folder := path.parent if new_folder else folder):
        raise ExportError(f"There is no folder {folder}. Make it, or choose another.")
    check_replaceable(export.files, files_of(composition.library), export.copies)
    check_room(folder, export.copies)
    return PreparedExport(**vars(export), new_folder=new_folder)


def as_text(composition: Composition, format: str) -> tuple[str, tuple[str, ...]]:
    """Return an export as a text for the clipboard, and its warnings."""
    path = Path(f"{default_name(composition.library)}.out")
    export = render(composition, path, ExportOptions(format=format))
    return export.files[path].decode(), export.warnings


class Written(NamedTuple):
    """The files that were written, in words too, and any warnings about them."""

    files: list[Path]
    summary: str
    warnings: tuple[str, ...] = ()


class FileOutput:
    """A path to write to. Making one checks it, so that a mistake need not wait for the search."""

    def __init__(
        self, library: Library, path: str | os.PathLike[str], options: ExportOptions, *, force: bool
    ) -> None:
        self._path, self._options, self._force = user_path(path), options, force
        if not is_project(self._path):
            choose(library, self._path, options)
        elif options != ExportOptions():
            raise ExportError(f"{self._path} is a project. Leave out the export flags.")
        elif os.path.isfile(self._path) and not force:
            check_free([self._path])

    def write(self, composition: Composition, progress: Progress = silent) -> Written:
        if is_project(self._path):
            save_project(composition, self._path, progress, overwrite=self._force)
            return Written([self._path], one_line(str(self._path)))
        export = prepare_export(composition, self._path, self._options, progress)
        export.write(progress, force=self._force)
        return Written(export.paths, export.summary, export.warnings)


class StandardOutput:
    """Standard output as a destination. Paths are relative to the working folder."""

    def __init__(self, library: Library, options: ExportOptions) -> None:
        if options.split or options.leftovers or options.copy_songs:
            raise ExportError(
                "Standard output takes one file. Leave out --split, --leftovers and --copy-songs,"
                " or give -o a file's name."
            )
        self._options = replace(options, format=options.format or default_format(library).name)
        self._path = Path(f"{default_name(library)}.out")
        choose(library, self._path, self._options)

    def write(self, composition: Composition, progress: Progress = silent) -> Written:
        export = render(composition, self._path, self._options, progress)
        sys.stdout.flush()
        sys.stdout.buffer.write(export.files[self._path])
        sys.stdout.buffer.flush()
        return Written([], f"{export.format.name} to standard output", export.warnings)


def is_standard_output(path: str) -> bool:
    """Return whether the path is `-`, or a name such as /dev/stdout."""
    with suppress(OSError, ValueError):
        # The name of a file that the output is redirected to, or /dev/null, is no request for it.
        is_alias = os.path.islink(path) or path.startswith("/dev/fd/")
        return path == "-" or (is_alias and os.path.samestat(os.stat(path), os.fstat(1)))
    return False


def _remove_if_empty(folder: Path) -> None:
    with suppress(OSError):
        folder.rmdir()
