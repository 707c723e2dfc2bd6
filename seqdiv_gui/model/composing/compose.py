"""Composes: builds the engine's problem from a recipe, and a composition from its solution."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from time import perf_counter
from typing import NamedTuple

import numpy as np

from seqdiv_gui.engine.methods import METHODS, trade_off_front
from seqdiv_gui.engine.problem import Callbacks, NoDraft, NoWayFound, Problem, TooLarge
from seqdiv_gui.engine.sampling import draw, subsample, widen_to_tie
from seqdiv_gui.engine.search import compiler
from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.errors import RecipeError
from seqdiv_gui.model.composing.check_dealer import CheckDealer
from seqdiv_gui.model.composing.opener import with_opener
from seqdiv_gui.model.composing.pool import Pool
from seqdiv_gui.model.composing.shortlist import Shortlist, with_session_caps
from seqdiv_gui.model.composing.sizing import build_problem, copy_selection_problem, shape_notes
from seqdiv_gui.model.composition.composition import Composition, Session
from seqdiv_gui.model.composition.ordering import item_order, shuffled_within
from seqdiv_gui.model.composition.places import Places, place_keys
from seqdiv_gui.model.composition.validation import keeps_pins_and_locks
from seqdiv_gui.model.library.domain import TASKS
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.recipe.defaults import suggest_recipe
from seqdiv_gui.model.recipe.parsed import ParsedRecipe, parse_recipe
from seqdiv_gui.model.recipe.presets import OFF
from seqdiv_gui.model.recipe.recipe import Recipe
from seqdiv_gui.model.rules.catalogue import RULES
from seqdiv_gui.model.rules.house import Extremes, Repeats, playable
from seqdiv_gui.model.rules.workers import Workers
from seqdiv_gui.progress import Progress, silent
from seqdiv_gui.util.arrays import Ints
from seqdiv_gui.util.text import capitalised, uncapitalised

_WIDENING = 4
"""How many times larger the pool of `like` becomes each time that it cannot meet the rules."""

_NO_THEME_NOTE = (
    "These songs have too few genres, years, energies and tempos to group them by,"
    " so the channels have no theme."
)

Preview = Callable[[Callable[[], Composition]], None]
"""Callback for each improved answer. It gets a function that builds the answer, if it is wanted."""


def no_preview(_make: Callable[[], Composition]) -> None:
    pass


def compose(
    library: Library, recipe: Recipe, progress: Progress = silent, preview: Preview = no_preview
) -> Composition:
    """Return the recipe's answer, which breaks none of its rules, or raise `RecipeError`."""
    if preview is not no_preview and not compiler.is_loaded():
        _preview_a_draft(library, recipe, progress, preview)
    with _planning(library, recipe, progress) as plan:

        def improved(solution: Solution) -> None:
            preview(lambda: plan.composition(solution))

        method = METHODS[recipe.method]
        return plan.composition(method.run(plan.problem, Callbacks(progress, improved)))


def compose_by(method: str, library: Library, recipe: Recipe, progress: Progress) -> Composition:
    """Run another method on the problem that the recipe's own method would get."""
    with _planning(library, recipe, progress, method) as plan:
        return plan.composition(METHODS[method].run(plan.problem, Callbacks(progress)))


def trade_off(
    library: Library, recipe: Recipe, count: int = 5, progress: Progress = silent
) -> list[Composition]:
    """Return up to `count` answers of `best`, each giving up more Intra for a better Inter."""
    with _planning(library, recipe, progress) as plan:
        return list(map(plan.composition, trade_off_front(plan.problem, count, progress)))


def _preview_a_draft(
    library: Library, recipe: Recipe, progress: Progress, preview: Preview
) -> None:
    """Preview a draft, if the hard rules would make the first answer wait for the compiler."""
    if any(rule.needs_search and not rule.is_soft and recipe.texts_of(rule) for rule in RULES):
        with (
            suppress(RecipeError, NoDraft),
            _planning(library, recipe, progress, is_draft=True) as plan,
        ):
            draft = plan.composition(METHODS[recipe.method].run(plan.problem, Callbacks(progress)))
            preview(lambda: draft)


