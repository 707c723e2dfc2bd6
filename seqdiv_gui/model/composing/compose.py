"""Composes: builds the engine's problem from a recipe, and a composition from its solution."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from time import perf_counter

import numpy as np

from seqdiv_gui.engine.methods import METHODS, trade_off_front
from seqdiv_gui.engine.problem import Callbacks, NoWayFound, Problem, TooLarge
from seqdiv_gui.engine.sampling import draw, open_ties, subsample
from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.errors import RecipeError
from seqdiv_gui.model.composing.pool import Pool
from seqdiv_gui.model.composing.sizing import shape_notes, whole_problem
from seqdiv_gui.model.composition.composition import Composition, Session
from seqdiv_gui.model.composition.ordering import item_order
from seqdiv_gui.model.composition.places import Place, Places
from seqdiv_gui.model.composition.validation import keeps_pins_and_locks
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.recipe.parsed import ParsedRecipe, parse_recipe
from seqdiv_gui.model.recipe.recipe import Recipe
from seqdiv_gui.progress import Progress, silent
from seqdiv_gui.util.arrays import Ints
from seqdiv_gui.util.text import shortened, uncapitalised

_WIDENING = 4
"""How many times larger the pool of `like` becomes each time that it cannot meet the rules."""

Preview = Callable[[Callable[[], Composition]], None]
"""Callback for each improved answer. It gets a function that builds the answer, if it is wanted."""


def compose(
    library: Library, recipe: Recipe, progress: Progress = silent, preview: Preview = lambda _: None
) -> Composition:
    """Return the recipe's answer, which breaks none of its rules, or raise `RecipeError`."""
    with _planning(library, recipe, progress) as plan:

        def improved(solution: Solution) -> None:
            preview(lambda: plan.composition(solution))

        method = METHODS[recipe.method]
        return plan.composition(method.run(plan.problem, Callbacks(progress, improved)))


def trade_off(
    library: Library, recipe: Recipe, count: int = 5, progress: Progress = silent
) -> list[Composition]:
    """Return up to `count` answers of `best`, each giving up more Intra for a better Inter."""
    with _planning(library, recipe, progress) as plan:
        return list(map(plan.composition, trade_off_front(plan.problem, count, progress)))


class _Plan:
    """A recipe as the engine's `problem`, with the way back from its items to library rows."""

    def __init__(
        self, parsed: ParsedRecipe, pool: Pool, progress: Progress, started: float
    ) -> None:
        self._parsed, self._pool, self._started = parsed, pool, started
        self._rows = pool.rows
        """The library row of each of the problem's items."""
        problem = whole_problem(parsed, pool, progress)
        if problem.needed < problem.count and (preferred := self._preferred(problem)) is not None:
            problem, drawn = draw(problem, preferred, progress)
            top = parsed.pick.column
            if top and problem.similar and parsed.recipe.method != "optimal":
                problem, drawn = open_ties(problem, drawn, top.points.line()[pool.rows], progress)
            problem = self._narrowed(problem, drawn)
        if parsed.recipe.shuffle:
            problem = self._narrowed(*subsample(problem, progress))
        # These go by the shares and means of the items that are left.
        for rule in parsed.rules:
            problem = rule.constrain(problem, self._rows) if rule.is_soft else problem
        self.problem = problem.normalised()

    def composition(self, solution: Solution) -> Composition:
        """Turn a solution of `problem` into a composition, and refuse one that breaks a rule."""
        parsed, pool, placed = self._parsed, self._pool, solution.within(self._rows)
        library, shape = parsed.library, parsed.shape
        if shape.fixed and not keeps_pins_and_locks(shape, placed):
            raise RecipeError(
                f"The method '{parsed.recipe.method}' did not keep the pins and locks."
                " Try another method, or release them."
            )
        # A sequence is as good backwards, so a shuffle has that to offer where nothing else ties.
        if parsed.recipe.shuffle % 2 and not (
            self.problem.pins or shape.lengths or self.problem.curve
        ):
            placed = placed.reordered(np.arange(len(placed))[::-1])
        movable = np.ones(len(placed.items), bool)
        for index, rows in shape.locks.items():
            locked = slice(placed.starts[index], placed.starts[index] + len(rows))
            placed.items[locked], movable[locked] = rows, False
        is_unused = np.zeros(len(library), bool)
        is_unused[pool.rows], is_unused[placed.items] = True, False
        positions = item_order(library, parsed.order, placed, movable)
        composition = Composition(
            library,
            parsed,
            pool.within,
            pool.between,
            sessions=tuple(
                Session(index, Places(tuple(rows.tolist())), locked=index in shape.locks)
                for index, rows in enumerate(Solution(placed.items[positions], placed.lengths))
            ),
            unused=tuple(np.flatnonzero(is_unused).tolist()),
            skipped=pool.skipped,
            composed=placed.items,
            pinned=frozenset(map(Place, shape.pins)),
            notes=pool.notes + shape_notes(parsed) + self._example_notes(placed.items),
            seconds=perf_counter() - self._started,
        )
        if broken := [found for found in composition.broken_rules if not found.rule.is_soft]:
            raise RecipeError(
                f"The method '{parsed.recipe.method}' did not keep every rule."
                f" {broken[0].message} Try another method, or loosen the rule."
            )
        return composition

    def _example_notes(self, placed: Ints) -> tuple[str, ...]:
        """Return a note if the examples of `like` could have been placed, and none was."""
        parsed = self._parsed
        if not parsed.likes or parsed.is_example[placed].any():
            return ()
        unused = self._pool.rows[parsed.is_example[self._pool.rows]][:1].tolist()
        names = (shortened(parsed.library.caption.shown(row), 40) for row in unused)
        return tuple(f"'{name}' itself was not picked. Pin it to keep it in." for name in names)

    def _narrowed(self, problem: Problem, items: Ints) -> Problem:
        self._rows = self._rows[items]
        return problem.take(items)

    def _preferred(self, problem: Problem) -> Ints | None:
        """Return the items in the order in which they are drawn, or None if the method chooses."""
        method, (mode, top) = self._parsed.recipe.method, self._parsed.pick
        if mode is None and (ranking := self._pool.ranking):
            return self._nearest_first(ranking.rows, problem)
        # A draw rarely holds ten songs by one artist, but the most varied choice is only outliers.
        method_chooses = method == "similar" or (method == "paper" and problem.fixed_positions)
        method_chooses |= problem.curve is not None and problem.intra is None
        if mode == "best" or (mode is None and (problem.similar or method_chooses)):
            return None
        drawn = np.random.default_rng(problem.seed).permutation(problem.count)
        if top:  # equal values are drawn fairly too, or the first rows would always win
            drawn = drawn[np.argsort(-top.points.line()[self._rows[drawn]], kind="stable")]
        if self._parsed.likes:
            return drawn[np.argsort(~self._parsed.is_example[self._rows[drawn]], kind="stable")]
        return drawn

    def _nearest_first(self, ranked: Ints, problem: Problem) -> Ints:
        """Return the items of these rows. A shuffle lets some farther ones come before nearer."""
        items, ranks = np.searchsorted(self._rows, ranked), np.arange(len(ranked))
        if not self._parsed.recipe.shuffle:
            return items
        return items[np.argsort(ranks * np.random.default_rng(problem.seed).random(len(ranks)))]


