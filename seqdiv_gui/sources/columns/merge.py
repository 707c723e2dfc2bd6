"""Merging of several sources into one set of columns, with each audio file counted once."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from seqdiv_gui.model.library.columns import (
    Column,
    KeyColumn,
    Kind,
    LabelColumn,
    NumberColumn,
    Role,
    TextColumn,
    Texts,
)
from seqdiv_gui.model.library.domain import MUSIC
from seqdiv_gui.model.library.vectors import EmbeddingColumn
from seqdiv_gui.model.parsing.embeddings import ABBREVIATED, vector, vectors
from seqdiv_gui.sources.columns import kinds
from seqdiv_gui.sources.columns.raw_column import Distinct, RawColumn, is_missing
from seqdiv_gui.sources.columns.source_part import QUANTITIES, SourcePart, Values, unique_name
from seqdiv_gui.sources.reader import texts
from seqdiv_gui.util.arrays import Ints, Mask
from seqdiv_gui.util.factorize import factorized
from seqdiv_gui.util.paths import is_local
from seqdiv_gui.util.text import folded, nfc, shortened

_ROLES_WITH_ARBITRARY_SCALE = {Role.RATING, Role.ENERGY, Role.POPULARITY}


@dataclass(eq=False)
class MergedColumn:
    """One column of the library, with its raw column in each source that has it."""

    name: str
    role: Role | None
    raw_columns: dict[SourcePart, RawColumn] = field(default_factory=dict)


class Merge:
    """The rows of all sources in order, without those that repeat an earlier source's file."""

    def __init__(self, parts: Sequence[SourcePart]) -> None:
        self._parts = parts
        self.merged_columns = _match_columns(parts)
        self.warnings: list[str] = []
        self._first_rows = _first_rows_by_file(parts)
        self._kept = np.flatnonzero(self._first_rows == np.arange(len(self._first_rows)))
        if repeats := len(self._first_rows) - len(self._kept):
            self.warnings.append(
                f"More than one source names the file of {MUSIC.item.count(repeats)}. Each counts"
                " once, with the values of the first source that has them."
            )

    def column(self, merged: MergedColumn, kind: Kind) -> Column:
        """Parse a merged column as `kind`, and return it as a column of the library."""
        by_part = {part: part.values(raw, kind) for part, raw in merged.raw_columns.items()}
        if len(self._parts) == 1:
            (only,) = self._parts
            values, cells = by_part[only], merged.raw_columns[only].cells
        else:
            if kind is Kind.NUMBER and merged.role in _ROLES_WITH_ARBITRARY_SCALE:
                self._warn_if_scales_differ(merged, by_part)
            values, cells = self._concatenate(merged, by_part, np.nan if kind in QUANTITIES else "")

        # A program that asks for the duration must get seconds.
        role = None if merged.role is Role.DURATION and kind is not Kind.DURATION else merged.role
        headers = (raw.header for raw in merged.raw_columns.values() if raw.header is not None)
        common: dict[str, Any] = {"name": merged.name, "header": next(headers, None)}
        common |= {"kind": kind, "role": role, "cells": cells}
        if kind in QUANTITIES:
            return NumberColumn(**common, numbers=values.unique[values.codes])
        if kind is Kind.TEXT:
            return TextColumn(**common, texts=values.unique[values.codes])
        if kind is Kind.VECTOR:
            matrix, gaps = vectors(cells)
            embeddings = EmbeddingColumn(**common, matrix=matrix, gaps=gaps)
            self._warn_of_odd_vectors(embeddings)
            return embeddings
        names, label_codes, sizes = kinds.encode_labels(Distinct(*values), kind, role)
        labelled = KeyColumn if kind is Kind.KEY else LabelColumn
        return labelled(**common, labels=names, codes=label_codes, sizes=sizes)

    def records(self) -> Texts | None:
        """Return each item's original JSON text, or None if no source is JSON."""
        tables = [part.table for part in self._parts]
        if all(table.records is None for table in tables):
            return None
        by_table = [np.full(len(t), "", object) if t.records is None else t.records for t in tables]
        return np.concatenate(by_table)[self._kept]

    def non_songs(self) -> dict[int, str]:
        """Return the library's non-songs by row. Any source that names a file may mark it."""
        found, start = dict[int, str](), 0
        for part in self._parts:
            firsts = self._first_rows[start + np.fromiter(part.non_songs, np.intp)]
            rows = np.searchsorted(self._kept, firsts).tolist()
            found = dict(zip(rows, part.non_songs.values(), strict=True)) | found
            start += len(part.table)
        return dict(sorted(found.items()))

    def _concatenate(
        self, merged: MergedColumn, by_part: dict[SourcePart, Values], gap: Any
    ) -> tuple[Values, Texts]:
        """Return the values and cells of all sources, with `gap` where one lacks the column."""
        values, cells = [], []
        for part in self._parts:
            blank = np.zeros(len(part.table), np.intp)
            unique, codes = by_part.get(part, Values(texts([gap]), blank))
            values.append(unique[codes].astype(object if gap == "" else float))
            cells.append(merged.raw_columns[part].cells if part in by_part else texts([""])[blank])
        stacked = np.concatenate(values)
        rows = self._first_rows_with_value(stacked != "" if gap == "" else ~np.isnan(stacked))
        best = stacked[rows]
        codes, unique = factorized(best) if gap == "" else pd.factorize(best, use_na_sentinel=False)
        return Values(unique, codes), np.concatenate(cells)[rows]

    def _first_rows_with_value(self, known: Mask) -> Ints:
        """Return for each item the first of its rows that has a value, or else its first row."""
        rows, backwards = np.arange(len(known)), np.flatnonzero(known)[::-1]
        rows[self._first_rows[backwards]] = backwards
        return rows[self._kept]

    def _warn_of_odd_vectors(self, column: EmbeddingColumn) -> None:
        """Warn of the cells that are filled, but are no list of the usual length."""
        rows = np.flatnonzero(column.missing)
        if not len(rows := rows[~is_missing(texts(c.strip("[] \t") for c in column.cells[rows]))]):
            return
        cell, row = column.cells[rows[0]], int(self._kept[rows[0]])
        for part in self._parts:
            if row < len(part.table):
                break
            row -= len(part.table)
        fault, remedy = "is not a list of numbers", "Give every row a list of the same length."
        if ABBREVIATED.fullmatch(cell.strip()):
            fault = "has lost most of its numbers"
            remedy = "Save the arrays as lists, with tolist()."
        elif (numbers := vector(cell)) is not None:
            fault = f"has length {len(numbers):,} where most have {column.matrix.shape[1]:,},"
        more = f", like {len(rows) - 1:,} more in that column" if len(rows) > 1 else ""
        self.warnings.append(
            f"{part.table.place(row)}: '{shortened(cell, 40)}' under '{column.name}' {fault} and"
            f" counts as missing{more}. {remedy}"
        )

    def _warn_if_scales_differ(
        self, merged: MergedColumn, by_part: dict[SourcePart, Values]
    ) -> None:
        """Warn if the column's maximum in one source is over five times that in another."""
        tops = {np.fmax.reduce(values.unique): part for part, values in by_part.items()}
        if (known := sorted(top for top in tops if top > 0)) and known[-1] > 5 * known[0]:
            ends = (f"{top:g} in {tops[top].table.source.name}" for top in (known[0], known[-1]))
            self.warnings.append(
                f"'{merged.name}' goes up to {' and to '.join(ends)}."
                " If their scales differ, do not compose by it."
            )


