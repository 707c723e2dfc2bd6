"""First the best Intra, then the best Inter within the slack of it."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from seqdiv_gui.engine import exact
from seqdiv_gui.engine.construct.initial import construct, picked_sessions
from seqdiv_gui.engine.problem import Callbacks, CapsNotMet, Problem
from seqdiv_gui.engine.search.inter_phase import improve_inter
from seqdiv_gui.engine.search.intra_phase import improve_intra, is_settled, start_intra
from seqdiv_gui.engine.search.leader import Leader
from seqdiv_gui.engine.sequencing.sessions import ROUGH, ordered
from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.progress import Progress, Stopped

_SHARE_FOR_INTRA = 0.3
_SHARE_OF_SLACK = 0.05  # an Intra this near its bound is not worth Inter's time


def best(problem: Problem, callbacks: Callbacks) -> Solution:
    """Once there is a first answer, a stop gives the best so far."""
    progress, small = callbacks.progress, exact.is_small(problem)
    try:
        first = ordered(problem, construct(problem, picked_sessions, progress), progress)
    except CapsNotMet:
        if small:
            return exact.optimal(problem, callbacks)
        raise
    callbacks.improved(first)
    leader = Leader(problem, first, callbacks.improved)
    with suppress(Stopped):
        if small and (problem.intra or problem.inter):
            leader.offer(exact.optimal(problem, callbacks))
        elif len(problem.pins) < problem.needed:
            _search(leader, progress)
    return leader.solution


def _search(leader: Leader, progress: Progress) -> None:
    problem, share = leader.problem, 1.0
    random = np.random.default_rng(problem.seed)
    if problem.intra:
        inner = Leader(
            replace(problem, inter=None),
            leader.solution,
            lambda solution: leader.offer(ordered(problem, solution, effort=ROUGH)),
        )
        start_intra(inner, random, progress)
        if not is_settled(inner, _SHARE_OF_SLACK * problem.slack if problem.inter else 1e-15):
            share -= _SHARE_FOR_INTRA
            improve_intra(inner, random, _SHARE_FOR_INTRA if problem.inter else 1, progress)
    if problem.inter and len(problem.lengths) > 1 and not leader.is_perfect:
        improve_inter(leader, random, share, progress)
        leader.offer(ordered(problem, leader.solution, progress))
