"""What `seqdiv_gui` offers to Python programs. See docs/scripting.md."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TypeVar

import pandas as pd

from seqdiv_gui.errors import SeqDivError, SourceError
from seqdiv_gui.exports.options import Options
from seqdiv_gui.model import compose as composing
from seqdiv_gui.model.composition import Composition
from seqdiv_gui.model.corrections import Corrections
from seqdiv_gui.model.library import Library
from seqdiv_gui.model.recipe import Recipe
from seqdiv_gui.project.file import open_project, project_among
from seqdiv_gui.sources.ratings import read_ratings
from seqdiv_gui.sources.readers import Source
from seqdiv_gui.workflows import opening
from seqdiv_gui.workflows.output import Output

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

T = TypeVar("T")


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
    sheet: str | None = None,
    taste: Mapping[str, float] | str | os.PathLike[str] | None = None,
    analyze: bool = False,
) -> Library:
    """Open a folder, a file, a sample or a DataFrame, or a list of them as one library.

    The keywords correct what SeqDiv guesses, as in `kinds={"zip": "category"}`. `taste` has
    ratings such as `{"jazz": 5}`, or names a file of them. `analyze` measures the tempo and
    loudness that songs lack.
    """
    sources = [source] if isinstance(source, str) or not isinstance(source, Sequence) else source
    if not sources:
        raise SourceError("There is no source to open. Give a path or a DataFrame.")
    for own in sources:
        if not isinstance(own, str | os.PathLike | pd.DataFrame):
            raise TypeError(f"A source is a path or a DataFrame, not {type(own).__name__}.")
    corrections = Corrections(
        kinds=kinds or {},
        roles=roles or {},
        encoding=encoding,
        separator=separator,
        header_row=header_row,
        decimal=decimal,
        date_order=date_order,
        sheet=sheet,
    )
    ratings = read_ratings(taste) if isinstance(taste, str | os.PathLike) else taste
    return opening.open_sources(sources, corrections, ratings, analyze=analyze).library


def compose(source: Library | Source, recipe: Recipe | None = None) -> Composition:
    """Without a recipe: what a project holds, or else what the window would start with."""
    if not recipe and not isinstance(source, Library) and (path := project_among([source])):
        return open_project(path)
    return composing.compose(_library(source), _checked(recipe or Recipe(), Recipe))


def trade_off(
    source: Library | Source, recipe: Recipe | None = None, *, count: int = 5
) -> list[Composition]:
    """Up to `count` compositions, each giving up more Intra for a better Inter."""
    return composing.trade_off(_library(source), _checked(recipe or Recipe(), Recipe), count)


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
    options = Options(
        format=format, split=split, paths=paths, replace_root=replace_root, leftovers=leftovers
    )
    _checked(composition, Composition)
    output = Output(composition.library, Path(path).expanduser(), options, force=force)
    return output.write(composition).warnings


def _library(source: Library | Source) -> Library:
    return source if isinstance(source, Library) else load(source)


def _checked(value: object, kind: type[T]) -> T:
    if not isinstance(value, kind):
        raise TypeError(f"Expected a {kind.__name__}, not {type(value).__name__}.")
    return value
