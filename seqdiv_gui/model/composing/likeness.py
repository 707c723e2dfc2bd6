"""Ranks items by their similarity to some examples, for a recipe's `like`."""

import math
from typing import NamedTuple

import numpy as np

from seqdiv_gui.errors import RecipeError
from seqdiv_gui.model.library.columns import Dimension, NumberColumn, Role
from seqdiv_gui.model.library.domain import MUSIC
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.library.topics import TopicColumn
from seqdiv_gui.model.library.vectors import EmbeddingColumn, VectorColumn
from seqdiv_gui.model.recipe.parsed import ParsedRecipe
from seqdiv_gui.model.recipe.shape import DEFAULT_CHANNELS, DEFAULT_LENGTH
from seqdiv_gui.progress import Progress
from seqdiv_gui.util.arrays import Floats, Ints

_TAG_WEIGHTS = {Role.STYLE: 2, Role.GENRE: 1, Role.TEMPO: 1, Role.ENERGY: 1, Role.YEAR: 1}
_FALLBACK_WEIGHTS = {Role.ARTIST: 1, Role.ALBUM: 1, Role.LOUDNESS: 1}
_MOST_EXAMPLES = 100
_LEAST_WIDTH = 8  # of an embedding. A shorter vector is more likely coordinates or votes
_POOL_FACTOR = 3
"""The pool holds this many times what is placed, so that rules can be met and items replaced."""
_FARTHEST = 2
"""A number counts as at most this many times its usual gap, so that one outlier decides nothing."""


class Ranking(NamedTuple):
    rows: Ints
    """The examples first, and then the other rows from the nearest."""
    columns: list[Dimension]
    """What they were compared by."""


def rank(library: Library, examples: Ints, rows: Ints, seed: int, progress: Progress) -> Ranking:
    """Order `rows` by their distance from the nearest example.

    A vector, such as the sound, decides for the rows that have it. The rest follow by their tags.
    """
    random = np.random.default_rng(seed)
    rows, sample = random.permutation(rows), random.permutation(examples)  # for fair ties
    vector, tags = _vector_column(library, examples, rows), _tag_columns(library, examples)
    if not (vector or tags):
        remedy = "Measure the songs, or choose others." if library.domain is MUSIC else ""
        raise RecipeError(
            f"There is nothing to tell which {library.domain.item.many} are like those."
            f" {remedy or 'That takes a column of text or of embeddings.'}"
        )
    keys, used = [], list[Dimension]()
    if tags and (vector is None or vector.missing[rows].any()):
        keys.append(_distances(tags, sample, rows, progress))
        used = list(tags)
    if vector:
        vector.vectors(progress)
        distances = _distances({vector: 1}, sample, rows, progress)
        keys.append(np.where(vector.missing[rows], np.inf, distances))
        used = [vector]
    return Ranking(rows[np.lexsort([*keys, ~np.isin(rows, examples)])], used)


def pool_size(parsed: ParsedRecipe, ranked: Ints, examples: int, reach: int) -> int:
    """Return how many of the ranked rows, which start with `examples` rows, make up the pool.

    A larger `reach` gives more spare ones, where the shape leaves any.
    """
    shape, others = parsed.shape, len(ranked) - examples
    usual = (shape.k or DEFAULT_CHANNELS) * (shape.l or DEFAULT_LENGTH)
    is_default = shape.domain is MUSIC and not (shape.k or shape.l)
    if shape.lengths:
        needed = sum(shape.lengths)
    elif minutes := parsed.recipe.minutes:
        seconds = parsed.library.by_role(Role.DURATION)
        assert isinstance(seconds, NumberColumn)
        needed = int(np.searchsorted(np.nancumsum(seconds.numbers[ranked]), 60 * minutes)) + 1
    elif (shape.k and shape.l) or (is_default and others >= _POOL_FACTOR * usual):
        needed = usual
    else:  # this shape uses the whole pool, which must then be well short of the whole library
        size = min(examples + math.ceil(others / _POOL_FACTOR), usual)
        return max(size, examples + 1, shape.k or 0, shape.l or 0)
    return examples + reach * _POOL_FACTOR * needed


def _vector_column(library: Library, examples: Ints, rows: Ints) -> VectorColumn | None:
    """Return the vectors to compare by, or None if there are none or the tags say more."""
    has_tags = bool(_tag_columns(library, examples))
    vectors = [column for column in library.columns if isinstance(column, VectorColumn)]
    embeddings = [column for column in vectors if isinstance(column, EmbeddingColumn)]
    best_first = [column for column in vectors if column.role is Role.SOUND]
    best_first += [column for column in embeddings if column.matrix.shape[1] >= _LEAST_WIDTH]
    if has_tags:
        best_first = [column for column in best_first if column.missing[rows].mean() <= 0.5]
    else:
        best_first += [column for column in vectors if isinstance(column, TopicColumn)]
        best_first += embeddings
    return next((column for column in best_first if not column.missing[examples].all()), None)


def _tag_columns(library: Library, examples: Ints) -> dict[Dimension, int]:
    """Return the columns in which the examples have values, with their weights."""
    for weights in (_TAG_WEIGHTS, _FALLBACK_WEIGHTS) if library.domain is MUSIC else ():
        columns = {
            column: weight
            for role, weight in weights.items()
            if isinstance(column := library.by_role(role), Dimension)
            and not column.missing[examples].all()
        }
        if columns:
            return columns
    return {}


def _distances(
    weights: dict[Dimension, int], examples: Ints, rows: Ints, progress: Progress
) -> Floats:
    """Return each row's least distance from an example, as a weighted mean over the columns."""
    examples = examples[~np.all([column.missing[examples] for column in weights], axis=0)]
    nearest, examples = np.full(len(rows), np.inf), examples[:_MOST_EXAMPLES]
    for done, example in enumerate(examples.tolist()):
        progress("Finding the nearest", done, len(examples))
        known = [column for column in weights if not column.missing[example]]
        gaps = [_gaps(column, example)[rows] for column in known]
        nearest = np.minimum(nearest, np.average(gaps, 0, [weights[column] for column in known]))
    return nearest


def _gaps(column: Dimension, example: int) -> Floats:
    """Return each row's distance from the example. A typical one is 1, as for a missing value."""
    if isinstance(column, NumberColumn):
        gaps = np.abs(column.numbers - column.numbers[example]) / (column.spread or 1)
        gaps = np.minimum(gaps, _FARTHEST)
    else:
        gaps = column.points.gaps(column.points.take(np.array([example]))) / 2
    return np.where(column.missing, 1, gaps)
