"""From a library and a recipe to a composition."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from seqdiv_gui.engine.groups import Groups
from seqdiv_gui.engine.methods import METHODS
from seqdiv_gui.engine.problem import CapsNotMet, TooLarge, Watch
from seqdiv_gui.engine.trade_off import along_the_trade_off
from seqdiv_gui.errors import RecipeError
from seqdiv_gui.model.composition import Composition
from seqdiv_gui.model.library import Library
from seqdiv_gui.model.plan import Plan
from seqdiv_gui.model.recipe import Recipe, cap_in_words
from seqdiv_gui.progress import Progress, silent

Preview = Callable[[Callable[[], Composition]], None]
"""Hears of each better answer on the way. It calls what it is given only if it will show it."""


def compose(
    library: Library, recipe: Recipe, progress: Progress = silent, preview: Preview = lambda _: None
) -> Composition:
    with _refusals(library, recipe):
        plan = Plan(library, recipe, progress)

        def improved(groups: Groups) -> None:
            preview(lambda: plan.composition(groups))

        return plan.composition(METHODS[recipe.method].run(plan.problem, Watch(progress, improved)))


def trade_off(
    library: Library, recipe: Recipe, count: int = 5, progress: Progress = silent
) -> list[Composition]:
    """Up to `count` answers of `best`, each giving up more Intra for a better Inter."""
    with _refusals(library, recipe):
        plan = Plan(library, recipe, progress)
        return list(map(plan.composition, along_the_trade_off(plan.problem, count, progress)))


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
