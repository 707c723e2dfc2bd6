"""The Lagrange multiplier: what a unit of Intra costs in Inter, for each chain."""

import numpy as np

from seqdiv_gui.util.arrays import Floats

_STEP = 1.05
_LOOK_AHEAD = 5  # rounds; without it the price overshoots, since Intra follows it slowly
_RANGE = 1e9


class Price:
    """It rises while Intra is beyond its limit and falls inside, so the chain hovers there."""

    def __init__(self, chains: int) -> None:
        self.values = np.ones(chains)
        self._trend = np.zeros(chains)
        self._usual = 1.0

    def begin(self, intra_changes: Floats, inter_changes: Floats, *, high: bool) -> None:
        """Start where the two weigh alike. Similar sessions are hard to regain, so start `high`."""
        intra, inter = float(np.abs(intra_changes).sum()), float(np.abs(inter_changes).sum())
        self._usual = inter / intra if intra > 1e-100 and inter > 1e-100 else 1
        self.values[:] = self._usual * (30 if high else 1)

    def steer(self, before: Floats, now: Floats, limit: float) -> None:
        self._trend += 0.2 * (now - before - self._trend)
        self.values *= np.where(now + _LOOK_AHEAD * self._trend > limit, _STEP, 1 / _STEP)
        np.minimum(self.values, self._usual * _RANGE, out=self.values)
        np.maximum(self.values, self._usual / _RANGE, out=self.values)
