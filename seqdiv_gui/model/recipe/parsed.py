"""Parses a recipe against a library, once, so that every mistake is found before the search."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import combinations
from typing import NamedTuple, Self, TypeVar

import numpy as np

from seqdiv_gui.engine.methods import METHODS
from seqdiv_gui.engine.problem import Goal, Trend
from seqdiv_gui.errors import ColumnError, RecipeError, RecipePart
from seqdiv_gui.model.library.columns import Column, Dimension, NumberColumn, Role
from seqdiv_gui.model.library.domain import MUSIC
from seqdiv_gui.model.library.filters import (
    Filter,
    filter_column_name,
    filter_in_words,
    parse_examples,
    parse_filter,
)
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.recipe.defaults import suggest_recipe, with_aims
from seqdiv_gui.model.recipe.implied_rules import with_implied_rules
from seqdiv_gui.model.recipe.objectives import (
    Aim,
    ColumnObjective,
    aim_column_names,
    find_dimension,
    parse_aim,
    split_aim,
)
from seqdiv_gui.model.recipe.presets import AIM_PARTS, OFF, PRESETS
from seqdiv_gui.model.recipe.recipe import AS_COMPOSED, AS_IN_SOURCE, SHUFFLED, Recipe
from seqdiv_gui.model.recipe.shape import DEFAULT_LENGTH, Shape
from seqdiv_gui.model.rules.catalogue import RULES
from seqdiv_gui.model.rules.checks import Checks
from seqdiv_gui.model.rules.first import First
from seqdiv_gui.model.rules.house import Duplicates, Extremes, HouseRule, Oddities, Repeats
from seqdiv_gui.model.rules.minutes import Minutes
from seqdiv_gui.model.rules.rule import Condition, Counts, Rule
from seqdiv_gui.model.rules.total import Total
from seqdiv_gui.util.arrays import Ints, Mask, any_of

_NARROW_FILTER = 0.5
"""A filter on artists or albums that passes less than this share asks for them on purpose."""

HouseRuleT = TypeVar("HouseRuleT", bound=HouseRule)
RuleT = TypeVar("RuleT", bound=Rule)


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
    flows: bool = False
    """Whether each song should lead smoothly into the next."""
    openers: Mask | None = None
    """With `first`, the rows that may open the sequence. Ordering keeps the opener first."""
    as_in_source: bool = False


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
    preferences: tuple[Filter, ...] = field(compare=False, repr=False)
    rules: tuple[Rule, ...] = field(compare=False, repr=False)
    shape: Shape = field(compare=False, repr=False)
    order: Order = field(compare=False, repr=False)
    is_check: Mask = field(compare=False, repr=False)
    """Which rows pass the filter of any `checks`."""
    notes: tuple[str, ...] = field(default=(), compare=False, repr=False)
    is_draft: bool = field(default=False, compare=False, repr=False)
    """Whether a quick draft will do. See `Problem.is_draft`."""

    @cached_property
    def house_rules(self) -> tuple[HouseRule, ...]:
        """The house rules in force."""
        return tuple(r for r in self.possible_house_rules if not self.recipe.allows(r.name))

    @cached_property
    def possible_house_rules(self) -> tuple[HouseRule, ...]:
        """The house rules that apply unless lifted. None do unless SeqDiv chooses the songs."""
        recipe, library = self.recipe, self.library
        if library.domain is not MUSIC or self.uses_every_item or self.pick.mode == "best":
            return ()
        has_groups = any(rule.counts is Counts.CEILING for rule in self.rules)
        # Groups must be taken whole, and copies repeat songs on purpose.
        if has_groups or self.shape.copies > 1 or not METHODS[recipe.method].keeps_rules:
            return ()
        rules: list[HouseRule] = [Duplicates(library), Oddities(library)]
        similar = self.intra.columns if self.intra and self.intra.goal is Goal.MIN else ()
        narrow = [f.column for f in self.filters if f.passes.mean() < _NARROW_FILTER]
        if not any(column.role in (Role.ARTIST, Role.ALBUM) for column in (*similar, *narrow)):
            rules.append(Repeats(library))
        if self.pick.mode is None and not self.likes:  # otherwise the user said what to take
            # The library's unfilled columns, since filled gaps would hide the real range.
            named = dict.fromkeys(library.column(column.name) for column in self.aim_columns)
            numbers = (
                c for c in named if isinstance(c, NumberColumn) and c.role is not Role.DECADE
            )
            rules.append(Extremes(library, tuple(numbers)))
        return tuple(rules)

    def objectives(self, pool: Ints) -> tuple[ColumnObjective | None, ColumnObjective | None]:
        """Return the Intra and Inter objectives for these rows, not counting any checks."""
        preferred = pool = pool if self.is_check[pool].all() else pool[~self.is_check[pool]]
        for condition in self.preferences if not self.uses_every_item else ():
            if len(passing := preferred[condition.passes[preferred]]) >= DEFAULT_LENGTH:
                preferred = passing
        intra, inter = (aim and aim.objective(pool, preferred) for aim in (self.intra, self.inter))
        return intra, inter

    @property
    def uses_every_item(self) -> bool:
        """Whether the recipe places the whole pool, so that SeqDiv has no items to choose."""
        recipe = self.recipe
        if recipe.minutes or recipe.lengths or (recipe.k and recipe.l):
            return False
        has_free_counts = any(rule.counts is not Counts.AS_GIVEN for rule in self.rules)
        is_playlist = self.library.domain is MUSIC and not self.shape.has_copies_or_workers
        return not (is_playlist and self.shape.is_default) or has_free_counts

    @property
    def workload(self) -> NumberColumn | None:
        """The column whose total the recipe limits, or else the best measure of a task's work."""
        totals = (rule.column for rule in self.rules if isinstance(rule, Total))
        return next(totals, self.library.task_columns.workload)

    @property
    def given_rules(self) -> dict[tuple[type[Rule], str], Rule]:
        """The rules that the recipe itself names, by their kind and their text there."""
        return dict(zip(_rule_texts(self.recipe), self.rules, strict=False))

    def rules_of(self, kind: type[RuleT]) -> list[RuleT]:
        return [rule for rule in self.rules if isinstance(rule, kind)]

    def house_rule(self, kind: type[HouseRuleT]) -> HouseRuleT | None:
        return next((rule for rule in self.house_rules if isinstance(rule, kind)), None)

    @property
    def conditions(self) -> tuple[Condition, ...]:
        return *self.rules, *self.house_rules

    @property
    def needed_columns(self) -> list[Column]:
        """The columns in which an item needs a value."""
        needed: list[Column] = [*self.aim_columns, *filter(None, [self.pick.column])]
        for rule in self.rules:
            needed += rule.needed_columns(fill=self.recipe.missing == "fill")
        return needed

    @property
    def lacks_a_value(self) -> Mask:
        return any_of((column.missing for column in self.needed_columns), len(self.library))

    @property
    def aim_columns(self) -> list[Dimension]:
        return [column for aim in (self.intra, self.inter) if aim for column in aim.columns]

    @property
    def is_example(self) -> Mask:
        """Which rows pass any of `likes`, and so are the examples that others should resemble."""
        return np.asarray(np.any([like.passes for like in self.likes], axis=0))

    def with_shape_and_order(self, recipe: Recipe) -> Self:
        """Return a copy for a recipe that differs only in shape, pins, locks, order or spacing."""
        shape, order = Shape.parse(recipe, self.library), parse_order(recipe, self.library)
        return replace(self, recipe=recipe, shape=shape, order=order)


