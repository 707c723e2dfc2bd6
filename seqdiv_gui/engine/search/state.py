"""The arrays that the kernel works on. They hold numbers only, and mean nothing of music or tasks.

A *unit* is what moves as one: an item, a copy of one, or a group. A *term* is a score or a
constraint. The session after the last is the pool of unused units, and the unit after the last is
a dummy called `nobody`, so that every move is an exchange of two units.

A *slot* is an entry of `members`, and a *position* is a session's place in the sequence. A *seat*
is a run of similar units that could replace a whole session, which is called *reseating*.
"""

from typing import Any, NamedTuple

import numpy as np

Array = Any
"""A numpy array. Compiled code reads the fields of its records as attributes."""

INTRA, INTER, FIRST_CONSTRAINT = range(3)
"""The indexes of the terms."""

OFF, SPREAD, STEPS, SORTED_STEPS, CURVE, BOUNDS, COPIES_APART, OVERLAP = range(8)
"""The kinds of term. `SORTED_STEPS` keeps the sessions in the order of their means. The last two
are constraints on copies, which look at where a unit's other copies are."""

SWAP_ALIKE, SWAP_LIKE_A_MATE, SWAP_LIKE_A_NEIGHBOUR, SEND, FETCH = range(5)
"""The kinds of move. The first three differ in what the partner resembles: the unit itself, another
in its session, or one in the next session. The last two move one unit only."""


def _record(**fields: type) -> np.dtype[np.void]:
    return np.dtype(list(fields.items()), align=True)


# Unsigned indexes spare the compiled code a test for negative ones. The kernel writes `index + 0`
# where it needs a signed integer.
_Index = np.uint32

UNIT = _record(
    session=_Index,
    slot=_Index,
    size=_Index,
    next_copy=_Index,  # the copies of a unit form a ring
    is_pinned=bool,
)
POINT = _record(
    value=float,  # the sum of the unit's items, if the feature is one number
    norms=float,  # the sum of their squared lengths
)
ENTRY = _record(column=_Index, weight=float)
SESSION = _record(
    count=int,  # of items
    share=float,  # 1 / count, and 0 for the pool
    position=_Index,
    first_slot=_Index,
    units=_Index,
    slots=_Index,
    first_seat=_Index,
    seats=_Index,
    penalty=float,  # under the constraints on single sessions
)
MOMENT = _record(
    value=float,  # the sums of its units' points
    norms=float,
    square=float,  # the squared length of its summed features
)
POSITION = _record(
    session=_Index,
    is_joined=bool,  # to the next position
    position_class=int,  # sessions may change places only between positions that agree in this
    step=float,  # the squared distance from its session's mean to the next one's
    target=float,  # the curve's value here, or with SORTED_STEPS the session's mean
)
TERM = _record(
    kind=int,
    sign=float,  # which makes less better
    width=int,  # the columns of its features, or 0 for a score on one number
    first_cell=int,
    first_bound=int,
    bounds_stride=int,  # from one session's bounds to the next one's
    per_item=bool,
    counts_labels=bool,
    is_per_session=bool,
    total=float,
    limit=float,
    price=float,  # of a unit of `total`, in units of the term that is being minimised
    earlier=float,  # `total` a round ago
    trend=float,  # the smoothed change of `total` in a round
)
BOUND = _record(low=float, high=float)
MOVE_TYPE = _record(kind=_Index, ranking=_Index, reach=_Index, tried=float, gain=float)
JOURNAL_ENTRY = _record(unit=_Index, partner=_Index, source=_Index, target=_Index)
STATUS = _record(
    random=np.uint64,
    main=int,  # the term to minimise, while the others stay within their limits
    record=float,  # its least total so far within those limits
    temperature=float,
    work=int,  # done so far, in moves
    record_work=int,  # the work that has gone into keeping records
    sweeps=bool,  # whether the units take turns, which suits the cache if few are unused
    sweep=_Index,  # the unit whose turn is next
    in_focus=_Index,  # the number of sessions in `focus`
    journaled=int,  # -1 while no journal is kept
    hashed=int,  # the cells in use beyond those that are addressed directly
)


class Chain(NamedTuple):
    """One run of the search: the problem, and the solution that it is changing."""

    # What all chains share.
    points: Array
    """By unit and score."""
    starts: Array
    """By term and unit: where its sparse features begin in `entries`, which ascend by column."""
    entries: Array
    scopes: Array
    """By term and session: the row of sums that it adds to, or -1."""
    bounds: Array
    ranked: Array
    """By ranking: the units in an order in which neighbours are alike."""
    ranks: Array
    """By ranking and unit: its index in `ranked`."""
    seats: Array
    """Runs of `ranked` that would make good sessions: their ranking and first rank."""

    # The solution and its sums.
    units: Array
    members: Array
    """The sessions' units, each session in a stretch of slots."""
    sessions: Array
    moments: Array
    """By session and score."""
    positions: Array
    cells: Array
    """The sums of sparse features. The last `len(keys)` are a hash table, for very wide terms."""
    keys: Array
    terms: Array

    # The search's memory.
    status: Array
    move_types: Array
    lottery: Array
    """Indexes of `move_types`, each as often as it should be tried."""
    focus: Array
    """The sessions on which moves are concentrated for the moment."""
    journal: Array
    """The moves made during a reseating, so that it can be undone."""
    difference: Array
    """The sparse features of one unit less those of another."""
    new_steps: Array
    best_members: Array
    best_sessions: Array
    """By session: its position and its number of units."""


class Schedule(NamedTuple):
    """How a chain cools. The temperature is `heat × (the main total − floor)`."""

    rounds: int = 0
    moves: int = 1
    """In each round."""
    first_heat: float = 1.0
    last_heat: float = 1.0
    floor: float = 0.0
    enough: float = 0.0
    """A main total at which to stop."""
    reorderings: int = 0
    """The tries in each round to change the order of the sessions."""
    reseating: float = 0.0
    """The share of the work that goes into replacing whole sessions."""
    least_price: float = 1e-12
    """The lowest price of a term with a limit. A high one forbids making that term worse."""


class Move(NamedTuple):
    """`unit` goes from `source` to `target`, and `partner` the other way."""

    unit: int
    partner: int
    source: int
    target: int
    growth: int
    """The number of items that `source` gains."""
