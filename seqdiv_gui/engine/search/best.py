"""First the best Intra, then the best Inter within the slack of it."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from seqdiv_gui.engine import exact
from seqdiv_gui.engine.construct.initial import formed, picked_groups
from seqdiv_gui.engine.problem import CapsNotMet, Problem, Watch
from seqdiv_gui.engine.search.inter_phase import improve_inter
from seqdiv_gui.engine.search.intra_phase import improve_intra, is_settled, start_intra
from seqdiv_gui.engine.search.leader import Leader
from seqdiv_gui.engine.sequencing.sessions import ROUGH, ordered
from seqdiv_gui.engine.solution import Groups
from seqdiv_gui.progress import Progress, Stopped

_SHARE_FOR_INTRA = 0.3
_SHARE_OF_SLACK = 0.05  # an Intra this near its bound is not worth Inter's time


def best(problem: Problem, watch: Watch) -> Groups:
    """Once there is a first answer, a stop gives the best so far."""
    progress, small = watch.progress, exact.is_small(problem)
    try:
        first = ordered(problem, formed(problem, picked_groups, progress), progress)
    except CapsNotMet:
        if small:
            return exact.optimal(problem, watch)
        raise
    watch.improved(first)
    leader = Leader(problem, first, watch.improved)
    with suppress(Stopped):
        if small and (problem.intra or problem.inter):
            leader.offer(exact.optimal(problem, watch))
        elif len(problem.pins) < problem.needed:
            _search(leader, progress)
    return leader.groups


def _search(leader: Leader, progress: Progress) -> None:
    problem, share = leader.problem, 1.0
    random = np.random.default_rng(problem.seed)
    if problem.intra:
        inner = Leader(
            replace(problem, inter=None),
            leader.groups,
            lambda groups: leader.offer(ordered(problem, groups, care=ROUGH)),
        )
        start_intra(inner, random, progress)
        if not is_settled(inner, _SHARE_OF_SLACK * problem.slack if problem.inter else 1e-15):
            share -= _SHARE_FOR_INTRA
            improve_intra(inner, random, _SHARE_FOR_INTRA if problem.inter else 1, progress)
    if problem.inter and len(problem.lengths) > 1 and not leader.is_perfect:
        improve_inter(leader, random, share, progress)
        leader.offer(ordered(problem, leader.groups, progress))
