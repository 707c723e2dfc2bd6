"""The moves: exchanging units, reordering sessions, and replacing a whole session."""

import numpy as np

from seqdiv_gui.engine.search.kernel import compiled, inlined
from seqdiv_gui.engine.search.kernel.constraints import penalty_change
from seqdiv_gui.engine.search.kernel.copies import apart_change, count_overlaps, overlap_change
from seqdiv_gui.engine.search.kernel.objectives import distance, inter_change, intra_change
from seqdiv_gui.engine.search.kernel.sums import add_entries, dot
from seqdiv_gui.engine.search.state import (
    COPIES_APART,
    CURVE,
    FETCH,
    FIRST_CONSTRAINT,
    INTER,
    INTRA,
    OFF,
    OVERLAP,
    SEND,
    SWAP_LIKE_A_MATE,
    SWAP_LIKE_A_NEIGHBOUR,
    Array,
    Chain,
    Move,
)

_HOPELESS = 16  # temperatures: a rise in cost this high is taken once in ten million times
_SLOTS_PER_MOVE = 64  # that can be copied in the time of one move
_TRIES_AFTER_RESEATING = 12  # for each unit in the sessions that changed
_MIXERS = np.uint64(0x9E3779B97F4A7C15), np.uint64(0xBF58476D1CE4E5B9)


@inlined
def _randrange(status: Array, bound: int) -> int:
    """Return a random number from 0 to `bound - 1`, by one round of SplitMix64."""
    status.random += _MIXERS[0]
    bits = (status.random ^ (status.random >> np.uint64(30))) * _MIXERS[1]
    bits = (bits ^ (bits >> np.uint64(27))) * _MIXERS[0]
    return int(np.intp((bits >> np.uint64(32)) * np.uint64(bound) >> np.uint64(32)))


@inlined
def _accepts(status: Array, cost: float) -> bool:
    """Apply the Metropolis rule."""
    if cost > _HOPELESS * status.temperature:
        return False
    return cost <= 0 or _randrange(status, 1 << 30) < np.exp(-cost / status.temperature) * (1 << 30)


@inlined
def _any_member(status: Array, members: Array, session: Array) -> int:
    return int(members[session.first_slot + _randrange(status, session.units + 0)] + 0)


@inlined
def _move(units: Array, unit: int, partner: int, source: int, target: int) -> Move:
    return Move(unit, partner, source, target, np.intp(units[partner].size) - units[unit].size)


@compiled
def fill_cells(chain: Chain) -> None:
    """Compute the sums of sparse features afresh, which also frees hashed cells that fell to 0."""
    for cell in range(len(chain.cells)):
        chain.cells[cell] = 0
    for slot in range(len(chain.keys)):
        chain.keys[slot] = -1
    chain.status[0].hashed = 0
    for index in range(len(chain.terms)):
        term = chain.terms[index]
        if term.kind == OVERLAP:
            count_overlaps(chain, index)
        for number in range(len(chain.positions) if term.width and term.kind != OFF else 0):
            session, row, square = chain.sessions[number], chain.scopes[index, number], 0.0
            for slot in range(session.first_slot, session.first_slot + session.units):
                unit = chain.members[slot]
                entries = chain.entries[chain.starts[index, unit] : chain.starts[index, unit + 1]]
                square += dot(chain.cells, chain.keys, term, row, entries)
                chain.status[0].hashed += add_entries(
                    chain.cells, chain.keys, term, row, entries, 1.0
                )
                square += dot(chain.cells, chain.keys, term, row, entries)
            if index < FIRST_CONSTRAINT:
                chain.moments[number, index].square = square


@inlined
def _constraint_change(chain: Chain, index: int, move: Move, commit: bool) -> float:
    if chain.terms[index].kind == COPIES_APART:
        return apart_change(chain, index, move, commit)
    if chain.terms[index].kind == OVERLAP:
        return overlap_change(chain, index, move, commit)
    return penalty_change(chain, index, move, commit)


@inlined
def _change(chain: Chain, index: int, move: Move, commit: bool) -> float:
    if index == INTRA:
        return intra_change(chain, move, commit)
    if index == INTER:
        return inter_change(chain, move, commit)
    return _constraint_change(chain, index, move, commit)


@inlined
def _apply(chain: Chain, move: Move) -> None:
    status, nobody = chain.status[0], len(chain.units) - 1
    if 2 * status.hashed > len(chain.keys):
        fill_cells(chain)
    for index in range(len(chain.terms)):
        if chain.terms[index].kind != OFF:
            chain.terms[index].total += _change(chain, index, move, True)

    sides = (
        (move.source, move.unit, move.partner, chain.units[move.unit].slot + 0, move.growth),
        (move.target, move.partner, move.unit, chain.units[move.partner].slot + 0, -move.growth),
    )
    for number, leaving, coming, slot, growth in sides:
        session = chain.sessions[number]
        chain.units[coming].session = number
        if not session.share:
            continue
        if leaving == nobody:
            slot = session.first_slot + np.intp(session.units)
            session.units += 1
        elif coming == nobody:
            session.units -= 1
            coming = chain.members[session.first_slot + session.units] + 0
            if coming == leaving:
                coming = nobody
        chain.members[slot], chain.units[coming].slot = coming, slot
        session.count += growth
        session.share = 1 / session.count

    if status.journaled >= 0:
        entry = chain.journal[status.journaled]
        entry.unit, entry.partner = move.unit, move.partner
        entry.source, entry.target = move.source, move.target
        status.journaled += 1


