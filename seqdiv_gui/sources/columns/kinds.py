"""Guessing a column's kind, and splitting the cells of categories and tags into labels."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import chain, islice

import numpy as np
import pandas as pd

from seqdiv_gui.model.library.columns import Kind, Role, is_identifier
from seqdiv_gui.model.parsing.embeddings import ABBREVIATED, vector
from seqdiv_gui.model.parsing.genres import genre_key, split_genres
from seqdiv_gui.model.parsing.headers import header_words
from seqdiv_gui.sources.columns.quantities import DECADE, is_parsable
from seqdiv_gui.sources.columns.raw_column import Distinct, RawColumn
from seqdiv_gui.sources.columns.roles import normalise_header
from seqdiv_gui.sources.reader import texts
from seqdiv_gui.util.arrays import Ints, concatenated_ranges
from seqdiv_gui.util.factorize import factorized
from seqdiv_gui.util.paths import URL
from seqdiv_gui.util.text import folded

_KIND_OF_ROLE = {
    **dict.fromkeys([Role.TITLE, Role.PATH], Kind.TEXT),
    **dict.fromkeys([Role.ARTIST, Role.ALBUM, Role.GENRE, Role.STYLE], Kind.CATEGORY),
}
_LIKELY_KIND_OF_ROLE = {
    **dict.fromkeys([Role.YEAR, Role.DECADE, Role.TEMPO, Role.REWARD, Role.RATING], Kind.NUMBER),
    **dict.fromkeys([Role.POPULARITY, Role.LOUDNESS, Role.ENERGY, Role.PLAYS], Kind.NUMBER),
    Role.DURATION: Kind.DURATION,
    Role.KEY: Kind.KEY,
    Role.CREATED: Kind.DATE,
}
_MIN_PARSED_SHARE = 0.8
_FEW_LABELS = 20
_LONGEST_LABEL = 80

_TAG_SEPARATOR = re.compile("[;,|]")
_SEPARATOR_BY_ROLE: dict[Role | None, re.Pattern[str]] = {
    # Not a bare slash or an ordinary comma, which would split AC/DC and Tyler, The Creator.
    Role.ARTIST: re.compile(r"[;|]| / | f(?:ea)?t\. |(?<![\\\d]),(?=\S)", re.IGNORECASE),
}
_QUOTED = r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*\""""
_LIST_LITERAL = re.compile(rf"\[\s*+(?:(?:{_QUOTED})\s*+,?\s*+)*+\]")
_TAG_HEADERS = {"tags", "labels", "topics", "categories", "moods", "keywords", "genres", "skills"}
_LONGEST_TAG = 25
_VECTOR_WORDS = {"embedding", "embeddings", "emb", "vector", "vectors", "vec"}
_VECTORS_TO_CHECK = 50


def guess_kind(column: RawColumn) -> Kind:
    """Guess a column's kind from its role and a sample of its cells."""
    if column.role in _KIND_OF_ROLE:
        return Kind.TAGS if _holds_lists(column) else _KIND_OF_ROLE[column.role]
    if column.role in _LIKELY_KIND_OF_ROLE:
        kind = _LIKELY_KIND_OF_ROLE[column.role]
        if column.combined or not len(column.sample) or is_parsable(column, kind).mean() >= 0.5:
            return kind
    if not len(column.sample):
        return Kind.TEXT
    if _holds_vectors(column):
        return Kind.VECTOR
    if all(len(text) > 4 and DECADE.fullmatch(text) for text in column.sample):  # not seconds
        return Kind.CATEGORY
    numbers, durations, dates = (
        is_parsable(column, kind).mean() for kind in (Kind.NUMBER, Kind.DURATION, Kind.DATE)
    )
    # A number may also be a year or seconds, so those kinds must read more cells.
    best_share, _, kind = max(
        (numbers, 2, Kind.NUMBER), (dates, 1, Kind.DATE), (durations, 0, Kind.DURATION)
    )
    if numbers >= max(_MIN_PARSED_SHARE, best_share - 0.05):
        return Kind.NUMBER
    one_junk_cell = best_share > 0.6 and round((1 - best_share) * len(column.sample)) == 1
    if best_share >= _MIN_PARSED_SHARE or one_junk_cell:
        return kind
    if _holds_lists(column):
        return Kind.TAGS
    return Kind.CATEGORY if column.role is Role.SKILL or _is_categorical(column) else Kind.TEXT


def common_kind(columns: Sequence[RawColumn]) -> Kind:
    """Return one kind for a column that several sources share: the kind of most cells.

    Tags win over categories if any source has tags.
    """
    votes: Counter[Kind] = Counter()
    for column in columns:
        votes[guess_kind(column)] += len(column.cells) * bool(len(column.sample))
    kind = max(votes, key=votes.__getitem__)
    return Kind.TAGS if kind is Kind.CATEGORY and votes[Kind.TAGS] else kind