class _Request(NamedTuple):
    """The inputs that all attempts to build a `_Plan` share."""

    parsed: ParsedRecipe
    pinned: ParsedRecipe
    """The same, with its opener among the pins."""
    opener: int | None
    """The row that `first` puts first."""
    started: float


class _Plan:
    """A recipe as the engine's `problem`, with the way back from its items to library rows."""

    def __init__(self, request: _Request, pool: Pool, rows: Ints, progress: Progress) -> None:
        """Build the problem on `rows`, which are those of the pool that may be used."""
        self._request, self._parsed, self._pool = request, request.pinned, pool
        parsed = self._parsed
        self._checks = checks = CheckDealer(parsed, pool.rows)
        self._usable_count = len(rows)
        self._rows = rows = rows[~parsed.is_check[rows]]
        """The library row of each of the problem's items."""
        if selection := copy_selection_problem(parsed, pool, rows, checks, progress):
            self._narrowed(*self._candidates(selection, progress))
        self._rows = self._rows.repeat(parsed.shape.copies)
        problem = build_problem(parsed, pool, self._rows, checks, progress)
        if problem.needed < problem.count:
            problem = self._narrowed(*self._candidates(problem, progress))
        if parsed.recipe.shuffle:
            # The house rules' draw is new in each shuffle, and has nothing to spare.
            may_drop = not parsed.house_rule(Extremes) or len(self._rows) == len(rows)
            problem = self._narrowed(*subsample(problem, progress, may_drop=may_drop))
        elif parsed.recipe.is_fair:  # unshuffled and unbalanced, a batch would be a run of rows
            problem = self._narrowed(*subsample(problem, progress, may_drop=False))
        # Soft rules come last, since they depend on the shares and means of the remaining items.
        for rule in checks.rules_with_checks(parsed.rules, len(problem.lengths)):
            if rule.is_soft:
                problem = rule.constrain(problem, self._rows)
        self.problem = self._with_house_caps(problem.normalised(), progress)

    def composition(self, solution: Solution) -> Composition:
        """Turn a solution of `problem` into a composition, and refuse one that breaks a rule."""
        parsed, pool, request = self._parsed, self._pool, self._request
        library, shape, placed = parsed.library, parsed.shape, self._placed(solution)
        movable = np.ones(len(placed.items), bool)
        for index, rows in shape.locks.items():
            locked = slice(placed.starts[index], placed.starts[index] + len(rows))
            placed.items[locked], movable[locked] = rows, False
        if request.opener is not None:
            first = placed.at(0)
            first[:], movable[0] = first[np.argsort(first != request.opener, kind="stable")], False
        is_unused = np.zeros(len(library), bool)
        is_unused[pool.rows], is_unused[placed.items] = True, False
        keys = place_keys(placed.items)
        workers = self.problem.worker_of
        positions = item_order(parsed, parsed.order, placed, movable, pool.inter_objective, workers)
        sessions = self._sessions(Solution(keys[positions], placed.lengths))
        pinned = (
            sessions[index].places[sessions[index].rows.index(row)]
            for row, index in request.parsed.shape.pins
        )
        composition = Composition(
            library,
            request.parsed,
            pool.intra_objective,
            pool.inter_objective,
            sessions=sessions,
            unused=tuple(np.flatnonzero(is_unused).tolist()),
            skipped=pool.skipped,
            composed=keys,
            pinned=frozenset(pinned),
            notes=pool.notes + shape_notes(parsed) + self._choice_notes(placed.items),
            seconds=perf_counter() - request.started,
        )
        if broken := [found for found in composition.broken_rules if not found.rule.is_soft]:
            raise RecipeError(
                f"The method '{parsed.recipe.method}' did not keep every rule."
                f" {broken[0].message} Try another method, or loosen the rule."
            )
        return composition

    def _sessions(self, keys: Solution) -> tuple[Session, ...]:
        """Return the sessions that have these place keys."""
        names = next((rule.names for rule in self._parsed.rules_of(Workers)), (None,))
        locks, workers = self._parsed.shape.locks, self.problem.worker_of.tolist()
        return tuple(
            Session(n, Places.from_keys(places), locked=n in locks, worker=names[workers[n]])
            for n, places in enumerate(keys)
        )

    def _placed(self, solution: Solution) -> Solution:
        """Return the sessions of library rows, with their checks, in the order as composed."""
        parsed, problem, placed = self._parsed, self.problem, solution.mapped_to(self._rows)
        # A reversed sequence scores the same, so odd shuffles differ even if the optimum is unique.
        is_reversible = not (problem.pins or parsed.shape.lengths or problem.curve)
        if parsed.recipe.shuffle % 2 and is_reversible and not problem.classes.any():
            placed = placed.reordered(np.arange(len(placed))[::-1])
        placed = self._checks.added_to(placed)
        if parsed.shape.fixed and not keeps_pins_and_locks(parsed.shape, placed):
            raise RecipeError(
                f"The method '{parsed.recipe.method}' did not keep the pins and locks."
                " Try another method, or release them."
            )
        is_shuffled = parsed.library.domain is TASKS or parsed.recipe.checks
        return shuffled_within(parsed, placed) if is_shuffled else placed

    def _choice_notes(self, placed: Ints) -> tuple[str, ...]:
        """Return notes on what limited the choice of songs."""
        parsed = self._parsed
        if parsed.likes or not parsed.house_rules:
            return self._example_notes(placed)
        notes = []
        if parsed.shape.is_default and len(placed) == self._usable_count:
            songs = parsed.library.domain.item.count(len(placed))
            notes.append(f"With only {songs} to choose from, none is left to spare.")
        if not (parsed.intra or parsed.inter or parsed.notes):
            suggested = suggest_recipe(parsed.library)
            notes += [_NO_THEME_NOTE] * (suggested.intra == suggested.inter == OFF)
        return tuple(notes)

    def _example_notes(self, placed: Ints) -> tuple[str, ...]:
        """Return a note if the examples of `like` could have been placed, and none was."""
        parsed = self._parsed
        if not parsed.likes or parsed.is_example[placed].any():
            return ()
        unused = self._pool.rows[parsed.is_example[self._pool.rows]][:1].tolist()
        names = map(parsed.library.quoted, unused)
        return tuple(f"{name} itself was not picked. Pin it to keep it in." for name in names)

    def _with_house_caps(self, problem: Problem, progress: Progress) -> Problem:
        if not (rule := self._parsed.house_rule(Repeats)):
            return problem
        return with_session_caps(problem, rule, self._pool.rows, self._rows, progress)

    def _narrowed(self, problem: Problem, items: Ints) -> Problem:
        """Return the problem on just these items, and narrow `_rows` to match."""
        if np.array_equal(items, np.arange(problem.count)):
            return problem
        self._rows = self._rows[items]
        return problem.take(items)

    def _candidates(self, problem: Problem, progress: Progress) -> tuple[Problem, Ints]:
        """Return the items that the method gets: just enough, or more for it to choose from."""
        parsed, order = self._parsed, self._draw_order(problem)
        is_wanted = np.ones(problem.count, bool)
        if parsed.house_rules or parsed.preferences:
            shortlist = Shortlist(parsed, self._pool.rows, self._rows, problem)
            if order is None:
                return shortlist.narrowed(progress)
            order, wanted = shortlist.ranked(order)
            is_wanted[order[wanted:]] = False
        if order is None:
            return problem, np.arange(problem.count)
        problem, drawn = draw(problem, order, progress)
        if (top := parsed.pick.column) and problem.similar and parsed.recipe.method != "optimal":
            values = np.where(is_wanted, top.points.line()[self._rows], np.nan)
            # Widening pins songs to sessions, so it must already keep the house caps.
            capped = self._with_house_caps(problem, progress)
            tied, drawn = widen_to_tie(capped, drawn, values, progress)
            return replace(tied, constraints=problem.constraints), drawn
        return problem, drawn

    def _draw_order(self, problem: Problem) -> Ints | None:
        """Return the items in the order in which they are drawn, or None if the method chooses."""
        method, (mode, top) = self._parsed.recipe.method, self._parsed.pick
        if mode is None and (ranking := self._pool.ranking):
            return self._nearest_first(ranking.rows, problem)
        # A Similar Intra needs the whole pool, since a sample rarely has ten songs by one artist.
        # A Varied one gets a sample, or it would choose only outliers.
        method_chooses = method == "similar" or (method == "paper" and problem.fixed_positions)
        method_chooses |= problem.curve is not None and problem.intra is None
        method_chooses |= self._parsed.house_rule(Extremes) is not None
        method_chooses = mode == "best" or (mode is None and (problem.similar or method_chooses))
        if method_chooses and self._parsed.shape.copies == 1:
            return None
        drawn = np.random.default_rng(problem.seed).permutation(problem.count)
        if top:  # equal values are drawn fairly too, or the first rows would always win
            drawn = drawn[np.argsort(-top.points.line()[self._rows[drawn]], kind="stable")]
        if self._parsed.likes:
            return drawn[np.argsort(~self._parsed.is_example[self._rows[drawn]], kind="stable")]
        return drawn

    def _nearest_first(self, ranked: Ints, problem: Problem) -> Ints:
        """Return the items of these rows. A shuffle lets some farther ones come before nearer."""
        items = np.searchsorted(self._rows, ranked[np.isin(ranked, self._rows)])
        ranks = np.arange(len(items))
        if not self._parsed.recipe.shuffle:
            return items
        return items[np.argsort(ranks * np.random.default_rng(problem.seed).random(len(ranks)))]


