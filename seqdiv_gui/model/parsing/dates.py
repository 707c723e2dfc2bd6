"""Reads dates and times, as days since 1970 in UTC."""

import math
import re
from datetime import datetime, timedelta

import numpy as np

from seqdiv_gui.model.parsing.text_layouts import Layout, Layouts
from seqdiv_gui.util.arrays import Floats

# In English, German, French, Spanish, Italian, Portuguese and Dutch.
_MONTHS = """
    jan january januar janv janvier ene enero gen gennaio janeiro januari jän jänner
    feb february februar févr février febrero febbraio fev fevereiro februari
    mar march mär märz mrz mars marzo março mrt maart
    apr april avr avril abr abril aprile
    may mai mayo mag maggio maio mei
    jun june juni juin junio giu giugno junho
    jul july juli juil juillet julio lug luglio julho
    aug august août ago agosto augustus
    sep sept september septembre septiembre set settembre setembro
    oct october okt oktober octobre octubre ott ottobre out outubro
    nov november novembre noviembre novembro
    dec december dez dezember déc décembre dic diciembre dicembre dezembro
"""
_MONTH = {name: n for n, line in enumerate(_MONTHS.split("\n")) for name in line.split()}
_UTC_OFFSETS = {
    "z": 0,
    "utc": 0,
    "gmt": 0,
    "bst": 1,
    "cet": 1,
    "cest": 2,
    "eet": 2,
    "eest": 3,
    "msk": 3,
    "est": -5,
    "edt": -4,
    "cst": -6,
    "cdt": -5,
    "mst": -7,
    "mdt": -6,
    "pst": -8,
    "pdt": -7,
    "ist": 5.5,
    "jst": 9,
    "kst": 9,
    "aest": 10,
    "aedt": 11,
}
# The patterns match a `Layout.form`, in which every digit is a 1.
_WEEKDAY = re.compile(r"^(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?\b\.?,?")
_TIME = re.compile(
    r"(?:t|,? (?:at )?)(?P<hour>11?):(?P<minute>11)(?::(?P<second>11(?:[.,]1+)?))?"
    rf"(?: ?(?P<half>[ap])\.?m\.?)?(?: ?(?P<zone>{'|'.join(_UTC_OFFSETS)}))?"
    r"(?: ?(?P<sign>[+-])(?P<hours>11?):?(?P<minutes>11)?(?!1))?"
)
_YEAR, _ANY_YEAR = "(?P<year>1111)", "(?P<year>1111|11)"
_DAY, _NAME = r"(?P<day>11?)(?:st|nd|rd|th)?", r"(?P<name>[^\W\d]+)\.?"
_AMBIGUOUS_ORDER = re.compile(
    rf" *(?P<day>11?)(?P<mark>[-/.]) ?(?P<month>11?)(?P=mark) ?{_ANY_YEAR} *"
)
_DATES = [
    _AMBIGUOUS_ORDER,
    *(
        re.compile(f" *{date} *")
        for date in (
            rf"{_YEAR}(?:[-/](?P<month>11?))?",
            rf"{_YEAR}[-/.年] ?(?P<month>11?)[-/.月] ?{_DAY}[.日]?",
            rf"(?P<month>11?)/{_YEAR}",
            rf"{_DAY}\.?[-/ ]?(?:de )?{_NAME},?[-/ ]*(?:de )?{_ANY_YEAR}",
            rf"{_NAME}[-/ ]+{_DAY},?[-/ ]+{_ANY_YEAR}",
            rf"{_NAME},?[-/ ]{_YEAR}",
            rf"{_YEAR}[-/ ]{_NAME}[-/ ]{_DAY}",
        )
    ),
]
_COMPACT = re.compile(rf"{_YEAR}(?P<month>11)(?P<day>11)")
_PERIOD = re.compile(r"\d{4}(?:[-/](\d\d?)([-/]\d\d?([T ]\d\d:.*)?)?)?")
_SHEET_DAYS_BEFORE_1970 = 25_569
_LAST_SHORT_YEAR = 39
"""A two-digit year up to this is in the 2000s, and a later one in the 1900s."""


