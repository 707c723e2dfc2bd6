"""The order of the items within sessions, which changes no score."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from seqdiv_gui.engine.sequencing.items import spaced
from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.model.composition.composition import Composition
from seqdiv_gui.model.library.columns import LabelColumn, Role
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.library.search import ranks
from seqdiv_gui.model.recipe.objectives import find
from seqdiv_gui.model.recipe.recipe import AS_COMPOSED, SHUFFLED, Recipe
from seqdiv_gui.util.arrays import Floats, Ints, Mask
from seqdiv_gui.util.factorize import factorized


def arranged(
    composition: Composition, recipe: Recipe, only: Collection[int] | None = None
) -> Composition:
    """In the recipe's order: all sessions that are not locked, or `only` these.

    A pinned item keeps its place.
    """
    sessions, solution = list(composition.sessions), composition.solution
    free = [i in only if only is not None else not sessions[i].locked for i in composition.filled]
    moves = np.repeat(np.array(free, bool), solution.lengths)
    moves &= ~np.isin(solution.items, list(composition.pinned))
    first = np.full(len(composition.library), len(composition.library))
    first[composition.composed] = np.arange(len(composition.composed))

    ordered = in_order(composition.library, recipe, solution, moves, first[solution.items])
    for index, rows, may_change in zip(composition.filled, ordered, free, strict=True):
        if may_change:
            sessions[index] = replace(sessions[index], rows=tuple(rows.tolist()))
    return replace(composition, sessions=tuple(sessions))


def in_order(
    library: Library, recipe: Recipe, solution: Solution, moves: Mask, turns: Ints | None = None
) -> Solution:
    """Only the entries in `moves` change places. `turns` is their order as composed, if another."""
    items, keys = solution.items.copy(), _keys(library, recipe, solution.items)
    if recipe.order == SHUFFLED:
        turns = np.random.default_rng([recipe.seed, recipe.shuffle]).permutation(len(items))
    if turns is not None or keys.any():
        own = np.flatnonzero(moves)
        order = own[
            np.lexsort((own if turns is None else turns[own], keys[own], solution.session_of[own]))
        ]
        items[own], keys[own] = items[order], keys[order]

    if recipe.spacing and len(items) and (artists := _artists(library)) is not None:
        # A sorted session stays sorted, so there only equal values change places.
        ends = (
            (np.diff(solution.session_of) != 0) | (keys[1:] != keys[:-1]) | ~moves[1:] | ~moves[:-1]
        )
        lengths = np.diff(np.flatnonzero(np.concatenate([[True], ends, [True]])))
        items = items[spaced(artists[items], lengths)]
    return Solution(items, solution.lengths)


def _keys(library: Library, recipe: Recipe, items: Ints) -> Floats:
    if recipe.order in (AS_COMPOSED, SHUFFLED):
        return np.zeros(len(items))
    way, _, name = recipe.order.partition(":")
    column = find(library, name, "options")
    return np.where(column.missing, np.inf, ranks(column) * (1 if way == "up" else -1))[items]


def _artists(library: Library) -> Ints | None:
    """A number for each song's first artist. Songs without one each have their own."""
    if (column := library.by_role(Role.ARTIST)) is None:
        return None
    numbers, known = -1 - np.arange(len(library)), ~column.missing
    if isinstance(column, LabelColumn):
        numbers[known] = column.codes[column.starts[known]]
    else:
        numbers[known] = factorized(column.cells[known])[0]
    return numbers
