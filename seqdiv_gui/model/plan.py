"""A recipe applied to a library: the engine's problem, and the way back from its answers."""

from time import perf_counter

import numpy as np

from seqdiv_gui.engine.arrays import Ints
from seqdiv_gui.engine.drawing import draw, open_ties, thinned
from seqdiv_gui.engine.groups import Groups
from seqdiv_gui.engine.problem import Objective, Problem
from seqdiv_gui.model import constraints
from seqdiv_gui.model.arranging import in_order
from seqdiv_gui.model.composition import Composition, Session
from seqdiv_gui.model.criteria import Criterion
from seqdiv_gui.model.library import Library
from seqdiv_gui.model.recipe import Recipe
from seqdiv_gui.model.scope import Scope
from seqdiv_gui.model.shape import session_lengths
from seqdiv_gui.progress import Progress


class Plan:
    def __init__(self, library: Library, recipe: Recipe, progress: Progress) -> None:
        self._started = perf_counter()
        progress("Composing")
        held = constraints.held_rows(library, recipe)
        self._library, self._scope = library, (scope := Scope(library, recipe, held))
        self._recipe, pool = scope.recipe, scope.pool

        lengths = session_lengths(recipe, library.domain, len(pool), len(library) - len(pool))
        constraints.check_room(library, held, lengths)
        # Each shuffle has a seed of its own, which no small seed repeats.
        seed = recipe.seed + (recipe.shuffle << 32)
        problem = Problem(
            count=len(pool),
            lengths=lengths,
            intra=_objective(scope.within, pool),
            inter=_objective(scope.between, pool),
            fixed_positions=bool(recipe.lengths),
            caps=tuple(
                constraints.parse_cap(library, text, pool, lengths, held) for text in recipe.at_most
            ),
            pins=dict(zip(np.searchsorted(pool, list(held)).tolist(), held.values(), strict=True)),
            slack=recipe.slack,
            seed=seed,
        )
        self._rows = pool
        if problem.needed < problem.count and (preferred := self._preferred(problem)) is not None:
            drawn = draw(problem, preferred, progress)
            if scope.top and problem.similar and recipe.method != "optimal":
                problem, drawn = open_ties(problem, drawn, scope.top.points.line()[pool], progress)
            problem = self._narrowed(problem, drawn)
        if recipe.shuffle:
            problem = self._narrowed(problem, thinned(problem, progress))
        self.problem = problem.conditioned()

    def composition(self, groups: Groups) -> Composition:
        scope, recipe, placed = self._scope, self._recipe, groups.within(self._rows)
        # A sequence is as good backwards, so a shuffle has that to offer where nothing else ties.
        if recipe.shuffle % 2 and not (self.problem.pins or recipe.lengths):
            placed = placed.reordered(np.arange(len(placed))[::-1])
        moves = np.ones(len(placed.items), bool)
        for position, rows in recipe.locks.items():
            own = slice(placed.starts[position], placed.starts[position] + len(rows))
            placed.items[own], moves[own] = rows, False
        unused = np.zeros(len(self._library), bool)
        unused[scope.pool], unused[placed.items] = True, False
        return Composition(
            self._library,
            recipe,
            scope.within,
            scope.between,
            sessions=tuple(
                Session(key, tuple(rows.tolist()), locked=key in recipe.locks)
                for key, rows in enumerate(in_order(self._library, recipe, placed, moves))
            ),
            unused=tuple(np.flatnonzero(unused).tolist()),
            skipped=scope.skipped,
            composed=placed.items,
            pinned=frozenset(recipe.pins),
            notes=scope.notes,
            seconds=perf_counter() - self._started,
        )

    def _narrowed(self, problem: Problem, items: Ints) -> Problem:
        self._rows = self._rows[items]
        return problem.take(items)

    def _preferred(self, problem: Problem) -> Ints | None:
        """The pool in the order in which it is drawn, or None where the method chooses."""
        recipe, top = self._recipe, self._scope.top
        # A draw rarely holds ten songs by one artist, but the most varied choice is only outliers.
        own_choice = recipe.method == "similar" or (recipe.method == "paper" and recipe.lengths)
        if recipe.pick == "best" or (recipe.pick is None and (problem.similar or own_choice)):
            return None
        drawn = np.random.default_rng(problem.seed).permutation(problem.count)
        if top:  # equal values are drawn fairly too, or the first rows would always win
            return drawn[np.argsort(-top.points.line()[self._rows[drawn]], kind="stable")]
        return drawn


def _objective(criterion: Criterion | None, pool: Ints) -> Objective | None:
    return Objective(criterion.points.take(pool), criterion.goal) if criterion else None
