"""Reads one value from its text, in a cell or in a filter. What cannot be read is NaN, never 0."""

import math
import re
import unicodedata
from calendar import monthrange
from datetime import UTC, datetime, timedelta

_NUMBER = re.compile(r"([+-]?)[$€£¥]?\s?([+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)\s?[$€£¥%]?")
_PLAIN_SIGNS = str.maketrans("−\uff0d\uff0b\uff0e", "--+.")  # the true minus, and full-width forms
_CLOCK = re.compile(r"(?:(\d{1,6}):(?=\d\d?:))?(\d{1,6}):([0-5]\d(?:\.\d+)?)")
_DATE = re.compile(r"(\d{4})(?:[-/](\d\d?)(?:[-/](\d\d?)(?:[T ](\d\d:.*))?)?)?")
_EPOCH, _DAY = datetime(1970, 1, 1, tzinfo=UTC), timedelta(days=1)

_WHEEL_CODE = re.compile(r"0?(1[0-2]|[1-9])\s?([abdm])")
_NOTE = re.compile(r"([a-g])\s?([#♯b♭]?)\s?(m|min|minor|maj|major|)")
CAMELOT = tuple(f"{hour}{letter}" for hour in range(1, 13) for letter in "AB")


def number(text: str) -> float:
    match = _NUMBER.fullmatch(text if text.isascii() else text.translate(_PLAIN_SIGNS))
    value = float(match[2]) * (-1 if match[1] == "-" else 1) if match else math.nan
    return value if math.isfinite(value) else math.nan


def seconds(text: str, unit: float = 1) -> float:
    """From `m:ss`, `h:mm:ss`, or a number of units of so many seconds."""
    if match := _CLOCK.fullmatch(text):
        return int(match[1] or 0) * 3600 + int(match[2]) * 60 + float(match[3])
    value = round(number(text) * unit, 9)
    return value if 0 <= value < math.inf else math.nan


def period(text: str) -> tuple[float, float]:
    """The first and the last moment, in days since 1970, of a year, a month, a day or a time."""
    try:
        if not (match := _DATE.fullmatch(text)):
            return math.nan, math.nan
        year, month, day = (int(part or 1) for part in match.groups()[:3])
        start = datetime(year, month, day, tzinfo=UTC)
        if match[4]:
            moment = datetime.fromisoformat(f"{start.date()}T{match[4]}")
            days = (moment.replace(tzinfo=moment.tzinfo or UTC) - _EPOCH) / _DAY
            return days, days
    except ValueError:
        return math.nan, math.nan
    months = [month] if match[2] else range(1, 13)
    length = 1 if match[3] else sum(monthrange(year, month)[1] for month in months)
    first = (start - _EPOCH) / _DAY
    return first, math.nextafter(first + length, -math.inf)


def iso_date(days: float) -> str:
    """With the time, in UTC, only where there is one."""
    # A plot's axis may reach past the years that a datetime can hold.
    whole_seconds = round(min(max(days, -719_162), 2_932_896) * 86_400)
    moment = (_EPOCH + timedelta(seconds=whole_seconds)).replace(tzinfo=None)
    return moment.isoformat().removesuffix("T00:00:00")


def camelot(text: str) -> str:
    """A musical key such as `F#m`, `11A` or `4m` as its Camelot code, or empty if it is none."""
    if match := _WHEEL_CODE.fullmatch(text.lower()):
        hour = int(match[1]) + (7 if match[2] in "dm" else 0)
        minor = match[2] in "am"
    elif match := _NOTE.fullmatch(text.lower()):
        minor = match[3] in ("m", "min", "minor")
        sharps = {"": 0, "#": 1, "♯": 1}.get(match[2], -1)
        hour = 7 + "fcgdaeb".index(match[1]) + 7 * sharps - 3 * minor
    else:
        return ""
    return f"{(hour - 1) % 12 + 1}{'A' if minor else 'B'}"


def folded(label: str) -> str:
    """What is left of a label when case, outer spaces and Unicode form do not count."""
    return unicodedata.normalize("NFC", label.strip()).casefold()
