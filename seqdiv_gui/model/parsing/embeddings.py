"""Reads lists of numbers, as JSON, numpy, PostgreSQL or a spreadsheet writes an embedding."""

import re
from collections import Counter
from collections.abc import Iterable

import numpy as np

from seqdiv_gui.util.arrays import Floats, Mask

ABBREVIATED = re.compile(r"\[(?:[\s,]*+-?\d[-+\d.e]*+){3}[\s,]*+\.\.\.[-+\d.e\s,]*+\]")
"""How numpy writes a long array: three numbers, then dots in place of nearly all the rest."""

_LARGEST = 1e100
_WRAPPED = re.compile(r"(?:array|tensor)?[\[({\s]++([^\])}]*+)[\])}].*", re.DOTALL)
_NUMPY_SCALAR = re.compile(r"np\.\w+\(([^()]*)\)")
_END = re.compile(r"[\])}\s]*+(?:,\s*dtype=[\w.]+\)\s*+)?")
_PLAIN = re.compile(r"[-+0-9.eE\s,;|]*+")
_EMPTY_PART = re.compile(r"[,;|]\s*+[,;|]")
_SPACES = str.maketrans(",;|", "   ")


def vector(text: str) -> Floats | None:
    """Return the numbers in a text such as `[0.1, -2]`, or None if it is no such list."""
    text = _NUMPY_SCALAR.sub(r"\1", text.strip())
    if (wrapped := _WRAPPED.fullmatch(text)) and _END.fullmatch(text, wrapped.end(1)):
        if any(text.count(opening) != text.count(closing) for opening, closing in ("()", "[]")):
            return None  # an interval, such as (0, 5]
        text = wrapped[1]
    if not _PLAIN.fullmatch(text) or _EMPTY_PART.search(text):
        return None
    if ";" in text and "." not in text:  # the commas are decimal marks
        text = text.replace(",", ".")
    try:
        numbers = np.array(list(map(float, text.translate(_SPACES).split())))
    except ValueError:
        return None
    return numbers if len(numbers) and np.abs(numbers).max() <= _LARGEST else None


def vectors(texts: Iterable[str]) -> tuple[Floats, Mask]:
    """Return a matrix with a row for each text, and a mask of the missing rows.

    A text is missing unless it is a list of the commonest length. Its row is the mean of the rest.
    """
    found = list(map(vector, texts))
    lengths = Counter(len(numbers) for numbers in found if numbers is not None)
    width = max(lengths, key=lengths.__getitem__, default=1)
    gaps = np.array([numbers is None or len(numbers) != width for numbers in found], bool)
    matrix = np.zeros((len(found), width))
    for row in np.flatnonzero(~gaps).tolist():
        matrix[row] = found[row]
    matrix[gaps] = matrix.sum(axis=0) / max(np.count_nonzero(~gaps), 1)
    return matrix, gaps
