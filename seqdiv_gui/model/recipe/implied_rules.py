"""The soft rules that a recipe implies: those of `fair-batches`, and little overlap of copies."""

from collections.abc import Iterable, Sequence

import numpy as np

from seqdiv_gui.engine.methods import METHODS
from seqdiv_gui.engine.problem import Goal
from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.model.library.domain import TASKS
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.recipe.objectives import Aim
from seqdiv_gui.model.recipe.recipe import Recipe
from seqdiv_gui.model.rules.apart import Apart, ApartForWorkers
from seqdiv_gui.model.rules.balance import Balance
from seqdiv_gui.model.rules.copies import MOST_COPIES_TO_SEARCH, LittleOverlap
from seqdiv_gui.model.rules.labels import as_labels, label_counts
from seqdiv_gui.model.rules.rule import Counts, Rule
from seqdiv_gui.model.rules.together import groups_of
from seqdiv_gui.util.arrays import Mask

_MOST_LABEL_COLUMNS = 8


def with_implied_rules(
    recipe: Recipe,
    library: Library,
    aims: tuple[Aim | None, Aim | None],
    given: list[Rule],
    is_check: Mask,
) -> tuple[list[Rule], tuple[str, ...]]:
    """Return all the rules in order of precedence, and a note if the method cannot keep some."""
    overlap: list[Rule] = []
    if recipe.copies and 1 < recipe.copies <= MOST_COPIES_TO_SEARCH:
        sizes = np.bincount(groups_of(given, np.flatnonzero(~is_check)), minlength=1)
        overlap.append(LittleOverlap(library, recipe.copies, int(sizes.max())))
    is_balanced = recipe.is_fair or (library.domain is TASKS and recipe.balance)
    fair = _fair_rules(recipe, library, aims, given, is_check) if is_balanced else []
    if fair and not _will_search(recipe, given):
        return given + overlap, (f"The method '{recipe.method}' balances nothing. 'best' does.",)
    # Groups often make the implied balance impossible, and pursuing it would raise the overlap.
    return given + (overlap + fair if recipe.together else fair + overlap), _on_repeats(fair)


def _on_repeats(fair: Sequence[Rule]) -> tuple[str, ...]:
    """Return a note if tasks have several rows each, as they do in a platform's results."""
    for rule in (rule for rule in fair[:1] if isinstance(rule, Apart)):
        rows, different = len(rule.column.codes), len(rule.column.labels)
        if rows >= 2 * different:
            return (
                f"{rows:,} rows have only {different:,} different values of '{rule.column.name}'."
                " Each row counts as a task. To use each value once, keep one row of it.",
            )
    return ()


def _fair_rules(
    recipe: Recipe,
    library: Library,
    aims: tuple[Aim | None, Aim | None],
    given: Sequence[Rule],
    is_check: Mask,
) -> list[Rule]:
    """Return the rules of `fair-batches`, except on the columns that a `given` rule counts.

    A user who chose the columns to balance gets only those that keep a task's rows apart.
    """
    taken = {column.name for rule in given if not rule.sees_checks for column in rule.columns}
    columns = library.task_columns
    apart = [Apart(library, as_labels(c)) for c in columns.identifying if c.name not in taken]
    if recipe.together and len(rows := np.flatnonzero(~is_check)):
        groups = Solution.assigned(groups_of(given, rows)).mapped_to(rows)
        apart = [rule for rule in apart if label_counts(rule.column, groups)[2].max(initial=0) < 2]
    rules: list[Rule] = [*apart]
    rules += [ApartForWorkers(library, rule.column) for rule in apart if recipe.workers]
    if _wants_unlike_batches(*aims) or not recipe.is_fair:
        return rules
    taken |= {library.column(name).name for name in recipe.unbalanced}
    labels = (Balance.of_labels(c, library) for c in columns.labels if c.name not in taken)
    rules += _without_redundant(labels, ~is_check)[:_MOST_LABEL_COLUMNS]
    has_a_total = any(rule.counts in (Counts.FREE_UNLESS_GIVEN, Counts.BY_TIME) for rule in given)
    if columns.workload and columns.workload.name not in taken and not has_a_total:
        rules.append(Balance(library, columns.workload.filled()))
    return rules


def _will_search(recipe: Recipe, given: Sequence[Rule]) -> bool:
    """Return whether the method runs the search. `fast` does only for a rule that the user gave."""
    has_search = recipe.method != "fast" or any(rule.needs_search for rule in given)
    return has_search and METHODS[recipe.method].keeps_rules


def _wants_unlike_batches(intra: Aim | None, inter: Aim | None) -> bool:
    """Return whether an aim is Similar, Contrasting or a curve, which balance would undo."""
    is_similar = intra is not None and intra.goal is Goal.MIN
    return is_similar or (inter is not None and (inter.goal is Goal.MAX or bool(inter.trend)))


def _without_redundant(rules: Iterable[Balance], rows: Mask) -> list[Balance]:
    """Drop each rule whose column is constant in these rows, or groups them as an earlier one."""
    found: dict[bytes, Balance] = {}
    for rule in rules:
        _, firsts, which = np.unique(
            rule.column.identities[rows], return_index=True, return_inverse=True
        )
        if len(firsts) > 1:
            found.setdefault(firsts[which].tobytes(), rule)
    return list(found.values())
