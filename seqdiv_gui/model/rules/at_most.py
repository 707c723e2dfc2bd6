"""Caps, pins and locks: from a recipe to the engine, refused with numbers if they cannot hold."""

from collections import Counter

import numpy as np

from seqdiv_gui.engine.problem import Cap
from seqdiv_gui.errors import RecipeError
from seqdiv_gui.model.library.columns import LabelColumn
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.recipe.objectives import find
from seqdiv_gui.util.arrays import Ints, concatenated_ranges
from seqdiv_gui.util.text import shortened

_MOST_CAP_CELLS = 30_000_000
"""Of the table that has a row for each tag of the item with most, and a column for each item."""


def capped_column(library: Library, text: str) -> tuple[LabelColumn, int]:
    """From `2:artist`."""
    word, _, name = text.partition(":")
    if not (word.strip().isdecimal() and int(word) > 0 and name):
        raise _refusal(f"The cap is '{text}'. Write a number from 1 and a column, as in 2:artist.")
    column = find(library, name, "options")
    if not isinstance(column, LabelColumn):
        raise _refusal(
            f"A cap counts labels, and '{column.name}' has none."
            f" Read it as a category (--kind '{column.name}=category')."
        )
    return column, min(int(word), len(library))


def parse_cap(library: Library, text: str, pool: Ints, lengths: Ints, held: dict[int, int]) -> Cap:
    """Items with no label are not counted."""
    column, most = capped_column(library, text)
    sizes = column.sizes[pool]
    codes = column.codes[concatenated_ranges(column.starts[pool], sizes)]
    counts = np.bincount(codes, minlength=1)
    rule = f"At most {most} for each {column.name} cannot be met"
    _check_supply(library, rule, column, most, counts, sizes, lengths)
    pinned = Counter(
        (position, code) for row, position in held.items() for code in column.codes_of(row)
    )
    for (position, code), count in pinned.items():
        if count > most:
            raise _refusal(
                f"{rule}: {library.domain.session} {position + 1} has {count} pinned with"
                f" '{column.labels[code]}'. Raise the cap, or release some."
            )

    # A label that too few items have can never exceed the cap.
    counted = counts[codes] > most
    sizes = np.bincount(np.repeat(np.arange(len(pool)), sizes)[counted], minlength=len(pool))
    if (widest := int(sizes.max(initial=1))) * len(pool) > _MOST_CAP_CELLS:
        name = shortened(library.caption.shown(int(pool[sizes.argmax()])), 40)
        raise _refusal(
            f"A cap on '{column.name}' is too much to count. '{name}' has {widest:,} tags that"
            f" others share, and among {library.domain.item.count(len(pool))} the limit is"
            f" {_MOST_CAP_CELLS // len(pool):,}. Remove some tags, or the cap."
        )
    labels = np.full((widest, len(pool)), -1)
    labels.T[np.arange(widest) < sizes[:, None]] = codes[counted]
    return Cap(labels, most)


def _check_supply(
    library: Library,
    rule: str,
    column: LabelColumn,
    most: int,
    counts: Ints,
    sizes: Ints,
    lengths: Ints,
) -> None:
    """`counts` has the items with each label, and `sizes` the labels of each item."""
    item, session = library.domain.item, library.domain.session
    commonest, room = int(counts.argmax()), most * len(lengths)
    if counts[commonest] > room and lengths.sum() == len(sizes):
        raise _refusal(
            f"{rule}: {item.count(counts[commonest])} have '{column.labels[commonest]}', and"
            f" {session.count(len(lengths))} can hold {room:,} of them."
            f" Raise the cap, or ask for more {session.many}."
        )

    # Gale and Ryser: for every t, the t longest sessions must find enough items.
    at_least = np.cumsum(np.bincount(counts)[::-1])[::-1]
    taking = np.concatenate([[0], np.cumsum(at_least[1:])])  # with up to so many of each label
    sessions = np.arange(1, len(lengths) + 1)
    supply = taking[np.minimum(most * sessions, len(taking) - 1)] + (sizes == 0).sum()
    demand = np.cumsum(np.sort(lengths)[::-1])
    if len(short := np.flatnonzero(supply < demand)):
        t = short[-1]
        raise _refusal(
            f"{rule}: {session.count(t + 1)} would need {item.count(demand[t])}, and the"
            f" {np.count_nonzero(counts):,} different values allow {supply[t]:,}."
            f" Raise the cap, or ask for shorter {session.many}."
        )


def _refusal(message: str) -> RecipeError:
    return RecipeError(message, "options")
