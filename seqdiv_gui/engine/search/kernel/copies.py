"""What a move does to the constraints on copies: that they stay apart, and overlap little."""

from seqdiv_gui.engine.search.kernel import compiled, inlined
from seqdiv_gui.engine.search.kernel.constraints import penalty_of
from seqdiv_gui.engine.search.kernel.sums import add_to_cell, read_cell
from seqdiv_gui.engine.search.state import Array, Chain, Move


@inlined
def _other_copies_in(units: Array, scopes: Array, unit: int, row: int) -> int:
    count, other = 0, units[unit].next_copy + 0
    while other != unit:
        count += scopes[units[other].session] == row
        other = units[other].next_copy + 0
    return count


@inlined
def _are_copies(units: Array, unit: int, partner: int) -> bool:
    other = units[unit].next_copy + 0
    while other != unit:
        if other == partner:
            return True
        other = units[other].next_copy + 0
    return False


@inlined
def apart_change(chain: Chain, index: int, move: Move, commit: bool) -> float:
    """Return the change in the penalty for copies that meet in one session, or at one worker."""
    units, scopes, change = chain.units, chain.scopes[index], 0.0
    if scopes[move.source] == scopes[move.target] or _are_copies(units, move.unit, move.partner):
        return change
    for session, leaving, coming in (
        (move.source, move.unit, move.partner),
        (move.target, move.partner, move.unit),
    ):
        row = scopes[session]
        if row >= 0:
            left = _other_copies_in(units, scopes, leaving, row)
            met = _other_copies_in(units, scopes, coming, row)
            part = units[leaving].size * (penalty_of(left - 1) - penalty_of(left))
            part += units[coming].size * (penalty_of(met) - penalty_of(met - 1))
            change += part
            if commit:
                chain.sessions[session].penalty += part * chain.terms[index].is_per_session
    return change


@compiled
def overlap_change(chain: Chain, index: int, move: Move, commit: bool) -> float:
    """Return the change in the penalty for what two sessions share. `commit` updates the counts."""
    units, gains, size = chain.units, chain.difference, 0
    if _are_copies(units, move.unit, move.partner):
        return 0.0
    # For each session with another copy: how many more the source will share with it. The target
    # will share as many fewer.
    for unit, sign in ((move.unit, -1), (move.partner, 1)):
        other = units[unit].next_copy + 0
        while other != unit:
            session, gain = units[other].session + 0, sign
            if session == move.source:
                session, gain = move.target, -sign
            at = 0
            while at < size and gains[at].column != session:
                at += 1
            if at == size:
                gains[at].column, gains[at].weight, size = session, 0, size + 1
            gains[at].weight += gain
            other = units[other].next_copy + 0

    term, change = chain.terms[index], 0.0
    most, pool = chain.bounds[term.first_bound].high, len(chain.positions)
    for at in range(size):
        other = gains[at].column + 0
        for session, gain in ((move.source, gains[at].weight), (move.target, -gains[at].weight)):
            first, second = min(session, other), max(session, other)
            if gain and first < second < pool:
                shared = read_cell(chain.cells, chain.keys, term, first, second)
                part = penalty_of(shared + gain - most) - penalty_of(shared - most)
                change += part
                if commit:
                    chain.sessions[first].penalty += part / 2
                    chain.sessions[second].penalty += part / 2
                    chain.status[0].hashed += add_to_cell(
                        chain.cells, chain.keys, term, first, second, gain
                    )
    return change


@compiled
def count_overlaps(chain: Chain, index: int) -> None:
    """Add to the term's cells how many units each two sessions share."""
    units, term = chain.units, chain.terms[index]
    for unit in range(len(units) - 1):
        other = units[unit].next_copy + 0
        while other != unit:
            first, second = units[unit].session + 0, units[other].session + 0
            if first < second < len(chain.positions):
                chain.status[0].hashed += add_to_cell(
                    chain.cells, chain.keys, term, first, second, 1.0
                )
            other = units[other].next_copy + 0
