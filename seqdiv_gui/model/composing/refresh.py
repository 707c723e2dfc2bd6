"""What becomes of a composition when its library changes: refreshed, corrected or rated."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from seqdiv_gui.errors import ColumnError, RecipeError, SourceError
from seqdiv_gui.model.composing.compose import Preview, compose
from seqdiv_gui.model.composing.pool import Scope
from seqdiv_gui.model.composing.recompose import recompose
from seqdiv_gui.model.composition.composition import Composition, Rows
from seqdiv_gui.model.library.columns import Column, Role
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.library.matching import Match, match
from seqdiv_gui.model.library.overrides import MEASURABLE, copy_overrides
from seqdiv_gui.model.library.taste import taste_name
from seqdiv_gui.model.recipe.defaults import suggest_recipe
from seqdiv_gui.model.recipe.filters import parse_filter
from seqdiv_gui.model.recipe.recipe import AS_COMPOSED, OFF, Recipe, rule_column
from seqdiv_gui.model.rules.at_most import capped_column
from seqdiv_gui.progress import Progress
from seqdiv_gui.util.arrays import Ints
from seqdiv_gui.util.text import examples, shortened


def refreshed(old: Composition, library: Library, found: Match) -> Composition:
    """The same sessions, less the items that are gone. New items are unused."""
    if found.gone == len(old.library):
        raise SourceError(
            f"{library.name} has none of these {old.library.domain.item.many}. Choose the"
            " source that they came from, or open this one by itself."
        )
    library = copy_overrides(old.library, library, found.rows)
    new = move_to_library(old, library, old.recipe, found.rows)
    placed, now = old.solution.items, found.rows[old.solution.items]
    if len(lost := placed[(now < 0) | (new.homes[now] < 0)]):
        item, session = library.domain.item, library.domain.session
        names = [f"'{shortened(old.library.caption.shown(row), 40)}'" for row in lost[:5]]
        note = (
            f"The {session.many} lost {item.count(len(lost))}, now gone or without a needed value:"
            f" {examples(names, len(lost), most=5)}."
        )
        return replace(new, notes=(*new.notes, note))
    return new


def corrected(
    old: Composition, library: Library, progress: Progress, preview: Preview
) -> Composition:
    """Work by hand stays. Without any, it is composed again if the scores would differ."""
    found = match(old.library, library, progress)
    if 2 * found.gone > len(old.library) == len(library):  # as in another encoding
        same = library.read_as.get("sheet") == old.library.read_as.get("sheet")
        found = found._replace(rows=np.arange(len(library))) if same else found
    with suppress(RecipeError, SourceError):
        new = refreshed(old, library, found)
        if library.domain is not old.library.domain and not (old.edited or old.has_pins_or_locks):
            return compose(library, suggest_recipe(library), progress, preview)
        if old.edited or (new.recipe == old.recipe and not found.added and _scores_alike(old, new)):
            return new
        recipe = new.recipe
        if old.scored_columns and not new.scored_columns:
            recipe = replace(recipe, intra=None, inter=None)
        with suppress(RecipeError):
            again = recompose(new, recipe, progress, preview)
            return replace(again, notes=again.notes + _without_unusable(library, old.recipe)[1])
        if old.has_pins_or_locks:
            return new
    return compose(library, suggest_recipe(library), progress, preview)


def rerated(
    old: Composition, library: Library, recipe: Recipe, progress: Progress, preview: Preview
) -> Composition:
    """For a library that differs only in its ratings. It is composed again if they play a part."""
    new = with_library(replace(old, recipe=recipe), library)
    if recipe != old.recipe or _uses_taste(old) or _uses_taste(new):
        preview(lambda: new)  # so that the ratings stay, even if the recipe cannot be met
        return recompose(new, new.recipe, progress, preview)
    return new


def uses_measurable(composition: Composition) -> bool:
    return any(column.role in (*MEASURABLE, Role.POPULARITY) for column in _used(composition))


def with_library(old: Composition, library: Library) -> Composition:
    """For one with the same items in the same rows."""
    return move_to_library(old, library, old.recipe, np.arange(len(library)))


def move_to_library(old: Composition, library: Library, recipe: Recipe, rows: Ints) -> Composition:
    """`rows` has the new row of each old one, or -1."""
    placed = rows[old.solution.items]
    recipe, dropped = _without_unusable(
        library, _with_the_new_stand_in(recipe, old.library, library)
    )
    scope = Scope(library, recipe, placed[placed >= 0].tolist(), strict=False)
    in_pool = np.zeros(len(library) + 1, bool)  # the last is for -1
    in_pool[scope.pool] = True
    now = np.where(in_pool[rows], rows, -1).tolist()

    def moved(own: Rows) -> Rows:
        return tuple(now[row] for row in own if now[row] >= 0)

    unused = moved(old.unused)
    in_pool[placed], in_pool[list(unused)] = False, False
    return replace(
        old,
        library=library,
        recipe=recipe,
        within=scope.within,
        between=scope.between,
        sessions=tuple(replace(session, rows=moved(session.rows)) for session in old.sessions),
        unused=(*np.flatnonzero(in_pool).tolist(), *unused),
        skipped=scope.skipped,
        composed=np.array(moved(tuple(old.composed.tolist())), np.intp),
        pinned=frozenset(moved(tuple(old.pinned))),
        notes=scope.notes + dropped,
    )


def _with_the_new_stand_in(recipe: Recipe, old: Library, new: Library) -> Recipe:
    """Its name tells what stands in for popularity, and that may now be another column."""
    before, after = old.by_role(Role.POPULARITY), new.by_role(Role.POPULARITY)
    if not (before and after) or before.header is not None or before.name == after.name:
        return recipe
    rules = {name: getattr(recipe, name) for name in ("intra", "inter", "pick", "order")}
    return replace(
        recipe, **{n: rule.replace(before.name, after.name) for n, rule in rules.items() if rule}
    )


def _without_unusable(library: Library, recipe: Recipe) -> tuple[Recipe, tuple[str, ...]]:
    """Without the rules that name what the library no longer has, and a note for each."""
    plain, notes = Recipe(intra=OFF, inter=OFF, missing=recipe.missing), []

    def holds(name: str, rule: str) -> bool:
        try:
            Scope(library, replace(plain, **{name: rule}), ())  # type: ignore[arg-type]
            if name == "at_most":
                capped_column(library, rule)
            if name == "order" and ":" in rule:
                library.column(rule_column(rule))
        except (RecipeError, ColumnError):
            notes.append(f"The recipe no longer says '{rule}', which the columns cannot serve.")
            return False
        return True

    for name, fallback in (("intra", OFF), ("inter", OFF), ("pick", None), ("order", AS_COMPOSED)):
        if (rule := getattr(recipe, name)) and rule != fallback and not holds(name, rule):
            recipe = replace(recipe, **{name: fallback})  # type: ignore[arg-type]
    where = [rule for rule in recipe.where if holds("where", rule)]
    at_most = [rule for rule in recipe.at_most if holds("at_most", rule)]
    return replace(recipe, where=where, at_most=at_most), tuple(notes)


def _uses_taste(composition: Composition) -> bool:
    return any(column.name == taste_name(composition.library) for column in _used(composition))


def _used(composition: Composition) -> list[Column]:
    library, filters = composition.library, composition.recipe.where
    return [*composition.columns, *(parse_filter(library, own).column for own in filters)]


def _scores_alike(old: Composition, new: Composition) -> bool:
    before, after = ([own.intra or 0, own.inter or 0, len(own.unused)] for own in (old, new))
    return np.allclose(before, after, rtol=1e-9, atol=0)