def _match_columns(parts: Sequence[SourcePart]) -> list[MergedColumn]:
    """Match the sources' columns by role, or by name where they have no role."""
    merged_columns: dict[str, MergedColumn] = {}
    for part in parts:
        earlier = {merged.role or folded(merged.name): merged for merged in merged_columns.values()}
        for raw in part.columns:
            merged = earlier.pop(raw.role or folded(raw.name), None)
            if merged is None or merged.role is not raw.role:
                name = unique_name(raw.name, len(merged_columns) + 1, merged_columns)
                merged = merged_columns[name] = MergedColumn(name, raw.role)
            merged.raw_columns[part] = raw
    return list(merged_columns.values())


def _first_rows_by_file(parts: Sequence[SourcePart]) -> Ints:
    """Map each row to the row of an earlier source that names the same file, or to itself."""
    firsts = np.arange(sum(len(part.table) for part in parts))
    if len(parts) == 1 or parts[0].domain is not MUSIC:
        return firsts
    real_folder = cache(os.path.realpath)

    def identity(path: str) -> str:
        if not is_local(path) or "\0" in path:
            return path.replace("\\", "/")
        folder, name = os.path.split(path)
        linked = os.path.islink(path)
        return os.path.realpath(path) if linked else os.path.join(real_folder(folder), name)

    earlier: dict[str, int] = {}
    start = 0
    for part in parts:
        paths = part.paths.unique[part.paths.codes] if part.paths else texts([])
        file_of_row = {row: nfc(identity(path)) for row, path in enumerate(paths, start) if path}
        firsts[list(file_of_row)] = [earlier.get(file, row) for row, file in file_of_row.items()]
        earlier = {file: row for row, file in reversed(file_of_row.items())} | earlier
        start += len(part.table)
    return firsts
