"""`Recipe`: what the user asks for, in the words of the command line."""

import math
import os
import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, make_dataclass, replace
from numbers import Integral
from typing import Any

import pandas as pd

from seqdiv_gui.engine.methods import METHODS
from seqdiv_gui.errors import RecipeError, RecipePart, RecipeTypeError
from seqdiv_gui.model.recipe.presets import FAIR_BATCHES, PRESETS, preset_name
from seqdiv_gui.model.rules.catalogue import RULES
from seqdiv_gui.model.rules.house import HOUSE_RULES
from seqdiv_gui.model.rules.rule import Rule
from seqdiv_gui.model.rules.workers import worker_names
from seqdiv_gui.util.options import check_type, check_types, option, options_of

ALL = "all"
NEVER_USE = "list:never-use"
"""In `exclude`, it stands for the songs that the user told the window never to use."""
AS_COMPOSED, SHUFFLED, AS_IN_SOURCE = "composed", "shuffled", "source"
_MISSING_POLICIES = "skip", "fill"
_ALLOW_CHOICES = (*(rule.name for rule in HOUSE_RULES), ALL)
_MOST_MINUTES = 1e12

_RuleOptions: Any = make_dataclass(
    "_RuleOptions",
    [
        (rule.keyword, Sequence[str], option((), rule.help, rule.metavar))
        if rule.is_repeatable()
        else (rule.keyword, rule.value_type | None, option(None, rule.help, rule.metavar))
        for rule in RULES
    ],
    frozen=True,
    kw_only=True,
)
"""The base that gives `Recipe` a field for each rule, holding a list of its texts or its value."""


def parse_lengths(text: str) -> tuple[int, ...]:
    """Read a list of session lengths such as `8, 12, 10`."""
    try:
        lengths = tuple(int(word) for word in text.replace(",", " ").split())
    except ValueError:
        lengths = ()
    if not lengths:
        raise RecipeError("Write the lengths as whole numbers, such as 8, 12, 10.", "shape")
    return lengths


