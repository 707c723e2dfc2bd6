"""Applies the house rules and `prefer`: which songs the search may use, and under which caps.

Most of the work is done by leaving songs out beforehand, which works with any method. Songs that
were left out come back, the least bad first, where the shape or a rule needs them.
"""

from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from seqdiv_gui.engine.constraints import Constraint, Scope
from seqdiv_gui.engine.construct.bisection import clusters
from seqdiv_gui.engine.construct.initial import construct, first_sessions
from seqdiv_gui.engine.problem import Goal, NoWayFound, Problem
from seqdiv_gui.engine.sampling import draw, proven_feasible
from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.model.composing.themes import ThemedDraw
from seqdiv_gui.model.library.columns import Dimension, Kind, LabelColumn, Role
from seqdiv_gui.model.recipe.objectives import Aim
from seqdiv_gui.model.recipe.parsed import ParsedRecipe
from seqdiv_gui.model.rules.house import Extremes, Limits, Repeats, is_mostly
from seqdiv_gui.progress import Progress, silent
from seqdiv_gui.util.arrays import Floats, Ints, Mask, cumcount

_DRAW_FACTOR, _DRAW_FACTOR_FOR_A_CURVE = 3, 5  # times the shape
_MOST_THEMED_SESSIONS, _MOST_THEMED_ITEMS = 60, 20_000
_FEWEST_IF_COUNTS_ARE_FREE = 0.9  # of the likely count
_CLUSTERS_PER_SESSION = 4
_SLOW_AND_FAST, _NEARLY_DOUBLE = (0.15, 0.9), 1.7
"""Quantiles of the tempo, and the ratio of two tempos from which they begin to sound alike."""
_LABEL_KINDS = Kind.CATEGORY, Kind.TAGS, Kind.KEY
_RAISES_OF_A_CAP = 0, 1, 3
"""What is added to a cap, in turn, until sessions can be formed within it."""


class _Attempt(NamedTuple):
    """A shortlist that may or may not be enough for the recipe's rules."""

    problem: Problem
    ranked: Ints
    """All the items, from the most wanted."""
    wanted: int
    """How many of the first are on the list."""