@compiled
def _apply_rarely(chain: Chain, move: Move) -> None:
    """Apply a move without yet another inlined copy of the code."""
    _apply(chain, move)


@inlined
def _is_record(terms: Array, status: Array) -> bool:
    if terms[status.main].total >= status.record:
        return False
    for index in range(len(terms)):  # noqa: SIM110 - numba has no generators
        if terms[index].total > terms[index].limit:
            return False
    return True


@compiled
def keep_record(chain: Chain) -> None:
    """Copy the solution if it is the best so far within the limits."""
    status = chain.status[0]
    if _is_record(chain.terms, status):
        status.record = chain.terms[status.main].total
        status.record_work += len(chain.members) // _SLOTS_PER_MOVE + len(chain.positions) // 8
        for slot in range(len(chain.members)):
            chain.best_members[slot] = chain.members[slot]
        for number in range(len(chain.positions)):
            chain.best_sessions[number, 0] = chain.sessions[number].position
            chain.best_sessions[number, 1] = chain.sessions[number].units


@inlined
def _is_worth_keeping(terms: Array, status: Array) -> bool:
    """In a large problem nearly every move is a record, so copying gets a share of the work."""
    return 8 * status.record_work <= status.work and _is_record(terms, status)


@inlined
def _propose(chain: Chain, move_type: Array, unit: int) -> Move:
    """Return a move with a partner near in a ranking. An impossible one has `target == source`."""
    status, units, sessions = chain.status[0], chain.units, chain.sessions
    source, nobody, reference = units[unit].session + 0, len(units) - 1, unit
    if move_type.kind == SWAP_LIKE_A_MATE:
        reference = _any_member(status, chain.members, sessions[source])
    elif move_type.kind == SWAP_LIKE_A_NEIGHBOUR:
        beside = sessions[source].position + 2 * _randrange(status, 2) - 1
        beside = min(max(beside, 0), len(chain.positions) - 1)
        reference = _any_member(status, chain.members, sessions[chain.positions[beside].session])
    jump = _randrange(status, 2 * move_type.reach) - move_type.reach
    rank = chain.ranks[move_type.ranking, reference] + jump + (jump >= 0)
    rank += nobody * ((rank < 0) - (rank >= nobody))
    partner = chain.ranked[move_type.ranking, rank] + 0
    target = units[partner].session + 0

    is_possible = True
    if move_type.kind >= SEND:
        giver, taker = (target, source) if move_type.kind == FETCH else (source, target)
        unit, partner = (nobody, partner) if move_type.kind == FETCH else (unit, nobody)
        is_possible = sessions[giver].units > 1 and sessions[taker].units < sessions[taker].slots
    if not is_possible or units[unit].is_pinned or units[partner].is_pinned:
        target = source
    return _move(units, unit, partner, source, target)


@compiled
def move_units(chain: Chain, tries: int) -> None:
    """Try moves of the units of the sessions in focus, or else of any."""
    status, terms, pool = chain.status[0], chain.terms, len(chain.positions)
    for _ in range(tries):
        status.work += 1
        if status.sweeps and not status.in_focus:
            unit = status.sweep + 0
            status.sweep = unit + 1 if unit + 2 < len(chain.units) else 0
            if chain.units[unit].session == pool:
                continue
        else:
            number = _randrange(status, status.in_focus + 0 if status.in_focus else pool)
            session = chain.sessions[chain.focus[number] if status.in_focus else number]
            unit = _any_member(status, chain.members, session)
        move_type = chain.move_types[chain.lottery[_randrange(status, len(chain.lottery))]]
        move_type.tried += 1
        move = _propose(chain, move_type, unit)
        if move.source == move.target:
            continue

        cost = 0.0
        if terms[INTRA].kind != OFF:
            cost += terms[INTRA].price * intra_change(chain, move, False)
        if terms[INTER].kind != OFF:
            cost += terms[INTER].price * inter_change(chain, move, False)
        # If the main term is a constraint it goes first, since it most often decides.
        index = max(status.main, FIRST_CONSTRAINT) - 1
        for _ in range(FIRST_CONSTRAINT, len(terms)):
            index = index + 1 if index + 1 < len(terms) else FIRST_CONSTRAINT
            term = terms[index]
            # Where nothing is broken, a constraint can only add to the cost.
            if term.kind != OFF and (cost <= _HOPELESS * status.temperature or term.total > 1e-5):
                cost += term.price * _constraint_change(chain, index, move, False)
        if _accepts(status, cost):
            if status.journaled == len(chain.journal):
                return
            move_type.gain += min(abs(cost) / status.temperature, 4)
            _apply(chain, move)
            if _is_worth_keeping(terms, status):
                keep_record(chain)


