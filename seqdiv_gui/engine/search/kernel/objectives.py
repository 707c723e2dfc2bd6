"""What a move does to Intra and to Inter, found from the sums of the sessions that it touches.

With `commit`, each function also updates the sums that it keeps. Counts are updated afterwards.
"""

from seqdiv_gui.engine.search.kernel import inlined
from seqdiv_gui.engine.search.kernel.sums import add_entries, dot, subtract
from seqdiv_gui.engine.search.state import (
    CURVE,
    INTER,
    INTRA,
    SORTED_STEPS,
    Array,
    Chain,
    Move,
)


@inlined
def _share_after(session: Array, growth: int) -> float:
    return 1 / (session.count + growth) if growth and session.share else float(session.share)


@inlined
def _gain(chain: Chain, score: int, move: Move) -> tuple[float, int, float]:
    """Return the change in the source's summed features as `value, size, square`.

    For one number it is `value`, and for sparse features the first `size` entries of
    `chain.difference`. `square` is its squared length.
    """
    if not chain.terms[score].width:
        value = chain.points[move.partner, score].value - chain.points[move.unit, score].value
        return value, 0, value * value
    size, square = subtract(chain.entries, chain.starts[score], move, chain.difference), 0.0
    for index in range(size):
        square += chain.difference[index].weight ** 2
    return 0.0, size, square


@inlined
def _along(chain: Chain, score: int, session: int, value: float, size: int) -> float:
    """Return the dot product of a session's summed features with a `_gain`."""
    sparse = dot(chain.cells, chain.keys, chain.terms[score], session, chain.difference[:size])
    return float(chain.moments[session, score].value * value + sparse)


@inlined
def _commit(chain: Chain, score: int, move: Move) -> None:
    value, size, square = _gain(chain, score, move)
    norms = chain.points[move.partner, score].norms - chain.points[move.unit, score].norms
    for session, sign in ((move.source, 1.0), (move.target, -1.0)):
        if chain.sessions[session].share:
            moment = chain.moments[session, score]
            moment.square += 2 * sign * _along(chain, score, session, value, size) + square
            moment.value += sign * value
            moment.norms += sign * norms
            chain.status[0].hashed += add_entries(
                chain.cells, chain.keys, chain.terms[score], session, chain.difference[:size], sign
            )


@inlined
def intra_change(chain: Chain, move: Move, commit: bool) -> float:
    """A session's Intra is its items' summed norms, less its `square` over its count."""
    value, size, square = _gain(chain, INTRA, move)
    change = 0.0
    for session, sign in ((move.source, 1), (move.target, -1)):
        share = _share_after(chain.sessions[session], sign * move.growth)
        change -= share * (2 * sign * _along(chain, INTRA, session, value, size) + square)
        change -= (share - chain.sessions[session].share) * chain.moments[session, INTRA].square
    if not chain.sessions[move.target].share:
        change += chain.points[move.partner, INTRA].norms - chain.points[move.unit, INTRA].norms
    if commit:
        _commit(chain, INTRA, move)
    return float(chain.terms[INTRA].sign * change)


@inlined
def inter_change(chain: Chain, move: Move, commit: bool) -> float:
    kind, change = chain.terms[INTER].kind, 0.0
    value, size, square = _gain(chain, INTER, move)
    for session, sign in ((move.source, 1), (move.target, -1)):
        before = chain.sessions[session]
        if not before.share:
            continue
        share, moment = _share_after(before, sign * move.growth), chain.moments[session, INTER]
        mean = (moment.value + sign * value) * share
        if kind == CURVE:
            gained = chain.points[move.partner, INTER].norms - chain.points[move.unit, INTER].norms
            change += (moment.norms + sign * gained) * share - moment.norms * before.share
            target = chain.positions[before.position].target
            change -= 2 * target * (mean - moment.value * before.share)
        elif kind == SORTED_STEPS:
            change += _resort(chain.positions, chain.sessions, before.position + 0, mean, commit)
        else:
            for join in (before.position - 1, before.position + 0):
                if not chain.positions[join].is_joined:  # the last position never is
                    continue
                first, second = chain.positions[join].session, chain.positions[join + 1].session
                if sign < 0 and (first == move.source or second == move.source):
                    continue  # counted already
                step = _step_after(chain, move, join, value, size, square)
                change += step - chain.positions[join].step
                if commit:
                    chain.positions[join].step = step
    if commit:
        _commit(chain, INTER, move)
    return float(chain.terms[INTER].sign * change)


