"""Lays a problem out in the kernel's arrays, and turns solutions into chains and back."""

from itertools import product

import numpy as np

from seqdiv_gui.engine.constraints import LEAST_PENALTY, Constraint, Scope
from seqdiv_gui.engine.features import Numbers
from seqdiv_gui.engine.problem import Goal, Objective, Problem
from seqdiv_gui.engine.search import state
from seqdiv_gui.engine.search.neighbours import rankings
from seqdiv_gui.engine.search.state import FIRST_CONSTRAINT, INTER, INTRA, Array, Chain
from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.util.arrays import Floats, Ints, concatenated_ranges

_FEW_CELLS, _CELLS_PER_ENTRY = 500_000, 8
"""A term's sums are hashed if a plain table would have more cells than both of these allow."""
_COST_OF_HASHING = 13
_SESSIONS_TO_SORT = 12
_TICKETS = 1024
_PADDING, _MOST_BYTES_TO_PAD = 256, 1 << 16
_UNITS_IN_CACHE = 2000
_MOST_UNITS_IN_SEATS = 1_000_000

_Sparse = tuple[Ints, Ints, Floats, int]
"""A matrix with a row for each item: its entries' items, columns and weights, and its width."""


class Layout:
    """What all chains on one problem share."""

    def __init__(self, problem: Problem, random: np.random.Generator) -> None:
        self.problem, self._random = problem, random
        # Units are numbered along the first ranking, so that most partners are near in memory.
        ranked, self._rankings_by_intra = rankings(problem, random)
        self.count = len(ranked[0])
        number = np.empty(self.count, np.intp)
        number[ranked[0]] = np.arange(self.count)
        self.unit_of = number[problem.unit_of]
        self.ranked = np.array([number[order] for order in ranked], np.uint32)
        self._ranks = np.empty_like(self.ranked)
        for ranks, order in zip(self._ranks, self.ranked, strict=True):
            ranks[order] = np.arange(self.count)
        self._units = np.zeros(self.count + 1, state.UNIT)
        self._units["size"][:-1] = sizes = np.bincount(self.unit_of)
        self._units["is_pinned"][self.unit_of[list(problem.pins)]] = True
        originals = np.append(problem.original_of_unit[ranked[0]], -1)
        self._units["next_copy"], self._most_copies = _rings(originals)
        self._items = ranked[0] if problem.groups is None else np.argsort(self.unit_of, stable=True)
        self._first_item = np.cumsum(sizes) - sizes

        self._terms = np.zeros(FIRST_CONSTRAINT + len(problem.constraints), state.TERM)
        self._points = np.zeros((self.count + 1, 2), state.POINT)
        self._scopes = np.tile(np.arange(len(problem.lengths) + 1), (len(self._terms), 1))
        intra = self._add_objective(INTRA, problem.intra)
        inter = self._add_objective(INTER, problem.inter)
        self._lay_out_entries([intra, inter, *self._add_constraints()])
        self.seats = np.zeros(0, np.intp)
        self.seats_by_length: dict[int, tuple[int, int]] = {}

    def find_replacement_runs(self, solution: Solution, worst: float) -> None:
        """List the runs of ranked units, as long as these sessions, with an Intra up to `worst`."""
        assert self.problem.intra
        units = np.unique(solution.session_of * self.count + self.unit_of[solution.items])
        lengths = np.unique(np.bincount(units // self.count))
        ranked = self.ranked[: self._rankings_by_intra].ravel().astype(np.intp)
        stride = 1 + len(ranked) * int(lengths.sum()) // _MOST_UNITS_IN_SEATS
        found, self.seats_by_length = [np.zeros(0, np.intp)], {}
        for length in lengths.tolist():
            starts = np.arange(0, len(ranked), stride)
            starts = starts[starts % self.count <= self.count - length]
            runs = ranked[np.add.outer(starts, np.arange(length))]
            runs = Solution(self.items_of(runs.ravel()), self._sizes(runs).sum(axis=1))
            starts = starts[self.problem.intra.points.spreads(runs) <= worst * (1 + 1e-9)]
            self.seats_by_length[length] = sum(map(len, found)), len(starts)
            found.append(starts)
        self.seats = np.concatenate(found)

    def look_ups(self, term: int) -> float:
        """Return how many sums a move reads for one unit. A hashed one counts as several."""
        entries = float(self._entry_counts[term]) / self.count
        is_hashed = self._terms["first_cell"][term] >= self._direct_cells
        return entries * (_COST_OF_HASHING if is_hashed else 1)

    def items_of(self, units: Ints) -> Ints:
        """Return the items of these units, concatenated."""
        if self.problem.groups is None:
            return self._items[units]
        return self._items[concatenated_ranges(self._first_item[units], self._sizes(units))]

    def chain(self, solution: Solution, limits: dict[int, float], main: int) -> Chain:
        """Return a chain that starts here. It minimises `main`, and keeps other terms' `limits`."""
        problem, k = self.problem, len(solution)
        terms = self._terms.copy()
        terms["kind"][[t for t in range(len(terms)) if t != main and t not in limits]] = state.OFF
        terms["limit"] = [limits.get(term, np.inf) for term in range(len(terms))]
        terms["limit"][FIRST_CONSTRAINT:] += LEAST_PENALTY / 2
        placed, session_of = self.unit_of[solution.items], solution.session_of
        if problem.groups is not None:
            firsts = np.sort(np.unique(placed, return_index=True)[1])
            placed, session_of = placed[firsts], session_of[firsts]

        sessions = self._sessions(np.bincount(session_of), solution.lengths)
        slots = concatenated_ranges(*(sessions[f][:k].astype(int) for f in ("first_slot", "units")))
        units, members = self._units.copy(), np.zeros(sessions["slots"][:k].sum(), np.uint32)
        units["session"] = k
        units["session"][placed], units["slot"][placed], members[slots] = session_of, slots, placed
        moments = np.zeros((k + 1, 2), state.MOMENT)
        points, firsts = self._points[placed], np.flatnonzero(np.diff(session_of, prepend=-1))
        for field in ("value", "norms"):
            moments[field][:k] = np.add.reduceat(points[field], firsts)
        moments["square"] = moments["value"] ** 2

        for term, constraint in enumerate(problem.constraints, FIRST_CONSTRAINT):
            if terms["kind"][term] != state.OFF:
                penalties = problem.penalties(constraint, solution)
                terms["total"][term] = penalties.sum()
                sessions["penalty"][:k] += penalties if terms["is_per_session"][term] else 0

        positions = self._positions(terms["kind"][INTER], moments[:k, INTER], solution.lengths)
        sessions["position"][positions["session"]] = np.arange(k)
        status = np.zeros(1, state.STATUS)
        status["random"], status["main"] = self._random.integers(2**63), main
        status["record"], status["journaled"] = np.inf, -1
        status["sweeps"] = 2 * len(placed) > self.count > _UNITS_IN_CACHE
        chain = Chain(
            points=self._points,
            starts=self._starts,
            entries=self._entries,
            scopes=self._scopes,
            bounds=self._bounds,
            ranked=self.ranked,
            ranks=self._ranks,
            seats=self.seats,
            units=units,
            members=members,
            sessions=sessions,
            moments=moments,
            positions=positions,
            cells=np.empty(self._direct_cells + self._hashed_cells),
            keys=np.empty(self._hashed_cells, np.intp),
            terms=terms,
            status=status,
            move_types=self._move_types(),
            lottery=np.zeros(_TICKETS, np.uint16),
            focus=np.zeros(k, np.uint32),
            journal=np.zeros(8 * int(sessions["slots"][:k].max()), state.JOURNAL_ENTRY),
            difference=np.zeros(2 * max(self._most_entries, self._most_copies) + 1, state.ENTRY),
            new_steps=np.zeros(4),
            best_members=np.zeros_like(members),
            best_sessions=np.zeros((k, 2), np.intp),
        )
        return Chain(*map(_padded, chain))

    def current(self, chain: Chain) -> Solution:
        sessions = chain.sessions[:-1]
        return self._solution(chain, chain.members, sessions["position"], sessions["units"])

    def best(self, chain: Chain) -> Solution:
        """Return the solution with which the chain set its record, if it has one."""
        return self._solution(chain, chain.best_members, *chain.best_sessions.T)

    def _solution(self, chain: Chain, members: Array, positions: Array, counts: Array) -> Solution:
        order = np.argsort(positions)
        starts, counts = (a[order].astype(int) for a in (chain.sessions["first_slot"], counts))
        units = Solution(members[concatenated_ranges(starts, counts)].astype(int), counts)
        if self.problem.groups is not None:
            counts = np.add.reduceat(self._sizes(units.items), units.starts)
        return Solution(self.items_of(units.items), counts)

    def _sizes(self, units: Ints) -> Ints:
        return np.asarray(self._units["size"][units], np.intp)

    def _add_objective(self, index: int, objective: Objective | None) -> _Sparse | None:
        """Fill in a score's term and points. Return its sparse features, if it has any."""
        if objective is None:
            return None
        term, points = self._terms[index], objective.points
        term["kind"] = state.SPREAD if index == INTRA else self._kind_of_inter(objective)
        term["sign"] = objective.goal.sign
        if isinstance(points, Numbers):
            self._points["value"][:-1, index] = np.bincount(self.unit_of, points.values)
            self._points["norms"][:-1, index] = np.bincount(self.unit_of, points.values**2)
            return None
        items, columns, weights = points.entries()
        self._points["norms"][:-1, index] = np.bincount(self.unit_of[items], weights**2, self.count)
        used, columns = np.unique(columns, return_inverse=True)
        return items, columns, weights, max(len(used), 1)

    def _kind_of_inter(self, inter: Objective) -> int:
        problem = self.problem
        smooth = inter.goal is Goal.MIN and isinstance(inter.points, Numbers)
        many = len(problem.lengths) >= _SESSIONS_TO_SORT and not problem.classes.any()
        if inter.curve:
            return state.CURVE
        return state.SORTED_STEPS if smooth and many else state.STEPS

    def _add_constraints(self) -> list[_Sparse | None]:
        """Fill in the constraints' terms, bounds and scopes, and return their sparse weights."""
        constraints, first_bound = self.problem.constraints, 0
        self._bounds = np.zeros(sum(c.low.size for c in constraints), state.BOUND)
        matrices: list[_Sparse | None] = []
        for index, constraint in enumerate(constraints, FIRST_CONSTRAINT):
            term, bounds = self._terms[index], self._bounds[first_bound:][: constraint.low.size]
            bounds["low"], bounds["high"] = constraint.low.ravel(), constraint.high.ravel()
            term["kind"], term["first_bound"] = self._kind_of_constraint(constraint), first_bound
            term["bounds_stride"] = constraint.width * (len(constraint.low) > 1)
            term["per_item"], term["counts_labels"] = constraint.per_item, constraint.counts_labels
            term["is_per_session"] = constraint.scope in (Scope.SESSION, Scope.PAIR)
            self._scopes[index] = np.append(self.problem.scopes(constraint.scope), -1)
            first_bound += len(bounds)
            matrix = constraint.item_of, constraint.columns, constraint.weights, constraint.width
            matrices.append(matrix if term["kind"] == state.BOUNDS else None)
        return matrices

    def _kind_of_constraint(self, constraint: Constraint) -> int:
        if constraint.scope is Scope.PAIR:
            return state.OVERLAP
        # As plain bounds it would hold too, but with a hashed cell for every item.
        originals = self.problem.originals
        parts_copies = originals is not None and np.array_equal(constraint.columns, originals)
        is_one_each = (constraint.high == 1).all() and not constraint.per_item
        return state.COPIES_APART if parts_copies and is_one_each else state.BOUNDS

    def _lay_out_entries(self, matrices: list[_Sparse | None]) -> None:
        """Sum each term's entries by unit, and give its sums their cells."""
        self._starts = np.zeros((len(matrices), self.count + 2), np.uint32)
        parts, written = [np.zeros(0, state.ENTRY)], 0
        for index, matrix in enumerate(matrices):
            if matrix:
                items, columns, weights, width = matrix
                keys, which = np.unique(self.unit_of[items] * width + columns, return_inverse=True)
                parts.append(np.zeros(len(keys), state.ENTRY))
                parts[-1]["column"], parts[-1]["weight"] = keys % width, np.bincount(which, weights)
                self._starts[index, 1:] = np.bincount(keys // width, minlength=self.count + 1)
                self._starts[index] = written + np.cumsum(self._starts[index])
                self._terms["width"][index], written = width, written + len(keys)
        self._entries = np.concatenate(parts, dtype=state.ENTRY)
        self._most_entries = int(np.diff(self._starts).max())

        self._entry_counts = entries = (self._starts[:, -1] - self._starts[:, 0]).astype(int)
        overlaps = self._terms["kind"] == state.OVERLAP  # with a sum for each pair of sessions
        self._terms["width"][overlaps] = len(self.problem.lengths)
        entries[overlaps] = self.count * self._most_copies // 2
        cells = self._terms["width"] * (self._scopes.max(axis=1) + 1)
        is_hashed = cells > np.maximum(_FEW_CELLS, _CELLS_PER_ENTRY * entries)
        order = np.argsort(is_hashed, stable=True)
        self._terms["first_cell"][order] = np.cumsum(cells[order]) - cells[order]
        self._direct_cells = int(cells[~is_hashed].sum())
        # The hash table is rebuilt when half full, and no move can fill the other half.
        needed = 4 * int(entries[is_hashed].sum())
        self._hashed_cells = needed and 1 << needed.bit_length()

    def _sessions(self, units: Ints, counts: Ints) -> Array:
        sessions = np.zeros(len(units) + 1, state.SESSION)
        slots = 2 * units + 8 if self.problem.free_counts else units
        placed = sessions[:-1]
        placed["count"], placed["share"], placed["units"] = counts, 1 / counts, units
        placed["slots"], placed["first_slot"] = slots, np.cumsum(slots) - slots
        sessions["units"][-1], sessions["slots"][-1] = 2, 3  # the pool can always give and take
        if self.seats_by_length:
            others = self.seats_by_length[min(self.seats_by_length)]
            seats = [self.seats_by_length.get(length, others) for length in units.tolist()]
            placed["first_seat"], placed["seats"] = np.transpose(seats)
            placed["seats"][list(self.problem.pins.values())] = 0
        return sessions

    def _positions(self, kind: int, moments: Array, counts: Ints) -> Array:
        problem, positions = self.problem, np.zeros(len(counts), state.POSITION)
        positions["session"], positions["position_class"] = np.arange(len(counts)), problem.classes
        positions["is_joined"][:-1] = problem.joins
        if problem.curve:
            positions["target"] = problem.curve.targets(problem.worker_of)
        elif kind == state.SORTED_STEPS:
            means = moments["value"] / counts
            positions["session"], positions["target"] = np.argsort(means), np.sort(means)
        return positions

    def _move_types(self) -> Array:
        """List each kind of move for each ranking, at distances that grow fourfold."""
        problem, farthest = self.problem, max(self.count // 2, 1)
        kinds = [state.SWAP_ALIKE, state.SWAP_LIKE_A_MATE]
        kinds += [state.SWAP_LIKE_A_NEIGHBOUR] * (self._terms["width"][INTER] > 0).item()
        kinds += [state.SEND, state.FETCH] * problem.free_counts
        reaches = {min(4**n, farthest) for n in range(farthest.bit_length())}
        types = product(kinds, range(len(self.ranked)), sorted(reaches), [0], [0])
        return np.array(list(types), state.MOVE_TYPE)


def _rings(originals: Ints) -> tuple[Ints, int]:
    """Link each original's copies in a ring. Return each unit's next, and the largest ring size."""
    order = np.argsort(originals, stable=True)
    _, firsts, sizes = np.unique(originals[order], return_index=True, return_counts=True)
    following = np.arange(1, len(order) + 1)
    following[firsts + sizes - 1] = firsts
    rings = np.empty_like(order)
    rings[order] = order[following]
    return rings, int(sizes.max())


def _padded(array: Array) -> Array:
    """Copy a small array into cache lines of its own, to avoid false sharing between cores."""
    if array.nbytes > _MOST_BYTES_TO_PAD:
        return array
    buffer = np.empty(array.nbytes + 2 * _PADDING, np.uint8)
    buffer[_PADDING:-_PADDING] = array.reshape(-1).view(np.uint8)
    return np.ndarray(array.shape, array.dtype, buffer, _PADDING)
