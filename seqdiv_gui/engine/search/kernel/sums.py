"""Each session's sums of sparse features: labels, blends and the weights of constraints."""

import numpy as np

from seqdiv_gui.engine.search.kernel import inlined
from seqdiv_gui.engine.search.state import Array, Move

_NO_COLUMN = 1 << 32
_GOLDEN = np.uint64(0x9E3779B97F4A7C15)


@inlined
def find_cell(cells: Array, keys: Array, key: int) -> int:
    """Return the index of the cell with this key, or of the empty cell where it belongs."""
    direct = len(cells) - len(keys)
    if key < direct:
        return key
    bits = np.uint64(key) * _GOLDEN
    bits = (bits ^ (bits >> np.uint64(32))) * _GOLDEN  # the keys form a grid, which would cluster
    slot = np.intp(bits >> np.uint64(32)) & (len(keys) - 1)
    while keys[slot] != key and keys[slot] >= 0:
        slot = (slot + 1) & (len(keys) - 1)
    return int(direct + slot)


@inlined
def read_cell(cells: Array, keys: Array, term: Array, row: int, column: int) -> float:
    return float(cells[find_cell(cells, keys, term.first_cell + row * term.width + column)])


@inlined
def add_to_cell(
    cells: Array, keys: Array, term: Array, row: int, column: int, amount: float
) -> int:
    """Add to one sum. Return 1 if that takes a new hashed cell, and otherwise 0."""
    key, direct = term.first_cell + row * term.width + column, len(cells) - len(keys)
    cell = find_cell(cells, keys, key)
    cells[cell] += amount
    if cell < direct or keys[cell - direct] >= 0:
        return 0
    keys[cell - direct] = key
    return 1


@inlined
def add_entries(
    cells: Array, keys: Array, term: Array, row: int, entries: Array, factor: float
) -> int:
    """Add a multiple of the entries to a row of sums. Return how many hashed cells are new."""
    new = 0
    for entry in entries:
        new += add_to_cell(cells, keys, term, row, entry.column + 0, factor * entry.weight)
    return new


@inlined
def dot(cells: Array, keys: Array, term: Array, row: int, entries: Array) -> float:
    """Return the product of a row of sums with the entries."""
    product = 0.0
    for index in range(len(entries)):
        product += entries[index].weight * read_cell(cells, keys, term, row, entries[index].column)
    return product


@inlined
def subtract(entries: Array, starts: Array, move: Move, out: Array) -> int:
    """Write the partner's entries less the unit's into `out`, and return their number."""
    lost, lost_end = starts[move.unit] + 0, starts[move.unit + 1]
    won, won_end = starts[move.partner] + 0, starts[move.partner + 1]
    size = 0
    while lost < lost_end or won < won_end:
        lost_column = entries[lost].column if lost < lost_end else _NO_COLUMN
        won_column = entries[won].column if won < won_end else _NO_COLUMN
        weight = 0.0
        if lost_column <= won_column:
            weight -= entries[lost].weight
            lost += 1
        if won_column <= lost_column:
            weight += entries[won].weight
            won += 1
        out[size].column, out[size].weight = min(lost_column, won_column), weight
        size += weight != 0
    return size
