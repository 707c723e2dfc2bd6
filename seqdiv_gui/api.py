"""What `seqdiv_gui` offers to Python programs. See docs/scripting.md."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from numbers import Integral
from types import NoneType
from typing import cast

import pandas as pd

from seqdiv_gui.errors import SeqDivError, SourceError
from seqdiv_gui.exports.options import ExportOptions
from seqdiv_gui.model.composing import compose as composing
from seqdiv_gui.model.composing.recompose import (
    recompose,
    restore_names_and_pins,
    with_pins_and_locks,
)
from seqdiv_gui.model.composition.composition import Composition
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.library.read_options import ReadOptions
from seqdiv_gui.model.recipe.recipe import Recipe
from seqdiv_gui.sources.catalogue import Source
from seqdiv_gui.util.options import SWITCH_TYPES, check_type
from seqdiv_gui.workflows.excluding import with_exclusions
from seqdiv_gui.workflows.exporting import FileOutput
from seqdiv_gui.workflows.opening import open_sources, project_among

__all__ = [
    "Composition",
    "Library",
    "Recipe",
    "SeqDivError",
    "compose",
    "export",
    "load",
    "trade_off",
]

_PATH = str, os.PathLike


def load(
    source: Source | Sequence[Source],
    *,
    kinds: Mapping[str, str] | None = None,
    roles: Mapping[str, str] | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    header_row: int | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    sheet: str | int | None = None,
    domain: str | None = None,
    taste: Mapping[str, float] | str | os.PathLike[str] | None = None,
    analyze: bool = False,
) -> Library:
    """Open a folder, a file, a sample or a DataFrame, or a list of them as one library.

    The keywords correct what SeqDiv guesses, as in `kinds={"zip": "category"}`. `taste` has
    ratings such as `{"jazz": 5}`, or names a file of them. `analyze` measures each song's
    sound, and the tempo, loudness, energy and key that it lacks.
    """
    if isinstance(header_row, float) and header_row.is_integer():
        header_row = int(header_row)
    check_type("sheet", sheet, "a name or a number", (str, Integral, NoneType))
    check_type("taste", taste, "a mapping or a path", (Mapping, pd.Series, *_PATH, NoneType))
    check_type("analyze", analyze, "True or False", SWITCH_TYPES)
    read_options = ReadOptions(
        kinds={} if kinds is None else kinds,
        roles={} if roles is None else roles,
        encoding=encoding,
        separator=separator,
        header_row=int(header_row) if isinstance(header_row, Integral) else header_row,
        decimal=decimal,
        date_order=date_order,
        sheet=None if sheet is None else str(sheet),
        domain=domain,
    )
    return open_sources(_sources(source), read_options, taste=taste, analyze=analyze).library


def compose(source: Library | Source, recipe: Recipe | None = None) -> Composition:
    """Compose a source by a recipe, or by the window's first recipe if none is given.

    A project gives its saved composition, or with a recipe a new one around its pins and locks.
    """
    check_type("recipe", recipe, "a Recipe", (Recipe, NoneType))
    if saved := _saved(source):
        library = _library_for(saved.library, recipe)
        return recompose(replace(saved, library=library), recipe) if recipe else saved
    return composing.compose(_library_for(source, recipe), recipe or Recipe())


def trade_off(
    source: Library | Source, recipe: Recipe | None = None, *, count: int = 5
) -> list[Composition]:
    """Return up to `count` compositions, each giving up more Intra for a better Inter."""
    check_type("recipe", recipe, "a Recipe", (Recipe, NoneType))
    check_type("count", count, "a whole number", (Integral,))
    if saved := _saved(source):
        answers = composing.trade_off(
            _library_for(saved.library, recipe),
            with_pins_and_locks(saved, recipe or Recipe()),
            count,
        )
        return [restore_names_and_pins(saved, answer) for answer in answers]
    return composing.trade_off(_library_for(source, recipe), recipe or Recipe(), count)


def export(
    composition: Composition,
    path: str | os.PathLike[str],
    format: str | None = None,
    *,
    force: bool = False,
    split: bool = False,
    paths: str = "relative",
    replace_root: tuple[str, str] | None = None,
    leftovers: bool = False,
    copy_songs: bool = False,
    hide: Sequence[str] = (),
) -> tuple[str, ...]:
    """Write a file, in the format of its ending unless one is given, and return any warnings."""
    check_type("composition", composition, "a Composition", (Composition,))
    check_type("path", path, "a path", _PATH)
    check_type("force", force, "True or False", SWITCH_TYPES)
    options = ExportOptions(
        format=format,
        split=split,
        paths=paths,
        replace_root=replace_root,
        leftovers=leftovers,
        copy_songs=copy_songs,
        hide=hide,
    )
    return FileOutput(composition.library, path, options, force=force).write(composition).warnings


def _sources(source: Source | Sequence[Source]) -> Sequence[Source]:
    is_list = isinstance(source, Sequence) and not isinstance(source, str | bytes)
    sources = cast(Sequence[Source], source if is_list else [source])
    if not sources:
        raise SourceError("There is no source to open. Give a path or a DataFrame.")
    for one in sources:
        check_type("source", one, "a path or a DataFrame", (*_PATH, pd.DataFrame))
    return sources


def _saved(source: Library | Source) -> Composition | None:
    """Return the saved composition if the source is a project, and otherwise None."""
    path = None if isinstance(source, Library) else project_among(_sources(source))
    return open_sources([path]).saved if path else None


def _library_for(source: Library | Source, recipe: Recipe | None) -> Library:
    """Return the source as a library that knows the files which the recipe excludes."""
    library = source if isinstance(source, Library) else load(source)
    return with_exclusions(library, recipe.exclude if recipe else ())
