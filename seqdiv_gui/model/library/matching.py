"""Matches the items of two readings of a source, after its rows were moved or changed."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import count
from typing import NamedTuple

import numpy as np
import pandas as pd

from seqdiv_gui.model.library.columns import Column, Kind, Role, Texts, is_identifier
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.progress import Progress, silent
from seqdiv_gui.util.arrays import Floats, Ints, Mask, cumcount, evenly_sampled
from seqdiv_gui.util.factorize import factorized
from seqdiv_gui.util.text import folded

_ID = re.compile("id$", re.IGNORECASE)
_FOLDER = re.compile(r".*[\\/]", re.DOTALL)
_NUMBERED = re.compile(r"(\D*)(\d{1,18})")
_LABELS = Kind.CATEGORY, Kind.TAGS

_MOST_PAIRS = 4_000_000
_CELLS_TO_SAMPLE, _LETTERS_TO_COMPARE = 1000, 300


class Match(NamedTuple):
    """How the rows of an old reading correspond to those of a new one."""

    rows: Ints
    """For each old row its new one, or -1 if it is gone."""
    changed: int
    added: int
    other_columns: bool

    @property
    def gone(self) -> int:
        return int((self.rows < 0).sum())

    @property
    def differences(self) -> str:
        """The changes in words, as in "2 new, 1 gone". It is empty if there are none."""
        counts = {"new": self.added, "changed": self.changed, "gone": self.gone}
        parts = [f"{n:,} {what}" for what, n in counts.items() if n]
        parts += ["other columns"] * self.other_columns
        parts += ["another order"] * bool((np.diff(self.rows[self.rows >= 0]) < 0).any())
        return ", ".join(parts)


class _Clue(NamedTuple):
    """Columns in which two rows must agree in order to be one item."""

    names: list[str]
    is_exact: bool = False
    """Whether cells must be identical. Rows with the same key are then paired in their order."""
    ignores_folder: bool = False
    """Whether the first column is a path, of which only the file name is compared."""
    confirmed_by: Sequence[str] = ()
    """Further columns, most of which must agree, since an ID may have passed to another item."""


def match(old: Library, new: Library, progress: Progress = silent) -> Match:
    """Find each item of the old reading in the new one, and count what changed."""
    matcher, rows = _Matcher(old, new, progress), np.full(len(old), -1)
    rows = matcher.follow(rows, [_Clue(list(matcher.cells), is_exact=True)])
    unchanged = int((rows >= 0).sum())
    if matcher.cells and unchanged < min(len(old), len(new)):
        rows = matcher.with_changed_items(rows)
    found, other_columns = int((rows >= 0).sum()), set(_cells(old)) != set(_cells(new))
    return Match(rows, found - unchanged, len(new) - found, other_columns)


def _cells(library: Library) -> dict[str, Texts]:
    return {c.name: c.cells_as_read for c in library.columns if not c.is_derived}


def _shared_columns(
    before: dict[str, Texts], after: dict[str, Texts]
) -> dict[str, tuple[Texts, Texts]]:
    """Return the old and new cells of each shared column. Renamed ones are found by value."""
    shared, unclaimed = {}, [cells for name, cells in after.items() if name not in before]
    for name, cells in before.items():
        if name in after:
            shared[name] = cells, after[name]
        elif unclaimed:
            values = set(cells)
            overlaps = [len(values.intersection(other)) for other in unclaimed]
            if 2 * max(overlaps) > len(values):
                shared[name] = cells, unclaimed.pop(overlaps.index(max(overlaps)))
    return shared


class _Matcher:
    """The steps of matching. Each takes `rows` as in `Match`, and pairs more unmatched rows."""

    def __init__(self, old: Library, new: Library, progress: Progress) -> None:
        self._old, self._new, self._progress = old, new, progress
        self.cells = _shared_columns(_cells(old), _cells(new))
        """The old and the new cells of each column that both readings have."""
        self._path = self._names_of(Role.PATH)
        self._is_song = len(self._names_of(Role.TITLE, Role.ARTIST)) == 2

    def follow(self, rows: Ints, clues: Iterable[_Clue]) -> Ints:
        """Pair the unmatched rows that agree in a clue, trying the clues in turn."""
        rows = rows.copy()
        for clue in clues:
            left, free = self._unmatched(rows)
            if not (len(left) and len(free)):
                break
            keys = self._keys(clue, left, free)
            here, there = _pairs(
                keys[: len(left)], keys[len(left) :], only_single=not clue.is_exact
            )
            sure = self._mostly_agree(clue.confirmed_by, left[here], free[there])
            rows[left[here][sure]] = free[there][sure]
        return rows

    def with_changed_items(self, rows: Ints) -> Ints:
        """Pair the rows that are still unmatched, by the ID column that implies the fewest changes.

        An ID whose values moved to other items is not used. Where every ID may be just a row
        number, pairing by content alone competes too.
        """
        rows = self.follow(rows, [_Clue(self._path, is_exact=True)])
        by_content = self._by_content(rows)
        ids = [name for name in self._ids if not self._is_reassigned(by_content, name)]
        choices = [self._by_id(rows, name) for name in ids]
        if set(ids) <= set(self._counters):
            choices.append(by_content)
        return min(choices, key=self._edit_distance)

    def _by_id(self, rows: Ints, name: str) -> Ints:
        """Pair rows by one ID column, and those that are left by their content."""
        rows = self.follow(rows, [_Clue([name])])
        if rows.max() < 0:  # every ID is new
            return self._by_content(rows)
        # Two items may well have the same few numbers and labels, so only texts overrule an ID.
        has_texts = self._texts or self._path or self._is_song
        return self.follow(rows, self._content_clues() if has_texts else [])

    def _by_content(self, rows: Ints) -> Ints:
        """Pair rows by their content, using IDs only for those that are left."""
        rows = self.follow(rows, self._content_clues())
        rows = self.follow(rows, (_Clue([n]) for n in self._ids if n not in self._counters))
        rows = self._with_similar(rows)
        names = [name for name in self._numbering if not self._is_reassigned(rows, name)]
        names += self._texts if self._is_song else []
        if not (self._texts or self._is_song):
            names += [name for name in self._content if name in self._distinctive]
        return self.follow(rows, (_Clue([name], confirmed_by=self._content) for name in names))

    def _content_clues(self) -> Iterator[_Clue]:
        """Yield the clues that use no ID, the surest first."""
        names_of, path = self._names_of, self._path
        if path:
            tags = names_of(Role.TITLE, Role.ALBUM, Role.DURATION)
            yield _Clue([*path, *tags], ignores_folder=True)
        yield _Clue(self._content, is_exact=True)
        if self._is_song:
            yield _Clue(names_of(Role.TITLE, Role.ARTIST, Role.ALBUM))
            yield _Clue(names_of(Role.TITLE, Role.ARTIST))
        if path and names_of(Role.DURATION):
            yield _Clue([*path, *names_of(Role.DURATION)], ignores_folder=True)
        if not self._is_song:
            yield from (_Clue([name]) for name in self._texts)

    def _with_similar(self, rows: Ints) -> Ints:
        """Pair edited rows by their similarity and their position."""
        left, free = self._unmatched(rows)
        if self._path or not (len(left) and len(free)):
            return rows
        self._progress("Comparing")
        titles = self._names_of(Role.TITLE) if self._is_song else []
        fields = [
            _Field(*self.cells[name], name in (*self._texts, *titles), must_agree=name in titles)
            for name in self._content
        ]
        # Where an old row would stand if it had kept its place after the last matched one.
        anchors = np.maximum.accumulate(np.where(rows >= 0, np.arange(len(rows)), -1))
        expected = np.where(anchors >= 0, rows[anchors], -1) + np.arange(len(rows)) - anchors
        here, there = _similar_pairs(fields, left, free, expected[left])
        rows = rows.copy()
        rows[here] = there
        return rows

    def _is_reassigned(self, rows: Ints, name: str) -> bool:
        """Return whether this column's IDs have passed from one unchanged item to another."""
        if not self._texts and len(set(self._content) & set(self._distinctive)) < 2:
            return False
        here = np.flatnonzero(rows >= 0)
        here = here[~self._agree(name, here, rows[here])]
        for other in self._content:
            here = here[self._agree(other, here, rows[here])]
        # A changed ID may be a correction. It was reassigned only if another item had it.
        before, after = self.cells[name]
        return not set(after[rows[here]]).isdisjoint(before)

    def _edit_distance(self, rows: Ints) -> int:
        """Return how many cells were changed, deleted or added, if this matching is right."""
        here = np.flatnonzero(rows >= 0)
        changed = sum(int((~self._agree(name, here, rows[here])).sum()) for name in self._content)
        return changed + len(self._content) * (len(self._old) + len(self._new) - 2 * len(here))

    @cached_property
    def _distinctive(self) -> list[str]:
        """The columns in which nearly every item has a different value."""
        return [
            name
            for name, (cells, _) in self.cells.items()
            if name not in self._path and len(set(cells)) > 0.9 * len(cells)
        ]

    @cached_property
    def _counters(self) -> list[str]:
        """The columns that may just count the rows, as in 1, 2, 3 or T1, T2, T3."""

        def counts_rows(column: Column) -> bool:
            before, after = self.cells[column.name]
            if is_identifier(column.name):
                either_counts = _is_counter(before) or _is_counter(after)
                return either_counts or _is_cut_or_extended(before, after)
            if column.kind is Kind.TEXT and not column.role:
                return _is_counter(before) or _is_counter(after)
            return not column.role and _is_row_number(before) and _is_row_number(after)

        return [name for name in self._distinctive if counts_rows(self._old.column(name))]

    @cached_property
    def _numbering(self) -> list[str]:
        """The IDs and row numbers, which may change for every item at once."""
        return [n for n in self._distinctive if is_identifier(n) or n in self._counters]

    @cached_property
    def _ids(self) -> list[str]:
        """The columns that are meant to identify an item. For songs a mere counter is not one."""
        return [
            name
            for name in self._numbering
            if _ID.search(name) or self._old.column(name).kind is Kind.TEXT
            if not (self._is_song and name in self._counters)
        ]

    @cached_property
    def _content(self) -> list[str]:
        """The columns other than IDs, row numbers and the path."""
        return [name for name in self.cells if name not in (*self._numbering, *self._path)]

    @cached_property
    def _texts(self) -> list[str]:
        """The text columns in which nearly every item has a different value."""
        columns = map(self._old.column, (n for n in self._content if n in self._distinctive))
        return [
            column.name
            for column in columns
            if column.kind is Kind.TEXT or (column is self._old.caption and column.kind in _LABELS)
        ]

    def _names_of(self, *roles: Role) -> list[str]:
        return [c.name for c in map(self._old.by_role, roles) if c and c.name in self.cells]

    def _unmatched(self, rows: Ints) -> tuple[Ints, Ints]:
        """Return the old rows and the new rows that have no partner yet."""
        return np.flatnonzero(rows < 0), np.delete(np.arange(len(self._new)), rows[rows >= 0])

    def _agree(self, name: str, here: Ints, there: Ints) -> Mask:
        before, after = self.cells[name]
        return np.asarray(before[here] == after[there])

    def _mostly_agree(self, names: Sequence[str], here: Ints, there: Ints) -> Mask:
        """Return which pairs agree in most of these columns. Two empty cells do not count."""
        votes = np.zeros(len(here), np.intp)
        for name in names:
            votes += np.where(self._agree(name, here, there), self.cells[name][0][here] != "", -1)
        return np.asarray(votes > 0) if names else np.ones(len(here), bool)

    def _keys(self, clue: _Clue, left: Ints, free: Ints) -> Ints:
        """Return a key for each row, equal where they agree in the clue, and 0 if blank."""
        keys = np.zeros(1 + len(left) + len(free), np.intp)
        for name in clue.names:
            self._progress("Comparing")
            before, after = self.cells[name]
            cells = ["", *before[left], *after[free]]
            if clue.ignores_folder and name == clue.names[0]:
                cells = [_FOLDER.sub("", path) for path in cells]
            texts = cells if clue.is_exact else [folded(cell) for cell in cells]
            codes = np.fromiter(
                map(dict[str, int]().setdefault, texts, count()), np.intp, len(keys)
            )
            keys = pd.factorize(keys * len(keys) + codes)[0]
        return keys[1:]