def _plan(request: _Request, progress: Progress) -> _Plan:
    """Plan on the playable rows nearest to any `like`, and widen the pool while that fails."""
    parsed, reach = request.pinned, 1
    fixed = np.array([*parsed.shape.fixed], np.intp)
    pool = Pool(parsed, parsed.shape.fixed, progress)
    while True:
        rows = playable(parsed.house_rules, fixed, pool.rows)
        if parsed.likes or len(rows) < len(pool.rows):
            with suppress(RecipeError, NoWayFound):
                return _Plan(request, pool, rows, progress)
        reach *= _WIDENING
        wider = Pool(parsed, parsed.shape.fixed, progress, reach) if parsed.likes else pool
        if len(wider.rows) == len(pool.rows):
            return _Plan(request, pool, pool.rows, progress)
        pool = wider


def _check_method(parsed: ParsedRecipe, method: str) -> None:
    """Refuse a rule that the method cannot keep, or a curve that the recipe's own cannot follow."""
    unmet = [f"keep the rule '{rule.describe()}'" for rule in parsed.rules if rule.needs_search]
    if parsed.inter and parsed.inter.trend and method == parsed.recipe.method:
        unmet.append("follow a curve")
    if unmet and not METHODS[method].keeps_rules:
        raise RecipeError(f"The method '{method}' cannot {unmet[0]}. Use 'best' or 'fast'.")


