"""Decides what kind of column some text is."""

from collections import Counter
from collections.abc import Sequence
from itertools import islice

import numpy as np

from seqdiv_gui.model.library.columns import Kind, Role
from seqdiv_gui.sources.columns.draft import Draft
from seqdiv_gui.sources.columns.labels import holds_lists
from seqdiv_gui.sources.columns.quantities import DECADE, is_read
from seqdiv_gui.util.paths import URL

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