def _holds_vectors(column: RawColumn) -> bool:
    """Return whether the cells are lists of measures, and not of IDs or parts of one number."""
    step = len(column.sample) // _VECTORS_TO_CHECK + 1
    sample = [text for text in column.sample[::step] if text.strip("[] ")]
    is_named = not (
        _VECTOR_WORDS.isdisjoint(header_words(column.name)) or is_identifier(column.name)
    )
    is_named |= column.role is Role.SOUND
    if sample and all(map(ABBREVIATED.fullmatch, sample)):
        return True  # so that reading it warns of the lost numbers
    # Without brackets, two numbers may be one with a comma or a space in it.
    lists = [
        numbers
        for text in sample
        if (numbers := vector(text)) is not None
        and len(numbers) >= (2 if column.is_list or text[-1] in "])}" else 3)
    ]
    if not lists or len(lists) < (0.5 if is_named else _MIN_PARSED_SHARE) * len(sample):
        return False
    if is_named:
        return True
    ((length, count),) = Counter(map(len, lists)).most_common(1)
    if column.role or normalise_header(column.name) in _TAG_HEADERS or 2 * count <= len(lists):
        return False
    with_decimals = [int(np.count_nonzero(numbers % 1)) for numbers in lists]
    if not (column.is_list or all(text[-1] in "])}" for text in sample)):
        return max(with_decimals) > 1
    if length == 2:  # a size or a range, unless it is as fine as a place's coordinates
        return max(with_decimals) > 0 and 2 * len(set(sample)) > len(sample)
    # A list of IDs has whole numbers from 0, and hardly ever one twice.
    are_ids = [numbers.min() >= 0 and len(set(numbers)) == len(numbers) for numbers in lists]
    return max(with_decimals) > 0 or 2 * sum(are_ids) < len(lists)


def _is_categorical(column: RawColumn) -> bool:
    """Return whether the texts are short labels that repeat, or a few single words."""
    texts, codes = column.distinct
    filled = np.count_nonzero((texts != "")[codes])
    max_labels = max(_FEW_LABELS, filled / 2)
    if len(texts) > 1.5 * max_labels or np.mean(list(map(len, column.sample))) > _LONGEST_LABEL:
        return False
    unique_count = len({text.casefold() for text in texts if text})
    repeats = unique_count < filled and unique_count <= max_labels
    words = unique_count <= _FEW_LABELS and all(text.isalpha() for text in column.sample)
    return (repeats or words) and not all(map(URL.match, islice(column.sample, 10)))


def _split_labels(text: str, role: Role | None) -> list[str]:
    """Split a cell into labels, at the separators that are usual for the role."""
    if text.startswith("[") and _LIST_LITERAL.fullmatch(text):  # as Python or JSON writes one
        return [re.sub(r"\\(['\"])", r"\1", part[1:-1]) for part in re.findall(_QUOTED, text)]
    parts = (
        split_genres(text)
        if role is Role.GENRE
        else _SEPARATOR_BY_ROLE.get(role, _TAG_SEPARATOR).split(text)
    )
    return [part.replace("\\,", ",") for part in parts]


def _holds_lists(column: RawColumn) -> bool:
    """Return whether the column's cells hold several labels each, and so are tags."""
    if column.role in (Role.TITLE, Role.PATH, Role.ALBUM) or not len(column.sample):
        return False
    if all(map(_LIST_LITERAL.fullmatch, column.sample)):
        return True
    name = column.name.lower()
    plural = column.role is Role.ARTIST and (name.endswith("s") or "(s)" in name)
    expected = (
        column.role in (Role.GENRE, Role.SKILL) or normalise_header(column.name) in _TAG_HEADERS
    )
    if column.is_list or column.combined or plural or expected:
        cells = (column.combined or column.distinct).texts
        if column.role is Role.GENRE:
            return any(len(split_genres(cell)) > 1 for cell in cells)
        return any(map(_SEPARATOR_BY_ROLE.get(column.role, _TAG_SEPARATOR).search, cells))
    return not column.role and _looks_like_lists(column)


def _looks_like_lists(column: RawColumn) -> bool:
    """Return whether the cells split into short parts that recur.

    Commas need more evidence, since they are likelier in prose or a place such as Memphis, TN.
    """
    lists = [[part.strip() for part in _TAG_SEPARATOR.split(text)] for text in column.sample]
    parts = [part for cell_parts in lists for part in cell_parts]
    if len(parts) <= max(1.3 * len(lists), 2 * len(set(parts))):
        return False
    firsts = {cell_parts[0] for cell_parts in lists}
    later = [part for cell_parts in lists for part in cell_parts[1:]]
    in_any_order = 2 * sum(part in firsts for part in later) > len(later)
    commas = sum("," in text for text in column.sample) > len(lists) / 10
    return sum(map(len, parts)) <= _LONGEST_TAG * len(parts) and (in_any_order or not commas)


def encode_labels(
    distinct: Distinct, kind: Kind, role: Role | None
) -> tuple[tuple[str, ...], Ints, Ints]:
    """Return the labels, the label codes of all cells concatenated, and each cell's count.

    Labels that differ only in case, spaces or Unicode form are one, under their first spelling.
    """
    parts, codes = distinct
    text_index = np.arange(len(parts))
    if kind is Kind.TAGS:
        lists = [_split_labels(text, role) for text in parts]
        text_index = text_index.repeat(list(map(len, lists)))
        parts = texts(map(str.strip, chain.from_iterable(lists)))
    text_index, parts = text_index[parts != ""], parts[parts != ""]
    label_codes, _ = factorized(texts(map(genre_key if role is Role.GENRE else folded, parts)))
    labels = tuple(parts[np.unique(label_codes, return_index=True)[1]])
    is_first = ~pd.Index(text_index * len(labels) + label_codes).duplicated()
    flat = label_codes[is_first]
    sizes = np.bincount(text_index[is_first], minlength=len(distinct.texts))
    if np.all(sizes == 1):
        return labels, flat[codes], sizes[codes]
    starts = np.cumsum(sizes) - sizes
    return labels, flat[concatenated_ranges(starts[codes], sizes[codes])], sizes[codes]
