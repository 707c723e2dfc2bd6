"""What the user wants, in the words of the command line."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from numbers import Integral, Real
from types import NoneType
from typing import NamedTuple

import numpy as np
import pandas as pd

from seqdiv_gui.engine.methods import METHODS
from seqdiv_gui.engine.problem import Goal
from seqdiv_gui.errors import RecipeError, RecipePart, RecipeTypeError
from seqdiv_gui.model.recipe.presets import PRESETS, preset_name

OFF = "off"
MISSING = "skip", "fill"
AS_COMPOSED, SHUFFLED = "composed", "shuffled"
_TYPES: dict[str, tuple[tuple[type, ...], str]] = {
    **dict.fromkeys(["preset", "intra", "inter", "pick"], ((str, NoneType), "a string")),
    **dict.fromkeys(["method", "missing", "order"], ((str,), "a string")),
    **dict.fromkeys(["where", "at_most"], ((Iterable,), "a list of strings")),
    **dict.fromkeys(["pins", "locks"], ((Mapping, pd.Series), "a mapping")),
    "lengths": ((Iterable, NoneType), "a list of numbers"),
    "slack": ((Real,), "a number"),
    "spacing": ((Integral, np.bool_, NoneType), "True or False"),
}


@dataclass(frozen=True, kw_only=True)
class Recipe:
    """Each field is the flag of the same name; `pins` and `locks` have none."""

    preset: str | None = None
    """It gives the aims that are None."""
    intra: str | None = None
    """`min:COLUMN`, `max:COLUMN` or `off`. With no aim and no preset, SeqDiv chooses them."""
    inter: str | None = None
    k: int | None = None
    l: int | None = None
    lengths: Sequence[int] | None = None
    method: str = "best"
    slack: float = 0.01
    pick: str | None = None
    missing: str = "skip"
    seed: int = 0
    shuffle: int = 0
    """0 gives the best answer found, and each other number another good one."""
    where: Sequence[str] = ()
    at_most: Sequence[str] = ()
    order: str = AS_COMPOSED
    """Within a session: `composed`, `shuffled`, `up:COLUMN` or `down:COLUMN`."""
    spacing: bool = True
    """Whether one artist's songs are kept apart."""
    pins: Mapping[int, int] = field(default_factory=dict, hash=False)
    """For a row, the session that it must be in. Both count from 0."""
    locks: Mapping[int, Sequence[int]] = field(default_factory=dict, hash=False)
    """For a session, all its rows in their order."""

    def __post_init__(self) -> None:
        """Check what needs no library, and copy what the caller could still change."""

        def settle(name: str, value: object) -> None:
            object.__setattr__(self, name, value)

        for name, (kinds, wanted) in _TYPES.items():
            if not isinstance(value := getattr(self, name), kinds):
                message = f"{name} must be {wanted}, not {type(value).__name__}."
                raise RecipeTypeError(message, "options")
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
        settle("shuffle", _whole(self.shuffle, "The shuffle", 0, "options"))
        settle("pins", {_row(row): _position(at) for row, at in self.pins.items()})
        if not all(isinstance(rows, Iterable) for _, rows in self.locks.items()):
            raise RecipeTypeError("locks must give a list of rows for each session.", "options")
        settle("locks", {_position(at): tuple(map(_row, rows)) for at, rows in self.locks.items()})

        if self.preset is not None:
            settle("preset", preset_name(str(self.preset)))
            _one_of(str(self.preset), list(PRESETS), "preset")
        if not re.fullmatch(f"{AS_COMPOSED}|{SHUFFLED}|(up|down):.+", str(self.order)):
            raise RecipeError(
                f"The order is '{self.order}'. Write composed, shuffled, up:COLUMN or down:COLUMN.",
                "options",
            )
        _one_of(self.method, list(METHODS), "method")
        _one_of(self.missing, MISSING, "rule for missing values")
        if not 0 <= self.slack < math.inf:
            raise RecipeError(
                f"The slack is {self.slack!r}. Write 0 or more; 0.01 is 1%.", "options"
            )


def rule_column(rule: str | None) -> str:
    """The column in a pick, an order or a cap, such as `top:taste`. Empty where there is none."""
    return (rule or "").partition(":")[2]


def cap_in_words(cap: str) -> str:
    return cap.replace(":", " for each ", 1)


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
        error = RecipeError if isinstance(value, Integral) else RecipeTypeError
        raise error(f"{name} is {value!r}; it must be a whole number, {least} or more.", part)
    return int(value)


def _row(value: object) -> int:
    return _whole(value, "A pinned row", 0, "options")


def _position(value: object) -> int:
    return _whole(value, "A pinned position", 0, "options")


def _one_of(value: str, choices: Sequence[str], what: str) -> None:
    if value not in choices:
        raise RecipeError(f"'{value}' is no {what}. Choose from {', '.join(choices)}.", "options")
