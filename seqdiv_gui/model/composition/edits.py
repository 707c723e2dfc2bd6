"""Hand edits. Each returns a new composition, which may break the recipe's rules."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from seqdiv_gui.model.composition.composition import Composition, Session
from seqdiv_gui.model.composition.ordering import with_order
from seqdiv_gui.model.composition.places import Place, Places
from seqdiv_gui.model.library.domain import MUSIC
from seqdiv_gui.model.recipe.parsed import parse_order
from seqdiv_gui.model.recipe.shape import DEFAULT_LENGTH, default_shape


def move_items(
    composition: Composition, places: Places, session: int | None, position: int
) -> Composition:
    """Put items before `position` in a session, or among the unused if `session` is None.

    Skipped items stay where they are, since they lack a value that the scores need.
    """
    wanted = set(places.rows)
    skipped = set().union(*(wanted.intersection(group.rows) for group in composition.skipped))
    moved = places.without(Places(tuple(skipped)))
    sources = set(composition.sessions_of(moved).tolist())
    sessions, unused, pinned = list(composition.sessions), composition.unused, composition.pinned
    for index in sources - {-1, session}:
        sessions[index] = replace(sessions[index], places=sessions[index].places.without(moved))
    if session is None:
        freed = _freed_rows(composition, moved)
        if -1 in sources:
            unused = Places(unused).inserted(position, freed).rows
        else:  # which is much quicker for a long list
            unused = unused[:position] + freed.rows + unused[position:]
        pinned = pinned.difference(moved)
    else:
        target = sessions[session]
        sessions[session] = replace(target, places=target.places.inserted(position, moved))
        unused = Places(unused).without(moved).rows if -1 in sources else unused
    return _edited(composition, sessions=tuple(sessions), unused=unused, pinned=pinned)


def nudge_items(composition: Composition, places: Places, step: int) -> Composition:
    """Move items one position up (-1) or down (1), or from a session's end into its neighbour."""
    lead, sessions = places[0 if step < 0 else -1], composition.sessions
    if (index := composition.session_of(lead)) is None:
        return composition
    if 0 <= (position := sessions[index].places.index(lead) + step) < len(sessions[index].places):
        return move_items(composition, places, index, position + (step > 0))
    if not 0 <= (index := index + step) < len(sessions):
        return composition
    return move_items(composition, places, index, len(sessions[index].places) * (step < 0))


def replace_item(composition: Composition, place: Place, unused_row: int) -> Composition:
    """Put an unused item where a placed one is, and remove that one."""
    index = composition.session_of(place)
    assert index is not None
    position = composition.sessions[index].places.index(place)
    with_both = move_items(composition, Places((unused_row,)), index, position)
    return move_items(with_both, Places.of([place]), None, 0)


def pin_items(composition: Composition, places: Places, pinned: bool) -> Composition:
    """Pin or unpin items. Those that are in no session are left alone."""
    placed = Places.from_keys(places.keys[composition.sessions_of(places) >= 0])
    pins = composition.pinned.union(placed) if pinned else composition.pinned.difference(placed)
    return _changed(composition, pinned=pins)


def lock_sessions(composition: Composition, indexes: Collection[int], locked: bool) -> Composition:
    sessions = list(composition.sessions)
    for index in indexes:
        sessions[index] = replace(sessions[index], locked=locked)
    return _changed(composition, sessions=tuple(sessions))


def order_sessions(
    composition: Composition, indexes: Collection[int], order: str, seed: int = 0
) -> Composition:
    """Sort or shuffle the items of these sessions. `order` is written as in a recipe."""
    parsed = parse_order(replace(composition.recipe, order=order, seed=seed), composition.library)
    return _edited(with_order(composition, parsed, set(indexes)))


def move_sessions(composition: Composition, indexes: Sequence[int], position: int) -> Composition:
    """Put sessions before the one that is now at `position`, perhaps with another worker."""
    order = _moved_to(len(composition.sessions), indexes, position)
    return _with_sessions(composition, order, indexes)


def add_session(composition: Composition, position: int) -> Composition:
    count = len(composition.sessions)
    return _with_sessions(composition, _moved_to(count, [count], position), [count])


