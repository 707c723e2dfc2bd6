"""Other answers to show beside a composition: one from each method, or a range of trade-offs."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from seqdiv_gui.engine.methods import METHODS
from seqdiv_gui.errors import RecipeError
from seqdiv_gui.model.composing.compose import compose, compose_by, trade_off
from seqdiv_gui.model.composing.recompose import restore_names_and_pins, with_pins_and_locks
from seqdiv_gui.model.composition.composition import Composition
from seqdiv_gui.progress import Progress


class Alternative(NamedTuple):
    """Another answer to show beside a composition, or the reason why there is none."""

    name: str
    composition: Composition | None
    refusal: str = ""


OnFound = Callable[[list[Alternative]], None]
"""Callback with the alternatives found so far."""


def compare(old: Composition, progress: Progress, on_found: OnFound) -> list[Alternative]:
    """Compose the same recipe by each method."""
    found: list[Alternative] = []
    titles = {name: method.title for name, method in METHODS.items() if method.is_compared}
    for name, title in titles.items():

        def report(doing: str, done: int = 0, total: int = 0, title: str = title) -> None:
            progress(f"Trying {title}", len(found), len(titles))

        try:
            new = _by_method(old, name, report)
            report("")  # raises a stop that `best` swallowed, so no unfinished answer is shown
            found.append(Alternative(title, restore_names_and_pins(old, new)))
        except RecipeError as error:
            found.append(Alternative(title, None, str(error)))
        on_found(found.copy())
    return found


def _by_method(old: Composition, method: str, progress: Progress) -> Composition:
    recipe, parsed = with_pins_and_locks(old, old.recipe), old.parsed
    has_curve = parsed.inter is not None and parsed.inter.trend is not None
    if METHODS[method].keeps_rules or not (parsed.house_rules or has_curve):
        return compose(old.library, replace(recipe, method=method), progress)
    # As the recipe's method it would refuse the curve, or choose from other songs. No recipe
    # reproduces this answer, so it counts as edited.
    return replace(compose_by(method, old.library, recipe, progress), edited=True)


def trade_off_alternatives(
    old: Composition, progress: Progress, on_found: OnFound
) -> list[Alternative]:
    """Return answers named A, B, C and so on, each giving up more Intra for a better Inter."""
    recipe = with_pins_and_locks(old, replace(old.recipe, method="best"))
    found = (
        restore_names_and_pins(old, new)
        for new in trade_off(old.library, recipe, progress=progress)
    )
    # No recipe reproduces the later ones, so they count as edited by hand.
    return [
        Alternative(chr(ord("A") + index), replace(new, edited=index > 0))
        for index, new in enumerate(found)
    ]
