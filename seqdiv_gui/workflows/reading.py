"""Reads sources together with what this computer knows of their songs."""

from collections.abc import Sequence
from dataclasses import replace

from seqdiv_gui.errors import ColumnError
from seqdiv_gui.model.corrections import Corrections
from seqdiv_gui.model.library import Library
from seqdiv_gui.model.taste import rated
from seqdiv_gui.progress import Progress
from seqdiv_gui.project import links
from seqdiv_gui.sources.audio.analysis import with_cached
from seqdiv_gui.sources.load import load
from seqdiv_gui.sources.readers import Source
from seqdiv_gui.workflows.tempos import with_remembered


def read(sources: Sequence[Source], corrections: Corrections, progress: Progress) -> Library:
    return with_remembered(with_cached(load(sources, corrections, progress)))


def read_again(
    old: Library,
    progress: Progress,
    sources: Sequence[Source] = (),
    corrections: Corrections | None = None,
) -> Library:
    """With its ratings and, unless others are given, its sources and corrections."""
    sources, corrections = sources or old.sources, corrections or old.corrections
    try:
        library = read(sources, corrections, progress)
    except ColumnError:  # another sheet or header row has other columns
        names = {column.name for column in read(sources, _bare(corrections), progress).columns}
        kinds, roles = (
            {name: word for name, word in words.items() if name in names}
            for words in (corrections.kinds, corrections.roles)
        )
        library = read(sources, replace(corrections, kinds=kinds, roles=roles), progress)
    relinked = [
        path for path in old.sources if path not in library.sources and links.is_there(path)
    ]
    earlier = [*old.also_read, *relinked]
    return rated(links.as_followed(library, old), old.ratings, progress).having_read(*earlier)


def _bare(corrections: Corrections) -> Corrections:
    return replace(corrections, kinds={}, roles={})
