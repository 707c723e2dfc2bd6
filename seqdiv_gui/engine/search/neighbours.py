"""Ranks the units by similarity, so that a move can draw its partner from nearby."""

import numpy as np

from seqdiv_gui.engine.constraints import Scope
from seqdiv_gui.engine.features import Numbers
from seqdiv_gui.engine.problem import Objective, Problem
from seqdiv_gui.util.arrays import Floats, Ints, argsorted, means_of_ties


def rankings(problem: Problem, random: np.random.Generator) -> tuple[list[Ints], int]:
    """Return orders of the units in which neighbours are alike, the most useful first.

    There is one for each score and each sum, with ties in the order of the other score. A move
    between neighbours changes little of that, and so is free to improve the rest. Also return how
    many are by Intra, which come first if it is similar.
    """
    sizes = np.bincount(problem.unit_of)
    shuffled = random.permutation(len(sizes))

    def by(*lines: Floats) -> Ints:
        order = shuffled
        for line in reversed(lines):
            if problem.groups is not None:
                line = np.bincount(problem.unit_of, line) / sizes
            order = order[argsorted(line[order])]
        return order

    def by_objective(first: Objective | None, second: Objective | None) -> list[Ints]:
        if first is None:
            return []
        lines = [objective.points.line() for objective in (first, second) if objective]
        return [by(*lines), *(by(other, *lines) for other in first.points.other_lines(random))]

    within = by_objective(problem.intra, problem.inter)
    if problem.similar and problem.intra and problem.inter and problem.needed < problem.count:
        x, y = problem.intra.points.line(), problem.inter.points.line()
        if not isinstance(problem.intra.points, Numbers):
            # Labels too rare to fill a session are best joined by ones that are alike in Inter.
            _, label, counts = np.unique(x, return_inverse=True, return_counts=True)
            within.append(by(counts[label].astype(float), means_of_ties(x, y), x, y))
    between = by_objective(problem.inter, problem.intra)
    found = within + between if problem.similar else between + within

    scores = [objective.points.line() for objective in (problem.intra, problem.inter) if objective]
    # Many sessions' caps on many labels say little about which units are alike.
    shared = (c for c in problem.constraints if c.per_item or c.scope is Scope.SEQUENCE)
    labels = [c.line() for c in shared if c.counts_labels]
    numbers = [c.line() for c in problem.constraints if not c.counts_labels]
    if problem.groups is not None:
        numbers = [line * sizes[problem.unit_of] for line in numbers]
    numbers = list({line.tobytes(): line for line in numbers if np.ptp(line) > 0}.values())
    found += [by(*labels, line) for line in numbers + scores * bool(labels)]
    found += [by(scores[0], line) for line in numbers if scores]
    return found or [by(*labels)], len(within)
