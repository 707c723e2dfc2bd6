"""How fair a sequence of batches is, in figures that a requester can report."""

from dataclasses import dataclass

import numpy as np

from seqdiv_gui.engine.constraints import shared_labels
from seqdiv_gui.model.library.columns import Kind, LabelColumn, NumberColumn, Role
from seqdiv_gui.model.recipe.parsed import ParsedRecipe
from seqdiv_gui.model.rules.balance import Balance
from seqdiv_gui.model.rules.checks import CHECKS
from seqdiv_gui.model.rules.labels import label_counts
from seqdiv_gui.model.rules.rule import Sessions, repeated_in
from seqdiv_gui.model.rules.workers import WORKERS
from seqdiv_gui.util.arrays import Floats, Ints
from seqdiv_gui.util.text import Noun, one_line

_LONGEST_FACT = 48


@dataclass(frozen=True)
class Range:
    low: float
    high: float

    @classmethod
    def of(cls, values: Floats | Ints) -> "Range":
        return cls(values.min().item(), values.max().item())


@dataclass(frozen=True)
class Workload(Range):
    """The least and the most that a batch adds up to in a column. Durations are in seconds."""

    column: str


@dataclass(frozen=True)
class Fairness:
    """Sizes, workload and pay count the checks and every copy. Gaps and overlap count no checks."""

    sizes: Range
    workload: Workload | None
    gaps: dict[str, int]
    """For each balanced column, the largest difference between two batches in a label's count."""
    most_shared: int
    """The most tasks that two batches have in common."""
    total_pay: float | None
    seed: int
    shuffle: int
    text: str


def measure_fairness(parsed: ParsedRecipe, sessions: Sessions) -> Fairness:
    library, recipe, tasks = parsed.library, parsed.recipe, sessions.without(parsed.is_check)
    sizes, sentences = Range.of(sessions.lengths), [_shape_sentence(parsed, sessions)]

    workload = None
    if column := parsed.workload:
        sums = Range.of(sessions.totals(column.filled().numbers[sessions.items]))
        workload = Workload(sums.low, sums.high, column.name)
        amounts = _amounts(column, sums)
        sentences.append(f"Total {column.name} of a {library.domain.session}: {amounts}.")

    balanced = (rule.column for rule in parsed.rules_of(Balance))
    gaps = {c.name: _largest_gap(c, tasks) for c in balanced if isinstance(c, LabelColumn)}
    if gaps:
        listed = ", ".join(f"{name} {gap:,}" for name, gap in gaps.items())
        sentences.append(f"Largest gap between two batches in the count of a label: {listed}.")

    most_shared = int(shared_labels(tasks.session_of, tasks.items)[2].max(initial=0))
    shared = f"at most {library.domain.item.count(most_shared)}" if most_shared else "no task"
    aside = ", checks aside" * (tasks is not sessions)
    sentences += [f"Two batches share {shared}{aside}."] * (len(sessions) > 1)

    pay, rewards = None, library.by_role(Role.REWARD)
    if isinstance(rewards, NumberColumn) and not (rewards.missing.all() or rewards.is_too_large):
        pay = float(f"{np.nansum(rewards.numbers[sessions.items]):.12g}")
        unknown = int(rewards.missing[sessions.items].sum())
        lacking = f", without {unknown:,} that have no {rewards.name}" * bool(unknown)
        sentences.append(f"Total pay: {rewards.amount(pay)}{lacking}.")

    sentences.append(f"Seed {recipe.seed}{f', shuffle {recipe.shuffle}' * bool(recipe.shuffle)}.")
    text = one_line(" ".join(sentences))
    return Fairness(sizes, workload, gaps, most_shared, pay, recipe.seed, recipe.shuffle, text)