def days(layouts: Layouts, *, day_first: bool = False) -> Floats:
    """Read each text as a date. `day_first` settles those such as 01/02/2024."""
    values = layouts.all_nan()
    for layout in layouts.all:
        # Blanked and not cut out, so that every digit keeps its place.
        rest = _WEEKDAY.sub(_blank, _TIME.sub(_blank, layout.form, count=1))
        if match := next(filter(None, (date.fullmatch(rest) for date in _DATES)), None):
            swap = match.re is _AMBIGUOUS_ORDER and not day_first
            values[layout.rows] = _date(layout, match, swap=swap) + _time(layout)
    return values


def days_in_either_order(layouts: Layouts) -> Floats:
    """Read each text as a date, with the day or the month first. If both fit, the later wins."""
    return np.fmax(days(layouts), days(layouts, day_first=True))


def coded_days(layouts: Layouts) -> Floats:
    """Read numbers that stand for dates: 20240131, a spreadsheet's serial number, or Unix time."""
    values = layouts.all_nan()
    for layout in layouts.all:
        if match := _COMPACT.fullmatch(layout.form):
            values[layout.rows] = _date(layout, match)
        elif match := re.fullmatch(r"(1{5}|1{10}|1{13})(?:[.,]1+)?", layout.form):
            read = layout.floats(match.span())
            by_digits = {5: read - _SHEET_DAYS_BEFORE_1970, 10: read / 86_400, 13: read / 86.4e6}
            values[layout.rows] = by_digits[len(match[1])]
    return values


def period(text: str) -> tuple[float, float]:
    """Return the first and last moment of a year, month, day or time that is written year first."""
    first = float(days(Layouts([text]))[0])
    if math.isnan(first) or not (match := _PERIOD.fullmatch(text)):
        return math.nan, math.nan
    if match[3]:
        return first, first
    unit = "D" if match[2] else "M" if match[1] else "Y"
    following = np.datetime64(int(first), "D").astype(f"M8[{unit}]") + np.array(1, f"m8[{unit}]")
    return first, math.nextafter(following.astype("M8[D]").astype(float), -math.inf)


def iso_date(days: float) -> str:
    """Write a date in ISO form, with the time only if there is one."""
    # A plot's axis may reach past the years that a datetime can hold.
    whole_seconds = round(min(max(days, -719_162), 2_932_896) * 86_400)
    moment = datetime(1970, 1, 1) + timedelta(seconds=whole_seconds)
    return moment.isoformat().removesuffix("T00:00:00")


def _blank(match: re.Match[str]) -> str:
    return " " * len(match[0])


def _date(layout: Layout, match: re.Match[str], *, swap: bool = False) -> Floats:
    parts = match.groupdict()
    year, month, day = (
        layout.integers(match.span(part)) if parts.get(part) else np.ones(1, np.intp)
        for part in ("year", "month", "day")
    )
    if "name" in parts:
        month = month * _MONTH.get(parts["name"], 0)
    elif match.re is not _AMBIGUOUS_ORDER and match.re is not _COMPACT:
        # Music services write 1971-00-00 where only the year is known.
        month, day = np.where((month == 0) & (day == 0), 1, month), np.maximum(day, 1)
    if swap:
        month, day = day, month
    if len(parts["year"]) == 2:
        year = year + np.where(year <= _LAST_SHORT_YEAR, 2000, 1900)
    months = (year - 1970) * 12 + month - 1
    first, following = (
        count.astype("M8[M]").astype("M8[D]").astype(float) for count in (months, months + 1)
    )
    is_valid = (year > 0) & (month >= 1) & (month <= 12) & (day >= 1) & (day <= following - first)
    return np.where(is_valid, first + day - 1, np.nan)


def _time(layout: Layout) -> Floats | float:
    """Return the time of day in UTC, as a fraction of a day."""
    if not (match := _TIME.search(layout.form)):
        return 0
    hour, minute, hours, minutes = (
        layout.integers(match.span(part)) for part in ("hour", "minute", "hours", "minutes")
    )
    second = layout.floats(match.span("second"))
    is_valid = (hour <= 24) & (minute < 60) & (second < 61)
    if match["half"]:
        hour = hour % 12 + 12 * (match["half"] == "p")
    ahead = _UTC_OFFSETS.get(match["zone"], 0) * 60
    offset = ahead + (hours * 60 + minutes) * (-1 if match["sign"] == "-" else 1)
    return np.where(is_valid, ((hour * 60 + minute - offset) * 60 + second) / 86_400, np.nan)