def parse_recipe(recipe: Recipe, library: Library) -> ParsedRecipe:
    """Parse every part, or raise a `RecipeError` for the first that the library cannot serve."""
    shape = Shape.parse(recipe, library)
    recipe, notes = with_aims(recipe, library)
    parsed = _parse(recipe, library, shape)
    if (openers := parsed.order.openers) is not None and parsed.lacks_a_value[openers].all():
        # The user named the opener, so fill its gaps rather than skip it.
        names = {column.name for column in parsed.needed_columns if column.missing[openers].any()}
        columns = tuple(
            c.filled(openers) if c.name in names and isinstance(c, Dimension) else c
            for c in library.columns
        )
        parsed = _parse(recipe, replace(library, columns=columns), shape)
    return replace(
        parsed, library=library, order=parse_order(recipe, library), notes=notes + parsed.notes
    )


def _parse(recipe: Recipe, library: Library, shape: Shape) -> ParsedRecipe:
    intra, inter = _parse_aim(recipe, "intra", library), _parse_aim(recipe, "inter", library)
    with _errors_about("options"):
        pick = _parse_pick(recipe, library)
        filters = tuple(parse_filter(library, text) for text in recipe.where)
        likes = tuple(parse_examples(library, text, "none can be like it") for text in recipe.like)
        preferences = tuple(parse_filter(library, text) for text in recipe.prefer)
        rules = list(_parse_rules(recipe, library))
        is_check = _mask_of_checks(library, rules)
        for name in recipe.unbalanced:
            library.column(name)  # raises if there is none
        for name in set(recipe.exclude).difference(library.listed_in):
            raise RecipeError(f"{name} has not been read, so its items cannot be excluded.")
    _check_fixed_places(library, shape, is_check)
    rules, notes = with_implied_rules(recipe, library, (intra, inter), rules, is_check)
    # A check is in no score and so needs no value, and `fair-batches` skips no task.
    intra, inter = (aim and aim.filled(is_check | recipe.is_fair) for aim in (intra, inter))
    parts = pick, filters, likes, preferences, tuple(rules), shape, parse_order(recipe, library)
    return ParsedRecipe(recipe, library, intra, inter, *parts, is_check, notes)


