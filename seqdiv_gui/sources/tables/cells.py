"""Typed cells and their conversion to the text that a CSV file would hold.

The workbook worker imports this module, so it must stay free of heavy imports.
"""

import json
import re
from collections.abc import Collection, Iterable, Mapping, Set
from datetime import datetime, timedelta
from decimal import Decimal
from functools import cache
from typing import NamedTuple

ERROR = re.compile(
    r"#(?:N/A|(?:DIV/0|VALUE|REF|NUM|NULL|SPILL|CALC|FIELD|ERROR)!|NAME\?|GETTING_DATA)|Err:\d{3}"
)
"""The pattern of what a failed formula shows."""

_FORMAT_PART = re.compile(r'"([^"]*)"|\\(.)|\[[^]]*\]|[_*].|([0#])|([-+ ():])|(.)', re.DOTALL)
_UPPER_BOUND = re.compile(r"\[<=(\d{1,20})\]")
_MAX_DIGITS = 21


def to_text(value: object) -> str:
    """Return a value from JSON, a DataFrame or a workbook as a CSV file would hold it."""
    if isinstance(value, str):
        return value
    if value is None:
        return ""
    if isinstance(value, float):
        return str(value).removesuffix(".0")  # a year must not become 1987.0
    if isinstance(value, datetime):
        return str(value).removesuffix(" 00:00:00")
    if isinstance(value, timedelta):
        minutes, seconds = divmod(abs(value.total_seconds()), 60)
        clock = f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:09.6f}".rstrip("0").rstrip(".")
        return "-" * (value.days < 0) + clock
    if is_list(value):
        assert isinstance(value, Collection)
        labels = [to_text(part) for part in value]
        return "; ".join(sorted(labels) if isinstance(value, Set) else labels)
    if isinstance(value, list | dict):
        return json.dumps(value, ensure_ascii=False, default=str)
    return str(value)


def is_list(value: object) -> bool:
    """Return whether the value is a collection of plain values, which can serve as labels."""
    return (
        isinstance(value, Collection)
        and not isinstance(value, str | bytes | Mapping)
        and not any(isinstance(part, list | dict) for part in value)
    )


Rows = dict[int, dict[int, str]]
"""The non-empty cells' texts, by row and then by column, both counted from 0."""
Area = tuple[tuple[int, int], tuple[int, int]]
"""A range of cells, as the row and column of its first cell and of its last."""


class Sheet(NamedTuple):
    """One sheet of a workbook, with its non-empty cells and its merged ranges."""

    name: str
    is_hidden: bool
    rows: Rows
    merged: Iterable[Area] = ()


def cell_text(value: object, number_format: str = "") -> str:
    """Return a workbook cell's text. A number is written in full, with its format's zeros."""
    if isinstance(value, str):
        return value
    if isinstance(value, float):
        if not (value.is_integer() and abs(value) < 10**_MAX_DIGITS):
            text = f"{value:.15g}"  # what a spreadsheet shows, so 0.1 + 0.2 is 0.3
            can_expand = "e" in text and 10**-_MAX_DIGITS < abs(value) < 10**_MAX_DIGITS
            return format(Decimal(text), "f") if can_expand else text
        # Converting through text makes 1.1e20 end in zeros, not in binary noise.
        value = int(value if abs(value) < 2**53 else Decimal(repr(value)))
    if type(value) is not int:
        return to_text(value)
    if limit := _UPPER_BOUND.match(number_format):  # as in [<=99999]00000;00000-0000
        number_format = number_format.partition(";")[2] if value > int(limit[1]) else number_format
    if number_format and value >= 0 and (pattern := padding_template(number_format)):
        digits = str(value).zfill(places := pattern.count("{}"))
        extra = len(digits) - places + 1
        return pattern.format(digits[:extra], *digits[extra:])
    return str(value)


@cache
def padding_template(number_format: str) -> str:
    """Convert a zero-padding format such as `00000` or `"ID-"000` to a `str.format` template.

    The template has `{}` for each zero. Any other format gives an empty string.
    """
    template = ""
    for quoted, escaped, digit, sign, other in _FORMAT_PART.findall(number_format.split(";")[0]):
        if other:  # a decimal mark, a percentage, a date or the like
            return ""
        literal = (quoted + escaped + sign).replace("{", "{{").replace("}", "}}")
        template += "{}" if digit == "0" else literal
    template = template.strip()
    has_a_unit = not re.search(r"\{\}(?:[-_/]\w+)?$", template)
    return "" if template.count("{}") < 2 or has_a_unit else template


def address(row: int, column: int) -> str:
    """Return a cell's address, such as `AB12`, for a row and a column counted from 0."""
    return f"{column_letters(column)}{row + 1}"


def column_letters(column: int) -> str:
    letters = ""
    while column >= 0:
        column, letter = column // 26 - 1, column % 26
        letters = chr(ord("A") + letter) + letters
    return letters
