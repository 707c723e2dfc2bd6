"""Carries a composition over to a changed library: refreshed, corrected or rated anew."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from seqdiv_gui.errors import RecipeError, SourceError
from seqdiv_gui.model.composing.compose import Preview, compose
from seqdiv_gui.model.composing.pool import Pool
from seqdiv_gui.model.composing.recompose import recompose
from seqdiv_gui.model.composing.sizing import shape_notes
from seqdiv_gui.model.composition import edits
from seqdiv_gui.model.composition.composition import Composition
from seqdiv_gui.model.composition.places import Places, renumbered
from seqdiv_gui.model.composition.replacements import replacements
from seqdiv_gui.model.library.columns import Column, Role
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.library.matching import Match, match
from seqdiv_gui.model.library.overrides import MEASURABLE, copy_overrides, has_overrides
from seqdiv_gui.model.library.taste import taste_name
from seqdiv_gui.model.recipe.defaults import suggest_recipe
from seqdiv_gui.model.recipe.parsed import parse_recipe
from seqdiv_gui.model.recipe.presets import OFF
from seqdiv_gui.model.recipe.recipe import LIST_OPTIONS, Recipe
from seqdiv_gui.model.rules.first import First
from seqdiv_gui.progress import Progress
from seqdiv_gui.util.arrays import Ints, Mask
from seqdiv_gui.util.text import examples


def refreshed(old: Composition, library: Library, found: Match) -> Composition:
    """Carry the sessions over to a new reading of the source. New items are unused."""
    if found.gone == len(old.library):
        raise SourceError(
            f"{library.name} has none of these {old.library.domain.item.many}. Choose the"
            " source that they came from, or open this one by itself."
        )
    listed_in = {
        name: tuple(row for row in found.rows[list(rows)].tolist() if row >= 0)
        for name, rows in old.library.listed_in.items()
    }
    library = replace(copy_overrides(old.library, library, found.rows), listed_in=listed_in)
    new = _moved_to_library(old, library, old.recipe, found.rows)
    placed = old.solution.items
    is_lost = ~np.isin(found.rows[placed], new.solution.items)
    if lost := list(dict.fromkeys(placed[is_lost].tolist())):
        item, session = library.domain.item, library.domain.session
        names = [old.library.quoted(row) for row in lost[:5]]
        note = (
            f"The {session.many} lost {item.count(len(lost))}, now gone or without a needed value:"
            f" {examples(names, len(lost), most=5)}."
        )
        return replace(new, notes=(*new.notes, note))
    return new


def corrected(
    old: Composition, library: Library, progress: Progress, preview: Preview
) -> Composition:
    """Return the composition after the source was read with other options.

    Hand edits stay. Without any, it is composed again if the scores would differ.
    """
    found = match(old.library, library, progress)
    if 2 * found.gone > len(old.library) == len(library):  # as in another encoding
        same = library.read_as.get("sheet") == old.library.read_as.get("sheet")
        found = found._replace(rows=np.arange(len(library))) if same else found
    with suppress(RecipeError, SourceError):
        new = refreshed(old, library, found)
        if library.domain is not old.library.domain and not (old.edited or old.has_pins_or_locks):
            return compose(library, suggest_recipe(library), progress, preview)
        if old.edited or (new.recipe == old.recipe and not found.added and _same_scores(old, new)):
            return new
        recipe = new.recipe
        if old.scored_columns and not new.scored_columns:
            recipe = replace(recipe, intra=None, inter=None)
        with suppress(RecipeError):
            again = recompose(new, recipe, progress, preview)
            return replace(again, notes=again.notes + without_unusable(old.recipe, library)[1])
        if old.has_pins_or_locks:
            return new
    return compose(library, suggest_recipe(library), progress, preview)


def rerated(
    old: Composition, library: Library, recipe: Recipe, progress: Progress, preview: Preview
) -> Composition:
    """Return the composition after the ratings changed, composed again if it depends on them."""
    new = _moved_to_library(old, library, recipe)
    if recipe != old.recipe or _uses_taste(old) or _uses_taste(new):
        preview(lambda: new)  # so that the ratings stay, even if the recipe cannot be met
        return recompose(new, new.recipe, progress, preview)
    return new


def uses_measurable(composition: Composition) -> bool:
    """Return whether the composition depends on a column that measuring could change."""
    return bool(composition.parsed.likes) or any(
        column.role in (*MEASURABLE, Role.POPULARITY) or has_overrides(column)
        for column in _used_columns(composition)
    )


def with_library(old: Composition, library: Library) -> Composition:
    """Return the composition on a library that has the same items in the same rows."""
    return _moved_to_library(old, library, old.recipe)


def with_exclusion(old: Composition, name: str, rows: Sequence[int]) -> Composition:
    """Set the rows that the list `name` excludes. Those that are already placed stay."""
    library = replace(old.library, listed_in={**old.library.listed_in, name: tuple(rows)})
    exclude = [other for other in old.recipe.exclude if other != name] + [name] * bool(rows)
    return _moved_to_library(old, library, replace(old.recipe, exclude=exclude))


def with_rows_excluded(old: Composition, name: str, rows: Sequence[int]) -> Composition:
    """Add rows to those that `name` excludes, and replace each placed one by the best unused."""
    is_banned = _with_versions(old.library, rows)
    if is_banned[old.pool].all():
        raise RecipeError(f"That would leave no {old.library.domain.item} to use.")
    openers, recipe = old.parsed.order.openers, old.recipe
    if openers is not None and is_banned[openers].any():
        recipe = recipe.without(First)
    rows = sorted({*old.library.listed_in.get(name, ()), *np.flatnonzero(is_banned).tolist()})
    new = with_exclusion(replace(old, parsed=old.parsed.with_shape_and_order(recipe)), name, rows)
    for place in Places.from_keys(new.place_keys[is_banned[new.solution.items]]):
        others = (found.row for found in replacements(new, place, len(rows) + 1))
        if (other := next((row for row in others if not is_banned[row]), None)) is None:
            new = edits.move_items(new, Places.of([place]), None, 0)
        else:
            new = edits.replace_item(new, place, other)
    return with_library(new, new.library)


def with_rows_readmitted(old: Composition, name: str, rows: Sequence[int]) -> Composition:
    """Take rows off those that `name` excludes. They become unused."""
    is_readmitted = _with_versions(old.library, rows)
    return with_exclusion(
        old, name, [row for row in old.library.listed_in[name] if not is_readmitted[row]]
    )


def _with_versions(library: Library, rows: Sequence[int]) -> Mask:
    """Return a mask of these rows and of all other versions of their songs."""
    return np.isin(library.versions.song_of, library.versions.song_of[list(rows)])


def _moved_to_library(
    old: Composition, library: Library, recipe: Recipe, rows: Ints | None = None
) -> Composition:
    """Return the composition on another library.

    `rows` has each old row's new one, or -1. By default the rows are unchanged.
    """
    rows = np.arange(len(library)) if rows is None else rows
    placed = rows[old.solution.items]
    recipe = _with_popularity_renamed(recipe, old.library, library)
    recipe, dropped = without_unusable(recipe, library)
    # The composition holds its own pins and locks, whose rows are renumbered below.
    parsed = parse_recipe(replace(recipe, pins={}, locks={}), library)
    pool = Pool(parsed, placed[placed >= 0].tolist())
    in_pool = np.zeros(len(library) + 1, bool)  # the last entry is for -1
    in_pool[pool.rows] = True
    new_rows = np.where(in_pool[rows], rows, -1)

    def moved(places: Places) -> Places:
        return Places.from_keys(renumbered(places.keys, new_rows))

    unused = moved(Places(old.unused)).rows
    in_pool[placed], in_pool[list(unused)] = False, False
    return replace(
        old,
        library=library,
        parsed=parsed,
        intra_objective=pool.intra_objective,
        inter_objective=pool.inter_objective,
        sessions=tuple(replace(session, places=moved(session.places)) for session in old.sessions),
        unused=(*np.flatnonzero(in_pool).tolist(), *unused),
        skipped=pool.skipped,
        composed=renumbered(old.composed, new_rows),
        pinned=frozenset(moved(Places.of(old.pinned))),
        notes=pool.notes + shape_notes(parsed) + dropped,
    )


def _with_popularity_renamed(recipe: Recipe, old: Library, new: Library) -> Recipe:
    """Return the recipe with the new library's name for a derived popularity column.

    A library without popularity derives it from another column, such as plays, and names it so.
    """
    before, after = old.by_role(Role.POPULARITY), new.by_role(Role.POPULARITY)
    if not (before and after) or not before.is_derived or before.name == after.name:
        return recipe
    texts = {name: getattr(recipe, name) for name in ("intra", "inter", "pick", "order")}
    return replace(
        recipe, **{n: text.replace(before.name, after.name) for n, text in texts.items() if text}
    )


def without_unusable(recipe: Recipe, library: Library) -> tuple[Recipe, tuple[str, ...]]:
    """Return the recipe without the parts that the library cannot serve, and a note for each."""
    plain, notes = Recipe(intra=OFF, inter=OFF, missing=recipe.missing), []

    def is_usable(name: str, text: Any) -> bool:
        try:
            Pool(parse_recipe(replace(plain, **{name: text}), library))
        except RecipeError:
            text = f"{text:g} minutes" if name == "minutes" else text
            notes.append(f"The recipe no longer says '{text}', which the columns cannot serve.")
            return False
        return True

    changes: dict[str, Any] = {}
    for name in ("intra", "inter", "pick", "order", "minutes"):
        text, fallback = getattr(recipe, name), getattr(plain, name)
        if text and text != fallback and not is_usable(name, text):
            changes[name] = fallback
    for name in LIST_OPTIONS:
        changes[name] = [text for text in getattr(recipe, name) if is_usable(name, text)]
    return replace(recipe, **changes), tuple(notes)


def _uses_taste(composition: Composition) -> bool:
    return any(
        column.name == taste_name(composition.library) for column in _used_columns(composition)
    )


def _used_columns(composition: Composition) -> list[Column]:
    filtered = (condition.column for condition in composition.parsed.filters)
    return [*composition.columns, *composition.scored_columns, *filtered]


def _same_scores(old: Composition, new: Composition) -> bool:
    before, after = ([one.intra or 0, one.inter or 0, len(one.unused)] for one in (old, new))
    return np.allclose(before, after, rtol=1e-9, atol=0)
