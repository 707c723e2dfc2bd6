"""Turns a pool into the engine's problem: how many sessions, how long, and under which rules."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from seqdiv_gui.engine.constraints import Constraint
from seqdiv_gui.engine.problem import Problem, Trend
from seqdiv_gui.engine.search.feasibility import with_fewest_sessions
from seqdiv_gui.errors import RecipeError
from seqdiv_gui.model.composing.check_dealer import CheckDealer
from seqdiv_gui.model.composing.pool import Pool
from seqdiv_gui.model.recipe.parsed import ParsedRecipe
from seqdiv_gui.model.recipe.shape import SESSIONS_FOR_A_PEAK, Shape, default_shape
from seqdiv_gui.model.rules.at_most import AtMostOverall
from seqdiv_gui.model.rules.balance import Balance
from seqdiv_gui.model.rules.minutes import Minutes
from seqdiv_gui.model.rules.rule import Counts, Rule
from seqdiv_gui.model.rules.together import Together
from seqdiv_gui.model.rules.total import TotalInRange
from seqdiv_gui.progress import Progress
from seqdiv_gui.util.arrays import Floats, Ints

_EFFORT_IF_FAIR = 0.1
"""Batches that are balanced are already about as varied and as smooth as they can be."""


def build_problem(
    parsed: ParsedRecipe, pool: Pool, rows: Ints, checks: CheckDealer, progress: Progress
) -> Problem:
    """Return the problem on these rows of the pool, with the arrays of every hard rule.

    The rows ascend, have no checks among them, and are repeated for their copies.
    """
    problem = _Sizer(parsed, pool, rows, checks, checks.shape).problem(progress)
    count = len(problem.lengths) // parsed.shape.workers
    if _is_peak(parsed) and count < SESSIONS_FOR_A_PEAK:
        for_each = " for each worker" * (parsed.shape.workers > 1)
        session = parsed.library.domain.session
        raise RecipeError(
            f"A peak needs {session.count(SESSIONS_FOR_A_PEAK)} or more{for_each}, and this has"
            f" {count}. Ask for more, or use rise or fall.",
            "shape",
        )
    return problem


def copy_selection_problem(
    parsed: ParsedRecipe, pool: Pool, rows: Ints, checks: CheckDealer, progress: Progress
) -> Problem | None:
    """Return the problem of choosing the rows to copy, or None if the shape has room for all.

    It has one session, and only the rules on the sequence as a whole.
    """
    shape, item = checks.shape, parsed.library.domain.item
    if shape.copies == 1 or not (room := shape.capacity) or room >= shape.copies * len(rows):
        return None
    rules = (*parsed.rules_of(Together), *parsed.rules_of(AtMostOverall))
    if room < shape.copies or (room % shape.copies and not parsed.rules_of(Together)):
        raise RecipeError(
            f"The {shape.domain.session.many} hold {item.count(room)}"
            f"{' besides the checks' * bool(shape.checks)}, which is no multiple of"
            f" {shape.copies:,} copies. Change the counts, or give only k or only l.",
            "shape",
        )
    pins = [(row, 0) for row in shape.fixed]
    one_session = Shape(shape.domain, 1, room // shape.copies, (), pins, {})
    sizer = _Sizer(replace(parsed, rules=rules), pool, rows, None, one_session)
    return sizer.problem(progress).without_objectives()


def shape_notes(parsed: ParsedRecipe) -> tuple[str, ...]:
    """Return a note where the rules give a shape that the user may not expect."""
    recipe, domain = parsed.recipe, parsed.library.domain
    if recipe.minutes and recipe.l:
        return (f"The minutes decide how many {domain.item.many} there are, not l.",)
    upper_ends = {rule.high for rule in parsed.rules if isinstance(rule, TotalInRange)}
    has_shape = recipe.k or recipe.l or recipe.lengths or recipe.minutes
    if upper_ends == {math.inf} and not has_shape:
        return (
            f"A total with no upper end allows as few {domain.session.many} as you like."
            " Give it one, or give k.",
        )
    return ()


def _is_peak(parsed: ParsedRecipe) -> bool:
    return parsed.inter is not None and parsed.inter.trend is Trend.PEAK


class _Sizer:
    """Decides the number of sessions and their lengths, and builds the problem for them."""

    def __init__(
        self, parsed: ParsedRecipe, pool: Pool, rows: Ints, checks: CheckDealer | None, shape: Shape
    ) -> None:
        self._parsed, self._pool, self._rows, self._shape = parsed, pool, rows, shape
        self._checks = checks
        self._fewest = (SESSIONS_FOR_A_PEAK if _is_peak(parsed) else 1) * shape.workers
        self._count, self._skipped = len(rows), len(parsed.library) - len(pool.rows)
        self._unlocked = len(rows) - sum(map(len, shape.locks.values()))
        self._hard_rules = [rule for rule in parsed.rules if not rule.is_soft]
        self._counts = {rule.counts for rule in parsed.rules}

    def problem(self, progress: Progress) -> Problem:
        shape, counts = self._shape, self._counts
        has_groups = Counts.CEILING in counts
        if Counts.BY_TIME in counts and not shape.lengths:
            return self._by_time()
        has_totals = Counts.FREE_UNLESS_GIVEN in counts and not (shape.l or shape.lengths)
        if not (has_groups or has_totals):
            lengths = shape.session_lengths(self._count, self._skipped, self._fewest)
            return self._with_hard_rules(lengths, free_counts=False)
        if sessions := shape.k or len(shape.lengths):
            return self._by_load(sessions, shape.lengths or shape.l)
        return self._in_fewest_sessions(progress)

    def _by_time(self) -> Problem:
        rows, shape = self._rows, self._shape
        minutes = next(rule for rule in self._hard_rules if isinstance(rule, Minutes))
        sessions = shape.k
        if not sessions:
            # A total for each session may rule out the usual number.
            typical = rows[np.linspace(0, len(rows) - 1, minutes.likely_count(rows, 1)).astype(int)]
            least, most = self._session_range(typical)
            inter = self._parsed.inter
            usual = minutes.usual_sessions(rows, for_a_curve=bool(inter and inter.trend))
            sessions = shape.workers * shape.sessions_per_worker(max(min(usual, most), least))
        lengths = shape.initial_lengths(
            sessions, minutes.likely_count(rows, sessions), self._count, self._skipped
        )
        return self._with_ceilings(self._with_hard_rules(lengths, free_counts=True), math.inf)

    def _in_fewest_sessions(self, progress: Progress) -> Problem:
        shape, ceiling = self._shape, self._shape.l
        least, most = self._session_range(self._rows)
        has_range = any(rule.counts is Counts.FREE_UNLESS_GIVEN for rule in self._hard_rules)
        if not (ceiling or has_range):
            if Counts.CEILING not in self._counts:  # only even sums are asked for
                k = default_shape(shape.domain, self._count)[0]
                least = max(k or math.ceil(self._count / shape.usual_length), least)
                return self._by_load(shape.workers * shape.sessions_per_worker(least), None)
            largest = np.bincount(self._by_load(least, None).unit_of).max()
            ceiling = max(shape.usual_length, int(largest))
        if ceiling:
            least = max(least, len(shape.locks) + math.ceil(self._unlocked / ceiling))
        return with_fewest_sessions(
            lambda for_each: self._by_load(for_each * shape.workers, ceiling),
            shape.sessions_per_worker(min(least, self._count)),
            most // shape.workers,
            progress,
        )

    def _session_range(self, rows: Ints) -> tuple[int, int]:
        """Return the fewest and the most sessions that could hold all these rows."""
        with_pins = len(self._parsed.shape.fixed_counts) if self._checks else 1
        least = max(with_pins, len(self._shape.locks) + (self._unlocked > 0), self._fewest)
        while True:  # the checks' share of a total depends on the number of sessions
            ranges = [rule.session_range(rows) for rule in self._rules_for(least)]
            if (needed := max((fewest for fewest, _ in ranges), default=least)) <= least:
                return least, min((most for _, most in ranges), default=len(rows))
            least = needed

    def _rules_for(self, sessions: int) -> list[Rule]:
        """Return the hard rules, adjusted for the checks that this number of sessions would get."""
        rules = self._hard_rules
        return self._checks.rules_with_checks(rules, sessions) if self._checks else rules

    def _by_load(self, sessions: int, ceilings: Sequence[int] | int | None) -> Problem:
        """Return a problem with free counts. It uses every item, if the ceilings have room."""
        shape = self._shape
        lengths = shape.initial_lengths(sessions, self._count, self._count, self._skipped)
        room = np.zeros(sessions) + np.array(ceilings or math.inf, float)
        room[list(shape.locks)] = lengths[list(shape.locks)]
        if is_full := room.sum() < self._count:
            lengths = shape.session_lengths(self._count, self._skipped)
        problem = self._with_ceilings(self._with_hard_rules(lengths, free_counts=True), room)
        if problem.groups is None:
            return problem
        ones, largest = np.ones(self._count), int(np.bincount(problem.unit_of).max())
        if is_full:
            return problem.constrained(Constraint.on_numbers(ones, room, math.inf, is_soft=True))
        if Counts.FREE_UNLESS_GIVEN in self._counts or shape.lengths:
            return problem
        # Left free, a similar Intra would make a few large sessions and many tiny ones.
        near = Constraint.on_numbers(
            ones, lengths.min() - largest, lengths.max() + largest, is_soft=True
        )
        return problem.constrained(near)

    def _with_ceilings(self, problem: Problem, ceilings: Floats | float) -> Problem:
        """Bound each session's count, and fix that of the locked ones."""
        locks, low = self._shape.locks, np.zeros(len(problem.lengths))
        high = low + ceilings
        low[list(locks)] = high[list(locks)] = list(map(len, locks.values()))
        self._check_groups_fit(problem, high)
        if (high >= self._count).all():
            return problem
        return problem.constrained(Constraint.on_numbers(np.ones(self._count), low, high))

    def _check_groups_fit(self, problem: Problem, ceilings: Floats) -> None:
        rule = next((r for r in self._hard_rules if r.counts is Counts.CEILING), None)
        if rule is None:
            return
        library, sizes = self._parsed.library, np.bincount(problem.unit_of)
        item, session = library.domain.item, library.domain.session
        size = int(sizes.max() if problem.needed == problem.count else sizes.min())
        if size > ceilings.max():
            row = self._rows[np.argmax(sizes[problem.unit_of] == size)]
            raise rule.refusal(
                f"{library.quoted(row)} is in a group of"
                f" {item.count(size)}, and a {session} holds at most {ceilings.max():,.0f}"
                f"{' besides its checks' * bool(self._shape.checks)}. Allow longer {session.many}."
            )
        if len(sizes) < len(ceilings):
            raise rule.refusal(
                f"that makes {len(sizes):,} {'group' if len(sizes) == 1 else 'groups'}, too few for"
                f" {session.count(len(ceilings))}. Ask for fewer {session.many}."
            )
        pinned_counts = np.bincount(problem.unit_pins() + 1, sizes, len(ceilings) + 1)[1:]
        for index in np.flatnonzero(pinned_counts > ceilings).tolist():
            raise rule.refusal(
                f"with their groups, the pinned or locked in {session} {index + 1} are"
                f" {item.count(int(pinned_counts[index]))}, and it holds {ceilings[index]:,.0f}."
                " Release some."
            )

    def _with_hard_rules(self, lengths: Ints, *, free_counts: bool) -> Problem:
        recipe, shape, pool = self._parsed.recipe, self._shape, self._pool
        first_copies = np.searchsorted(self._rows, list(shape.fixed)).tolist()
        problem = Problem(
            count=self._count,
            lengths=lengths,
            intra=pool.intra_objective.take(self._rows) if pool.intra_objective else None,
            inter=pool.inter_objective.take(self._rows) if pool.inter_objective else None,
            fixed_positions=bool(shape.lengths),
            free_counts=free_counts,
            originals=self._rows if shape.copies > 1 else None,
            pins={
                item: session
                for first, sessions in zip(first_copies, shape.fixed.values(), strict=True)
                for item, session in enumerate(sessions, first)
            },
            slack=recipe.slack,
            is_draft=self._parsed.is_draft,
            effort=_EFFORT_IF_FAIR if recipe.is_fair and self._parsed.rules_of(Balance) else 1,
            # Each shuffle has a different seed, which no small seed repeats.
            seed=recipe.seed + (recipe.shuffle << 32),
        )
        for rule in self._rules_for(len(lengths)):
            problem = rule.constrain(problem, self._rows)
        return problem
