"""Orders the items within sessions, which changes no score."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from seqdiv_gui.engine.sequencing.items import spaced, spaced_around
from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.model.composition.composition import Composition
from seqdiv_gui.model.composition.flow import flow_order
from seqdiv_gui.model.composition.places import Places
from seqdiv_gui.model.library.columns import Role
from seqdiv_gui.model.library.search import sort_keys
from seqdiv_gui.model.recipe.objectives import ColumnObjective
from seqdiv_gui.model.recipe.parsed import Order, ParsedRecipe
from seqdiv_gui.model.rules.together import groups_of
from seqdiv_gui.util.arrays import Floats, Ints, Mask, argsorted, index_of


def with_order(
    composition: Composition, order: Order, only: Collection[int] | None = None
) -> Composition:
    """Reorder the sessions in `only`, or else all that are not locked. Pinned items stay put."""
    sessions = list(composition.sessions)
    solution, keys = composition.solution, composition.place_keys
    free = [i in only if only is not None else not sessions[i].locked for i in composition.filled]
    movable = np.repeat(np.array(free, bool), solution.lengths)
    movable &= ~np.isin(keys, Places.of(composition.pinned).keys)
    ranks = index_of(keys, composition.composed)
    ranks[ranks < 0] = len(composition.composed)  # what was added by hand comes last
    if order.openers is not None:
        movable[:1] &= ~order.openers[solution.items[:1]]
    between, workers = composition.inter_objective, composition.worker_of
    positions = item_order(composition.parsed, order, solution, movable, between, workers, ranks)
    ordered = Solution(keys[positions], solution.lengths)
    for index, session_keys, is_free in zip(composition.filled, ordered, free, strict=True):
        if is_free:
            sessions[index] = replace(sessions[index], places=Places.from_keys(session_keys))
    return replace(composition, sessions=tuple(sessions))


def shuffled_within(parsed: ParsedRecipe, sessions: Solution) -> Solution:
    """Return each session in a seeded random order. A group stays whole, as the source has it."""
    recipe, rows = parsed.recipe, sessions.items
    # A stream apart from that of `order=shuffled`, which would otherwise change nothing.
    draws = np.random.default_rng([recipe.seed, recipe.shuffle, 1]).random(len(rows))
    if not recipe.together:
        return Solution(rows[argsorted(2 * sessions.session_of + draws)], sessions.lengths)
    groups, is_task = np.arange(len(rows)), ~parsed.is_check[rows]
    different, which = np.unique(rows[is_task], return_inverse=True)
    groups[is_task] = len(rows) + groups_of(parsed.rules, different)[which]
    groups = np.unique(groups * len(sessions) + sessions.session_of, return_inverse=True)[1]
    return Solution(rows[np.lexsort((rows, draws[groups], sessions.session_of))], sessions.lengths)


def item_order(
    parsed: ParsedRecipe,
    order: Order,
    solution: Solution,
    movable: Mask,
    between: ColumnObjective | None,
    workers: Ints,
    ranks: Ints | None = None,
) -> Ints:
    """Return the permutation of `solution.items` that puts each session in this order.

    Only `movable` entries change places. Ties go by `ranks`, or else keep their present order.
    """
    positions, keys = np.arange(len(solution.items)), _sort_keys(order, solution.items)
    library, session_of = parsed.library, solution.session_of
    if order.shuffle_seed:
        ranks = np.random.default_rng(order.shuffle_seed).permutation(len(positions))
    elif order.column or order.as_in_source or order.flows:  # a sort would give the checks away
        movable = movable & ~parsed.is_check[solution.items]
    if ranks is not None or keys.any():
        moving = np.flatnonzero(movable)
        ties = moving if ranks is None else ranks[moving]
        positions[moving] = moving[np.lexsort((ties, keys[moving], session_of[moving]))]
        keys = keys[positions]
    if order.flows and len(positions):
        in_order = Solution(solution.items[positions], solution.lengths)
        positions = positions[
            flow_order(library, in_order, movable, between, workers, order.spacing)
        ]
    if order.spacing and len(positions) and library.by_role(Role.ARTIST):
        # Songs without an artist all count as different.
        artists = np.where(library.artist_of < 0, -1 - np.arange(len(library)), library.artist_of)
        # A sorted session stays sorted, so there only equal values change places.
        ends = (np.diff(session_of) != 0) | (keys[1:] != keys[:-1])
        groups, ends = np.cumsum(np.r_[0, ends]), ends | ~movable[1:] | ~movable[:-1]
        lengths = np.diff(np.flatnonzero(np.concatenate([[True], ends, [True]])))
        positions = positions[spaced(artists[solution.items[positions]], lengths)]
        positions = positions[spaced_around(artists[solution.items[positions]], groups, movable)]
    return positions


def _sort_keys(order: Order, rows: Ints) -> Floats:
    if (column := order.column) is None:
        return rows.astype(float) if order.as_in_source else np.zeros(len(rows))
    sign = -1 if order.descending else 1
    return np.where(column.missing, np.inf, sort_keys(column) * sign)[rows]
