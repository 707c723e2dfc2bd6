"""Reads numbers, with money and percentages, and durations."""

import re

import numpy as np

from seqdiv_gui.model.parsing.text_layouts import Layout, Layouts
from seqdiv_gui.util.arrays import Floats, Mask

_MONEY = (
    r"(?:us|ca?|au?|nz|hk|r)?\$|[€£¥₹₽₩₺₪₱₴฿]|zł|kč|kr\.?|円|元"
    r"|usd|eur|gbp|jpy|cny|inr|rub|chf|cad|aud|nzd|brl|mxn|pln|czk|sek|nok|dkk"
)


# The patterns match a `Layout.form`, in which every digit is a 1.
def _number_pattern(decimal: str, group: str) -> re.Pattern[str]:
    whole = rf"1+|1{{1,3}}(?P<mark>[{group} '])111(?:(?P=mark)111)*|11?(?:[{group}]11)+[{group}]111"
    return re.compile(
        rf"(?P<bracket>\()?(?P<sign>[+-])?(?:(?P<before>{_MONEY}) ?(?P<inner>[+-])?)?"
        rf"(?P<digits>(?:(?:{whole})(?:[{decimal}]1+|\.)?|[{decimal}]1+)(?:e[+-]?1+)?)"
        rf"(?: ?(?:(?P<after>{_MONEY})|%|bpm|db|lufs))?(?P<trailing>-)?(?(bracket)\))"
    )


_NUMBER = {".": _number_pattern(".", ","), ",": _number_pattern(",", ".")}
_CLOCK = re.compile(r"(?:(?P<h>1{1,6}):(?=11?:))?(?P<m>1{1,6}):(?P<s>11(?:[.,]1+)?)")
_AMOUNT = r"1{1,9}(?:\.1+|,11?)?"
_WITH_UNITS = re.compile(
    rf"(?:pt)?(?:(?P<h>{_AMOUNT}) ?h(?:(?:ou)?rs?)?,? ?)?"
    rf"(?:(?P<m>{_AMOUNT}) ?(?:m(?:in(?:ute)?s?)?\.?|'),? ?)?"
    rf"(?:(?P<s>{_AMOUNT}) ?(?:s(?:ec(?:ond)?s?)?\.?|\"))?(?:(?P<ms>{_AMOUNT}) ?ms)?"
)
_SECONDS_IN = {"h": 3600, "m": 60, "s": 1, "ms": 0.001}


def numbers(layouts: Layouts, decimals: str = ".,") -> Floats:
    """Read each text as a number, with the first of the decimal marks that suits it."""
    values = layouts.all_nan()
    for layout in layouts.all:
        for decimal in decimals:
            if match := _NUMBER[decimal].fullmatch(layout.form):
                minus = match["bracket"] or "-" in match.group("sign", "inner", "trailing")
                read = layout.floats(match.span("digits"), decimal)
                read[~_may_be_grouped(layout, match) | np.isinf(read)] = np.nan
                gaps = np.isnan(values[layout.rows])
                values[layout.rows[gaps]] = (0 - read if minus else read)[gaps]
                if not np.isnan(read).any():
                    break
    return values


def _may_be_grouped(layout: Layout, match: re.Match[str]) -> Mask:
    """Return which texts can have thousands separators. One like `0,125` cannot."""
    if not match["mark"]:
        return np.ones(len(layout.rows), bool)
    start = match.start("digits")
    return np.asarray(layout.integers((start, start + 1)) > 0)


def has_ambiguous_marks(layouts: Layouts) -> bool:
    """Return whether the decimal mark could matter: a comma, or a point before three digits."""
    return any(re.search(r",|\.111(?!1)", layout.form) for layout in layouts.all)


def currencies(layouts: Layouts) -> list[str]:
    """Return the currency signs and codes that the texts use."""
    matches = (p.fullmatch(layout.form) for layout in layouts.all for p in _NUMBER.values())
    signs = (sign for match in matches if match for sign in match.group("before", "after"))
    return sorted(set(filter(None, signs)))


def spelt_seconds(layouts: Layouts) -> Floats:
    """Read durations with units as seconds: `3:05`, `1:00:01`, `5 min`, `1h 30m`, `PT90S`."""
    values = layouts.all_nan()
    for layout in layouts.all:
        clock = _CLOCK.fullmatch(layout.form)
        if match := clock or _WITH_UNITS.fullmatch(layout.form):
            parts = {unit: layout.floats(match.span(unit)) for unit in match.groupdict()}
            total = sum(part * _SECONDS_IN[unit] for unit, part in parts.items())
            values[layout.rows] = np.where(bool(clock) & (parts["s"] >= 60), np.nan, total)
    return values.round(9)


def numbers_or_seconds(layouts: Layouts) -> Floats:
    """Read each text as a plain number, or as the seconds of a duration with units."""
    return np.fmax(numbers(layouts), spelt_seconds(layouts))


def number(text: str) -> float:
    return float(numbers(Layouts([text]))[0])


def seconds(text: str) -> float:
    """Read one duration, which may also be a bare number of seconds."""
    return float(numbers_or_seconds(Layouts([text]))[0])
