"""How much work the search does. It is counted in rounds, so that a seed has one answer."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from seqdiv_gui.engine.features import Numbers
from seqdiv_gui.engine.problem import Problem

# Nominal seconds, by the number of items placed. No clock is read: the costs below turn them
# into rounds, and were fitted on one ordinary core.
_SECONDS = {50: 0.2, 100: 0.9, 1_000: 1.5, 10_000: 1.45, 100_000: 6, 1_000_000: 15}
_ROUND, _SWAP, _LOOK_UP = 140e-6, 25e-9, 15e-9
_CAP_EFFORT, _FEW_TAGS = 6, 32
_OUT_OF_CACHE = 100_000  # items at which a swap takes twice as long
_RESTART, _RESTART_ITEM, _RESTART_VECTORS, _REORDER_SESSION = 150e-6, 120e-9, 700e-6, 100e-6


@dataclass(frozen=True)
class Budget:
    chains: int
    swaps: int
    """Tried for each chain in a round."""
    rounds: int
    """In a stage. Between stages the sessions are reordered and the best answer is offered."""
    stages: int

    @classmethod
    def of(cls, problem: Problem, effort: float, share: float) -> Self:
        """`effort` is that of looking up all the features, and `share` this part of the search."""
        placed, chains = problem.needed, chains_for(problem)
        seconds = share * np.interp(np.log(placed), np.log(list(_SECONDS)), list(_SECONDS.values()))
        swaps = int(np.clip(placed // 8, 1536, 32768))
        effort += _CAP_EFFORT * sum(max(len(cap.labels) - _FEW_TAGS, 1) for cap in problem.caps)
        a_round = _ROUND + swaps * (_SWAP + _LOOK_UP * effort) * (
            1 + (placed / _OUT_OF_CACHE) ** 0.7
        )

        aims = [aim for aim in (problem.intra, problem.inter) if aim]
        vectors = sum(not isinstance(aim.points, Numbers) for aim in aims)
        restart = _RESTART + vectors * _RESTART_VECTORS + (1 + 2 * vectors) * placed * _RESTART_ITEM
        if problem.inter and not problem.sorts_freely:
            restart += len(problem.lengths) * _REORDER_SESSION
        a_stage = (chains + 1) * restart
        stages = int(np.clip(min(0.3 * seconds / a_stage, seconds / a_round / 60), 4, 40))
        rounds = max(seconds - stages * a_stage, seconds / 2) / a_round / stages
        return cls(chains, swaps // chains, max(int(rounds), 1), stages)


def chains_for(problem: Problem) -> int:
    """A small problem allows few swaps at once, so several chains share the cost of a round."""
    return int(np.clip(min(512 // problem.needed, 60_000 // problem.count), 1, 12))
