"""The one validator, for the answer of any method and for a hand edit alike."""

from typing import NamedTuple

import numpy as np

from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.model.recipe.parsed import ParsedRecipe
from seqdiv_gui.model.recipe.shape import Shape
from seqdiv_gui.model.rules.rule import Condition, Violation
from seqdiv_gui.util.arrays import Ints
from seqdiv_gui.util.text import one_line

_VIOLATIONS_TO_NAME = 2


class RuleStatus(NamedTuple):
    text: str
    met: bool


class BrokenRule(NamedTuple):
    rule: Condition
    violations: list[Violation]
    message: str
    """Names the rule and where it is broken."""


def keeps_pins_and_locks(shape: Shape, sessions: Solution) -> bool:
    """Return whether each pinned or locked row is in its session, and in no other place."""
    is_fixed = np.isin(sessions.items, list(shape.fixed))
    rows, indexes = sessions.items[is_fixed].tolist(), sessions.session_of[is_fixed].tolist()
    return sorted(zip(rows, indexes, strict=True)) == sorted(shape.fixed.items()) and all(
        sessions.lengths[index] == len(locked) for index, locked in shape.locks.items()
    )


def validate(
    parsed: ParsedRecipe, sessions: Solution, indexes: list[int], pool: Ints
) -> list[BrokenRule]:
    """Return the recipe's rules that these sessions break.

    `indexes` has each session's index in the composition, which also counts emptied sessions.
    `pool` has the rows that are placed or unused.
    """
    broken, noun = [], parsed.library.domain.session
    for rule in parsed.conditions if len(sessions) else ():
        violations = [
            Violation(None if session is None else indexes[session], detail)
            for session, detail in rule.check(sessions, pool)
        ]
        if violations:
            named = [
                f"the sequence has {detail}"
                if session is None
                else f"{noun} {session + 1:,} has {detail}"
                for session, detail in violations[:_VIOLATIONS_TO_NAME]
            ]
            if others := len(violations) - len(named):
                named.append(f"and {others:,} more like it")
            where = "; ".join(named)
            fault = "is not fully met" if rule.is_soft else "is broken"
            message = one_line(f"The rule '{rule.describe()}' {fault}: {where}.")
            broken.append(BrokenRule(rule, violations, message))
    return broken
