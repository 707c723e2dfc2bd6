"""How things are called and how quantities are written, the same in every front."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

_UNSHOWABLE = dict.fromkeys([*range(0x20), *range(0x7F, 0xA0)], " ") | dict.fromkeys(
    range(0xD800, 0xE000), "\N{REPLACEMENT CHARACTER}"
)


@dataclass(frozen=True)
class Noun:
    one: str
    many: str

    def __str__(self) -> str:
        return self.one

    def count(self, number: int) -> str:
        return f"{number:,} {self.one if number == 1 else self.many}"


FILES = Noun("file", "files")


def examples(things: Sequence[object], total: int = 0, *, most: int = 3) -> str:
    """The first few, and how many more there are among these or among `total`."""
    more = max(total, len(things)) - len(things[:most])
    return ", ".join(map(str, things[:most])) + (f" and {more:,} more" if more else "")


def figure(number: float) -> str:
    """About four significant digits, without an exponent where people would not write one."""
    return f"{number:,.0f}" if 1000 <= abs(number) < 1e15 else f"{number + 0:.4g}"


def clock(seconds: float) -> str:
    minutes, second = divmod(round(abs(seconds)), 60)
    hours, minute = divmod(minutes, 60)
    sign = "-" if seconds < 0 else ""
    return f"{sign}{hours}:{minute:02}:{second:02}" if hours else f"{sign}{minute}:{second:02}"


def span(seconds: float) -> str:
    hours, minutes = divmod(round(seconds / 60), 60)
    if hours:
        return f"{hours:,} h {minutes} min"
    return f"{minutes} min" if seconds >= 60 else f"{seconds:.0f} s"


def roughly(seconds: float) -> str:
    if seconds < 55:
        return f"about {max(round(seconds / 5), 1) * 5} s"
    return f"about {span(max(seconds, 60) if seconds < 3600 else round(seconds / 600) * 600)}"


def uncapitalised(text: str) -> str:
    return text[:1].lower() + text[1:]


def nfc(text: str) -> str:
    """With each accent joined to its letter, which macOS stores apart."""
    return unicodedata.normalize("NFC", text)


def folded(label: str) -> str:
    """What is left of a label when case, spacing and Unicode form do not count."""
    return nfc(label).replace("\xa0", " ").strip().casefold()


def one_line(text: str) -> str:
    """Text for a list, a terminal or a playlist title: no breaks, controls or undecoded bytes."""
    if text.isprintable():
        return text
    return " ".join(text.translate(_UNSHOWABLE).split())


def shortened(text: str, most: int = 24) -> str:
    return one_line(text if len(text) <= most else text[: most - 1] + "…")