def _mask_of_checks(library: Library, rules: list[Rule]) -> Mask:
    """Return which rows are checks, or refuse if two rules claim the same row."""
    filters = [rule.filter for rule in rules if isinstance(rule, Checks)]
    for one, other in combinations(filters, 2):
        if both := int((one.passes & other.passes).sum()):
            raise RecipeError(
                f"The checks '{filter_in_words(library, one.text)}' and"
                f" '{filter_in_words(library, other.text)}' have"
                f" {library.domain.item.count(both)} in common. Let each check be of one kind."
            )
    return any_of((condition.passes for condition in filters), len(library))


def _check_fixed_places(library: Library, shape: Shape, is_check: Mask) -> None:
    """Refuse a row that is pinned or locked in more sessions than it has copies."""
    for row, sessions in shape.fixed.items():
        if len(sessions) > shape.copies and not is_check[row]:
            often = "once" if shape.copies == 1 else f"{shape.copies:,} times"
            raise RecipeError(
                f"'{library.caption.shown(row)}' is pinned or locked in {len(sessions):,} places,"
                f" and this recipe uses each {library.domain.item} {often}. Release all but"
                f" {'one' if shape.copies == 1 else shape.copies}."
            )


def parse_order(recipe: Recipe, library: Library) -> Order:
    direction, _, name = recipe.order.partition(":")
    with _errors_about("options"):
        column = library.column(name) if name else None
        openers = _parse_openers(recipe, library)
    seed = (recipe.seed, recipe.shuffle) if direction == SHUFFLED else None
    flows = direction == AS_COMPOSED and library.domain is MUSIC
    as_in_source = direction == AS_IN_SOURCE
    return Order(column, direction == "down", seed, recipe.spacing, flows, openers, as_in_source)


def _parse_openers(recipe: Recipe, library: Library) -> Mask | None:
    if not (texts := recipe.texts_of(First)):
        return None
    openers = np.all([First.parse(text, library).filter.passes for text in texts], axis=0)
    if not openers.any():
        quoted = " and ".join(f"'{text}'" for text in texts)
        raise RecipeError(
            f"No {library.domain.item} passes {quoted} at once, so none can open"
            " the sequence. Leave one of them out."
        )
    return np.asarray(openers)


def wanted_columns(recipe: Recipe, library: Library) -> list[str]:
    """Return the column names that a recipe's aims, pick, order and filters use.

    Unlike `parse_recipe` it refuses nothing, so the names may be of columns that the library lacks.
    """
    names = [(text or "").partition(":")[2] for text in (recipe.pick, recipe.order)]
    filters = *recipe.where, *recipe.like, *recipe.prefer
    names += [filter_column_name(library, text) for text in filters]
    names += [Role.SOUND] * bool(recipe.like)
    for part in AIM_PARTS:
        with suppress(RecipeError):
            if aim := split_aim(getattr(recipe, part)):
                names += aim_column_names(library, aim[1])
            elif recipe.preset and not getattr(recipe, part):
                names += PRESETS[recipe.preset].wanted_roles(library, part)
    if library.domain is MUSIC and not (recipe.preset or recipe.intra or recipe.inter):
        names += [Role.ENERGY] * (suggest_recipe(library).inter == OFF)
    return names


def _parse_aim(recipe: Recipe, part: RecipePart, library: Library) -> Aim | None:
    with _errors_about(part):
        aim = split_aim(getattr(recipe, part), part.title())
        if aim and part == "intra" and isinstance(aim[0], Trend):
            raise RecipeError(f"A curve runs from set to set. Give '{recipe.intra}' as Inter.")
        return aim and parse_aim(*aim, library, fill=recipe.missing == "fill")


def _parse_rules(recipe: Recipe, library: Library) -> Iterator[Rule]:
    if recipe.minutes and (recipe.checks or (recipe.copies or 1) > 1):
        raise RecipeError(
            "The minutes of the whole sequence do not go with copies or checks. Limit the time of"
            f" each {library.domain.session} instead, with a total (--total duration=..20:00)."
        )
    for kind, text in _rule_texts(recipe):
        rule = kind.parse(text, library)
        if isinstance(rule, Minutes) and recipe.lengths:
            rule = replace(rule, bounds_sessions=False)
        yield rule


def _rule_texts(recipe: Recipe) -> list[tuple[type[Rule], str]]:
    return [(kind, text) for kind in RULES for text in dict.fromkeys(recipe.texts_of(kind))]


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
def _errors_about(part: RecipePart) -> Iterator[None]:
    """Raise any mistake in the block as a `RecipeError` about this part of the recipe."""
    try:
        yield
    except (ColumnError, RecipeError) as error:
        raise RecipeError(str(error), part) from None
