"""Chooses the item that opens the sequence, for a recipe with `first`."""

from dataclasses import replace

import numpy as np

from seqdiv_gui.errors import RecipeError
from seqdiv_gui.model.library.columns import Role, numbers_of
from seqdiv_gui.model.parsing.song_titles import plain_blocks, song_names
from seqdiv_gui.model.recipe.parsed import ParsedRecipe
from seqdiv_gui.model.rules.first import First
from seqdiv_gui.util.arrays import Ints, Mask


def with_opener(parsed: ParsedRecipe) -> tuple[ParsedRecipe, int | None]:
    """Return the recipe with an opener pinned to the first session, and that opener's row."""
    if (openers := parsed.order.openers) is None:
        return parsed, None
    shape, item, session = parsed.shape, parsed.library.domain.item, parsed.library.domain.session
    if 0 in shape.locks:
        if not openers[row := shape.locks[0][0]]:
            raise RecipeError(
                f"The first {session} is locked, and opens with another {item}. Release it."
            )
        return parsed, row
    may_open = openers & ~parsed.lacks_a_value
    for row, sessions in shape.fixed.items():
        may_open[row] &= 0 in sessions or len(sessions) < shape.copies or parsed.is_check[row]
    if not may_open.any():
        raise RecipeError(
            f"The {item} that should open the sequence is pinned or locked in a later {session}."
            " Release it."
        )
    row = _likeliest(parsed, np.flatnonzero(may_open))
    pinned = replace(shape, pins=[*shape.pins, (row, 0)])
    return replace(parsed, shape=pinned), row


def _likeliest(parsed: ParsedRecipe, rows: Ints) -> int:
    """Return the row that the user most likely means. Among equals the seed decides."""
    library, recipe = parsed.library, parsed.recipe
    demerits: list[Mask | Ints] = [
        ~np.isin(rows, list(parsed.shape.fixed)),
        ~_has_exact_title(parsed, rows),
        np.isin(rows, list(library.non_songs)),
        *(~condition.passes[rows] for condition in parsed.filters),
        *(rule.unwanted(rows[:0], rows)[rows] for rule in parsed.house_rules),
        library.versions.version[rows],
        *(~condition.passes[rows] for condition in parsed.preferences),
    ]
    ties = np.random.default_rng([recipe.seed, recipe.shuffle]).random(len(rows))
    if len(set(library.versions.name_of[rows].tolist())) == 1:  # a song and its covers
        ties -= np.nan_to_num(numbers_of(library.columns, Role.POPULARITY)[rows])
    return int(rows[np.lexsort([ties, *demerits[::-1]])[0]])


def _has_exact_title(parsed: ParsedRecipe, rows: Ints) -> Mask:
    """Return which rows have exactly the typed title: "Help!" and not "Helpless"."""
    found = np.ones(len(rows), bool)
    for rule in parsed.rules:
        if isinstance(rule, First) and rule.filter.column.role is Role.TITLE:
            typed, *names = song_names(
                plain_blocks([rule.filter.value, *rule.filter.column.cells[rows]])
            )
            found &= np.array(names, object) == typed
    return found
