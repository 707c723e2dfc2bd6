"""Which items take part, and why the others do not."""

from collections.abc import Collection, Iterable
from typing import NamedTuple

import numpy as np

from seqdiv_gui.engine.arrays import Ints, Mask
from seqdiv_gui.errors import RecipeError
from seqdiv_gui.model.columns import Column
from seqdiv_gui.model.composition import Skipped
from seqdiv_gui.model.conditions import Condition
from seqdiv_gui.model.library import Library


class Pool(NamedTuple):
    rows: Ints
    skipped: tuple[Skipped, ...]


def find_pool(
    library: Library,
    conditions: Iterable[Condition],
    needed: Iterable[Column],
    held: Collection[int],
    *,
    strict: bool,
) -> Pool:
    """An item is skipped for the first reason that applies. No filter removes one that is held."""
    is_held = np.zeros(len(library), bool)
    is_held[list(held)] = True
    reasons: list[tuple[str, Mask]] = []
    for condition in conditions:
        fails = ~condition.passes & ~is_held
        reasons.append((f"no {condition.column.name}", fails & condition.column.missing))
        reasons.append((f"not {condition.text}", fails))
    for column in needed:
        if strict and (stuck := column.missing & is_held).any():
            raise RecipeError(
                f"'{library.caption.shown(int(stuck.argmax()))}' is pinned or locked, but"
                f" has no {column.name}. Release it, or fill missing values.",
                "options",
            )
        reasons.append((f"no {column.name}", column.missing))

    non_songs = [
        (reason, np.isin(np.arange(len(library)), rows) & ~is_held)
        for reason, rows in library.non_songs_by_reason.items()
    ]
    pool = _without(len(library), non_songs + reasons)
    # Whoever opens only podcasts, or filters for them, wants them.
    if non_songs and np.isin(pool.rows, list(library.non_songs)).all():
        pool = _without(len(library), reasons)
    if not len(pool.rows):
        counts = ", ".join(f"{len(group.rows):,} for '{group.reason}'" for group in pool.skipped)
        raise RecipeError(
            f"Every {library.domain.item} would be skipped: {counts}."
            " Choose another column, or loosen the filters.",
            "options",
        )
    return pool


def _without(count: int, reasons: Iterable[tuple[str, Mask]]) -> Pool:
    rows, skipped = np.arange(count), dict[str, list[int]]()
    for reason, applies in reasons:
        if applies.any() and (out := applies[rows]).any():
            skipped.setdefault(reason, []).extend(rows[out].tolist())
            rows = rows[~out]
    return Pool(rows, tuple(Skipped(reason, tuple(sorted(own))) for reason, own in skipped.items()))
