"""What the user wants, in the words of the command line."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from numbers import Integral, Real
from typing import NamedTuple

from seqdiv_gui.engine.methods import METHODS
from seqdiv_gui.engine.problem import Goal
from seqdiv_gui.errors import RecipeError, RecipePart

OFF = "off"
MISSING = "skip", "fill"


@dataclass(frozen=True, kw_only=True)
class Recipe:
    """Each field is the flag of the same name; `pins` and `locks` have none."""

    intra: str | None = None
    """`min:COLUMN`, `max:COLUMN` or `off`. With both aims None, SeqDiv chooses them."""
    inter: str | None = None
    k: int | None = None
    l: int | None = None
    lengths: Sequence[int] | None = None
    method: str = "best"
    slack: float = 0.01
    pick: str | None = None
    missing: str = "skip"
    seed: int = 0
    where: Sequence[str] = ()
    at_most: Sequence[str] = ()
    pins: Mapping[int, int] = field(default_factory=dict, hash=False)
    """For a row, the session that it must be in. Both count from 0."""
    locks: Mapping[int, Sequence[int]] = field(default_factory=dict, hash=False)
    """For a session, all its rows in their order."""

    def __post_init__(self) -> None:
        """Check what needs no library, and copy what the caller could still change."""

        def settle(name: str, value: object) -> None:
            object.__setattr__(self, name, value)

        for name in ("k", "l"):
            if (count := getattr(self, name)) is not None:
                settle(name, _whole(count, name, 1, "shape"))
        if self.lengths is not None:
            lengths = parse_lengths(self.lengths) if isinstance(self.lengths, str) else self.lengths
            settle("lengths", tuple(_whole(n, "A length", 1, "shape") for n in lengths))
            if self.k or self.l or not self.lengths:
                raise RecipeError("Give either some lengths, or k and l.", "shape")
        for name in ("where", "at_most"):
            texts = getattr(self, name)
            settle(name, (texts,) if isinstance(texts, str) else tuple(map(str, texts)))
        settle("seed", _whole(self.seed, "The seed", 0, "options"))
        settle("pins", {_row(row): _position(at) for row, at in self.pins.items()})
        settle("locks", {_position(at): tuple(map(_row, rows)) for at, rows in self.locks.items()})

        _one_of(self.method, list(METHODS), "method")
        _one_of(self.missing, MISSING, "rule for missing values")
        if not isinstance(self.slack, Real) or not 0 <= self.slack < math.inf:
            raise RecipeError(
                f"The slack is {self.slack!r}. Write 0 or more; 0.01 is 1%.", "options"
            )


class Aim(NamedTuple):
    goal: Goal
    columns: str
    """One column, or a blend such as `tempo=2,loudness`."""

    def __str__(self) -> str:
        return f"{self.goal}:{self.columns}"


def parse_aim(text: str | None, part: RecipePart) -> Aim | None:
    word, _, columns = (OFF if text is None else text).partition(":")
    word = word.strip().lower()
    if word == OFF and not columns:
        return None
    if word not in list(Goal) or not columns:
        raise RecipeError(f"{part.title()} is '{text}'. Write min:COLUMN, max:COLUMN or off.", part)
    return Aim(Goal(word), columns)


def parse_lengths(text: str) -> tuple[int, ...]:
    try:
        lengths = tuple(int(word) for word in text.replace(",", " ").split())
    except ValueError:
        lengths = ()
    if not lengths:
        raise RecipeError("Write the lengths as whole numbers, such as 8, 12, 10.", "shape")
    return lengths


def _whole(value: object, name: str, least: int, part: RecipePart) -> int:
    if not isinstance(value, Integral) or int(value) < least:
        raise RecipeError(f"{name} is {value!r}; it must be a whole number, {least} or more.", part)
    return int(value)


def _row(value: object) -> int:
    return _whole(value, "A pinned row", 0, "options")


def _position(value: object) -> int:
    return _whole(value, "A pinned position", 0, "options")


def _one_of(value: str, choices: Sequence[str], what: str) -> None:
    if value not in choices:
        raise RecipeError(f"'{value}' is no {what}. Choose from {', '.join(choices)}.", "options")
