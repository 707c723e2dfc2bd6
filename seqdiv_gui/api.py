"""What `seqdiv_gui` offers to Python programs. See docs/python.md."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path

from seqdiv_gui.errors import SeqDivError, SourceError
from seqdiv_gui.exports import export as exports
from seqdiv_gui.model import compose as composing
from seqdiv_gui.model.composition import Composition
from seqdiv_gui.model.library import Library
from seqdiv_gui.model.recipe import Recipe
from seqdiv_gui.sources import load as loading
from seqdiv_gui.sources.load import Source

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


def load(source: Source | Sequence[Source], *, kinds: Mapping[str, str] | None = None) -> Library:
    """Open a music folder, a table, a sample or a DataFrame, or a list with the same columns.

    `kinds` overrides what SeqDiv takes a column for, as in `{"zip": "category"}`.
    """
    sources = [source] if isinstance(source, str) or not isinstance(source, Sequence) else source
    if not sources:
        raise SourceError("There is no source to open. Give a path or a DataFrame.")
    return loading.load(sources, kinds)


def compose(source: Library | Source, recipe: Recipe | None = None) -> Composition:
    """Without a recipe, SeqDiv chooses the one that its window would start with."""
    return composing.compose(_library(source), recipe or Recipe())


def trade_off(
    source: Library | Source, recipe: Recipe | None = None, *, count: int = 5
) -> list[Composition]:
    """Up to `count` compositions, each giving up more Intra for a better Inter."""
    return composing.trade_off(_library(source), recipe or Recipe(), count)


def export(
    composition: Composition,
    path: str | os.PathLike[str],
    format: str | None = None,
    *,
    force: bool = False,
) -> tuple[str, ...]:
    """Write a file, in the format of its ending unless one is given, and return any warnings."""
    return exports.export(composition, Path(path).expanduser(), format, force=force)


def _library(source: Library | Source) -> Library:
    return source if isinstance(source, Library) else load(source)
