"""The methods that a recipe can name."""

from collections.abc import Callable

import numpy as np

from seqdiv_gui.engine.arrays import Ints
from seqdiv_gui.engine.grouping import ap_max_intra, ex_min_intra
from seqdiv_gui.engine.groups import Groups
from seqdiv_gui.engine.ordering import best_order, walk_order
from seqdiv_gui.engine.picking import most_similar
from seqdiv_gui.engine.points import Numbers
from seqdiv_gui.engine.problem import Goal, Problem
from seqdiv_gui.progress import Progress, silent


def paper(problem: Problem, progress: Progress = silent) -> Groups:
    """The paper's groups in the order of its tree walk."""
    # Its variable-length forms choose their own items; its fixed-length ones expect no spare.
    group = _printed_groups if problem.fixed_positions else _picked_groups
    groups = group(problem, progress)
    if problem.inter is None:
        return groups
    means = Numbers(problem.inter.points.line()).means(groups).values
    return groups.reordered(walk_order(means, problem.inter.goal, _classes(problem), progress))


def fast(problem: Problem, progress: Progress = silent) -> Groups:
    """The paper's groups in the best order."""
    groups = _picked_groups(problem, progress)
    if problem.inter is None:
        return groups
    means = problem.inter.points.means(groups)
    return groups.reordered(best_order(means, problem.inter.goal, _classes(problem), progress))


METHODS: dict[str, Callable[[Problem, Progress], Groups]] = {"fast": fast, "paper": paper}


def _classes(problem: Problem) -> Ints:
    return problem.lengths if problem.fixed_positions else np.zeros_like(problem.lengths)


def _picked_groups(problem: Problem, progress: Progress) -> Groups:
    if problem.needed == problem.count:
        return _printed_groups(problem, progress)
    # Shuffled, so that ties do not all go to the first album in the library.
    pool = np.random.default_rng(problem.seed).permutation(problem.count)
    if problem.intra and problem.intra.goal is Goal.MIN:
        return most_similar(problem.intra.points.take(pool), problem.lengths, progress).within(pool)
    # A fair draw, since the most varied choice would be nothing but outliers.
    drawn = np.sort(pool[: problem.needed])
    return _printed_groups(problem.take(drawn), progress).within(drawn)


def _printed_groups(problem: Problem, progress: Progress) -> Groups:
    if problem.intra:
        points, similar = problem.intra.points, problem.intra.goal is Goal.MIN
    elif problem.inter:
        # The paper's Lemma 2: similar sessions lie far apart, and varied ones close together.
        points, similar = problem.inter.points, problem.inter.goal is Goal.MAX
    else:
        return Groups(np.arange(problem.needed), problem.lengths)
    if similar:
        return ex_min_intra(points.line(), problem.lengths)
    return ap_max_intra(points.line(), problem.lengths, progress)
