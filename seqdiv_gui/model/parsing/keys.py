"""Reads musical keys, as their codes on the Camelot wheel."""

import re
from collections.abc import Collection

CAMELOT = tuple(f"{hour}{letter}" for hour in range(1, 13) for letter in "AB")
NOTES = ("C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B")
"""The notes' names, by pitch class."""

_WHEEL_CODE = r"0?(1[0-2]|[1-9])\s?([abdm])"
_NOTE = r"([a-g])[\s-]?([#♯b♭]|sharp|flat|)(?:/[a-g][#♯b♭])?\s?(m|min|minor|maj|major|)"
# Some taggers write two notations, as in "8A - Am". The first one is read.
_SECOND = rf"(?:\s?[-/(]\s?(?:{_WHEEL_CODE}|{_NOTE})\)?)?"
_CHORD = re.compile("[A-G][#♯b♭]?([mM])")
_BY_CODE, _BY_NOTE = re.compile(_WHEEL_CODE + _SECOND), re.compile(_NOTE + _SECOND)


def camelots(texts: Collection[str]) -> list[str]:
    """Read a column of keys as Camelot codes.

    `AM` is read as A minor in capitals, unless the column also has a lower-case `m`, as in `Am`.
    """
    modes = {match[1] for text in texts if (match := _CHORD.fullmatch(text))}
    return [
        camelot(text.removesuffix("M") if len(modes) > 1 and _CHORD.fullmatch(text) else text)
        for text in texts
    ]


def camelot(text: str) -> str:
    """Read `F#m`, Camelot `11A` or Open Key `4m`. Return an empty text if it is no key."""
    if match := _BY_CODE.fullmatch(text.lower()):
        hour = int(match[1]) + (7 if match[2] in "dm" else 0)
        minor = match[2] in "am"
    elif match := _BY_NOTE.fullmatch(text.lower()):
        minor = match[3] in ("m", "min", "minor")
        sharps = {"": 0, "#": 1, "♯": 1, "sharp": 1}.get(match[2], -1)
        hour = 7 + "fcgdaeb".index(match[1]) + 7 * sharps - 3 * minor
    else:
        return ""
    return f"{(hour - 1) % 12 + 1}{'A' if minor else 'B'}"