def _is_counter(cells: Texts) -> bool:
    """Return whether the cells are nearly consecutive numbers, in any order, after one prefix."""
    prefixes, numbers = set(), []
    for cell in filter(None, map(str.strip, cells)):
        if not (parts := _NUMBERED.fullmatch(cell)):
            return False
        prefixes.add(parts[1])
        numbers.append(int(parts[2]))
    return len(prefixes) == 1 and max(numbers) - min(numbers) < 2 * len(numbers)


def _is_cut_or_extended(before: Texts, after: Texts) -> bool:
    """Return whether two lists of rising IDs differ only at the end, as after renumbering."""
    shorter, longer = sorted((before.tolist(), after.tolist()), key=len)
    are_rising = longer == sorted(longer, key=lambda cell: (len(cell), cell))
    return bool(are_rising and shorter != longer and shorter == longer[: len(shorter)])


def _is_row_number(cells: Texts) -> bool:
    first = int(cells[0] != "0")
    return all(cell == str(number) for number, cell in enumerate(cells, first))


def _pairs(here: Ints, there: Ints, *, only_single: bool) -> tuple[Ints, Ints]:
    """Pair the indices that have equal keys: first with first, second with second."""
    size = len(here) + len(there) + 1
    usable = np.arange(size) > 0
    if only_single:
        for keys in (here, there):
            usable &= np.bincount(keys, minlength=size) == 1
    numbered = (keys * size + cumcount(keys) for keys in (here, there))
    _, first, second = np.intersect1d(next(numbered), next(numbered), True, return_indices=True)
    return first[usable[here[first]]], second[usable[here[first]]]


