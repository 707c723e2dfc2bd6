"""Deals a recipe's checks to the sessions, so that the search has only the other items."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.errors import RecipeError
from seqdiv_gui.model.recipe.parsed import ParsedRecipe
from seqdiv_gui.model.rules.checks import Checks
from seqdiv_gui.model.rules.rule import DealtChecks, Rule
from seqdiv_gui.util.arrays import Ints


class CheckDealer:
    """Chooses each session's checks. For a recipe without any, it changes nothing."""

    def __init__(self, parsed: ParsedRecipe, pool: Ints) -> None:
        self._parsed, self._pool, self._rules = parsed, pool, parsed.rules_of(Checks)
        count = sum(rule.per_session(pool) for rule in self._rules)
        if parsed.is_check[pool].all():
            item = parsed.library.domain.item
            raise RecipeError(
                f"All {item.count(len(pool))} that are left are checks, after skipping"
                f" {len(parsed.library) - len(pool):,}. Add new {item.many}, or loosen the filters."
            )
        self.shape = parsed.shape.beside_checks(parsed.is_check, count) if count else parsed.shape
        """The shape that the other items have to fill."""

    def deal(self, sessions: int) -> DealtChecks:
        """Return the checks for this number of sessions. Every call gives the same ones."""
        shape = self._parsed.shape
        shape.check_sessions_exist(sessions)
        dealt = [rule.deal(self._deal_order(rule), sessions, shape.fixed) for rule in self._rules]
        rows = np.hstack([np.zeros((sessions, 0), np.intp), *dealt])
        return DealtChecks(rows.ravel(), np.arange(sessions).repeat(rows.shape[1]), sessions)

    def rules_with_checks(self, rules: Iterable[Rule], sessions: int) -> list[Rule]:
        """Return the rules with `checks` set to those dealt to this number of sessions."""
        checks = self.deal(sessions) if self._rules else None
        return [replace(rule, checks=checks) if checks else rule for rule in rules]

    def added_to(self, sessions: Solution) -> Solution:
        """Return these sessions of library rows with their checks at the end."""
        if not self._rules:
            return sessions
        checks = self.deal(len(sessions))
        places = Solution.assigned(np.append(sessions.session_of, checks.session_of))
        return places.mapped_to(np.append(sessions.items, checks.rows))

    def _deal_order(self, rule: Checks) -> list[int]:
        """Return a rule's checks in random order, or light and heavy in turn if they differ."""
        recipe, workload = self._parsed.recipe, self._parsed.workload
        rows = np.random.default_rng([recipe.seed, recipe.shuffle]).permutation(
            rule.among(self._pool)
        )
        if workload:
            rows = rows[np.argsort(workload.filled().numbers[rows], kind="stable")]
        return list(np.c_[rows, rows[::-1]].ravel()[: len(rows)].tolist())
