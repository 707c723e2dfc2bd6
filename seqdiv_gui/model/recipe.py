"""What the user wants."""

from dataclasses import dataclass

from seqdiv_gui.engine.problem import Goal
from seqdiv_gui.errors import RecipeError, RecipePart

DEFAULT_METHOD = "fast"


@dataclass(frozen=True)
class Aim:
    """Make the score on one column small or large."""

    goal: Goal
    column: str

    def __str__(self) -> str:
        return f"{self.goal}:{self.column}"


@dataclass(frozen=True)
class Recipe:
    """An aim that is None is off. The shape is `lengths`, or any of `k` and `l`."""

    intra: Aim | None = None
    inter: Aim | None = None
    k: int | None = None
    l: int | None = None
    lengths: tuple[int, ...] | None = None
    method: str = DEFAULT_METHOD


def parse_aim(text: str, part: RecipePart) -> Aim | None:
    """Read `min:COLUMN`, `max:COLUMN` or `off`."""
    word, _, column = text.partition(":")
    word = word.strip().lower()
    if word == "off" and not column:
        return None
    if word not in list(Goal) or not column:
        raise RecipeError(f"{part.title()} is '{text}'. Write min:COLUMN, max:COLUMN or off.", part)
    return Aim(Goal(word), column)


def parse_lengths(text: str) -> tuple[int, ...]:
    try:
        lengths = tuple(int(word) for word in text.replace(",", " ").split())
    except ValueError:
        lengths = ()
    if not lengths:
        raise RecipeError("Write the lengths as whole numbers, such as 8, 12, 10.", "shape")
    return lengths
