"""The search: first the constraints, then the best Intra, then the best Inter within the slack."""

from contextlib import suppress
from functools import cached_property

import numpy as np

from seqdiv_gui.engine import exact
from seqdiv_gui.engine.constraints import Constraint, Scope
from seqdiv_gui.engine.construct.initial import construct, first_sessions
from seqdiv_gui.engine.construct.sorted_runs import can_order_exactly
from seqdiv_gui.engine.construct.starts import inter_starts, intra_starts
from seqdiv_gui.engine.features import Numbers
from seqdiv_gui.engine.problem import Callbacks, NoWayFound, Problem
from seqdiv_gui.engine.search.annealer import Annealer
from seqdiv_gui.engine.search.cooling import Cooling, Stage, smooth_enough
from seqdiv_gui.engine.search.feasibility import feasible
from seqdiv_gui.engine.search.layout import Layout
from seqdiv_gui.engine.search.leader import Leader
from seqdiv_gui.engine.search.state import FIRST_CONSTRAINT, INTER, INTRA
from seqdiv_gui.engine.sequencing.sessions import ROUGH, ordered
from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.progress import Progress, Stopped

_EFFORT_FOR_INTRA = 0.5  # if Inter follows
_EFFORT_FOR_INTRA_ALONE = 3
_DRIFT = 1e-14  # of a running total, for each item
_SHARE_OF_SLACK = 0.05  # an Intra this near its bound is not annealed if Inter follows


def solve(problem: Problem, callbacks: Callbacks, effort: float = 1) -> Solution:
    """Return the best solution found. Once there is a first one, a stop gives the best so far."""
    progress, is_small = callbacks.progress, exact.is_small(problem)
    try:
        first = construct(problem, first_sessions, progress)
    except NoWayFound:
        if is_small:
            return exact.optimal(problem, callbacks)
        first = None
    if first is None or not problem.admits(first):
        so_far: list[Solution] = []

        def show(solution: Solution) -> None:
            so_far[:] = [solution]
            callbacks.improved(solution)

        try:
            problem = feasible(problem, progress, show)
        except Stopped:
            if so_far:
                return so_far[0]
            raise
        first = problem.known
    assert first
    first = ordered(problem, first, progress)
    if problem.is_draft:
        return first
    callbacks.improved(first)
    leader = Leader(problem, first, callbacks.improved)
    with suppress(Stopped):
        if is_small and (problem.intra or problem.inter):
            leader.offer(exact.optimal(problem, callbacks))
        elif len(problem.pins) < problem.count:
            _Search(leader, effort * problem.effort, progress).run()
    return leader.solution


class _Search:
    """The Intra and Inter stages, which offer what they find to the leader."""

    def __init__(self, leader: Leader, effort: float, progress: Progress) -> None:
        self._leader, self._effort, self._progress = leader, effort, progress
        self._problem = problem = leader.problem
        self._first, self._smooth_enough = leader.solution, smooth_enough(problem)
        self._random = np.random.default_rng(problem.seed)
        constraints = enumerate(problem.constraints, FIRST_CONSTRAINT)
        self._limits = {term: constraint.allowed for term, constraint in constraints}

    @cached_property
    def _layout(self) -> Layout:
        """Built on demand, since a constructed solution often needs no annealing."""
        return Layout(self._problem, self._random)

    def run(self) -> None:
        problem, leader = self._problem, self._leader
        if problem.intra and not self._is_intra_settled():
            self._improve_intra()
        has_inter = problem.inter and (len(problem.lengths) > 1 or problem.curve)
        if has_inter and leader.inter > self._smooth_enough:
            before_inter = leader.best_for_intra
            self.improve_inter()
            if problem.similar and problem.needed < problem.count:
                self._avoid_repeats(before_inter)

    def _offer(self, solution: Solution) -> None:
        self._leader.offer(ordered(self._problem, solution, effort=ROUGH))

    def _improve_intra(self) -> None:
        problem, leader, starts = self._problem, self._leader, []
        for start in intra_starts(problem, self._random, self._progress):
            self._offer(start)
            if self._is_intra_settled(after_starts=True):
                return
            starts.append(start)
        # One that breaks a rule may still be a better start than one that keeps them by chance.
        others = sorted(starts, key=problem.costs)[:1] if problem.needs_search else []
        effort = _EFFORT_FOR_INTRA if problem.inter else _EFFORT_FOR_INTRA_ALONE
        stage = Stage(INTRA, self._limits, self._effort * effort)
        self._anneal(stage, [*others, leader.best_for_intra])

    def improve_inter(self) -> None:
        problem, leader = self._problem, self._leader
        starts = inter_starts(problem, leader.best_for_intra, self._random, self._progress)
        for start in starts:
            leader.offer(start)
        if leader.inter > self._smooth_enough:
            # The kernel's sums drift. It must keep clear of the limit, yet accept an equal Intra.
            slack, drift = leader.limit - leader.least_intra, _DRIFT * problem.needed
            limit = leader.limit + (drift if slack < 10 * drift else -drift)
            limits = self._limits | ({INTRA: limit} if problem.intra else {})
            self._anneal(Stage(INTER, limits, self._effort), starts, slack)
        leader.offer(ordered(problem, leader.solution, self._progress))

    def _avoid_repeats(self, before_inter: Solution) -> None:
        """Search again if a decade or artist fills more sessions than it did in `before_inter`.

        The scores cannot tell five decades from one decade five times, but a listener can.
        """
        problem, leader = self._problem, self._leader
        assert problem.intra
        values = np.unique(problem.intra.points.line(), return_inverse=True)[1]
        used = np.bincount(values[before_inter.items], minlength=values.max() + 1)
        most = np.maximum(used, leader.solution.lengths.max())
        cap = Constraint.on_labels(values, np.ones_like(values), 0, most, scope=Scope.SEQUENCE)
        capped = problem.constrained(cap)
        if not capped.admits(leader.solution):
            rival = Leader(capped, before_inter, Callbacks().improved)
            _Search(rival, self._effort, self._progress).improve_inter()
            cooling = Cooling.of(self._layout, Stage(INTER, {}, 1), [before_inter])
            if not cooling.is_much_better(leader.inter, rival.inter):
                leader.prefer(rival.solution)

    def _anneal(self, stage: Stage, starts: list[Solution], slack: float = 0) -> None:
        problem, best = self._problem, self._leader.best_for_intra
        if problem.intra and problem.similar and problem.count > problem.needed:
            self._layout.find_replacement_runs(
                best, problem.intra.points.spreads(best).max() + slack
            )
        Annealer(self._layout, stage, self._offer, self._progress).run(starts)

    def _is_intra_settled(self, after_starts: bool = False) -> bool:
        """Return whether Intra is known to be as good as it can be, or near enough."""
        problem = self._problem
        assert problem.intra
        points, intra = problem.intra.points, abs(self._leader.least_intra)
        is_plain = isinstance(points, Numbers) and not (
            problem.constraints or problem.pins or problem.free_counts
        )
        if problem.similar:
            if after_starts:  # without spare items, no single move improves on sorted runs
                is_plain &= problem.needed == problem.count or can_order_exactly(
                    problem.lengths, problem.count
                )
            return intra == 0 or (is_plain and (after_starts or np.ptp(problem.lengths) == 0))
        tolerance = _SHARE_OF_SLACK * problem.slack if problem.inter else 1e-15
        # Plain numbers start from the most varied choice, whose variance no sessions can exceed.
        chosen = points.take(self._first.items)
        is_bound = is_plain or problem.needed == problem.count
        return is_bound and intra >= (1 - tolerance) * chosen.variance() * len(chosen)
