"""Guessing a column's kind, and splitting the cells of categories and tags into labels."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import chain, islice

import numpy as np
import pandas as pd

from seqdiv_gui.model.library.columns import Kind, Role
from seqdiv_gui.model.parsing.genres import genre_key, split_genres
from seqdiv_gui.sources.columns.quantities import DECADE, is_read
from seqdiv_gui.sources.columns.raw_column import Distinct, Draft
from seqdiv_gui.sources.columns.roles import bare
from seqdiv_gui.sources.table import texts
from seqdiv_gui.util.arrays import Ints, concatenated_ranges
from seqdiv_gui.util.factorize import factorized
from seqdiv_gui.util.paths import URL
from seqdiv_gui.util.text import folded

_KIND_OF_ROLE = {
    **dict.fromkeys([Role.TITLE, Role.PATH], Kind.TEXT),
    **dict.fromkeys([Role.ARTIST, Role.ALBUM, Role.GENRE], Kind.CATEGORY),
}
_LIKELY_KIND_OF_ROLE = {
    **dict.fromkeys([Role.YEAR, Role.DECADE, Role.TEMPO, Role.REWARD, Role.RATING], Kind.NUMBER),
    **dict.fromkeys([Role.POPULARITY, Role.LOUDNESS, Role.ENERGY, Role.PLAYS], Kind.NUMBER),
    Role.DURATION: Kind.DURATION,
    Role.KEY: Kind.KEY,
    Role.CREATED: Kind.DATE,
}
_MOSTLY = 0.8
_FEW_LABELS = 20
_LONGEST_LABEL = 80

_BETWEEN_TAGS = re.compile("[;,|]")
_BETWEEN: dict[Role | None, re.Pattern[str]] = {
    # Not a bare slash or an ordinary comma, for AC/DC and for Tyler, The Creator.
    Role.ARTIST: re.compile(r"[;|]| / | f(?:ea)?t\. |(?<![\\\d]),(?=\S)", re.IGNORECASE),
}
_QUOTED = r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*\""""
_WRITTEN_LIST = re.compile(rf"\[\s*+(?:(?:{_QUOTED})\s*+,?\s*+)*+\]")
_TAG_HEADERS = {"tags", "labels", "topics", "categories", "moods", "keywords", "genres", "skills"}
_LONGEST_TAG = 25


def guess_kind(draft: Draft) -> Kind:
    if draft.role in _KIND_OF_ROLE:
        return Kind.TAGS if holds_lists(draft) else _KIND_OF_ROLE[draft.role]
    if draft.role in _LIKELY_KIND_OF_ROLE:
        kind = _LIKELY_KIND_OF_ROLE[draft.role]
        if draft.completed or not len(draft.sample) or is_read(draft, kind).mean() >= 0.5:
            return kind
    if not len(draft.sample):
        return Kind.TEXT
    if all(len(text) > 4 and DECADE.fullmatch(text) for text in draft.sample):  # 1960s is no time
        return Kind.CATEGORY
    numbers, durations, dates = (
        is_read(draft, kind).mean() for kind in (Kind.NUMBER, Kind.DURATION, Kind.DATE)
    )
    # A number may also be a year or seconds, so those kinds must read more cells.
    most, _, kind = max(
        (numbers, 2, Kind.NUMBER), (dates, 1, Kind.DATE), (durations, 0, Kind.DURATION)
    )
    if numbers >= max(_MOSTLY, most - 0.05):
        return Kind.NUMBER
    one_junk_cell = most > 0.6 and round((1 - most) * len(draft.sample)) == 1
    if most >= _MOSTLY or one_junk_cell:
        return kind
    if holds_lists(draft):
        return Kind.TAGS
    return Kind.CATEGORY if draft.role is Role.SKILL or _is_labels(draft) else Kind.TEXT


def common_kind(drafts: Sequence[Draft]) -> Kind:
    """For one column of several sources: that of most cells, or tags if any source has them."""
    votes: Counter[Kind] = Counter()
    for draft in drafts:
        votes[guess_kind(draft)] += len(draft.cells) * bool(len(draft.sample))
    kind = max(votes, key=votes.__getitem__)
    return Kind.TAGS if kind is Kind.CATEGORY and votes[Kind.TAGS] else kind


