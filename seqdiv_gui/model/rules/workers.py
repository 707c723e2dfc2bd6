"""The rule `--workers N` or `--workers a,b,c`: each worker has a sequence of their own."""

import re
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from seqdiv_gui.engine.problem import Problem
from seqdiv_gui.errors import RecipeError
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.rules.copies import copies_of_each
from seqdiv_gui.model.rules.rule import Rule, Sessions, Violation, repeated_in
from seqdiv_gui.util.arrays import Ints
from seqdiv_gui.util.text import Noun, folded, one_line

WORKERS = Noun("worker", "workers")
_MOST_WORKERS = 1_000_000


def worker_names(text: str) -> tuple[str, ...]:
    """Read a number of workers, or their names with commas between them."""
    if re.fullmatch(r"[-+]?[\d.]+( [^,]*)?", count := text.strip()):
        if not count.isdecimal() or len(count) > 9 or not 0 < int(count) <= _MOST_WORKERS:
            raise RecipeError(
                f"The workers are {count}. Write a whole number from 1, or their names."
            )
        return tuple(f"worker {number}" for number in range(1, int(count) + 1))
    names = tuple(filter(None, (one_line(name).strip() for name in text.split(","))))
    if not names:
        raise RecipeError("Write the number of workers, or their names with commas between them.")
    seen = set()
    for name in names:
        if folded(name) in seen:
            raise RecipeError(f"The worker '{name}' is named twice. Give each their own name.")
        seen.add(folded(name))
    return names


def worker_of(sessions: int, workers: int) -> Ints:
    """Return the worker of each session. If they do not divide evenly, the first get one more."""
    return np.sort(np.arange(sessions) % workers)


@dataclass(frozen=True, eq=False)
class Workers(Rule):
    keyword = "workers"
    metavar = "N|NAME,..."
    help = "share the sets among workers, of whom none gets an item twice"
    title = "Workers"
    value_type = str

    names: tuple[str, ...]

    @classmethod
    def parse(cls, text: str, library: Library) -> Self:
        return cls(library, worker_names(text))

    def describe(self) -> str:
        return (
            f"No {self.library.domain.item} twice for a worker ({WORKERS.count(len(self.names))})"
        )

    def violations(self, sessions: Sessions, pool: Ints) -> list[Violation]:
        return [
            Violation(
                int(sessions.session_of[n]),
                f"{self.library.quoted(sessions.items[n])}, which its worker already has",
            )
            for n in repeated_in(sessions.workers[sessions.session_of], sessions.items).tolist()
        ]

    def constrain(self, problem: Problem, rows: Ints) -> Problem:
        item, session = self.library.domain.item, self.library.domain.session
        count, sessions, copies = len(self.names), len(problem.lengths), copies_of_each(rows)
        if copies > count:
            raise self.refusal(
                f"{copies:,} copies of a {item} need {WORKERS.count(copies)}."
                " Ask for more workers, or for fewer copies."
            )
        if sessions < count:
            raise self.refusal(
                f"there {'is' if sessions == 1 else 'are'} only {session.count(sessions)}."
                " Ask for more, or for fewer workers."
            )
        workers = worker_of(sessions, count)
        most, different = int(np.bincount(workers, problem.lengths).max()), len(rows) // copies
        if most > different and not problem.free_counts:
            raise self.refusal(
                f"of {session.count(sessions)}, one worker would get {item.count(most)}, and there"
                f" are {different:,} different ones. Ask for a multiple of {count:,} {session.many}"
                " of one length."
            )
        return replace(problem, workers=workers)