@contextmanager
def _planning(
    library: Library,
    recipe: Recipe,
    progress: Progress,
    method: str = "",
    *,
    is_draft: bool = False,
) -> Iterator[_Plan]:
    """Yield the recipe's plan, and turn the engine's failures in the block into `RecipeError`."""
    started = perf_counter()
    progress("Composing")
    parsed = parse_recipe(recipe, library)
    _check_method(parsed, method or recipe.method)
    item, session = library.domain.item, library.domain.session
    try:
        pinned, opener = with_opener(replace(parsed, is_draft=True) if is_draft else parsed)
        yield _plan(_Request(parsed, pinned, opener, started), progress)
    except NoWayFound:
        rules = [rule for rule in parsed.rules if not rule.is_soft and rule.remedy()]
        named = " and ".join(uncapitalised(rule.describe()) for rule in rules)
        remedies = "; or ".join(dict.fromkeys(rule.remedy() for rule in rules))
        pins = " around the pins" if parsed.shape.fixed else ""
        raise RecipeError(
            f"Found no way to fill the {session.many}{pins} with {named}. {capitalised(remedies)}."
        ) from None
    except TooLarge as error:
        raise RecipeError(
            f"'optimal' tries every grouping, and {item.count(error.items)} in"
            f" {session.count(error.sessions)} have too many. It takes any 12 {item.many}, or"
            f" on numbers 16 in 4 {session.many} or 24 in 2. Use 'best' for more."
        ) from None
