"""Finds a tempo as the period at which the onsets in a piece of music repeat."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from seqdiv_gui.util.arrays import Floats

RATE = 11_025
SLOWEST, FASTEST = 50, 220
_FRAME, _HOP, _BANDS = 512, 128, 40
_FRAMES_A_MINUTE = 60 * RATE / _HOP
_LIKELIEST, _OCTAVES = 135, 0.6
_BEATS = np.array([0.5, 1, 2, 4])
_MULTIPLES = np.arange(1, 17)
_LEAST_SECONDS, _SILENCE = 5, 1e-4
_COMPRESSION = 0.2
_LEAST_CONFIDENCE = 0.12
_LONG_FRAME, _LEAST_CHANGE = 4096, 0.08


def tempo(sound: Floats) -> float | None:
    """Return the BPM of mono samples at `RATE`, or None if there is no clear beat."""
    if len(sound) < _LEAST_SECONDS * RATE or not (level := float(sound.std())) > _SILENCE:
        return None
    if _change(sound) < _LEAST_CHANGE:
        return None
    onsets = _onsets(sound / level)
    correlation = _autocorrelation(onsets)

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


def _change(sound: Floats) -> float:
    """Return the share by which the spectrum changes, in frames so long that a held chord has none.

    In short frames its notes beat against each other, which repeats as perfectly as a drum.
    """
    frames = sliding_window_view(sound, _LONG_FRAME)[:: _LONG_FRAME // 4]
    spectrum = np.abs(np.fft.rfft(frames * np.hanning(_LONG_FRAME)))
    steps = np.abs(np.diff(spectrum, axis=0)).sum(axis=1)
    return float(np.quantile(steps, 0.8) / spectrum.sum(axis=1).mean())


def _onsets(sound: Floats) -> Floats:
    """Return, for each frame, how much louder its bands became, less what is usual around it."""
    frames = sliding_window_view(sound.astype(np.float32), _FRAME)[::_HOP]
    spectrum = np.abs(np.fft.rfft(frames * np.hanning(_FRAME).astype(np.float32)))
    edges = np.unique(np.geomspace(2, _FRAME // 2, _BANDS + 1).round().astype(int))
    bands = np.add.reduceat(spectrum, edges[:-1], axis=1)
    flux = np.maximum(np.diff(np.log1p(_COMPRESSION * bands), axis=0), 0).mean(axis=1)
    window = np.ones(round(_FRAMES_A_MINUTE / 120))
    usual = np.convolve(flux, window, "same") / np.convolve(np.ones(len(flux)), window, "same")
    return np.asarray(flux - usual)


def _autocorrelation(onsets: Floats) -> Floats:
    """Return the autocorrelation by lag, scaled to 1 at lag 0."""
    spectrum = np.fft.rfft(onsets - onsets.mean(), 2 * len(onsets))
    correlation = np.fft.irfft(np.abs(spectrum) ** 2)[: len(onsets)]
    return np.asarray(correlation / correlation[0])
