"""What `seqdiv_gui` offers to Python programs. See docs/scripting.md."""

import os
from collections.abc import Mapping, Sequence
from numbers import Integral
from types import NoneType
from typing import Any, cast

import numpy as np
import pandas as pd

from seqdiv_gui.errors import SeqDivError, SourceError
from seqdiv_gui.exports.options import ExportOptions
from seqdiv_gui.model.composing import compose as composing
from seqdiv_gui.model.composing.recompose import recompose, restore_kept, with_pins_and_locks
from seqdiv_gui.model.composition.composition import Composition
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.library.read_options import ReadOptions
from seqdiv_gui.model.recipe.recipe import Recipe
from seqdiv_gui.project.file import open_project, project_among
from seqdiv_gui.sources.readers import Source
from seqdiv_gui.workflows import opening
from seqdiv_gui.workflows.exporting import FileOutput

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
_SWITCH = Integral, np.bool_, NoneType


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
    ratings such as `{"jazz": 5}`, or names a file of them. `analyze` measures the tempo and
    loudness that songs lack.
    """
    words: dict[str, Any] = {
        "encoding": encoding,
        "separator": separator,
        "decimal": decimal,
        "date_order": date_order,
        "domain": domain,
    }
    _check_types("a string", (str, NoneType), **words)
    if not (isinstance(header_row, float) and header_row.is_integer()):
        _check_types("a whole number", (Integral, NoneType), header_row=header_row)
    _check_types("a name or a number", (str, Integral, NoneType), sheet=sheet)
    _check_types("a mapping or a path", (Mapping, pd.Series, *_PATH, NoneType), taste=taste)
    _check_types("True or False", _SWITCH, analyze=analyze)
    read_options = ReadOptions(
        kinds=_by_column("kinds", kinds),
        roles=_by_column("roles", roles),
        header_row=None if header_row is None else int(header_row),
        sheet=None if sheet is None else str(sheet),
        **words,
    )
    return opening.open_sources(_sources(source), read_options, taste, analyze=analyze).library


def compose(source: Library | Source, recipe: Recipe | None = None) -> Composition:
    """Without a recipe: what a project holds, or else what the window would start with.

    With a recipe, a project is composed again around its pins and locks.
    """
    _check_types("a Recipe", (Recipe, NoneType), recipe=recipe)
    if saved := _saved(source):
        return recompose(saved, recipe) if recipe else saved
    return composing.compose(_library(source), recipe or Recipe())


def trade_off(
    source: Library | Source, recipe: Recipe | None = None, *, count: int = 5
) -> list[Composition]:
    """Up to `count` compositions, each giving up more Intra for a better Inter."""
    _check_types("a Recipe", (Recipe, NoneType), recipe=recipe)
    _check_types("a whole number", (Integral,), count=count)
    if saved := _saved(source):
        answers = composing.trade_off(
            saved.library, with_pins_and_locks(saved, recipe or Recipe()), count
        )
        return [restore_kept(saved, answer) for answer in answers]
    return composing.trade_off(_library(source), recipe or Recipe(), count)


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
) -> tuple[str, ...]:
    """Write a file, in the format of its ending unless one is given, and return any warnings."""
    _check_types("a Composition", (Composition,), composition=composition)
    _check_types("a path", _PATH, path=path)
    _check_types("a string", (str, NoneType), format=format, paths=paths)
    _check_types("True or False", _SWITCH, force=force, split=split, leftovers=leftovers)
    _check_types("two strings", (Sequence, NoneType), replace_root=replace_root)
    for root in replace_root or ():
        _check_types("a string", (str,), **{"Each part of replace_root": root})
    options = ExportOptions(
        format=format, split=split, paths=paths, replace_root=replace_root, leftovers=leftovers
    )
    return FileOutput(composition.library, path, options, force=force).write(composition).warnings


def _sources(source: Source | Sequence[Source]) -> Sequence[Source]:
    is_list = isinstance(source, Sequence) and not isinstance(source, str | bytes)
    sources = cast(Sequence[Source], source if is_list else [source])
    if not sources:
        raise SourceError("There is no source to open. Give a path or a DataFrame.")
    for one in sources:
        _check_types("a path or a DataFrame", (*_PATH, pd.DataFrame), source=one)
    return sources


def _saved(source: Library | Source) -> Composition | None:
    """What the source holds, if it is a project."""
    path = None if isinstance(source, Library) else project_among(_sources(source))
    return open_project(path) if path else None


def _library(source: Library | Source) -> Library:
    return source if isinstance(source, Library) else load(source)


def _by_column(name: str, words: Mapping[str, str] | None) -> dict[str, str]:
    _check_types("a mapping from columns to words", (Mapping, NoneType), **{name: words})
    for column, word in (words or {}).items():
        parts = {f"Each key of {name}": column, f"Each value of {name}": word}
        _check_types("a string", (str,), **parts)
    return dict(words or {})


def _check_types(wanted: str, types: tuple[type, ...], /, **arguments: object) -> None:
    for name, value in arguments.items():
        if not isinstance(value, types):
            raise TypeError(f"{name} must be {wanted}, not {type(value).__name__}.")
