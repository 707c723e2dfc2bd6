"""Measures one file. Workers import this, so it imports little, and the decoder only when used."""

from typing import NamedTuple


class Measurement(NamedTuple):
    """What was heard in a file, or the `fault` that prevented that. Silence has no value at all."""

    tempo: float | None = None
    """In BPM. None where there is no clear beat."""
    loudness: float | None = None
    """In LUFS."""
    fault: str = ""
    energy: float | None = None
    key: str | None = None
    """The Camelot code. None where no key fits."""
    sound: bytes | None = None
    """The features of timbre and rhythm."""

    def keeping(self, earlier: "Measurement") -> "Measurement":
        """Return this with the tempo and loudness that the user may know from an earlier one."""
        loudness = self.loudness if earlier.loudness is None else earlier.loudness
        return self._replace(tempo=earlier.tempo or self.tempo, loudness=loudness)


def measure(path: str) -> Measurement:
    # PyAV loads only in the worker processes.
    from seqdiv_gui.sources.audio.decoding import Undecodable, decode
    from seqdiv_gui.sources.audio.energy import energy
    from seqdiv_gui.sources.audio.features import features
    from seqdiv_gui.sources.audio.key import key
    from seqdiv_gui.sources.audio.spectra import Spectra
    from seqdiv_gui.sources.audio.tempo import tempo

    try:
        loudness, excerpts = decode(path)
    except Undecodable as error:
        return Measurement(fault=str(error))
    audible = list(filter(None, map(Spectra.of, excerpts)))
    if loudness is None or not audible:
        return Measurement(loudness=loudness)
    return Measurement(
        tempo=next(filter(None, map(tempo, audible)), None),
        loudness=loudness,
        energy=energy(audible[0], loudness),
        key=key(audible[0]),
        sound=features(audible[0]),
    )
