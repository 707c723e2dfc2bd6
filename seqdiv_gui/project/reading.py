"""Reads sources together with what this computer knows of their songs."""

from collections.abc import Sequence

from seqdiv_gui.model.corrections import Corrections
from seqdiv_gui.model.library import Library
from seqdiv_gui.progress import Progress
from seqdiv_gui.project.tempos import with_remembered
from seqdiv_gui.sources.audio.analysis import with_cached
from seqdiv_gui.sources.load import load
from seqdiv_gui.sources.readers import Source


def read(sources: Sequence[Source], corrections: Corrections, progress: Progress) -> Library:
    return with_remembered(with_cached(load(sources, corrections, progress)))