def _plan(parsed: ParsedRecipe, progress: Progress, started: float) -> _Plan:
    """Return the plan. If the nearest items cannot meet the rules, farther ones are let in."""
    pool, reach = Pool(parsed, parsed.shape.fixed, progress), 1
    while True:
        try:
            return _Plan(parsed, pool, progress, started)
        except (RecipeError, NoWayFound):
            reach *= _WIDENING
            wider = Pool(parsed, parsed.shape.fixed, progress, reach) if parsed.likes else pool
            if len(wider.rows) == len(pool.rows):
                raise
            pool = wider


def _check_method(parsed: ParsedRecipe) -> None:
    """Refuse a rule or a curve that the recipe's method knows nothing of."""
    beyond = [f"keep the rule '{rule.describe()}'" for rule in parsed.rules if rule.needs_search]
    beyond += ["follow a curve"] * bool(parsed.inter and parsed.inter.trend)
    if beyond and not METHODS[parsed.recipe.method].keeps_rules:
        raise RecipeError(
            f"The method '{parsed.recipe.method}' cannot {beyond[0]}. Use 'best' or 'fast'."
        )


@contextmanager
def _planning(library: Library, recipe: Recipe, progress: Progress) -> Iterator[_Plan]:
    """Give the recipe's plan, and reword the engine's refusals within the block for the user."""
    started = perf_counter()
    progress("Composing")
    parsed = parse_recipe(recipe, library)
    _check_method(parsed)
    item, session = library.domain.item, library.domain.session
    try:
        yield _plan(parsed, progress, started)
    except NoWayFound:
        rules = [rule for rule in parsed.rules if not rule.is_soft]
        named = " and ".join(uncapitalised(rule.describe()) for rule in rules)
        remedies = "; or ".join(dict.fromkeys(rule.remedy() for rule in rules))
        pins = " around the pins" if parsed.shape.fixed else ""
        raise RecipeError(
            f"Found no way to fill the {session.many}{pins} with {named}."
            f" {remedies[:1].upper()}{remedies[1:]}."
        ) from None
    except TooLarge as error:
        raise RecipeError(
            f"'optimal' tries every grouping, and {item.count(error.items)} in"
            f" {session.count(error.sessions)} have too many. It takes any 12 {item.many}, or"
            f" on numbers 16 in 4 {session.many} or 24 in 2. Use 'best' for more."
        ) from None
