"""Lays the parts of a library end to end, with each file once, and makes its columns."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from seqdiv_gui.model.library.columns import (
    Column,
    Kind,
    LabelColumn,
    NumberColumn,
    Role,
    TextColumn,
    Texts,
)
from seqdiv_gui.model.library.domain import MUSIC
from seqdiv_gui.sources.columns import kinds
from seqdiv_gui.sources.columns.part import QUANTITIES, Part, Values, free_name
from seqdiv_gui.sources.columns.raw_column import Distinct, Draft
from seqdiv_gui.sources.table import texts
from seqdiv_gui.util.arrays import Ints, Mask
from seqdiv_gui.util.factorize import factorized
from seqdiv_gui.util.text import folded, nfc

_SCALED_AT_WILL = {Role.RATING, Role.ENERGY, Role.POPULARITY}


@dataclass(eq=False)
class Stack:
    """The drafts of one column, in each part that has it."""

    name: str
    role: Role | None
    drafts: dict[Part, Draft] = field(default_factory=dict)


class Merge:
    def __init__(self, parts: Sequence[Part]) -> None:
        self._parts = parts
        self.stacks = _stacks(parts)
        self.warnings: list[str] = []
        self._firsts = _first_mentions(parts)
        self._kept = np.flatnonzero(self._firsts == np.arange(len(self._firsts)))
        if repeats := len(self._firsts) - len(self._kept):
            self.warnings.append(
                f"More than one source names the file of {MUSIC.item.count(repeats)}. Each counts"
                " once, with the values of the first source that has them."
            )

    def column(self, stack: Stack, kind: Kind) -> Column:
        own = {part: part.values(draft, kind) for part, draft in stack.drafts.items()}
        if len(self._parts) == 1:
            (values,), (cells,) = own.values(), (draft.cells for draft in stack.drafts.values())
        else:
            if kind is Kind.NUMBER and stack.role in _SCALED_AT_WILL:
                self._compare_scales(stack, own)
            values, cells = self._end_to_end(stack, own, np.nan if kind in QUANTITIES else "")

        # A program that asks for the duration must get seconds.
        role = None if stack.role is Role.DURATION and kind is not Kind.DURATION else stack.role
        headers = (draft.header for draft in stack.drafts.values() if draft.header is not None)
        common: dict[str, Any] = {"name": stack.name, "header": next(headers, None)}
        common |= {"kind": kind, "role": role, "cells": cells}
        if kind in QUANTITIES:
            return NumberColumn(**common, numbers=values.different[values.which])
        if kind is Kind.TEXT:
            return TextColumn(**common, texts=values.different[values.which])
        names, codes, sizes = kinds.encode(Distinct(*values), kind, role)
        return LabelColumn(**common, labels=names, codes=codes, sizes=sizes)

    def records(self) -> Texts | None:
        """`Table.records` for the whole library."""
        tables = [part.table for part in self._parts]
        if all(table.records is None for table in tables):
            return None
        every = [np.full(len(t), "", object) if t.records is None else t.records for t in tables]
        return np.concatenate(every)[self._kept]

    def non_songs(self) -> dict[int, str]:
        """By row in the library. Any source that names a file may say that it is no song."""
        found, start = dict[int, str](), 0
        for part in self._parts:
            firsts = self._firsts[start + np.fromiter(part.non_songs, np.intp)]
            rows = np.searchsorted(self._kept, firsts).tolist()
            found = dict(zip(rows, part.non_songs.values(), strict=True)) | found
            start += len(part.table)
        return dict(sorted(found.items()))

    def _end_to_end(self, stack: Stack, own: dict[Part, Values], gap: Any) -> tuple[Values, Any]:
        values, cells = [], []
        for part in self._parts:
            blank = np.zeros(len(part.table), np.intp)
            different, which = own.get(part, Values(texts([gap]), blank))
            values.append(different[which].astype(object if gap == "" else float))
            cells.append(stack.drafts[part].cells if part in own else texts([""])[blank])
        every = np.concatenate(values)
        rows = self._best_mentions(every != "" if gap == "" else ~np.isnan(every))
        best = every[rows]
        which, different = (
            factorized(best) if gap == "" else pd.factorize(best, use_na_sentinel=False)
        )
        return Values(different, which), np.concatenate(cells)[rows]

    def _best_mentions(self, known: Mask) -> Ints:
        """For each item, the first row that has a value for it."""
        rows, backwards = np.arange(len(known)), np.flatnonzero(known)[::-1]
        rows[self._firsts[backwards]] = backwards
        return rows[self._kept]

    def _compare_scales(self, stack: Stack, own: dict[Part, Values]) -> None:
        tops = {np.fmax.reduce(values.different): part for part, values in own.items()}
        if (known := sorted(top for top in tops if top > 0)) and known[-1] > 5 * known[0]:
            ends = (f"{top:g} in {tops[top].table.source.name}" for top in (known[0], known[-1]))
            self.warnings.append(
                f"'{stack.name}' goes up to {' and to '.join(ends)}."
                " If their scales differ, do not compose by it."
            )


def _stacks(parts: Sequence[Part]) -> list[Stack]:
    """Columns are one if they have one role, or else one name."""
    stacks: dict[str, Stack] = {}
    for part in parts:
        earlier = {stack.role or folded(stack.name): stack for stack in stacks.values()}
        for draft in part.drafts:
            stack = earlier.pop(draft.role or folded(draft.name), None)
            if stack is None or stack.role is not draft.role:
                name = free_name(draft.name, len(stacks) + 1, stacks)
                stack = stacks[name] = Stack(name, draft.role)
            stack.drafts[part] = draft
    return list(stacks.values())


def _first_mentions(parts: Sequence[Part]) -> Ints:
    """For each row, that of an earlier source which names the same file, or else its own."""
    firsts = np.arange(sum(len(part.table) for part in parts))
    if len(parts) == 1 or parts[0].domain is not MUSIC:
        return firsts
    real_folder = cache(os.path.realpath)

    def identity(path: str) -> str:
        if not os.path.isabs(path) or path.startswith(("//", "\\\\")) or "\0" in path:
            return path.replace("\\", "/")
        folder, name = os.path.split(path)
        linked = os.path.islink(path)
        return os.path.realpath(path) if linked else os.path.join(real_folder(folder), name)

    earlier: dict[str, int] = {}
    start = 0
    for part in parts:
        paths = part.paths.different[part.paths.which] if part.paths else texts([])
        own = {row: nfc(identity(path)) for row, path in enumerate(paths, start) if path}
        firsts[list(own)] = [earlier.get(file, row) for row, file in own.items()]
        earlier = {file: row for row, file in reversed(own.items())} | earlier
        start += len(part.table)
    return firsts