def remove_sessions(composition: Composition, indexes: Collection[int]) -> Composition:
    """Remove sessions, and make their items unused."""
    gone, sessions = set(indexes), composition.sessions
    removed = Places.of(place for index in sorted(gone) for place in sessions[index].places)
    return replace(
        _with_sessions(composition, [index for index in range(len(sessions)) if index not in gone]),
        unused=_freed_rows(composition, removed).rows + composition.unused,
        pinned=composition.pinned.difference(removed),
    )


def rename_session(composition: Composition, index: int, name: str) -> Composition:
    """Name a session. With an empty name, it is titled from its contents again."""
    if name.strip() == composition.title(index):
        return composition
    sessions = list(composition.sessions)
    sessions[index] = replace(sessions[index], name=name.strip())
    return _edited(composition, sessions=tuple(sessions))


def _freed_rows(composition: Composition, removed: Places) -> Places:
    """Return the rows that become unused without these places: those that have no other place."""
    is_placed = np.zeros(len(composition.library), bool)
    is_placed[composition.solution.items[~np.isin(composition.place_keys, removed.keys)]] = True
    return Places(tuple(row for row in dict.fromkeys(removed.rows) if not is_placed[row]))


def _with_sessions(
    composition: Composition, indexes: Sequence[int], moved: Sequence[int] = ()
) -> Composition:
    """Keep just these sessions, in this order. The index past the last stands for a new one.

    The recipe's shape follows, so that composing again gives as many sessions.
    """
    old, recipe = composition.sessions, composition.recipe
    choices = (*old, Session(max((session.key for session in old), default=-1) + 1, Places()))
    if indexes and recipe.lengths:
        lengths = (*recipe.lengths, *[DEFAULT_LENGTH] * (len(choices) - len(recipe.lengths)))
        recipe = replace(recipe, lengths=[lengths[index] for index in indexes])
    elif indexes and recipe.k:
        recipe = replace(recipe, k=len(indexes))
    elif len(indexes) > len(old):  # the count followed from the length, and is now the user's
        default_k, _ = default_shape(composition.library.domain, len(composition.composed))
        length = DEFAULT_LENGTH if default_k and not recipe.l else None
        recipe = replace(recipe, k=len(indexes), l=length)
    sessions = [choices[index] for index in indexes]
    if moved and composition.has_workers:
        _reassign_workers(sessions, indexes.index(moved[0]), len(moved))
    parsed = composition.parsed.with_shape_and_order(recipe)
    return _edited(composition, sessions=tuple(sessions), parsed=parsed)


def _reassign_workers(sessions: list[Session], start: int, count: int) -> None:
    """Give a run of moved sessions to the worker of the neighbouring sessions.

    At a boundary, a run keeps its worker if that is a neighbour's, or has no other sessions.
    """
    before, after = sessions[:start], sessions[start + count :]
    neighbours = [session.worker for session in (*before[-1:], *after[:1])]
    is_a_boundary = len(neighbours) < 2 or neighbours[0] != neighbours[1]
    movers = {session.worker for session in sessions[start : start + count]}
    elsewhere = {None, *(session.worker for session in (*before, *after))}.difference(neighbours)
    stays = is_a_boundary and len(movers) == 1 and movers.isdisjoint(elsewhere)
    if neighbours and not stays:
        for index in range(start, start + count):
            sessions[index] = replace(sessions[index], worker=neighbours[0])


def _edited(composition: Composition, **changes: Any) -> Composition:
    return _changed(composition, edited=True, **changes)


def _changed(old: Composition, **changes: Any) -> Composition:
    names = old.channel_names if old.library.domain is MUSIC else None
    return replace(
        old,
        earlier_scores=old.scores,
        earlier_leftovers=old.leftovers,
        earlier_names=names,
        **changes,
    )


def _moved_to(count: int, moved: Sequence[int], position: int) -> list[int]:
    """Return the indexes up to `count`, with `moved` put before the one at `position`."""
    others = sorted(set(range(count)).difference(moved))
    before = sum(index < position for index in others)
    return [*others[:before], *moved, *others[before:]]