def fairness_facts(parsed: ParsedRecipe, sessions: Sessions) -> list[tuple[str, str]]:
    """Return the report as a small table, with each balanced label's count in a batch."""
    library, report = parsed.library, measure_fairness(parsed, sessions)
    item, is_check = library.domain.item, parsed.is_check[sessions.items]
    size = _counts(sessions.lengths, item)
    if is_check.any():
        size += f", with {_counts(sessions.totals(is_check.astype(float)).astype(np.intp), CHECKS)}"
    facts = [("Each batch", size)]
    if (column := parsed.workload) and (load := report.workload):
        name = "Time of each" if column.kind is Kind.DURATION else f"Total {column.name}"
        facts.append((name, _amounts(column, load)))
        checks = Range.of(sessions.totals(column.filled().numbers[sessions.items] * is_check))
        if checks.low < checks.high:  # which no balance evens out
            facts.append(("Of that, checks", _amounts(column, checks)))
    shared = f"two share at most {item.count(report.most_shared)}" if report.most_shared else "none"
    facts += [("Overlap", shared)] * (len(sessions) > 1)
    if parsed.recipe.workers:
        share = _counts(np.bincount(sessions.workers), library.domain.session)
        workers = sessions.workers[sessions.session_of]
        again = len(repeated_in(workers[is_check], sessions.items[is_check]))
        facts.append(("Each worker", share + "; some get a check more than once" * bool(again)))
    rewards = library.by_role(Role.REWARD)
    if report.total_pay is not None and isinstance(rewards, NumberColumn):
        facts.append(("Total pay", rewards.amount(report.total_pay)))
    tasks, balanced = sessions.without(parsed.is_check), parsed.rules_of(Balance)
    labelled = (rule.column for rule in balanced if isinstance(rule.column, LabelColumn))
    return facts + [(labels.name, _label_counts_in_words(labels, tasks)) for labels in labelled]


def _label_counts_in_words(column: LabelColumn, sessions: Sessions) -> str:
    """Say, for example, "6–7 negative, 3–4 positive", or else only the gap."""
    least, most = _label_ranges(column, sessions)
    text = ", ".join(
        f"{least[n]}–" * bool(least[n] < most[n]) + f"{most[n]} {column.labels[n]}"
        for n in np.argsort(-most, kind="stable")[: np.count_nonzero(most)].tolist()
    )
    if len(text) <= _LONGEST_FACT and not any(label[:1].isdigit() for label in column.labels):
        return text
    return f"counts differ by {gap:,} at most" if (gap := (most - least).max()) else "equal counts"


def _shape_sentence(parsed: ParsedRecipe, sessions: Sessions) -> str:
    """Say, for example, "60 batches of 22 tasks, with 2 checks in each, and 3 copies of a task"."""
    item, session = parsed.library.domain.item, parsed.library.domain.session
    is_check = parsed.is_check[sessions.items]
    parts = [f"{session.count(len(sessions))} of {_counts(sessions.lengths, item)}"]
    if is_check.any():
        checks = np.bincount(sessions.session_of[is_check], minlength=len(sessions))
        parts.append(f"including {_counts(checks, CHECKS)}")
    if (copies := np.unique(sessions.items[~is_check], return_counts=True)[1]).max(initial=0) > 1:
        parts.append(f"with each {item} in {_counts(copies, session)}")
    if parsed.recipe.workers:
        shares = np.bincount(sessions.workers)
        parts.append(f"{_counts(shares, session)} for each of {WORKERS.count(len(shares))}")
    return ", ".join(parts) + "."


def _label_ranges(column: LabelColumn, sessions: Sessions) -> tuple[Ints, Ints]:
    """Return, for each label, the least and the most that any session has of it."""
    _, codes, counts = label_counts(column, sessions)
    most = np.zeros(len(column.labels), np.intp)
    np.maximum.at(most, codes, counts)
    is_everywhere = np.bincount(codes, minlength=len(most)) == len(sessions)
    least = np.where(is_everywhere, most, 0)
    np.minimum.at(least, codes, counts)
    return least, most


def _largest_gap(column: LabelColumn, sessions: Sessions) -> int:
    least, most = _label_ranges(column, sessions)
    return int((most - least).max())


def _amounts(column: NumberColumn, ends: Range) -> str:
    return " to ".join(dict.fromkeys(map(column.amount, (ends.low, ends.high))))


def _counts(counts: Ints, noun: Noun) -> str:
    low, high = int(counts.min()), int(counts.max())
    return f"{low:,} to " * (low < high) + noun.count(high)
