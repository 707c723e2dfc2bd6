"""Saves and opens a `.seqdiv` file."""

import hashlib
import io
import os
import zipfile
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import filterfalse
from pathlib import Path
from weakref import WeakKeyDictionary

from seqdiv_gui.errors import ProjectError, SeqDivError, could_not_open, reason
from seqdiv_gui.exports.destinations import check_replaceable
from seqdiv_gui.model.composition.composition import Composition
from seqdiv_gui.model.library.columns import Column
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.progress import Progress, silent
from seqdiv_gui.project import links, schema
from seqdiv_gui.project.archive import Damaged, add, member, open_archive
from seqdiv_gui.project.schema import column_data, read_column, read_records
from seqdiv_gui.util import shares
from seqdiv_gui.util.atomic_write import write_all
from seqdiv_gui.util.paths import user_path
from seqdiv_gui.version import __version__

SUFFIX = ".seqdiv"
_MAIN, _RECORDS, _MARK = "project.json", "records.json", "seqdiv-project"
_packed_items: WeakKeyDictionary[Library, bytes] = WeakKeyDictionary()
"""Each library's columns as a ZIP file. They are most of a project, and rarely change."""


def is_project(path: object) -> bool:
    return isinstance(path, str | os.PathLike) and Path(path).suffix.lower() == SUFFIX


def fingerprint(path: Path) -> str:
    """Return a hash of the file's content, or an empty text if it cannot be read."""
    with suppress(OSError, ValueError):
        if path.is_file():
            with path.open("rb") as file:
                return hashlib.file_digest(file, "sha256").hexdigest()
    return ""


def save(
    composition: Composition,
    path: Path,
    progress: Progress = silent,
    before_renaming: Callable[[], None] = lambda: None,
) -> str:
    """Write the project, and return its fingerprint.

    `before_renaming` is called just before the old file is replaced, and may raise to keep it.
    """
    library = composition.library
    # Of the projects that were read, the one that is open may be replaced.
    also_read = tuple(filterfalse(is_project, library.also_read))
    excluded = (os.path.abspath(user_path(name)) for name in composition.recipe.exclude)
    check_replaceable([path], [*library.sources, *also_read, *excluded])
    content = {
        "format": _MARK,
        "version": schema.VERSION,
        "saved_by": __version__,
        "sources": [links.link_data(source, path) for source in library.sources],
        "library": schema.library_data(replace(library, also_read=also_read)),
        "composition": schema.composition_data(composition),
    }
    file = io.BytesIO(_items(library, progress))
    with zipfile.ZipFile(file, "a") as archive:
        add(archive, _MAIN, content, partial(progress, "Saving"))
    write_all({path: file.getvalue()}, progress, before_renaming)
    return hashlib.sha256(file.getbuffer()).hexdigest()


def open_project(path: Path, progress: Progress = silent) -> Composition:
    shares.remember(path.absolute())
    if not os.path.isfile(path):
        raise ProjectError(f"There is no project file '{path}'. Check the spelling of the path.")
    try:
        with path.open("rb") as file:
            return _read(open_archive(file), path, progress)
    except ProjectError:
        raise
    except (Damaged, SeqDivError) as error:
        raise ProjectError(
            f"{path} is damaged, or is no SeqDiv project: {reason(error)}. It was left as it is."
            " Open a backup of it, or open its source again."
        ) from error
    except OSError as error:
        raise ProjectError(could_not_open(path, error)) from error


def _items(library: Library, progress: Progress) -> bytes:
    """Return a ZIP file that holds the library's columns."""
    if library not in _packed_items:
        file = io.BytesIO()
        with zipfile.ZipFile(file, "w") as archive:
            for number, column in enumerate(library.columns):
                report = partial(progress, "Saving", number, len(library.columns))
                add(archive, _column_name(number), column_data(column), report)
            if library.records is not None:
                add(archive, _RECORDS, {"records": library.records.tolist()}, report)
        _packed_items[library] = file.getvalue()
    return _packed_items[library]


def _read(archive: zipfile.ZipFile, path: Path, progress: Progress) -> Composition:
    main = member(archive, _MAIN)
    main.choice("format", {_MARK: True})
    if (version := main.one("version", int)) > schema.VERSION:
        raise ProjectError(
            f"{path} was saved by a newer SeqDiv, in format {version}, and this one reads up to"
            f" format {schema.VERSION}. It was left as it is. Update SeqDiv to open it."
        )
    if version < 1:
        main.refuse("version")
    main = schema.migrated(main, version)
    data, columns = main.part("library"), list[Column]()
    count, total = schema.item_count(data, main.part("composition")), data.one("columns", int)
    for number in range(total):
        progress(f"Opening {path.name}", number, total)
        columns.append(read_column(member(archive, _column_name(number)), count, columns))
    locations = [links.read_link(link, path) for link in main.parts("sources")] or main.refuse(
        "sources"
    )
    library = schema.read_library(data, columns, [now for _, now in locations])
    if data.one("has_records", bool):
        library = replace(library, records=read_records(member(archive, _RECORDS), count))
    for was, now in locations:
        library = links.following(library, was, now)
    return schema.read_composition(main.part("composition"), library.having_read(path))


def _column_name(number: int) -> str:
    return f"columns/{number}.json"
