"""The rule `--first FILTER`: an item that passes opens the sequence."""

from dataclasses import dataclass
from typing import Self

from seqdiv_gui.engine.problem import Problem
from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.model.library.columns import Column
from seqdiv_gui.model.library.domain import MUSIC
from seqdiv_gui.model.library.filters import Filter, example_in_words, parse_examples
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.rules.rule import Form, ItemInput, Rule, Violation
from seqdiv_gui.util.arrays import Ints, Mask


@dataclass(frozen=True, eq=False)
class First(Rule):
    """The first item passes a filter. If the rule is given several times, it passes them all."""

    keyword = "first"
    metavar = "FILTER"
    help = "an item that passes opens the sequence, as in 'title=Blue Train'"
    title = "Opening song"
    needs_search = False
    sees_checks = True

    filter: Filter

    @classmethod
    def parse(cls, text: str, library: Library) -> Self:
        return cls(library, parse_examples(library, text, "none can open the sequence"))

    @classmethod
    def form(cls, library: Library) -> Form | None:
        form = Form("Which song should open the playlist?", [ItemInput("Song")])
        return form if library.domain is MUSIC else None

    @property
    def columns(self) -> list[Column]:
        return [self.filter.column]

    def describe(self) -> str:
        return f"Opens with {example_in_words(self.library, self.filter.text)}"

    def violations(self, sessions: Solution, pool: Ints) -> list[Violation]:
        if self.filter.passes[row := int(sessions.items[0])]:
            return []
        return [Violation(0, f"{self.library.quoted(row)} first")]

    def admits(self, sessions: Solution, position: int) -> Mask:
        return self.filter.passes | (position > 0)

    def constrain(self, problem: Problem, rows: Ints) -> Problem:
        return problem  # the opener is pinned to the first session, which every method keeps
