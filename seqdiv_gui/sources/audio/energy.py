"""Rates how energetic music is, from how loud, changeable and busy it is."""

import math

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from seqdiv_gui.sources.audio.spectra import FRAMES_A_SECOND, Spectra, above_usual

# The mean and the standard deviation of each part in typical music. They are fixed, so that a song
# has the same energy in every library.
_LOUDNESS, _FLUX, _ONSETS = (-14, 4.5), (0.22, 0.06), (4.3, 1.8)
_STEEPNESS = 1.5
_COMPRESSION, _LEAST_ONSET, _FRAMES_TO_EITHER_SIDE = 30, 0.04, 3


def energy(spectra: Spectra, lufs: float) -> float:
    """Return a number between 0 and 100, where typical music has 50."""
    values = np.array([lufs, spectra.mel_flux.mean(), _onsets_a_second(spectra)])
    means, deviations = np.transpose([_LOUDNESS, _FLUX, _ONSETS])
    score = ((values - means) / deviations).mean()
    return round(100 / (1 + math.exp(-_STEEPNESS * score)), 1)


def _onsets_a_second(spectra: Spectra) -> float:
    # Not the plain logarithm, in which the hiss of a quiet recording would count as onsets.
    levels = np.log1p(_COMPRESSION * np.sqrt(spectra.mel))
    flux = np.maximum(np.diff(levels, axis=0), 0).mean(axis=1)
    nearby = sliding_window_view(
        np.pad(flux, _FRAMES_TO_EITHER_SIDE), 2 * _FRAMES_TO_EITHER_SIDE + 1
    )
    is_onset = (flux == nearby.max(axis=1)) & (above_usual(flux) > _LEAST_ONSET)
    return float(is_onset.mean()) * FRAMES_A_SECOND
