"""Parses filters such as `tempo>=100`. They are never run as code."""

import math
import re
from dataclasses import dataclass, replace
from difflib import get_close_matches
from pathlib import PurePath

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
_BY = " by "
_SIGNS = {"=": "is", "!=": "is not", "~": "contains", "!~": "does not contain"}
_SIGNS |= {">=": "is at least", "<=": "is at most", ">": "is above", "<": "is below"}
_SIGNS_FOR_DATES = _SIGNS | {">=": "is from", "<=": "is up to", ">": "is after", "<": "is before"}
_EXAMPLES = {Kind.NUMBER: "100", Kind.DURATION: "3:30", Kind.DATE: "2024-01-31"}


@dataclass(frozen=True, eq=False)
class Filter:
    """A parsed filter, with the rows that pass it."""

    text: str
    column: Column
    value: str
    """The text after the operator, without quotes."""
    passes: Mask


def parse_filter(library: Library, text: str) -> Filter:
    sign = _find_operator(library, text)
    if sign is None or not text[sign.end() :].strip():
        raise _refusal(
            text, 'Write a column, one of = != < <= > >= ~ !~, and a value, or "" for none.'
        )
    column, (operator, value) = library.column(text[: sign.start()]), _comparison(text, sign)
    if not value and operator in ("=", "!="):
        return Filter(text, column, value, column.missing ^ (operator == "!="))
    if isinstance(column, NumberColumn):
        return Filter(text, column, value, _compare_numbers(text, column, operator, value))
    if isinstance(column, DerivedVectorColumn):
        raise _refusal(text, f"'{column.name}' is a vector. Filter by another column.")
    if operator[0] in "<>":
        raise _refusal(text, f"'{column.name}' has no order. Compare it with =, !=, ~ or !~.")
    matches = _match_text(text, column, operator, value)
    return Filter(text, column, value, ~matches if operator[0] == "!" else matches)


def parse_examples(library: Library, text: str, consequence: str) -> Filter:
    """Parse a filter that must match at least one item, or refuse and state `consequence`.

    A title may be written "TITLE by ARTIST". If no title matches exactly, versions of it do.
    """
    condition = parse_filter(library, text)
    if condition.column.role is Role.TITLE and (found := _with_artist(library, condition)).any():
        _, operator, _ = _split_filter(library, text) or (None, "", None)
        condition = replace(condition, passes=found ^ operator.startswith("!"))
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


def filter_for_row(library: Library, row: int) -> str:
    """Return a filter for `parse_examples` that matches this item, and as few others as it can."""
    caption, artists = library.caption, library.by_role(Role.ARTIST)
    title = caption.shown(row)
    if title and caption.role is Role.TITLE and artists and not artists.missing[row]:
        return f'{caption.name} = "{title}{_BY}{artists.shown(row)}"'
    columns = caption, library.by_role(Role.PATH), *library.columns
    plain = (c for c in columns if isinstance(c, TextColumn | NumberColumn) and not c.missing[row])
    column = next((c for c in plain if np.sum(c.cells == c.cells[row]) == 1), caption)
    return f'{column.name} = "{filter_value(column, row)}"'


def filter_value(column: Column, row: int) -> str:
    """Return a row's value as a filter writes it, whatever form the source has."""
    value = column.value(row)
    if column.kind is Kind.DATE:
        return str(value)[:10]
    is_a_clock = column.kind is Kind.DURATION and isinstance(value, int)
    return column.shown(row) if is_a_clock or isinstance(value, list | None) else str(value)


def quoted_if_needed(value: str) -> str:
    """Quote a value that is empty or opens with a quote, so that a filter keeps it as it is."""
    return f'"{value}"' if value[:1] in "'\"" else value


def sign_in_words(column: Column, sign: str) -> str:
    return (_SIGNS_FOR_DATES if column.kind is Kind.DATE else _SIGNS)[sign]


def filter_in_words(library: Library, text: str) -> str:
    """Describe a filter, as in "genre is rock or jazz", without evaluating it."""
    if not (parts := _split_filter(library, text)):
        return text
    column, operator, value = parts
    if not value:
        return f"{column.name} {'is empty' if operator == '=' else 'has a value'}"
    return f"{column.name} {sign_in_words(column, operator)} {value.replace('|', ' or ')}"


