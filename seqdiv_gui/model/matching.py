"""Which item of one reading of a source is which in another, after rows moved or changed."""

import re
from collections.abc import Iterator, Sequence
from itertools import count
from typing import NamedTuple

import numpy as np
import pandas as pd

from seqdiv_gui.engine.arrays import Ints, Mask
from seqdiv_gui.engine.groups import turns
from seqdiv_gui.model.columns import Column, Kind, Role
from seqdiv_gui.model.library import Library
from seqdiv_gui.model.suggest import is_identifier
from seqdiv_gui.model.words import folded
from seqdiv_gui.progress import Progress, silent

_ID = re.compile("id$", re.IGNORECASE)
_FOLDER = re.compile(r".*[\\/]", re.DOTALL)


class Match(NamedTuple):
    rows: Ints
    """For each old row the new one, or -1."""
    changed: int
    added: int
    other_columns: bool

    @property
    def gone(self) -> int:
        return int((self.rows < 0).sum())

    @property
    def differences(self) -> str:
        """Such as "2 new, 1 gone". Empty where the two readings are the same."""
        counts = {"new": self.added, "changed": self.changed, "gone": self.gone}
        parts = [f"{n:,} {what}" for what, n in counts.items() if n]
        parts += ["other columns"] * self.other_columns
        parts += ["another order"] * bool((np.diff(self.rows[self.rows >= 0]) < 0).any())
        return ", ".join(parts)


class _Clue(NamedTuple):
    names: list[str]
    is_proof: bool = False
    """Items that agree in it are as good as the same, so several of them pair off in order."""
    file_name: bool = False
    witnesses: Sequence[str] = ()
    """Most of these must agree too, since a number may have passed to another item."""


def match(old: Library, new: Library, progress: Progress = silent) -> Match:
    """By the surest clue first. Each later one sees only the items that are still unmatched."""
    own, theirs = ([c.name for c in one.columns if c.header is not None] for one in (old, new))
    shared = [name for name in own if name in theirs]
    rows, changed = np.full(len(old), -1), 0
    for turn, clue in enumerate(_clues(old, shared) if shared else []):
        left, free = np.flatnonzero(rows < 0), np.flatnonzero(~np.isin(np.arange(len(new)), rows))
        if not (len(left) and len(free)):
            break
        keys = _keys(clue, (old, left), (new, free), progress=progress)
        here, there = _pairs(keys[: len(left)], keys[len(left) :], only_single=not clue.is_proof)
        sure = _mostly_agree(clue.witnesses, old, left[here], new, free[there])
        rows[left[here][sure]] = free[there][sure]
        changed += int(sure.sum()) * (turn > 0)
    return Match(rows, changed, len(new) - int((rows >= 0).sum()), set(own) != set(theirs))


def _clues(library: Library, shared: list[str]) -> Iterator[_Clue]:
    def named(*roles: Role) -> list[str]:
        return [c.name for c in map(library.by_role, roles) if c and c.name in shared]

    # Row numbers and the folder of a file may change for every item at once.
    identifiers, path = list(filter(is_identifier, shared)), named(Role.PATH)
    rest = [name for name in shared if name not in (*identifiers, *path)]
    telling = [name for name in shared if name not in path and _tells_apart(library.column(name))]
    texts = [n for n in rest if n in telling and library.column(n).kind is Kind.TEXT]
    title, is_song = named(Role.TITLE), len(named(Role.TITLE, Role.ARTIST)) == 2

    yield _Clue(shared, is_proof=True)
    if path:
        yield _Clue(path, is_proof=True)
    if not texts and not is_song:  # two items may well have the same few numbers and labels
        yield from (_Clue([name]) for name in identifiers if name in telling and _ID.search(name))
    if path:
        yield _Clue([*path, *title, *named(Role.ALBUM, Role.DURATION)], file_name=True)
    if rest:
        yield _Clue(rest, is_proof=True)
    if is_song:
        yield _Clue(named(Role.TITLE, Role.ARTIST, Role.ALBUM))
        yield _Clue(named(Role.TITLE, Role.ARTIST))
    if path and named(Role.DURATION):
        yield _Clue([*path, *named(Role.DURATION)], file_name=True)
    caption = [library.caption.name] if library.caption.name in set(rest) & set(telling) else []
    yield from (_Clue([name]) for name in dict.fromkeys([*texts, *caption]) if not is_song)
    yield from (
        _Clue([name], witnesses=rest)
        for name in telling
        if name in identifiers or (is_song and name in texts)
    )


def _mostly_agree(
    names: Sequence[str], old: Library, here: Ints, new: Library, there: Ints
) -> Mask:
    """Cells that are empty on both sides say nothing."""
    votes = np.zeros(len(here), np.intp)
    for name in names:
        before, after = old.column(name).cells_as_read[here], new.column(name).cells_as_read[there]
        votes += np.where(before == after, before != "", -1)
    return np.asarray(votes > 0) if names else np.ones(len(here), bool)


def _tells_apart(column: Column) -> bool:
    return len(set(column.cells_as_read)) > 0.9 * len(column.cells)


def _keys(clue: _Clue, *sides: tuple[Library, Ints], progress: Progress) -> Ints:
    """A number for each of these rows, equal where they agree, and 0 where the clue is blank."""
    keys = np.zeros(1 + sum(len(rows) for _, rows in sides), np.intp)
    for name in clue.names:
        progress("Comparing")
        cells = [
            "",
            *(cell for own, rows in sides for cell in own.column(name).cells_as_read[rows]),
        ]
        if clue.file_name and name == clue.names[0]:
            cells = [_FOLDER.sub("", path) for path in cells]
        texts = cells if clue.is_proof else [folded(cell) for cell in cells]
        codes = np.fromiter(map(dict[str, int]().setdefault, texts, count()), np.intp, len(keys))
        keys = pd.factorize(keys * len(keys) + codes)[0]
    return keys[1:]


def _pairs(here: Ints, there: Ints, *, only_single: bool) -> tuple[Ints, Ints]:
    """The places that have equal keys: the first with the first, the second with the second."""
    size = len(here) + len(there) + 1
    usable = np.arange(size) > 0
    if only_single:
        usable &= (np.bincount(here, minlength=size) == 1) & (
            np.bincount(there, minlength=size) == 1
        )
    numbered = (keys * size + turns(keys) for keys in (here, there))
    _, first, second = np.intersect1d(next(numbered), next(numbered), True, return_indices=True)
    return first[usable[here[first]]], second[usable[here[first]]]
