"""Describes a song's timbre and rhythm in numbers that do not depend on any other song."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from seqdiv_gui.model.library.sound import MFCCS, packed
from seqdiv_gui.sources.audio.spectra import (
    FRAMES_A_SECOND,
    MEL_BANDS,
    Spectra,
    above_usual,
    autocorrelation,
)
from seqdiv_gui.util.arrays import Floats

_COSINES = np.cos(np.pi / MEL_BANDS * np.outer(np.arange(MEL_BANDS) + 0.5, np.arange(MFCCS)))
_QUIETEST_FRAME = 1e-4
"""Frames with less than this share of the mean power are pauses, which have no timbre."""
_LEAST_VARIANCE = 0.01
_WINDOW = 256
"""About three seconds, in frames."""
_OCTAVES = [2, 4, 8, 16, 32, 64]
"""Where each range of modulation starts, in cycles a window: from 0.7 Hz to 22 Hz."""
_BEAT_LAGS = slice(round(0.2 * FRAMES_A_SECOND), round(2 * FRAMES_A_SECOND))
_TINY = 1e-3


def features(spectra: Spectra) -> bytes:
    """Return the features from which a library derives the song's `sound`."""
    power = spectra.mel.sum(axis=1)
    mfccs = spectra.log_mel[power >= _QUIETEST_FRAME * power.mean()] @ _COSINES
    mfccs *= np.sqrt(2 / MEL_BANDS)
    mean = mfccs.mean(axis=0)
    covariance = (mfccs - mean).T @ (mfccs - mean) / len(mfccs) + _LEAST_VARIANCE * np.eye(MFCCS)
    return packed(mean, covariance, np.concatenate([_modulation(spectra), _onsets(spectra)]))


def _modulation(spectra: Spectra) -> Floats:
    """Return how strongly each of 8 bands pulses, in each of 6 ranges of speed."""
    levels = spectra.log_mel.reshape(-1, 8, MEL_BANDS // 8).mean(axis=2)
    windows = sliding_window_view(levels, _WINDOW, axis=0)[:: _WINDOW // 4]
    windows = (windows - windows.mean(axis=2, keepdims=True)) * np.hanning(_WINDOW)
    power = (np.abs(np.fft.rfft(windows)) ** 2).mean(axis=0)
    return np.asarray(np.log(np.add.reduceat(power, _OCTAVES, axis=1) + 1).ravel())


def _onsets(spectra: Spectra) -> Floats:
    """Return the onsets' strength, regularity and skew, in each of 4 bands."""
    flux = spectra.mel_flux.reshape(-1, 4, MEL_BANDS // 4).mean(axis=2, dtype=float).T
    strength = flux.mean(axis=1)
    regularity = [autocorrelation(above_usual(band))[_BEAT_LAGS].max() for band in flux]
    skew = ((flux - strength[:, None]) ** 3).mean(axis=1) / (flux.std(axis=1) + _TINY) ** 3
    return np.concatenate([np.log(strength + _TINY), regularity, np.arcsinh(skew)])
