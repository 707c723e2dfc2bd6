"""The paper's user profile: ratings of labels and words give each item a taste score."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from numbers import Real
from typing import NamedTuple

import numpy as np
import pandas as pd

from seqdiv_gui.errors import SourceError
from seqdiv_gui.model.library.columns import Column, Kind, LabelColumn, NumberColumn, Role
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.parsing.genres import genre_key, genre_keys
from seqdiv_gui.progress import Progress, silent
from seqdiv_gui.util.arrays import Floats
from seqdiv_gui.util.text import Noun, folded, one_line

WORST, NEUTRAL, BEST = 1, 3, 5
_ROLES = (Role.GENRE, Role.SKILL, Role.ARTIST)
_RATINGS = Noun("rating fits", "ratings fit")

Ratings = Mapping[str, float]


class Ratable(NamedTuple):
    """A label that the user can rate, with its column and its number of items."""

    label: str
    column: str
    items: int


def taste_name(library: Library) -> str:
    """Return the name for the taste column: "taste", unless the source has such a column."""
    taken = {column.name.casefold() for column in library.columns if not column.is_derived}
    name = "taste"
    while name in taken:
        name = f"my {name}"
    return name


def is_rating(value: object) -> bool:
    return isinstance(value, Real) and WORST <= float(value) <= BEST


def rated(library: Library, ratings: Ratings, progress: Progress = silent) -> Library:
    """Return the library with a taste column: the mean of the ratings that fit an item, or 3."""
    for label, rating in ratings.items():
        if not is_rating(rating):
            raise SourceError(f"'{label}' is rated {rating!r}. Rate from {WORST} to {BEST}.")
    name, ratings = taste_name(library), {str(label): float(r) for label, r in ratings.items()}
    columns = tuple(column for column in library.columns if column.name != name)
    plain = replace(library, columns=columns, ratings=ratings)
    if not ratings:
        return plain

    scores, unfit = _scores(plain, {folded(label): r for label, r in ratings.items()}, progress)
    which, different = pd.factorize(scores)
    cells = np.array([f"{score:.3g}" for score in different], object)[which]
    caveat = ""
    if unfit:
        example = next(label for label in ratings if folded(label) in unfit)
        caveat = f"{_RATINGS.count(len(unfit))} no {library.domain.item}, such as '{example}'."
    taste = NumberColumn(
        name=name,
        header=None,
        kind=Kind.NUMBER,
        role=None,
        cells=cells,
        numbers=scores,
        caveat=one_line(caveat),
    )
    return replace(plain, columns=(*columns, taste))


def ratable(library: Library) -> list[Ratable]:
    """List the labels to rate: genres and skills, artists, then other tags, commonest first."""
    found: dict[str, Ratable] = {}
    for column in next(filter(None, _column_tiers(library)), []):
        counts = np.bincount(column.codes, minlength=len(column.labels))
        for code in np.argsort(-counts, kind="stable").tolist():
            label = column.labels[code]
            found.setdefault(folded(label), Ratable(label, column.name, int(counts[code])))
    return list(found.values())


def _column_tiers(library: Library) -> tuple[list[LabelColumn], list[LabelColumn]]:
    """Return the label columns in two tiers. A rating that fits the first skips the second.

    So rating the genre rock does not affect an album that is called Rock.
    """
    labelled = [c for c in library.columns if isinstance(c, LabelColumn) and c.kind is not Kind.KEY]
    first = [column for role in _ROLES for column in labelled if column.role is role]
    first += [column for column in labelled if column.kind is Kind.TAGS and column not in first]
    return first, [column for column in labelled if column not in first]


def _scores(
    library: Library, unmatched: dict[str, float], progress: Progress
) -> tuple[Floats, set[str]]:
    """Return each item's score, and the rated names that match no item.

    A name matches a whole label if there is one, and otherwise words in any text.
    """
    sums, counts = np.zeros(len(library)), np.zeros(len(library))
    for tier in _column_tiers(library):
        used: set[str] = set()
        for column in tier:
            progress("Rating")
            fitting = _matching_ratings(column, unmatched)
            means = [
                sum(map(unmatched.__getitem__, names)) / max(len(names), 1) for names in fitting
            ]
            ratings = np.array(means, float)[column.codes]
            sums += np.bincount(column.row_of, ratings, len(library))
            counts += np.bincount(column.row_of, ratings > 0, len(library))
            used.update(*fitting)
        unmatched = {label: rating for label, rating in unmatched.items() if label not in used}

    found = _rows_with_words(library, unmatched, progress) if unmatched else {}
    for label, rows in found.items():
        sums[list(rows)] += unmatched[label]
        counts[list(rows)] += 1
    scores = np.where(counts > 0, sums / np.maximum(counts, 1), NEUTRAL)
    return scores, unmatched.keys() - found.keys()


def _matching_ratings(column: LabelColumn, ratings: Ratings) -> list[list[str]]:
    """Return the rated names that match each label. A genre matches in any spelling."""
    if column.role is not Role.GENRE:
        return [[name] if name in ratings else [] for name in map(folded, column.labels)]
    by_key = defaultdict(list)
    for name in ratings:
        by_key[genre_key(name)].append(name)
    return [
        by_key[genre_key(label)] or [n for key in sorted(genre_keys(label)) for n in by_key[key]]
        for label in column.labels
    ]


def _rows_with_words(library: Library, labels: Ratings, progress: Progress) -> dict[str, set[int]]:
    """Return, for each rated phrase, the rows that have it in some cell."""
    phrases = defaultdict(list)
    for label in labels:
        if words := _words(label):
            phrases[words[0]].append((words, label))
    found = defaultdict(set)
    for column in _text_columns(library):
        for row, cell in enumerate(column.cells):
            if row % 2000 == 0:
                progress("Rating", row, len(library))
            words = _words(folded(cell))
            for start, word in enumerate(words):
                for phrase, label in phrases.get(word, ()):
                    if words[start : start + len(phrase)] == phrase:
                        found[label].add(row)
    return found


def _text_columns(library: Library) -> Iterator[Column]:
    for column in library.columns:
        if column.kind in (Kind.TEXT, Kind.CATEGORY, Kind.TAGS) and column.role is not Role.PATH:
            yield column


_words = re.compile(r"\w+[+#]*").findall
