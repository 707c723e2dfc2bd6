"""Pairs edited rows with their originals by likeness, when no identifying cell is unchanged."""

import math
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from seqdiv_gui.model.library.columns import Texts
from seqdiv_gui.util.arrays import Floats, Ints
from seqdiv_gui.util.factorize import factorized
from seqdiv_gui.util.text import folded

_MOST_PAIRS = 4_000_000
_CELLS_TO_JUDGE_BY, _LETTERS_TO_JUDGE_BY = 1000, 300


class Field(NamedTuple):
    """One column's cells in the old reading and in the new."""

    before: Texts
    after: Texts
    is_text: bool
    """Whether its cells can be partly alike. A text also counts double."""
    must_agree: bool = False


def similar_pairs(
    fields: Sequence[Field], old: Ints, new: Ints, expected: Ints
) -> tuple[Ints, Ints]:
    """Return the old and new rows that are each other's best match, and more alike than not.

    A field counts by the logarithm of its number of values, so a shared label says little. Standing
    in the `expected` new row counts half as much as a field of IDs, and standing elsewhere says
    nothing. Too many rows give no pairs.
    """
    if not fields or len(old) * len(new) > _MOST_PAIRS:
        return old[:0], new[:0]
    scores = (
        (expected[:, None] == new) * math.log(min(len(fields[0].before), _CELLS_TO_JUDGE_BY)) / 2
    )
    total, allowed = scores, np.ones(scores.shape, bool)
    for field in fields:
        sample = field.before[:: len(field.before) // _CELLS_TO_JUDGE_BY + 1]
        before, after = field.before[old], field.after[new]
        alike = _shared_text(before, after, sample) if field.is_text else _equal(before, after)
        weight = math.log(len(set(sample))) * (2 if field.is_text else 1)
        scores, total = scores + weight * alike, total + weight
        allowed &= alike >= 0.5 * field.must_agree
    scores *= allowed & (scores > total / 2)
    is_best = (scores > 0) & (scores == scores.max(axis=0)) & (scores.max(axis=1) == scores.T).T
    here, there = np.nonzero(
        is_best & (is_best.sum(axis=0) == 1) & (is_best.sum(axis=1) == 1)[:, None]
    )
    return old[here], new[there]


def _equal(before: Texts, after: Texts) -> Floats:
    codes, _ = factorized(np.concatenate([before, after]))
    return np.asarray(codes[: len(before), None] == codes[len(before) :], float)


def _shared_text(before: Texts, after: Texts, sample: Texts) -> Floats:
    """Return the share of each old text's trigrams that each new text has.

    Rare trigrams count for more, so that the wording which all texts share counts for nothing.
    """
    frequency = Counter(trigram for text in sample for trigram in _trigrams(text))
    rows_with: dict[str, list[int]] = {}
    for row, text in enumerate(after):
        for trigram in _trigrams(text):
            rows_with.setdefault(trigram, []).append(row)
    holders = {trigram: np.array(rows) for trigram, rows in rows_with.items()}

    shared = np.zeros((len(before), len(after)))
    for row, text in enumerate(before):
        weights = {t: math.log((len(sample) + 1) / max(frequency[t], 1)) for t in _trigrams(text)}
        for trigram, weight in weights.items():
            if trigram in holders:
                shared[row, holders[trigram]] += weight
        shared[row] /= sum(weights.values()) or 1
    return shared


def _trigrams(text: str) -> list[str]:
    padded = f" {folded(text[:_LETTERS_TO_JUDGE_BY])} "
    return list(dict.fromkeys(padded[start : start + 3] for start in range(len(padded) - 2)))
