"""The one validator, for the answer of any method and for a hand edit alike."""

from typing import NamedTuple

import numpy as np

from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.model.recipe.parsed import ParsedRecipe
from seqdiv_gui.model.recipe.shape import Shape
from seqdiv_gui.model.rules.rule import Condition, Sessions, Violation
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

    @property
    def sessions(self) -> list[int]:
        """The indexes of the sessions at fault. There are none if only the whole is."""
        return sorted({v.session for v in self.violations if v.session is not None})


def keeps_pins_and_locks(shape: Shape, sessions: Solution) -> bool:
    """Return whether each pinned or locked row is in its sessions, and locked ones have no more."""
    is_fixed = np.isin(sessions.items, list(shape.fixed))
    rows, indexes = sessions.items[is_fixed].tolist(), sessions.session_of[is_fixed].tolist()
    wanted = {(row, index) for row, indexes in shape.fixed.items() for index in indexes}
    return wanted <= set(zip(rows, indexes, strict=True)) and all(
        sessions.lengths[index] == len(locked) for index, locked in shape.locks.items()
    )


def validate(parsed: ParsedRecipe, sessions: Sessions, pool: Ints) -> list[BrokenRule]:
    """Return the rules that these sessions break. `pool` has the rows that are placed or unused."""
    broken, noun = [], parsed.library.domain.session
    without_checks = sessions.without(parsed.is_check), pool[~parsed.is_check[pool]]
    for rule in parsed.conditions:
        seen, rows = (sessions, pool) if rule.sees_checks else without_checks
        violations = [
            Violation(None if session is None else int(seen.indexes[session]), detail)
            for session, detail in (rule.violations(seen, rows) if len(seen) else ())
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
