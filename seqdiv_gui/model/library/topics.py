"""The derived column `topic`: a vector for each text, near those of texts on the same subject."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain
from typing import NamedTuple, Self

import numpy as np

from seqdiv_gui.model.library.columns import Column, Kind, Role, Texts, holds_ids
from seqdiv_gui.model.library.domain import MUSIC, Domain
from seqdiv_gui.model.library.vectors import DerivedVectorColumn
from seqdiv_gui.model.parsing.words import is_content_word, words
from seqdiv_gui.progress import Progress, silent
from seqdiv_gui.util.arrays import Floats, evenly_sampled
from seqdiv_gui.util.lazy import Lazy

_TOTAL_CHARACTERS, _MIN_CHARACTERS_PER_TEXT = 20_000_000, 200
"""The texts share a budget of characters, which bounds the memory, but each has a minimum."""
_TEXTS_BETWEEN_REPORTS = 2000
_TEXTS_TO_SAMPLE, _CHARACTERS_TO_SAMPLE = 50, 500
_WORDS_IN_PROSE = 4
_TELLING_WORDS = 3
_STEM = 4


class _Topics(NamedTuple):
    vectors: Floats
    frequencies: Counter[str]
    """The number of texts that contain each word."""
    characters: int
    """The number of characters that were read of each text."""


@dataclass(frozen=True, eq=False, kw_only=True)
class TopicColumn(DerivedVectorColumn):
    """The topic vectors of a column of text. Its cells are those of that column."""

    text_name: str
    """The name of the column that holds the texts."""
    derived: Lazy[_Topics]

    @classmethod
    def of(cls, name: str, text: Column) -> Self:
        return cls(
            name=name,
            header=None,
            role=None,
            cells=text.cells,
            gaps=text.missing,
            text_name=text.name,
            derived=Lazy(partial(_topics, text)),
        )

    def vectors(self, progress: Progress = silent) -> Floats:
        return self.derived.get(progress).vectors

    def shown(self, row: int) -> str:
        return "" if self.missing[row] else f"from '{self.text_name}'"

    def telling_words(self, rows: Sequence[int]) -> list[str]:
        """Return a few words that are common in these texts and rare in the others, best first."""
        topics = self.derived.get()
        texts = (words(self.cells[row][: topics.characters]) for row in rows)
        counts = Counter(chain.from_iterable(map(dict.fromkeys, texts)))

        def surprise(word: str) -> float:
            """How unlikely so many uses are by chance, as a Poisson log-likelihood ratio."""
            expected = topics.frequencies[word] * len(rows) / len(self.cells)
            return counts[word] * math.log(counts[word] / expected) - counts[word] + expected

        def is_telling(word: str) -> bool:
            share, usual = counts[word] / len(rows), topics.frequencies[word] / len(self.cells)
            return counts[word] > 1 and share > 1.5 * usual and is_content_word(word)

        chosen: list[str] = []
        for word in sorted(filter(is_telling, counts), key=surprise, reverse=True):
            if len(chosen) < _TELLING_WORDS and not any(_overlap(word, other) for other in chosen):
                chosen.append(word)
        return chosen


def topic_columns(columns: Sequence[Column], domain: Domain) -> list[Column]:
    """Return `topic` for the main text column, and `NAME topic` for each other column of prose."""
    lengths = {column: _mean_word_count(column.cells) for column in columns if _is_text(column)}
    if domain is MUSIC:  # only prose such as lyrics has a topic, and titles do not
        lengths = {c: n for c, n in lengths.items() if n >= _WORDS_IN_PROSE and not c.role}

    varied = {column for column in lengths if len(set(_sample(column.cells))) > 1}

    def rank(column: Column) -> tuple[bool, bool, bool, float]:
        filled = 1 - float(column.missing.mean())
        return column in varied, filled > 0.5, column.kind is Kind.TEXT, lengths[column] * filled

    taken, topics = {column.name.casefold() for column in columns}, list[Column]()
    for column in sorted(lengths, key=rank, reverse=True):
        is_prose = lengths[column] >= _WORDS_IN_PROSE
        if topics:  # instructions that are the same for every task need no topic
            names = [f"{column.name} topic"] * (is_prose and column in varied)
        else:
            is_text = column.kind is Kind.TEXT and lengths[column] > 0
            qualifies = is_prose or is_text or column.name.casefold().endswith("text")
            names = ["topic", f"{column.name} topic"] * qualifies
        if name := next((name for name in names if name.casefold() not in taken), None):
            topics.append(TopicColumn.of(name, column))
    return topics


def topic_of(columns: Sequence[Column], text: Column) -> TopicColumn | None:
    topics = (column for column in columns if isinstance(column, TopicColumn))
    return next((topic for topic in topics if topic.text_name == text.name), None)


def _is_text(column: Column) -> bool:
    is_source = not column.is_derived and not holds_ids(column)
    return is_source and column.kind in (Kind.TEXT, Kind.CATEGORY) and column.role is not Role.PATH


def _sample(cells: Texts) -> list[str]:
    """Return some filled cells from evenly across the column."""
    sample = [cell for cell in cells[:: len(cells) // (20 * _TEXTS_TO_SAMPLE) + 1] if cell]
    return evenly_sampled(sample, _TEXTS_TO_SAMPLE)


def _mean_word_count(cells: Texts) -> float:
    """Return the mean number of words in a sample of the filled cells. Codes do not count."""
    sample = _sample(cells)
    found = chain.from_iterable(words(cell[:_CHARACTERS_TO_SAMPLE]) for cell in sample)
    # Thai and its like have no spaces, so a very long word counts as several.
    count = sum(1 + len(word) // 12 for word in found if not any(map(str.isdigit, word)))
    return count / max(len(sample), 1)


def _topics(text: Column, progress: Progress) -> _Topics:
    from seqdiv_gui.model.library.topic_model import WIDTH, embed  # scipy loads only when needed

    cells = text.cells[~text.missing].tolist()
    characters = max(_TOTAL_CHARACTERS // max(len(cells), 1), _MIN_CHARACTERS_PER_TEXT)
    plain, frequencies = [], Counter[str]()
    for done, cell in enumerate(cells):
        if done % _TEXTS_BETWEEN_REPORTS == 0:
            progress("Reading the texts", done, len(cells))
        plain.append(" ".join(found := words(cell[:characters])))
        frequencies.update(set(found))
    vectors = np.zeros((len(text.cells), WIDTH))
    if plain:
        vectors[~text.missing] = embed(plain, progress)
    return _Topics(vectors, frequencies, characters)


def _overlap(word: str, other: str) -> bool:
    """Return whether two words are forms of one, or overlapping pairs of Chinese characters."""
    if len(word) == len(other) == 2:
        return not set(word).isdisjoint(other)
    return word.startswith(other[:_STEM]) or other.startswith(word[:_STEM])
