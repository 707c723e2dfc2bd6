"""The rule `--first FILTER`: an item that passes opens the sequence."""

from dataclasses import dataclass
from typing import Self

from seqdiv_gui.engine.problem import Problem
from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.model.library.columns import Column, Role
from seqdiv_gui.model.library.domain import MUSIC
from seqdiv_gui.model.library.filters import Filter, parse_examples
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.rules.rule import Form, Rule, TextInput, Violation
from seqdiv_gui.util.arrays import Ints, Mask
from seqdiv_gui.util.text import shortened


@dataclass(frozen=True, eq=False)
class First(Rule):
    """Given several times, the opener passes every filter."""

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
        titles = library.by_role(Role.TITLE)
        if library.domain is not MUSIC or titles is None or titles.missing.all():
            return None
        example = shortened(titles.shown(int(titles.missing.argmin())), 40)
        field = TextInput("Title", "", f"{example}, or a part of it")
        return Form("Which song should open the playlist?", [field], "title~{}")

    @property
    def columns(self) -> list[Column]:
        return [self.filter.column]

    def describe(self) -> str:
        return f"Opens with {self.filter.text}"

    def check(self, sessions: Solution, pool: Ints) -> list[Violation]:
        if self.filter.passes[row := int(sessions.items[0])]:
            return []
        return [Violation(0, f"{self.library.quoted(row)} first")]

    def admits(self, sessions: Solution, position: int) -> Mask:
        return self.filter.passes | (position > 0)

    def constrain(self, problem: Problem, rows: Ints) -> Problem:
        return problem  # the opener is pinned to the first session, which every method keeps
