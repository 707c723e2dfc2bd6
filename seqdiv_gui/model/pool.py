"""Which items take part, and why the others do not."""

from collections.abc import Collection, Iterable, Iterator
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

    def reasons() -> Iterator[tuple[str, Mask]]:
        for condition in conditions:
            fails = ~condition.passes & ~is_held
            yield f"no {condition.column.name}", fails & condition.column.missing
            yield f"not {condition.text}", fails
        for column in needed:
            if strict and (stuck := column.missing & is_held).any():
                raise RecipeError(
                    f"'{library.caption.shown(int(stuck.argmax()))}' is pinned or locked, but"
                    f" has no {column.name}. Release it, or fill missing values.",
                    "options",
                )
            yield f"no {column.name}", column.missing

    rows, skipped = np.arange(len(library)), dict[str, list[int]]()
    for reason, applies in reasons():
        if applies.any() and (out := applies[rows]).any():
            skipped.setdefault(reason, []).extend(rows[out].tolist())
            rows = rows[~out]
    if not len(rows):
        counts = ", ".join(f"{len(own):,} for '{reason}'" for reason, own in skipped.items())
        raise RecipeError(
            f"Every {library.domain.item} would be skipped: {counts}."
            " Choose another column, or loosen the filters.",
            "options",
        )
    return Pool(rows, tuple(Skipped(reason, tuple(sorted(own))) for reason, own in skipped.items()))
