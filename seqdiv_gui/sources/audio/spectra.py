"""The spectrograms of an excerpt, which its tempo, key, energy and sound are all read from."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from seqdiv_gui.util.arrays import Floats

RATE = 22_050
SHORT_FRAME, LONG_FRAME = 1024, 8192
FRAMES_A_SECOND = 4 * RATE / SHORT_FRAME
"""Of the short frames. Frames of either length start a quarter of that length apart."""
MEL_BANDS = 40

_LEAST_SECONDS, _SILENCE = 5, 1e-4
_HIGHEST_MEL_HERTZ = 7400  # above this, low sample rates and bit rates cut off in their own ways
_MEL_FLOOR = 1e-6  # 57 dB under the level, where what a codec drops or adds is not heard
_FRAMES_AT_ONCE = 128

Samples = NDArray[np.float32]


@dataclass(frozen=True, eq=False)
class Spectra:
    """Magnitudes by frame and frequency, of mono samples that are scaled to a level of 1."""

    samples: Samples

    @classmethod
    def of(cls, samples: Samples) -> Self | None:
        """Return the spectra of samples at `RATE`, or None if they are silent or too few."""
        samples = np.where(np.isfinite(samples), samples, 0)
        if len(samples) < _LEAST_SECONDS * RATE:
            return None
        mean, level = samples.mean(dtype=float), samples.std(dtype=float)
        return cls(((samples - mean) / level).astype(np.float32)) if level > _SILENCE else None

    @cached_property
    def short(self) -> Samples:
        """Frames of 46 ms, which tell onsets apart."""
        return _spectrogram(self.samples, SHORT_FRAME)

    @cached_property
    def long(self) -> Samples:
        """Frames of 370 ms, which tell notes apart."""
        return _spectrogram(self.samples, LONG_FRAME)

    @cached_property
    def mel(self) -> Samples:
        """The short frames' power in bands that are equally wide to the ear."""
        mels = np.log1p(np.fft.rfftfreq(SHORT_FRAME, 1 / RATE) / 700)
        centres, width = np.linspace(
            0, np.log1p(_HIGHEST_MEL_HERTZ / 700), MEL_BANDS + 2, retstep=True
        )
        triangles = np.maximum(1 - np.abs(mels[:, None] - centres[1:-1]) / width, 0)
        return np.asarray(self.short**2 @ triangles.astype(np.float32))

    @cached_property
    def log_mel(self) -> Samples:
        return np.asarray(np.log(self.mel + _MEL_FLOOR))

    @cached_property
    def mel_flux(self) -> Samples:
        """By how much each band of `log_mel` rose from one frame to the next."""
        return np.maximum(np.diff(self.log_mel, axis=0), 0)


def local_mean(values: NDArray[np.floating], width: int) -> Floats:
    """Return the mean of the `width` values around each one, along the last axis."""
    places = np.arange(values.shape[-1])
    starts, ends = np.maximum(places - width // 2, 0), np.minimum(places + width // 2, places[-1])
    sums = values.cumsum(axis=-1, dtype=float)
    totals = sums[..., ends] - sums[..., starts] + values[..., starts]
    return np.asarray(totals / (ends - starts + 1))


def above_usual(flux: NDArray[np.floating]) -> Floats:
    """Return each short frame's value less the mean of the half second around it."""
    return np.asarray(flux - local_mean(flux, round(FRAMES_A_SECOND / 2)))


def autocorrelation(values: Floats) -> Floats:
    """Return the autocorrelation by lag, scaled to 1 at lag 0."""
    spectrum = np.fft.rfft(values - values.mean(), 2 * len(values))
    correlation = np.fft.irfft(np.abs(spectrum) ** 2)[: len(values)]
    return np.asarray(correlation / (correlation[0] or 1))


def _spectrogram(samples: Samples, frame: int) -> Samples:
    """Return magnitudes on a scale where a sine's peak is its amplitude."""
    window = (4 * np.hanning(frame)).astype(np.float32)
    frames = sliding_window_view(samples, frame)[:: frame // 4]
    # A few at a time stay in the processor's cache.
    blocks = (frames[at : at + _FRAMES_AT_ONCE] for at in range(0, len(frames), _FRAMES_AT_ONCE))
    # With a `norm`, numpy stays in single precision, which is five times as fast.
    return np.concatenate([np.abs(np.fft.rfft(block * window, norm="forward")) for block in blocks])
