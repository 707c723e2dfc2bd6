"""Writes counts, numbers and times for people, and cleans text for display and comparison."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

_UNSHOWABLE = dict.fromkeys([*range(0x20), *range(0x7F, 0xA0)], " ") | dict.fromkeys(
    range(0xD800, 0xE000), "\N{REPLACEMENT CHARACTER}"
)
_LATIN_ACCENT = re.compile("[\u0300-\u036f](?<=[A-Za-z].)[\u0300-\u036f]*")


@dataclass(frozen=True)
class Noun:
    """A word in the singular and the plural."""

    one: str
    many: str

    def __str__(self) -> str:
        return self.one

    def count(self, number: int) -> str:
        """Return the number with the word, as in "1,200 songs"."""
        return f"{number:,} {self.one if number == 1 else self.many}"


FILES = Noun("file", "files")


def examples(things: Sequence[object], total: int = 0, *, most: int = 3) -> str:
    """List the first few things, and how many more there are among them or among `total`."""
    more = max(total, len(things)) - len(things[:most])
    return ", ".join(map(str, things[:most])) + (f" and {more:,} more" if more else "")


def figure(number: float) -> str:
    """Write about four significant digits, with no exponent where people would write none."""
    return f"{number:,.0f}" if 1000 <= abs(number) < 1e15 else f"{number + 0:.4g}"


def clock(seconds: float) -> str:
    """Write a duration as 3:05 or 1:02:03."""
    minutes, second = divmod(round(abs(seconds)), 60)
    hours, minute = divmod(minutes, 60)
    sign = "-" if seconds < 0 else ""
    return f"{sign}{hours}:{minute:02}:{second:02}" if hours else f"{sign}{minute}:{second:02}"


def span(seconds: float) -> str:
    """Write a duration as "45 s", "12 min" or "1 h 30 min"."""
    hours, minutes = divmod(round(seconds / 60), 60)
    if hours:
        return f"{hours:,} h" + f" {minutes} min" * bool(minutes)
    return f"{minutes} min" if seconds >= 60 else f"{seconds:.0f} s"


def exact_span(seconds: float) -> str:
    """Write a duration without rounding it to minutes, as in "19 min" or "3 min 20.5 s"."""
    minutes, rest = divmod(round(abs(seconds), 3), 60)
    parts = [span(60 * minutes)] * bool(minutes) + [f"{round(rest, 3):g} s"] * bool(rest)
    return "-" * bool(seconds < 0) + (" ".join(parts) or "0 s")


def roughly(seconds: float) -> str:
    """Write an estimated duration, as in "about 10 min"."""
    if seconds < 55:
        return f"about {max(round(seconds / 5), 1) * 5} s"
    return f"about {span(max(seconds, 60) if seconds < 3600 else round(seconds / 600) * 600)}"


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def uncapitalised(text: str) -> str:
    return text[:1].lower() + text[1:]


def nfc(text: str) -> str:
    """Join each accent to its letter. macOS stores them apart."""
    return unicodedata.normalize("NFC", text)


def without_accents(text: str) -> str:
    """Return the text in its compatibility form, without the accents of Latin letters.

    In other scripts a mark makes another letter, so it stays.
    """
    return nfc(_LATIN_ACCENT.sub("", unicodedata.normalize("NFKD", text)))


def folded(label: str) -> str:
    """Normalise a label's case, outer spaces and Unicode form, for comparison."""
    return nfc(label).replace("\xa0", " ").strip().casefold()


def one_line(text: str) -> str:
    """Make text safe for one line: no line breaks, control codes or undecoded bytes."""
    if text.isprintable():
        return text
    return " ".join(text.translate(_UNSHOWABLE).split())


def shortened(text: str, most: int = 24) -> str:
    """Return the text on one line, cut to `most` characters with an ellipsis."""
    return one_line(text if len(text) <= most else text[: most - 1] + "…")
