"""Finds a tempo as the period at which the onsets in a piece of music repeat."""

import numpy as np

from seqdiv_gui.sources.audio.spectra import (
    FRAMES_A_SECOND,
    LONG_FRAME,
    SHORT_FRAME,
    Spectra,
    above_usual,
    autocorrelation,
)
from seqdiv_gui.util.arrays import Floats

SLOWEST, FASTEST = 50, 220
_BANDS = 40
_FRAMES_A_MINUTE = 60 * FRAMES_A_SECOND
_LIKELIEST, _OCTAVES = 135, 0.6
_BEATS = np.array([0.5, 1, 2, 4])
_MULTIPLES = np.arange(1, 17)
_COMPRESSION = 25
_LEAST_CONFIDENCE = 0.08
_LEAST_CHANGE = 0.08


def tempo(spectra: Spectra) -> float | None:
    """Return the BPM, or None if there is no clear beat."""
    if _change(spectra) < _LEAST_CHANGE:
        return None
    onsets = _onsets(spectra)
    correlation = autocorrelation(onsets)

    def at(tempos: Floats, beats: Floats) -> Floats:
        lags = np.outer(_FRAMES_A_MINUTE / tempos, beats)
        return np.asarray(
            np.interp(lags, np.arange(len(correlation)), correlation, right=0).mean(1)
        )

    tempos = np.geomspace(SLOWEST, FASTEST, 600)
    confidence = at(tempos, _BEATS)
    best = (confidence * np.exp(-0.5 * (np.log2(tempos / _LIKELIEST) / _OCTAVES) ** 2)).argmax()
    # In a short piece, chance alone gives some correlation.
    if confidence[best] < max(_LEAST_CONFIDENCE, 4 / len(onsets) ** 0.5):
        return None
    near = tempos[best] * np.linspace(0.98, 1.02, 161)
    return round(float(near[at(near, _MULTIPLES.astype(float)).argmax()]), 1)


def _change(spectra: Spectra) -> float:
    """Return the share by which the spectrum changes, in frames so long that a held chord has none.

    In short frames its notes beat against each other, which repeats as perfectly as a drum.
    """
    spectrum = spectra.long[:, : LONG_FRAME // 4]
    steps = np.abs(np.diff(spectrum, axis=0)).sum(axis=1)
    return float(np.quantile(steps, 0.8) / spectrum.sum(axis=1).mean())


def _onsets(spectra: Spectra) -> Floats:
    """Return, for each frame, how much louder its bands became, less what is usual around it."""
    spectrum = spectra.short[:, : SHORT_FRAME // 4 + 1]  # up to 5.5 kHz
    edges = np.unique(np.geomspace(2, SHORT_FRAME // 4, _BANDS + 1).round().astype(int))
    bands = np.add.reduceat(spectrum, edges[:-1], axis=1)
    flux = np.maximum(np.diff(np.log1p(_COMPRESSION * bands), axis=0), 0).mean(axis=1)
    return above_usual(flux)
