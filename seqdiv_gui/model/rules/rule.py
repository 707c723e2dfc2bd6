"""What every rule provides to the recipe, the window, the validator and the engine."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any, ClassVar, NamedTuple

import numpy as np

from seqdiv_gui.engine.problem import Problem
from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.errors import RecipeError
from seqdiv_gui.model.library.columns import Column
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.util.arrays import Ints, Mask, cumcount


class CountInput(NamedTuple):
    """A form's box for a whole number from 1."""

    label: str
    default: int


class ChoiceInput(NamedTuple):
    """A form's list of choices, such as column names."""

    label: str
    choices: Sequence[str]
    default: str


class TextInput(NamedTuple):
    """A form's line of text."""

    label: str
    placeholder: str


class FilterInput(NamedTuple):
    """A form's choice of a column, a comparison and values, which gives a filter."""

    label: str


class ItemInput(NamedTuple):
    """A form's search for one item, which gives a filter that stands for it."""

    label: str


Input = CountInput | ChoiceInput | TextInput | FilterInput | ItemInput


class Form(NamedTuple):
    """What the window asks in order to add a rule."""

    question: str
    inputs: Sequence[Input]
    write: Callable[..., str] = str
    """Turns the answers into the rule's text, such as `2:artist`."""


class Violation(NamedTuple):
    """One way in which a sequence breaks a rule."""

    session: int | None
    """The index of the session at fault, or None for the sequence as a whole."""
    detail: str
    """What is wrong there, as in "3 songs with 'Ann'"."""


@dataclass(frozen=True, eq=False)
class Sessions(Solution):
    """Sessions of library rows, as a rule sees them."""

    indexes: Ints
    """Each session's index in the composition, of which these may be only a part."""
    workers: Ints
    """The index of each session's worker."""

    def without(self, rows: Mask) -> "Sessions":
        """Return the sessions without these rows, and without any that is then empty."""
        if not (is_out := rows[self.items]).any():
            return self
        lengths = np.bincount(self.session_of[~is_out], minlength=len(self))
        left = lengths > 0
        return Sessions(self.items[~is_out], lengths[left], self.indexes[left], self.workers[left])


class DealtChecks(NamedTuple):
    """The checks of all sessions: the library row and the session of each appearance."""

    rows: Ints
    session_of: Ints
    sessions: int


class Counts(Enum):
    """What a rule does to the number of items in each session."""

    AS_GIVEN = auto()
    """The recipe's shape decides."""
    FREE_UNLESS_GIVEN = auto()
    """The search decides, unless the recipe gives the lengths."""
    CEILING = auto()
    """The recipe's length is only a ceiling."""
    BY_TIME = auto()
    """The items' durations decide."""


@dataclass(frozen=True, eq=False)
class Condition(ABC):
    """What the validator checks in a sequence: a user's rule, or a house rule."""

    is_soft: ClassVar[bool] = False
    """Whether it holds only as far as it can, and never causes a refusal."""
    sees_checks: ClassVar[bool] = False
    """Whether it counts the checks in a session, or only its other items."""

    library: Library

    @abstractmethod
    def describe(self) -> str:
        """Say the rule in words, as in "At most 2 for each artist"."""

    @abstractmethod
    def violations(self, sessions: Sessions, pool: Ints) -> list[Violation]:
        """Return how these sessions of library rows, chosen from `pool`, break the rule."""


@dataclass(frozen=True, eq=False)
class Rule(Condition):
    """A condition for the search to meet. Those listed in `RULES` are options of a recipe."""

    keyword: ClassVar[str]
    """The keyword of `Recipe`, which also gives the flag and the key in a project."""
    metavar: ClassVar[str]
    help: ClassVar[str]
    title: ClassVar[str]
    """Its name in the window's Add rule menu, where `{session}` becomes channel or batch."""
    value_type: ClassVar[Any] = Sequence[str]
    """The type of its field in `Recipe`: a list of texts, or the type of its single value."""
    needs_search: ClassVar[bool] = True
    """Whether only `best` and `fast` can keep it."""
    counts: ClassVar[Counts] = Counts.AS_GIVEN

    checks: DealtChecks | None = field(default=None, kw_only=True)
    """While composing, the checks that the sessions hold beside the problem's items."""

    @classmethod
    def is_repeatable(cls) -> bool:
        return bool(cls.value_type == Sequence[str])

    @classmethod
    def fields(cls, texts: Sequence[str]) -> dict[str, Any]:
        """Return the keyword argument that gives a `Recipe` exactly these uses of the rule."""
        if cls.is_repeatable():
            return {cls.keyword: tuple(texts)}
        return {cls.keyword: cls.value_type(texts[-1]) if texts else None}

    @classmethod
    def parse(cls, text: str, library: Library) -> "Rule":
        """Read the rule from its text in a recipe, or raise `RecipeError`."""
        raise NotImplementedError  # a rule that SeqDiv adds by itself has no text

    @classmethod
    def form(cls, library: Library) -> Form | None:
        """Return the form that adds this rule, or None if it does not suit the library."""
        return None

    @property
    def columns(self) -> Sequence[Column]:
        """The columns that it names. In the window, a new rule replaces one on the same columns."""
        return []

    def admits(self, sessions: Solution, position: int) -> Mask:
        """Return, for each unused row, whether it may replace `sessions.items[position]`.

        Soft rules admit every row, so that they never empty the list of replacements.
        """
        return np.ones(len(self.library), bool)

    @abstractmethod
    def constrain(self, problem: Problem, rows: Ints) -> Problem:
        """Return the problem with this rule's arrays added.

        `rows` has each item's library row, and so repeats a row that has copies.
        Raise `RecipeError`, with the numbers, if counting shows that the rule cannot hold.
        """

    def needed_columns(self, *, fill: bool) -> Sequence[Column]:
        """Return the columns in which an item needs a value. `fill` says that gaps are filled."""
        return []

    def session_range(self, rows: Ints) -> tuple[int, int]:
        """Return the fewest and the most sessions that could hold all these rows."""
        return 1, len(rows)

    def remedy(self) -> str:
        """Say what to loosen if the search finds no way, as in "raise a cap"."""
        return ""

    def refusal(self, reason: str) -> RecipeError:
        return RecipeError(f"{self.describe()} cannot be met: {reason}")


def repeated_in(scopes: Ints, values: Ints) -> Ints:
    """Return the indices of the values that have occurred before in the same scope."""
    return np.flatnonzero(cumcount(scopes * (values.max(initial=0) + 1) + values))


def twice_in_a_session(library: Library, sessions: Solution) -> list[Violation]:
    return [
        Violation(int(sessions.session_of[n]), f"{library.quoted(sessions.items[n])} twice")
        for n in repeated_in(sessions.session_of, sessions.items).tolist()
    ]
