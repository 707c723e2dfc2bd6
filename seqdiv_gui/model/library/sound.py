"""The derived column `sound`: a vector for each song, near those of songs that sound alike.

Features are measured for each song alone. The vectors depend on the whole library, because the
features are scaled by how much they vary in it.
"""

from dataclasses import dataclass
from functools import partial
from typing import Self

import numpy as np
from numpy.typing import NDArray

from seqdiv_gui.model.library.columns import Role
from seqdiv_gui.model.library.vectors import DerivedVectorColumn, principal_axes, unit_rows
from seqdiv_gui.progress import Progress, silent
from seqdiv_gui.util.arrays import Floats, Mask
from seqdiv_gui.util.lazy import Lazy

MFCCS = 25
_RHYTHM_FEATURES = 60
_TRIANGLE = np.tril_indices(MFCCS)
_STORED = np.dtype("<f2")
_SIZE = (MFCCS + len(_TRIANGLE[0]) + _RHYTHM_FEATURES) * _STORED.itemsize

_WIDTH = 32
_RHYTHM_SHARE = 0.5
"""The variance that rhythm is given, as a share of that of timbre."""
_LEAST_DEVIATION = 0.05
"""Keeps a feature in which the songs hardly differ from being magnified."""
_LEAST_VARIANCE = 1e-4
_SONGS_AT_ONCE = 2000
_FEW_SONGS = 10

Features = NDArray[np.object_]
"""For each song the bytes that `packed` gives, or None."""


def packed(mean: Floats, covariance: Floats, rhythm: Floats) -> bytes:
    """Pack the mean and covariance of a song's MFCCs, and its rhythm features, for storage."""
    # Rounding could make a covariance invalid, but not its Cholesky factor.
    factor = np.linalg.cholesky(covariance)[_TRIANGLE]
    return np.concatenate([mean, factor, rhythm]).astype(_STORED).tobytes()


def is_packed(data: bytes) -> bool:
    return len(data) == _SIZE and bool(np.isfinite(np.frombuffer(data, _STORED)).all())


@dataclass(frozen=True, eq=False, kw_only=True)
class SoundColumn(DerivedVectorColumn):
    """The songs' measured features, and the vectors that are lazily derived from them."""

    features: Features
    tried: Mask
    """Whether the song was measured, even if that gave nothing."""
    derived: Lazy[Floats]

    @classmethod
    def of(cls, name: str, features: Features, tried: Mask) -> Self:
        known = features.astype(bool)
        caveat = (
            f"'{name}' compares the songs with each other, so with only {known.sum()} it is rough."
        )
        return cls(
            name=name,
            header=None,
            role=Role.SOUND,
            cells=np.array(["", "measured"], object)[known.astype(np.intp)],
            caveat=caveat if known.sum() < _FEW_SONGS else "",
            gaps=~known,
            features=features,
            tried=tried,
            derived=Lazy(partial(_vectors, features)),
        )

    def vectors(self, progress: Progress = silent) -> Floats:
        return self.derived.get(progress)


def _vectors(features: Features, progress: Progress) -> Floats:
    vectors, known = np.zeros((len(features), _WIDTH)), features.astype(bool)
    if not known.any():
        return vectors
    stored = np.frombuffer(b"".join(features[known]), _STORED).reshape(known.sum(), -1)
    timbre = _timbre(stored[:, :-_RHYTHM_FEATURES], progress)
    rhythm = stored[:, -_RHYTHM_FEATURES:].astype(float)
    rhythm /= np.hypot(rhythm.std(axis=0), _LEAST_DEVIATION)
    _set_variance(timbre, 1)
    _set_variance(rhythm, _RHYTHM_SHARE)
    both = np.hstack([timbre, rhythm])
    del timbre  # 280 MB for 100,000 songs
    vectors[known] = unit_rows(both @ principal_axes(both, _WIDTH), shortest=1e-6)
    return vectors


def _timbre(stored: NDArray[np.floating], progress: Progress) -> Floats:
    """Return each song's mean and log-covariance, whitened by the library's mean covariance."""
    blocks = [stored[at : at + _SONGS_AT_ONCE] for at in range(0, len(stored), _SONGS_AT_ONCE)]
    mean_covariance = sum(_covariances(block).sum(axis=0) for block in blocks) / len(stored)
    variances, axes = np.linalg.eigh(mean_covariance)
    whitening = axes / np.sqrt(np.maximum(variances, _LEAST_VARIANCE)) @ axes.T
    # These weights approximate the Fisher distance between Gaussians near the mean one.
    weights = np.where(_TRIANGLE[0] == _TRIANGLE[1], 0.5**0.5, 1)
    parts = []
    for done, block in enumerate(blocks):
        progress("Comparing the songs' sound", done, len(blocks))
        variances, axes = np.linalg.eigh(whitening @ _covariances(block) @ whitening)
        logarithms = axes * np.log(np.maximum(variances, _LEAST_VARIANCE))[:, None] @ axes.mT
        parts.append(np.hstack([block[:, :MFCCS] @ whitening, logarithms[:, *_TRIANGLE] * weights]))
    return np.concatenate(parts)


def _covariances(stored: NDArray[np.floating]) -> Floats:
    factors = np.zeros((len(stored), MFCCS, MFCCS))
    factors[:, *_TRIANGLE] = stored[:, MFCCS:]
    return factors @ factors.mT


def _set_variance(rows: Floats, variance: float) -> None:
    """Centre the rows in place, and scale them so that their columns' variances have this sum."""
    rows -= rows.mean(axis=0)
    rows *= (variance / max(float(np.vdot(rows, rows)) / len(rows), _LEAST_VARIANCE)) ** 0.5
