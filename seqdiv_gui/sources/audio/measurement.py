"""What measuring a file gives. It stands apart so that no process imports more than it needs."""

from typing import NamedTuple


class Measurement(NamedTuple):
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
