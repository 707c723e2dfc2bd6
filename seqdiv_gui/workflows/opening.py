"""Opens what a program names, be it sources or a project, with its corrections and ratings."""

import os
from collections.abc import Sequence
from dataclasses import asdict, replace
from pathlib import Path
from typing import NamedTuple

from seqdiv_gui.errors import ColumnError, ProjectError
from seqdiv_gui.model.composing.refresh import refreshed, with_library
from seqdiv_gui.model.composition.composition import Composition
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.library.matching import match
from seqdiv_gui.model.library.read_options import ReadOptions
from seqdiv_gui.model.library.taste import Ratings, rated
from seqdiv_gui.progress import Progress, silent
from seqdiv_gui.project import links
from seqdiv_gui.project.file import open_project, project_among
from seqdiv_gui.sources.audio import analysis
from seqdiv_gui.sources.audio.analysis import with_cached
from seqdiv_gui.sources.load import load
from seqdiv_gui.sources.ratings import read_ratings
from seqdiv_gui.sources.readers import Source
from seqdiv_gui.util.paths import user_path
from seqdiv_gui.workflows.typed_tempos import with_remembered


class Opened(NamedTuple):
    library: Library
    saved: Composition | None = None
    """What the project holds, if it was one."""
    remarks: tuple[str, ...] = ()


def open_sources(
    sources: Sequence[Source],
    read_options: ReadOptions,
    taste: Ratings | str | os.PathLike[str] | None,
    progress: Progress = silent,
    *,
    refresh_from: Sequence[Source] | None = None,
    analyze: bool = False,
) -> Opened:
    """A project's source is read only for corrections or `refresh_from`, which may be empty.

    `taste` is the ratings, or a file of them.
    """
    ratings_files = [user_path(taste)] if isinstance(taste, str | os.PathLike) else []
    ratings = read_ratings(taste, progress) if isinstance(taste, str | os.PathLike) else taste
    if path := project_among(sources):
        library, saved, remarks = _open_project(path, read_options, refresh_from, progress)
    elif refresh_from is not None:
        raise ProjectError("Only a project can be refreshed or relinked. Name a .seqdiv file.")
    else:
        library, saved, remarks = Opened(read(sources, read_options, progress))

    if analyze:
        work = analysis.work_for(library, progress)
        library = analysis.with_found(library, analysis.analyze(work, progress))
    if ratings is not None:
        library = rated(library, ratings, progress).having_read(*ratings_files)
    if saved and library is not saved.library:
        saved = with_library(saved, library)
    return Opened(library, saved, remarks)


def _open_project(
    path: Path, read_options: ReadOptions, refresh_from: Sequence[Source] | None, progress: Progress
) -> Opened:
    saved = open_project(path, progress)
    library, remarks = saved.library, list[str]()
    if refresh_from is not None or read_options != ReadOptions():
        both = _on_top(library.read_options, read_options)
        library = read_again(library, progress, refresh_from or (), both)
        found = match(saved.library, library, progress)
        saved = refreshed(saved, library, found)
        remarks.append(f"Read {library.name} again: {found.differences or 'nothing changed'}.")
    elif absent := links.absent(library):
        remarks.append(f"{absent[0]} is gone, so the items are as saved. --relink names its place.")
    elif newer := [own for own in library.sources if links.is_newer(own, path)]:
        remarks.append(f"{newer[0]} is newer than the project. --refresh reads it again.")
    return Opened(saved.library, saved, tuple(remarks))


def _on_top(old: ReadOptions, new: ReadOptions) -> ReadOptions:
    given = {name: value for name, value in asdict(new).items() if value is not None}
    given |= {"kinds": {**old.kinds, **new.kinds}, "roles": {**old.roles, **new.roles}}
    return replace(old, **given)


def read(sources: Sequence[Source], read_options: ReadOptions, progress: Progress) -> Library:
    return with_remembered(with_cached(load(sources, read_options, progress)))


def read_again(
    old: Library,
    progress: Progress,
    sources: Sequence[Source] = (),
    read_options: ReadOptions | None = None,
) -> Library:
    """With its ratings and, unless others are given, its sources and corrections."""
    sources, read_options = sources or old.sources, read_options or old.read_options
    try:
        library = read(sources, read_options, progress)
    except ColumnError:  # another sheet or header row has other columns
        names = {column.name for column in read(sources, _bare(read_options), progress).columns}
        kinds, roles = (
            {name: word for name, word in words.items() if name in names}
            for words in (read_options.kinds, read_options.roles)
        )
        library = read(sources, replace(read_options, kinds=kinds, roles=roles), progress)
    relinked = [
        path for path in old.sources if path not in library.sources and links.is_there(path)
    ]
    earlier = [*old.also_read, *relinked]
    return rated(links.as_followed(library, old), old.ratings, progress).having_read(*earlier)


def _bare(read_options: ReadOptions) -> ReadOptions:
    return replace(read_options, kinds={}, roles={})
