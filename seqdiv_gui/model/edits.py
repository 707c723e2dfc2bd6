"""Changes made by hand. Each gives a new composition and leaves the old one as it was."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import TypeVar

from seqdiv_gui.model.composition import Composition

T = TypeVar("T")


def move_items(
    composition: Composition, rows: Sequence[int], session: int | None, position: int
) -> Composition:
    """Put items before `position` in a session, or among the unused if that is None.

    Skipped items stay where they are: they lack a value that the scores need.
    """
    stuck = set(rows).intersection(row for group in composition.skipped for row in group.rows)
    moved = list(dict.fromkeys(row for row in rows if row not in stuck))
    gone = set(moved)

    def changed(own: tuple[int, ...], place: int | None) -> tuple[int, ...]:
        if place == session:
            return _inserted(own, moved, position)
        return own if gone.isdisjoint(own) else tuple(row for row in own if row not in gone)

    sessions = tuple(
        old if (new := changed(old.rows, index)) is old.rows else replace(old, rows=new)
        for index, old in enumerate(composition.sessions)
    )
    return replace(composition, sessions=sessions, unused=changed(composition.unused, None))


def move_sessions(composition: Composition, indexes: Sequence[int], position: int) -> Composition:
    """Put sessions before the one that is now at `position`."""
    order = _inserted(range(len(composition.sessions)), indexes, position)
    return replace(composition, sessions=tuple(composition.sessions[index] for index in order))


def remove_sessions(composition: Composition, indexes: Collection[int]) -> Composition:
    """Their items become unused."""
    gone = set(indexes)
    freed = tuple(row for index in sorted(gone) for row in composition.sessions[index].rows)
    kept = tuple(s for index, s in enumerate(composition.sessions) if index not in gone)
    return replace(composition, sessions=kept, unused=freed + composition.unused)


def rename_session(composition: Composition, index: int, name: str) -> Composition:
    """An empty name brings back the numbered one."""
    if name.strip() == composition.title(index):
        return composition
    sessions = list(composition.sessions)
    sessions[index] = replace(sessions[index], name=name.strip())
    return replace(composition, sessions=tuple(sessions))


def _inserted(old: Sequence[T], moved: Sequence[T], position: int) -> tuple[T, ...]:
    """`position` counts in `old`, which may itself hold some of `moved`."""
    gone = set(moved)
    before, after = (
        [x for x in side if x not in gone] for side in (old[:position], old[position:])
    )
    return (*before, *moved, *after)