def _is_labels(draft: Draft) -> bool:
    texts, which = draft.distinct
    filled = np.count_nonzero((texts != "")[which])
    most = max(_FEW_LABELS, filled / 2)
    if len(texts) > 1.5 * most or np.mean(list(map(len, draft.sample))) > _LONGEST_LABEL:
        return False
    different = len({text.casefold() for text in texts if text})
    repeats = different < filled and different <= most
    words = different <= _FEW_LABELS and all(text.isalpha() for text in draft.sample)
    return (repeats or words) and not all(map(URL.match, islice(draft.sample, 10)))


def split(text: str, role: Role | None) -> list[str]:
    if text.startswith("[") and _WRITTEN_LIST.fullmatch(text):  # as Python or JSON writes one
        return [re.sub(r"\\(['\"])", r"\1", part[1:-1]) for part in re.findall(_QUOTED, text)]
    parts = (
        split_genres(text) if role is Role.GENRE else _BETWEEN.get(role, _BETWEEN_TAGS).split(text)
    )
    return [part.replace("\\,", ",") for part in parts]


def holds_lists(draft: Draft) -> bool:
    if draft.role in (Role.TITLE, Role.PATH, Role.ALBUM) or not len(draft.sample):
        return False
    if all(map(_WRITTEN_LIST.fullmatch, draft.sample)):
        return True
    name = draft.name.lower()
    plural = draft.role is Role.ARTIST and (name.endswith("s") or "(s)" in name)
    expected = draft.role in (Role.GENRE, Role.SKILL) or bare(draft.name) in _TAG_HEADERS
    if draft.is_list or draft.completed or plural or expected:
        cells = (draft.completed or draft.distinct).texts
        if draft.role is Role.GENRE:
            return any(len(split_genres(cell)) > 1 for cell in cells)
        return any(map(_BETWEEN.get(draft.role, _BETWEEN_TAGS).search, cells))
    return not draft.role and _looks_like_lists(draft)


def _looks_like_lists(draft: Draft) -> bool:
    """Short parts that recur. A comma is more likely prose or a place, as in Memphis, TN."""
    lists = [[part.strip() for part in _BETWEEN_TAGS.split(text)] for text in draft.sample]
    parts = [part for own in lists for part in own]
    if len(parts) <= max(1.3 * len(lists), 2 * len(set(parts))):
        return False
    firsts, later = {own[0] for own in lists}, [part for own in lists for part in own[1:]]
    in_any_order = 2 * sum(part in firsts for part in later) > len(later)
    commas = sum("," in text for text in draft.sample) > len(lists) / 10
    return sum(map(len, parts)) <= _LONGEST_TAG * len(parts) and (in_any_order or not commas)


def encode(distinct: Distinct, kind: Kind, role: Role | None) -> tuple[tuple[str, ...], Ints, Ints]:
    """The labels as first spelt, each cell's places among them end to end, and their counts."""
    parts, which = distinct
    owners = np.arange(len(parts))
    if kind is Kind.TAGS:
        lists = [split(text, role) for text in parts]
        owners = owners.repeat(list(map(len, lists)))
        parts = texts(map(str.strip, chain.from_iterable(lists)))
    owners, parts = owners[parts != ""], parts[parts != ""]
    codes, _ = factorized(texts(map(genre_key if role is Role.GENRE else folded, parts)))
    labels = tuple(parts[np.unique(codes, return_index=True)[1]])
    once = ~pd.Index(owners * len(labels) + codes).duplicated()
    flat, sizes = codes[once], np.bincount(owners[once], minlength=len(distinct.texts))
    if np.all(sizes == 1):
        return labels, flat[which], sizes[which]
    return (
        labels,
        flat[concatenated_ranges((np.cumsum(sizes) - sizes)[which], sizes[which])],
        sizes[which],
    )
