"""Parses a recipe against a library, once, so that every mistake is found before the search."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from typing import NamedTuple, Self

import numpy as np

from seqdiv_gui.engine.problem import Trend
from seqdiv_gui.errors import ColumnError, RecipeError, RecipePart
from seqdiv_gui.model.library.columns import Column, Dimension, NumberColumn, Role
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.recipe.defaults import with_aims
from seqdiv_gui.model.recipe.filters import Filter, filter_column_name, parse_filter
from seqdiv_gui.model.recipe.objectives import (
    Aim,
    aim_column_names,
    find_dimension,
    parse_aim,
    split_aim,
)
from seqdiv_gui.model.recipe.presets import PRESETS
from seqdiv_gui.model.recipe.recipe import SHUFFLED, Recipe
from seqdiv_gui.model.recipe.shape import Shape
from seqdiv_gui.model.rules.catalogue import RULES
from seqdiv_gui.model.rules.minutes import Minutes
from seqdiv_gui.model.rules.rule import Rule
from seqdiv_gui.util.arrays import Mask


class Pick(NamedTuple):
    """How items are chosen from a pool that is larger than the shape."""

    mode: str | None
    """`best`, `sample` or `top`, or None to let the aims decide."""
    column: NumberColumn | None = None
    """For `top`, the column whose highest values go first."""


class Order(NamedTuple):
    """The order of the items within a session. By default it is the order as composed."""

    column: Column | None = None
    """The column to sort by, if any."""
    descending: bool = False
    shuffle_seed: tuple[int, ...] | None = None
    """The seed of a random order, if one is wanted."""
    spacing: bool = True
    """Whether one artist's songs are kept apart."""


@dataclass(frozen=True)
class ParsedRecipe:
    """A recipe's parts as typed values, which refer to the columns of one library."""

    recipe: Recipe
    """The public form, with any aims that a preset or SeqDiv chose."""
    library: Library = field(compare=False, repr=False)
    intra: Aim | None = field(compare=False, repr=False)
    inter: Aim | None = field(compare=False, repr=False)
    pick: Pick = field(compare=False, repr=False)
    filters: tuple[Filter, ...] = field(compare=False, repr=False)
    likes: tuple[Filter, ...] = field(compare=False, repr=False)
    rules: tuple[Rule, ...] = field(compare=False, repr=False)
    shape: Shape = field(compare=False, repr=False)
    order: Order = field(compare=False, repr=False)

    @property
    def aim_columns(self) -> list[Dimension]:
        return [column for aim in (self.intra, self.inter) if aim for column in aim.columns]

    @property
    def is_example(self) -> Mask:
        """Which rows pass any of `likes`, and so are what the others should be like."""
        return np.asarray(np.any([like.passes for like in self.likes], axis=0))

    def with_shape_and_order(self, recipe: Recipe) -> Self:
        """Parse a recipe that differs from this only in shape, pins, locks, order or spacing."""
        shape, order = Shape.parse(recipe, self.library), parse_order(recipe, self.library)
        return replace(self, recipe=recipe, shape=shape, order=order)


def parse_recipe(recipe: Recipe, library: Library) -> ParsedRecipe:
    """Parse every part, or raise a `RecipeError` for the first that the library cannot serve."""
    shape = Shape.parse(recipe, library)
    recipe = with_aims(recipe, library)
    intra, inter = _parse_aim(recipe, "intra", library), _parse_aim(recipe, "inter", library)
    with _reporting("options"):
        pick = _parse_pick(recipe, library)
        filters = tuple(parse_filter(library, text) for text in recipe.where)
        likes = tuple(_parse_like(library, text) for text in recipe.like)
        rules = tuple(_parse_rules(recipe, library))
    order = parse_order(recipe, library)
    return ParsedRecipe(recipe, library, intra, inter, pick, filters, likes, rules, shape, order)


def parse_order(recipe: Recipe, library: Library) -> Order:
    direction, _, name = recipe.order.partition(":")
    with _reporting("options"):
        column = library.column(name) if name else None
    seed = (recipe.seed, recipe.shuffle) if direction == SHUFFLED else None
    return Order(column, direction == "down", seed, recipe.spacing)


def wanted_columns(recipe: Recipe, library: Library) -> list[str]:
    """Return the column names that a recipe's aims, pick, order and filters use.

    Unlike `parse_recipe` it refuses nothing, so the names may be of columns that the library lacks.
    """
    names = [(text or "").partition(":")[2] for text in (recipe.pick, recipe.order)]
    names += [filter_column_name(library, text) for text in (*recipe.where, *recipe.like)]
    names += [Role.SOUND] * bool(recipe.like)
    for part in ("intra", "inter"):
        with suppress(RecipeError):
            if aim := split_aim(getattr(recipe, part)):
                names += aim_column_names(library, aim[1])
            elif recipe.preset and not getattr(recipe, part):
                names.append(getattr(PRESETS[recipe.preset], part)[1])
    return names


def _parse_aim(recipe: Recipe, part: RecipePart, library: Library) -> Aim | None:
    with _reporting(part):
        aim = split_aim(getattr(recipe, part), part.title())
        if aim and part == "intra" and isinstance(aim[0], Trend):
            raise RecipeError(f"A curve runs from set to set. Give '{recipe.intra}' as Inter.")
        return aim and parse_aim(*aim, library, fill=recipe.missing == "fill")


def _parse_like(library: Library, text: str) -> Filter:
    like = parse_filter(library, text)
    if not like.passes.any():
        raise RecipeError(
            f"No {library.domain.item} passes '{text}', so none can be like it."
            " Check the spelling, or try ~, which means 'contains'."
        )
    return like


def _parse_rules(recipe: Recipe, library: Library) -> Iterator[Rule]:
    for kind in RULES:
        for text in dict.fromkeys(recipe.texts_of(kind)):
            rule = kind.parse(text, library)
            if isinstance(rule, Minutes) and recipe.lengths:
                rule = replace(rule, shapes_sessions=False)
            yield rule


def _parse_pick(recipe: Recipe, library: Library) -> Pick:
    if recipe.pick in (None, "best", "sample"):
        return Pick(recipe.pick)
    mode, _, name = str(recipe.pick).partition(":")
    if mode != "top" or not name:
        raise RecipeError(f"The pick is '{recipe.pick}'. Write best, sample or top:COLUMN.")
    column = find_dimension(library, name, fill=recipe.missing == "fill")
    if not isinstance(column, NumberColumn):
        raise RecipeError(f"'{column.name}' has no highest values. Choose numbers.")
    return Pick(mode, column)


@contextmanager
def _reporting(part: RecipePart) -> Iterator[None]:
    """Raise any mistake in the block as a `RecipeError` about this part of the recipe."""
    try:
        yield
    except (ColumnError, RecipeError) as error:
        raise RecipeError(str(error), part) from None