class _Field(NamedTuple):
    """One column's cells in the old reading and in the new."""

    before: Texts
    after: Texts
    is_text: bool
    """Whether its cells can be partly alike. A text also counts double."""
    must_agree: bool = False
    """Whether two rows can be paired only if they are at least half alike in it."""


def _similar_pairs(
    fields: Sequence[_Field], old: Ints, new: Ints, expected: Ints
) -> tuple[Ints, Ints]:
    """Return the old and new rows that are each other's best match, and more than half alike.

    A field's weight is the logarithm of its number of values, so a shared label counts little.
    Being in the `expected` new row earns half the weight of a unique field, and being elsewhere
    costs nothing. With more than `_MOST_PAIRS` candidates, no rows are paired.
    """
    if not fields or len(old) * len(new) > _MOST_PAIRS:
        return old[:0], new[:0]
    scores = (expected[:, None] == new) * math.log(min(len(fields[0].before), _CELLS_TO_SAMPLE)) / 2
    total, allowed = scores, np.ones(scores.shape, bool)
    for field in fields:
        sample = evenly_sampled(field.before, _CELLS_TO_SAMPLE)
        before, after = field.before[old], field.after[new]
        alike = _trigram_overlap(before, after, sample) if field.is_text else _equal(before, after)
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


def _trigram_overlap(before: Texts, after: Texts, sample: Texts) -> Floats:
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
    padded = f" {folded(text[:_LETTERS_TO_COMPARE])} "
    return list(dict.fromkeys(padded[start : start + 3] for start in range(len(padded) - 2)))