@inlined
def _step_after(
    chain: Chain, move: Move, join: int, value: float, size: int, square: float
) -> float:
    """Return the squared distance between the means at a join, as it would be after the move."""
    a, b = chain.positions[join].session + 0, chain.positions[join + 1].session + 0
    sign_a = (a == move.source) - (a == move.target)
    sign_b = (b == move.source) - (b == move.target)
    old_a, old_b = chain.sessions[a], chain.sessions[b]
    share_a = _share_after(old_a, sign_a * move.growth)
    share_b = _share_after(old_b, sign_b * move.growth)
    sums_a, sums_b = chain.moments[a, INTER], chain.moments[b, INTER]
    if not chain.terms[INTER].width:
        gap = (sums_a.value + sign_a * value) * share_a - (sums_b.value + sign_b * value) * share_b
        return float(gap * gap)
    # The step between the old sums under the new counts, and then what the gain adds to it.
    step = chain.positions[join].step
    if move.growth:
        squares = sums_a.square * old_a.share**2 + sums_b.square * old_b.share**2
        products = (squares - step) * old_a.count * old_b.count * share_a * share_b
        step = sums_a.square * share_a**2 + sums_b.square * share_b**2 - products
    along = share_a * _along(chain, INTER, a, value, size)
    along -= share_b * _along(chain, INTER, b, value, size)
    weight = sign_a * share_a - sign_b * share_b
    return float(step + weight * (2 * along + weight * square))


@inlined
def _resort(positions: Array, sessions: Array, old: int, mean: float, commit: bool) -> float:
    """Return the change in Inter if a session takes the place that suits its new mean.

    Among many sessions one move carries a mean past several others. In a fixed order that would
    look costly, and the search would stall. Here a position's `target` is its session's mean.
    """
    above, size = 0, len(positions)
    while size > 1:  # a binary search without branches
        half = size >> 1
        above += half * (positions[above + half - 1].target < mean)
        size -= half
    above += positions[above].target < mean
    below = above - 1
    change = _insertion(positions, below - (below == old), mean, above + (above == old))
    change -= _insertion(positions, old - 1, positions[old].target, old + 1)
    if commit:
        session, new = positions[old].session, below if above > old else above
        onward = 1 if new > old else -1
        for place in range(old, new, onward):
            positions[place].session = positions[place + onward].session
            positions[place].target = positions[place + onward].target
            sessions[positions[place].session].position = place
        positions[new].session, positions[new].target = session, mean
        sessions[session].position = new
    return change


@inlined
def _insertion(positions: Array, below: int, mean: float, above: int) -> float:
    """Return what a mean adds to Inter between two positions, of which one may not exist."""
    if below < 0:
        return float((positions[above].target - mean) ** 2)
    if above >= len(positions):
        return float((mean - positions[below].target) ** 2)
    return float(-2 * (mean - positions[below].target) * (positions[above].target - mean))


@inlined
def distance(chain: Chain, a: int, b: int) -> float:
    """Return the squared distance between two sessions' means."""
    first, second, term = chain.sessions[a], chain.sessions[b], chain.terms[INTER]
    sums_a, sums_b = chain.moments[a, INTER], chain.moments[b, INTER]
    if not term.width:
        return float((sums_a.value * first.share - sums_b.value * second.share) ** 2)
    product = 0.0
    for slot in range(first.first_slot, first.first_slot + first.units):
        unit = chain.members[slot]
        entries = chain.entries[chain.starts[INTER, unit] : chain.starts[INTER, unit + 1]]
        product += dot(chain.cells, chain.keys, term, b, entries)
    squares = sums_a.square * first.share**2 + sums_b.square * second.share**2
    return float(squares - 2 * product * first.share * second.share)


@inlined
def rescore(chain: Chain) -> None:
    """Compute Intra and Inter afresh from the sums, which clears the rounding errors."""
    intra, inter, kind = 0.0, 0.0, chain.terms[INTER].kind
    for index in range(len(chain.positions)):
        position = chain.positions[index]
        share = chain.sessions[position.session].share
        within, between = (
            chain.moments[position.session, INTRA],
            chain.moments[position.session, INTER],
        )
        intra += within.norms - within.square * share
        if kind == CURVE:
            inter += (between.norms - 2 * position.target * between.value) * share
            inter += position.target**2
        elif position.is_joined and kind == SORTED_STEPS:
            inter += (chain.positions[index + 1].target - position.target) ** 2
        elif position.is_joined:
            inter += position.step
    chain.terms[INTRA].total = chain.terms[INTRA].sign * intra
    chain.terms[INTER].total = chain.terms[INTER].sign * inter
