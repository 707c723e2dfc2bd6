"""Measures one file. Workers import this, so it imports little, and the decoder only when used."""

from typing import NamedTuple


class Measurement(NamedTuple):
    """A file's tempo and loudness, or the `fault` that prevented measuring them."""

    tempo: float | None = None
    """In BPM. None where there is no clear beat."""
    loudness: float | None = None
    """In LUFS. None for silence."""
    fault: str = ""


def measure(path: str) -> Measurement:
    from seqdiv_gui.sources.audio import decoding  # PyAV loads only in the worker processes

    try:
        return Measurement(*decoding.tempo_and_loudness(path))
    except decoding.Undecodable as error:
        return Measurement(fault=str(error))
