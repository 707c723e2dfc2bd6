"""Parses filters such as `tempo>=100`. They are never run as code."""

import math
import re
from dataclasses import dataclass, replace
from difflib import get_close_matches

import numpy as np

from seqdiv_gui.errors import RecipeError
from seqdiv_gui.model.library.columns import (
    Column,
    Kind,
    LabelColumn,
    NumberColumn,
    Role,
    TextColumn,
)
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.library.vectors import DerivedVectorColumn
from seqdiv_gui.model.parsing.dates import period
from seqdiv_gui.model.parsing.genres import genre_key, genre_keys, genre_words
from seqdiv_gui.model.parsing.keys import camelot
from seqdiv_gui.model.parsing.numbers import number, seconds
from seqdiv_gui.model.parsing.song_titles import plain_blocks, song_names
from seqdiv_gui.util.arrays import Mask
from seqdiv_gui.util.text import folded

_OPERATOR = re.compile(r"<=|>=|!=|==|!~|[<>=~]")
_EXAMPLES = {Kind.NUMBER: "100", Kind.DURATION: "3:30", Kind.DATE: "2024-01-31"}


@dataclass(frozen=True, eq=False)
class Filter:
    """A parsed filter, with the rows that pass it."""

    text: str
    column: Column
    value: str
    """What follows the sign."""
    passes: Mask


def parse_filter(library: Library, text: str) -> Filter:
    sign = _sign(library, text)
    if sign is None or not text[sign.end() :].strip():
        raise _refusal(
            text, 'Write a column, one of = != < <= > >= ~ !~, and a value, or "" for none.'
        )
    column = library.column(text[: sign.start()])
    operator, value = sign[0].replace("==", "="), text[sign.end() :].strip()
    if len(value) > 1 and value[0] == value[-1] and value[0] in "'\"":
        value = value[1:-1]

    if not value and operator in ("=", "!="):
        return Filter(text, column, value, column.missing ^ (operator == "!="))
    if isinstance(column, NumberColumn):
        return Filter(text, column, value, _compare(text, column, operator, value))
    if isinstance(column, DerivedVectorColumn):
        raise _refusal(text, f"'{column.name}' is a vector. Filter by another column.")
    if operator[0] in "<>":
        raise _refusal(text, f"'{column.name}' has no order. Compare it with =, !=, ~ or !~.")
    matches = _match(text, column, operator, value)
    return Filter(text, column, value, ~matches if operator[0] == "!" else matches)


def parse_examples(library: Library, text: str, consequence: str) -> Filter:
    """Parse a filter that some item must pass. If none does, the refusal gives `consequence`.

    A title that no song has also stands for its versions.
    """
    condition = parse_filter(library, text)
    if condition.column.role is Role.TITLE and not condition.passes.any():
        # People leave out the "- 2011 Remaster".
        typed, *names = song_names(plain_blocks([condition.value, *condition.column.cells]))
        condition = replace(condition, passes=(np.array(names, object) == typed) & bool(typed))
    if not condition.passes.any():
        or_contains = "" if "~" in text else ", or try ~, which means 'contains'"
        raise RecipeError(
            f"No {library.domain.item} passes '{text}', so {consequence}."
            f" Check the spelling{or_contains}."
        )
    return condition


def filter_column_name(library: Library, text: str) -> str:
    """Return the column name in a filter, whether or not the library has such a column."""
    return text[: sign.start()] if (sign := _sign(library, text)) else ""


def _sign(library: Library, text: str) -> re.Match[str] | None:
    """Find the operator.

    A header may hold one too, so prefer the first that follows a column name.
    """
    signs = list(_OPERATOR.finditer(text))
    after_a_column = (sign for sign in signs if library.has_column(text[: sign.start()]))
    return next(after_a_column, signs[0] if signs else None)


def _compare(text: str, column: NumberColumn, operator: str, value: str) -> Mask:
    """Return the rows that pass. A date stands for its period, so `<=2020` includes December."""
    if column.kind is Kind.DATE:
        low, high = period(value)
    else:
        low = high = (seconds if column.kind is Kind.DURATION else number)(value)
    if math.isnan(low) or "~" in operator:
        example = f"{column.name}>={_EXAMPLES[column.kind]}"
        raise _refusal(text, f"'{column.name}' is a {column.kind}. Write it as in '{example}'.")
    below, above = column.numbers < low, column.numbers > high
    passes = {"<": below, "<=": ~above, ">": above, ">=": ~below, "!=": below | above}
    return np.asarray(passes.get(operator, ~(below | above)) & ~column.missing)


def _match(text: str, column: Column, operator: str, value: str) -> Mask:
    """Return the rows whose text or any tag matches. `a|b` matches either."""
    wanted = {value, *filter(str.strip, value.split("|"))}
    if column.kind is Kind.KEY:
        wanted |= set(filter(None, map(camelot, map(str.strip, wanted))))
    wanted = set(map(folded, wanted))

    def fits(label: str) -> bool:
        if column.role is Role.GENRE and _is_the_genre(label, wanted, partly="~" in operator):
            return True
        name = folded(label)
        return name in wanted if "=" in operator else any(part in name for part in wanted)

    if not isinstance(column, LabelColumn):
        texts = column.texts if isinstance(column, TextColumn) else column.cells
        return np.fromiter(map(fits, texts), bool)
    fitting = np.fromiter(map(fits, column.labels), bool)
    if operator == "=" and not fitting.any():
        near = get_close_matches(value, column.labels)
        remedy = (
            "Did you mean " + " or ".join(f"'{n}'" for n in near) + "?"
            if near
            else "Try ~, which means 'contains'."
        )
        raise _refusal(text, f"No {column.name} is '{value}'. {remedy}")
    matches = np.zeros(len(column.sizes), bool)
    matches[column.row_of[fitting[column.codes]]] = True
    return matches


def _is_the_genre(label: str, wanted: set[str], *, partly: bool) -> bool:
    """Return whether a genre's label is one of the wanted names, in any spelling."""
    if partly and any(
        words in genre_words(label) for words in filter(None, map(genre_words, wanted))
    ):
        return True
    return not genre_keys(label).isdisjoint(map(genre_key, wanted))


def _refusal(text: str, remedy: str) -> RecipeError:
    return RecipeError(f"Cannot use the filter '{text}'. {remedy}")
