"""Works on a column's different texts, which are often far fewer than its cells."""

import re

import numpy as np
import pandas as pd

from seqdiv_gui.engine.arrays import Ints, Mask
from seqdiv_gui.engine.groups import runs
from seqdiv_gui.model.columns import Texts
from seqdiv_gui.model.notation import folded

# Among numbers and dates only: a song may well be called "None".
_NO_NUMBER = {"", "na", "n/a", "#n/a", "nan", "null", "none", "-", "–", "—", "?", "unknown"}


def distinct(cells: Texts) -> tuple[Texts, Ints]:
    """Each different text without its outer spaces, and which of them every cell holds."""
    which, texts = pd.factorize(cells)
    return np.array([text.strip() for text in texts], dtype=object), which


def says_missing(texts: Texts) -> Mask:
    return np.array([text.lower() in _NO_NUMBER for text in texts], bool)


def labels(
    texts: Texts, which: Ints, separator: re.Pattern[str] | None
) -> tuple[tuple[str, ...], Ints, Ints]:
    """The labels as first spelt, each cell's places among them end to end, and their counts."""
    known: dict[str, tuple[int, str]] = {}
    codes, sizes = [], np.empty(len(texts), np.intp)
    for index, text in enumerate(texts):
        parts = filter(None, map(str.strip, separator.split(text) if separator else [text]))
        own = dict.fromkeys(known.setdefault(folded(part), (len(known), part))[0] for part in parts)
        codes += list(own)
        sizes[index] = len(own)
    places = runs((np.cumsum(sizes) - sizes)[which], sizes[which])
    return (
        tuple(label for _, label in known.values()),
        np.array(codes, np.intp)[places],
        sizes[which],
    )
