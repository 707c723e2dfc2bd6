"""From a library and a recipe to a composition."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from time import perf_counter

import numpy as np

from seqdiv_gui.engine.methods import METHODS, trade_off_front
from seqdiv_gui.engine.problem import Callbacks, CapsNotMet, Objective, Problem, TooLarge
from seqdiv_gui.engine.sampling import draw, open_ties, subsample
from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.errors import RecipeError
from seqdiv_gui.model.composing.pool import Scope
from seqdiv_gui.model.composition.composition import Composition, Session
from seqdiv_gui.model.composition.ordering import in_order
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.recipe.objectives import ColumnObjective
from seqdiv_gui.model.recipe.recipe import Recipe, cap_in_words
from seqdiv_gui.model.recipe.shape import check_room, pinned_rows, session_lengths
from seqdiv_gui.model.rules import at_most
from seqdiv_gui.progress import Progress, silent
from seqdiv_gui.util.arrays import Ints

Preview = Callable[[Callable[[], Composition]], None]
"""Hears of each better answer on the way. It calls what it is given only if it will show it."""


def compose(
    library: Library, recipe: Recipe, progress: Progress = silent, preview: Preview = lambda _: None
) -> Composition:
    with _refusals(library, recipe):
        plan = Plan(library, recipe, progress)

        def improved(solution: Solution) -> None:
            preview(lambda: plan.composition(solution))

        return plan.composition(
            METHODS[recipe.method].run(plan.problem, Callbacks(progress, improved))
        )


def trade_off(
    library: Library, recipe: Recipe, count: int = 5, progress: Progress = silent
) -> list[Composition]:
    """Up to `count` answers of `best`, each giving up more Intra for a better Inter."""
    with _refusals(library, recipe):
        plan = Plan(library, recipe, progress)
        return list(map(plan.composition, trade_off_front(plan.problem, count, progress)))


@contextmanager
def _refusals(library: Library, recipe: Recipe) -> Iterator[None]:
    """Puts the engine's refusals into the user's words."""
    item, session = library.domain.item, library.domain.session
    try:
        yield
    except CapsNotMet:
        caps = " and ".join(f"at most {cap_in_words(cap)}" for cap in recipe.at_most)
        pins = " around the pins" if recipe.pins or recipe.locks else ""
        raise RecipeError(
            f"Found no way to fill the {session.many}{pins} with {caps}."
            f" Raise a cap, or ask for shorter {session.many}.",
            "options",
        ) from None
    except TooLarge as error:
        raise RecipeError(
            f"'optimal' tries every grouping, and {item.count(error.items)} in"
            f" {session.count(error.sessions)} have too many. It takes any 12 {item.many}, or"
            f" on numbers 16 in 4 {session.many} or 24 in 2. Use 'best' for more.",
            "options",
        ) from None


class Plan:
    def __init__(self, library: Library, recipe: Recipe, progress: Progress) -> None:
        self._started = perf_counter()
        progress("Composing")
        held = pinned_rows(library, recipe)
        self._library, self._scope = library, (scope := Scope(library, recipe, held))
        self._recipe, pool = scope.recipe, scope.pool

        lengths = session_lengths(recipe, library.domain, len(pool), len(library) - len(pool))
        check_room(library, held, lengths)
        # Each shuffle has a seed of its own, which no small seed repeats.
        seed = recipe.seed + (recipe.shuffle << 32)
        problem = Problem(
            count=len(pool),
            lengths=lengths,
            intra=_objective(scope.within, pool),
            inter=_objective(scope.between, pool),
            fixed_positions=bool(recipe.lengths),
            caps=tuple(
                at_most.parse_cap(library, text, pool, lengths, held) for text in recipe.at_most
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
            problem = self._narrowed(problem, subsample(problem, progress))
        self.problem = problem.normalised()

    def composition(self, solution: Solution) -> Composition:
        scope, recipe, placed = self._scope, self._recipe, solution.within(self._rows)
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


def _objective(make_objective: ColumnObjective | None, pool: Ints) -> Objective | None:
    return (
        Objective(make_objective.points.take(pool), make_objective.goal) if make_objective else None
    )