@compiled
def move_sessions(chain: Chain, tries: int) -> None:
    """Try to exchange two sessions, or to reverse the stretch from one to the other."""
    status, term, positions = chain.status[0], chain.terms[INTER], chain.positions
    for _ in range(tries):
        one, other = _randrange(status, len(positions)), _randrange(status, len(positions))
        first, last = min(one, other), max(one, other)
        if first == last or positions[first].position_class != positions[last].position_class:
            continue
        a, b = positions[first].session + 0, positions[last].session + 0
        reverses = term.kind != CURVE and (last == first + 1 or _randrange(status, 2) == 0)
        # For each join that changes: its index, and the sessions that it would link.
        joins = (
            (first - 1, positions[first - 1].session + 0, b),
            (last, a, positions[(last + 1) % len(positions)].session + 0),
            (first, b, positions[first + 1].session + 0),
            (last - 1, positions[last - 1].session + 0, a),
        )
        changed, change = 0 if term.kind == CURVE else 2 if reverses else 4, 0.0
        for index in range(changed):
            join, left, right = joins[index]
            chain.new_steps[index] = 0
            if positions[join].is_joined:
                chain.new_steps[index] = distance(chain, left, right)
                change += term.sign * (chain.new_steps[index] - positions[join].step)
        if term.kind == CURVE:
            gap = chain.moments[a, INTER].value * chain.sessions[a].share
            gap -= chain.moments[b, INTER].value * chain.sessions[b].share
            change = 2 * gap * (positions[first].target - positions[last].target)
        if _accepts(status, term.price * change) and _reorder(
            positions, chain.sessions, first, last, reverses
        ):
            for index in range(changed):
                positions[joins[index][0]].step = chain.new_steps[index]
            term.total += change
            if _is_worth_keeping(chain.terms, status):
                keep_record(chain)


@inlined
def _reorder(positions: Array, sessions: Array, first: int, last: int, reverses: bool) -> bool:
    """Exchange two sessions or reverse a stretch, unless a session would leave its class."""
    pairs = (last - first + 1) // 2 if reverses else 1
    for inward in range(pairs):
        if positions[first + inward].position_class != positions[last - inward].position_class:
            return False
    for inward in range(pairs):
        left, right = positions[first + inward], positions[last - inward]
        left.session, right.session = right.session, left.session
        sessions[left.session].position = first + inward
        sessions[right.session].position = last - inward
        if reverses:
            inner = positions[last - inward - 1]
            left.step, inner.step = inner.step, left.step
    return True


@inlined
def _cost(terms: Array) -> float:
    cost = 0.0
    for index in range(len(terms)):
        cost += terms[index].price * terms[index].total
    return cost


@compiled
def reseat(chain: Chain) -> None:
    """Replace a session by a run of similar units, repair the others, and keep or undo it all.

    No path of single moves leads there, since a half-replaced session is far from similar.
    """
    status, units, pool = chain.status[0], chain.units, len(chain.positions)
    number = _randrange(status, pool)
    session, before = chain.sessions[number], _cost(chain.terms)
    status.work += 1
    if not session.seats:
        return
    ranking, first = divmod(
        chain.seats[session.first_seat + _randrange(status, session.seats + 0)], len(units) - 1
    )
    end, slot = min(first + session.units, len(units) - 1), session.first_slot + 0
    chain.focus[0], status.in_focus, status.journaled = number, 1, 0
    upset = session.units + 0
    for rank in range(first, end):
        partner = chain.ranked[ranking, rank] + 0
        target = units[partner].session + 0
        if target == number or units[partner].is_pinned:
            continue
        while first <= chain.ranks[ranking, chain.members[slot]] < end:
            slot += 1
        _apply_rarely(chain, _move(units, chain.members[slot] + 0, partner, number, target))
        if target != pool and chain.focus[status.in_focus - 1] != target and status.in_focus < pool:
            chain.focus[status.in_focus] = target
            status.in_focus += 1
            upset += chain.sessions[target].units
    move_units(chain, _TRIES_AFTER_RESEATING * min(upset, 3 * session.units))

    journaled, status.journaled, status.in_focus = status.journaled, -1, 0
    status.work += 4 * journaled
    if _accepts(status, _cost(chain.terms) - before):
        keep_record(chain)
        return
    for index in range(journaled - 1, -1, -1):
        entry = chain.journal[index]
        undo = _move(units, entry.partner + 0, entry.unit + 0, entry.source + 0, entry.target + 0)
        _apply_rarely(chain, undo)
