"""Simulated annealing of one term, with prices that keep the others within their limits."""

from seqdiv_gui.engine.constraints import LEAST_PENALTY
from seqdiv_gui.engine.search.kernel import inlined
from seqdiv_gui.engine.search.kernel.moves import (
    fill_cells,
    keep_record,
    move_sessions,
    move_units,
    reseat,
)
from seqdiv_gui.engine.search.kernel.objectives import distance, rescore
from seqdiv_gui.engine.search.state import (
    FIRST_CONSTRAINT,
    INTER,
    OFF,
    SORTED_STEPS,
    STEPS,
    Array,
    Chain,
    Schedule,
)

_PRICE_STEP, _HIGHEST_PRICE = 1.15, 1e12
_ROUNDS_AHEAD = 5  # a score follows its price slowly, and would swing far beyond its limit
_SHARE_OF_EVEN_TICKETS = 0.2
_MOVES_BETWEEN_LOTTERIES = 8192
_MOVES_FOR_A_BROKEN_SESSION = 200


def anneal(chain: Chain, schedule: Schedule, stop: Array) -> None:
    """Run the schedule, or as much of it as is done before `stop[0]` is set."""
    status, terms = chain.status[0], chain.terms
    fill_cells(chain)
    for join in range(len(chain.positions) - 1 if terms[INTER].kind == STEPS else 0):
        first, second = chain.positions[join].session + 0, chain.positions[join + 1].session + 0
        chain.positions[join].step = distance(chain, first, second)
    rescore(chain)
    keep_record(chain)
    for index in range(len(terms)):
        terms[index].earlier = terms[index].total

    cooling, next_lottery = schedule.last_heat / schedule.first_heat, 0
    reseating = 0
    work = schedule.rounds * schedule.moves
    while status.work < work and status.record > schedule.enough and not stop[0]:
        if status.work >= next_lottery:
            next_lottery = status.work + _MOVES_BETWEEN_LOTTERIES
            _fill_lottery(chain.move_types, chain.lottery)
        rescore(chain)
        size = abs(terms[status.main].total - schedule.floor)
        _steer_prices(terms, status.main, schedule.least_price)
        broken = _focus_on_broken(chain.sessions, chain.focus)
        heat = schedule.first_heat * cooling ** (status.work / work)
        if status.main >= FIRST_CONSTRAINT:
            heat /= max(broken, 1)
        status.temperature = max(heat * size, 1e-300)

        focused = min(schedule.moves // 2, _MOVES_FOR_A_BROKEN_SESSION * broken)
        status.in_focus = broken
        move_units(chain, focused)
        status.in_focus = 0
        move_units(chain, schedule.moves - focused)
        if terms[INTER].kind != SORTED_STEPS:
            move_sessions(chain, schedule.reorderings)
        while len(chain.seats) and reseating < schedule.reseating * status.work:
            reseating -= status.work
            reseat(chain)
            reseating += status.work
    keep_record(chain)


@inlined
def _steer_prices(terms: Array, main: int, least: float) -> None:
    """Raise the price of each term that is heading beyond its limit, and lower the others."""
    for index in range(len(terms)):
        term = terms[index]
        if index != main and term.kind != OFF:
            term.trend += 0.2 * (term.total - term.earlier - term.trend)
            term.earlier = term.total
            expected = term.total + _ROUNDS_AHEAD * term.trend * (index < FIRST_CONSTRAINT)
            price = term.price * (_PRICE_STEP if expected > term.limit else 1 / _PRICE_STEP)
            term.price = min(max(price, least), _HIGHEST_PRICE)


@inlined
def _focus_on_broken(sessions: Array, focus: Array) -> int:
    """List the sessions that break a constraint, and return their number."""
    broken = 0
    for number in range(len(sessions) - 1):
        if sessions[number].penalty > LEAST_PENALTY / 2:
            focus[broken] = number
            broken += 1
    return broken


@inlined
def _fill_lottery(move_types: Array, lottery: Array) -> None:
    """Give each type of move tickets in proportion to its recent gains, plus an even share."""
    total = 1e-300
    for move_type in move_types:
        total += move_type.gain / (move_type.tried + 20)
    even = _SHARE_OF_EVEN_TICKETS if total > 1e-200 else 1.0
    given, due = 0, 0.5
    for index in range(len(move_types)):
        move_type = move_types[index]
        earned = move_type.gain / (move_type.tried + 20) / total
        due += len(lottery) * (even / len(move_types) + (1 - even) * earned)
        while given < min(int(due), len(lottery)):
            lottery[given] = index
            given += 1
        move_type.tried *= 0.9
        move_type.gain *= 0.9