@dataclass(frozen=True, kw_only=True)
class Recipe(_RuleOptions):  # type: ignore[misc]
    """A request for a sequence. Each keyword is the flag of that name, except `pins` and `locks`.

    The rules, such as `at_most`, are keywords too. With no aim and no preset, SeqDiv chooses the
    aims; a preset gives those that are None.
    """

    preset: str | None = option(None, f"one of: {', '.join(PRESETS)}", "NAME")
    intra: str | None = option(
        None, "within a set: similar (min), varied (max), off", "min|max:COLUMN"
    )
    inter: str | None = option(
        None,
        "between sets: smooth (min), contrasting (max), along a curve, or off",
        "min|max|rise|fall|peak:COLUMN",
    )
    k: int | None = option(None, "the number of sets; alone, it uses every item", "N")
    l: int | None = option(None, "the length of a set; alone, it uses every item", "N")
    lengths: Sequence[int] | None = option(
        None, "one length for each set", "N,N,...", parse=parse_lengths
    )
    method: str = option("best", "how the sets are found", choices=METHODS)
    slack: float = option(0.01, "the share of Intra that may be given up for Inter")
    pick: str | None = option(None, "how to choose from a larger pool", "best|sample|top:COLUMN")
    missing: str = option("skip", "for an item that lacks a value", choices=_MISSING_POLICIES)
    seed: int = option(0, "for draws and the search", "N")
    shuffle: int = option(0, "each number from 1 gives another good answer", "N")
    where: Sequence[str] = option((), "such as 'tempo>=100'", "FILTER")
    like: Sequence[str] = option((), "keep to the items nearest to those that pass", "FILTER")
    prefer: Sequence[str] = option((), "use the items that pass before any others", "FILTER")
    exclude: Sequence[str] = option(
        (), "skip the items of an earlier export, playlist or project", "FILE"
    )
    allow: Sequence[str] = option((), f"lift house rules: {', '.join(_ALLOW_CHOICES)}", "NAME,...")
    unbalanced: Sequence[str] = option((), "a column for fair-batches not to balance", "COLUMN")
    order: str = option(
        AS_COMPOSED, "within a set", "composed|shuffled|source|up:COLUMN|down:COLUMN"
    )
    spacing: bool = option(True, "keep one artist's songs apart")
    pins: Mapping[int, int | Sequence[int]] = field(default_factory=dict, hash=False)
    """By row, the session that it must be in, or several if it has copies. Both count from 0."""
    locks: Mapping[int, Sequence[int]] = field(default_factory=dict, hash=False)
    """For a session, all its rows in their order."""

    def __post_init__(self) -> None:
        """Check what needs no library, and copy the collections that the caller could change."""
        if isinstance(self.exclude, os.PathLike):
            object.__setattr__(self, "exclude", [self.exclude])
        object.__setattr__(self, "workers", _workers_as_text(self.workers))
        check_types(self, RecipeTypeError)
        if self.workers is not None:
            worker_names(self.workers)
        for name, value in (self._checked_shape() | self._checked_pins_and_locks()).items():
            object.__setattr__(self, name, value)
        for name in LIST_OPTIONS:
            texts = getattr(self, name)
            texts = (texts,) if isinstance(texts, str) else tuple(map(str, texts))
            object.__setattr__(self, name, texts)
        allowed = dict.fromkeys(" ".join(self.allow).lower().replace(",", " ").split())
        object.__setattr__(self, "allow", tuple(allowed))
        for name in self.allow:
            _check_choice(name, _ALLOW_CHOICES, "house rule")
        for name in ("seed", "shuffle"):
            object.__setattr__(self, name, _whole_number(getattr(self, name), f"The {name}"))
        if self.copies is not None:
            object.__setattr__(
                self, "copies", _whole_number(self.copies, "The number of copies", 1)
            )
        if self.preset is not None:
            object.__setattr__(self, "preset", preset_name(self.preset))
            _check_choice(self.preset, PRESETS, "preset")
        if not re.fullmatch(f"{AS_COMPOSED}|{SHUFFLED}|{AS_IN_SOURCE}|(up|down):.+", self.order):
            raise RecipeError(
                f"The order is '{self.order}'. Write composed, shuffled, source, up:COLUMN or"
                " down:COLUMN."
            )
        _check_choice(self.method, METHODS, "method")
        _check_choice(self.missing, _MISSING_POLICIES, "rule for missing values")
        if not 0 <= self.slack < math.inf:
            raise RecipeError(f"The slack is {self.slack!r}. Write 0 or more; 0.01 is 1%.")
        if self.minutes is not None and not 0 < self.minutes <= _MOST_MINUTES:
            raise RecipeError(
                f"The minutes are {self.minutes!r}. Write a number above 0, such as 90."
            )

    @property
    def is_fair(self) -> bool:
        return self.preset == FAIR_BATCHES.name

    def allows(self, house_rule: str) -> bool:
        return house_rule in self.allow or ALL in self.allow

    def texts_of(self, rule: type[Rule]) -> Sequence[str]:
        """Return each use of a rule, as it would be written after its flag."""
        value = getattr(self, rule.keyword)
        if rule.is_repeatable() or value is None:
            return value or ()
        return (f"{float(value):.15g}" if rule.value_type is float else str(value),)

    def without(self, rule: type[Rule]) -> "Recipe":
        return replace(self, **rule.fields([]))

    @property
    def pinned_places(self) -> list[tuple[int, int]]:
        """Each pinned row with each of its sessions."""
        return [
            (row, index)
            for row, sessions in self.pins.items()
            for index in ([sessions] if isinstance(sessions, int) else sessions)
        ]

    def _checked_shape(self) -> dict[str, object]:
        shape: dict[str, object] = {
            name: _whole_number(count, name, 1, "shape")
            for name, count in (("k", self.k), ("l", self.l))
            if count is not None
        }
        if self.lengths is None:
            return shape
        given = parse_lengths(self.lengths) if isinstance(self.lengths, str) else self.lengths
        lengths = tuple(_whole_number(length, "A length", 1, "shape") for length in given)
        if shape or not lengths:
            raise RecipeError("Give either some lengths, or k and l.", "shape")
        return {"lengths": lengths}

    def _checked_pins_and_locks(self) -> dict[str, object]:
        def row(value: object) -> int:
            return _whole_number(value, "A pinned row")

        def session(value: object) -> int:
            return _whole_number(value, "A pinned position")

        def sessions(value: object) -> int | tuple[int, ...]:
            return tuple(map(session, value)) if isinstance(value, list | tuple) else session(value)

        for name, value in (("pins", self.pins), ("locks", self.locks)):
            check_type(name, value, "a mapping", (Mapping, pd.Series), RecipeTypeError)
        if not all(isinstance(rows, Iterable) for _, rows in self.locks.items()):
            raise RecipeTypeError("locks must give a list of rows for each session.")
        return {
            "pins": {row(pinned): sessions(index) for pinned, index in self.pins.items()},
            "locks": {session(index): tuple(map(row, rows)) for index, rows in self.locks.items()},
        }


LIST_OPTIONS = [option.name for option in options_of(Recipe) if option.annotation == Sequence[str]]
"""The keywords that hold a list of texts: rules, filters, files and names."""


def _workers_as_text(workers: object) -> object:
    """Turn a number or a list of names into the text of the flag, and leave anything else."""
    if isinstance(workers, Integral):
        return str(workers)
    if isinstance(workers, str) or not isinstance(workers, Iterable):
        return workers
    names = list(map(str, workers))
    for name in names:
        if "," in name or not name.strip():
            raise RecipeError(f"The worker '{name}' needs a name, without a comma in it.")
    return ",".join(names) + "," * (len(names) == 1)  # or a name such as 7 would be a number


def _whole_number(value: object, name: str, least: int = 0, part: RecipePart = "options") -> int:
    if not isinstance(value, Integral) or int(value) < least:
        error = RecipeError if isinstance(value, Integral) else RecipeTypeError
        raise error(f"{name} is {value!r}; it must be a whole number, {least} or more.", part)
    return int(value)


def _check_choice(value: str, choices: Collection[str], what: str) -> None:
    if value not in choices:
        raise RecipeError(f"'{value}' is no {what}. Choose from {', '.join(choices)}.")
