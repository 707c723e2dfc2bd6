"""`ReadOptions`: what a user can say about a source, where SeqDiv would otherwise guess."""

import codecs
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, replace

from seqdiv_gui.errors import SourceError
from seqdiv_gui.model.library.columns import Kind, Role
from seqdiv_gui.model.library.domain import DOMAINS
from seqdiv_gui.util.options import check_types, option

NO_ROLE = "none"
SEPARATORS = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ",", "none": ""}
DECIMALS = {"point": ".", "comma": ","}
DATE_ORDERS = ("day-first", "month-first")


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """Corrections to how a source is read, as typed on the command line. None keeps the guess."""

    kinds: Mapping[str, str] = option(
        {}, f"one of: {', '.join(Kind)}", "COLUMN=KIND", flag="--kind"
    )
    roles: Mapping[str, str] = option(
        {}, f"one of: {', '.join([*Role, NO_ROLE])}", "COLUMN=ROLE", flag="--role"
    )
    """If two entries give the same role, the later one gets it."""
    encoding: str | None = option(None, "such as utf-8 or windows-1251", "NAME")
    separator: str | None = option(None, f"one character, or: {', '.join(SEPARATORS)}", "SIGN")
    header_row: int | None = option(None, "the header's line, from 1; 0 if there is none", "N")
    decimal: str | None = option(None, "the decimal mark", "point|comma")
    date_order: str | None = option(None, "for dates such as 01/02/2024", choices=DATE_ORDERS)
    sheet: str | None = option(None, "of a workbook", "NAME|N")
    domain: str | None = option(None, "what the items are", choices=DOMAINS)

    def __post_init__(self) -> None:
        check_types(self)
        for name in ("kinds", "roles"):  # copied, since the caller could still change them
            object.__setattr__(self, name, dict(getattr(self, name)))
        _check_choices("kind of column", map(str.lower, self.kinds.values()), Kind)
        _check_choices("role", map(str.lower, self.roles.values()), [*Role, NO_ROLE])
        _check_choices("order of a date", filter(None, [self.date_order]), DATE_ORDERS)
        _check_choices("domain", filter(None, [self.domain]), DOMAINS)
        if self.decimal and self.decimal not in DECIMALS.values():
            _check_choices("decimal mark", [self.decimal], DECIMALS)
        if (sign := self.separator_sign) and (len(sign) > 1 or sign in '"\r\n\0'):
            _check_choices("separator", [sign], SEPARATORS)
        if self.header_row is not None and self.header_row < 0:
            raise SourceError("The header row counts from 1. Give 0 for a table without one.")
        if self.encoding:
            _check_encoding(self.encoding)

    @property
    def separator_sign(self) -> str | None:
        """The separator as a character. It is empty for a table of one column."""
        return self.separator and (SEPARATORS | {r"\t": "\t"}).get(self.separator, self.separator)

    @property
    def decimal_sign(self) -> str | None:
        return self.decimal and DECIMALS.get(self.decimal, self.decimal)

    def updated(self, newer: "ReadOptions") -> "ReadOptions":
        """Return these options, overridden by whatever `newer` sets."""
        given = {name: value for name, value in asdict(newer).items() if value is not None}
        given |= {"kinds": {**self.kinds, **newer.kinds}, "roles": {**self.roles, **newer.roles}}
        return replace(self, **given)


def _check_choices(what: str, words: Iterable[str], choices: Iterable[str]) -> None:
    for word in words:
        if word not in list(choices):
            raise SourceError(f"'{word}' is no {what}. Choose from {', '.join(choices)}.")


def _check_encoding(name: str) -> None:
    try:
        # Python also has codecs that are no text encodings, such as hex, idna and punycode.
        "a,b\n".encode(name).decode(name, "replace")
        if codecs.lookup(name).name == "punycode":
            raise LookupError
    except (LookupError, ValueError):
        raise SourceError(
            f"'{name}' is no encoding. Give one such as utf-8, utf-16 or windows-1252."
        ) from None
