"""Finds a key by matching the notes that sound with a profile of each major and minor key."""

import numpy as np

from seqdiv_gui.model.parsing.keys import NOTES, camelot
from seqdiv_gui.sources.audio.spectra import LONG_FRAME, RATE, Spectra, local_mean
from seqdiv_gui.util.arrays import Floats, Ints

# Ángel Faraldo's "bgate" profiles: the weight of each semitone above the tonic.
_PROFILES = {
    "major": [1, 0, 0.42, 0, 0.53, 0.37, 0, 0.77, 0, 0.38, 0.21, 0.3],
    "minor": [1, 0, 0.36, 0.39, 0, 0.38, 0, 0.74, 0.27, 0, 0.42, 0.23],
}
_KEYS = [camelot(f"{note} {mode}") for mode in _PROFILES for note in NOTES]
_TEMPLATES = [np.roll(profile, tonic) for profile in _PROFILES.values() for tonic in range(12)]

_LOWEST_HERTZ, _HIGHEST_HERTZ, _MIDDLE_C = 40, 2000, 261.626
_BINS_AROUND_A_PEAK, _LEAST_PROMINENCE, _LEAST_HEIGHT = 41, 1.5, 1e-3
_OVERTONE = 0.2
_LEAST_CORRELATION = 0.67
_LEAST_CONTRAST = 0.27


def key(spectra: Spectra) -> str | None:
    """Return the key as its Camelot code, or None if no key fits well."""
    profile = chroma(spectra)
    # Noise and drums have every note alike, and chance would still make one key fit.
    if not profile.std() > _LEAST_CONTRAST * profile.mean():
        return None
    profile = profile - _OVERTONE * np.roll(profile, 7)  # a note's third harmonic is its fifth
    correlations = np.corrcoef(profile, _TEMPLATES)[0, 1:]
    return _KEYS[correlations.argmax()] if correlations.max() >= _LEAST_CORRELATION else None


def chroma(spectra: Spectra) -> Floats:
    """Return how strongly each of the twelve notes sounds, from C. Every frame counts alike."""
    frames, semitones, heights = _peaks(spectra)
    tuning = np.angle(heights @ np.exp(2j * np.pi * semitones)) / (2 * np.pi)
    semitones -= tuning
    notes = np.round(semitones).astype(np.intp)
    weights = heights * np.cos(np.pi * (semitones - notes)) ** 2
    count = len(spectra.long)
    by_frame = np.bincount(12 * frames + notes % 12, weights, 12 * count).reshape(count, 12)
    strongest = by_frame.max(axis=1, keepdims=True)
    return np.asarray((by_frame / np.where(strongest > 0, strongest, 1)).mean(axis=0))


def _peaks(spectra: Spectra) -> tuple[Ints, Floats, Floats]:
    """Return each spectral peak's frame, its semitones from C, and its height over its floor."""
    hertz_a_bin = RATE / LONG_FRAME
    low, high = round(_LOWEST_HERTZ / hertz_a_bin), round(_HIGHEST_HERTZ / hertz_a_bin)
    spectrum = spectra.long[:, : high + _BINS_AROUND_A_PEAK]
    floor = local_mean(spectrum, _BINS_AROUND_A_PEAK)[:, low:high]
    below, middle, above = (spectrum[:, low + step : high + step] for step in (-1, 0, 1))
    is_peak = (middle > below) & (middle >= above) & (middle > _LEAST_PROMINENCE * floor)
    is_peak &= middle > _LEAST_HEIGHT
    frames, bins = np.nonzero(is_peak)
    # The top of a parabola through the three logarithms is the frequency between the bins.
    a, b, c = (np.log(part[is_peak].astype(float) + 1e-9) for part in (below, middle, above))
    hertz = (low + bins + 0.5 * (a - c) / (a - 2 * b + c)) * hertz_a_bin
    return frames, 12 * np.log2(hertz / _MIDDLE_C), (middle - floor)[is_peak]
