"""Remembers the songs that the user never wants, for any library and without a project."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from itertools import compress
from typing import NamedTuple

import numpy as np

from seqdiv_gui.errors import ProjectError
from seqdiv_gui.model.composing.refresh import with_exclusion
from seqdiv_gui.model.composition.composition import Composition
from seqdiv_gui.model.library.columns import Column, Kind, Role, TextColumn
from seqdiv_gui.model.library.domain import MUSIC
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.library.versions import same_songs
from seqdiv_gui.model.recipe.recipe import NEVER_USE, Recipe
from seqdiv_gui.project.archive import JsonObject
from seqdiv_gui.workflows.user_file import UserFile

FILE = UserFile("never-use.json", 1, "the songs never to use")


class Song(NamedTuple):
    """A song on the list. Without an artist it is known by its path, or else by its title."""

    title: str
    artist: str
    path: str

    @classmethod
    def of(cls, library: Library, row: int) -> "Song":
        values = (c and c.value(row) for c in map(library.by_role, (Role.ARTIST, Role.PATH)))
        artist, path = (str(v[0] if isinstance(v, list) else v or "") for v in values)
        return cls(library.caption.shown(row), artist, path)


def listed() -> list[Song]:
    """Return the songs on the list, or raise `ProjectError` if its file cannot be read."""

    def songs(fields: JsonObject) -> list[Song]:
        return [Song(*(s.one(key, str) for key in Song._fields)) for s in fields.parts("songs")]

    return FILE.read(songs, [])


def to_remember(library: Library, rows: Iterable[int]) -> list[Song]:
    """Return the songs of these rows that the list lacks, or refuse one that it could not tell."""
    songs, known = [Song.of(library, row) for row in rows], listed()
    if not all(song.title or song.path for song in songs):
        raise ProjectError(
            "A song without a title or a file cannot be remembered. Remove it instead."
        )
    return [song for song in songs if song not in known]


def update(added: Iterable[Song], removed: Collection[Song]) -> None:
    songs = dict.fromkeys(song for song in (*listed(), *added) if song not in removed)
    FILE.write(songs=[song._asdict() for song in songs])


def rows_with(library: Library, songs: Sequence[Song]) -> tuple[int, ...]:
    """Return the rows that are one of these songs, in any version."""
    if library.domain is not MUSIC or not songs:
        return ()
    found = np.zeros(len(library), bool)
    if (named := [song for song in songs if song.artist]) and library.by_role(Role.TITLE):
        found |= same_songs(library.columns, _columns(named), np.arange(len(named)))
    if paths := library.by_role(Role.PATH):
        wanted = {song.path for song in songs if song.path}
        found |= [paths.value(row) in wanted for row in range(len(library))]
    if bare := {song for song in songs if not (song.artist or song.path)}:
        found |= [Song.of(library, row) in bare for row in range(len(library))]
    return tuple(np.flatnonzero(found).tolist())


def listed_among(library: Library, rows: Sequence[int]) -> list[Song]:
    """Return the songs on the list that are one of these rows, in any version."""
    songs, these = listed(), {Song.of(library, row) for row in rows}
    paths = {song.path for song in these} - {""}
    found = [song for song in songs if song in these or song.path in paths]
    if (named := [song for song in songs if song.artist]) and library.by_role(Role.TITLE):
        found += compress(named, same_songs(_columns(named), library.columns, np.array(rows)))
    return found


def applied_to_recipe(library: Library, recipe: Recipe) -> tuple[Library, Recipe]:
    """Return both so that the songs on the list are skipped, or with a warning if it is damaged."""
    try:
        rows = rows_with(library, listed())
    except ProjectError as error:
        return replace(library, warnings=(*library.warnings, str(error))), recipe
    # A library of nothing else must still open.
    if not 0 < len(rows) < len(library):
        return library, recipe
    library = replace(library, listed_in={**library.listed_in, NEVER_USE: rows})
    return library, replace(recipe, exclude=list(dict.fromkeys([*recipe.exclude, NEVER_USE])))


def applied_to(composition: Composition) -> Composition:
    """Return a saved or refreshed composition skipping the list's songs. Placed ones stay."""
    library = composition.library
    known = library.listed_in.get(NEVER_USE, ())
    rows = applied_to_recipe(library, composition.recipe)[0].listed_in.get(NEVER_USE, ())
    if set(rows) <= set(known):
        return composition
    new = with_exclusion(composition, NEVER_USE, sorted({*known, *rows}))
    placed = np.intersect1d(rows, new.solution.items).tolist()
    notes = (f"{library.quoted(row)} is never to be used. Compose takes it out." for row in placed)
    return replace(new, notes=(*notes, *new.notes))


def _columns(songs: Sequence[Song]) -> list[Column]:
    titles, artists, _ = (np.array(texts, object) for texts in zip(*songs, strict=True))
    return [
        TextColumn(name=role, header=role, kind=Kind.TEXT, role=role, cells=cells, texts=cells)
        for role, cells in ((Role.TITLE, titles), (Role.ARTIST, artists))
    ]
