"""Opens sources or a project, and reads a project's sources again."""

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from seqdiv_gui.errors import ColumnError, ProjectError, SeqDivError
from seqdiv_gui.model.composing.refresh import refreshed, with_library
from seqdiv_gui.model.composition.composition import Composition
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.library.matching import match
from seqdiv_gui.model.library.read_options import ReadOptions
from seqdiv_gui.model.library.taste import Ratings, rated
from seqdiv_gui.progress import Progress, silent
from seqdiv_gui.project import links
from seqdiv_gui.project.file import fingerprint, is_project, open_project
from seqdiv_gui.sources.audio import analysis
from seqdiv_gui.sources.catalogue import Source
from seqdiv_gui.sources.load import load
from seqdiv_gui.sources.ratings import read_ratings
from seqdiv_gui.util.paths import user_path
from seqdiv_gui.workflows.saving import ProjectFile
from seqdiv_gui.workflows.typed_tempos import with_remembered


class Opened(NamedTuple):
    """A library and, if it came from a project, that project's composition and file."""

    library: Library
    saved: Composition | None = None
    remarks: tuple[str, ...] = ()
    """What the command line tells about the project's sources."""
    file: ProjectFile | None = None


class SourceChanges(NamedTuple):
    """How a project's sources differ from its saved items."""

    message: str
    """Empty if they do not."""
    can_refresh: bool


def open_sources(
    sources: Sequence[Source],
    read_options: ReadOptions | None = None,
    progress: Progress = silent,
    *,
    taste: Ratings | str | os.PathLike[str] | None = None,
    refresh_from: Sequence[Source] | None = None,
    analyze: bool = False,
) -> Opened:
    """Open sources as one library, or a project. `taste` is the ratings, or a file of them.

    A project's sources are read only for `read_options` or `refresh_from`. The latter names new
    sources, or is empty for the saved ones.
    """
    read_options = read_options or ReadOptions()
    ratings_files = [user_path(taste)] if isinstance(taste, str | os.PathLike) else []
    ratings = read_ratings(taste, progress) if isinstance(taste, str | os.PathLike) else taste
    if path := project_among(sources):
        opened = _open_project(path, read_options, refresh_from, progress)
    elif refresh_from is not None:
        raise ProjectError("Only a project can be refreshed or relinked. Name a .seqdiv file.")
    else:
        opened = Opened(_read(sources, read_options, progress))
    library, saved = opened.library, opened.saved
    if analyze:
        workload = analysis.workload_for(library, progress)
        library = analysis.with_found(library, analysis.analyze(workload, progress))
    if ratings is not None:
        library = rated(library, ratings, progress).having_read(*ratings_files)
    if saved and library is not saved.library:
        saved = with_library(saved, library)
    return opened._replace(library=library, saved=saved)


def project_among(sources: Sequence[Source]) -> Path | None:
    """Return the project, if that is what the sources name. It must then be the only one."""
    projects = [user_path(str(source)) for source in sources if is_project(source)]
    if projects and len(sources) > 1:
        raise ProjectError(f"{projects[0]} is a project, which has its items. Open it by itself.")
    return projects[0] if projects else None


def refresh(
    old: Composition,
    progress: Progress,
    sources: Sequence[Source] = (),
    read_options: ReadOptions | None = None,
) -> tuple[Composition, str]:
    """Read the library again and keep the arrangement. Return that, and what changed in words."""
    library = read_again(old.library, progress, sources, read_options)
    found = match(old.library, library, progress)
    message = f"Read {library.name} again: {found.differences or 'nothing changed'}."
    return refreshed(old, library, found), message


def check_sources(library: Library, progress: Progress) -> SourceChanges:
    """Read a saved library's sources, only in order to say how they have changed."""
    as_saved = f"The {library.domain.item.many} here are as saved."
    if gone := links.absent(library):
        return SourceChanges(f"The source {gone[0]} was moved or deleted. {as_saved}", False)
    try:
        differences = match(library, read_again(library, progress), progress).differences
    except SeqDivError as error:
        return SourceChanges(f"{as_saved} The source cannot be read now: {error}", False)
    message = f"{library.name} has changed: {differences}. {as_saved}"
    return SourceChanges(message if differences else "", True)


def sources_to_relink(library: Library) -> dict[Path, bool]:
    """Return the sources that are gone, or else all, each with whether it is a folder."""
    return {source: links.is_folder(source) for source in links.absent(library) or library.sources}


def read_again(
    old: Library,
    progress: Progress,
    sources: Sequence[Source] = (),
    read_options: ReadOptions | None = None,
) -> Library:
    """Read a library anew, with its ratings and by default its sources and options."""
    sources, read_options = sources or old.sources, read_options or old.read_options
    try:
        library = _read(sources, read_options, progress)
    except ColumnError:  # another sheet or header row has other columns
        bare = _read(sources, replace(read_options, kinds={}, roles={}), progress)
        names = {column.name for column in bare.columns}
        kinds, roles = (
            {name: word for name, word in words.items() if name in names}
            for words in (read_options.kinds, read_options.roles)
        )
        library = _read(sources, replace(read_options, kinds=kinds, roles=roles), progress)
    relinked = [
        path for path in old.sources if path not in library.sources and links.is_there(path)
    ]
    earlier = [*old.also_read, *relinked]
    return rated(links.as_followed(library, old), old.ratings, progress).having_read(*earlier)


def _read(sources: Sequence[Source], read_options: ReadOptions, progress: Progress) -> Library:
    """Load sources, and add the measurements and typed tempos that this computer has for them."""
    return with_remembered(analysis.with_cached(load(sources, read_options, progress)))


def _open_project(
    path: Path, read_options: ReadOptions, refresh_from: Sequence[Source] | None, progress: Progress
) -> Opened:
    # The fingerprint is taken first, so that a save during the reading counts as a change.
    file = ProjectFile(path.absolute(), fingerprint(path))
    saved, remark = open_project(path, progress), ""
    library = saved.library
    if refresh_from is not None or read_options != ReadOptions():
        updated = library.read_options.updated(read_options)
        saved, remark = refresh(saved, progress, refresh_from or (), updated)
    elif absent := links.absent(library):
        remark = f"{absent[0]} is gone, so the items are as saved. --relink names its place."
    elif newer := [source for source in library.sources if links.is_newer(source, path)]:
        remark = f"{newer[0]} is newer than the project. --refresh reads it again."
    return Opened(saved.library, saved, (remark,) if remark else (), file)
