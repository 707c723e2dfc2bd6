"""What every rule provides to the recipe, the window, the validator and the engine."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import ClassVar, NamedTuple, Self

from seqdiv_gui.engine.problem import Problem
from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.model.library.columns import Column
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.util.arrays import Ints, Mask


class CountInput(NamedTuple):
    """A form's box for a whole number from 1."""

    label: str
    default: int


class ChoiceInput(NamedTuple):
    """A form's list of choices, such as column names."""

    label: str
    choices: Sequence[str]
    default: str


class Form(NamedTuple):
    """What the window asks in order to add a rule."""

    question: str
    inputs: Sequence[CountInput | ChoiceInput]
    template: str
    """Formatted with the answers, it gives the rule's text, as in `2:artist`."""


class Violation(NamedTuple):
    """One way in which a sequence breaks a rule."""

    session: int | None
    """The index of the session at fault, or None for the sequence as a whole."""
    detail: str
    """What it has, as in "3 songs with 'Ann'"."""


class Rule(ABC):
    """A condition that every composed sequence must meet, parsed against one library."""

    keyword: ClassVar[str]
    """The keyword of `Recipe`, which also gives the flag and the key in a project."""
    metavar: ClassVar[str]
    help: ClassVar[str]
    title: ClassVar[str]
    """Its name in the window's Add rule menu."""

    @classmethod
    @abstractmethod
    def parse(cls, text: str, library: Library) -> Self:
        """Read the rule from its text in a recipe, or raise `RecipeError`."""

    @classmethod
    @abstractmethod
    def form(cls, library: Library) -> Form | None:
        """Return the form that adds this rule, or None if it does not suit the library."""

    @property
    @abstractmethod
    def columns(self) -> Sequence[Column]:
        """The columns that it names. In the window, a new rule replaces one on the same columns."""

    @abstractmethod
    def describe(self) -> str:
        """Say the rule in words, as in "At most 2 for each artist"."""

    @abstractmethod
    def check(self, sessions: Solution) -> list[Violation]:
        """Return the ways in which these sessions of library rows break the rule."""

    @abstractmethod
    def admits(self, sessions: Solution, position: int) -> Mask:
        """Return, for each library row, whether it may replace `sessions.items[position]`."""

    @abstractmethod
    def constrain(self, problem: Problem, rows: Ints) -> Problem:
        """Return the problem with this rule's arrays added. `rows` has each item's library row.

        Raise `RecipeError`, with the numbers, if counting shows that the rule cannot hold.
        """
