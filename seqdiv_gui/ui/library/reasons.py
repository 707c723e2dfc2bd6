"""Says in a person's words why an item is not in the sequence."""

from collections.abc import Sequence

from seqdiv_gui.model.composition.composition import Composition, Skipped
from seqdiv_gui.model.library.filters import example_in_words, filter_in_words
from seqdiv_gui.util.text import examples


def in_words(composition: Composition, group: Skipped) -> str:
    """Return why a group is skipped. Its own reason quotes the recipe as a program writes it."""
    library, recipe = composition.library, composition.recipe
    words = {f"not {text}": f"fails ‘{filter_in_words(library, text)}’" for text in recipe.where}
    likes = " or ".join(example_in_words(library, text) for text in recipe.like)
    words[f"not like {' or '.join(recipe.like)}"] = f"not like {likes}"
    return words.get(group.reason, group.reason)


def why_not_placed(composition: Composition, group: Skipped, rows: Sequence[int]) -> str:
    """Explain that these rows of a skipped group cannot be moved, and what would allow it."""
    library = composition.library
    remedy = "Change the rule that leaves it out."
    if group.reason in {f"no {column.name}" for column in composition.parsed.needed_columns}:
        remedy = "Fill missing values, or choose another column."
    elif group.reason in library.non_songs_by_reason:
        remedy = "Its source marks it as not for a playlist."
    names = examples([library.quoted(row) for row in rows[:2]], len(rows))
    return f"Cannot place {names}. Skipped: {in_words(composition, group)}. {remedy}"
