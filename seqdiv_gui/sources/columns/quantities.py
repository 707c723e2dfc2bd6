"""Parsing of a column as numbers, durations or dates, guided by its role and header."""

import re

import numpy as np

from seqdiv_gui.model.library.columns import Kind, Role, Texts
from seqdiv_gui.model.parsing import dates, numbers
from seqdiv_gui.model.parsing.keys import camelot
from seqdiv_gui.model.parsing.text_layouts import Layouts
from seqdiv_gui.sources.columns.locale_formats import CellWarning, LocaleFormats, Parsed
from seqdiv_gui.sources.columns.raw_column import RawColumn
from seqdiv_gui.sources.columns.roles import unit_in_seconds
from seqdiv_gui.util.arrays import Floats, Mask
from seqdiv_gui.util.text import clock

ZERO_IS_MISSING = {Role.YEAR, Role.DECADE, Role.TEMPO}
"""The roles for which 0 stands for an unknown value."""
_LONGER_THAN_ANY_SONG = 20_000
DECADE = re.compile(r"(19|20|['’]?)(\d0)['’]?s")
_ABBREVIATED = re.compile(r"(\d{1,3}(?:\.\d{1,2})?) ?([kKM])")
_HOURS_AND_MINUTES = re.compile(r"h:mm(?!:)", re.IGNORECASE)
_STARS = re.compile(r"[*★⭐]{1,5}[ ☆]*")


def is_parsable(column: RawColumn, kind: Kind) -> Mask:
    """Return a mask of the sample's cells that parse as `kind`, in any notation."""
    layouts = column.sample_layouts
    if kind is Kind.KEY:
        return np.array([bool(camelot(text)) for text in column.sample])
    if kind is Kind.DATE:
        values = dates.days_in_either_order(layouts)
        values = np.fmax(values, dates.coded_days(layouts)) if _expects_dates(column) else values
    elif kind is Kind.DURATION:
        values = numbers.numbers_or_seconds(layouts)
    else:
        values = _parse_by_role(column.role, column.sample, numbers.numbers(layouts))
    return ~np.isnan(values)


def parse_quantities(
    column: RawColumn, kind: Kind, formats: LocaleFormats, *, songs: bool
) -> Parsed:
    """Parse each of the column's distinct texts as a number, as seconds or as a date."""
    if kind is Kind.DATE:
        values, warnings = formats.dates(column)
        coded = _expects_dates(column) or np.isnan(values).all()
        return Parsed(
            np.fmax(values, dates.coded_days(column.layouts)) if coded else values, warnings
        )
    values, warnings = formats.numbers(column)
    if kind is Kind.DURATION:
        values, unit_warnings = _parse_durations(
            column, values, songs=songs and column.role is Role.DURATION
        )
        return Parsed(values, warnings + unit_warnings)
    if len(currencies := numbers.currencies(column.layouts)) > 1:
        message = (
            f"is in one of several currencies ({', '.join(currencies)}), which are not converted."
        )
        last = next(
            layout for layout in reversed(column.layouts.all) if currencies[-1] in layout.form
        )
        warnings += (CellWarning(int(last.rows[0]), message),)
    return Parsed(_parse_by_role(column.role, column.distinct.texts, values), warnings)


def years(days: Floats) -> Floats:
    """Convert days since 1970 to calendar years."""
    known = np.floor(np.nan_to_num(days)).astype("M8[D]").astype("M8[Y]").astype(float) + 1970
    return np.where(np.isnan(days), np.nan, known)


def _expects_dates(column: RawColumn) -> bool:
    return column.role is Role.CREATED or bool(re.search(r"(?i)(\b|_)date(\b|_)", column.name))


def _parse_by_role(role: Role | None, texts: Texts, values: Floats) -> Floats:
    """Fill in `values` from other notations: a date for a year, stars, or a count such as 1.2M."""
    if role is Role.YEAR:
        odd = np.isnan(values) | (values > 10_000_000)
        layouts = Layouts(texts[odd])
        values[odd] = years(np.fmax(dates.days_in_either_order(layouts), dates.coded_days(layouts)))
    else:
        unparsed = np.isnan(values)
        values[unparsed] = [_parse_special_notation(role, text) for text in texts[unparsed]]
    return values


def _parse_special_notation(role: Role | None, text: str) -> float:
    """Parse stars, a decade such as '80s or a count such as 1.2M. Return NaN for other text."""
    if role is Role.RATING and _STARS.fullmatch(text):
        return len(text.rstrip(" ☆"))
    if role is Role.DECADE and (match := DECADE.fullmatch(text)):
        century = match[1] if match[1].isdecimal() else "20" if match[2] <= "20" else "19"
        return int(century + match[2])
    if match := _ABBREVIATED.fullmatch(text):
        return float(match[1] + ("e6" if match[2] == "M" else "e3"))
    return np.nan


def _parse_durations(column: RawColumn, unitless: Floats, *, songs: bool) -> Parsed:
    """Convert a column to seconds, with a warning if its unit is in doubt.

    `unitless` holds the value of each text that is a plain number.
    """
    header = f"{column.unit} {column.name}"
    unit, spelt = unit_in_seconds(header), numbers.spelt_seconds(column.layouts)
    unitless = np.where((unitless >= 0) & (unitless < 1e290), unitless, np.nan)
    suspect: Floats | Mask | None = None
    cause = ""
    whole_minutes = (spelt > 0) & (spelt % 60 == 0)
    if _HOURS_AND_MINUTES.search(header):
        for layout in column.layouts.all:
            spelt[layout.rows] *= 60 if layout.form.count(":") == 1 else 1
    elif songs and unit is None and _median(unitless) > _LONGER_THAN_ANY_SONG:
        unit, suspect, cause = 0.001, unitless, "numbers that large are taken for milliseconds"
    elif songs and _median(spelt) >= 3600 and whole_minutes[spelt > 0].mean() > 0.6:
        spelt[whole_minutes] /= 60
        suspect, cause = whole_minutes, "a spreadsheet takes m:ss for hours and minutes"
    elif unit is None and _may_be_minutes(_median(unitless), _median(spelt), songs=songs):
        suspect, cause = unitless, "the header names no unit, such as (min)"
    values = np.fmax(spelt, (unitless * (unit or 1)).round(9))
    if suspect is None:
        return Parsed(values)
    example = int(np.argmax(suspect > 0))
    return Parsed(
        values, (CellWarning(example, f"is read as {clock(values[example])}, since {cause}."),)
    )


def _may_be_minutes(unitless: float, spelt: float, *, songs: bool) -> bool:
    """Return whether the median of the plain numbers is suspiciously small for seconds."""
    return (songs and 2 <= unitless <= 10) or 0 < unitless < spelt / 10


def _median(values: Floats) -> float:
    """Return the median of the positive values, or 0 if there are none."""
    known = values[values > 0]
    return float(np.median(known)) if len(known) else 0
