"""What a user can say about a source, where SeqDiv would otherwise guess."""

import codecs
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from seqdiv_gui.errors import SourceError
from seqdiv_gui.model.library.columns import Kind, Role
from seqdiv_gui.model.library.domain import DOMAINS

NO_ROLE = "none"
SEPARATORS = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ",", "none": ""}
DECIMALS = {"point": ".", "comma": ","}
DATE_ORDERS = ("day-first", "month-first")


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """Plain words and numbers, as typed on the command line. None leaves the guess."""

    kinds: Mapping[str, str] = field(default_factory=dict)
    roles: Mapping[str, str] = field(default_factory=dict)
    encoding: str | None = None
    separator: str | None = None
    header_row: int | None = None
    """The line or row as an editor counts it, or 0 for a table without a header."""
    decimal: str | None = None
    date_order: str | None = None
    sheet: str | None = None
    domain: str | None = None

    def __post_init__(self) -> None:
        _check("kind of column", map(str.lower, self.kinds.values()), Kind)
        _check("role", map(str.lower, self.roles.values()), [*Role, NO_ROLE])
        _check("order of a date", filter(None, [self.date_order]), DATE_ORDERS)
        _check("domain", filter(None, [self.domain]), DOMAINS)
        if self.decimal and self.decimal not in DECIMALS.values():
            _check("decimal mark", [self.decimal], DECIMALS)
        if (sign := self.separator_sign) and (len(sign) > 1 or sign in '"\r\n\0'):
            _check("separator", [sign], SEPARATORS)
        if self.header_row is not None and self.header_row < 0:
            raise SourceError("The header row counts from 1. Give 0 for a table without one.")
        if self.encoding:
            _check_encoding(self.encoding)

    @property
    def separator_sign(self) -> str | None:
        """Empty for a single column."""
        return self.separator and (SEPARATORS | {r"\t": "\t"}).get(self.separator, self.separator)

    @property
    def decimal_sign(self) -> str | None:
        return self.decimal and DECIMALS.get(self.decimal, self.decimal)


def _check(what: str, words: Iterable[str], choices: Iterable[str]) -> None:
    for word in words:
        if word not in list(choices):
            raise SourceError(f"'{word}' is no {what}. Choose from {', '.join(choices)}.")


def _check_encoding(name: str) -> None:
    try:
        # Python also lists codecs that are for bytes, or for the names of domains.
        "a,b\n".encode(name).decode(name, "replace")
        if codecs.lookup(name).name == "punycode":
            raise LookupError
    except (LookupError, ValueError):
        raise SourceError(
            f"'{name}' is no encoding. Give one such as utf-8, utf-16 or windows-1252."
        ) from None
