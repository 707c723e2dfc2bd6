"""Changes made by hand. Each gives a new composition and leaves the old one as it was."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import filterfalse
from typing import Any, TypeVar

from seqdiv_gui.model.composition.composition import Composition, Session
from seqdiv_gui.model.composition.ordering import arranged
from seqdiv_gui.model.recipe.shape import USUAL_LENGTH, usual_shape

T = TypeVar("T")


def move_items(
    composition: Composition, rows: Sequence[int], session: int | None, position: int
) -> Composition:
    """Put items before `position` in a session, or among the unused if that is None.

    Skipped items stay where they are: they lack a value that the scores need.
    """
    wanted = set(rows)
    stuck = set().union(*(wanted.intersection(group.rows) for group in composition.skipped))
    moved, gone = list(dict.fromkeys(row for row in rows if row not in stuck)), wanted - stuck
    sources = set(composition.homes[moved].tolist())

    def changed(own: tuple[int, ...], place: int | None) -> tuple[int, ...]:
        if place == session:
            is_source = (-1 if place is None else place) in sources
            return (
                _inserted(own, moved, position)
                if is_source
                else own[:position] + tuple(moved) + own[position:]
            )
        return tuple(filterfalse(gone.__contains__, own))

    sessions, unused = list(composition.sessions), composition.unused
    homes = sources | {-1 if session is None else session}
    for index in homes - {-1}:
        sessions[index] = replace(sessions[index], rows=changed(sessions[index].rows, index))
    return _edited(
        composition,
        sessions=tuple(sessions),
        unused=changed(unused, None) if -1 in homes else unused,
        pinned=composition.pinned - gone if session is None else composition.pinned,
    )


def nudge_items(composition: Composition, rows: Sequence[int], step: int) -> Composition:
    """One place up (-1) or down (1), and from the end of a session into its neighbour."""
    lead = rows[0 if step < 0 else -1]
    if (index := int(composition.homes[lead])) < 0:
        return composition
    own = composition.sessions[index].rows
    if 0 <= (place := own.index(lead) + step) < len(own):
        return move_items(composition, rows, index, place + (step > 0))
    if not 0 <= (index := index + step) < len(composition.sessions):
        return composition
    return move_items(composition, rows, index, len(composition.sessions[index].rows) * (step < 0))


def replace_item(composition: Composition, row: int, newcomer: int) -> Composition:
    index = int(composition.homes[row])
    position = composition.sessions[index].rows.index(row)
    return move_items(move_items(composition, [newcomer], index, position), [row], None, 0)


def pin_items(composition: Composition, rows: Sequence[int], pinned: bool) -> Composition:
    """Only an item in a session can be pinned."""
    placed = {row for row in rows if composition.homes[row] >= 0}
    old = composition.pinned
    return replace(
        composition, pinned=old | placed if pinned else old - placed, earlier=composition.scores
    )


def lock_sessions(composition: Composition, indexes: Collection[int], locked: bool) -> Composition:
    sessions = list(composition.sessions)
    for index in indexes:
        sessions[index] = replace(sessions[index], locked=locked)
    return replace(composition, sessions=tuple(sessions), earlier=composition.scores)


def order_sessions(
    composition: Composition, indexes: Collection[int], order: str, seed: int = 0
) -> Composition:
    recipe = replace(composition.recipe, order=order, seed=seed)
    return _edited(arranged(composition, recipe, set(indexes)))


def move_sessions(composition: Composition, indexes: Sequence[int], position: int) -> Composition:
    """Put sessions before the one that is now at `position`."""
    return _with_sessions(
        composition, _inserted(range(len(composition.sessions)), indexes, position)
    )


def add_session(composition: Composition, position: int) -> Composition:
    count = len(composition.sessions)
    return _with_sessions(composition, _inserted(range(count), [count], position))


def remove_sessions(composition: Composition, indexes: Collection[int]) -> Composition:
    """Their items become unused."""
    gone = set(indexes)
    freed = tuple(row for index in sorted(gone) for row in composition.sessions[index].rows)
    kept = [index for index in range(len(composition.sessions)) if index not in gone]
    return replace(
        _with_sessions(composition, kept),
        unused=freed + composition.unused,
        pinned=composition.pinned.difference(freed),
    )


def rename_session(composition: Composition, index: int, name: str) -> Composition:
    """With an empty name, the session names itself again."""
    if name.strip() == composition.title(index):
        return composition
    sessions = list(composition.sessions)
    sessions[index] = replace(sessions[index], name=name.strip())
    return _edited(composition, sessions=tuple(sessions))


def _with_sessions(composition: Composition, order: Sequence[int]) -> Composition:
    """The index past the last is a new session. The shape follows, so that Compose keeps it."""
    old, recipe = composition.sessions, composition.recipe
    choices = (*old, Session(max((session.key for session in old), default=-1) + 1, ()))
    if order and recipe.lengths:
        lengths = (*recipe.lengths, *[USUAL_LENGTH] * (len(choices) - len(recipe.lengths)))
        recipe = replace(recipe, lengths=[lengths[index] for index in order])
    elif order and recipe.k:
        recipe = replace(recipe, k=len(order))
    elif len(order) > len(old):  # the count followed from the length, and is now the user's
        is_usual = (
            not recipe.l and usual_shape(composition.library.domain, len(composition.composed))[0]
        )
        recipe = replace(recipe, k=len(order), l=USUAL_LENGTH if is_usual else None)
    return _edited(composition, sessions=tuple(map(choices.__getitem__, order)), recipe=recipe)


def _edited(composition: Composition, **changes: Any) -> Composition:
    return replace(composition, edited=True, earlier=composition.scores, **changes)


def _inserted(old: Sequence[T], moved: Sequence[T], position: int) -> tuple[T, ...]:
    """`position` counts in `old`, which may itself hold some of `moved`."""
    is_moved = set(moved).__contains__
    return (*filterfalse(is_moved, old[:position]), *moved, *filterfalse(is_moved, old[position:]))
