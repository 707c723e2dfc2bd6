"""What a move does to the penalty of a constraint. `engine/constraints.py` defines the penalty."""

import numpy as np

from seqdiv_gui.engine.constraints import LEAST_PENALTY, ROUNDING
from seqdiv_gui.engine.search.kernel import inlined
from seqdiv_gui.engine.search.kernel.sums import add_entries, read_cell, subtract
from seqdiv_gui.engine.search.state import Array, Chain, Move


@inlined
def penalty_of(excess: float) -> float:
    return float(excess + excess * excess + LEAST_PENALTY) if excess > 0 else 0.0


@inlined
def _penalty(term: Array, bound: Array, total: float, count: int) -> float:
    low, high = bound.low, bound.high
    if term.per_item:
        low, high = low * count, high * count
        if term.counts_labels:
            low, high = np.floor(low + ROUNDING), np.ceil(high - ROUNDING)
    return penalty_of(max(low - total, total - high))


@inlined
def penalty_change(chain: Chain, index: int, move: Move, commit: bool) -> float:
    """Return the change in one term's penalty. With `commit`, update its sums too."""
    term, scopes = chain.terms[index], chain.scopes[index]
    if scopes[move.source] == scopes[move.target]:
        return 0.0
    size = subtract(chain.entries, chain.starts[index], move, chain.difference)
    entries, change = chain.difference[:size], 0.0
    for session, sign in ((move.source, 1), (move.target, -1)):
        row, count, part = scopes[session], chain.sessions[session].count, 0.0
        if row < 0:
            continue
        bounds = chain.bounds[term.first_bound + row * term.bounds_stride :]
        new_count = count + sign * move.growth
        if term.per_item and move.growth:  # then all the bounds move
            for column in range(term.width):
                total = read_cell(chain.cells, chain.keys, term, row, column)
                part += _penalty(term, bounds[column], total, new_count)
                part -= _penalty(term, bounds[column], total, count)
        for at in range(len(entries)):
            bound = bounds[entries[at].column]
            total = read_cell(chain.cells, chain.keys, term, row, entries[at].column + 0)
            part += _penalty(term, bound, total + sign * entries[at].weight, new_count)
            part -= _penalty(term, bound, total, new_count)
        change += part
        if commit:
            chain.sessions[session].penalty += part * term.is_per_session
            chain.status[0].hashed += add_entries(
                chain.cells, chain.keys, term, row, entries, float(sign)
            )
    return change