class Shortlist:
    """Ranks a problem's items. `rows` has each item's library row."""

    def __init__(self, parsed: ParsedRecipe, pool: Ints, rows: Ints, problem: Problem) -> None:
        self._parsed, self._pool, self._rows, self._problem = parsed, pool, rows, problem
        self._repeats = parsed.house_rule(Repeats)
        fixed, rules = rows[list(problem.pins)], parsed.house_rules
        self._breaches, self._dislikes = np.zeros((2, len(rows)), np.intp)
        """By item: the weight of a house rule it breaks, and a bit for each failed `prefer`."""
        for weight, rule in enumerate(reversed(rules), 1):
            if rule is self._repeats:
                self._breach_of_a_cap = weight
            else:
                self._breaches[rule.unwanted(fixed, pool)[rows]] = weight
        for condition in parsed.preferences:  # the first counts most
            self._dislikes = 2 * self._dislikes.clip(max=2**40) + ~condition.passes[rows]
        self._breaches[list(problem.pins)] = self._dislikes[list(problem.pins)] = 0

    def ranked(self, order: Ints) -> tuple[Ints, int]:
        """Return the items from the most wanted, with ties in `order`, and how many are wanted."""
        keys = self._dislikes[order], self._breaches[order], self._problem.pinned_to[order] < 0
        return self._capped(order[np.lexsort(keys)], self._dislikes == 0)

    def narrowed(self, progress: Progress) -> tuple[Problem, Ints]:
        """Return the problem, not yet narrowed, and the items that the method may choose from."""
        problem = self._problem
        shuffled = np.random.default_rng(problem.seed).permutation(problem.count)
        attempts = [self._drawn()] if self._parsed.house_rule(Extremes) else []
        attempts.append(_Attempt(problem, *self.ranked(shuffled)))
        for attempt, ranked, wanted in attempts:
            # With free counts, a problem that has no spare items means to use them all.
            if wanted >= problem.needed + problem.free_counts:
                with suppress(NoWayFound):
                    items = np.sort(ranked[:wanted])
                    return proven_feasible(attempt, items, progress), items
        _, ranked, wanted = attempts[0]
        problem, enough = draw(problem, ranked, progress)
        return problem, np.union1d(enough, ranked[:wanted])

    def _drawn(self) -> _Attempt:
        """Draw typical songs for the search to choose from, by theme if Intra is Similar."""
        problem, (order, dislikes) = self._problem, self._in_drawing_order()
        is_wanted = self._dislikes == 0
        size = problem.needed * (_DRAW_FACTOR_FOR_A_CURVE if problem.curve else _DRAW_FACTOR)
        typical = order[self._breaches[order] == 0]
        has_choice = is_wanted[typical].sum() >= problem.needed
        typical = (typical[is_wanted[typical]] if has_choice else typical)[:_MOST_THEMED_ITEMS]
        if len(typical) and (themes := self._themes(typical)) is not None:
            themed = ThemedDraw(problem, themes, self._contrasts(), dislikes, self._caps())
            drawn = themed.draw(typical)
            is_drawn = drawn.channel_of >= 0
            # Without a choice every preferred song plays, and the themes only fill up.
            if drawn.example and not has_choice:
                is_drawn = np.isin(np.arange(problem.count), drawn.example.items)
            order = order[np.lexsort((~is_drawn[order], ~is_wanted[order]))]
            size = int(is_drawn.sum()) if drawn.example else size
            # A soft rule of the user's is added later, and so would have to yield to this one.
            if has_choice and not any(rule.is_soft for rule in self._parsed.rules):
                problem = drawn.with_every_draw_used(problem)
        ranked, wanted = self._capped(order, is_wanted)
        return _Attempt(problem, ranked, min(wanted, size))

    def _in_drawing_order(self) -> tuple[Ints, Ints]:
        """Return the items from the most wanted, and their dislikes.

        Being a last resort is added to the dislikes, as the one that counts least.
        """
        name_of = self._parsed.library.versions.name_of[self._rows]
        is_free, last_resorts = self._problem.pinned_to < 0, self._last_resorts()
        keys = self._random_keys(), last_resorts, self._dislikes, self._breaches, is_free
        order = np.lexsort(keys)
        # A repeated name is a cover, a second part or a namesake.
        last_resorts[order[cumcount(name_of[order]) > 0]] = True
        dislikes = 2 * self._dislikes + (last_resorts & is_free)
        return order[np.lexsort((dislikes[order], self._breaches[order], is_free[order]))], dislikes

    def _random_keys(self) -> Floats:
        """Return random sort keys that sample an aim's labels by the root of their counts."""
        keys = np.random.default_rng(self._problem.seed).exponential(size=len(self._rows))
        for column in dict.fromkeys(self._parsed.aim_columns):
            counts = np.bincount(codes := self._codes(column))
            # Ratings or plays of which most are equal count as labels too.
            if column.kind in (Kind.CATEGORY, Kind.TAGS) or 2 * counts.max() > len(codes):
                keys *= np.sqrt(counts)[codes]
        return keys

    def _last_resorts(self) -> Mask:
        """Return the items to draw only when the others run out."""
        oddities, roles = self._parsed.library.oddities, [c.role for c in self._parsed.aim_columns]
        kinds = [oddities.outtakes, oddities.unusual_lengths]
        kinds += [oddities.reissues] if Role.DECADE in roles or Role.YEAR in roles else []
        last_resorts = [kind[self._rows] & (not is_mostly(kind, self._pool)) for kind in kinds]
        for aim in (self._parsed.intra, self._parsed.inter):
            if (column := _only_column(aim, Goal.MAX)) and column.role is Role.TEMPO:
                # 70 beside 140 scores as a contrast, and sounds alike.
                tempos = column.identities[self._rows]
                slow, fast = np.quantile(tempos, _SLOW_AND_FAST)
                last_resorts.append(tempos < min(slow, fast / _NEARLY_DOUBLE))
        return np.asarray(np.any(last_resorts, axis=0))

    def _themes(self, typical: Ints) -> Ints | None:
        """Return each item's theme, if Intra is Similar: its label, or else its cluster."""
        problem, column = self._problem, _only_column(self._parsed.intra, Goal.MIN)
        sessions, length = len(problem.lengths), int(problem.lengths.max())
        if not (problem.intra and problem.similar) or sessions > _MOST_THEMED_SESSIONS:
            return None
        if column and (column.kind in _LABEL_KINDS or column.role is Role.DECADE):
            return self._codes(column)
        count = min(len(typical) // (_DRAW_FACTOR * length), _CLUSTERS_PER_SESSION * sessions)
        if count < 2:
            return None
        points = problem.intra.points.take(typical)
        sizes = np.bincount(np.arange(len(typical)) % count)
        if (coordinates := points.coordinates()) is None:
            found = Solution(np.argsort(points.line(), kind="stable"), sizes)
        else:
            found = clusters(points, coordinates, sizes, silent)
        themes = np.full(problem.count, count)
        themes[typical[found.items]] = found.session_of
        return themes

    def _contrasts(self) -> Ints:
        """Return each item's label in a Contrasting Inter, or zeros for any other Inter."""
        column = _only_column(self._parsed.inter, Goal.MAX)
        return self._codes(column) if isinstance(column, LabelColumn) else 0 * self._rows

    def _codes(self, column: Dimension) -> Ints:
        return np.unique(column.identities[self._rows], return_inverse=True)[1]

    def _caps(self) -> list[Constraint]:
        """Return the user's caps, and those of the house as far as the songs can meet them."""
        caps = [c for c in self._problem.constraints if c.counts_labels and not c.per_item]
        for codes, limits in self._limits():
            caps += [_cap(codes, limits.in_a_session), _cap(codes, limits.overall, Scope.SEQUENCE)]
        return caps

    def _limits(self) -> list[tuple[Ints, Limits]]:
        """Return the items' artists and albums, each with limits that leave enough songs."""
        if not (rule := self._repeats):
            return []
        problem, found = self._problem, []
        desired, is_usable = _house_limits(rule, self._pool, problem), self._breaches == 0
        for labels in rule.labels.values():
            codes = labels[self._rows]
            overall = min(desired.overall, desired.in_a_session * len(problem.lengths))
            if _least_cap(codes[is_usable], problem.needed) > overall:
                # The limit cannot hold anyway, so it is raised enough to give the aims a choice.
                overall = _least_cap(codes[is_usable], _DRAW_FACTOR * problem.needed)
            in_a_session = -(-_least_cap(codes[is_usable], problem.needed) // len(problem.lengths))
            found.append((codes, Limits(max(in_a_session, desired.in_a_session), overall)))
        return found

    def _capped(self, order: Ints, is_wanted: Mask) -> tuple[Ints, int]:
        """Move the songs beyond an overall cap to the back. Return how many are still wanted."""
        breaches, excess = self._breaches[order], np.zeros(len(order), np.intp)
        for codes, limits in self._limits():
            counted = np.flatnonzero((codes[order] >= 0) & (excess == 0))
            excess[counted] = np.maximum(cumcount(codes[order[counted]]) + 1 - limits.overall, 0)
            excess[self._problem.pinned_to[order] >= 0] = 0
            breaches = np.maximum(breaches, self._breach_of_a_cap * (excess > 0))
        is_out = (breaches > 0) | ~is_wanted[order]
        return order[np.lexsort((excess, breaches, is_out))], int((~is_out).sum())


def with_session_caps(
    problem: Problem, rule: Repeats, pool: Ints, rows: Ints, progress: Progress
) -> Problem:
    """Return the problem with a cap on each artist and album, as low as can be kept."""
    desired, sessions = _house_limits(rule, pool, problem).in_a_session, len(problem.lengths)
    for more in _RAISES_OF_A_CAP:
        caps = []
        for codes in (labels[rows] for labels in rule.labels.values()):
            most = max(desired, -(-_least_cap(codes, problem.needed) // sessions)) + more
            if most < min(np.bincount(codes + 1, minlength=2)[1:].max(), _longest(problem)):
                caps.append(_around_pins(_cap(codes, most), problem))
        capped = problem.constrained(*caps)
        if not caps or capped.needs_search:  # the search lets a soft constraint give way
            return capped
        with suppress(NoWayFound):
            construct(capped, first_sessions, progress)
            return capped
    return problem


def _house_limits(rule: Repeats, pool: Ints, problem: Problem) -> Limits:
    placed = problem.needed * (_FEWEST_IF_COUNTS_ARE_FREE if problem.free_counts else 1)
    return rule.limits(pool, placed, len(problem.lengths))


def _longest(problem: Problem) -> int:
    return problem.count if problem.free_counts else int(problem.lengths.max())


def _least_cap(codes: Ints, needed: int) -> int:
    """Return the lowest cap on each label under which `needed` items, or else all, can be taken."""
    turns = np.sort(np.where(codes < 0, 0, cumcount(codes)))[:needed]
    return int(turns.max(initial=0)) + 1


def _cap(codes: Ints, most: int, scope: Scope = Scope.SESSION) -> Constraint:
    sizes, labels = (codes >= 0).astype(np.intp), np.unique(codes[codes >= 0], return_inverse=True)
    return Constraint.on_labels(labels[1], sizes, 0, most, scope=scope, is_soft=True)


def _around_pins(cap: Constraint, problem: Problem) -> Constraint:
    """Raise the cap for each label that is pinned to one session more often."""
    sessions = problem.pinned_to[cap.item_of]
    labels, high = cap.columns[sessions >= 0], cap.high.copy()
    np.maximum.at(high[0], labels, cumcount(sessions[sessions >= 0] * cap.width + labels) + 1)
    return replace(cap, high=high)


def _only_column(aim: Aim | None, goal: Goal) -> Dimension | None:
    """Return the aim's column if it has this goal and is no blend."""
    return aim.columns[0] if aim and aim.goal is goal and not aim.weights else None