def example_in_words(library: Library, text: str) -> str:
    """Describe a filter for `parse_examples`: by a title, or as "a song whose genre is rock"."""
    if parts := _split_filter(library, text):
        column, operator, value = parts
        if column.role in (Role.TITLE, Role.PATH) and operator in ("=", "~"):
            return PurePath(value).stem if column.role is Role.PATH else value
    return f"a {library.domain.item} whose {filter_in_words(library, text)}"


def filter_column_name(library: Library, text: str) -> str:
    """Return the column name in a filter, whether or not the library has such a column."""
    return text[: sign.start()] if (sign := _find_operator(library, text)) else ""


def _split_filter(library: Library, text: str) -> tuple[Column, str, str] | None:
    """Return a filter's column, operator and value, or None if it names no column."""
    if (sign := _find_operator(library, text)) and library.has_column(name := text[: sign.start()]):
        return library.column(name), *_comparison(text, sign)
    return None


def _find_operator(library: Library, text: str) -> re.Match[str] | None:
    """Find a filter's operator. A header may hold one too, so prefer one after a column name."""
    signs = list(_OPERATOR.finditer(text))
    after_a_column = (sign for sign in signs if library.has_column(text[: sign.start()]))
    return next(after_a_column, signs[0] if signs else None)


def _comparison(text: str, sign: re.Match[str]) -> tuple[str, str]:
    """Return a filter's operator, and its value without any quotes."""
    value = text[sign.end() :].strip()
    is_quoted = len(value) > 1 and value[0] == value[-1] and value[0] in "'\""
    return sign[0].replace("==", "="), value[1:-1] if is_quoted else value


def _with_artist(library: Library, condition: Filter) -> Mask:
    """Return the rows that match the filter's value when it is read as "TITLE by ARTIST"."""
    wanted, found = folded(condition.value), np.zeros(len(library), bool)
    if _BY in wanted and (artists := library.by_role(Role.ARTIST)):
        for row, title in enumerate(map(folded, condition.column.cells)):
            if wanted.startswith(title + _BY):
                found[row] = wanted[len(title + _BY) :].strip() == folded(artists.shown(row))
    return found


def _compare_numbers(text: str, column: NumberColumn, operator: str, value: str) -> Mask:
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


def _match_text(text: str, column: Column, operator: str, value: str) -> Mask:
    """Return the rows whose text or any tag matches. `a|b` matches either."""
    is_one_label = isinstance(column, LabelColumn) and "=" in operator and value in column.labels
    wanted = {value} if is_one_label else {value, *filter(str.strip, value.split("|"))}
    if column.kind is Kind.KEY:
        wanted |= set(filter(None, map(camelot, map(str.strip, wanted))))
    wanted = set(map(folded, wanted))

    def fits(label: str) -> bool:
        if column.role is Role.GENRE and _matches_genre(label, wanted, partly="~" in operator):
            return True
        name = folded(label)
        return name in wanted if "=" in operator else any(part in name for part in wanted)

    if not isinstance(column, LabelColumn):
        texts = column.texts if isinstance(column, TextColumn) else column.cells
        return np.fromiter(map(fits, texts), bool)
    label_matches = np.fromiter(map(fits, column.labels), bool)
    if operator == "=" and not label_matches.any():
        near = get_close_matches(value, column.labels)
        remedy = (
            "Did you mean " + " or ".join(f"'{n}'" for n in near) + "?"
            if near
            else "Try ~, which means 'contains'."
        )
        raise _refusal(text, f"No {column.name} is '{value}'. {remedy}")
    matches = np.zeros(len(column.sizes), bool)
    matches[column.row_of[label_matches[column.codes]]] = True
    return matches


def _matches_genre(label: str, wanted: set[str], *, partly: bool) -> bool:
    """Return whether a genre's label is one of the wanted names, in any spelling."""
    if partly and any(
        words in genre_words(label) for words in filter(None, map(genre_words, wanted))
    ):
        return True
    return not genre_keys(label).isdisjoint(map(genre_key, wanted))


def _refusal(text: str, remedy: str) -> RecipeError:
    return RecipeError(f"Cannot use the filter '{text}'. {remedy}")
